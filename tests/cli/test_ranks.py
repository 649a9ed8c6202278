"""Under mpirun there is one result or one error, and no rank hangs."""

import json
import os
import resource
import signal
import subprocess

from program import FRIENDS, MPIRUN, PATIENCE, PROGRAM, ProgramTest, maximal, needs_mpi


@needs_mpi
class Ranks(ProgramTest):
    def test_one_result_from_standard_input(self):
        graph, cliques = self.small_graph(9)
        result = self.json("-", "--no-warm-start", "--eager-stealing", "--runs", 2, ranks=3,
                           text=self.read(graph))
        self.assertEqual((result["weight"], result["ranks"]), (max(cliques.values()), 3))

    def test_each_clique_is_listed_once(self):
        graph, cliques = self.small_graph(10)
        lines = self.call("enumerate", graph, "--eager-stealing", ranks=3).stdout.splitlines()
        self.assertCountEqual([tuple(map(int, line.split())) for line in lines], maximal(cliques))

    def test_other_commands_run_once(self):
        self.assertEqual(self.json("info", FRIENDS, ranks=2)["edges"], 15)

    def test_one_message(self):
        for words, saying in (
                ([FRIENDS, "--top", 0], "--top cannot"), (["info", "absent"], "absent:"),
                ([self.write("g.clq", "p edge 2 1\ne 1 3\n")], "g.clq:2:"),
                ([FRIENDS, "--initial", "absent"], "absent:"),
                ([FRIENDS, "--grasp-alpha", -1], "--grasp-alpha")):
            with self.subTest(words):
                self.assertEqual(self.call(*words, ranks=3, status=2).stderr.count(saying), 1)

    def test_sigusr1_is_an_orderly_stop(self):
        process = self.start(self.endless_graph(), "--json", "-o", "best.sol", ranks=2)
        self.wait_for("best.sol")
        process.send_signal(signal.SIGUSR1)
        result = json.loads(self.finish(process).stdout)
        self.assertEqual(result["stopped_by"], "signal")
        self.assertEqual(self.json("verify", "endless.clq", "best.sol")["weight"], result["weight"])


@needs_mpi
class RanksInAScript(ProgramTest):
    def script(self, ranks, text, status=0):
        """In the text, `$M` is the program, `$G` a graph and `$R` the rank."""
        run = subprocess.run(
            [MPIRUN, "-n", str(ranks), "sh", "-c", "R=$OMPI_COMM_WORLD_RANK; " + text],
            env={**os.environ, "M": PROGRAM, "G": str(FRIENDS), "ASAN_OPTIONS": "detect_leaks=0"},
            cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True, text=True,
            timeout=PATIENCE)
        self.assertEqual(run.returncode, status, run.stderr)
        return run

    def test_ranks_that_disagree_are_refused(self):
        self.write("g0", "a b 1\n")
        self.write("g1", "a b 2\n")
        for text, saying in (
                ("$M enumerate $G --count --min-size $((2+R))", "--min-size"),
                ("$M $G --top $((1-R))", "their arguments"), ("$M g$R", "the files"),
                ("$M convert $G out$R.clq", "the files"),
                ("$M $(test $R = 1 && echo info) $G", "the command")):
            with self.subTest(text):
                run = self.script(2, text, status=2)
                self.assertEqual(run.stdout, "")
                self.assertEqual(run.stderr.count("disagree on " + saying), 1, run.stderr)
                self.assertIn("MEWC_ALONE=1", run.stderr)
        self.assertCountEqual(self.script(2, "MEWC_ALONE=1 $M g$R | grep weight").stdout.split(),
                              ["weight", "1", "weight", "2"])

    def test_ranks_may_differ_in_their_machines_and_paths(self):
        self.write("copy0", FRIENDS.read_text("utf-8"))
        self.write("copy1", FRIENDS.read_text("utf-8"))
        self.write("start", "1 0\nAda\n")
        run = self.script(3, """
            case $R in 0) own='--json --checkpoint saved --initial start';;
                       1) own='--pin none --simd scalar --backend openmp';; esac
            $M copy$R --threads $((1+R)) -o best$R $own""")
        result = json.loads(run.stdout)
        self.assertEqual((result["weight"], len(result["workers"])), (39, 6))
        self.assertEqual([path.name for path in self.folder.glob("best*")], ["best0"])

    def test_mpi_starts_only_where_it_is_needed(self):
        self.assertEqual(self.script(1, "$M $G && $M $G").stdout.count("optimal"), 2)
        output = self.script(2, "$M --version && $M --help && $M help methods && $M $G").stdout
        self.assertEqual((output.count("Usage:"), output.count(" optimal\n")), (1, 1))

    def test_a_second_start_of_mpi_is_explained(self):
        errors = self.script(2, "$M $G; $M $G; echo status $? >&2").stderr
        self.assertEqual((errors.count("its own mpirun"), errors.count("status 2")), (1, 2))


class Threads(ProgramTest):
    def test_too_many_are_an_error_not_an_abort(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

        if subprocess.run([PROGRAM, "--version"], preexec_fn=limit, capture_output=True).returncode:
            self.skipTest("a sanitizer needs more address space")
        for backend in ("tbb", "openmp"):
            run = self.call(FRIENDS, "--threads", 4000, "--backend", backend, preexec_fn=limit,
                            status=1)
            self.assertIn("cannot start 4000 threads", run.stderr)


class UnconnectedCopies(ProgramTest):
    def test_only_the_first_copy_complains(self):
        for copy, lines in (("0", 1), ("1", 0)):
            slurm = {**os.environ, "SLURM_STEP_NUM_TASKS": "2", "SLURM_PROCID": copy}
            errors = self.call(FRIENDS, env=slurm, status=2).stderr
            self.assertEqual(len(errors.splitlines()), lines)
