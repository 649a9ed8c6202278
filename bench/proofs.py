#!/usr/bin/env python3
"""Proves graphs of dimacs.tsv under mod200 edge weights, and confirms each on a relabelled copy.

  bench/proofs.py brock400_1 p_hat500-3 > proofs.tsv

It prints a row for each graph: the optimum, a clique that has it, and the nodes and processor
seconds of both runs. Runs save checkpoints, so the same command goes on after an interruption;
the seconds then cover only what was left. The exit status is 1 if two runs disagree.
"""

import argparse
import random
import resource
import sys
from pathlib import Path

from catalogue import add_graphs_argument
from harness import ROOT, Run, Solver, add_solver_argument
from instances import Instance, choose_sources


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def prove(solver: Solver, graph: Path, options: list[str], checkpoint: Path) -> tuple[Run, float]:
    start = processor_seconds()
    run = solver.solve(graph, *options, "--checkpoint", checkpoint)
    if run["status"] != "optimal":
        sys.exit(f"{graph}: stopped by {run['stopped_by']}; run the same command to go on")
    return run, processor_seconds() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="+", metavar="GRAPH", help="a set or a graph of dimacs.tsv")
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "proofs",
                        help="for the copies and the checkpoints (default: build/proofs)")
    parser.add_argument("--backwards", action="store_true",
                        help="number the copy's vertices backwards, not at random")
    add_graphs_argument(parser)
    add_solver_argument(parser)
    arguments = parser.parse_args()
    solver: Solver = arguments.solver
    folder: Path = arguments.folder
    folder.mkdir(parents=True, exist_ok=True)

    print("graph", "weight", "size", "nodes", "cpu_seconds", "relabelled_nodes",
          "relabelled_cpu_seconds", "clique", sep="\t")
    for source in choose_sources(arguments.graphs, arguments.names, "edge"):
        first, first_seconds = prove(solver, source.path, source.options,
                                     folder / f"{source.name}.checkpoint")
        copy = Instance.read(solver, source, "edge")
        weight = copy.weigh(first["vertices"])
        copy.relabel(None if arguments.backwards else random.Random(1))
        copy_path = folder / f"{source.name}-relabelled.clq"
        copy.write(copy_path)
        second, second_seconds = prove(solver, copy_path, [], copy_path.with_suffix(".checkpoint"))
        if not weight == first["weight"] == second["weight"] == copy.weigh(second["vertices"]):
            print(f"{source.name}: {first['weight']} and {second['weight']} are not both the "
                  "weight of a best clique", file=sys.stderr)
            return 1
        print(source.name, weight, first["size"], first["nodes"], f"{first_seconds:.1f}",
              second["nodes"], f"{second_seconds:.1f}", " ".join(map(str, first["vertices"])),
              sep="\t", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
