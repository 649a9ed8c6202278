"""Watching and stopping a search, and living in a process with threads, forks and ranks."""

import contextlib
import io
import itertools
import multiprocessing
import os
import pickle
import random
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from pathlib import Path

import mewc
import numpy
import numpy as np

MPIRUN = os.environ.get("MEWC_MPIRUN")
PATIENCE = 100
SMALL = [("a", "b", 3), ("b", "c", 4), ("a", "c", 5), ("c", "d", 9), ("d", "e", 2)]


def random_edges(count, density):
    chance = random.Random(count)
    return [(u, v, chance.randint(1, 100)) for u, v in itertools.combinations(range(count), 2)
            if chance.random() < density]


ENDLESS = random_edges(400, 0.92)


def solve_on_threads(count):
    return mewc.solve(random_edges(count, 0.5), threads=3)


def threads():
    return set(os.listdir("/proc/self/task"))


class Estimates(unittest.TestCase):
    def test_an_easy_proof_ends(self):
        estimate = mewc.estimate(SMALL, include=["d"], initial=["d", "e"])
        self.assertEqual((estimate.trial.status, estimate.trial.vertices), ("optimal", ["c", "d"]))
        self.assertLess(estimate.nodes_needed, 10)
        self.assertIsNone(estimate.sbatch)

    def test_a_hard_one_does_not(self):
        for seconds in (0.5, 5, 50):
            estimate = mewc.estimate(ENDLESS, time_limit=seconds, bound="colouring")
            if estimate.nodes_needed is not None:
                break
        self.assertLess(1e9, estimate.nodes_needed_low)
        self.assertLess(estimate.core_seconds, estimate.core_seconds_high)
        self.assertEqual(pickle.loads(pickle.dumps(estimate)).search, "colouring")

    def test_progress_has_the_time_left(self):
        heard = []

        def listen(now):
            heard.append(now)
            return now.seconds_left is not None

        mewc.solve(random_edges(300, 0.9), on_progress=listen, bound="colouring",
                   time_limit=PATIENCE)
        self.assertTrue(any(now.seconds_left and 0 < now.share_done < 1 for now in heard))


class Callbacks(unittest.TestCase):
    def test_numpys_true_stops_the_search(self):
        result = mewc.solve(random_edges(300, 0.9), on_improvement=lambda _: numpy.True_,
                            time_limit=PATIENCE)
        self.assertEqual(result.stopped_by, "signal")


