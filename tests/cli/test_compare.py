"""The bench commands notice wrong answers. The program itself stands in for a peer."""

import csv
import itertools
import os
import shlex
import subprocess
import sys
import unittest
from pathlib import Path

from program import PATIENCE, PROGRAM, ROOT, ProgramTest


class Bench(ProgramTest):
    def bench(self, script, *words, status=0):
        run = subprocess.run([sys.executable, ROOT / "bench" / script, "--solver", PROGRAM,
                              *map(str, words)], cwd=self.folder, capture_output=True, text=True,
                             timeout=PATIENCE)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run.stdout

    def test_relabelling_keeps_the_optimum(self):
        graph, cliques = self.small_graph(11)
        shown = self.bench("compare.py", graph, "--peer", shlex.join([PROGRAM, "{}"]), "--answer",
                           r"weight +(\d+)", "--relabel", "--csv", "times.csv")
        self.assertIn("geometric mean over 1 of 1", shown)
        self.assertIn(f"small.clq,{max(cliques.values())},", self.read("times.csv"))

    def test_the_solvers_own_seconds_stand_beside_the_wall_time(self):
        graph, _ = self.small_graph(14)
        shown = self.bench("compare.py", graph, "--csv", "times.csv")
        self.assertRegex(shown, r"seconds +solving")
        [row] = csv.DictReader(self.read("times.csv").splitlines())
        self.assertLess(0, float(row["solving_seconds"]))
        self.assertLess(float(row["solving_seconds"]), float(row["seconds"]))

    def test_a_peer_that_disagrees_or_never_ends(self):
        graph, _ = self.small_graph(12)
        self.assertIn("DISAGREE", self.bench("compare.py", graph, "--peer", "echo opt: 1",
                                             status=1))
        self.assertIn("peer stopped", self.bench("compare.py", graph, "--peer", "tail -f",
                                                 "--peer-limit", 0.1, "--at-least", 1, status=1))

    def test_a_family_is_found_in_any_folder_and_a_wrong_answer_fails(self):
        (self.folder / "deep").mkdir()
        pairs = [(u, v) for v in range(8) for u in range(v)]
        for total, status in (153, 0), (154, 1):
            # Seven of these eight vertices weigh `total` at best; the table has 153.
            self.write("deep/SOM-a_6_n25_m7.txt", "8 7\n" + "".join(
                f"{u} {v} {total - 20 if v == 1 else 1}\n" for u, v in pairs))
            shown = self.bench("families.py", "diversity", "--graphs", ".", "--renumber", 1,
                               "--baseline", PROGRAM, status=status)
            self.assertEqual("WRONG" in shown, status == 1)

    def test_a_table_of_answers(self):
        graph, cliques = self.small_graph(13)
        best = max(cliques.values())
        rows = [f"{graph}\t\t{answer}\n" for answer in (best, best + 1, "error")]
        self.write("expected.tsv", "".join(["file\toptions\tweight\n", *rows, "absent\t\terror\n"]))
        self.assertIn("2 of 4", self.bench("answers.py", "expected", "--graphs", ".", status=1))


def rows_of(*names):
    for name in names:
        text = (ROOT / "bench" / "tables" / name).read_text()
        yield from csv.DictReader(text.splitlines(), delimiter="\t")


class KnownCliques(ProgramTest):
    def test_each_open_graph_has_one_with_its_weight(self):
        weighed = []
        for row in rows_of("optima.tsv", "best-known.tsv"):
            clique = set(map(int, row["clique"].split()))
            weight = sum((u + v) % 200 + 1 for u, v in itertools.combinations(clique, 2))
            self.assertEqual((weight, len(clique)), (int(row["weight"]), int(row["size"])))
            weighed.append((row["graph"], weight))
        self.assertCountEqual(weighed, [(row["graph"], int(row["edge_weight"]))
                                        for row in rows_of("dimacs.tsv") if row["set"] == "open"])

    @unittest.skipUnless("MEWC_GRAPHS" in os.environ, "MEWC_GRAPHS names no folder of graphs")
    def test_they_are_cliques(self):
        for row in rows_of("optima.tsv", "best-known.tsv"):
            graph = next(Path(os.environ["MEWC_GRAPHS"]).resolve().rglob(f"{row['graph']}.clq*"))
            (self.folder / "known.sol").write_text("{size} {weight}\n{clique}\n".format(**row))
            self.call("verify", graph, "known.sol", "--edge-weights", "mod200")
