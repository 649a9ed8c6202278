"""From `--certificate` to the verdict of mewc-check, also over ranks, kills and a job array."""

import os
import signal
import subprocess
import time
from pathlib import Path

from program import FRIENDS, PATIENCE, PROGRAM, ROOT, ProgramTest, needs_mpi

CHECKER = Path(PROGRAM).with_name("mewc-check")


class CertificateTest(ProgramTest):
    def check(self, *words, status=0):
        run = subprocess.run([CHECKER, *map(str, words)], cwd=self.folder, capture_output=True,
                             text=True, timeout=PATIENCE)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run.stdout + run.stderr


class Certificates(CertificateTest):
    def test_the_statement_is_that_of_the_solve(self):
        graph, cliques = self.small_graph(1, least=-1000)
        triangles = [weight for clique, weight in cliques.items() if len(clique) == 3]
        for words, claim in [
                ([], f"heaviest clique of such a size weighs {max(cliques.values())}\n"),
                (["--size", 3, "--minimize"], f"lightest clique of such a size weighs "
                                              f"{min(triangles)}\n"),
                (["--min-size", 10], "10 to 11\nclaim       there is no clique"),
                (["--size", 20], "20 to 20\nclaim       there is no clique")]:
            for bound in "auto", "semidefinite", "linear":
                with self.subTest(words=words, bound=bound):
                    self.call(graph, *words, "--bound", bound, "--certificate", "proof")
                    self.assertIn(claim, self.check(graph, "proof"))

    def test_weight_rules_are_given_to_the_checker_too(self):
        graph, _ = self.small_graph(2)
        for words in (["--edge-weights", "mod200"], ["--vertex-weights", "mod200"],
                      ["--edge-weights", "unit"], ["--edge-weights=file", "--vertex-weights=unit"]):
            weight = self.json(graph, *words, "--certificate", "proof")["weight"]
            self.assertIn(f"weighs {weight}\n", self.check(graph, "proof", *words))
            self.assertIn("another weight", self.check(graph, "proof", status=1))

    def test_other_graphs_go_through_convert(self):
        decimals = self.write("d.txt", "a b 0.125\nb c -1.5e-2\na c 2.50\nc d 2.6\n")
        large = self.write("l.txt", "a b 1e30\nb c 2e30\n")
        for graph, words in [(FRIENDS, []), (FRIENDS, ["--exclude", "Ada"]), (decimals, []),
                             (FRIENDS, ["--complement"]), (FRIENDS, ["--min-edge-weight", 6]),
                             (FRIENDS, ["--edge-weights", "mod200"]), (large, [])]:
            with self.subTest(graph=graph, words=words):
                weight = self.json(graph, *words, "--certificate", "proof")["weight"]
                self.call("convert", graph, "plain.clq", *words)
                said = self.check("plain.clq", "proof").split("weighs ")[1].split()[0]
                self.assertEqual(float(said), float(weight))
        self.assertIn("mewc-par convert", self.check(FRIENDS, "proof", status=2))

    def test_a_budget_and_quotas_come_from_the_table(self):
        pairs, staff = ROOT / "examples" / "synergy.csv", ROOT / "examples" / "staff.csv"
        words = ["--vertex-table", staff, "--exclude", "Ben"]
        weight = self.json(pairs, *words, "--budget", 400.5, "--quota", "analyst=2:", "--bound",
                           "knapsack", "--certificate", "proof")["weight"]
        self.call("convert", pairs, "plain.clq", *words)
        self.assertIn("budget      400.5\nquota       2 to 11 of the 4 vertices of 'analyst'\n"
                      f"claim       the heaviest clique within these limits weighs {weight}\n",
                      self.check("plain.clq", "proof", "--vertex-table", staff))
        self.assertIn("--vertex-table", self.check("plain.clq", "proof", status=2))
        cheap = self.write("cheap.csv", staff.read_text().replace("engineer,120", "engineer,1"))
        self.check("plain.clq", "proof", "--vertex-table", cheap, status=1)

    def test_a_table_weighs_the_vertices_of_a_dimacs_file(self):
        graph = self.write("g.clq", "p edge 3 3\nn 1 50\nn 2 7\ne 1 2 1\ne 1 3 1\ne 2 3 1\n")
        table = ["--vertex-table", self.write("t.csv", "id,weight,cost\n1,2,1\n2,,1\n3,4,1\n")]
        self.call(graph, *table, "--budget", 2, "--certificate", "proof")
        self.assertIn("weighs 12\n", self.check(graph, "proof", *table))

    def test_what_it_cannot_cover_is_refused(self):
        rounded = self.write("r.txt", "a b 1e-30\nb c 1.5\nc d 2\n")
        for words, saying in [([FRIENDS, "--include", "Ada"], "--include"),
                              ([FRIENDS, "--top", 2], "list"), ([FRIENDS, "--all-optimal"], "list"),
                              ([FRIENDS, "-a", "tabu"], "heuristic"), ([rounded], "rounded")]:
            self.refused(*words, "--certificate", "proof", saying=saying)
        self.refused(rounded, "--certificate", rounded, saying="would overwrite the graph")
        self.refused(FRIENDS, "--certificate", "absent/proof", saying="cannot be written")
        self.assertEqual([path.name for path in self.folder.iterdir()], [rounded])

    def test_no_proof_no_certificate(self):
        graph = self.endless_graph()
        run = self.call(graph, "-t", 0.05, "--certificate", "proof")
        self.assertIn("no certificate was written", run.stderr)
        self.assertEqual([path.name for path in self.folder.iterdir()], [graph])

    def test_a_full_disk_loses_the_certificate_but_not_the_answer(self):
        run = self.call(FRIENDS, "--certificate", "/dev/full", status=1)
        self.assertIn("optimal", run.stdout)
        self.assertIn("no certificate was written", run.stderr)

    def test_bad_usage(self):
        graph, _ = self.small_graph(3)
        self.call(graph, "--certificate", "proof")
        for words in (["--part", "0/2"], ["--part", "3/2"], ["--part", "2"], ["--threads", "0"],
                      ["--edge-weights"], ["--size", "3"], ["extra"]):
            self.assertNotIn("accepted", self.check(graph, "proof", *words, status=2))
        self.assertIn("absent", self.check(graph, "absent", status=2))
        self.assertIn("no certificate", self.check(graph, graph, status=1))

    def task(self, number, *words):
        """One of three, as SLURM would start it."""
        self.write("squeue", "#!/bin/sh\n")
        (self.folder / "squeue").chmod(0o755)
        variables = dict(SLURM_JOB_ID="7", SLURM_JOB_NAME="check", SLURM_CPUS_ON_NODE="2",
                         SLURM_ARRAY_TASK_ID=str(number), SLURM_ARRAY_TASK_MAX="3",
                         MEWC_CHECK=str(CHECKER), PATH=f"{self.folder}:{os.environ['PATH']}")
        return subprocess.run([ROOT / "jobs" / "check.sbatch", *words], cwd=self.folder,
                              env=variables, capture_output=True, timeout=PATIENCE).returncode

    def test_the_job_script_waits_for_all_parts_of_one_certificate(self):
        graph, _ = self.small_graph(4)
        self.call(graph, "--certificate", "proof")
        self.call(graph, "--certificate", "other", "--size", 2)
        for number, certificate in (3, "proof"), (2, "other"), (1, "proof"):
            self.assertEqual(self.task(number, graph, certificate), 0)
            self.assertFalse((self.folder / "mewc-7" / "verdict").exists())
        self.assertEqual(self.task(2, graph, "proof"), 0)
        self.assertIn("accepted    all 3 parts", self.read("mewc-7/verdict"))
        self.assertEqual(self.task(2, graph, self.write("cut", self.read("proof")[:-9])), 1)
        self.assertRegex(self.read("mewc-7/verdict"), "^rejected")


