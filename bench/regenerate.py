#!/usr/bin/python3
"""Measures what docs/benchmarks.md shows, less large networks, and rewrites its tables and plots.

  bench/regenerate.py --mewcat PROGRAM --peer BiqCrunch=FOLDER --peer toulbar2 --peer HiGHS \\
      --peer 'pmc=pmc -t 1 -a 0 -f {}' --peer 'Cliquer=cliquer -q -q {}'
  bench/regenerate.py core choice          only these sections
  bench/regenerate.py -- --simd avx2       words after -- go to mewc-par

With all the peers it takes over ten minutes; keep the machine free of other work. The page is
saved after each section. Sections that were measured on another machine are emptied. A wrong
answer ends the run with status 1.
"""

import argparse
import functools
import importlib.util
import os
import platform
import re
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import compare
import families
import overview
from catalogue import (TABLES, add_graphs_argument, choose_cases, choose_dimacs, read_dimacs,
                       read_table)
from harness import ROOT, RunFailed, add_solver_argument, parse_with_solver_options
from instances import RULES, Instance, choose_sources

FAMILY_SECONDS = {"quadratic": 10, "weights": 20, "choice": 5, "packing": 10, "unit": 10,
                  "registration": 5, "networks": 5, "diversity": 5}
OPEN_SECONDS = 2
PARALLEL_GRAPH = "brock400_4"
NOT_MEASURED = "Not measured on this machine."


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |"
                     for row in [header, ["---"] * len(header), *rows])


def figure(value: float | None) -> str:
    """To three digits."""
    return "–" if value is None else f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def machine(args: argparse.Namespace) -> str:
    info = Path("/proc/cpuinfo").read_text("utf-8")
    field = dict(re.findall(r"^(.*?)\s*: (.*)$", info, re.M))
    run = args.solver.solve(ROOT / "examples" / "friends.csv", *args.extra)
    return (f"{field.get('model name', platform.machine())} (family {field.get('cpu family')}, "
            f"model {field.get('model')}), {os.cpu_count()} processors"
            f"{' of a virtual machine' if 'hypervisor' in field.get('flags', '') else ''}, "
            f"{platform.freedesktop_os_release()['PRETTY_NAME']}; mewc-par {run['version']} on "
            f"its `{run['simd']}` path.")


def dimacs(name: str, args: argparse.Namespace) -> str:
    settings = compare.make_parser().parse_args([name, "--solver", str(args.solver.program)])
    settings.extra = args.extra
    # MEWCat would need four hours for the hard graphs.
    settings.peer = args.mewcat if name == "core" else None
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for source in choose_sources(args.graphs, [name], "edge"):
            rows.append(compare.measure(source, Path(folder), settings))
            compare.show(rows[-1])
            if rows[-1].fault:
                sys.exit(f"{source.name}: {rows[-1].fault}")
    columns = {"published_seconds": "MEWCat's published times"}
    if settings.peer:
        columns = {"peer_seconds": "MEWCat, side by side", **columns}
    columns = {"seconds": "seconds", "solving_seconds": "solving", **columns}
    parts = [table(
        ["graph", "nodes", *columns.values()],
        ([row.graph, f"{row.nodes:,}", *(figure(getattr(row, column))
                                         for column in columns)] for row in rows))]
    if name == "core":
        compare.plot(rows, args.page.with_name("core-times.svg"), "MEWCat")
        parts.insert(0, "![Seconds to a proof on the core graphs](core-times.svg)")
    return "\n\n".join(parts)


def open_graphs(args: argparse.Namespace) -> str:
    rows, cliques, bounds = [], [], []
    for graph in choose_dimacs(args.graphs, ["open"]):
        run = args.solver.solve(graph.path, *RULES["edge"], "--threads", 1, "-t", OPEN_SECONDS,
                                *args.extra)
        if run["bound"] < graph.edge_weight:
            sys.exit(f"{graph.name}: WRONG: the bound is under the best known clique")
        cliques.append(run["weight"] / graph.edge_weight)
        bounds.append(run["bound"] / graph.edge_weight)
        rows.append([graph.name, f"{graph.edge_weight:,}", f"{cliques[-1]:.3f}",
                     "proved" if run["status"] == "optimal" else figure(bounds[-1])])
        print(*rows[-1], flush=True)
    means = ["mean", "", f"**{statistics.geometric_mean(cliques):.3f}**",
             f"**{figure(statistics.geometric_mean(bounds))}**"]
    return table(["graph", "best known weight", f"clique after {OPEN_SECONDS} s ÷ best known",
                  "bound ÷ best known"], [*rows, means])


def optima(args: argparse.Namespace) -> str:
    rows = []
    for row in read_table(TABLES / "optima.tsv"):
        [source] = choose_sources(args.graphs, [row["graph"]], "edge")
        clique = list(map(int, row["clique"].split()))
        if Instance.read(args.solver, source, "edge").weigh(clique) != int(row["weight"]):
            sys.exit(f"{source.name}: WRONG: the clique of optima.tsv has another weight")
        rows.append([source.name, f"{int(row['weight']):,}", len(clique), row["confirmed_on"]])
    return table(["graph", "optimum", "vertices", "confirmed on a copy numbered"], rows)


