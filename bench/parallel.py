#!/usr/bin/env python3
"""Checks the parallel search against its targets, and exits with 1 if one is missed.

  bench/parallel.py counts        maximal cliques, 200 times with varying ranks and threads
  bench/parallel.py time-limit    how promptly, and in how much memory, -t 2 ends on large graphs
  bench/parallel.py two-cores     the speed-up of 2 threads and 2 ranks, and the cost of 16 ranks

bench/scaling_simulated.py checks the speed-up on a simulated cluster.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

from catalogue import DimacsGraph, add_graphs_argument, read_dimacs
from harness import RunFailed, add_solver_argument, mpirun, timed

MOD200 = ["--edge-weights", "mod200"]
# Counted with networkx.
MAXIMAL_CLIQUES = {"keller4": 10_284_321, "brock200_2": 431_586, "johnson8-4-4": 114_690,
                   "p_hat300-1": 58_176}
# Runs a command and prints the peak memory, in kB, of the largest process below it.
PEAK_MEMORY = ("import resource, subprocess, sys; subprocess.run(sys.argv[2:], check=True); "
               "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, "
               "file=open(sys.argv[1], 'w'))")


def verdict(text: str, passed: bool) -> bool:
    print(f"{text}: {'ok' if passed else 'MISSED'}", flush=True)
    return passed


def counts(args: argparse.Namespace, graphs: dict[str, DimacsGraph]) -> list[bool]:
    chance = random.Random(1)
    names = args.only or list(MAXIMAL_CLIQUES)
    right = 0
    for number in range(args.runs):
        name = names[number % len(names)]
        ranks = chance.choice([0, 1, 2, 2, 3, 3, 4, 5, 7, 16])
        threads = chance.choice([1, 1, 2, 3])
        try:
            found = args.solver.solve("enumerate", graphs[name].path, "--count", "--threads",
                                      threads, ranks=ranks, timeout=120)["count"]
        except subprocess.TimeoutExpired:
            found = "a hang"
        right += found == MAXIMAL_CLIQUES[name]
        if found != MAXIMAL_CLIQUES[name]:
            print(f"{name}, {ranks} ranks of {threads} threads: {found}", flush=True)
    return [verdict(f"{right} of {args.runs} counts are right", right == args.runs)]


def time_limit(args: argparse.Namespace, graphs: dict[str, DimacsGraph]) -> list[bool]:
    verdicts = []
    for ranks in (0, 2):
        launcher = mpirun(ranks) if ranks else []
        start_up = timed([*launcher, args.solver.program, "--version"])[1] if ranks else 0
        for graph in (graphs[name] for name in args.only or ("C2000.9", "MANN_a81")):
            with tempfile.TemporaryDirectory() as folder:
                peak, solution = Path(folder, "peak"), Path(folder, "solution")
                output, seconds = timed([sys.executable, "-c", PEAK_MEMORY, peak, *launcher,
                                         args.solver.program, graph.path, *MOD200, "-t", 2,
                                         "--json", "-q", "-o", solution])
                args.solver.call("verify", graph.path, solution, *MOD200)
                megabytes = int(peak.read_text()) * 1024 / 1e6
            result = json.loads(output)
            verdicts.append(verdict(
                f"{graph.name}, {f'{ranks} ranks' if ranks else 'alone'}: {seconds:.2f} s (at most "
                f"2.5 + {start_up:.2f}), {megabytes:.0f} MB (under 400), weight "
                f"{result['weight']}, bound {result['bound']}",
                seconds <= 2.5 + start_up and megabytes < 400
                and result["bound"] >= max(result["weight"], graph.edge_weight)))
    return verdicts


def two_cores(args: argparse.Namespace, graphs: dict[str, DimacsGraph]) -> list[bool]:
    verdicts = []
    for name in args.only or ("sanr200_0.9", "DSJC1000.5"):
        runs = args.solver.on_two_cores(graphs[name].path, 3, *MOD200)
        for key, layout, against, most in (("seconds", "2 threads", "1 thread", 1 / 1.8),
                                           ("seconds", "2 ranks", "1 thread", 1 / 1.8),
                                           ("seconds", "16 ranks", "2 ranks", 1.25),
                                           ("nodes", "16 ranks", "1 thread", 1.1)):
            own, other = (median(run[key] for run in runs[each]) for each in (layout, against))
            verdicts.append(verdict(f"{name}: {layout} take {own / other:.2f} times the {key} of "
                                    f"{against} (at most {most:.2f})", own <= most * other))
    return verdicts


CHECKS: dict[str, Callable[[argparse.Namespace, dict[str, DimacsGraph]], list[bool]]] = {
    "counts": counts, "time-limit": time_limit, "two-cores": two_cores}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("check", choices=CHECKS)
    parser.add_argument("--only", nargs="+", metavar="GRAPH", help="in place of the usual graphs")
    parser.add_argument("--runs", type=int, default=200, help="of counts")
    add_graphs_argument(parser)
    add_solver_argument(parser)
    args = parser.parse_args()
    passed = all(CHECKS[args.check](args, read_dimacs(args.graphs)))
    print(f"{'PASS' if passed else 'FAIL'}: {args.check}")
    return 0 if passed else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunFailed as error:
        sys.exit(str(error))