class Options(unittest.TestCase):
    def test_vertices_are_the_callers_own(self):
        self.assertEqual(mewc.solve(SMALL, include=["d"], exclude={"c"}).vertices, ["d", "e"])
        self.assertEqual(mewc.solve(SMALL, group={"a": 1, "b": 1}).weight, 9)
        heard = []
        mewc.solve(SMALL, initial=["d", "e"], on_improvement=heard.append)
        self.assertEqual((heard[0].vertices, heard[0].found_by), (["d", "e"], "initial"))

    def test_several_cliques(self):
        cliques = mewc.solve(SMALL, disjoint="all").cliques
        self.assertEqual([(clique, clique.weight, clique.status) for clique in cliques],
                         [(["a", "b", "c"], 12, "optimal"), (["d", "e"], 2, "optimal")])
        self.assertEqual(len(list(mewc.cliques(SMALL, all=True, limit=4))), 4)

    def test_files(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for resumed in False, True:
            result = mewc.solve(SMALL, checkpoint=folder / "saved", output=folder / "best")
            self.assertEqual(result.to_dict()["resumed"], resumed)
        self.assertEqual((folder / "best").read_text(), '3 12\n"a" "b" "c"\n')
        self.assertEqual(mewc.count_cliques(SMALL, output=folder / "list"), 3)
        triangle_and_edge = [(0, 1), (1, 2), (0, 2), (2, 3)]
        self.assertEqual(mewc.count_cliques(triangle_and_edge, all=True, by_size=True),
                         {1: 4, 2: 4, 3: 1})
        self.assertCountEqual((folder / "list").read_text().splitlines(), ["a b c", "c d", "d e"])

    def test_a_certificate(self):
        proof = Path(self.enterContext(tempfile.TemporaryDirectory())) / "proof"
        with self.assertRaisesRegex(ValueError, "certificate=.* cannot cover a list"):
            mewc.solve(SMALL, certificate=proof, top=2)
        mewc.solve(SMALL, certificate=proof)
        self.assertIn("\noptimum 12 1 2 3\n", proof.read_text())
        with self.assertWarnsRegex(UserWarning, "no certificate was written"):
            mewc.solve(SMALL, certificate="/dev/full")

    def test_the_weights_of_a_file(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "g.dot").write_text("graph { a [age=1]; b [age=2]; c [age=40]; "
                                      "a -- b [km=9, hours=1]; b -- c [km=3, hours=2] }")
        (folder / "g.clq").write_text("p edge 2 1\ne 1 2 7\n")
        for name, keywords, weight in (("g.dot", {"weight": "km"}, 9),
                                       ("g.dot", {"weight": "km", "node_weight": "age"}, 45),
                                       ("g.dot", {"weight": None, "node_weight": "age"}, 42),
                                       ("g.clq", {"weight": None}, 1)):
            self.assertEqual(mewc.solve(folder / name, **keywords).weight, weight)

    def test_a_result_pickles(self):
        result = mewc.solve(SMALL, top=2)
        copy = pickle.loads(pickle.dumps(result))
        self.assertEqual((copy, copy.cliques[1].weight), (result, 9))


class Stopping(unittest.TestCase):
    def test_callbacks_come_on_the_callers_thread_and_may_stop_it(self):
        threads = set()

        def stop(now):
            threads.add(threading.current_thread())
            return now.bound is not None

        heard = []
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            result = mewc.solve(ENDLESS, on_progress=stop, on_improvement=heard.append,
                                progress=True)
        self.assertEqual((result.stopped_by, threads), ("signal", {threading.current_thread()}))
        self.assertEqual(heard[-1].weight, result.weight)
        self.assertRegex(shown.getvalue(), r"^[\d.]+ s, .*nodes")

    def test_an_exception_in_a_callback_comes_out(self):
        with self.assertRaises(ZeroDivisionError):
            mewc.solve(ENDLESS, on_improvement=lambda _: 1 / 0)

    def test_ctrl_c_gives_the_best_clique_and_a_second_one_raises(self):
        def solve():
            found = threading.Event()

            def interrupt():
                found.wait()
                os.kill(os.getpid(), signal.SIGINT)

            # It runs only if the search has let go of the interpreter.
            threading.Thread(target=interrupt).start()
            with contextlib.redirect_stderr(io.StringIO()):
                return mewc.solve(ENDLESS, on_improvement=lambda _: found.set())

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        result = solve()
        self.assertEqual((result.status, result.stopped_by), ("feasible", "signal"))
        with self.assertRaises(KeyboardInterrupt):
            for _ in range(5):
                solve()

    def test_dropping_the_generator_ends_the_search(self):
        # By id, since a thread of the last test may still be on its way out.
        before = threads()
        cliques = mewc.cliques(ENDLESS, threads=1)
        self.assertEqual(len(list(itertools.islice(cliques, 10_000))), 10_000)
        self.assertEqual(len(threads() - before), 1)
        del cliques
        deadline = time.monotonic() + PATIENCE
        while threads() - before:
            self.assertLess(time.monotonic(), deadline)

    def test_a_partial_list_says_so(self):
        with self.assertWarnsRegex(UserWarning, "there may be more"):
            mewc.count_cliques(ENDLESS, time_limit=0.05)


class Processes(unittest.TestCase):
    def test_forks_after_threads_and_numpy_have_run(self):
        wanted = [solve_on_threads(count).weight for count in (40, 50)]
        self.assertEqual((np.ones((200, 200)) @ np.ones((200, 200)))[0, 0], 200)
        unfinished = mewc.cliques(ENDLESS, threads=1)
        next(unfinished)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            results = pool.map_async(solve_on_threads, (40, 50)).get(PATIENCE)
        self.assertEqual([result.weight for result in results], wanted)

    def test_it_needs_no_other_package_and_ends_with_a_search_unfinished(self):
        subprocess.run([sys.executable, "-S", "-c", """if True:
            import mewc
            found = mewc.cliques([(u, v) for u in range(60) for v in range(u) if u // 3 != v // 3])
            assert len(next(found)) == 20"""], check=True, timeout=PATIENCE)

    def test_a_least_size_of_1_ranks_all_cliques(self):
        result = mewc.solve([(0, 1, 1), (0, 2, 2), (1, 2, 4)], top=3, min_size=1)
        self.assertEqual([clique.weight for clique in result.cliques], [7, 4, 2])

    @unittest.skipUnless(MPIRUN, "built without MPI")
    def test_a_communicator_of_another_mpi_is_refused(self):
        # This mpi4py has started no MPI of ours, and gives MPICH's handle of MPI_COMM_WORLD.
        script = f"""if True:
            import sys, mewc
            from types import SimpleNamespace as Fake
            sys.modules["mpi4py.MPI"] = Fake(Query_thread=lambda: 3, THREAD_SERIALIZED=2)
            mewc.solve({SMALL}, comm=Fake(rank=0, allgather=lambda x: [x],
                                          py2f=lambda: 0x44000000))"""
        run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True,
                             timeout=PATIENCE)
        self.assertIn("ValueError: mpi4py was built on another MPI", run.stderr)

    @unittest.skipUnless(MPIRUN, "built without MPI")
    def test_ranks(self):
        script = f"""if True:
            import mewc
            from mpi4py import MPI
            comm, edges = MPI.COMM_WORLD, {SMALL}
            result = mewc.solve(edges, comm=comm)
            assert (result.weight, result.to_dict()["ranks"]) == (12, 2)
            assert mewc.count_cliques(edges, comm=comm) == 3
            for graph, keywords in ((edges[comm.rank:], {{}}), (edges, {{"top": comm.rank}})):
                try:
                    mewc.solve(graph, comm=comm, **keywords)
                except ValueError:
                    print("refused")"""
        run = subprocess.run([MPIRUN, "--allow-run-as-root", "--oversubscribe", "-n", "2",
                              sys.executable, "-c", script], capture_output=True, text=True,
                             timeout=PATIENCE)
        self.assertEqual((run.returncode, run.stdout.count("refused")), (0, 4), run.stderr)
