#!/usr/bin/env python3
"""Proves two weighted power-law graphs, one ten times the other, and compares time and memory.

Both are read from DIMACS text, on one thread; times and peak memory are the whole process's.
The exit status is 1 if the larger takes 1 GB, or over 15 times the time or 12 times the memory.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path

from harness import RunFailed, Solver, add_solver_argument

EDGES_PER_VERTEX = 10


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    weight: int
    proved: bool


def solve(solver: Solver, path: Path) -> Cost:
    command = [str(solver.program), str(path), "--threads", "1", "--json", "-q"]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        # Only wait4 gives the peak memory of one child.
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - start
    if process.returncode != 0:
        raise RunFailed(command, process.returncode, "")
    result = json.loads(output)
    return Cost(seconds, usage.ru_maxrss * 1024 / 1e6, result["weight"],
                result["status"] == "optimal")


def generate(vertices: int, folder: str, args: argparse.Namespace) -> Path:
    path = Path(folder) / f"{vertices}.clq"
    args.solver.call("generate", "power-law", path, "--vertices", vertices, "--edges",
                     EDGES_PER_VERTEX * vertices, "--min-edge-weight", 1, "--max-edge-weight", 1000,
                     "--seed", args.seed)
    return path


def measure(sizes: list[int], args: argparse.Namespace) -> list[Cost]:
    """The median run of each. The graphs take turns, so that a slow spell hits them alike."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [generate(vertices, folder, args) for vertices in sizes]
        rounds = [[solve(args.solver, path) for path in paths] for _ in range(args.repeats)]
    return [sorted(costs, key=attrgetter("seconds"))[args.repeats // 2] for costs in zip(*rounds)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vertices", type=int, default=1_000_000, help="of the larger graph")
    parser.add_argument("--repeats", type=int, default=7, help="the median run counts")
    parser.add_argument("--seed", type=int, default=1)
    add_solver_argument(parser)
    args = parser.parse_args()

    print(f"{'vertices':>10} {'edges':>10} {'weight':>10} {'seconds':>8} {'MB':>6}")
    sizes = [args.vertices // 10, args.vertices]
    small, large = measure(sizes, args)
    for vertices, cost in zip(sizes, (small, large)):
        print(f"{vertices:10} {EDGES_PER_VERTEX * vertices:10} {cost.weight:10} "
              f"{cost.seconds:8.2f} {cost.megabytes:6.0f}")
    slower, larger = large.seconds / small.seconds, large.megabytes / small.megabytes
    checks = {
        "both are proved": small.proved and large.proved,
        f"{large.megabytes:.0f} MB is under 1 GB": large.megabytes < 1000,
        f"time grows {slower:.1f}x, at most 15x": slower <= 15,
        f"memory grows {larger:.1f}x, at most 12x": larger <= 12,
    }
    for claim, holds in checks.items():
        print(f"{'PASS' if holds else 'FAIL'}: {claim}")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunFailed as error:
        sys.exit(str(error))
