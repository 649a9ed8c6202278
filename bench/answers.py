#!/usr/bin/env python3
"""Checks mewc-par against the tables of known answers, and exits with 1 if any differs.

  bench/answers.py easy core --ranks 0 16      dimacs.tsv, alone and under mpirun
  bench/answers.py easy core --weights vertex
  bench/answers.py easy core --check           again in the checking mode, without a warm start
  bench/answers.py expected                    every row of your own FOLDER/expected.tsv
  bench/answers.py cases/ formats/             the rows whose file starts so

expected.tsv has the columns `file`, `options` and `weight`, which may be `error` or `infeasible`.
"""

import argparse
import math
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from catalogue import add_graphs_argument, read_table
from harness import RunFailed, Solver, add_solver_argument
from instances import RULES, choose_sources

# expected.tsv gives real weights as other programs printed them.
REAL_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Question:
    path: Path
    options: list[str]
    # A weight, "error" or "infeasible".
    answer: str


def questions(folder: Path, word: str, kind: str) -> list[Question]:
    if word == "expected" or "/" in word:
        return [Question(folder / row["file"], shlex.split(row["options"]), row["weight"])
                for row in read_table(folder / "expected.tsv")
                if word == "expected" or row["file"].startswith(word)]
    return [Question(source.path, source.options, str(source.weight))
            for source in choose_sources(folder, [word], kind) if source.weight is not None]


def fault(solver: Solver, question: Question, ranks: int, limit: float) -> str:
    """What is wrong with the solver's answer, if anything."""
    answer = question.answer
    is_heuristic = "-a" in question.options
    # A heuristic proves nothing, so it may as well stop on arrival.
    target = ["--target", answer] if is_heuristic else []
    try:
        run = solver.solve(question.path, *question.options, *target, ranks=ranks, timeout=limit)
    except subprocess.TimeoutExpired:
        return f"no answer in {limit:g} s"
    except RunFailed as failure:
        refused = failure.status == 2 and question.path.name in failure.errors
        return "" if answer == "error" and refused else f"exit {failure.status}: {failure.errors}"
    if answer in ("error", "infeasible"):
        right = run["status"] == answer
    elif run["status"] != "optimal" and not (is_heuristic and run["status"] == "feasible"):
        right = False
    elif "." in answer:
        right = math.isclose(run["weight"], float(answer), rel_tol=REAL_TOLERANCE)
    else:
        right = run["weight"] == int(answer)
    return "" if right else f"{run['status']}, {run['weight']}"


def fault_under_check(solver: Solver, question: Question, ranks: int, limit: float) -> str:
    """Solves twice, and follows the first run's clique through the second."""
    with tempfile.TemporaryDirectory() as folder:
        solution = f"{folder}/best.sol"
        first = replace(question, options=[*question.options, "-o", solution])
        second = replace(question,
                         options=[*question.options, "--check", solution, "--no-warm-start"])
        return fault(solver, first, ranks, limit) or fault(solver, second, ranks, limit)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="+", metavar="WHAT")
    parser.add_argument("--weights", choices=RULES, default="edge",
                        help="which answer of dimacs.tsv")
    parser.add_argument("--ranks", type=int, nargs="+", default=[0], help="0 is without mpirun")
    parser.add_argument("--limit", type=float, default=600, metavar="SECONDS", help="for each run")
    parser.add_argument("--check", action="store_true", help="also run the checking mode")
    add_graphs_argument(parser)
    add_solver_argument(parser)
    args = parser.parse_args()

    asked = [(question, ranks) for word in args.names
             for question in questions(args.graphs, word, args.weights) for ranks in args.ranks]
    right = 0
    for question, ranks in asked:
        ask = fault_under_check if args.check else fault
        found = ask(args.solver, question, ranks, args.limit).strip()
        right += not found
        label = " ".join([question.path.name, *question.options])
        print(f"{label:56} {f'{ranks} ranks' if ranks else 'alone':>9} {question.answer:>18}  "
              f"{'WRONG: ' + found if found else 'ok'}", flush=True)
    passed = 0 < right == len(asked)
    print(f"{'PASS' if passed else 'FAIL'}: {right} of {len(asked)} answers are right")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
