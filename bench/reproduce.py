#!/usr/bin/python3
"""Reruns the papers' experiments, and writes each table beside the published figures.

The results go to OUT/results.md, with a CSV file for each table and a PNG file for each plot.
The exit status is 1 if a figure misses its mark.
"""

import argparse
import importlib
import pkgutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import papers
from catalogue import add_graphs_argument
from harness import ROOT, RunFailed, add_solver_argument
from papers.study import Skipped, Study

Experiment = Callable[[Study], None]


def all_experiments() -> dict[str, Experiment]:
    """By PAPER/NAME, which are the names of the module and of the function."""
    return {
        f"{module.name}/{experiment.__name__}": experiment
        for module in pkgutil.iter_modules(papers.__path__)
        for experiment in getattr(importlib.import_module(f"papers.{module.name}"),
                                  "EXPERIMENTS", [])
    }


def heading(experiment: Experiment) -> str:
    return (experiment.__doc__ or "").partition("\n")[0].rstrip(".")


def main() -> int:
    known = all_experiments()
    listing = "\n".join(f"  {name:24}{heading(run)}" for name, run in known.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"experiments:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="PAPER[/EXPERIMENT]", help="default: all")
    parser.add_argument("--out", type=Path, default=ROOT / "build" / "papers",
                        help="default: build/papers")
    add_graphs_argument(parser)
    parser.add_argument("--quick", action="store_true", help="a small sample, with no verdicts")
    add_solver_argument(parser)
    arguments = parser.parse_args()

    chosen: dict[str, Experiment] = {} if arguments.names else known
    for word in arguments.names:
        matches = {name: run for name, run in known.items() if word in (name, name.split("/")[0])}
        if not matches:
            parser.error(f"there is no experiment '{word}'; --help lists them")
        chosen |= matches

    arguments.out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        study = Study(arguments.solver, arguments.out, Path(scratch), arguments.graphs,
                      arguments.quick)
        study.say(f"# The papers' experiments, by {study.solver.call('--version').splitlines()[0]}")
        for name, experiment in chosen.items():
            study.say(f"## {name}: {heading(experiment)}")
            try:
                experiment(study)
            except Skipped as reason:
                study.say(f"Skipped: {reason}.")
            except RunFailed as failure:
                study.say(f"**FAILED**: {failure}")
                study.missed.append(name)
    print(f"{len(study.missed)} missed or failed; see {arguments.out / 'results.md'}")
    return 1 if study.missed else 0


if __name__ == "__main__":
    sys.exit(main())
