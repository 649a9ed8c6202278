"""A study as SLURM jobs.

Runs that all have one rank and the same threads are independent, and go into an array. Runs on
several layouts are there to be timed against each other, so they share one job on whole nodes.
Either way, the job runs mewc-study again with the same words. Its name comes from the folder, so a
repeated command finds it in the queue and does not submit the runs twice.
"""

import hashlib
import math
import os
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass

from . import StudyError
from .arguments import Study
from .launch import jobs_folder
from .plan import Run

# Sites limit how many jobs a user may queue, and each task counts.
MOST_TASKS = 100
# For starting the ranks and answering the time limit, and for a job's start and its report.
SPARE_RUN_SECONDS = 10
SPARE_JOB_SECONDS = 300


@dataclass(frozen=True)
class Job:
    command: list[str]
    # If every run takes its whole time limit. Nothing without one.
    core_seconds: float | None


def job_name(study: Study) -> str:
    return "mewc-study-" + hashlib.sha256(os.fsencode(study.output.resolve())).hexdigest()[:10]


def program() -> str:
    if not os.access(sys.argv[0], os.X_OK):
        raise StudyError("the jobs need the installed program; start the study as mewc-study")
    return os.path.abspath(sys.argv[0])


def share_of(runs: list[Run], task: int, tasks: int) -> list[Run]:
    return runs[task::tasks]


def job_for(study: Study, runs: list[Run], missing: list[Run]) -> Job:
    largest = max((run.layout for run in runs), key=lambda layout: layout.workers)
    size = [f"--ntasks={largest.ranks}", f"--cpus-per-task={largest.threads}"]
    if all(run.layout.ranks == 1 and run.layout.threads == largest.threads for run in runs):
        tasks, wanted = min(len(runs), MOST_TASKS), set(missing)
        loads = {task: load for task in range(tasks)
                 if (load := len(wanted.intersection(share_of(runs, task, tasks))))}
        size.append("--array=" + ",".join(map(str, loads)))
        in_turn, log = max(loads.values()), "%A_%a.log"
        script = ["--wrap", "exec " + shlex.join(
            [program(), "--in-job", f"--tasks={tasks}", f"--solver={study.solver}", *study.words])]
    else:
        in_turn, log = len(missing), "%j.log"
        # The first words undo that script's own defaults.
        script = [str(jobs_folder() / "strong-scaling.sbatch"), "--seeds=1", "--ranks=1",
                  *study.words]
    limit = study.options.time_limit
    if limit is not None:
        seconds = in_turn * (limit + SPARE_RUN_SECONDS) + SPARE_JOB_SECONDS
        size.append(f"--time={math.ceil(seconds / 60)}")
    logs = str(study.output / "logs").replace("%", "%%")
    return Job(["env", f"MEWC_PAR={study.solver}", f"MEWC_STUDY={program()}", "sbatch", *size,
                f"--output={logs}/{log}", *study.launcher_options, f"--job-name={job_name(study)}",
                *script], None if limit is None else len(missing) * limit * largest.workers)


def wait_for_jobs(study: Study) -> None:
    # An exported filter would hide them.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith("SQUEUE_")}
    pause, told = 0.25, False
    while True:
        queue = subprocess.run(["squeue", "--noheader", "--all", f"--name={job_name(study)}",
                                "--format=%F (%T, reason: %r)"],
                               env=environment, capture_output=True, text=True)
        if queue.returncode:
            raise StudyError(f"{queue.stderr.strip()}; repeat the command when SLURM answers")
        if not queue.stdout.split():
            return
        if not told:
            print(f"Waiting for job {queue.stdout.splitlines()[0]}, whose log is in "
                  f"{study.output / 'logs'}. After Ctrl-C it goes on, and the same command waits "
                  "for it again.", file=sys.stderr)
        time.sleep(pause)
        pause, told = min(30, 1.2 * pause), True


def submit(study: Study, job: Job) -> None:
    (study.output / "logs").mkdir(exist_ok=True)
    if subprocess.run(job.command, stdout=sys.stderr).returncode:
        raise StudyError("sbatch refused the job; give what your site needs, as in "
                         "--launcher-options='--partition=short --time=60'")
