"""The plots. Each is saved as SVG and PDF, and its SVG goes into the report."""

import bisect
import importlib.util
import math
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .figures import Cell, Findings, busy_shares, grouped
from .folder import Record
from .plan import Layout, file_stem
from .tables import short_names

# Okabe and Ito's, which colour-blind readers can tell apart.
COLOURS = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"
DASHES = "-", "--", "-.", ":"
MARKERS = "osD^vP"
STYLE = {"font.size": 9, "axes.titlesize": 10, "axes.titlelocation": "left", "axes.grid": True,
         "axes.titleweight": "bold", "grid.color": "#e6e6e6", "axes.axisbelow": True,
         "axes.spines.top": False, "axes.spines.right": False, "legend.fontsize": 8,
         "legend.edgecolor": "none", "axes.formatter.useoffset": False, "text.usetex": False,
         "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"], "svg.fonttype": "none",
         "svg.hashsalt": "mewc", "pdf.fonttype": 42}
LONGEST_TITLE = 40
Method = tuple[str, Layout]


@dataclass(frozen=True)
class Plot:
    name: str
    title: str
    svg: str


@dataclass
class Plots:
    profile: Plot | None = None
    progress: list[Plot] = field(default_factory=list)
    # A list for each of the findings' series.
    scaling: list[list[Plot]] = field(default_factory=list)
    # Of layouts that belong to no series.
    busy: list[Plot] = field(default_factory=list)


