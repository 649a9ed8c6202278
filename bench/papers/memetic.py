"""The experiment of D.-C. Dang and A. Moukrim, "Subgraph Extraction and Memetic Algorithm for the
Maximum Clique Problem", ICEC 2010.
"""

from catalogue import DimacsGraph
from harness import Solver
from papers.study import Cell, Study

DECODERS = ("vmtg", "emtg", "cag")
# Table 2, without C2000.5 and C4000.5: for each decoder, the largest clique of 100 runs.
PUBLISHED = {
    "C125.9": (34, 34, 34), "C250.9": (44, 44, 44), "C500.9": (57, 57, 57), "C1000.9": (68, 68, 68),
    "C2000.9": (77, 78, 78), "DSJC500.5": (13, 13, 13), "DSJC1000.5": (15, 15, 15),
    "MANN_a27": (126, 126, 126), "MANN_a45": (345, 345, 345), "MANN_a81": (1099, 1100, 1099),
    "brock200_2": (12, 12, 12), "brock200_4": (17, 17, 17), "brock400_2": (29, 29, 29),
    "brock400_4": (33, 33, 33), "brock800_2": (21, 24, 21), "brock800_4": (26, 26, 26),
    "gen200_p0.9_44": (44, 44, 44), "gen200_p0.9_55": (55, 55, 55), "gen400_p0.9_55": (55, 55, 55),
    "gen400_p0.9_65": (65, 65, 65), "gen400_p0.9_75": (75, 75, 75), "hamming8-4": (16, 16, 16),
    "hamming10-4": (40, 40, 40), "keller4": (11, 11, 11), "keller5": (27, 27, 27),
    "keller6": (59, 59, 59), "p_hat300-1": (8, 8, 8), "p_hat300-2": (25, 25, 25),
    "p_hat300-3": (36, 36, 36), "p_hat700-1": (11, 11, 11), "p_hat700-2": (44, 44, 44),
    "p_hat700-3": (62, 62, 62), "p_hat1500-1": (12, 12, 12), "p_hat1500-2": (65, 65, 65),
    "p_hat1500-3": (94, 94, 94),
}
PAPER_SETTINGS = "--memetic-brood 1 --memetic-restarts 0 --memetic-founders random"
RUNS = 3
SECONDS = 30
LEAST_TOTAL = 2805


def largest_clique(solver: Solver, graph: DimacsGraph, options: str) -> int:
    """Of the runs, which end at the best known size."""
    best = 0
    for seed in range(1, RUNS + 1):
        if best < graph.clique_size:
            best = max(best, solver.solve(
                graph.path, "--vertex-weights", "unit", "--threads", 1,
                "--seed", seed, "-t", SECONDS, "--target", graph.clique_size,
                *options.split())["size"])
    return best


def compare(study: Study, table: str, settings: dict[str, str]) -> dict[str, int]:
    """Adds a table with a column for each of the settings, and returns the columns' totals."""
    graphs = study.dimacs()
    columns = ["best known", *(f"published {decoder}" for decoder in DECODERS), *settings]
    sizes = {name: [graphs[name].clique_size, *PUBLISHED[name],
                    *(largest_clique(study.solver, graphs[name], f"-a memetic {each}")
                      for each in settings.values())]
             for name in (["C125.9", "keller4"] if study.quick else PUBLISHED)}
    totals = dict(zip(columns, map(sum, zip(*sizes.values()))))
    study.say(f"The best of {RUNS} runs of up to {SECONDS} s, beside the paper's best of 100. Its "
              "best known size of 14 for DSJC500.5 is a misprint for 13.")
    rows: list[list[Cell]] = [[name, *row] for name, row in sizes.items()]
    study.table(table, ["graph", *columns], [*rows, ["total", *totals.values()]])
    return totals


def defaults(study: Study) -> None:
    """Clique sizes on DIMACS graphs with the defaults (Table 2)."""
    total = compare(study, "memetic-defaults", {"defaults": ""})["defaults"]
    study.check(f"memetic's sizes add up to {total}, to be at least {LEAST_TOTAL}",
                total >= LEAST_TOTAL)


def decoders(study: Study) -> None:
    """The same with the paper's settings, for each decoder (Table 2)."""
    compare(study, "memetic-decoders",
            {decoder: f"{PAPER_SETTINGS} --memetic-decoder {decoder}" for decoder in DECODERS})


EXPERIMENTS = [defaults, decoders]
