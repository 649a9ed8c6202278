#!/usr/bin/env python3
"""Checks `mewc-par estimate` and the progress table's time left against whole proofs.

  bench/estimates.py hard proved

Each graph of dimacs.tsv is proved on one thread under mod200 edge weights, and its progress is
recorded. The records are kept, so a second call only repeats the estimates. Times are processor
seconds, so other work on the machine hardly disturbs them. It fails if a mark is missed.

A proof whose nodes are given with --nodes is only run for a twentieth of them. The rest is taken to
go on at the same pace.
"""

import argparse
import json
import os
import pty
import re
import signal
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from catalogue import TABLES, DimacsGraph, add_graphs_argument, choose_dimacs, read_table
from harness import ROOT, RunFailed, Solver, add_solver_argument

OPTIONS = ["--edge-weights", "mod200", "--threads", "1", "--pin", "none"]
UNITS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "y": 365.25 * 86400}
LEFT = re.compile(r"% +([\d.e]+)(s|min|h|d|y) ")
CLOCK = re.compile(r"\033\[\?7l *(?:([\d.]+)s|(\d+):(\d\d):(\d\d)) ")
NINE_IN_TEN = 0.9
NODES = re.compile(r"%? +([\d.]+)([kMGT]?) +\S+ +(?:[\d.]+%|-) +(?:[\d.e]+[a-z]+|-)  ")
PREFIXES = {"": 1, "k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}
MOST_COST = 0.02
PARTS = 20


@dataclass
class Proof:
    nodes: int
    seconds: float
    # The estimator's part of the time of all techniques.
    cost: float
    # For each row of the progress table: the seconds so far, and those that it said were left.
    rows: list[tuple[float, float | None]]

    def left_over_real(self) -> float | None:
        """In the first row after a twentieth of the run."""
        for seconds, left in self.rows:
            if self.seconds / PARTS <= seconds < self.seconds:
                return None if left is None else left / (self.seconds - seconds)
        return None


def processor_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def screenfuls(terminal: int) -> Iterator[str]:
    try:
        while text := os.read(terminal, 1 << 16):
            yield text.decode(errors="replace")
    except OSError:  # Linux's way to say that the other end has closed.
        return


def record(solver: Solver, graph: DimacsGraph, known_nodes: float | None) -> Proof:
    """Only a terminal gets several rows a second."""
    command = [str(solver.program), str(graph.path), *OPTIONS, "--json"]
    ours, theirs = pty.openpty()
    rows: list[tuple[float, float | None]] = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs,
                          env={**os.environ, "TERM": "xterm"}) as process:
        os.close(theirs)
        text, known_seconds = "", None
        for text in screenfuls(ours):
            if not (clock := CLOCK.search(text)):
                continue
            wall = float(clock[1] or 3600 * int(clock[2]) + 60 * int(clock[3]) + int(clock[4]))
            seconds = processor_seconds(process.pid)
            left = LEFT.search(text)
            rows.append((seconds, float(left[1]) * UNITS[left[2]] * min(1, seconds / wall)
                         if left else None))
            nodes = NODES.search(text)
            if known_nodes and nodes and PARTS * float(nodes[1]) * PREFIXES[nodes[2]] > known_nodes:
                known_seconds = seconds * known_nodes / (float(nodes[1]) * PREFIXES[nodes[2]])
                process.send_signal(signal.SIGUSR1)
                break
        seconds = processor_seconds(process.pid)
        output = process.communicate()[0]
    os.close(ours)
    if process.returncode != 0 and known_seconds is None:
        raise RunFailed(command, process.returncode, text)
    result = json.loads(output)
    times = {technique["name"]: technique["seconds"] for technique in result["techniques"]}
    cost = times.get("estimator", 0) / sum(times.values())
    if known_nodes and known_seconds:
        return Proof(int(known_nodes), known_seconds, cost, rows)
    if result["weight"] != graph.edge_weight:
        sys.exit(f"{graph.name}: {result['weight']} is not the optimum, {graph.edge_weight}")
    return Proof(result["nodes"], seconds, cost, rows)


def proof_of(solver: Solver, graph: DimacsGraph, folder: Path, known_nodes: float | None) -> Proof:
    path = folder / f"{graph.name}.json"
    if not path.exists():
        path.write_text(json.dumps(asdict(record(solver, graph, known_nodes))))
    return Proof(**json.loads(path.read_text()))


def is_within(ratio: float | None, factor: float) -> bool:
    return ratio is not None and 1 / factor <= ratio <= factor


def cell(ratio: float | None) -> str:
    return "-" if ratio is None else f"{ratio:.3g}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="GRAPH",
                        help="a set or a graph of dimacs.tsv, or `proved` for those of optima.tsv")
    parser.add_argument("--nodes", action="append", default=[], metavar="GRAPH=N",
                        help="a graph whose proof is cut short, and its known nodes")
    parser.add_argument("--time-limit", default="2", help="of each estimate (default: 2)")
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "estimates",
                        help="for the records (default: build/estimates)")
    add_graphs_argument(parser)
    add_solver_argument(parser)
    arguments = parser.parse_args()
    solver: Solver = arguments.solver
    arguments.folder.mkdir(parents=True, exist_ok=True)
    known = {name: float(nodes) for name, nodes in (pair.split("=") for pair in arguments.nodes)}
    names = [name for name in arguments.names if name != "proved"]
    if "proved" in arguments.names:
        names += [row["graph"] for row in read_table(TABLES / "optima.tsv")]
    graphs = {graph.name: graph for graph in choose_dimacs(arguments.graphs, [*names, *known])}
    if not graphs:
        parser.error("name a set or a graph")

    near, held, timely, cheap = [], [], [], []
    print("graph", "nodes", "search", "estimate/real", "low/real", "high/real", "seconds/real",
          "left/real", "cost", sep="\t")
    for name, graph in graphs.items():
        proof = proof_of(solver, graph, arguments.folder, known.get(name))
        nodes = proof.nodes
        run = solver.solve("estimate", graph.path, *OPTIONS, "-t", arguments.time_limit)
        middle, low, high = (None if run[key] is None else run[key] / nodes for key in
                             ("nodes_needed", "nodes_needed_low", "nodes_needed_high"))
        near.append(is_within(middle, 3))
        held.append(low is not None and low <= 1 and (high is None or high >= 1))
        timely.append(is_within(proof.left_over_real(), 2))
        cheap.append(proof.cost < MOST_COST)
        print(name, nodes, run["search"], cell(middle), cell(low), cell(high),
              cell(run["core_seconds"] and run["core_seconds"] / proof.seconds),
              cell(proof.left_over_real()), f"{proof.cost:.2%}", sep="\t", flush=True)

    missed = False
    for mark, outcomes, wanted in (("nodes within a factor of 3", near, NINE_IN_TEN),
                                   ("nodes inside the interval", held, NINE_IN_TEN),
                                   ("time left within a factor of 2", timely, NINE_IN_TEN),
                                   ("the estimator's cost under 2%", cheap, 1)):
        is_met = sum(outcomes) >= wanted * len(outcomes)
        print(f"{mark}: {sum(outcomes)} of {len(outcomes)}{'' if is_met else ', too few'}")
        missed = missed or not is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