def median_curve(records: Sequence[Record], times: Sequence[float], key: str,
                 sign: int) -> list[list[float]]:
    """The worst, the median and the best of the runs at each time; NaN while it does not exist.

    A run that has ended keeps its last value, and one that has none yet is worse than the others.
    """
    steps = [[(point.seconds, float(value)) for point in record.trace
              if (value := getattr(point, key)) is not None] for record in records]
    curves: list[list[float]] = [[], [], []]
    for time in times:
        known = sorted((own[place - 1][1] for own in steps
                        if (place := bisect.bisect_right(own, (time, math.inf)))),
                       reverse=sign > 0)
        exists = len(known) > len(steps) // 2
        for curve, place in zip(curves, (-1, len(steps) // 2, 0)):
            curve.append(known[place] if exists else math.nan)
    return curves


def tick_text(value: float, _: object = None) -> str:
    return f"{value:,.10g}"


class Painter:
    def __init__(self, findings: Findings, folder: Path) -> None:
        self.folder = folder
        self.names = short_names(findings)
        self.simulated = findings.study.simulated
        self.time_label = "simulated seconds" if self.simulated else "seconds"
        methods = list(dict.fromkeys((cell.algorithm, cell.layout) for cell in findings.cells))
        layouts = sorted({layout for _, layout in methods}, key=lambda each: (each.workers, each))
        # More lines cannot be told apart. The scaling plots have every layout.
        if len(methods) > len(COLOURS):
            methods = [each for each in methods if each[1] in (layouts[0], layouts[-1])]
        self.styles: dict[Method, dict[str, Any]] = {
            (algorithm, layout): {
                "color": COLOURS[place % len(COLOURS)],
                "linestyle": DASHES[place // len(COLOURS) % len(DASHES)],
                "label": f"{algorithm}, {layout}" if len(layouts) > 1 else algorithm}
            for place, (algorithm, layout) in enumerate(methods)}

    def draw(self, name: str, title: str, paint: Callable[[Any], None], height: float = 3.3,
             width: float = 4.6) -> Plot:
        from matplotlib.figure import Figure
        figure = Figure(figsize=(width, height), constrained_layout=True)
        paint(figure)
        short = title if len(title) <= LONGEST_TITLE else "…" + title[1 - LONGEST_TITLE:]
        figure.axes[0].set_title(short.replace("$", r"\$"))
        if self.simulated:
            figure.axes[0].set_title("simulated", loc="right", weight="normal", style="italic",
                                     size=8)
        path = self.folder / f"{name}.svg"
        figure.savefig(path, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
        figure.savefig(path.with_suffix(".pdf"))
        svg = re.sub(r' xmlns(:xlink)?="[^"]*"', "", path.read_text("utf-8"), count=2)
        return Plot(name, title, svg[svg.index("<svg"):])

    def progress(self, cells: Sequence[Cell]) -> Plot:
        def paint(figure: Any) -> None:
            if any(cell.bound is not None for cell in cells):
                above, axes = figure.subplots(2, sharex=True, gridspec_kw={"height_ratios": [1, 2]})
                above.set_ylabel("bound")
                panels = [(axes, "weight", cells[0].sign), (above, "bound", -cells[0].sign)]
            else:
                axes = figure.subplots()
                panels = [(axes, "weight", cells[0].sign)]
            for cell in cells:
                times = sorted({point.seconds for each in cell.records for point in each.trace})
                times = [*times[:-1:len(times) // 300 + 1], times[-1]]
                style = self.styles[cell.algorithm, cell.layout]
                for panel, key, sign in panels:
                    worst, middle, best = median_curve(cell.records, times, key, sign)
                    panel.fill_between(times, worst, best, step="post", color=style["color"],
                                       alpha=0.13, linewidth=0)
                    panel.step(times, middle, where="post", marker="o", markevery=[-1],
                               markersize=4, **style)
                    panel.yaxis.set_major_formatter(tick_text)
            bounds = [point.bound for cell in cells for each in cell.records
                      for point in each.trace if point.bound is not None]
            if bounds and 0 < 20 * min(bounds) < max(bounds):
                figure.axes[0].set_yscale("log")
                figure.axes[0].yaxis.set_major_formatter(tick_text)
            zoom_on_the_end(axes, [float(weight) for cell in cells for weight in cell.weights],
                            cells[0].sign)
            axes.set(xscale="log", xlabel=self.time_label, ylabel="best clique")
            log_ticks(axes.xaxis)
            axes.legend(loc="lower right" if cells[0].sign > 0 else "upper right")

        graph = cells[0].graph
        return self.draw(f"progress-{file_stem(graph)}", self.names[graph], paint, height=3.7)

    def profile(self, cells: Sequence[Cell]) -> Plot:
        """Dolan and Moré's performance profile."""
        graphs = grouped(cells, lambda cell: cell.graph)
        ratios: dict[Method, list[float]] = {method: [] for method in self.styles}
        for own in graphs.values():
            times = {(cell.algorithm, cell.layout): seconds for cell in own
                     if (seconds := cell.expected_time_to_target)}
            for method, seconds in times.items():
                ratios[method].append(seconds / min(times.values()))
        end = 2 * max((ratio for own in ratios.values() for ratio in own), default=1)

        def paint(figure: Any) -> None:
            axes = figure.subplots()
            for place, (method, own) in enumerate(ratios.items()):
                shares = [100 * count / len(graphs) for count in range(len(own) + 1)]
                # Thinner lines lie on thicker ones, since profiles often coincide.
                axes.step([1, *sorted(own), end], [*shares, shares[-1]], where="post",
                          linewidth=3 - 2 * place / len(ratios), **self.styles[method])
            axes.set(xscale="log", xlim=(1, end), ylim=(-3, 103), ylabel="% of the graphs",
                     xlabel="expected time to target, over the fastest method's")
            log_ticks(axes.xaxis)
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))

        return self.draw("profile", "Performance profile", paint, height=3.1, width=5.6)

    def scaling(self, stem: str, cells: Sequence[Cell], key: str, title: str) -> Plot:
        counts = sorted({cell.layout.workers for cell in cells})
        if len({cell.layout.ranks for cell in cells}) > 1:
            curves = grouped(cells, lambda cell: "1 thread a rank" if cell.layout.threads == 1
                             else f"{cell.layout.threads} threads a rank, {cell.layout.backend}")
        else:
            curves = {backend: [cell for cell in cells if cell.layout.backend in ("", backend)]
                      for backend in sorted({cell.layout.backend for cell in cells} - {""})}

        def paint(figure: Any) -> None:
            axes = figure.subplots()
            ideal = {"speed_up": [count / counts[0] for count in counts],
                     "efficiency": [1] * len(counts), "extra_nodes": [0] * len(counts)}[key]
            axes.plot(counts, ideal, "--", color="grey", linewidth=1, label="ideal")
            for place, (label, own) in enumerate(curves.items()):
                axes.plot([cell.layout.workers for cell in own],
                          [getattr(cell.scaling, key) for cell in own], label=label, markersize=4,
                          color=COLOURS[place % len(COLOURS)], marker=MARKERS[place % len(MARKERS)])
            axes.set_xscale("log", base=2)
            ticks = counts[::len(counts) // 9 + 1]
            axes.set(xlabel="workers", xticks=ticks, xticklabels=list(map(tick_text, ticks)))
            if key == "speed_up":
                axes.set_yscale("log", base=2)
                axes.yaxis.set_major_formatter(tick_text)
            else:
                axes.yaxis.set_major_formatter(lambda value, _: f"{100 * value:,.4g}%")
            if key == "efficiency":
                axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
            if key == "extra_nodes":
                # So that noise looks like noise.
                axes.set_ylim(min(-0.05, axes.get_ylim()[0]), max(0.05, axes.get_ylim()[1]))
            axes.minorticks_off()
            axes.legend()

        return self.draw(f"{key.replace('_', '-')}-{stem}", title, paint, height=3)

    def busy(self, stem: str, cells: Sequence[Cell], title: str) -> Plot:
        def paint(figure: Any) -> None:
            axes = figure.subplots()
            for row, cell in enumerate(cells):
                shares, floor = busy_shares(cell.typical), -row - 0.4
                edges = [place / max(1, len(shares)) for place in range(len(shares) + 1)]
                axes.fill_between([0, 1], floor, floor + 0.8, color="#f3d9a4", linewidth=0)
                axes.fill_between(edges, floor, [floor + 0.8 * share for share in [*shares, 0]],
                                  step="post", color=COLOURS[0], linewidth=0)
                if len(shares) <= 64:
                    axes.vlines(edges[1:-1], floor, floor + 0.8, color="white", linewidth=0.6)
            axes.set(xlim=(0, 1), xticks=[], xlabel="the workers: busy in blue, idle in yellow",
                     yticks=[-row for row in range(len(cells))], ylabel="ranks × threads",
                     yticklabels=[str(cell.layout) for cell in cells])
            axes.grid(False)
            axes.tick_params(length=0)
            for spine in axes.spines.values():
                spine.set_visible(False)

        height = max(3, 0.25 * len(cells)) if len(cells) > 1 else 1.5
        return self.draw(f"busy-{stem}", title, paint, height)


def zoom_on_the_end(axes: Any, last: Sequence[float], sign: int) -> None:
    """The first cliques are so poor that they would hide how the runs differ."""
    best, first = (sign * max(sign * weight for weight in last), axes.get_ylim()[sign < 0])
    span = min(abs(best - first), max(0.15 * abs(best), 1.5 * (max(last) - min(last))))
    if span > 0:
        axes.set_ylim(sorted([best - sign * span, best + sign * span / 15]))


def log_ticks(axis: Any) -> None:
    """Plain numbers, which a narrow range also has between the powers of ten."""
    from matplotlib.ticker import LogLocator, NullFormatter
    low, high = axis.get_view_interval()
    steps = [1] if high > 100 * low else [1, 2, 5] if high > 4 * low else range(1, 10)
    axis.set_major_locator(LogLocator(subs=list(steps)))
    axis.set_major_formatter(tick_text)
    axis.set_minor_formatter(NullFormatter())


def paint_all(findings: Findings, painter: Painter) -> Plots:
    plots = Plots()
    drawn = [cell for cell in findings.cells if (cell.algorithm, cell.layout) in painter.styles]
    traced = [cell for cell in drawn if any(each.trace for each in cell.records)]
    is_one_series = findings.study.weak or len({(cell.graph, cell.algorithm) for cell in drawn}) < 2
    if traced and len(painter.styles) > 1 and not is_one_series:
        plots.profile = painter.profile(drawn)
    plots.progress = list(map(painter.progress, grouped(traced, lambda cell: cell.graph).values()))
    for (subject, algorithm), cells in findings.series.items():
        stem = f"{'weak' if findings.study.weak else file_stem(subject)}-{algorithm}"
        same_work = any(cell.scaling and cell.scaling.extra_nodes is not None for cell in cells)
        titles = {"speed_up": "Speed-up" if same_work else "Speed-up in nodes per second",
                  "efficiency": "Efficiency",
                  **({"extra_nodes": "Extra nodes"} if same_work else {})}
        plots.scaling.append([*(painter.scaling(stem, cells, *each) for each in titles.items()),
                              painter.busy(stem, cells, "Each worker's busy time")])
    plots.busy = [painter.busy(f"{file_stem(cell.graph)}-{cell.algorithm}", [cell],
                               f"{painter.names[cell.graph]}, {cell.algorithm}")
                  for cell in findings.cells
                  if cell.records and not cell.scaling and cell.layout.workers > 1]
    return plots


def draw_all(findings: Findings, folder: Path) -> Plots:
    """Without matplotlib there are none, and the findings get a warning."""
    if not importlib.util.find_spec("matplotlib"):
        findings.warnings.append(f"There are no plots, since {sys.executable} has no matplotlib. "
                                 "Install it and repeat the command, which repeats no run.")
        return Plots(scaling=[[] for _ in findings.series])
    import matplotlib
    folder.mkdir(exist_ok=True)
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        # The browser has fonts for the names that matplotlib's lacks.
        warnings.filterwarnings("ignore", "Glyph")
        return paint_all(findings, Painter(findings, folder))
