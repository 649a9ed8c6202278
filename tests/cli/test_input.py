"""Huge weights, streams in place of files, and stopping before the search has begun."""

import json
import os
import signal
import subprocess
from decimal import Decimal

from program import ProgramTest, needs_mpi

TRIANGLE = "1 2 5\n2 3 6\n1 3 7\n"


class HugeWeights(ProgramTest):
    def test_a_forbidden_edge_leaves_the_other_weights_alone(self):
        for huge in ("-1e30", "-9223372036854775807", "-1" + "0" * 30):
            result = self.json(self.write("g.txt", f"{TRIANGLE}4 5 1\n5 6 {huge}\n"))
            self.assertEqual([result[key] for key in ("status", "weight", "bound", "tolerance")],
                             ["optimal", 18, 18, 0])

    def test_a_forced_one_counts_in_full(self):
        graph = self.write("g.txt", "1 2 5\n2 3 6\n1 3 -1e30\n")
        self.assertEqual(self.json(graph, "--size", 3, "-o", "s")["weight"], 11 - 10**30)
        self.assertEqual(self.json("verify", graph, "s")["weight"], 11 - 10**30)
        self.assertEqual(self.json("enumerate", graph)["cliques"][0]["weight"], 11 - 10**30)
        self.assertEqual(self.json("enumerate", graph, "--min-weight", 12 - 10**30)["count"], 0)
        self.assertEqual([clique["weight"] for clique in self.json(graph, "--top", 9)["cliques"]],
                         [6, 5, 0, 0, 0, 11 - 10**30, Decimal("-1e30")])
        self.assertIn("e 1 2 5\ne 1 3 -1e30\n", self.call("convert", graph, "-").stdout)

    def test_forced_ones_that_differ_are_refused(self):
        graph = self.write("g.txt", "1 2 5\n2 3 -1e300\n1 3 -1e30\n")
        self.assertEqual(self.json(graph)["weight"], 5)
        self.refused(graph, "--size", 3, saying="give them all one value")
        self.assertIsNone(self.json("enumerate", graph)["cliques"][0]["weight"])

    def test_rounding_that_matters_is_told_and_the_bound_holds(self):
        graph = self.write("g.txt", "1 2 0.1234444\n2 3 0.2234444\n1 3 1e15\n")
        run = self.call(graph, "-q", "--json")
        self.assertIn("rounded", run.stderr)
        self.assertGreaterEqual(json.loads(run.stdout, parse_float=Decimal)["bound"],
                                10**15 + Decimal("0.3468888"))

    def test_rounding_that_erases_the_weights_is_refused(self):
        graph = self.write("g.txt", f"{TRIANGLE}3 4 1e30\n")
        self.refused(graph, saying="erases the typical weight")
        self.assertEqual(self.call("enumerate", graph, "--count").stdout, "2\n")

    @needs_mpi
    def test_every_rank_knows_the_forbidden_edges(self):
        graph = self.write("g.txt", "1 2 5\n2 3 6\n1 3 -1e30\n")
        self.assertEqual(self.json(graph, "--size", 3, ranks=2)["weight"], 11 - 10**30)


class Streams(ProgramTest):
    def test_an_open_log_is_added_to(self):
        graph = self.write("g.txt", TRIANGLE)
        for words, written in (([graph, "-o"], "3 18\n1 2 3\n"), ([graph, "--trace"], ",18,3,end,"),
                               (["convert", graph], "p edge 3 3\n"),
                               (["generate", "gnp", "--vertices", 9], "p edge 9")):
            for name in ("/dev/stderr", "/dev/fd/{}", "/proc/self/fd/{}"):
                self.write("log", "earlier\n")
                with self.subTest(words=words, name=name), open(self.folder / "log", "a") as log:
                    self.call(*words, name.format(log.fileno()), "-q", pass_fds=[log.fileno()],
                              stderr=log if name == "/dev/stderr" else subprocess.PIPE)
                    self.assertTrue(self.read("log").startswith("earlier\n"))
                    self.assertEqual(self.read("log").count(written), 1)
                    self.assertEqual(sorted(os.listdir(self.folder)), ["g.txt", "log"])

    def test_a_closed_descriptor_is_refused_at_the_start(self):
        self.refused(self.write("g.txt", TRIANGLE), "-o", "/dev/fd/99", saying="cannot be written")

    def test_a_named_pipe_gets_one_solution(self):
        os.mkfifo(self.folder / "pipe")
        process = self.start(self.write("g.txt", TRIANGLE), "-o", "pipe")
        self.assertEqual(self.read("pipe"), "3 18\n1 2 3\n")
        self.finish(process)


class StoppingWhileReading(ProgramTest):
    def setUp(self):
        super().setUp()
        os.mkfifo(self.folder / "pipe")
        self.write("saved", "untouched")

    def assert_stopped(self, process, reason):
        result = json.loads(self.finish(process).stdout)
        self.assertEqual((result["status"], result["stopped_by"]), ("unknown", reason))
        self.assertEqual(self.read("saved"), "untouched")

    def test_a_time_limit_ends_the_wait_for_a_pipe(self):
        for command in (["solve"], ["enumerate", "--count"]):
            process = self.start(*command, "pipe", "-t", 0.1, "--json", "--checkpoint", "saved")
            self.assert_stopped(process, "time-limit")

    def test_a_signal_does_too(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1):
            process = self.start("pipe", "--json", "--checkpoint", "saved")
            with open(self.folder / "pipe", "w"):
                process.send_signal(number)
                self.assert_stopped(process, "signal")

    @needs_mpi
    def test_all_ranks_stop(self):
        self.assert_stopped(self.start("pipe", "-t", 0.1, "--json", ranks=2), "time-limit")
        graph = self.write("empty.clq", "p edge 3000 0\n")
        process = self.start(graph, "--complement", "--edge-weights", "mod200", "-t", 0, "--json",
                             "--checkpoint", "saved", ranks=2)
        self.assert_stopped(process, "time-limit")
