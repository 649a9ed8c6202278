#!/usr/bin/env python3
"""Solves problems with and without --certificate, checks the certificate, and prints the processor
time of each on one thread. It fails if a certificate is rejected or has a wrong weight.

  bench/certificates.py easy core quadratic choice packing
  bench/certificates.py gen400_p0.9_75 --no-plain --limit 600
"""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from catalogue import (SETS, add_graphs_argument, choose_cases, choose_dimacs, need_file,
                       read_dimacs)
from harness import DEFAULT_PROGRAM, Words, median_run, timed


@dataclass(frozen=True)
class Question:
    name: str
    path: Path
    options: list[str]
    weight: str


def questions(folder: Path, word: str) -> Iterator[Question]:
    if word in SETS or word in read_dimacs(folder):
        for graph in choose_dimacs(folder, [word]):
            yield Question(graph.name, graph.path, ["--edge-weights", "mod200"],
                           str(graph.edge_weight))
    else:
        for case in choose_cases([word]):
            yield Question(case.name, need_file(folder, case.file), case.options, case.weight)


def processor_time(command: Words, timeout: float) -> tuple[str, float]:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    def run() -> tuple[str, float]:
        before = used()
        return timed(command, timeout)[0], used() - before

    return median_run(run)


def measure(question: Question, args: argparse.Namespace, work: Path) -> tuple[float, ...]:
    """Seconds without a certificate, with one and to check it, and its megabytes."""
    graph, proof = work / "graph.clq", work / "proof"
    # `convert` takes no size, and DIMACS text cannot hold one.
    sizes = question.options if {"--size", "--max-size"} & set(question.options) else []
    shaping = [] if sizes else question.options
    timed([args.solver, "convert", question.path, graph, *shaping])
    if size := json.loads(timed([args.solver, "info", question.path, "--json"])[0])["size"]:
        sizes = ["--size", size]
    solve = [args.solver, graph, *sizes, "--threads", 1, "-q"]
    plain = 0.0 if args.no_plain else processor_time(solve, args.limit)[1]
    writing = processor_time([*solve, "--certificate", proof], args.limit)[1]
    said, checking = processor_time(
        [args.solver.with_name("mewc-check"), graph, proof, "--threads", 1], args.limit)
    weight = Decimal(said.split("weighs ")[1].split()[0])
    if abs(weight - Decimal(question.weight)) > abs(weight) / 10**6 or (
            question.weight.isdigit() and weight != int(question.weight)):
        sys.exit(f"{question.name}: {weight} is certified, but {question.weight} is listed")
    return plain, writing, checking, proof.stat().st_size / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("words", nargs="+", metavar="SET", help="a set, a family or a graph")
    parser.add_argument("--solver", type=Path, default=DEFAULT_PROGRAM)
    parser.add_argument("--limit", type=float, default=60, help="seconds of wall time for a run")
    parser.add_argument("--no-plain", action="store_true", help="leave out the plain solve")
    add_graphs_argument(parser)
    args = parser.parse_args()
    print(f"{'':28}{'plain':>9}{'writing':>9}{'checking':>9}{'MB':>9}")
    for word in args.words:
        rows = []
        for question in questions(args.graphs, word):
            try:
                with tempfile.TemporaryDirectory() as work:
                    rows.append(measure(question, args, Path(work)))
                figures = "".join(f"{number:9.3f}" for number in rows[-1])
            except subprocess.TimeoutExpired as late:
                figures = f"  {Path(late.cmd[0]).name} took over {args.limit:g} s"
            print(f"{question.name:28}{figures}", flush=True)
        if len(rows) > 1 and not args.no_plain:
            plain, writing, checking = (statistics.geometric_mean(row[i] for row in rows)
                                        for i in range(3))
            print(f"{word}: {len(rows)} accepted; plain {plain:.3g} s, writing "
                  f"{writing / plain:.2f} times that, checking {checking / plain:.2f} times")


if __name__ == "__main__":
    main()
