#!/usr/bin/python3
"""A scaling study: runs ranks × threads × back ends with repeats, and writes CSV and HTML.

  bench/scaling.py GRAPH... [OPTION...] -- [SOLVER OPTION...]

A GRAPH is a file or a name from dimacs.tsv. The exit status is 1 if a run fails, if two proofs
disagree, or if a mark of --two-cores is missed.
"""

import argparse
import json
import os
import shlex
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from catalogue import add_graphs_argument, choose_dimacs
from harness import ROOT, Run, RunFailed, Words, add_solver_argument, mpirun, timed
from scaling_figures import Figures, Layout, Sample, summarise, write_tables
from scaling_report import as_html, as_text

ONE, TWO_THREADS, TWO_RANKS, CROWD = Layout(1, 1), Layout(1, 2, "tbb"), Layout(2, 1), Layout(16, 1)


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("names", nargs="*", metavar="GRAPH")
    add("--weak", type=positive, metavar="VERTICES",
        help="instead of graphs, G(n, 0.5) with this n for one worker and larger for more")
    add("--ranks", type=positive, nargs="+", help="default: 1, 2, 4, ... as far as the cores go")
    add("--threads", type=positive, nargs="+", default=[1], help="for each rank (default: 1)")
    add("--backends", nargs="+", choices=["tbb", "openmp"], default=["tbb", "openmp"])
    add("--repeats", type=positive, default=3)
    add("--launcher", choices=["local", "sbatch", "smpirun"], default="local",
        help="sbatch submits the study as one job; inside a job, it uses that job's nodes; "
             "smpirun simulates a cluster, and needs --solver build-simgrid/mewc-par")
    add("--launcher-options", type=shlex.split, default=[], metavar="TEXT",
        help="for mpirun, sbatch or smpirun: --launcher-options='--nodes=4 --time=30'")
    add("--two-cores", action="store_true",
        help="the project's own study on two cores, with its marks")
    add("--output", type=Path, default=ROOT / "build" / "scaling", metavar="FOLDER",
        help="default: build/scaling")
    add_graphs_argument(parser)
    add_solver_argument(parser)
    own = words.index("--") if "--" in words else len(words)
    study = parser.parse_args(words[:own])
    study.solver_options = words[own + 1:]
    if study.two_cores:
        study.names = study.names or ["sanr200_0.9", "DSJC1000.5"]
        study.solver_options = study.solver_options or ["--edge-weights", "mod200"]
    if bool(study.names) == bool(study.weak):
        parser.error("give either graphs or --weak")
    if study.launcher == "smpirun" and (not study.ranks or study.threads != [1]):
        parser.error("a simulation needs --ranks, and has one thread for each rank")
    return study


def cores(study: argparse.Namespace) -> int:
    if study.launcher == "sbatch":
        return int(os.environ["SLURM_JOB_NUM_NODES"]) * int(os.environ["SLURM_CPUS_ON_NODE"])
    return len(os.sched_getaffinity(0))


