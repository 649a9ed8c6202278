#!/usr/bin/env python3
"""How much faster GRASP and ACO do a fixed amount of work on several threads or ranks.

A speed-up is that of the search, without start-up and reading, and the best over the seeds. The
exit status is 1 if a speed-up is under 90% of the workers, or if the runs find different cliques.
Run it on a quiet machine.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from harness import Solver, add_solver_argument

# Each takes one thread about two seconds. Workers meet after every round of ants, and wait for the
# slowest, so a large colony scales better than the default one.
WORK = {
    "grasp": "-a grasp --iterations 8000",
    "aco": "-a aco --iterations 240",
    "aco-240-ants": "-a aco --iterations 24 --aco-ants 240",
}
LEAST_EFFICIENCY = 0.9


def measure(solver: Solver, graph: Path, method: str, workers: int, repeats: int) -> bool:
    """Prints one method's rows, and returns whether all of them pass."""
    with tempfile.TemporaryDirectory() as folder:
        for layouts in (["--threads", "1", str(workers), "--backends", "tbb", "openmp"],
                        ["--ranks", str(workers)]):
            runs = solver.study(Path(folder), graph, *layouts, "--seeds", repeats, "--",
                                *WORK[method].split())
    alone = runs.pop((1, 1, ""))
    passed = True
    for (ranks, threads, backend), own in sorted(runs.items()):
        speedup = max(one.search_seconds / run.search_seconds for one, run in zip(alone, own))
        if any(one["vertices"] != run["vertices"] for one, run in zip(alone, own)):
            verdict = "ANOTHER CLIQUE"
        else:
            verdict = "met" if speedup >= LEAST_EFFICIENCY * workers else "MISSED"
        print(f"{method:14}{ranks} × {threads} {backend:7}{speedup:6.2f}x  {verdict}", flush=True)
        passed &= verdict == "met"
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workers", type=int, default=2, help="threads, and ranks (default: 2)")
    parser.add_argument("--repeats", type=int, default=2, help="default: 2")
    parser.add_argument("--method", choices=WORK, help="default: all")
    add_solver_argument(parser)
    arguments = parser.parse_args()
    if arguments.workers < 2 or arguments.repeats < 1:
        parser.error("--workers must be at least 2, and --repeats at least 1")
    with tempfile.TemporaryDirectory() as scratch:
        graph = Path(scratch) / "graph.clq"
        arguments.solver.call("generate", "report", "--vertices", 2000, "--density", 0.9,
                              "-o", graph)
        passed = [measure(arguments.solver, graph, method, arguments.workers, arguments.repeats)
                  for method in WORK if arguments.method in (None, method)]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
