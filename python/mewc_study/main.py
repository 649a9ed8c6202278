"""From the command line to the report."""

import io
import os
import shlex
import signal
import sys

from . import StudyError, slurm
from .arguments import Study, parse
from .figures import findings_of
from .folder import Folder
from .launch import check_options, command_of, generate_graphs, make_run
from .page import page_of
from .plan import Run, plan
from .plots import draw_all
from .tables import as_text, csv_files, latex_document, plain, result_tables

INTERRUPTED = 130


def submits(study: Study) -> bool:
    return study.launcher == "sbatch" and not study.in_job


def missing_of(runs: list[Run], folder: Folder) -> list[Run]:
    return [run for run in runs if not folder.is_done(run)]


def preview(study: Study, runs: list[Run], folder: Folder) -> None:
    missing, limit = missing_of(runs, folder), study.options.time_limit
    core_seconds = None if limit is None else limit * sum(run.layout.workers for run in missing)
    for run in missing:
        print(shlex.join(command_of(study, run, folder.trace_of(run))))
    if missing and submits(study):
        job = slurm.job_for(study, runs, missing)
        print("# They run inside:", shlex.join(job.command), sep="\n")
        core_seconds = job.core_seconds
    if not missing:
        cost = "."
    elif core_seconds is None:
        cost = ", with no limit on their core-hours; add one, as in -- -t 10m."
    else:
        hours = core_seconds / 3600
        cost = f", in at most {hours:{',.0f' if hours >= 100 else '.3g'}} core-hours."
    print(f"# {len(missing)} of {len(runs)} runs are left to make{cost}")


def make_runs(study: Study, runs: list[Run], folder: Folder) -> None:
    missing = missing_of(runs, folder)
    if len(missing) < len(runs):
        print(f"{len(runs) - len(missing)} of {len(runs)} runs are done already.", file=sys.stderr)
    for number, run in enumerate(missing, len(runs) - len(missing) + 1):
        outcome = make_run(study, run, folder)
        print(plain(f"[{number}/{len(runs)}] {run}: {outcome}"), file=sys.stderr)


def report(study: Study, runs: list[Run], folder: Folder) -> bool:
    """Writes and prints what the folder's runs show, and returns whether all is well."""
    findings = findings_of(study, runs, folder.records())
    tables = result_tables(findings)
    for name, text in {**csv_files(findings),
                       "summary.tex": latex_document(findings, tables)}.items():
        folder.write(name, text)
    plots = draw_all(findings, folder.path / "plots")
    folder.write("report.html", page_of(findings, tables, plots, folder.index))
    print(*map(as_text, tables), plain(f"The report is {folder.path / 'report.html'}."),
          sep="\n\n", flush=True)
    for note in *findings.warnings, *findings.faults:
        print(plain(note), file=sys.stderr)
    return not findings.faults


def conduct(study: Study) -> int:
    if submits(study) and not study.dry_run:
        slurm.wait_for_jobs(study)
    folder = Folder(study)
    runs = plan(study, folder.name_graphs(study.graphs))
    if study.dry_run:
        preview(study, runs, folder)
        return 0
    if study.tasks:
        task = int(os.environ["SLURM_ARRAY_TASK_ID"])
        make_runs(study, slurm.share_of(runs, task, study.tasks), folder)
        return 0

    with folder.locked():
        folder.clear_scratch()
        # For a job that mewc-study submitted, it has done this in the user's own words.
        if os.environ.get("SLURM_JOB_NAME") != slurm.job_name(study):
            folder.register(study)
        generate_graphs(study, runs)
    if submits(study) and (missing := missing_of(runs, folder)):
        slurm.submit(study, slurm.job_for(study, runs, missing))
        slurm.wait_for_jobs(study)
    with folder.locked():
        try:
            if not submits(study):
                make_runs(study, runs, folder)
        except KeyboardInterrupt:
            report(study, runs, folder)
            raise
        return 0 if report(study, runs, folder) else 1


def main() -> int:
    # The end of a job's wall time should still leave a report of the runs so far.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        study = parse(sys.argv[1:])
        check_options(study)
        return conduct(study)
    except (StudyError, OSError) as error:
        print(plain(f"mewc-study: {error}"), file=sys.stderr)
        return 2 if isinstance(error, StudyError) else 1
    except KeyboardInterrupt:
        return INTERRUPTED
