#!/usr/bin/env python3
"""The efficiency of whole runs on a simulated cluster, for six kinds of problem.

It needs build-simgrid/mewc-par (cmake --preset simgrid), and exits with 1 if a mark is missed or
two runs disagree. A run's time is the simulator's clock when every rank has the result, less the
time to read the file. Each problem takes a minute or two alone, and the whole study half an hour.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from catalogue import add_graphs_argument, choose_dimacs
from harness import ROOT, Run, RunFailed, Words, add_solver_argument


@dataclass(frozen=True)
class Kind:
    # The name of a DIMACS graph, or the words for `generate`.
    graph: str
    command: str = "solve"
    ranks: int = 256
    least_efficiency: float = 0.75


KINDS = {
    "even": Kind("brock400_1", ranks=1024, least_efficiency=0.9),
    "skewed": Kind("p_hat1000-2"),
    # Its best clique alone takes well under a minute.
    "deep": Kind("MANN_a27", "solve --top 2"),
    "quadratic": Kind("gnp --vertices 186 --density 1 --min-edge-weight 0 --max-edge-weight 9",
                      "solve --size 30"),
    "sparse": Kind("power-law --vertices 300000 --edges 16000000 --exponent 2.01 "
                   "--min-edge-weight 1 --max-edge-weight 1000"),
    "counting": Kind("gnp --vertices 290 --density 0.65", "enumerate --count"),
}


def problem_of(kind: Kind, path: Path, args: argparse.Namespace) -> Words:
    """The words that name the problem. A generated graph is written to `path`."""
    if " " not in kind.graph:
        return [choose_dimacs(args.graphs, [kind.graph])[0].path, "--edge-weights", "mod200"]
    args.solver.call("generate", *kind.graph.split(), "-o", path)
    return [path]


def simulate(args: argparse.Namespace, ranks: int, words: Words) -> tuple[str, float]:
    """What the program prints, and the simulated seconds."""
    command = [str(word) for word in (
        ROOT / "bench" / "simgrid" / "mpirun", "-n", ranks, "--cfg=smpi/display-timing:yes",
        "--log=smpi_utils.threshold:info", args.simulated_solver, *words)]
    run = subprocess.run(command, capture_output=True, text=True)
    clock = re.search(r"Simulated time: (\S+) seconds", run.stderr)
    if not clock or not run.stdout:
        raise RunFailed(command, run.returncode, run.stderr)
    return run.stdout, float(clock[1])


def study(name: str, path: Path, args: argparse.Namespace) -> bool:
    kind = KINDS[name]
    words = [*kind.command.split(), *problem_of(kind, path, args), "--json", "-q"]
    reading = 0.0
    runs = {}
    for ranks in 1, *(args.ranks or [kind.ranks]):
        output, seconds = simulate(args, ranks, words)
        result = json.loads(output)
        if ranks == 1:
            # One rank has nothing to broadcast or compare, so the phases cover all but reading.
            reading = seconds - sum(phase["max"] for phase in result["phases"])
        run = runs[ranks] = Run(result, seconds - reading)
        alone = runs[1]
        answer = "count" if "--count" in kind.command else "weight"
        if run["stopped_by"] != "finished" or run[answer] != alone[answer]:
            sys.exit(f"FAIL: {name}: {run[answer]} on {ranks} ranks, {alone[answer]} alone")
        busy = sum(worker["busy_seconds"] for worker in run["workers"])
        efficiency = alone.wall_seconds / (ranks * run.wall_seconds)
        phases = ", ".join(f"{each['name']} {each['max']:.3f}" for each in run["phases"])
        print(f"{name}, simulated, -n {ranks}: {run.wall_seconds:.3f} s ({phases}), "
              f"{run['nodes'] / alone['nodes']:.2f}x the nodes, searching "
              f"{busy / (ranks * run.wall_seconds):.0%} of the time, efficiency {efficiency:.0%}",
              flush=True)
        if args.output:
            (args.output / f"{name}-{ranks}.json").write_text(output)
    return bool(efficiency >= kind.least_efficiency)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--ranks", type=int, nargs="+", help="in place of each kind's own")
    parser.add_argument("--simulated-solver", type=Path, metavar="PATH",
                        default=ROOT / "build-simgrid" / "mewc-par")
    parser.add_argument("--output", type=Path, metavar="FOLDER", help="keep each run's JSON there")
    add_graphs_argument(parser)
    add_solver_argument(parser)
    args = parser.parse_args()
    if args.output:
        args.output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        missed = [name for name in args.only if not study(name, Path(folder, "graph.clq"), args)]
    print(f"MISSED: {', '.join(missed)}" if missed else "PASS")
    return 1 if missed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunFailed as error:
        sys.exit(str(error))
