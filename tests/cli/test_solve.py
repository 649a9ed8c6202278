"""That each option of solve reaches the search, and each result reaches the user."""

import csv
import io
import json
import os
import time
import statistics
from decimal import Decimal

from program import FRIENDS, ProgramTest, maximal


class Answers(ProgramTest):
    def test_every_way_of_running_gives_the_optimum(self):
        graph, cliques = self.small_graph(1)
        for words in ([], ["-a", "bron-kerbosch"], ["--simd", "scalar"], ["--pin", "none"],
                      ["--threads", 3, "--backend", "openmp"],
                      ["--threads=2", "--no-warm-start", "--eager-stealing"]):
            with self.subTest(words):
                result = self.json("solve", graph, *words)
                self.assertEqual((result["status"], result["stopped_by"]), ("optimal", "finished"))
                self.assertEqual(result["weight"], max(cliques.values()))
                self.assertEqual(result["bound"], result["weight"])
                self.assertEqual(cliques[tuple(result["vertices"])], result["weight"])

    def test_size_limits_with_negative_weights(self):
        graph, cliques = self.small_graph(2, least=-1000)
        for option, sizes in (("--size", [3]), ("--min-size", range(3, 12)),
                              ("--max-size", [1, 2, 3])):
            best = max(weight for clique, weight in cliques.items() if len(clique) in sizes)
            self.assertEqual(self.json(graph, option, 3)["weight"], best, option)

    def test_infeasible(self):
        result = self.json(FRIENDS, "--size", 6, "-o", "best.sol")
        self.assertEqual([result[key] for key in ("status", "weight", "size", "vertices")],
                         ["infeasible", None, 0, []])
        self.assertFalse((self.folder / "best.sol").exists())

    def test_top(self):
        graph, cliques = self.small_graph(3)
        self.assertEqual([clique["weight"] for clique in self.json(graph, "--top", 4)["cliques"]],
                         sorted(maximal(cliques).values(), reverse=True)[:4])

    def test_weight_rules(self):
        graph = self.write("g.clq", "p edge 4 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n")
        self.assertIn("--edge-weights mod200", self.json(graph)["warnings"][0])
        for words, weight in (([], 3), (["--edge-weights", "mod200"], 4 + 5 + 6),
                              (["--vertex-weights", "mod200"], 4 + 5), (["--complement"], 1)):
            self.assertEqual(self.json(graph, *words)["weight"], weight, words)

    def test_a_diversity_file_sets_the_size(self):
        graph = self.write("g.txt", "4 2\n0 1 1\n0 2 2\n0 3 3\n1 2 4\n1 3 9\n2 3 0\n")
        self.assertEqual(self.json(graph)["vertices"], [1, 3])
        self.assertEqual(self.json(graph, "--max-size", 3)["weight"], 13)

    def test_decimals_keep_digits_that_a_double_loses(self):
        result = self.json("-", text="a b 1234567890123456.01\nb c 0.01\na c 0.01\n")
        self.assertEqual(result["weight"], Decimal("1234567890123456.03"))
        self.assertEqual(result["tolerance"], 0)

    def test_rounded_weights_state_their_tolerance(self):
        graph = self.write("g.txt", "a b 1e15\nb c 1e-15\na c 0.123456789\n")
        result = self.json(graph, "-o", "best.sol")
        self.assertGreater(result["tolerance"], 0)
        self.assertLessEqual(abs(result["weight"] - Decimal("1000000000000000.123456789")),
                             result["tolerance"])
        self.assertIn("tolerance", self.call(graph).stdout)
        self.call("verify", graph, "best.sol")


