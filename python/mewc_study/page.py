"""report.html: one page that loads nothing else."""

import shlex
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import Any

from .figures import Findings, grouped
from .plots import Plot, Plots
from .tables import NOTHING, Table, plain, time_text

STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 66em;
       margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { font-size: 1.7em; margin: 0 }
h2 { font-size: 1.2em; margin: 2em 0 .3em }
p { max-width: 52em; margin: .4em 0 }
.legend, figcaption { color: #59636e; font-size: .9em }
.fault, .warning { max-width: none; padding: .4em .8em; border-left: 4px solid }
.fault { background: #ffebe9; border-color: #cf222e }
.warning { background: #fff8c5; border-color: #bf8700 }
.scroll { overflow-x: auto; margin: .8em 0 }
table { border-collapse: collapse; min-width: 100%; font-size: .93em;
        font-variant-numeric: tabular-nums }
th, td { padding: .15em .6em; text-align: right; white-space: nowrap }
thead th { border-bottom: 2px solid #1b1f24 }
tbody { border-bottom: 1px solid #d1d9e0 }
tbody tr:hover { background: #f6f8fa }
.name { text-align: left }
tr > :first-child { position: sticky; left: 0; background: #fff }
.best { font-weight: 700 }
.plots { display: grid; gap: 1em 2em; margin: 1em 0;
         grid-template-columns: repeat(auto-fill, minmax(min(24em, 100%), 1fr)) }
figure { margin: 0; max-width: 42em; break-inside: avoid }
figcaption { text-align: right }
.single { margin: 1em 0 }
code { display: inline-block }
svg { display: block; width: 100%; height: auto }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15em 1.5em }
dt { color: #59636e }
dd { margin: 0 }
pre { background: #f6f8fa; padding: .7em 1em; white-space: pre-wrap; font-size: .85em }
summary { cursor: pointer }
a { color: #0969da }
"""
RESULTS = """A run succeeds if it reaches {target}. The time to target is the median of the runs
that did, and that of the whole run is the median of all. Both include reading the graph. Bold marks
the best of each graph."""
PROFILE = """On how many graphs each method reaches the target within a factor of the fastest one.
The expected time is that of all runs, each up to its success, divided by the successes."""
PROGRESS = """Lines are the median over the seeds, and bands reach from the worst run to the best.
A dot marks the end of the longest run. The first, poor cliques may lie outside the plot."""
SCALING = """Each figure is the median over the seeds, against the first row. Seconds leave out the
launch of the ranks, and the efficiency of the search also reading and set-up. Where the runs do
different amounts of work, as in weak scaling or under a time limit, speed is nodes per second."""
SIMULATED = """All times are simulated: SimGrid ran the ranks on a model of a cluster, with cores as
fast as the machine below."""


def text(words: object) -> str:
    return escape(plain(str(words)))


def legend(words: str) -> str:
    return f'<p class="legend">{words}</p>'


def table_html(table: Table, bold: Sequence[set[str]] = ()) -> str:
    """Rows that begin alike form a group. `bold` has, for each row, the headings to stress."""
    def cell(tag: str, place: int, words: str, stressed: bool = False) -> str:
        kind = "name" if place < table.names else "best" if stressed else ""
        return f'<{tag} class="{kind}">{text(words)}</{tag}>'

    parts = ['<div class="scroll" tabindex="0"><table><thead><tr>',
             *(cell("th", *each) for each in enumerate(table.header)), "</tr></thead>"]
    for rows in grouped(enumerate(table.rows), lambda each: each[1][0]).values():
        parts.append("<tbody>")
        for number, row in rows:
            shown = [row[0] if number == rows[0][0] else "", *row[1:]]
            parts += ["<tr>", *(cell("td", place, words, bool(bold)
                                     and table.header[place] in bold[number])
                                for place, words in enumerate(shown)), "</tr>\n"]
        parts.append("</tbody>")
    return "".join([*parts, "</table></div>"])


def best_columns(findings: Findings) -> list[set[str]]:
    merits = [{"best": cell.best and cell.sign * cell.best,
               "mean": cell.mean and cell.sign * cell.mean,
               "to target, s": cell.time_to_target and -cell.time_to_target}
              for cell in findings.cells]
    rivals = grouped(zip(findings.cells, merits), lambda each: each[0].graph)
    return [{heading for heading, merit in own.items() if merit is not None
             and len(rivals[cell.graph]) > 1
             and all((other := theirs[heading]) is None or other <= merit
                     for _, theirs in rivals[cell.graph])}
            for cell, own in zip(findings.cells, merits)]


def plots_html(plots: Iterable[Plot], kind: str = "plots") -> str:
    return "".join([f'<div class="{kind}">', *(
        f'<figure><div role="img" aria-label="{text(plot.title)}">{plot.svg}</div><figcaption>'
        f'<a href="plots/{plot.name}.svg">SVG</a> <a href="plots/{plot.name}.pdf">PDF</a>'
        "</figcaption></figure>" for plot in plots), "</div>"])


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def machine_html(findings: Findings) -> Iterator[str]:
    ended = [each for each in findings.records if not each.failed]
    facts = {label: ", ".join(sorted({str(each[key]) for each in ended if each[key]}))
             for label, key in (("processor", "processor"), ("vector path", "simd"),
                                ("host", "host"), ("mewc-par", "version"), ("commit", "commit"))}
    if measured := [each for each in ended if each["cpu_seconds"] is not None]:
        seconds = float(sum(each["cpu_seconds"] for each in measured))
        memory = max(each["peak_memory_bytes"] for each in measured)
        facts["processor time"] = f"{time_text(seconds)} s in all"
        facts["peak memory"] = f"{memory / 1e6:,.0f} MB for one rank"
    if not ended:
        return
    yield "<h2>The machine</h2><dl>"
    yield from (f"<dt>{label}</dt><dd>{text(fact)}</dd>" for label, fact in facts.items() if fact)
    yield "</dl><h2>The graphs</h2>"
    read = {each.run.graph: each["graph"] for each in ended if each["graph"]["format"]}
    yield table_html(Table("", ["file", "hash", "vertices", "edges"], [
        [name, graph.get("hash", NOTHING), f"{graph['vertices']:,}", f"{graph['edges']:,}"]
        for name, graph in read.items()], 2))
    notes = dict.fromkeys(note for each in ended for note in each["warnings"])
    if notes:
        yield "<h2>The solver's notes</h2><ul>"
        yield from (f"<li>{text(note)}</li>" for note in notes)
        yield "</ul>"


def sections(findings: Findings, tables: Sequence[Table], plots: Plots) -> Iterator[str]:
    options = findings.study.options
    yield f"<h2>{text(tables[0].title)}</h2>"
    if not options.counts:
        yield legend(RESULTS.format(target="the best weight that any run found on its graph"
                                    if options.target is None else f"the weight {options.target}"))
    yield table_html(tables[0], best_columns(findings))
    for number, (table, own) in enumerate(zip(tables[1:], plots.scaling)):
        yield f"<h2>{text(table.title)}</h2>{legend(SCALING) * (number == 0)}"
        yield table_html(table) + plots_html(own)
    if plots.profile:
        yield f"<h2>The methods over all graphs</h2>{legend(PROFILE)}"
        yield plots_html([plots.profile], "single")
    if plots.progress:
        yield f"<h2>Clique and bound against time</h2>{legend(PROGRESS)}"
        yield plots_html(plots.progress)
    if plots.busy:
        yield "<h2>Each worker's busy time</h2>" + plots_html(plots.busy)
    yield from machine_html(findings)


def page_of(findings: Findings, tables: Sequence[Table], plots: Plots,
            index: dict[str, Any]) -> str:
    study, runs = findings.study, [each.run for each in findings.records]
    title = text(study.output.resolve().name) + " (simulated)" * study.simulated
    extent = ", ".join(counted(len({getattr(run, key) for run in runs}), noun) for key, noun in (
        ("graph", "graph"), ("algorithm", "method"), ("layout", "layout"), ("seed", "seed")))
    options = f", with <code>{text(shlex.join(study.options.words))}</code>"
    return "\n".join([
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>Study: {title}</title><style>{STYLE}</style></head><body><h1>Study: {title}</h1>",
        f"<p>{counted(len(runs), 'run')} of mewc-par: {extent}"
        f"{options if study.options.words else '.'}</p>",
        *(f'<p class="fault">{text(fault)}</p>' for fault in findings.faults),
        *(f'<p class="warning">{note}</p>'
          for note in [*[SIMULATED] * study.simulated, *map(text, findings.warnings)]),
        *sections(findings, tables, plots),
        "<h2>The commands</h2><pre>", *map(text, index["commands"]), "</pre>",
        "<details><summary>Each run's command</summary><pre>",
        *(text(each.noted("command")) for each in findings.records), "</pre></details>",
        "</body></html>\n"])