def layouts(study: argparse.Namespace) -> list[Layout]:
    if study.two_cores:
        return [ONE, TWO_THREADS, TWO_RANKS, CROWD]
    chosen = set() if study.ranks else {ONE}
    for threads in study.threads:
        most = max(1, cores(study) // threads)
        for ranks in study.ranks or [*(2**i for i in range(most.bit_length())), most]:
            chosen |= {Layout(ranks, threads, backend if threads > 1 else "")
                       for backend in study.backends}
    return sorted(chosen, key=lambda layout: (layout.workers, layout))


def cases(study: argparse.Namespace, scratch: Path) -> Iterator[tuple[str, Layout, Path]]:
    """The subject, layout and graph of each run of one repeat."""
    for name in study.names:
        if Path(name).exists():
            graphs = [(name, Path(name))]
        else:
            graphs = [(graph.name, graph.path) for graph in choose_dimacs(study.graphs, [name])]
        yield from ((subject, layout, path.resolve()) for subject, path in graphs
                    for layout in layouts(study))
    for layout in layouts(study) if study.weak else []:
        # From 500 vertices to a few thousand, the search grows about as the sixth power.
        vertices = round(study.weak * layout.workers ** (1 / 6))
        path = scratch.resolve() / f"{vertices}.clq"
        generate = ["generate", "report", "--vertices", str(vertices), "-o", str(path)]
        timed([*launcher(study, ONE), study.solver.program, *generate])
        yield f"G(n, 0.5) from n = {study.weak}", layout, path


def launcher(study: argparse.Namespace, layout: Layout) -> Words:
    if study.launcher == "sbatch":
        return [ROOT / "jobs" / "launch", layout.ranks, layout.threads]
    if study.launcher == "smpirun":
        return [ROOT / "bench" / "simgrid" / "mpirun", "-n", layout.ranks, *study.launcher_options]
    if layout.ranks == 1:
        return []
    return [*mpirun(layout.ranks), "--bind-to", "none", *study.launcher_options]


def measure(study: argparse.Namespace, layout: Layout, graph: Path) -> Run:
    backend = ["--backend", layout.backend] if layout.backend else []
    output, seconds = timed([*launcher(study, layout), study.solver.program, graph,
                             *study.solver_options, "--threads", layout.threads, *backend,
                             "--json", "-q"])
    run = Run(json.loads(output), seconds)
    if len(run["workers"]) != layout.workers:
        sys.exit(f"{layout} ran on {len(run['workers'])} workers; check the launcher")
    return run


def two_core_marks(figures: list[Figures]) -> Iterator[tuple[str, bool]]:
    by_layout = {row.layout: row for row in figures}
    one, two, crowd = by_layout[ONE], by_layout[TWO_RANKS], by_layout[CROWD]
    for name, row in ("2 threads", by_layout[TWO_THREADS]), ("2 ranks", two):
        yield (f"{name} give {row.speed_up:.2f}× ({one.wall_seconds / row.wall_seconds:.2f}× with "
               "the launch), to be at least 1.8×", row.speed_up >= 1.8)
    yield (f"16 ranks take {crowd.seconds / two.seconds:.2f}× the time of 2 "
           f"({crowd.wall_seconds / two.wall_seconds:.2f}× with the launch), to be at most 1.25×",
           crowd.seconds <= 1.25 * two.seconds)
    yield (f"16 ranks visit {crowd.nodes / one.nodes:.3f}× the nodes of one, to be at most 1.1×",
           crowd.nodes <= 1.1 * one.nodes)


def report(study: argparse.Namespace, samples: list[Sample], complete: bool) -> bool:
    """Writes and prints what the samples show. False if that is a fault or a missed mark."""
    simulated = study.launcher == "smpirun"
    subjects = [summarise([each for each in samples if each.subject == name], bool(study.weak))
                for name in dict.fromkeys(each.subject for each in samples)]
    faults = [] if complete else ["INCOMPLETE: the study ended early."]
    optima: dict[str, object] = {}
    for each in samples:
        graph, weight = each.run["graph"]["file"], each.run["weight"]
        if each.run["status"] == "optimal" and optima.setdefault(graph, weight) != weight:
            faults.append(f"WRONG: {graph} was proved at both {optima[graph]} and {weight}.")
    met: list[str] = []
    for figures in subjects if study.two_cores and complete else []:
        for claim, holds in two_core_marks(figures):
            line = f"{'met' if holds else 'MISSED'}: {figures[0].subject}: {claim}"
            (met if holds else faults).append(line)

    first = samples[0].run
    setting = (f"mewc-par {first['version']} ({first['simd']}) on {first['host']}, "
               f"{study.repeats} repeats; options: {shlex.join(study.solver_options) or 'none'}")
    write_tables(study.output, samples, [row for rows in subjects for row in rows], simulated)
    page = study.output / "report.html"
    page.write_text(as_html(subjects, [setting, *met, *faults], simulated), "utf-8", "replace")
    for figures in subjects:
        print(as_text(figures, simulated), end="\n\n")
    print(*met, *faults, f"See {page} and the CSV files beside it.", sep="\n")
    return not faults


def submit(study: argparse.Namespace) -> int:
    script = ROOT / "jobs" / "strong-scaling.sbatch"
    settings = {"MEWC_PAR": str(study.solver.program), "MEWC_OUT": str(study.output)}
    print(f"The job writes to {study.output}; its log is job.log there.", flush=True)
    return subprocess.run(["sbatch", "--wait", "--job-name=mewc-scaling",
                           f"--output={study.output / 'job.log'}", *study.launcher_options, script,
                           *sys.argv[1:]], env={**os.environ, **settings}).returncode


def main() -> int:
    study = parse(sys.argv[1:])
    study.output.mkdir(parents=True, exist_ok=True)
    if study.launcher == "sbatch" and "SLURM_CPUS_ON_NODE" not in os.environ:
        return submit(study)
    # The end of a job's wall time should still leave a report of the runs so far.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    samples: list[Sample] = []
    complete = False
    try:
        with tempfile.TemporaryDirectory(dir=study.output) as scratch:
            plan = list(cases(study, Path(scratch)))
            # Layouts take turns, so that a slow spell of the machine falls on all of them.
            for repeat in range(1, study.repeats + 1):
                for subject, layout, graph in plan:
                    print(f"{subject}, {layout}, repeat {repeat}", file=sys.stderr)
                    samples.append(Sample(subject, layout, repeat, measure(study, layout, graph)))
        complete = True
    except (RunFailed, FileNotFoundError, KeyboardInterrupt) as failure:
        print(failure, file=sys.stderr)
    return 0 if samples and report(study, samples, complete) else 1


if __name__ == "__main__":
    sys.exit(main())
