"""The findings as tables: for a terminal, for LaTeX and as CSV. Names stay text in each."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from .figures import Cell, Findings
from .folder import Record

NOTHING = "–"
ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"',
           "\u030a": "r", "\u030c": "v", "\u0327": "c"}
LATEX_SIGNS = {"×": r"$\times$", NOTHING: "--", "-": "-{}", "ß": r"{\ss}", "ø": r"{\o}",
               **{sign: "\\" + sign for sign in "_&%#"}}


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]
    # So many columns hold names, and the others numbers.
    names: int


def plain(text: str) -> str:
    """With escapes for control characters, and for bytes of a file's name that are not UTF-8."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)


def short_names(findings: Findings) -> dict[str, str]:
    """The graphs as a paper names them, without DIMACS's endings, if that keeps them apart."""
    short = {cell.graph: plain(re.sub(r"(?<=.)\.clq(\.b)?(\.gz)?$", "", cell.graph))
             for cell in findings.cells}
    return short if len(set(short.values())) == len(short) else {key: plain(key) for key in short}


def shown(value: float | Decimal | None, form: str) -> str:
    return NOTHING if value is None else format(value, form)


def time_text(seconds: float | None) -> str:
    """To three digits."""
    if seconds is None or seconds >= 100:
        return shown(seconds, ",.0f")
    return format(Decimal(f"{seconds:.2e}"), "f")


def mean_text(value: Decimal | None, weights: Sequence[Decimal]) -> str:
    """With one more decimal than the weights have."""
    decimals = max((len(format(weight, "f").partition(".")[2]) for weight in weights), default=0)
    return shown(value, f",.{decimals + 1}f")


def table_of(title: str, cells: Sequence[Cell], names: dict[str, Callable[[Cell], str]],
             numbers: dict[str, Callable[[Cell], str]]) -> Table:
    """Without the columns that have no number."""
    columns = {**names, **{heading: text for heading, text in numbers.items()
                           if any(text(cell) != NOTHING for cell in cells)}}
    return Table(title, list(columns), [[text(cell) for text in columns.values()]
                                        for cell in cells], len(names))


def scaling_text(name: str, form: str) -> Callable[[Cell], str]:
    return lambda cell: shown(getattr(cell.scaling, name), form)


def result_tables(findings: Findings) -> list[Table]:
    """The comparison of the methods, and then one table for each scaling series."""
    label = " (simulated)" if findings.study.simulated else ""
    short = short_names(findings)
    graph: dict[str, Callable[[Cell], str]] = {"graph": lambda cell: short[cell.graph]}
    layout: dict[str, Callable[[Cell], str]] = {"ranks × threads": lambda cell: str(cell.layout)}
    has_layouts = any(cell.layout.workers > 1 for cell in findings.cells)
    tables = [table_of(
        f"Results{label}", findings.cells,
        {**graph, "method": lambda cell: cell.algorithm, **(layout if has_layouts else {})},
        {"runs": lambda cell: str(cell.runs),
         "failed": lambda cell: shown(cell.failed or None, "d"),
         "cliques": lambda cell: shown(cell.count, ",d"),
         "best": lambda cell: shown(cell.best, ",f"),
         "mean": lambda cell: mean_text(cell.mean, cell.weights),
         "deviation": lambda cell: mean_text(cell.deviation, cell.weights),
         "success": lambda cell: shown(cell.success_rate, ".0%"),
         "to target, s": lambda cell: time_text(cell.time_to_target),
         "whole run, s": lambda cell: time_text(cell.seconds),
         "proved": lambda cell: shown(cell.proved or None, "d"),
         "bound": lambda cell: shown(cell.bound, ",f")})]
    for (subject, algorithm), cells in findings.series.items():
        tables.append(table_of(
            f"{'Weak' if findings.study.weak else 'Strong'} scaling of {algorithm} on "
            f"{short.get(subject, subject)}{label}", cells,
            {**layout, **(graph if findings.study.weak else {})},
            {"seconds": lambda cell: time_text(cell.seconds),
             "with launch": lambda cell: time_text(cell.middle(lambda each: each.wall_seconds)),
             "speed-up": scaling_text("speed_up", ",.2f"),
             "efficiency": scaling_text("efficiency", ".0%"),
             "of the search": scaling_text("search_efficiency", ".0%"),
             "nodes": lambda cell: shown(cell.nodes, ",.0f"),
             "extra nodes": scaling_text("extra_nodes", "+.1%"),
             "steals": lambda cell: shown(cell.steals, ",.0f"),
             "busy": lambda cell: shown(cell.busy_share, ".0%")}))
    return tables


