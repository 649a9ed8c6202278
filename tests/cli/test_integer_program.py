"""convert to .lp: GLPK finds our optimum from the exported model."""

import gzip
import itertools
import random
import re
import shutil
import subprocess
import unittest

from program import FRIENDS, PATIENCE, ProgramTest


@unittest.skipUnless(shutil.which("glpsol"), "needs glpk-utils")
class IntegerProgram(ProgramTest):
    def by_glpk(self, *words):
        """The optimum and the chosen x, or None if there is no clique."""
        self.call("convert", words[0], "model.lp", *words[1:])
        self.assertLess(max(map(len, self.read("model.lp").splitlines())), 255)
        subprocess.run(["glpsol", "--lp", "model.lp", "-o", "report"], cwd=self.folder, check=True,
                       stdout=subprocess.DEVNULL, timeout=PATIENCE)
        report = self.read("report")
        if "INTEGER OPTIMAL" not in report:
            self.assertIn("INTEGER EMPTY", report)
            return None
        return (float(re.search(r"weight = (\S+)", report)[1]),
                re.findall(r" x(\d+) +\* +1 ", report))

    def random_problem(self, chance):
        count, density = chance.randint(2, 11), chance.choice([0.2, 0.5, 0.8, 1])
        least, unit = chance.choice([-20, -20, -5, 0]), chance.choice([1, 1, 4])
        edges = [f"e {u} {v} {chance.randint(least, 20) / unit}\n"
                 for u, v in itertools.combinations(range(1, count + 1), 2)
                 if chance.random() < density]
        vertices = [f"n {v} {chance.randint(-20, 20)}\n" for v in range(1, count + 1)]
        self.write("g.clq", "".join([f"p edge {count} {len(edges)}\n",
                                     *chance.choice([[], vertices]), *edges]))
        size = chance.randint(1, 5)
        self.write("table.csv", "id,cost,group\n" + "".join(
            f"{v},{chance.randint(0, 12) / 4},{'ab'[v % 2]}\n" for v in range(1, count + 1)))
        table = ["--vertex-table", "table.csv", "--budget", chance.randint(0, 30) / 4]
        return ["g.clq", *chance.choice([[], ["--size", size], ["--min-size", size],
                                         ["--max-size", size],
                                         ["--min-size", size, "--max-size", size + 2]]),
                *chance.choice([[], [], ["--minimize"]]),
                *chance.choice([[], [], table, [*table, "--quota", "a=1:2", "--quota", "b=:1"]]),
                *chance.choice([[], [], [], ["--include", 1], ["--exclude", 2],
                                ["--complement", "--vertex-weights", "mod200"]])]

    def test_random_problems_with_signs_and_sizes(self):
        for seed in range(200):
            words = self.random_problem(random.Random(seed))
            with self.subTest(seed=seed, words=words):
                ours, theirs = self.json(*words, "--threads", 1), self.by_glpk(*words)
                self.assertEqual(ours["status"], "optimal" if theirs else "infeasible")
                if theirs:
                    self.assertAlmostEqual(float(ours["weight"]), theirs[0], places=4)

    def test_the_sets_cover_the_non_edges_and_nothing_else(self):
        for density in 0.05, 0.5, 0.95:
            self.call("generate", "gnp", "g.clq", "--vertices", 130, "--density", density)
            edges = {frozenset(pair) for pair in re.findall(r"e (\d+) (\d+)\n", self.read("g.clq"))}
            model = self.call("convert", "g.clq", "-", "--output-format", "lp").stdout
            sets = [re.findall(r"x(\d+)", row) for row in re.findall(r"set\d+:([^<]*)<= 1", model)]
            covered = {frozenset(pair) for row in sets for pair in itertools.combinations(row, 2)}
            pairs = set(map(frozenset, itertools.combinations(map(str, range(1, 131)), 2)))
            self.assertEqual(covered, pairs - edges)
            self.assertLess(len(sets), len(covered))

    def test_names_stay_in_comments(self):
        self.write("names.csv", 'from,to,weight\n"a\nEnd",Zoë,5\nZoë,' + "z" * 900 + ",3\n")
        self.assertEqual(self.by_glpk("names.csv"), (5, ["1", "2"]))
        self.assertIn("\\ x2 'Zoë'\n", self.read("model.lp"))

    def test_the_size_in_a_file_counts(self):
        self.write("g.mdp", "3 2\n0 1 4\n0 2 6\n1 2 5\n")
        self.assertEqual(self.by_glpk("g.mdp"), (6, ["0", "2"]))

    def test_a_packed_model(self):
        self.call("convert", FRIENDS, "model.lp.gz")
        self.assertIn(b"Maximize", gzip.decompress((self.folder / "model.lp.gz").read_bytes()))

    def test_a_huge_graph_is_refused(self):
        self.write("g.clq", "p edge 20001 1\ne 1 2\n")
        self.refused("convert", "g.clq", "model.lp", saying="20000 vertices")
        self.assertFalse((self.folder / "model.lp").exists())
