"""A study's arithmetic, on runs whose figures are known."""

import shutil

from study import StudyTest


class Figures(StudyTest):
    def test_quality(self):
        script = {"a 1 1": {"trace": [[1, 6], [2, 10], [9, 10]]}, "a 2 1": {"trace": [[1, 4]]},
                  "a 3 1": {"trace": [[5, 10]]}, "b": {"trace": [[3, 6]]}}
        words = ["--algorithms", "a", "b", "--seeds", 3, "--"]
        columns = "best", "mean", "success_rate", "time_to_target", "expected_time_to_target"
        for options, expected in (
                ([], [("10", "8", "0.666667", "3.5", "8.0"), ("6", "6", "0.0", "", "")]),
                (["--target", 5], [("10", "8", "0.666667", "3.0", "7.5"),
                                   ("6", "6", "1.0", "3.0", "3.0")]),
                (["--minimize"], [("4", "8", "0.333333", "1.0", "19.0"),
                                  ("6", "6", "0.0", "", "")])):
            with self.subTest(options):
                self.scripted(script, *words, *options)
                self.assertEqual(self.rows("summary.csv", *columns), expected)
                shutil.rmtree(self.folder / "out")

    def test_scaling(self):
        self.scripted({}, "--threads", 1, 2)
        self.assertEqual(self.rows("summary.csv", "speed_up", "efficiency", "search_efficiency",
                                   "extra_nodes", "steals", "busy_share")[-1],
                         ("1.8", "0.9", "1.0", "0.1", "6.0", "0.875"))
        self.assertEqual(self.rows("workers.csv", "busy_seconds", "idle_seconds")[-1],
                         ("3.0", "1.0"))

    def test_under_a_time_limit_speed_is_nodes_per_second(self):
        self.scripted({"exact": {"stopped_by": "time-limit"}}, "--threads", 1, 2)
        self.assertEqual(self.rows("summary.csv", "speed_up", "extra_nodes")[-1], ("1.98", ""))

    def test_runs_that_contradict_each_other_fail_the_study(self):
        def proof(weight):
            return {"status": "optimal", "weight": weight, "bound": weight}

        for one, other, options, wrong in (
                (proof(7), proof(8), [], True), (proof(7), proof(7), [], False),
                (proof(7), {"weight": 8}, [], True), (proof(7), {"weight": 6}, [], False),
                (proof(7), {"weight": 6}, ["--minimize"], True),
                (proof(7), {"weight": 8}, ["--minimize"], False),
                ({"weight": 5, "bound": 7}, {"weight": 8}, [], True),
                ({"status": "infeasible", "weight": None}, {}, [], True),
                ({"count": 3}, {"count": 4}, [], True)):
            with self.subTest(one=one, other=other, options=options):
                self.scripted({"a": one, "b": other}, "--algorithms", "a", "b", "--", *options,
                              status=int(wrong))
                self.assertEqual("WRONG" in self.read("out/report.html"), wrong)
                shutil.rmtree(self.folder / "out")