def as_text(table: Table) -> str:
    lines = [table.header, *table.rows]
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "\n".join([table.title, *(
        "  ".join(text.ljust(width) if place < table.names else text.rjust(width)
                  for place, (text, width) in enumerate(zip(line, widths))) for line in lines)])


def latex_sign(sign: str) -> str:
    """In ASCII, with the fonts of the smallest TeX."""
    if sign in LATEX_SIGNS:
        return LATEX_SIGNS[sign]
    if re.fullmatch(r"[A-Za-z0-9 .,:;!?()+=/@]", sign):
        return sign
    if sign.isascii():
        return rf"\texttt{{\symbol{{{ord(sign)}}}}}"
    parts = unicodedata.normalize("NFD", sign)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in ACCENTS:
        return f"\\{ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return f"(U+{ord(sign):04X})"


def latex_text(text: str) -> str:
    return "".join(map(latex_sign, unicodedata.normalize("NFC", text)))


def latex_document(findings: Findings, tables: Sequence[Table]) -> str:
    lines = ["% A whole document. To use a table in a paper, copy it and load longtable.",
             r"\documentclass{article}", r"\usepackage[a4paper,landscape,margin=15mm]{geometry}",
             r"\usepackage{longtable}", r"\begin{document}"]
    lines += [latex_text(plain(note)) + "\n" for note in [*findings.faults, *findings.warnings]]
    for table in tables:
        def row(texts: Sequence[str], names: int = table.names) -> str:
            return " & ".join(latex_text(text) if place < names
                              else latex_text(text).replace("-{}", "$-$")
                              for place, text in enumerate(texts)) + r" \\"

        columns = "l" * table.names + "r" * (len(table.header) - table.names)
        header = row(table.header, len(table.header)) + r" \hline"
        lines += ["", rf"\begin{{longtable}}{{{columns}}}",
                  rf"\caption{{{latex_text(table.title)}}} \\ \hline", header + r" \endfirsthead",
                  r"\hline " + header + r" \endhead", *map(row, table.rows), r"\hline",
                  r"\end{longtable}"]
    return "\n".join([*lines, r"\end{document}", ""])


def csv_text(header: Sequence[str], rows: Iterable[dict[str, object]]) -> str:
    def cell(value: object) -> object:
        if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")):
            return "'" + value  # A spreadsheet would run it as a formula.
        return round(value, 6) if isinstance(value, float) else value

    text = io.StringIO()
    csv.writer(text).writerows([header, *([cell(row.get(key)) for key in header] for row in rows)])
    return text.getvalue()


def run_row(record: Record, cell: Cell) -> dict[str, object]:
    row = {**record.result, **record["study"]}
    if record.failed:
        return row
    return {**row, "vertices": record["graph"]["vertices"], "hash": record["graph"].get("hash"),
            "seconds": record.seconds, "solving_seconds": record.solving_seconds,
            "search_seconds": record.search_seconds,
            "wall_seconds": record.wall_seconds,
            "time_to_target": cell.seconds_to_target(record)}


def csv_files(findings: Findings) -> dict[str, str]:
    keys = ["clock", "graph", "algorithm", "ranks", "threads", "backend"]
    cells = {(cell.graph, cell.algorithm, cell.layout): cell for cell in findings.cells}
    runs = [(each, cells[each.run.graph, each.run.algorithm, each.run.layout])
            for each in findings.records]

    def key(cell: Cell) -> dict[str, object]:
        return dict(zip(keys, ["simulated" if findings.study.simulated else "real", cell.graph,
                               cell.algorithm, *vars(cell.layout).values()]))

    own = ("runs failed proved best mean deviation bound count target success_rate time_to_target "
           "expected_time_to_target seconds nodes steals busy_share").split()
    return {
        "summary.csv": csv_text(
            [*keys, *own, "speed_up", "efficiency", "search_efficiency", "extra_nodes"],
            ({**key(cell), **{name: getattr(cell, name) for name in own},
              **(vars(cell.scaling) if cell.scaling else {})} for cell in findings.cells)),
        "runs.csv": csv_text(
            [*keys, *"seed status stopped_by weight size bound count nodes seconds solving_seconds "
             "search_seconds time_to_target wall_seconds cpu_seconds peak_memory_bytes vertices "
             "hash host processor commit error".split()],
            ({**run_row(each, cell), **key(cell)} for each, cell in runs)),
        "workers.csv": csv_text(
            [*keys, "seed", "rank", "thread", "cpu", "nodes", "steals", "busy_seconds",
             "idle_seconds"],
            ({**key(cell), "seed": each.run.seed, **worker,
              "idle_seconds": max(0.0, each.search_seconds - float(worker["busy_seconds"]))}
             for each, cell in runs for worker in each["workers"] or []))}
