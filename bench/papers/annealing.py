"""The experiment of B. Banfield, A. Banse, K. Knop and S. Quinn's poster "Simulated Annealing for
the Maximum Clique Problem".
"""

from statistics import mean

from catalogue import DimacsGraph
from harness import Solver
from papers.study import Cell, Study

# The poster's seconds, and its successes in 10 runs. It calls san1000 san1000_0.5.
PUBLISHED: dict[str, tuple[float, int]] = {
    "c-fat200-1": (1.1, 10), "c-fat500-1": (7.6, 10), "johnson16-2-4": (0.0065, 10),
    "johnson32-2-4": (0.25, 10), "keller4": (2.2, 10), "keller5": (180, 1), "keller6": (1300, 0),
    "hamming10-2": (770, 9), "hamming8-2": (30, 10), "san200_0.7_1": (9.3, 0),
    "san400_0.5_1": (1.2, 0), "san400_0.9_1": (94, 0), "sanr200_0.7": (12, 9),
    "sanr400_0.5": (92, 0), "san1000": (1.5, 0), "brock200_1": (45, 2), "brock400_1": (130, 0),
    "brock800_1": (250, 0), "p_hat300-1": (5.5, 10), "p_hat500-1": (9.7, 10),
    "p_hat700-1": (86, 5), "p_hat1000-1": (41, 9), "p_hat1500-1": (370, 0), "MANN_a27": (95, 0),
    "MANN_a45": (560, 0),
}
RUNS = 10
SECONDS = 30


def times_to_success(solver: Solver, graph: DimacsGraph, seconds: float) -> list[float]:
    """Of those runs that find a clique of the best known size."""
    runs = [solver.solve(graph.path, "-a", "anneal", "--vertex-weights", "unit", "--threads", 1,
                         "--size", graph.clique_size, "--target", graph.clique_size,
                         "--seed", seed, "-t", seconds) for seed in range(1, RUNS + 1)]
    return [run["seconds"] for run in runs if run["status"] == "feasible"]


def success(study: Study) -> None:
    """How often annealing finds a clique of the best known size."""
    graphs = study.dimacs()
    rows: list[list[Cell]] = []
    behind = []
    for name in ["keller4", "p_hat300-1"] if study.quick else PUBLISHED:
        seconds, successes = PUBLISHED[name]
        times = times_to_success(study.solver, graphs[name], SECONDS)
        rows.append([name, graphs[name].clique_size, successes, len(times), f"{seconds:g}",
                     f"{mean(times):.3f}" if times else "-"])
        if len(times) < successes:
            behind.append(name)
    study.say(f"Successes in {RUNS} runs of up to {SECONDS} s. Our seconds are the mean of the "
              "runs that succeed.")
    study.table("annealing-success", ["graph", "k", "published successes", "successes",
                                      "published seconds", "seconds"], rows)
    study.check(f"fewer successes than the poster on {len(behind)} graphs, to be none", not behind)


EXPERIMENTS = [success]
