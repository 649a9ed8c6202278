"""mewc-par estimate, and the time left in the progress table."""

import re
import shlex

from program import FRIENDS, ProgramTest, needs_mpi


class Estimate(ProgramTest):
    def graph(self, vertices, density, name="graph.clq"):
        self.call("generate", "gnp", name, "--vertices", vertices, "--density", density,
                  "--max-edge-weight", 100)
        return name

    def estimate(self, *words, **options):
        """With as much time as a busy machine needs."""
        for seconds in (0.4, 2, 10, 50):
            result = self.json("estimate", *words, "-t", seconds, **options)
            if result["nodes_needed"] is not None:
                break
        for key in ("nodes_needed", "core_seconds"):
            self.assertLessEqual(result[key + "_low"], result[key])
            self.assertLessEqual(result[key], result[key + "_high"])
        return result

    def test_an_easy_proof_is_run_to_its_end(self):
        words = [self.graph(60, 0.6), "--threads", 1, "--exclude", "1,2", "--max-size", 5]
        solved, result = self.json(*words), self.estimate(*words)
        self.assertEqual((result["status"], result["weight"]), ("optimal", solved["weight"]))
        self.assertAlmostEqual(result["nodes_needed"] / solved["nodes"], 1, delta=0.01)
        self.assertIsNone(result["assumption"])
        self.assertIn("needs no cluster", self.call("estimate", *words).stdout)

    def test_the_job_asks_the_same_question(self):
        graph = self.write("it's $here.csv", FRIENDS.read_text("utf-8"))
        words = [graph, "--exclude", "Ada", "--exclude", "Dev", "--minimize", "--size", 2]
        job = shlex.split(self.estimate(*words, "--threads", 1, "-o", "best.sol")["sbatch"])
        self.assertEqual(job[:3], ["sbatch", "--nodes=1", "--time=0:10:00"])
        self.assertIn("solve result", self.read(job[3]))
        self.assertEqual(self.json(*job[4:])["vertices"], self.json(*words)["vertices"])
        self.assertFalse({"--threads", "--time-limit", "--output", "--json"} & set(job))
        self.assertFalse((self.folder / "best.sol").exists())

    def test_a_long_proof_gets_the_cores_that_it_needs(self):
        result = self.estimate(self.graph(1000, 0.65), "--bound", "colouring", "--node-cores", 2)
        nodes, hours, minutes = map(int, re.search(r"--nodes=(\d+) --time=(\d+):(\d+)",
                                                   result["sbatch"]).groups())
        self.assertGreater(result["nodes_needed"], 1e9)
        self.assertIn("optimum", result["assumption"])
        # A job is sized for the high end, up to five times the estimate. One that may need more
        # requeues itself.
        booked = 2 * nodes * (3600 * hours + 60 * minutes)
        high = result["core_seconds_high"]
        self.assertGreater(booked, min(high, 5 * result["core_seconds"]))
        self.assertTrue(booked > high or "requeue" in result["sbatch"], result["sbatch"])

    def test_the_job_keeps_to_the_sites_limits(self):
        words = [self.graph(1000, 0.65), "--bound", "colouring", "--node-cores", 1]
        for limit in "47m", "47:00", "0:47:30", "0-0:47":
            job = self.json("estimate", FRIENDS, "--max-wall-time", limit)["sbatch"]
            self.assertNotIn("max-wall-time", job)
        # About ten jobs' worth, however fast this build is.
        hours, minutes = divmod(11 + int(self.estimate(*words)["core_seconds"]) // 1800, 60)
        days, hours = divmod(hours, 24)
        line = self.estimate(*words, "--max-nodes", 3, "--max-wall-time",
                             f"{days}-{hours}:{minutes}")["sbatch"]
        self.assertRegex(line, rf"--nodes=3 --time=\S*:{minutes:02}:00 \S*/requeue.sbatch graph")
        self.assertNotIn("max-", line)
        for limit in "48", "5:00", "1:2:3:4", "1-2-3", "1:2-3", "-1h", "2:", "soon":
            self.refused("estimate", FRIENDS, f"--max-wall-time={limit}", saying="10 minutes")

    def test_a_hopeless_proof_gets_no_job(self):
        result = self.estimate(self.graph(700, 0.92), "--bound", "colouring")
        self.assertIsNone(result["sbatch"])
        self.assertIn("No cluster would finish", result["advice"])

    def test_no_time_gives_no_figures(self):
        result = self.json("estimate", self.endless_graph(), "-t", 0)
        self.assertEqual((result["nodes_needed"], result["sbatch"]), (None, None))
        self.assertIn("longer time limit", self.call("estimate", "endless.clq", "-t", 0).stdout)

    def test_a_heuristic_is_refused(self):
        self.refused("estimate", FRIENDS, "-a", "tabu", saying="nothing to estimate")

    def test_a_checkpoint_is_only_read(self):
        words = [self.graph(100, 0.7), "--threads", 1, "--checkpoint", "saved"]
        self.assertIn("holds no search", self.estimate(*words)["warnings"][0])
        whole = self.json(*words[:3], "--iterations", "1e9")["nodes"]
        done = self.json(*words, "--iterations", whole * 3 // 4)["nodes"]
        saved = self.folder / "saved"
        before = saved.read_bytes(), saved.stat().st_mtime_ns, sorted(self.folder.iterdir())
        result = self.estimate(*words)
        self.assertEqual((saved.read_bytes(), saved.stat().st_mtime_ns,
                          sorted(self.folder.iterdir())), before)
        self.assertAlmostEqual(result["nodes_needed"] / (whole - done), 1, delta=0.5)
        self.assertTrue(result["sbatch"].endswith("--checkpoint saved"))

    def test_the_checkpoint_of_a_running_job(self):
        words = [self.endless_graph(), "--threads", 1, "--bound", "colouring",
                 "--checkpoint", "saved"]
        job = self.start(*words, "--checkpoint-every", 0.05, "-q")
        self.wait_for("saved")
        self.assertTrue(self.estimate(*words)["resumed"])
        self.assertIsNone(job.poll())

    def test_a_forced_relaxation_is_the_one_estimated(self):
        graph, _ = self.small_graph(3, least=-600)
        self.assertEqual(self.estimate(graph, "--bound", "linear")["search"], "linear")

    @needs_mpi
    def test_ranks_agree_with_one(self):
        words = [self.graph(1000, 0.5), "--threads", 1, "--bound", "colouring"]
        alone, shared = self.estimate(*words), self.estimate(*words, ranks=3)
        self.assertEqual(shared["ranks"], 3)
        self.assertLess(shared["nodes_needed_low"], alone["nodes_needed_high"])
        self.assertLess(alone["nodes_needed_low"], shared["nodes_needed_high"])

    def test_progress_shows_the_time_left(self):
        search = self.start(self.graph(500, 0.8), "--threads", 1, "--bound", "colouring", "-t", 90)
        self.assertTrue(any(re.search(r"\d% +[\d.e]+(min|h|d|y) ", row) for row in search.stderr))
