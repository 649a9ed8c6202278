"""The runs that a study asks for."""

import hashlib
import os
import re
from dataclasses import dataclass
from pathlib import Path

from . import StudyError
from .arguments import AUTO, Study

MOST_RUNS = 1_000_000


@dataclass(frozen=True, order=True)
class Layout:
    ranks: int
    threads: int
    # Empty for one thread, which uses neither back end.
    backend: str = ""

    @property
    def workers(self) -> int:
        return self.ranks * self.threads

    def __str__(self) -> str:
        return f"{self.ranks} × {self.threads} {self.backend}".strip()


def file_stem(name: str) -> str:
    """Safe on any file system, and different for different names."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_.-]{0,60}", name):
        return name
    readable = re.sub(r"[^A-Za-z0-9_.]+", "_", name).strip("._")[-50:]
    return f"{readable or 'graph'}-{hashlib.sha256(os.fsencode(name)).hexdigest()[:8]}"


@dataclass(frozen=True)
class Run:
    graph: str
    algorithm: str
    layout: Layout
    seed: int
    path: str

    @property
    def name(self) -> str:
        layout = self.layout
        return (f"{file_stem(self.graph)}.{self.algorithm}."
                f"{layout.ranks}x{layout.threads}{layout.backend}.seed{self.seed}")

    def __str__(self) -> str:
        return f"{self.graph}, {self.algorithm}, {self.layout}, seed {self.seed}"


def available_cores(study: Study) -> int:
    if study.in_job:
        return int(os.environ["SLURM_JOB_NUM_NODES"]) * int(os.environ["SLURM_CPUS_ON_NODE"])
    return len(os.sched_getaffinity(0))


def layouts_of(study: Study) -> list[Layout]:
    chosen = {Layout(1, 1)} if AUTO in study.ranks else set()
    for threads in study.threads:
        counts = set(study.ranks)
        if AUTO in counts:
            most = max(1, available_cores(study) // threads)
            counts = counts - {AUTO} | {most, *(2**i for i in range(most.bit_length()))}
        chosen |= {Layout(ranks, threads, backend if threads > 1 else "")
                   for ranks in counts for backend in study.backends}
    return sorted(chosen, key=lambda layout: (layout.workers, layout))


def weak_vertices(first: int, layout: Layout) -> int:
    # From 500 vertices to a few thousand, the search grows about as the sixth power.
    return int(round(first * layout.workers ** (1 / 6)))


def plan(study: Study, files: dict[str, str]) -> list[Run]:
    """`files` has each graph's path under its name."""
    if study.weak:
        sizes = [(weak_vertices(study.weak, layout), layout) for layout in layouts_of(study)]
        cases = [(f"random-{size}", str(Path(study.output, "graphs", f"{size}.clq")), layout)
                 for size, layout in sizes]
    else:
        cases = [(*graph, layout) for graph in files.items() for layout in layouts_of(study)]
    if (total := len(cases) * len(study.algorithms) * study.seeds) > MOST_RUNS:
        raise StudyError(f"these are {total:,} runs, past the limit of {MOST_RUNS:,}")
    first = study.options.first_seed
    # The seed changes last, so that a slow spell of the machine falls on every method and layout,
    # and a study that is cut short is still balanced.
    return [Run(graph, algorithm, layout, seed, path) for seed in range(first, first + study.seeds)
            for graph, path, layout in cases for algorithm in study.algorithms]