def family(name: str, args: argparse.Namespace) -> str:
    settings = argparse.Namespace(**vars(args), baseline=None, renumber=None,
                                  limit=FAMILY_SECONDS[name])
    if args.mewcat:
        settings.peer = [*args.peer, f"MEWCat={args.mewcat}"]
    rows = list(families.measure(choose_cases([name]), settings))
    if faults := [f"{row.case.name}: {row.fault}" for row in rows if row.fault]:
        sys.exit("\n".join(faults))
    if not rows:
        return NOT_MEASURED
    peers = [f"{row.case.peer} {row.peer}" if row.peer else
             f"{row.case.peer} (published) {row.case.published_seconds}"
             if row.case.published_seconds else "–" for row in rows]
    columns = 4 if set(peers) == {"–"} else 5
    return table(["problem", "nodes", "seconds", "solving", "peer, seconds"][:columns],
                 ([row.case.name, f"{row.nodes:,}", row.ours, figure(row.solving_seconds),
                   peer][:columns] for row, peer in zip(rows, peers)))


def all_families(args: argparse.Namespace) -> str:
    page = args.page.read_text("utf-8")
    names = ["core", "hard", *FAMILY_SECONDS]
    overview.plot(page, names, args.page.with_name("families.svg"))
    parts = ["![Every problem's time beside its peer's](families.svg)",
             table(["family", "proved", "peer", "times as fast", "on the worst", "lost"],
                   overview.summarise(page, names))]
    slower = [overview.number(row["MEWCat, side by side"]) /
              overview.number(row["MEWCat's published times"])
              for row in overview.section(page, "core") if "MEWCat, side by side" in row]
    if slower and (hard := [pair.ratio for pair in overview.pairs(page, "hard")]):
        scale = statistics.geometric_mean(slower)
        parts.append(f"On `core`, MEWCat takes {figure(scale)} times its published times here. "
                     f"Scaled by that, the lead on `hard` is "
                     f"{figure(scale * statistics.geometric_mean(hard))} times.")
    return "\n\n".join(parts)


def two_cores(args: argparse.Namespace) -> str:
    graph = read_dimacs(args.graphs)[PARALLEL_GRAPH]
    layouts = args.solver.on_two_cores(graph.path, 1, *RULES["edge"], *args.extra)
    runs = [own[0] for own in layouts.values()]
    if any((run["status"], run["weight"]) != ("optimal", graph.edge_weight) for run in runs):
        sys.exit(f"{graph.name}: WRONG on some layout")
    return table([graph.name, "seconds of search", "speed-up", "nodes, over one thread's",
                  "seconds with the launch"],
                 ([name, figure(run.search_seconds),
                   f"{runs[0].search_seconds / run.search_seconds:.2f}",
                   f"{run['nodes'] / runs[0]['nodes']:.2f}", figure(run.wall_seconds)]
                  for name, run in zip(layouts, runs)))


SECTIONS: dict[str, Callable[[argparse.Namespace], str]] = {
    **{name: functools.partial(dimacs, name) for name in ("core", "hard")},
    **{name: functools.partial(family, name) for name in FAMILY_SECONDS},
    "open": open_graphs, "optima": optima, "two-cores": two_cores}


def put(page: Path, name: str, text: str) -> bool:
    """Replaces what stands between the section's two marks, and says whether that differed."""
    before = page.read_text("utf-8")
    first, last = f"<!-- {name} -->\n", f"<!-- /{name} -->"
    after, count = re.subn(f"(?s){first}.*?{last}", lambda _: f"{first}{text}\n{last}", before)
    if count != 1:
        sys.exit(f"{page}: must have the marks <!-- {name} --> and <!-- /{name} --> once")
    page.write_text(after, "utf-8")
    return after != before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"sections: {' '.join(SECTIONS)}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
    parser.add_argument("--mewcat", metavar="PROGRAM", help="time it wherever it is the peer")
    families.add_peer_argument(parser)
    parser.add_argument("--page", type=Path, default=ROOT / "docs" / "benchmarks.md")
    add_graphs_argument(parser)
    add_solver_argument(parser)
    args = parse_with_solver_options(parser)
    if unknown := set(args.sections) - set(SECTIONS):
        parser.error(f"there is no section {min(unknown)}; --help lists them")
    if not args.graphs.is_dir():
        parser.error(f"{args.graphs}: no such folder; pass --graphs")
    if not importlib.util.find_spec("matplotlib"):
        parser.error("the plots need matplotlib; install python3-matplotlib")
    if put(args.page, "machine", machine(args)):
        for name in SECTIONS.keys() - {"optima"}:
            put(args.page, name, NOT_MEASURED)
    for name in args.sections or SECTIONS:
        print(f"== {name}", flush=True)
        put(args.page, name, SECTIONS[name](args))
        put(args.page, "overview", all_families(args))


if __name__ == "__main__":
    try:
        main()
    except RunFailed as error:
        sys.exit(str(error))
