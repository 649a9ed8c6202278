"""Choosing, checking and tuning the bounds of the exact search."""

import itertools
import os
import random
import re
import resource
import subprocess

from program import PROGRAM, ProgramTest, needs_mpi


def techniques(result):
    return {one["name"]: one["nodes"] for one in result["techniques"]}


class GraphsTest(ProgramTest):
    def signed_graph(self, vertices):
        chance = random.Random(vertices)
        pairs = itertools.combinations(range(vertices), 2)
        return self.write("signed.txt",
                          "".join(f"v{u} v{v} {chance.randint(-100, 100)}\n" for u, v in pairs))


class Bounds(GraphsTest):
    def test_every_bound_gives_the_optimum_of_brute_force(self):
        graph, cliques = self.small_graph(3, least=-600)
        for bound, technique in (("colouring", "edge-weight-colouring"),
                                 ("semidefinite", "semidefinite"), ("linear", "linear")):
            result = self.json(graph, "--bound", bound, "--top", 3)
            self.assertEqual([clique["weight"] for clique in result["cliques"]],
                             sorted(cliques.values(), reverse=True)[:3])
            self.assertIn(technique, techniques(result))
            self.assertEqual(sum(techniques(result).values()), result["nodes"])

    def test_the_default_finds_the_semidefinite_bound(self):
        graph = self.signed_graph(60)
        forced = self.json(graph, "--bound", "semidefinite", "-o", "best.sol")
        for words in (["--threads", 1], ["--threads", 3, "--check", "best.sol"]):
            chosen = self.json(graph, *words)
            self.assertEqual((chosen["status"], chosen["weight"]), ("optimal", forced["weight"]))
            self.assertIn("semidefinite", techniques(chosen))

    def test_a_schedule_by_effort_can_be_repeated(self):
        words = [self.signed_graph(50), "--threads", 1, "--iterations", "1e9"]
        first = self.json(*words)
        self.assertIn("semidefinite", techniques(first))
        self.assertEqual(techniques(self.json(*words)), techniques(first))

    @needs_mpi
    def test_ranks_share_the_tree_of_the_winner(self):
        graph = self.signed_graph(90)
        alone = self.json(graph, "-o", "best.sol")
        shared = self.json(graph, "--threads", 1, "--check", "best.sol", "--tune",
                           "triangle-cuts=0,hand-over=0,sdp-fixing=0,sdp-node-rounds=3", ranks=3)
        self.assertEqual((shared["status"], shared["weight"]), ("optimal", alone["weight"]))
        # A tree that only follows has one worker. So if it has had more time than any was busy at
        # all, several have worked on it.
        seconds = {one["name"]: one["seconds"] for one in shared["techniques"]}
        self.assertGreater(seconds["semidefinite"],
                           max(worker["busy_seconds"] for worker in shared["workers"]))

    def test_a_checkpoint_passes_from_one_bound_to_another(self):
        graph = self.signed_graph(30)
        best = self.json(graph, "-o", "best.sol")["weight"]
        words = [graph, "--no-warm-start", "--checkpoint", "saved", "--check", "best.sol",
                 "--tune", "triangle-cuts=0", "--tune", "sdp-node-rounds=1", "--threads", 1]
        for bound in ("semidefinite", "colouring", "semidefinite"):
            result = self.json(*words, "--bound", bound, "--iterations", 3)
            self.assertEqual(result["stopped_by"], "iterations")
        result = self.json(*words)
        self.assertEqual((result["status"], result["weight"]), ("optimal", best))

    def test_a_checkpoint_holds_the_work_of_every_tree(self):
        words = [self.signed_graph(60), "--threads", 1, "--tune", "triangle-cuts=0,hand-over=0"]
        whole = self.json(*words, "--iterations", "1e9")
        self.json(*words, "--iterations", whole["nodes"] - 3, "--checkpoint", "saved")
        rest = self.json(*words, "--checkpoint", "saved", "--bound", "semidefinite")
        self.assertEqual((rest["status"], rest["weight"]), ("optimal", whole["weight"]))
        self.assertLess(techniques(rest)["semidefinite"], techniques(whole)["semidefinite"] / 2)

    def test_a_hopeless_search_lowers_its_bound(self):
        words = [self.endless_graph(), "--threads", 1, "--iterations", 60000, "-t", "1h"]
        plain = self.json(*words, "--bound", "colouring")
        chosen = self.json(*words, "--tune", "semidefinite=0,linear=0,ladder-doubt=1")
        self.assertLess(chosen["bound"], plain["bound"] * 3 // 4)
        self.assertGreater(chosen["bound"], chosen["weight"])

    def test_the_bound_is_also_a_size_where_only_the_size_counts(self):
        graph = self.endless_graph()
        result = self.json(graph, "--edge-weights", "unit", "--iterations", 1000)
        size = result["size_bound"]
        self.assertLessEqual(size * (size - 1) // 2, result["bound"])
        self.assertGreater(size * (size + 1) // 2, result["bound"])
        self.assertNotIn("size_bound", self.json(graph, "--iterations", 1000))

    def test_a_limit_stops_the_planning_of_a_large_search_and_nothing_is_lost(self):
        self.call("generate", "gnp", "large.clq", "--vertices", 20000, "--density", 0.002,
                  "--max-edge-weight", 100)
        best = self.json("large.clq")["weight"]
        stopped = self.json("large.clq", "--target", 1, "--checkpoint", "saved")
        self.assertEqual((stopped["stopped_by"], stopped["nodes"]), ("target", 0))
        self.assertGreaterEqual(stopped["bound"], best)
        resumed = self.json("large.clq", "--checkpoint", "saved")
        self.assertEqual((resumed["status"], resumed["weight"]), ("optimal", best))

    def test_bad_settings_are_refused(self):
        graph, _ = self.small_graph(1)
        self.refused(graph, "--tune", "speed=11", saying="help tuning")
        self.refused(graph, "--tune", "ladder", saying="NAME=VALUE")
        self.refused(graph, "--tune", "ladder=2", saying="from 0 to 1")
        self.call(graph, "-o", "best.sol")
        self.refused(graph, "--check", "best.sol", "-a", "tabu", saying="leave out --algorithm")
        self.assertIn("message-classes", self.call("help", "tuning").stdout)


def libraries_of_the_program():
    return subprocess.run(["ldd", PROGRAM], capture_output=True, text=True, check=True).stdout


class WithoutABound(GraphsTest):
    """A bound that cannot be had is left out, with a note."""

    def with_stand_in(self, name):
        """An environment in which the library of that name has none of its functions."""
        (self.folder / name).symlink_to(re.search(r"/\S+/libm\.so\S*",
                                                  libraries_of_the_program()).group())
        return {**os.environ, "LD_LIBRARY_PATH": str(self.folder)}

    def packing_graph(self):
        """Sets that may be chosen together if they share no item."""
        chance = random.Random(1)
        sets = [set(chance.sample(range(60), 3)) for _ in range(300)]
        edges = [f"e {u + 1} {v + 1}\n" for u, v in itertools.combinations(range(len(sets)), 2)
                 if not sets[u] & sets[v]]
        weights = [f"n {v + 1} {chance.randint(100, 200)}\n" for v in range(len(sets))]
        return self.write("sets.clq", "".join([f"p edge {len(sets)} {len(edges)}\n", *weights,
                                               *edges]))

    def test_a_library_that_lacks_a_function(self):
        for bound, name, graph in (
                ("semidefinite", "libopenblas.so.0", [self.signed_graph(60)]),
                ("linear", "libClp.so.1", [self.packing_graph(), "--vertex-weights", "file"])):
            with self.subTest(bound):
                environment = self.with_stand_in(name)
                result = self.json(*graph, "--threads", 1, "--iterations", "1e6", env=environment)
                self.assertTrue(result["vertices"])
                self.assertRegex("\n".join(result["warnings"]),
                                 f"without the {bound} bound: {name} has no function .*; install")
                forced = self.call(*graph, "--bound", bound, env=environment, status=1)
                self.assertIn(f"{name} has no function", forced.stderr)
                (self.folder / name).unlink()

    def under_limit(self, megabytes, *words):
        if re.search("lib[at]san", libraries_of_the_program()):
            self.skipTest("a sanitizer maps terabytes")
        limit = megabytes << 20
        return self.json(*words,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit)))

    def test_no_room_for_a_buffer_of_openblas(self):
        graph = self.signed_graph(24)
        for megabytes in 100, 180:
            result = self.under_limit(megabytes, graph, "--bound", "semidefinite", "--threads", 1)
            self.assertEqual((result["status"], result["weight"]),
                             ("optimal", self.json(graph)["weight"]))
            self.assertRegex(result["warnings"][-1], "semidefinite bound: .* too little memory")

    def test_threads_take_turns_with_the_buffers_that_fit(self):
        words = [self.signed_graph(60), "--bound", "semidefinite", "--tune", "triangle-cuts=0"]
        result = self.under_limit(400, *words, "--threads", 4)
        self.assertEqual((result["status"], result["weight"], result["warnings"]),
                         ("optimal", self.json(*words[:3])["weight"], []))
