#!/usr/bin/env python3
"""Checks that a search survives being killed, and what its checkpoints cost.

  bench/interruptions.py kills        SIGKILL at random moments, resumed with other rank counts
  bench/interruptions.py list         the same for enumerate -o: each clique must be there once
  bench/interruptions.py lost-rank    one rank is killed: the job must end, and resume
  bench/interruptions.py cost         the time that goes to a checkpoint every 10 s
  bench/interruptions.py kills list lost-rank --generated --kills 3      a short form, on no data
"""

import argparse
import contextlib
import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from catalogue import add_graphs_argument, read_dimacs
from harness import RunFailed, Solver, add_solver_argument, mpirun

MOD200 = ["--edge-weights", "mod200"]
KELLER4_MAXIMAL_CLIQUES = 10_284_321
BROCK200_2_MAXIMAL_CLIQUES = 431_586
RANK_COUNTS = (1, 2, 3, 5, 8)
SAVE_EVERY = 0.01
PATIENCE = 120.0


@dataclass(frozen=True)
class Task:
    name: str
    arguments: list[str]
    key: str
    answer: int
    listing: Path | None = None
    save_every: float = SAVE_EVERY

    def is_answered_by(self, result: dict[str, Any]) -> bool:
        if self.listing:
            lines = self.listing.read_text().splitlines()
            print(f"  {len(lines)} lines, {len(set(lines))} of them different")
            if sorted(lines) != sorted(self.listing.with_suffix(".whole").read_text().splitlines()):
                return False
        return bool(result["stopped_by"] == "finished" and result[self.key] == self.answer)


class Job:
    """One run under mpirun that saves often."""

    def __init__(self, solver: Solver, task: Task, ranks: int, checkpoint: Path) -> None:
        self.checkpoint = checkpoint
        self.last_save = self.save_stamp()
        # A killed launcher cannot clear its files away.
        folder = str(checkpoint.parent)
        environment = os.environ | {"TMPDIR": folder,
                                    "OMPI_MCA_btl_vader_backing_directory": folder}
        self.process = subprocess.Popen(
            [*mpirun(ranks), str(solver.program), *task.arguments, "--json", "-q", "--threads", "1",
             "--checkpoint", str(checkpoint), "--checkpoint-every", str(task.save_every)],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
            env=environment)

    def save_stamp(self) -> int | None:
        return self.checkpoint.stat().st_mtime_ns if self.checkpoint.exists() else None

    def wait_for_save(self) -> None:
        deadline = time.monotonic() + PATIENCE
        while self.process.poll() is None and self.save_stamp() == self.last_save:
            if time.monotonic() > deadline:
                self.kill()
                sys.exit(f"FAIL: no checkpoint in {PATIENCE:g} s")
            time.sleep(0.0005)

    def rank_ids(self) -> list[int]:
        lists = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        return [int(word) for path in lists for word in path.read_text().split()]

    def kill(self) -> dict[str, Any] | None:
        """Kills the launcher and all ranks. Returns the result if it came first."""
        if self.process.poll() is None:
            self.process.send_signal(signal.SIGSTOP)
            for rank in self.rank_ids():
                with contextlib.suppress(ProcessLookupError):
                    os.kill(rank, signal.SIGKILL)
            self.process.kill()
        output, errors = self.process.communicate()
        if self.process.returncode == -signal.SIGKILL:
            return None
        if self.process.returncode != 0:
            raise RunFailed(["mpirun"], self.process.returncode, errors)
        return dict(json.loads(output))


def finishes(solver: Solver, task: Task, checkpoint: Path) -> bool:
    run = solver.solve(*task.arguments, "--checkpoint", checkpoint, "--threads", 1, ranks=2)
    print(f"  resumed: {run['resumed']}, {task.key} {run[task.key]}, wanted {task.answer}")
    checkpoint.unlink()
    return bool(run["resumed"]) and task.is_answered_by(run.result)


def survives_kills(args: argparse.Namespace, task: Task, checkpoint: Path) -> bool:
    chance = random.Random(args.seed)
    kills = ranks = 0
    for _ in range(4 * args.kills + 10):
        ranks = chance.choice([count for count in RANK_COUNTS if count != ranks])
        job = Job(args.solver, task, ranks, checkpoint)
        job.wait_for_save()
        time.sleep(chance.uniform(0, 4 * task.save_every))
        result = job.kill()
        if result is None:
            kills += 1
        elif task.is_answered_by(result):
            checkpoint.unlink()
        else:
            print(f"{task.name}: {task.key} {result[task.key]}, wanted {task.answer}")
            return False
        if kills == args.kills:
            print(f"{task.name}: killed {kills} times")
            return finishes(args.solver, task, checkpoint)
    print(f"{task.name}: ends too soon to be killed")
    return False


