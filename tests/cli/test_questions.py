"""Thresholds, tables of vertices, included vertices and the other ways to put a question."""

import itertools
import math
from decimal import Decimal

from program import FRIENDS, ProgramTest, needs_mpi

PLAIN = """source,target,weight
Ana,Ben,3\nAna,Cleo,5\nBen,Cleo,4\nBen,Dov,7\nCleo,Dov,1\n"Lee, Jr",Dov,9\n"""
PEOPLE = "name,weight,group\nAna,20,red\nBen,2,red\nCleo,0.5,blue\nDov,3,\n"
CORRELATIONS = ",A,B,C,D\nA,1,0.3,-0.8,0.1\nB,0.3,1,0.6,-0.2\nC,-0.8,0.6,1,0\nD,0.1,-0.2,0,1\n"


class Questions(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("g.csv", PLAIN)
        self.write("people.csv", PEOPLE)
        self.write("c.csv", CORRELATIONS)

    def answer(self, *words, **options):
        result = self.json(*words, **options)
        return result["weight"], " ".join(sorted(map(str, result["vertices"])))


class LargeAnswers(Questions):
    def test_counts_by_size_have_all_their_digits(self):
        graph = self.write("none.clq", "p edge 80 0\n")
        words = "enumerate", graph, "--complement", "--all", "--count"
        result = self.json(*words, "--by-size")
        self.assertEqual(result["count"], 2**80 - 1)
        self.assertEqual(result["counts"], {str(k): math.comb(80, k) for k in range(1, 81)})
        self.assertEqual(self.call(*words).stdout, f"{2**80 - 1}\n")
        self.assertIn("--count", self.call("enumerate", graph, "--by-size", status=2).stderr)

    def test_an_independent_set_needs_no_complement(self):
        n = 300001
        path = self.write("path.txt", "".join(f"v{v} v{v + 1}\n" for v in range(1, n)))
        words = "--complement", "--vertex-weights", "unit", "--header", "no"
        self.assertEqual(self.json("info", path, *words)["edges"], (n - 1) * (n - 2) // 2)
        result = self.json(path, *words, "-o", "set.sol")
        self.assertEqual((result["status"], result["size"]), ("optimal", (n + 1) // 2))
        self.assertTrue(self.json("verify", path, "set.sol", *words)["valid"])
        self.write("bad.sol", "2 2\nv7 v8\n")
        self.assertIn("not adjacent", self.call("verify", path, "bad.sol", *words, status=1).stdout)


class Edges(Questions):
    def test_the_range_includes_its_ends(self):
        self.assertEqual(self.json("info", "c.csv", "--min-edge-weight", "0.3")["edges"], 2)
        self.assertEqual(self.json("info", "c.csv", "--max-edge-weight", "-0.2")["edges"], 2)
        self.assertEqual(self.answer("c.csv", "--absolute", "--min-edge-weight", 0.3),
                         (Decimal("1.7"), "A B C"))
        self.refused("c.csv", "--min-edge-weight", 1, "--max-edge-weight", 0, saying="is below")
        self.refused(self.write("u", "a b\n"), "--absolute", saying="no edge weights")

    def test_zeros_that_would_count_are_pointed_out(self):
        words = ["c.csv", "--absolute", "--max-edge-weight", 0.05, "-q"]
        self.refused(*words, saying="--zero-is-edge")
        self.assertEqual(self.answer(*words, "--zero-is-edge", "--size", 2), (0, "C D"))
        self.assertEqual(self.call("c.csv", "--min-edge-weight", 0.05, "-q").stderr, "")

    def test_minimising_keeps_the_sign_everywhere(self):
        words = ["g.csv", "--minimize", "--min-size", 2]
        result = self.json(*words, "--top", 2, "--runs", 2, "-o", "best", "--trace", "trace")
        self.assertEqual([clique["weight"] for clique in result["cliques"]], [1, 3])
        self.assertEqual((result["bound"], result["statistics"]["mean"]), (1, 1))
        self.assertEqual(self.read("best"), '2 1\n"Cleo" "Dov"\n')
        self.assertEqual(self.read("trace").splitlines()[-1].split(",")[2], "1")
        self.assertTrue(self.json("verify", *words, "best")["valid"])
        stopped = self.json(self.endless_graph(), "--minimize", "--size", 25, "--target", 14000)
        self.assertEqual(stopped["stopped_by"], "target")
        self.assertTrue(stopped["bound"] < stopped["weight"] <= 14000)

    def test_a_huge_cost_forbids_an_edge(self):
        graph = self.write("h.txt", "a b 0.1\nb c 0.2\na c 1e30\nc d 0.3\nb d 0.4\n")
        self.assertEqual(self.answer(graph, "--minimize", "--size", 3), (Decimal("0.9"), "b c d"))


class Vertices(Questions):
    def test_lists(self):
        self.assertEqual(self.answer("g.csv", "--include", '"Lee, Jr"'), (9, "Dov Lee, Jr"))
        self.assertEqual(self.answer("g.csv", "--exclude", "Ana", "--exclude", "Dov"),
                         (4, "Ben Cleo"))
        self.write("out", '# these\nBen\n"Lee, Jr",Dov\n')
        self.assertEqual(self.answer("g.csv", "--exclude", "@out"), (5, "Ana Cleo"))
        result = self.json("g.csv", "--include", "Ana,Dov")
        self.assertEqual(result["status"], "infeasible")
        self.assertIn("Ana and Dov are not adjacent", result["warnings"][0])
        self.refused("g.csv", "--exclude", "Anna", saying="no vertex 'Anna'")
        self.refused("g.csv", "--exclude", "@out", "-o", "out", saying="would overwrite")

    def test_weights_and_groups(self):
        words = ["g.csv", "--vertex-table", "people.csv"]
        self.assertEqual(self.answer(*words), (Decimal("34.5"), "Ana Ben Cleo"))
        self.assertEqual(self.answer(*words, "--one-per-group"), (Decimal("25.5"), "Ana Cleo"))
        self.refused("g.csv", "--one-per-group", saying="--vertex-table")

    def test_tables_as_people_write_them(self):
        for table in (',name,weight\n0,Dov,1.5\n1,Zoe,70\n', ',weight\nDov,1.5\nZoe,70\n',
                      '"weight"\n"Dov" 1.5\n"Zoe" 70\n', 'Gewicht;Weight\nDov;1,5\nZoe;70\n',
                      'Id\tLabel\tWeight\nDov\tD.\t1.5\nZoe\tZ.\t70\nDov\tD.\t1.5\n',
                      'sep=;\nOur people\nname;weight\nDov;1,5\nZoe;70\n',
                      '"name","weight"\n"Dov",1.5\n"Ben",NA\n"Zoe",70\n',
                      'age,weight,person\n30,1.5,Dov\n41,70,Zoe\n'):
            with self.subTest(table):
                words = ["g.csv", "--vertex-table", self.write("t", table)]
                self.assertEqual(self.answer(*words), (70, "Zoe"))
                self.assertEqual(self.answer(*words, "--size", 3),
                                 (Decimal("13.5"), "Ben Cleo Dov"))

    def test_spellings_of_groups(self):
        words = [self.write("pair.txt", "a b 5\n"), "--one-per-group", "--vertex-table", "t", "-q"]
        self.write("t", "name,group\na,\u00e9\nb,e\u0301\n")
        self.assertEqual(self.json(*words)["weight"], 0)
        self.write("t", "name,group\na,red\nb,Red\n")
        self.assertEqual(self.json(*words)["weight"], 5)

    def test_numbered_vertices(self):
        graph = self.write("n.txt", "2 4 1\n4 6 2\n")
        table = self.write("t", ",id,weight\n2,6,10\n4,3,11\n")
        self.assertEqual(self.answer(graph, "--vertex-table", table), (12, "4 6"))
        self.assertEqual(self.answer(graph, "--vertex-table", table, "--exclude", 4), (11, "3"))
        table = self.write("t", "id,weight\n6.0,10\nnew,1\n")
        self.assertEqual(self.answer(graph, "--vertex-table", table), (12, "4 6"))

    def test_bad_tables(self):
        for table, saying in (("Ana,3\nBen,4\n", "name,weight,group"),
                              ("name,weight\nana,3\n", "no column names a vertex"),
                              ("name,weight\nAna,3\nAna,4\n", "t:3: 'Ana' has another weight"),
                              ("name,weight\nAna,3\nTotal,3\n", "t:3: 'Total' looks like a sum"),
                              ("name,weight\nAna,heavy\n", "t:2:"),
                              ("name,weight\nAna,1\nLee, Jr,2\n", "t:3: the row has 3 cells"),
                              ("a,b,weight\nAna,Ben,3\n", "could both name")):
            with self.subTest(table):
                self.refused("g.csv", "--vertex-table", self.write("t", table), saying=saying)
        self.refused("g.csv", "--vertex-table", self.write("t", "name,weight\nAna,1\n"),
                     "--one-per-group", saying="headed 'group'")

    def test_verify_knows_them(self):
        self.call("g.csv", "--exclude", "Dov", "-o", "best")
        for words, saying in ((["--exclude", "Ben"], "Ben is excluded"),
                              (["--include", "Dov"], "it lacks Dov"),
                              (["--min-edge-weight", 4], "Ana and Ben are not adjacent"),
                              (["--vertex-table", "people.csv", "--one-per-group"], "one group")):
            self.assertIn(saying, self.json("verify", "g.csv", "best", *words, status=1)["fault"])

    def test_convert_writes_the_graph_that_is_solved(self):
        words = ["--vertex-table", "people.csv", "--one-per-group", "--exclude", "Cleo"]
        self.assertEqual(self.json("info", "g.csv", *words)["vertices"], 4)
        self.assertEqual(self.json("info", "g.csv", "--include", "Ana")["vertices"], 3)
        self.call("convert", "g.csv", "out.clq", *words)
        self.assertEqual(self.json("out.clq")["weight"], self.json("g.csv", *words)["weight"])

    @needs_mpi
    def test_ranks_get_them_from_rank_0(self):
        self.assertEqual(
            self.answer("g.csv", "--vertex-table", "people.csv", "--one-per-group", "--include",
                        "Ben", "--exclude", "Dov", "--disjoint", "all", ranks=2),
            (Decimal("6.5"), "Ben Cleo"))


class Several(Questions):
    def test_all_optimal(self):
        cliques = self.json("g.csv", "--all-optimal")["cliques"]
        self.assertEqual([clique["vertices"] for clique in cliques],
                         [["Ana", "Ben", "Cleo"], ["Ben", "Cleo", "Dov"]])

    def test_disjoint(self):
        result = self.json(FRIENDS, "--disjoint", "all")
        self.assertEqual([(clique["weight"], clique["status"]) for clique in result["cliques"]],
                         [(39, "optimal"), (33, "optimal"), (20, "optimal")])
        self.refused(FRIENDS, "--disjoint", 0, saying="or all")
        self.refused(FRIENDS, "--disjoint", 2, "--top", 2, saying="do not go together")

    def test_every_clique_of_a_size(self):
        graph, cliques = self.small_graph(4)
        lines = self.call("enumerate", graph, "--all", "--size", 3).stdout.splitlines()
        self.assertCountEqual([tuple(map(int, line.split())) for line in lines],
                              set(cliques) & set(itertools.combinations(range(12), 3)))

    def test_the_first_few(self):
        words = ["enumerate", self.endless_graph(), "--limit", 5]
        self.assertEqual(len(set(self.call(*words).stdout.splitlines())), 5)
        result = self.json(*words, "--count")
        self.assertEqual((result["count"], result["stopped_by"]), (5, "limit"))
