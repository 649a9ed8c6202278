#!/usr/bin/env python3
"""Checks the intervals of `mewc-par estimate` against whole proofs of generated problems.

Each problem is estimated and then proved on one thread. Times are processor seconds, so other work
on the machine hardly disturbs them. Another --seed gives problems that no number was fitted to. It
exits with 1 if too few intervals hold the real time, or if they are too wide.
"""

import argparse
import math
import statistics
import sys
import tempfile
from pathlib import Path

from harness import RunFailed, Solver, Words, add_solver_argument

EDGES = "--min-edge-weight 1 --max-edge-weight 1000"
SIGNED = "--min-edge-weight -100 --max-edge-weight 100"
VERTICES = "--min-vertex-weight 1 --max-vertex-weight 200"
# The words for `generate`, and those for `solve`. Each proof takes some seconds.
PROBLEMS = [
    (f"gnp --vertices 3000 --density 0.25 {EDGES}", ""),
    (f"gnp --vertices 1300 --density 0.4 {EDGES}", ""),
    (f"gnp --vertices 520 --density 0.6 {EDGES}", ""),
    (f"gnp --vertices 250 --density 0.8 {EDGES}", ""),
    (f"gnp --vertices 170 --density 0.9 {EDGES}", ""),
    (f"gnp --vertices 135 --density 0.95 {EDGES}", ""),
    ("gnp --vertices 420 --density 0.7", ""),
    ("gnp --vertices 210 --density 0.9", ""),
    (f"gnp --vertices 480 --density 0.75 {VERTICES}", "--edge-weights unit --top 3"),
    ("gnp --vertices 800 --density 0.5", "--edge-weights mod200"),
    (f"gnp --vertices 330 --density 0.7 {EDGES}", "--top 10"),
    (f"gnp --vertices 500 --density 0.5 {SIGNED}", ""),
    (f"gnp --vertices 150 --density 1 {SIGNED}", ""),
    (f"gnp --vertices 140 --density 1 {EDGES}", "--size 25"),
    (f"gnp --vertices 400 --density 0.8 {EDGES}", "--max-size 8"),
    (f"planted --vertices 700 --density 0.55 --clique 17 {EDGES}", ""),
    (f"planted --vertices 300 --density 0.78 --clique 29 {EDGES}", ""),
    ("p-hat --vertices 700 --min-density 0 --max-density 1", "--edge-weights mod200"),
    ("p-hat --vertices 340 --min-density 0.5 --max-density 1", "--edge-weights mod200"),
    ("p-hat --vertices 2200 --min-density 0 --max-density 0.6", "--edge-weights mod200"),
]
LEAST_HELD = 0.85
WIDEST_MEDIAN = 20


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time-limit", default="2", help="of each estimate (default: 2)")
    add_solver_argument(parser)
    arguments = parser.parse_args()
    solver: Solver = arguments.solver

    held, spans = 0, []
    print("real", "low", "estimate", "high", "search", "problem", sep="\t")
    with tempfile.TemporaryDirectory() as folder:
        graph = Path(folder, "graph.clq")
        for kind, options in PROBLEMS:
            solver.call("generate", *kind.split(), "--seed", arguments.seed, "-o", graph)
            words: Words = [graph, *options.split(), "--threads", "1", "--pin", "none"]
            estimate = solver.solve("estimate", *words, "-t", arguments.time_limit)
            real = solver.solve(*words)["cpu_seconds"]
            low, middle, high = (estimate[f"core_seconds{end}"] or math.nan
                                 for end in ("_low", "", "_high"))
            held += low <= real <= high
            spans.append(high / low if high >= low else math.inf)
            print(*(f"{seconds:.3g}" for seconds in (real, low, middle, high)), estimate["search"],
                  f"{kind} {options}", sep="\t", flush=True)
    span = statistics.median(spans)
    print(f"{held} of {len(PROBLEMS)} intervals hold; the median one spans a factor of {span:.3g}")
    return int(held < LEAST_HELD * len(PROBLEMS) or span > WIDEST_MEDIAN)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunFailed as error:
        sys.exit(str(error))
