"""--budget, --quota and --metric, from the files that users write to the answers."""

import itertools
import math
import random
import struct
from decimal import Decimal

from program import ProgramTest, needs_mpi

DISTANCES = {
    "euclidean": math.dist,
    "manhattan": lambda a, b: sum(abs(x - y) for x, y in zip(a, b)),
    "cosine": lambda a, b: 1 - sum(x * y for x, y in zip(a, b)) / math.hypot(*a) / math.hypot(*b),
}
TABLE = ["--vertex-table", "table.csv"]


class BudgetsAndQuotas(ProgramTest):
    def triangle(self, table):
        self.write("table.csv", table)
        return [self.write("g.csv", "from,to,weight\na,b,1\na,c,2\nb,c,4\n"), *TABLE]

    def random_question(self, seed):
        """The words that ask it, and the weights of the cliques that it allows."""
        graph, cliques = self.small_graph(seed, least=-300)
        chance = random.Random(seed)
        costs = {v: Decimal(chance.randint(0, 40)) / 10 for v in range(1, 12)}
        groups = {v: "ab"[v % 2] if v > 2 else "" for v in costs}
        self.write("table.csv", "id,cost,group\n" + "".join(
            f"{v},{costs[v]},{groups[v]}\n" for v in costs))
        budget, least, most = chance.randint(1, 9), chance.randint(0, 3), chance.randint(0, 2)
        return ([graph, *TABLE, "--budget", budget, "--quota", f"a={least}:", "--quota",
                 f"b=:{most}"],
                {clique: weight for clique, weight in cliques.items()
                 if sum(costs[v] for v in clique) <= budget
                 and [groups[v] for v in clique].count("a") >= least
                 and [groups[v] for v in clique].count("b") <= most})

    def test_answers_are_those_of_brute_force(self):
        statuses = set()
        for seed in range(20):
            words, allowed = self.random_question(seed)
            with self.subTest(seed=seed):
                result = self.json(*words, "--top", 3, "--threads", 1)
                statuses.add(result["status"])
                self.assertEqual([clique["weight"] for clique in result["cliques"]],
                                 sorted(allowed.values(), reverse=True)[:3])
                self.assertEqual(self.json("enumerate", *words, "--all", "--count")["count"],
                                 len(allowed))
        self.assertEqual(statuses, {"optimal", "infeasible"})

    @needs_mpi
    def test_on_several_ranks(self):
        words, allowed = self.random_question(5)
        self.assertEqual(self.json(*words, ranks=3)["weight"], max(allowed.values()))

    def test_costs_add_up_exactly(self):
        words = self.triangle("name,cost\na,0.1\nb,0.2\nc,0.30000000000000004\n")
        self.assertEqual(self.json(*words, "--budget", "0.3")["vertices"], ["a", "b"])
        self.assertEqual(self.json(*words, "--budget", "0.5")["vertices"], ["a", "c"])
        self.assertEqual(self.json(*words, "--budget", "1e40")["size"], 3)
        self.assertEqual(self.json(*words, "--budget", "0.09")["status"], "infeasible")
        words = self.triangle("name;cost\na;1e-20\nb;1.000,5\nc;2000\n")
        self.assertEqual(self.json(*words, "--budget", "3000.5")["vertices"], ["b", "c"])

    def test_a_group_may_have_any_name(self):
        words = self.triangle('name,group\na,"R&D, x=y"\nb,"R&D, x=y"\nc,Zoe\u0308\n')
        self.assertEqual(self.json(*words, "--quota", "R&D, x=y=1,Zoë=1:")["vertices"], ["b", "c"])

    def test_costs_without_a_budget_count_for_nothing(self):
        words = self.triangle("name,group,cost\na,x,9\nb,x,1\nc,y,1\n")
        result = self.json(*words, "--quota", "x=1")
        self.assertEqual(result["weight"], 4)
        self.assertIn("only with --budget", result["warnings"][0])

    def test_faults_are_named(self):
        for table, option, saying in (
                ("name,weight\na,1\nb,1\nc,1\n", "--budget=3", "a column headed 'cost'"),
                ("name,price\na,1\nb,1\nc,1\n", "--budget=3", "headed 'cost'"),
                ("name,cost\na,1\nb,-1\nc,1\n", "--budget=3", "table.csv:3: the cost is negative"),
                ("name,cost\na,1\nb,\nc,1\n", "--budget=3", "table.csv:3: the cost is missing"),
                ("name,cost\na,1\nb,1\n", "--budget=3", "vertex 'c' is missing"),
                ("name,cost\na,1\nb,1\nc,1\n", "--budget=-3", "the budget is negative"),
                ("name,cost\na,1e-30\nb,1e30\nc,1\n", "--budget=3", "round them"),
                ("name,weight\na,1\nb,1\nc,1\n", "--quota=x=1:", "a column headed 'group'"),
                ("name,group\na,x\nb,y\nc,x\n", "--quota=z=1:", "group 'z'; choose among 'x', 'y'"),
                ("name,group\na,x\nb,y\nc,x\n", "--quota=x=2:1", "no larger than"),
                ("name,group\na,x\nb,y\nc,x\n", "--quota=x", "GROUP=MIN:MAX")):
            with self.subTest(table=table, option=option):
                self.refused(*self.triangle(table), option, saying=saying)
        self.refused("g.csv", "--budget", 3, saying="--budget needs the costs; add --vertex-table")
        self.refused("g.csv", *TABLE, "--quota", "x=1", "-a", "aco", saying="cannot keep to")

    def test_a_solution_and_a_checkpoint_belong_to_their_budget(self):
        words = self.triangle("name,cost\na,1\nb,2\nc,2.5\n")
        self.call(*words, "--budget", 5, "-o", "best.sol", "--checkpoint", "saved")
        self.call("verify", words[0], "best.sol", *TABLE, "--budget", 5)
        run = self.call("verify", words[0], "best.sol", *TABLE, "--budget", 4, status=1)
        self.assertIn("it has 4.5 where the budget is at most 4", run.stdout)
        self.refused(*words, "--budget", 4, "--initial", "best.sol", saying="breaks the budget")
        self.refused(*words, "--budget", 6, "--checkpoint", "saved", saying="--budget")
        self.assertTrue(self.json(*words, "--budget", 5, "--checkpoint", "saved")["resumed"])


