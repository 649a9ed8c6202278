"""Making one run: on this machine, on the nodes of the current SLURM job, or under SimGrid."""

import ctypes
import json
import os
import re
import shlex
import signal
import subprocess
import time
from pathlib import Path
from typing import Any

from . import StudyError
from .arguments import Study
from .folder import Folder
from .plan import Layout, Run, available_cores, weak_vertices

PR_SET_PDEATHSIG = 1


class RunFailed(Exception):
    pass


def bundled(name: str) -> Path:
    """A folder that comes with the package: installed by CMake or pip, or in the checkout."""
    home = Path(__file__).resolve().parents[1]
    for parent in home / "mewc", home, home.parent, home.parent / "bench":
        if (parent / name).is_dir():
            return parent / name
    raise StudyError(f"{home}: the folder {name} is missing; install mewc-par again")


def jobs_folder() -> Path:
    # A job that was submitted from a user's copy of the scripts keeps to that copy.
    return Path(os.environ.get("MEWC_JOBS") or bundled("jobs"))


def launcher(study: Study, layout: Layout) -> list[str]:
    ranks = str(layout.ranks)
    if study.simulated:
        return [str(bundled("simgrid") / "mpirun"), "-n", ranks, "--cfg=smpi/display-timing:yes",
                "--log=smpi_utils.threshold:info", *study.launcher_options]
    if layout.ranks == 1:
        return []
    if study.launcher == "sbatch":
        return [str(jobs_folder() / "launch"), ranks, str(layout.threads)]
    return ["mpirun", "-n", ranks, "--bind-to", "none", *study.launcher_options]


def command_of(study: Study, run: Run, trace: Path) -> list[str]:
    own = (["--count"] if study.options.counts else
           ["--algorithm", run.algorithm, "--seed", str(run.seed), "--trace", str(trace)])
    backend = ["--backend", run.layout.backend] if run.layout.backend else []
    # The solver would take a bare name such as "info" or "-x" for something else.
    graph = run.path if re.match(r"[^-].*[./]|/", run.path) else f"./{run.path}"
    return [*launcher(study, run.layout), study.solver, *study.options.words, graph, *own,
            "--threads", str(run.layout.threads), *backend, "--json", "--quiet"]


def call(command: list[str], alone: bool) -> tuple[str, str]:
    """What the command prints on its two streams. It ends with this process, however that ends."""
    prctl = ctypes.CDLL(None).prctl
    # Open MPI's mpirun has flags for these, which the other MPIs would refuse.
    environment = {"OMPI_MCA_rmaps_base_oversubscribe": "1",
                   "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
                   "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                   **os.environ, **({"MEWC_ALONE": "1"} if alone else {})}
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
                          env=environment, start_new_session=True,
                          preexec_fn=lambda: prctl(PR_SET_PDEATHSIG, signal.SIGTERM)) as process:
        try:
            output, errors = process.communicate()
        except KeyboardInterrupt:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGTERM)
            raise
    if status := process.returncode:
        # A launcher's own complaints follow the solver's, and say less.
        said = re.findall(r"^mewc-par: (.*)", errors, re.M) or [" ".join(errors.split())[:300]]
        ending = f"exit status {status}" if status > 0 else f"killed by signal {-status}"
        raise RunFailed(f"{said[0]} ({ending})".strip())
    return output, errors


def call_solver(study: Study, *words: str) -> None:
    try:
        call([*launcher(study, Layout(1, 1)), study.solver, *words], alone=True)
    except RunFailed as failure:
        hint = "; is --solver the SimGrid build?" if study.simulated else ""
        raise StudyError(f"{Path(study.solver).name}: {failure}{hint}") from None


def check_options(study: Study) -> None:
    """A slip in the options is found now, and not by each of a thousand runs."""
    for algorithm in study.algorithms:
        choice = [] if study.options.counts else ["--algorithm", algorithm]
        # SimGrid would take --help, and a bare -h, for its own.
        call_solver(study, *study.options.words, *choice, "-qh")


def generate_graphs(study: Study, runs: list[Run]) -> None:
    for run in runs:
        if study.weak and not os.path.exists(run.path):
            Path(run.path).parent.mkdir(exist_ok=True)
            call_solver(study, "generate", "report", "--vertices",
                        str(weak_vertices(study.weak, run.layout)), f"--output={run.path}")


def check_result(printed: str, layout: Layout) -> None:
    try:
        result = json.loads(printed)
        stopped_by, ranks, workers = result["stopped_by"], result["ranks"], len(result["workers"])
    except (ValueError, KeyError, TypeError):
        raise RunFailed(f"it printed no result but {printed[:200]!r}") from None
    if stopped_by == "signal":
        raise RunFailed("a signal cut it short")
    # A run whose time ends while it reads has no workers.
    if ranks != layout.ranks or workers not in (0, layout.workers):
        raise RunFailed(f"it ran on {ranks} ranks with {workers} workers; check the launcher")


def make_run(study: Study, run: Run, folder: Folder) -> str:
    """Keeps the run, failed or not, and returns its outcome in a few words."""
    # The solver of a study that was killed may still be writing its own.
    trace = folder.scratch()
    notes: dict[str, Any] = {"command": shlex.join(command_of(study, run, folder.trace_of(run)))}
    start = time.perf_counter()
    try:
        printed, errors = call(command_of(study, run, trace), alone=run.layout.ranks == 1)
        check_result(printed, run.layout)
        if not study.simulated:
            notes.update(wall_seconds=time.perf_counter() - start, cores=available_cores(study))
        elif clock := re.search(r"Simulated time: (\S+) seconds", errors):
            notes.update(simulated_seconds=float(clock[1]))
        else:
            raise RunFailed("SimGrid gave no simulated time")
        if trace.exists():
            trace.replace(folder.trace_of(run))
    except (RunFailed, FileNotFoundError) as failure:
        folder.keep(run, {**notes, "error": str(failure)}, '{\n  "status": "failed"\n}\n')
        return f"FAILED: {failure}"
    finally:
        trace.unlink(missing_ok=True)
    folder.keep(run, notes, printed)
    result = json.loads(printed, parse_float=str)
    value = result.get("count", result.get("weight"))
    return str(result["status"]) + ("" if value is None else f" {value}")
