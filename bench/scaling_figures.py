"""The runs of a scaling study, the figures that follow from them, and their CSV files."""

import csv
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from harness import Run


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


@dataclass(frozen=True)
class Sample:
    """One run. `subject` is its graph, or the family of graphs of a weak study."""

    subject: str
    layout: Layout
    repeat: int
    run: Run

    @property
    def seconds(self) -> float:
        return float(self.run["seconds"])

    @property
    def nodes(self) -> int:
        return int(self.run["nodes"])

    @property
    def search_seconds(self) -> float:
        """Without the warm start. A heuristic has no such phase."""
        return self.run.phase_seconds("search") or self.seconds

    def idle_seconds(self, worker: dict[str, float]) -> float:
        return max(0.0, self.search_seconds - worker["busy_seconds"])

    def total(self, key: str) -> float:
        return float(sum(worker[key] for worker in self.run["workers"]))


@dataclass(frozen=True)
class Figures:
    """Medians over the repeats of one layout, against the layout with the fewest workers."""

    subject: str
    layout: Layout
    seconds: float
    wall_seconds: float
    speed_up: float
    efficiency: float
    search_efficiency: float
    nodes: float
    # None where the runs did different amounts of work; speed is then nodes per second.
    extra_nodes: float | None
    steals: float
    busy_share: float
    # The repeat with the median time.
    typical: Sample


def middle(samples: Sequence[Sample], measure: Callable[[Sample], float]) -> float:
    # Ratios must survive a run that was too short for the clock, or that needed no node.
    return max(1e-9, median(map(measure, samples)))


def summarise(samples: Sequence[Sample], weak: bool) -> list[Figures]:
    """The figures of one subject's samples, by number of workers."""
    layouts = sorted({sample.layout for sample in samples}, key=lambda each: (each.workers, each))
    repeats = {layout: [each for each in samples if each.layout == layout] for layout in layouts}
    same_work = not weak and all(each.run["stopped_by"] in ("finished", "iterations", "target")
                                 for each in samples)

    def ratio(layout: Layout, measure: Callable[[Sample], float]) -> float:
        return middle(repeats[layout], measure) / middle(repeats[layouts[0]], measure)

    figures = []
    for layout, runs in repeats.items():
        node_ratio = ratio(layout, lambda each: each.nodes)
        work = 1 if same_work else node_ratio
        speed_up = work / ratio(layout, lambda each: each.seconds)
        ideal = layout.workers / layouts[0].workers
        figures.append(Figures(
            subject=runs[0].subject, layout=layout,
            seconds=middle(runs, lambda each: each.seconds),
            wall_seconds=middle(runs, lambda each: each.run.wall_seconds),
            speed_up=speed_up, efficiency=speed_up / ideal,
            search_efficiency=work / ratio(layout, lambda each: each.search_seconds) / ideal,
            nodes=middle(runs, lambda each: each.nodes),
            extra_nodes=node_ratio - 1 if same_work else None,
            steals=middle(runs, lambda each: each.total("steals")),
            busy_share=middle(runs, lambda each: each.total("busy_seconds")
                              / max(1e-9, each.search_seconds * layout.workers)),
            typical=sorted(runs, key=lambda each: each.seconds)[len(runs) // 2]))
    return figures


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    def cell(value: object) -> object:
        if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")):
            return "'" + value  # A spreadsheet would run it as a formula.
        return round(value, 6) if isinstance(value, float) else value

    with path.open("w", newline="", encoding="utf-8", errors="replace") as file:
        csv.writer(file).writerows([header, *(map(cell, row) for row in rows)])


def write_tables(folder: Path, samples: Sequence[Sample], figures: Sequence[Figures],
                 simulated: bool) -> None:
    """summary.csv, runs.csv and workers.csv."""
    keys = ["clock", "graph", "ranks", "threads", "backend"]

    def key(row: Sample | Figures) -> list[object]:
        return ["simulated" if simulated else "real", row.subject, row.layout.ranks,
                row.layout.threads, row.layout.backend]

    summary = ["seconds", "speed_up", "efficiency", "search_efficiency", "nodes", "extra_nodes",
               "steals", "busy_share"]
    write_csv(folder / "summary.csv", keys + summary,
              (key(row) + [getattr(row, name) for name in summary] for row in figures))
    result = ["status", "stopped_by", "weight", "nodes", "seconds"]
    write_csv(folder / "runs.csv",
              [*keys, "repeat", "vertices", *result, "search_seconds", "wall_seconds"],
              ([*key(each), each.repeat, each.run["graph"]["vertices"],
                *(each.run[name] for name in result), each.search_seconds,
                None if simulated else each.run.wall_seconds] for each in samples))
    report = ["rank", "thread", "cpu", "nodes", "steals", "busy_seconds"]
    write_csv(folder / "workers.csv", [*keys, "repeat", *report, "idle_seconds"],
              ([*key(each), each.repeat, *(worker[name] for name in report),
                each.idle_seconds(worker)] for each in samples for worker in each.run["workers"]))