class Points(ProgramTest):
    def farthest(self, text, *words):
        result = self.json(self.write("points.csv", text), "--metric", "euclidean", "--size", 2,
                           *words)
        return result["weight"], result["vertices"]

    def test_answers_are_those_of_brute_force(self):
        chance = random.Random(1)
        points = [[chance.uniform(-5, 9) for _ in range(3)] for _ in range(14)]
        self.write("points.txt", "".join(" ".join(map(str, point)) + "\n" for point in points))
        for (metric, distance), bound in itertools.product(DISTANCES.items(), ("auto", "tangent")):
            best = max(sum(itertools.starmap(distance, itertools.combinations(chosen, 2)))
                       for chosen in itertools.combinations(points, 5))
            result = self.json("points.txt", "--metric", metric, "--size", 5, "--bound", bound)
            self.assertEqual(result["status"], "optimal")
            self.assertAlmostEqual(float(result["weight"]), best, places=6)

    def test_distances_have_ten_digits(self):
        self.assertEqual(self.farthest("0,0\n1,1\n")[0], Decimal("1.414213562"))
        self.assertEqual(self.farthest("0,0\n1e-7,1e-7\n")[0], Decimal("1.414213562e-7"))
        self.assertEqual(self.farthest("7,7\n7,7\n")[0], 0)

    def test_the_layouts_that_tools_write(self):
        for text, vertices in (
                ("0,0\n1,1\n3,4\n", [1, 3]),
                ("x,y\n0,0\n1,1\n3,4\n", [1, 3]),
                ("Sites\n\nx\ty\n0\t0\n1\t1\n3\t4\n", [1, 3]),
                ("Sites\n0.5,0\n1,1\n3.5,4\n", [1, 3]),
                ("a 0 0\nb 1 1\nc 3 4\n", ["a", "c"]),
                (",0,1\n0,0.0,0.0\n1,1.0,1.0\n2,3.0,4.0\n", [0, 2]),
                ("id,x,y\n10,0,0\n20,1,1\n70,3,4\n", [10, 70]),
                ('"x" "y"\n"a" 0 0\n"b" 1 1\n"c" 3 4\n', ["a", "c"]),
                ("name;x;y\nNew York;0,5;0\nb;1;1\nc;3,5;4\n", ["New York", "c"]),
                ("x,y,kind,group\n0,0,oak,100\n1,1,oak,200\n3,4,elm,100\n", [1, 3])):
            with self.subTest(text):
                self.assertEqual(self.farthest(text), (5, vertices))
        self.assertEqual(self.farthest("x,z,y\n0,0,0\n1,9,1\n3,0,4\n", "--columns", "x,3")[0], 5)

    def test_the_coordinates_are_named(self):
        self.write("points.csv", "name,x,cost,y\na,0,1,0\nb,1,1,1\nc,3,9,4\n")
        result = self.json("points.csv", "--metric", "manhattan", "--vertex-table", "points.csv",
                           "--budget", 5)
        self.assertEqual((result["weight"], result["vertices"]), (2, ["a", "b"]))
        self.assertIn("columns 'x', 'y'", result["warnings"][0])

    def test_an_array(self):
        header = b"{'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }".ljust(117) + b"\n"
        (self.folder / "points.npy").write_bytes(
            b"\x93NUMPY\1\0" + struct.pack("<H", 118) + header
            + struct.pack("<6d", 0, 0, 1, 1, 3, 4))
        result = self.json("points.npy", "--metric", "euclidean", "--size", 2)
        self.assertEqual((result["weight"], result["vertices"]), (5, [0, 2]))

    def test_faults_are_named(self):
        for text, saying in (
                ("x,y\n1,0\n1,\n3,4\n", "points.csv:3: column 'y' has a missing value"),
                ("x,y\n1,0\nNA,1\n3,4\n", "points.csv:3: column 'x' has a missing value"),
                ("1,NA\n1,1\n3,4\n", "points.csv:1: column 2 has a missing value"),
                ("x,y\n1,0\n1,inf\n3,4\n", "points.csv:3: column 'y' has 'inf'"),
                ("x,y\n1,0\n1,1,1\n3,4\n", "points.csv:3: the row has 3 cells"),
                ("x,y\n1,1e200\n3,4\n", "beyond 1e100"),
                ("name,x,y\na,1,1\nb,0,0\n", "point 'b' is the origin"),
                ("0,1\n0.5,0.5\n3,4\n", "--header"),
                ("".join(f"{i} 1 {i % 3}\n" for i in range(1, 7)), "--columns"),
                (",0\n1.5,1\n3,4\n", "points.csv:1: column 1 has a missing value"),
                ("Sites\n0,0\n1,1\n3,4\n", "could be a title"),
                ("x,y\n", "no row of numbers"),
                ("1,2\n" * 10001, "at most 10000 points")):
            with self.subTest(text[:40]):
                self.refused(self.write("points.csv", text), "--metric", "cosine", saying=saying)
