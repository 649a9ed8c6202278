"""What the bench commands share: running mewc-par and timing a process."""

import argparse
import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
DEFAULT_PROGRAM = ROOT / "build" / "mewc-par"
MOST_REPEATS = 9
REPEAT_SECONDS = 0.5

Words = Sequence[str | int | float | Path]
# Ranks, threads, and the back end of several threads.
Layout = tuple[int, int, str]


class RunFailed(Exception):
    """A command ended with a status other than 0."""

    def __init__(self, command: Words, status: int, errors: str) -> None:
        super().__init__(f"{shlex.join(map(str, command))}: exit {status}: {errors.strip()}")
        self.status = status
        self.errors = errors


def timed(command: Words, timeout: float | None = None,
          statuses: Sequence[int] = (0,)) -> tuple[str, float]:
    """Standard output and whole-process seconds. Raises RunFailed or subprocess.TimeoutExpired."""
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True, errors="replace") as process:
        try:
            output, errors = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            # A launcher that is killed outright leaves its ranks running.
            process.terminate()
            try:
                process.communicate(timeout=5)
            except subprocess.TimeoutExpired:
                process.kill()
            raise
    seconds = time.perf_counter() - start
    if process.returncode not in statuses:
        raise RunFailed(command, process.returncode, errors)
    return output, seconds


def median_run(run: Callable[[], tuple[str, float]]) -> tuple[str, float]:
    """The median time of a run, which is repeated if it is short, and the median run's output."""
    runs = [run()]
    while len(runs) < MOST_REPEATS and sum(seconds for _, seconds in runs) < REPEAT_SECONDS:
        runs.append(run())
    runs.sort(key=lambda each: each[1])
    return runs[(len(runs) - 1) // 2][0], statistics.median(seconds for _, seconds in runs)


def solving_seconds(result: dict[str, Any]) -> float:
    """By the solver's own clock, from what --json printed: all but start-up and reading."""
    return float(sum(phase["max"] for phase in result["phases"]))


def mpirun(ranks: int) -> list[str]:
    """A launcher that starts this many ranks, whoever the user is and however few the cores."""
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "-n", str(ranks)]


@dataclass(frozen=True)
class Run:
    """What --json printed, and the whole process's wall time."""

    result: dict[str, Any]
    wall_seconds: float

    def __getitem__(self, key: str) -> Any:
        return self.result[key]

    def phase_seconds(self, *names: str) -> float:
        """The sum of these phases, each on its slowest rank."""
        return float(sum(phase["max"] for phase in self["phases"] if phase["name"] in names))

    @property
    def search_seconds(self) -> float:
        """The search with its warm start, without start-up and reading."""
        return self.phase_seconds("warm-start", "search")


@dataclass(frozen=True)
class Solver:
    program: Path = DEFAULT_PROGRAM

    def solve(self, *arguments: str | int | float | Path, ranks: int = 0,
              timeout: float | None = None) -> Run:
        """Runs `mewc-par ARGUMENTS --json -q`: under mpirun, unless `ranks` is 0."""
        launcher = mpirun(ranks) if ranks else []
        output, seconds = timed([*launcher, self.program, *arguments, "--json", "-q"], timeout)
        return Run(json.loads(output), seconds)

    def study(self, folder: Path, *words: str | int | float | Path) -> dict[Layout, list[Run]]:
        """Runs `mewc-study WORDS`, and returns all the runs in its folder, in the order of their
        seeds. In a simulation, their wall time is the simulator's."""
        timed(["env", f"PYTHONPATH={ROOT / 'python'}", sys.executable, "-B", "-m", "mewc_study",
               f"--solver={self.program}", f"--output={folder}", *words])
        runs: dict[Layout, list[Run]] = {}
        results = (json.loads(path.read_bytes()) for path in folder.glob("runs/*.json"))
        for result in sorted(results, key=lambda each: int(each["study"]["seed"])):
            own = result["study"]
            ranks, threads, backend = own["layout"].values()
            runs.setdefault((ranks, threads, backend), []).append(
                Run(result, own.get("simulated_seconds") or own["wall_seconds"]))
        return runs

    def on_two_cores(self, graph: Path, seeds: int, *options: str) -> dict[str, list[Run]]:
        with tempfile.TemporaryDirectory() as folder:
            for layouts in ("--threads", 1, 2), ("--ranks", 2, 16):
                runs = self.study(Path(folder), graph, *layouts, "--seeds", seeds, "--", *options)
        return {"1 thread": runs[1, 1, ""], "2 threads": runs[1, 2, "tbb"],
                "2 ranks": runs[2, 1, ""], "16 ranks": runs[16, 1, ""]}

    def call(self, *arguments: str | int | float | Path) -> str:
        """Runs any command, such as `generate` or `convert`, and returns what it printed."""
        return timed([self.program, *arguments])[0]


def solver_at(path: str | Path) -> Solver:
    if not os.access(path, os.X_OK):
        sys.exit(f"{path}: no such program; build it with scripts/run, or pass --solver")
    return Solver(Path(path).resolve())


def add_solver_argument(parser: argparse.ArgumentParser) -> None:
    """Adds --solver, whose value is a Solver."""
    parser.add_argument("--solver", type=solver_at, default=str(DEFAULT_PROGRAM), metavar="PATH",
                        help="the program (default: build/mewc-par)")


def parse_with_solver_options(parser: argparse.ArgumentParser) -> argparse.Namespace:
    """The command line. The words after -- are for mewc-par, and become `extra`."""
    words = sys.argv[1:]
    split = words.index("--") if "--" in words else len(words)
    return parser.parse_args(words[:split], argparse.Namespace(extra=words[split + 1:]))
