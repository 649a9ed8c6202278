#!/usr/bin/env python3
"""The efficiency of whole runs on a simulated cluster, for each kind of problem.

It needs build-simgrid/mewc-par (cmake --preset simgrid), and exits with 1 if a mark is missed or
two runs disagree. A run's time is the simulator's clock when every rank has the result, less the
time to read the file. Each problem takes a minute or two alone, and `large` far longer.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from catalogue import add_graphs_argument, choose_dimacs
from harness import ROOT, RunFailed, add_solver_argument, solver_at, solving_seconds

MOD200 = "--edge-weights mod200"
# A DIMACS graph or the words for `generate`; the options; the ranks, and the mark on them.
KINDS = {
    "even": ("brock400_1", MOD200, 1024, 0.85),
    "skewed": ("p_hat1000-2", MOD200, 64, 0.7),
    # Its best clique alone takes well under a minute.
    "deep": ("MANN_a27", f"{MOD200} --top 2", 64, 0.7),
    "quadratic": ("gnp --vertices 186 --density 1 --min-edge-weight 0 --max-edge-weight 9",
                  "--size 30", 64, 0.7),
    "sparse": ("power-law --vertices 300000 --edges 16000000 --exponent 2.01 "
               "--min-edge-weight 1 --max-edge-weight 1000", "", 64, 0.3),
    "counting": ("gnp --vertices 290 --density 0.65", "enumerate", 256, 0.75),
    "large": ("brock800_4", MOD200, 4096, 0.8),
}


def meets_mark(name: str, folder: Path, args: argparse.Namespace) -> bool:
    source, options, usual_ranks, mark = KINDS[name]
    graph = folder / f"{name}.clq"
    if " " not in source:
        graph = choose_dimacs(args.graphs, [source])[0].path
    elif not graph.exists():
        args.solver.call("generate", *source.split(), "-o", graph)
    runs = args.simulated_solver.study(folder / name, graph, "--launcher=smpirun", "--ranks", 1,
                                       *(args.ranks or [usual_ranks]), "--", *options.split())
    [alone] = runs[1, 1, ""]
    # One rank has nothing to broadcast or compare, so the phases cover all but reading.
    reading = alone.wall_seconds - solving_seconds(alone.result)
    efficiency = {}
    for (ranks, _, _), [run] in sorted(runs.items()):
        seconds = run.wall_seconds - reading
        efficiency[ranks] = (alone.wall_seconds - reading) / (ranks * seconds)
        busy = sum(worker["busy_seconds"] for worker in run["workers"])
        phases = ", ".join(f"{each['name']} {each['max']:.3f}" for each in run["phases"])
        print(f"{name}, simulated, -n {ranks}: {seconds:.3f} s ({phases}), "
              f"{run['nodes'] / alone['nodes']:.2f}x the nodes, searching "
              f"{busy / (ranks * seconds):.0%} of the time, efficiency {efficiency[ranks]:.0%}",
              flush=True)
    return bool(efficiency[max(args.ranks or [usual_ranks])] >= mark)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--ranks", type=int, nargs="+", help="in place of each kind's own")
    parser.add_argument("--simulated-solver", type=solver_at, metavar="PATH",
                        default=str(ROOT / "build-simgrid" / "mewc-par"))
    parser.add_argument("--output", type=Path, metavar="FOLDER",
                        help="keep a study of each kind there; its runs are not made again")
    add_graphs_argument(parser)
    add_solver_argument(parser)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.output or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        missed = [name for name in args.only if not meets_mark(name, folder, args)]
    print(f"MISSED: {', '.join(missed)}" if missed else "PASS")
    return 1 if missed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunFailed as error:
        sys.exit(str(error))
