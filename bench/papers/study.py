"""What an experiment works with: the solver, graphs, and the page that takes its results."""

import csv
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from catalogue import DimacsGraph, read_dimacs
from harness import Solver

Cell = str | int | float


class Skipped(Exception):
    """An experiment cannot run here; the text says what it lacks."""


@dataclass(frozen=True)
class Panel:
    """One set of axes. A curve maps x to y; `levels` are dashed horizontal lines."""

    title: str
    x_label: str
    y_label: str
    curves: Mapping[str, Mapping[float, float]]
    levels: Mapping[str, float] = field(default_factory=dict)
    log_y: bool = False


@dataclass
class Study:
    solver: Solver
    out: Path
    scratch: Path
    graph_folder: Path
    # Whether to run a small sample, which shows that all works but is too small to judge by.
    quick: bool = False
    lines: list[str] = field(default_factory=list)
    missed: list[str] = field(default_factory=list)

    def generate(self, kind: str, seed: int, **parameters: Cell) -> Path:
        """The file of a generated graph; min_density=0.1 stands for --min-density 0.1."""
        path = self.scratch / ("_".join([kind, str(seed), *(
            f"{name}{value}" for name, value in sorted(parameters.items()))]) + ".clq")
        if not path.exists():
            options = [f"--{name.replace('_', '-')}={value}" for name, value in parameters.items()]
            self.solver.call("generate", kind, *options, "--seed", seed, "-o", path)
        return path

    def dimacs(self) -> dict[str, DimacsGraph]:
        """The DIMACS graphs by name. Skips the experiment if they are not there."""
        if not self.graph_folder.is_dir():
            raise Skipped(f"there is no folder {self.graph_folder}; pass --graphs")
        return read_dimacs(self.graph_folder)

    def say(self, text: str) -> None:
        """Adds a paragraph of Markdown to the results, and prints it."""
        print(text, end="\n\n", flush=True)
        self.lines += [text, ""]
        (self.out / "results.md").write_text("\n".join(self.lines), encoding="utf-8")

    def table(self, name: str, header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
        """Adds a table, and writes it to NAME.csv too. Floats get two decimals."""
        cells = [list(header)] + [
            [f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row]
            for row in rows]
        with (self.out / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(cells)
        widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
        cells.insert(1, ["-" * width for width in widths])
        self.say("\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in cells))

    def check(self, claim: str, holds: bool) -> None:
        """Adds a verdict. `claim` has the measured figure and the one it must reach."""
        verdict = "not judged in a quick run" if self.quick else "met" if holds else "MISSED"
        self.say(f"**{verdict}**: {claim}")
        if not holds and not self.quick:
            self.missed.append(claim)

    def plot(self, name: str, panels: Sequence[Panel]) -> None:
        """Adds the panels side by side, as NAME.png."""
        try:
            from matplotlib.figure import Figure
        except ImportError:
            self.say(f"No plot {name}.png: {sys.executable} has no matplotlib.")
            return
        figure = Figure(figsize=(5 * len(panels), 4), layout="constrained")
        for index, panel in enumerate(panels):
            axes = figure.add_subplot(1, len(panels), index + 1)
            for label, curve in panel.curves.items():
                axes.plot(list(curve), list(curve.values()), marker=".", label=label)
            for shade, (label, level) in enumerate(panel.levels.items()):
                axes.axhline(level, color=str(shade / (len(panel.levels) + 1)), linestyle="--",
                             linewidth=1, label=label)
            axes.set(title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label,
                     yscale="log" if panel.log_y else "linear")
            axes.grid(alpha=0.3)
            axes.legend(fontsize="x-small")
        figure.savefig(self.out / f"{name}.png", dpi=110)
        self.say(f"![{name}]({name}.png)")
