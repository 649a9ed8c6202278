"""The command line, and what a study must know of the options that it passes on."""

import argparse
import os
import re
import shlex
import shutil
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NoReturn

from . import StudyError

DESCRIPTION = """\
Runs mewc-par once for each combination of graph, algorithm, seed, ranks and
threads. FOLDER gets report.html, runs.csv, summary.csv and summary.tex. Each
run is kept as it ends, so the same command resumes a study, and a larger one
makes only the new runs. The words after -- are options of mewc-par."""
EPILOG = """\
examples:
  mewc-study *.clq --algorithms exact tabu --seeds 10 --output methods -- -t 10
  mewc-study hard.clq --ranks 1 4 16 64 --launcher sbatch --output scaling

The exit status is 1 if two runs contradict each other, or if a run failed or
is missing, and 2 for bad usage."""
AUTO = 0
# They would make the runs share a file, or undo the study's own options.
RESERVED = {"--threads": "put it before the --", "--runs": "give --seeds before the --",
            "--trace": "each run gets its own", "--output": "each run's JSON has its clique",
            "--checkpoint": "the runs would share it", "--certificate": "the runs would share it",
            "--verbose": "each run's JSON has those tables"}


@dataclass(frozen=True)
class SolverOptions:
    words: list[str]
    algorithm: str
    backend: str
    first_seed: int
    time_limit: float | None
    target: Decimal | None
    minimize: bool

    @property
    def counts(self) -> bool:
        return self.words[:1] == ["enumerate"]


@dataclass(frozen=True)
class Study:
    words: list[str]
    graphs: list[str]
    weak: int | None
    algorithms: list[str]
    seeds: int
    ranks: list[int]
    threads: list[int]
    backends: list[str]
    launcher: str
    launcher_options: list[str]
    solver: str
    output: Path
    dry_run: bool
    in_job: bool
    # Of so many tasks of a SLURM array, this process is one.
    tasks: int | None
    options: SolverOptions

    @property
    def simulated(self) -> bool:
        return self.launcher == "smpirun"


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise StudyError(f"{message}; see mewc-study --help")


def count(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,5}", text):
        raise argparse.ArgumentTypeError(
            f"{text!r} is no number from 1 to 999999 (graphs go before the options)")
    return int(text)


def count_or_auto(text: str) -> int:
    return AUTO if text == "auto" else count(text)


def seconds(text: str) -> float:
    for unit, length in ("ms", 1e-3), ("s", 1), ("m", 60), ("h", 3600), ("d", 86400):
        if text.endswith(unit):
            return float(text.removesuffix(unit)) * length
    return float(text)


def number(text: str) -> Decimal:
    float(text)  # Raises the error that argparse knows.
    return Decimal(text)


def read_solver_options(words: list[str]) -> SolverOptions:
    parser = Parser(add_help=False, allow_abbrev=False)
    add = parser.add_argument
    add("-a", "--algorithm", default="exact")
    add("--backend", default="tbb")
    add("--seed", dest="first_seed", type=lambda text: int(number(text)), default=1)
    add("-t", "--time-limit", type=seconds)
    add("--target", type=number)
    add("--minimize", action="store_true")
    for word in words:
        flag = {"-o": "--output", "-v": "--verbose"}.get(word[:2], word.partition("=")[0])
        if flag in RESERVED:
            raise StudyError(f"{word} cannot come after --; {RESERVED[flag]}")
    return SolverOptions(words, **vars(parser.parse_known_args(words)[0]))


def find_solver(given: str | None) -> str:
    beside = Path(sys.argv[0]).with_name("mewc-par")
    name = given or os.environ.get("MEWC_PAR") or (str(beside.absolute()) if beside.is_file()
                                                   else "mewc-par")
    if not (path := shutil.which(name)):
        raise StudyError(f"{name}: no such program; give its path with --solver")
    return os.path.abspath(path)


def make_parser() -> Parser:
    parser = Parser(prog="mewc-study", description=DESCRIPTION, epilog=EPILOG, allow_abbrev=False,
                    usage="mewc-study GRAPH... [OPTION...] --output FOLDER [-- OPTION...]",
                    formatter_class=argparse.RawDescriptionHelpFormatter)
    add: Callable[..., object] = parser.add_argument
    add("graphs", nargs="*", metavar="GRAPH", help="files in any format that mewc-par reads")
    add("--weak", type=count, metavar="N",
        help="in place of files, G(n, 0.5) with n = N for one worker and larger for more")
    add("--algorithms", nargs="+", metavar="A",
        help="default: exact; `mewc-par help methods` lists them")
    add("--seeds", "--repeats", type=count, default=1, metavar="N", help="default: 1")
    add("--ranks", type=count_or_auto, nargs="+", default=[1], metavar="R",
        help="default: 1; auto is 1, 2, 4, ... as far as the cores go")
    add("--threads", type=count, nargs="+", default=[1], metavar="T",
        help="for each rank; default: 1")
    add("--backends", nargs="+", choices=["tbb", "openmp"], help="default: tbb")
    add("--launcher", choices=["local", "sbatch", "smpirun"], default="local",
        help="this machine (default), SLURM, or a cluster that SimGrid simulates")
    add("--launcher-options", type=shlex.split, default=[], metavar="TEXT",
        help="for mpirun, sbatch or smpirun, as in --launcher-options='-p short'")
    add("--solver", metavar="PATH", help="default: $MEWC_PAR, or mewc-par beside this program")
    add("--dry-run", action="store_true",
        help="only print the commands, and the most core-hours that they can take")
    add("--output", type=Path, required=True, metavar="FOLDER")
    # For the jobs that it submits.
    add("--in-job", action="store_true", help=argparse.SUPPRESS)
    add("--tasks", type=count, help=argparse.SUPPRESS)
    return parser


def parse(words: Sequence[str]) -> Study:
    own = words.index("--") if "--" in words else len(words)
    given, unknown = make_parser().parse_known_intermixed_args(words[:own])
    if unknown:
        raise StudyError(f"there is no option {unknown[0]}; those of mewc-par go after --")
    options = read_solver_options(list(words[own + 1:]))
    if options.counts and given.algorithms:
        raise StudyError("enumerate has no algorithms to choose from; leave out --algorithms")
    given.algorithms = list(dict.fromkeys(given.algorithms or [options.algorithm]))
    given.backends = given.backends or [options.backend]
    given.solver = find_solver(given.solver)
    study = Study([word for word in words if word != "--dry-run"], options=options,
                  **vars(given))
    if bool(study.graphs) == bool(study.weak):
        raise StudyError("give either graphs, before the options, or --weak")
    if study.simulated and study.threads != [1]:
        raise StudyError("a simulation has one thread for each rank; leave out --threads")
    if AUTO in study.ranks and study.launcher != "local" and not study.in_job:
        raise StudyError("--ranks auto cannot see that cluster's cores from here; list the ranks")
    return study
