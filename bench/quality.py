#!/usr/bin/python3
"""Holds the heuristics' answers on the DIMACS graphs against the best known ones.

Every run has one thread and stops at its target. The exit status is 1 if a figure misses its mark.
"""

import argparse
import math
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from catalogue import DimacsGraph, add_graphs_argument, read_dimacs
from harness import RunFailed, Solver, add_solver_argument
from papers import annealing, memetic

LEAST_REACHED = 72
LEAST_CLOSE = 23
LEAST_TOTAL_SIZE = 2824


@dataclass(frozen=True)
class Bench:
    solver: Solver
    graphs: dict[str, DimacsGraph]
    jobs: int

    def measure(self, names: Iterable[str],
                figure: Callable[[DimacsGraph], tuple[int, str]]) -> dict[str, int]:
        """Each graph's figure. The remark that comes with it is printed."""
        graphs = [self.graphs[name] for name in names]
        figures = {}
        with ThreadPoolExecutor(self.jobs) as pool:
            for graph, (value, remark) in zip(graphs, pool.map(figure, graphs)):
                print(f"{graph.name:16}{value:>10}  {remark}", flush=True)
                figures[graph.name] = value
        return figures

    def weight(self, graph: DimacsGraph, algorithm: str, seconds: int,
               target: int) -> tuple[int, str]:
        run = self.solver.solve(graph.path, "-a", algorithm, "--edge-weights", "mod200",
                                "--threads", 1, "-t", seconds, "--target", target)
        return run["weight"], (f"{run['weight'] / graph.edge_weight:8.2%} of {graph.edge_weight}"
                               f" after {run['seconds_to_best']:.2f} s")


def verdict(claim: str, holds: bool) -> bool:
    print(f"{'met' if holds else 'MISSED'}: {claim}", flush=True)
    return holds


def weights(bench: Bench) -> bool:
    """the portfolio for 10 s with mod200 edge weights, on all graphs"""
    found = bench.measure(bench.graphs,
                          lambda graph: bench.weight(graph, "portfolio", 10, graph.edge_weight))
    reached = sum(found[name] >= graph.edge_weight for name, graph in bench.graphs.items())
    return verdict(f"the best known weight on {reached} of {len(found)} graphs, to be at least "
                   f"{LEAST_REACHED}", reached >= LEAST_REACHED)


def default(bench: Bench) -> bool:
    """the default algorithm for 20 s with mod200 edge weights, on the open graphs"""
    marks = {name: math.ceil(graph.edge_weight * 99 / 100)
             for name, graph in bench.graphs.items() if graph.set == "open"}
    found = bench.measure(marks, lambda graph: bench.weight(graph, "exact", 20, marks[graph.name]))
    close = sum(found[name] >= mark for name, mark in marks.items())
    return verdict(f"within 1% on {close} of {len(marks)} graphs, to be at least {LEAST_CLOSE}",
                   close >= LEAST_CLOSE)


def sizes(bench: Bench) -> bool:
    """the portfolio's largest clique in three runs of 30 s, on the memetic paper's graphs"""
    def largest(graph: DimacsGraph) -> tuple[int, str]:
        size = memetic.largest_clique(bench.solver, graph, "-a portfolio")
        return size, f"of {graph.clique_size}"

    total = sum(bench.measure(memetic.PUBLISHED, largest).values())
    return verdict(f"the sizes add up to {total}, to be at least {LEAST_TOTAL_SIZE}",
                   total >= LEAST_TOTAL_SIZE)


def poster(bench: Bench) -> bool:
    """annealing's successes in 10 runs of 30 s, on the graphs where the poster has any"""
    marks = {name: mark for name, (_, mark) in annealing.PUBLISHED.items() if mark > 0}

    def successes(graph: DimacsGraph) -> tuple[int, str]:
        times = annealing.times_to_success(bench.solver, graph, annealing.SECONDS)
        return len(times), f"poster {marks[graph.name]:2}; slowest {max(times, default=0):.2f} s"

    behind = [name for name, count in bench.measure(marks, successes).items()
              if count < marks[name]]
    return verdict(f"fewer successes than the poster on {', '.join(behind) or 'none'}", not behind)


CHECKS = {"weights": weights, "default": default, "sizes": sizes, "annealing": poster}


def main() -> int:
    listing = "\n".join(f"  {name:12}{check.__doc__}" for name, check in CHECKS.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"checks:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checks", nargs="+", choices=CHECKS, metavar="CHECK")
    parser.add_argument("--jobs", type=int, default=1, help="graphs at a time (default: 1)")
    add_graphs_argument(parser)
    add_solver_argument(parser)
    arguments = parser.parse_args()
    if arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    bench = Bench(arguments.solver, read_dimacs(arguments.graphs), arguments.jobs)
    try:
        return 0 if all([CHECKS[name](bench) for name in arguments.checks]) else 1
    except RunFailed as failure:
        sys.exit(str(failure))


if __name__ == "__main__":
    sys.exit(main())
