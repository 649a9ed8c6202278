#!/usr/bin/python3
"""Submits the scripts of jobs/ to a throw-away SLURM and checks their results. It needs root.

With MEWC_LONG_GRAPH set to a graph whose proof takes several minutes under --edge-weights mod200,
and MEWC_LONG_WEIGHT to its optimum, it also lets the wall time send the signals.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import unittest

from support import (ROOT, SOLVER, ClusterTest, generate, generate_lasting, generate_network,
                     main_inside, wait_until, write_sysfs)


class JobsTest(ClusterTest):
    def setUp(self):
        super().setUp()
        self.graph = self.folder / "a graph.clq"
        self.expected = generate(self.graph, 100)
        write_sysfs(self.folder / "sys", sockets=1, caches_per_socket=2, cores_per_cache=2)
        self.addCleanup(self.run_here, "scancel", "--user=root")

    def run_here(self, *command, **variables):
        variables["MEWC_SYSFS"] = str(self.folder / "sys")
        return subprocess.run([str(word) for word in command], cwd=self.folder, check=True,
                              env={**os.environ, **variables}, text=True, timeout=300,
                              stdout=subprocess.PIPE).stdout.strip()

    def submit(self, script, *arguments, options="", **variables):
        return self.run_here("sbatch", "--parsable", *options.split(), ROOT / "jobs" / script,
                             *arguments, **variables)

    def states(self, job):
        return set(self.run_here("squeue", "-h", "--states=all", "-j", job, "-o", "%T").split())

    def log(self):
        return "".join(path.read_text() for path in sorted(self.folder.glob("slurm-*.out")))

    def finish(self, job, state="COMPLETED", seconds=180):
        """Waits for the job, and returns the folder of its results."""
        wait_until(lambda: self.states(job) <= {"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT"},
                   f"job {job}", seconds, pause=0.5)
        self.assertEqual(self.states(job), {state}, self.log())
        return self.folder / f"mewc-{job}"

    def result(self, job, **waiting):
        return json.loads((self.finish(job, **waiting) / "result.json").read_text())

    def warn(self, job):
        """Sends what --signal=B:USR1 would send at the end of the wall time."""
        self.run_here("scancel", "--batch", "--signal=USR1", job)

    def test_solve_has_a_rank_for_each_l3_group_unless_told_otherwise(self):
        for launcher, options, layout in [("mpirun", "", (2, 2)), ("srun", "", (2, 2)),
                                          ("srun", "--ntasks-per-node=3", (3, 1)),
                                          ("mpirun", "--cpus-per-task=1", (4, 1)),
                                          ("mpirun", "--cpus-per-task=4", (1, 4))]:
            with self.subTest(launcher=launcher, options=options):
                job = self.submit("solve.sbatch", self.graph, options=options,
                                  MEWC_LAUNCHER=launcher)
                result = self.result(job)
                self.assert_proved(result, self.expected)
                self.assertEqual((result["ranks"], result["threads"]), layout)
                SOLVER.call("verify", self.graph, self.finish(job) / "result.solution")

    def test_a_job_that_is_submitted_from_another_has_its_own_layout(self):
        outer = ["srun", "--ntasks-per-node=1", "--ntasks=1", "--cpus-per-task=3",
                 "--mem-per-cpu=50"]
        for launcher, options, layout in [("mpirun", [], (2, 2)), ("srun", [], (2, 2)),
                                          ("srun", ["--ntasks=1"], (1, 4)),
                                          ("mpirun", ["--cpus-per-task=2"], (2, 2))]:
            with self.subTest(launcher=launcher, options=options):
                job = self.run_here(*outer, "sbatch", "--parsable", *options,
                                    ROOT / "jobs" / "solve.sbatch", self.graph,
                                    MEWC_LAUNCHER=launcher)
                result = self.result(job)
                self.assertEqual((result["ranks"], result["threads"]), layout)

    def test_whole_nodes_come_with_all_their_memory(self):
        for script in "solve", "requeue", "strong-scaling", "weak-scaling":
            job = self.submit(f"{script}.sbatch", options="--hold")
            self.assertIn("MinMemoryNode=0 ", self.run_here("scontrol", "show", "job", job))

    def test_the_requeueing_job_counts_cliques(self):
        job = self.submit("requeue.sbatch", "enumerate", self.graph, "--count")
        alone = self.run_here(SOLVER.program, "enumerate", self.graph, "--count", "-q")
        self.assertEqual(self.result(job)["count"], int(alone))

    def test_the_tasks_of_an_array_share_no_seed_and_no_trace(self):
        folder = self.finish(self.submit("array.sbatch", self.graph, "--", "--runs", 3,
                                         "--trace=trace.csv", options="--array=1-2"))
        seeds = [run["seed"] for path in sorted(folder.glob("*.json"))
                 for run in json.loads(path.read_text())["runs"]]
        self.assertEqual(seeds, [1, 2, 3, 4, 5, 6])
        for task, own in (1, {"1", "2", "3"}), (2, {"4", "5", "6"}):
            with (self.folder / f"{task}-trace.csv").open() as file:
                self.assertEqual({row["seed"] for row in csv.DictReader(file)}, own)

    def test_a_certificate_is_checked_in_parts(self):
        self.finish(self.submit("array.sbatch", self.graph, "--", "--certificate", "proof",
                                options="--array=1"))
        self.run_here(SOLVER.program, "convert", self.graph, "plain.clq")
        folder = self.finish(self.submit("check.sbatch", "plain.clq", "1-proof",
                                         options="--array=1-3"))
        self.assertRegex((folder / "verdict").read_text(),
                         rf"(?s)weighs {self.expected['weight']}\n.*accepted +all 3 parts")

    def test_the_ranks_of_srun_share_a_large_graph(self):
        expected = generate_network(self.graph)
        job = self.submit("solve.sbatch", self.graph, MEWC_LAUNCHER="srun")
        self.assert_proved(self.result(job), expected)
        self.assertNotIn("each hold a copy", self.log())

    def test_srun_takes_the_sites_kind_of_mpi(self):
        shown = self.run_here("sbatch", "--wait", "--output=out", "--wrap",
                              f"'{ROOT}/jobs/launch' 2 1 env", MEWC_LAUNCHER="srun",
                              SLURM_MPI_TYPE="pmi2")
        variables = (self.folder / "out").read_text()
        self.assertIn("PMI_RANK=1", variables, shown)
        self.assertNotIn("PMIX_RANK", variables)

    def test_an_exported_squeue_filter_does_not_hide_the_job(self):
        job = self.submit("solve.sbatch", self.graph, SQUEUE_STATES="PENDING", SQUEUE_NAMES="other")
        self.assert_proved(self.result(job), self.expected)

    def test_a_run_that_saves_nothing_is_not_requeued(self):
        slow = self.folder / "slow-start"
        slow.write_text("#!/bin/sh\ntouch started\nexec sleep 600\n")
        slow.chmod(0o755)
        job = self.submit("requeue.sbatch", self.graph, options="--ntasks=1", MEWC_PAR=str(slow))
        wait_until((self.folder / "started").exists, "the start")
        self.warn(job)
        self.finish(job, "FAILED")
        self.assertIn("saved no progress", self.log())

    def test_a_warned_solve_ends_with_a_clique(self):
        job = self.submit("solve.sbatch", self.graph, "-a", "tabu", "-t", "10m")
        wait_until((self.folder / f"mewc-{job}" / "result.solution").exists, "a first clique")
        self.warn(job)
        result = self.result(job)
        self.assertEqual((result["status"], result["stopped_by"]), ("feasible", "signal"))

    def test_bad_input_fails_the_job_and_is_not_requeued(self):
        self.finish(self.submit("requeue.sbatch", "absent.clq"), "FAILED")
        self.assertIn("absent.clq", self.log())

    def test_the_requeueing_job_is_signalled_twice_and_proves_the_optimum(self):
        expected = generate_lasting(self.graph, cpu_seconds=3)
        for launcher in "mpirun", "srun":
            with self.subTest(launcher=launcher):
                job = self.submit("requeue.sbatch", self.graph, "--checkpoint-every", "0.1",
                                  options="--ntasks=2 --cpus-per-task=1", MEWC_LAUNCHER=launcher)
                checkpoint = self.folder / f"mewc-{job}" / "checkpoint"
                saved = b""
                for _ in range(2):
                    wait_until(lambda: checkpoint.exists() and checkpoint.read_bytes() != saved,
                               "a new checkpoint")
                    self.warn(job)
                    wait_until(lambda: self.states(job) == {"PENDING"}, "the requeueing", 60, 0.5)
                    saved = checkpoint.read_bytes()
                result = self.result(job)
                self.assert_proved(result, expected)
                self.assertTrue(result["resumed"])
                self.assertIn(" Restarts=2 ", self.run_here("scontrol", "show", "job", job))

    @unittest.skipUnless("MEWC_LONG_GRAPH" in os.environ, "takes minutes; set MEWC_LONG_GRAPH")
    def test_the_wall_time_signals_the_requeueing_job(self):
        job = self.submit("requeue.sbatch", os.path.abspath(os.environ["MEWC_LONG_GRAPH"]),
                          "--edge-weights", "mod200",
                          options="--time=1 --signal=B:USR1@30 --ntasks=2 --cpus-per-task=1")
        self.assert_proved(self.result(job, seconds=3600),
                           {"weight": int(os.environ["MEWC_LONG_WEIGHT"])})
        signals = self.log().count("back into the queue")
        print(f"signalled {signals} times", file=sys.stderr)
        self.assertGreaterEqual(signals, 2)

    def test_an_array_takes_graphs_and_seeds_in_turn(self):
        other = generate(self.folder / "b.clq", 60)
        folder = self.finish(self.submit("array.sbatch", self.graph, "b.clq", "--", "-t", "1m",
                                         options="--array=1-3"))
        for name, expected, seed in [("1-a graph.clq", self.expected, 1), ("2-b.clq", other, 1),
                                     ("3-a graph.clq", self.expected, 2)]:
            result = json.loads((folder / f"{name}-seed{seed}.json").read_text())
            self.assert_proved(result, expected)
            self.assertEqual(result["seed"], seed)

    def runs(self, folder, *columns):
        with (folder / "runs.csv").open() as file:
            return [tuple(row[column] for column in columns) for row in csv.DictReader(file)]

    def from_a_copy(self, script, *arguments):
        """The folder of a finished study, whose script was outside the checkout."""
        shutil.copytree(ROOT / "jobs", self.folder / "my jobs")
        folder = self.finish(self.run_here("sbatch", "--parsable", f"my jobs/{script}", *arguments))
        self.assertIn("my jobs/launch", (folder / "report.html").read_text())
        self.assertTrue(list(folder.glob("plots/speed-up-*.pdf")))
        return folder

    def test_a_strong_study_fills_the_allocation(self):
        folder = self.from_a_copy("strong-scaling.sbatch", self.graph, "--threads", 2, "--backends",
                                  "openmp", "--seeds", 1)
        weight = str(self.expected["weight"])
        self.assertEqual(self.runs(folder, "ranks", "threads", "weight"),
                         [("1", "1", weight), ("1", "2", weight), ("2", "2", weight)])

    def test_a_weak_study_grows_the_graph(self):
        folder = self.from_a_copy("weak-scaling.sbatch", 100, "--repeats", 1)
        self.assertEqual(self.runs(folder, "ranks", "vertices"),
                         [("1", "100"), ("2", "112"), ("4", "126")])

    def study(self, *words):
        return [SOLVER.program.with_name("mewc-study"), self.graph, "--launcher=sbatch",
                "--output=study", *words]

    def logs(self):
        return sorted(path.name for path in self.folder.glob("study/logs/*"))

    def test_a_study_of_several_layouts_is_one_job(self):
        self.run_here(*self.study("--ranks", 1, 3, "--", "-t", 60), MEWC_LAUNCHER="srun")
        self.assertEqual(self.runs(self.folder / "study", "ranks", "status"),
                         [("1", "optimal"), ("3", "optimal")])
        self.assertEqual(len(self.logs()), 1)

    def test_an_array_is_not_submitted_twice_and_takes_only_new_seeds(self):
        words = self.study("--seeds=2", "--launcher-options=--hold")
        with subprocess.Popen(words, cwd=self.folder) as first:
            wait_until(lambda: self.run_here("squeue", "-h"), "the array", 60, 0.2)
            first.kill()
        with subprocess.Popen(words, cwd=self.folder, stderr=subprocess.PIPE, text=True) as second:
            self.assertIn("Waiting for job", second.stderr.readline())
            self.run_here("scontrol", "release", self.run_here("squeue", "-h", "-o", "%F"))
            self.assertEqual(second.wait(180), 0)
        self.assertEqual(len(self.logs()), 2)
        self.run_here(*self.study("--seeds=3"))
        self.assertEqual(len(self.logs()), 3)
        self.assertEqual(self.runs(self.folder / "study", "seed"), [("1",), ("2",), ("3",)])

    def test_the_estimates_line_works_from_the_users_folder(self):
        line = self.run_here(SOLVER.program, "estimate", self.graph.name, "-q").splitlines()[-1]
        job = self.run_here("bash", "-c", line, MEWC_PAR="").split()[-1]
        self.assert_proved(self.result(job), self.expected)


if __name__ == "__main__":
    main_inside("with-slurm")