def survives_lost_rank(args: argparse.Namespace, task: Task, checkpoint: Path) -> bool:
    job = Job(args.solver, task, 3, checkpoint)
    job.wait_for_save()
    os.kill(job.rank_ids()[-1], signal.SIGKILL)
    start = time.monotonic()
    try:
        job.process.communicate(timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        job.kill()
        print(f"{task.name}: the job hangs")
        return False
    print(f"{task.name}: the job ended {time.monotonic() - start:.1f} s after losing a rank, "
          f"with status {job.process.returncode}")
    return job.process.returncode != 0 and finishes(args.solver, task, checkpoint)


def costs_little(args: argparse.Namespace, checkpoint: Path) -> bool:
    """The checkpoint phase is the whole pause: settling, collecting, writing and syncing."""
    graph = read_dimacs(args.graphs)[args.cost_graph]
    run = args.solver.solve(graph.path, *MOD200, "--checkpoint", checkpoint,
                            "--checkpoint-every", 10, "-t", args.cost_seconds, ranks=2)
    pauses, search = run.phase_seconds("checkpoint"), run.phase_seconds("search")
    share: float = pauses / search
    print(f"{graph.name}, 2 ranks: {pauses * 1e3:.1f} ms of pauses in {search:.1f} s of search "
          f"is {share:.3%} (limit 2%); {checkpoint.stat().st_size} bytes")
    checkpoint.unlink()
    return 0 < share < 0.02


def tasks(args: argparse.Namespace, folder: Path) -> tuple[Task, Task]:
    """A proof and a count."""
    if not args.generated:
        graphs = read_dimacs(args.graphs)
        hard = graphs[args.graph]
        return (Task(hard.name, [str(hard.path), *MOD200], "weight", hard.edge_weight),
                Task("keller4", ["enumerate", str(graphs["keller4"].path), "--count"], "count",
                     KELLER4_MAXIMAL_CLIQUES))

    def generated(command: str, key: str, vertices: int, options: list[str]) -> Task:
        path = folder / f"{command}.clq"
        args.solver.call("generate", "gnp", "--vertices", vertices, "--density", 0.7, "-o", path)
        arguments = [command, str(path), *options]
        return Task(path.name, arguments, key, args.solver.solve(*arguments)[key])

    return (generated("solve", "weight", 280, MOD200),
            generated("enumerate", "count", 140, ["--count"]))


def listing_task(args: argparse.Namespace, folder: Path) -> Task:
    """Its list is compared with that of an unbroken run."""
    if args.generated:
        graph = folder / "list.clq"
        args.solver.call("generate", "gnp", "--vertices", 150, "--density", 0.55, "-o", graph)
    else:
        graph = read_dimacs(args.graphs)["brock200_2"].path
    listing = folder / "cliques.txt"
    count = args.solver.solve("enumerate", graph, "-o", listing.with_suffix(".whole"))["count"]
    return Task(graph.name, ["enumerate", str(graph), "-o", str(listing)], "count",
                count if args.generated else BROCK200_2_MAXIMAL_CLIQUES, listing, SAVE_EVERY / 10)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checks", nargs="+", choices=["kills", "list", "lost-rank", "cost"])
    parser.add_argument("--graph", default="sanr200_0.9", help="the graph to prove")
    parser.add_argument("--generated", action="store_true",
                        help="small random graphs, whose answers come from an unbroken run")
    parser.add_argument("--kills", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cost-graph", default="C2000.9")
    parser.add_argument("--cost-seconds", type=float, default=31)
    add_graphs_argument(parser)
    add_solver_argument(parser)
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        checkpoint = Path(name) / "run.ckpt"
        proof, count = tasks(args, Path(name))
        checks: dict[str, Callable[[], bool]] = {
            "kills": lambda: all(survives_kills(args, task, checkpoint) for task in (proof, count)),
            "list": lambda: survives_kills(args, listing_task(args, Path(name)), checkpoint),
            "lost-rank": lambda: survives_lost_rank(args, proof, checkpoint),
            "cost": lambda: costs_little(args, checkpoint),
        }
        for check in args.checks:
            passed = checks[check]()
            print(f"{'PASS' if passed else 'FAIL'}: {check}", flush=True)
            if not passed:
                return 1
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunFailed as error:
        sys.exit(str(error))