@needs_mpi
class Kills(CertificateTest):
    def kill(self, launcher):
        """All ranks at once, without a chance to save."""
        tasks = Path(f"/proc/{launcher.pid}/task").glob("*/children")
        for rank in " ".join(path.read_text() for path in tasks).split():
            os.kill(int(rank), signal.SIGKILL)
        launcher.communicate(timeout=PATIENCE)

    def test_five_ranks_are_killed_twice_and_two_go_on(self):
        self.call("generate", "gnp", "g.clq", "--vertices", 36, "--density", 1,
                  "--min-edge-weight", -100, "--max-edge-weight", 100)
        # The linear bound is weak there, so its tree has thousands of nodes and 20 MB of steps.
        words = ["g.clq", "--bound", "linear", "--tune", "hand-over=0", "--threads", 1, "-q",
                 "--certificate", "proof", "--checkpoint", "saved", "--checkpoint-every", 0.01]
        steps = self.folder / "saved.steps"
        for _ in range(2):
            enough = (steps.stat().st_size if steps.exists() else 0) + 1_000_000
            launcher = self.start(*words, ranks=5)
            while launcher.poll() is None and not (
                    (self.folder / "saved").exists() and steps.stat().st_size > enough):
                time.sleep(0.002)
            self.kill(launcher)
            self.assertFalse((self.folder / "proof").exists())
        result = self.json(*words, ranks=2)
        self.assertTrue(result["resumed"])
        # If one node's proof were lost, the certificate would be a single search.
        self.assertGreater(self.read("proof").count("multipliers"), 100)
        self.assertIn(f"weighs {result['weight']}\n", self.check("g.clq", "proof"))
