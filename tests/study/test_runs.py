"""Which runs a study makes: each once, however it is stopped and repeated."""

import fcntl
import json
import shlex
import signal
import subprocess

from program import FRIENDS, needs_mpi
from study import StudyTest


class Runs(StudyTest):
    def calls(self):
        return self.read("calls.txt").splitlines()

    def test_a_stopped_study_resumes(self):
        words = ["--algorithms", "a", "b", "--seeds", 3]
        self.scripted({"b 1 1": {"signal": signal.SIGKILL}}, *words, status=-signal.SIGKILL)
        stopped = self.scripted({"a 3 1": {"signal": signal.SIGTERM}}, *words, status=130)
        self.assertIn("INCOMPLETE: 2 of 6", stopped.stderr)
        self.assertIn("INCOMPLETE", self.read("out/report.html"))
        self.scripted({}, *words)
        self.assertEqual(self.calls(), ["a 1 1", "b 1 1", "b 1 1", "a 2 1", "b 2 1", "a 3 1",
                                        "a 3 1", "b 3 1"])
        self.assertEqual(self.rows("runs.csv", "algorithm", "seed"),
                         [(algorithm, seed) for algorithm in "ab" for seed in "123"])
        self.assertEqual(list(self.folder.glob("out/.*.part")), [])

    def test_only_new_and_damaged_runs_are_made(self):
        self.scripted({}, "--seeds", 2)
        self.scripted({}, "--seeds", 3)
        self.write("out/runs/g.clq.exact.1x1.seed1.json", '{"study": {')
        self.scripted({}, "--algorithms", "tabu", "exact")
        self.assertEqual(self.calls(), ["exact 1 1", "exact 2 1", "exact 3 1", "tabu 1 1",
                                        "exact 1 1"])
        self.assertEqual(len(self.rows("runs.csv")), 4)

    def test_a_failed_run_stops_nothing_and_is_tried_again(self):
        script = {"exact 1 1": {"crash": "no luck"}, "exact 2 1": {"stopped_by": "signal"},
                  "exact 3 1": {"ranks": 2}}
        self.scripted(script, "--seeds", 4, status=1)
        self.assertEqual(self.rows("runs.csv", "status"), [("failed",)] * 3 + [("feasible",)])
        self.assertEqual(self.rows("summary.csv", "failed", "success_rate"), [("3", "0.25")])
        self.assertIn("seed 1: no luck", self.read("out/report.html"))
        self.scripted({}, "--seeds", 4)
        self.assertEqual((len(self.calls()), len(self.rows("runs.csv"))), (7, 4))

    def test_a_folder_of_another_study_is_refused(self):
        graph = self.write("g.txt", "1 2 5\n")
        table = self.write("v.csv", "id,weight\n1,1\n2,1\n")
        words = [graph, "--", "--vertex-table", table]
        self.study(*words)
        before = self.read("out/runs.csv")
        self.assertIn("other options (-- --vertex-table v.csv)",
                      self.study(*words, "--minimize", status=2).stderr)
        self.write(graph, "1 2 6\n")
        self.assertIn("is not the graph", self.study(*words, status=2).stderr)
        self.write(table, "id,weight\n1,1\n2,2\n")
        self.assertIn("other contents", self.study(*words, status=2).stderr)
        (self.folder / "out/study.json").unlink()
        self.assertIn("another --output", self.study(*words, status=2).stderr)
        self.assertEqual(self.read("out/runs.csv"), before)

    def test_options_with_which_nothing_worked_may_be_mended(self):
        self.study(FRIENDS, "--seeds", 2, "--", "--format", "dimacs", status=1)
        self.study(FRIENDS)
        self.assertEqual(self.rows("runs.csv", "weight"), [("39",)])

    def test_two_studies_do_not_share_a_folder(self):
        self.study(FRIENDS)
        with (self.folder / "out/.lock").open() as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.assertIn("at work", self.study(FRIENDS, status=2).stderr)

    def test_bad_usage_is_refused_before_any_run(self):
        for words, saying in (([FRIENDS, "--algorithms", "tabu", "tabo"], "tabo"),
                              ([FRIENDS, "--", "--sise", 3], "did you mean --size"),
                              ([FRIENDS, "--size", 3], "go after --"),
                              ([FRIENDS, "--", "--threads=2"], "before the --"),
                              ([FRIENDS, "--", "-t", "soon"], "soon"),
                              ([FRIENDS, "--seeds", 0], "no number"),
                              (["absent.clq"], "no such file"), (["."], "./*.clq"),
                              ([], "either graphs")):
            self.assertIn(saying, self.study(*words, status=2).stderr)
        self.assertFalse((self.folder / "out").exists())

    def test_a_dry_run_prints_what_is_left_and_its_cost(self):
        words = [FRIENDS, "--threads", 1, 3, "--seeds", 2, "--dry-run", "--", "-t", "90m"]
        *commands, cost = self.study(*words).stdout.splitlines()
        self.assertEqual((len(commands), cost),
                         (4, "# 4 of 4 runs are left to make, in at most 12 core-hours."))
        self.assertFalse((self.folder / "out").exists())
        self.study(FRIENDS, "--", "-t", "90m")
        self.assertIn("3 of 4 runs are left to make, in at most 10.5 ", self.study(*words).stdout)
        printed = subprocess.check_output(shlex.split(commands[-1]), cwd=self.folder)
        self.assertEqual([json.loads(printed)[key] for key in ("weight", "seed", "threads")],
                         [39, 2, 3])

    def test_graphs_of_one_name_stay_apart(self):
        for folder, weight in ("a", 5), ("b", "12345678901234567.25"):
            (self.folder / folder).mkdir()
            self.write(f"{folder}/info", f"1 2 {weight}\n")
        self.study("a/info", "b/info", "./a/info", self.write("info", "1 2 -3\n"), "--", "--size=2")
        self.assertCountEqual(self.rows("summary.csv", "graph", "best"), [
            ("./a/info", "5"), ("b/info", "12345678901234567.25"), ("info", "-3")])

    def test_runs_without_a_clique(self):
        self.study(FRIENDS, "--algorithms", "exact", "tabu", "--", "--size", 8, "--iterations", 50)
        self.assertEqual(self.rows("runs.csv", "status", "weight"),
                         [("infeasible", ""), ("unknown", "")])

    def test_counting(self):
        self.study(FRIENDS, "--threads", 1, 2, "--", "enumerate")
        count = self.call("enumerate", FRIENDS, "--count").stdout.strip()
        self.assertEqual(self.rows("summary.csv", "count"), [(count,)] * 2)

    @needs_mpi
    def test_weak_scaling_on_ranks(self):
        self.study("--weak", 40, "--ranks", 1, 3)
        self.assertEqual(self.rows("runs.csv", "ranks", "vertices", "status"),
                         [("1", "40", "optimal"), ("3", "48", "optimal")])
        self.assertIn("Weak scaling", self.read("out/summary.tex"))