class Reports(ProgramTest):
    def test_a_result_says_what_made_it(self):
        result = self.json(FRIENDS, "--seed", 7, "--threads", 2, "-q")
        self.assertEqual((result["seed"], result["algorithm"], result["threads"]), (7, "exact", 2))
        self.assertEqual(result["options"],
                         {"seed": "7", "threads": "2", "quiet": True, "json": True})
        self.assertRegex(result["graph"].pop("hash"), r"^[0-9a-f]{16}$")
        self.assertRegex(result["commit"] or "0" * 40, r"^[0-9a-f]{40}(-dirty)?$")
        self.assertEqual(result["graph"],
                         {"file": str(FRIENDS), "format": "csv", "vertices": 9, "edges": 15})
        self.assertEqual(f"mewc-par {result['version']}\n", self.call("--version").stdout)

    def test_quiet_and_verbose_change_only_standard_error(self):
        quiet, verbose = self.call(FRIENDS, "-q"), self.call(FRIENDS, "-v")
        self.assertEqual((quiet.stdout, quiet.stderr), (verbose.stdout, ""))
        self.assertRegex(verbose.stderr, r"(?s)rank +thread +cpu.*phase +min s +mean s +max s")

    def test_runs_are_the_seeds_in_a_row(self):
        words = [self.endless_graph(), "-a", "tabu", "--iterations", 30]
        result = self.json(*words, "--runs", 4, "--seed", 5, "-o", "best.sol")
        weights = [self.json(*words, "--seed", seed)["weight"] for seed in range(5, 9)]
        self.assertEqual([run["weight"] for run in result["runs"]], weights)
        summary = result["statistics"]
        self.assertEqual((result["weight"], summary["worst"]), (max(weights), min(weights)))
        self.assertAlmostEqual(float(summary["mean"]), statistics.mean(weights))
        self.assertAlmostEqual(float(summary["deviation"]), statistics.stdev(weights))
        self.assertEqual(summary["success_rate"], weights.count(max(weights)) / 4)
        self.assertEqual(int(self.read("best.sol").split()[1]), max(weights))

    def test_the_trace_climbs_to_the_result(self):
        graph, cliques = self.small_graph(4)
        self.call(graph, "--trace", "trace.csv", "--no-warm-start")
        *rows, last = csv.DictReader(io.StringIO(self.read("trace.csv")))
        rows = [row for row in rows if row["found_by"] != "bound"]
        weights = [cliques[tuple(map(int, row["vertices"].split()))] for row in rows]
        self.assertEqual([int(row["weight"]) for row in rows], sorted(set(weights)))
        self.assertEqual(weights[-1], max(cliques.values()))
        self.assertEqual((last["found_by"], last["weight"], last["bound"]),
                         ("end", str(weights[-1]), str(weights[-1])))

    def test_the_trace_follows_the_bound(self):
        search = self.start(self.endless_graph(), "--trace", "trace.csv", "--json", "-q",
                            "--threads", 1, "-t", 90)
        self.wait_for("trace.csv")
        while ",bound," not in self.read("trace.csv") and search.poll() is None:
            time.sleep(0.02)
        search.terminate()
        result = json.loads(self.finish(search).stdout)
        rows = list(csv.DictReader(io.StringIO(self.read("trace.csv"))))
        self.assertIn("bound", [row["found_by"] for row in rows])
        self.assertEqual([int(rows[-1][key]) for key in ("weight", "bound")],
                         [result["weight"], result["bound"]])
        self.assertTrue(all(int(row["bound"]) >= result["weight"] for row in rows if row["bound"]))

    def test_the_hash_is_the_graphs_and_not_the_files(self):
        def hash_of(name, text):
            return self.json(self.write(name, text))["graph"]["hash"]

        path = hash_of("a.clq", "p edge 3 2\ne 1 2 5\ne 2 3 7\n")
        self.assertEqual(hash_of("a.txt", "3 2 7\n1 2 5\n"), path)
        others = ["p edge 3 2\ne 1 2 7\ne 2 3 5\n", "p edge 3 2\ne 1 2 5\ne 1 3 7\n",
                  "p edge 4 2\ne 1 2 5\ne 2 3 7\n", "p edge 3 2\ne 1 2 .5\ne 2 3 .7\n",
                  "p edge 3 2\nn 1 1\ne 1 2 5\ne 2 3 7\n"]
        self.assertEqual(len({path, *(hash_of("b.clq", text) for text in others)}), 6)

    def test_the_cost_is_what_the_kernel_counted(self):
        search = self.start(self.endless_graph(), "--iterations", 20000, "--json", "-q")
        result = json.loads(search.stdout.read())
        usage = os.wait4(search.pid, 0)[2]
        self.assertTrue(0 < result["cpu_seconds"] <= usage.ru_utime + usage.ru_stime + 0.01)
        self.assertTrue(1e6 < result["peak_memory_bytes"] <= 1024 * usage.ru_maxrss + 2**20)

    def test_names_stay_text(self):
        names = ["=1+1", 'say "hi"', "red\x1b[31m", "a\\b,c", "Zoë\u202e", "007"]
        table = io.StringIO()
        csv.writer(table).writerows([("source", "target", "weight")] + [
            (a, b, 1) for place, a in enumerate(names) for b in names[place + 1:]])
        graph = self.write("names.csv", table.getvalue())
        self.assertEqual(self.json(graph, "-o", "s", "--trace", "t")["vertices"], names)
        for words in ([], ["enumerate"], ["--json"]):
            self.assertNotRegex(self.call(*words, graph).stdout, "[\x1b\u202e]")
        cell = list(csv.DictReader(io.StringIO(self.read("t"))))[-1]["vertices"]
        self.assertEqual(json.JSONDecoder().raw_decode(cell)[0], names[0])
        self.call("verify", graph, "s")
        self.assertEqual(self.json(graph, "--initial", "s", "-o", "s")["weight"], 15)

    def test_a_full_disk_fails_but_keeps_the_answer(self):
        for option in ("-o", "--trace"):
            run = self.call(FRIENDS, option, "/dev/full", status=1)
            self.assertIn("39", run.stdout)
            self.assertIn("No space left", run.stderr)
        with open("/dev/full", "w") as full:
            self.assertIn("standard output", self.call(FRIENDS, stdout=full, status=1).stderr)
