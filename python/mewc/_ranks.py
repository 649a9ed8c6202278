"""A question that all ranks of an mpi4py communicator ask together."""

import sys
from typing import Any

from . import _core
from ._question import Question, is_path


def ask_together(comm: Any, command: _core.Command, graph: Any, weight: Any, node_weight: Any,
                 group: Any, options: dict[str, Any]) -> Question:
    """A fault on one rank is raised on all, so that none waits for ever."""
    if comm is None:
        return Question(command, graph, weight, node_weight, group, options)
    mpi = sys.modules["mpi4py.MPI"]
    try:
        if mpi.Query_thread() < mpi.THREAD_SERIALIZED:
            raise ValueError("MPI must allow threads; set mpi4py.rc.thread_level = 'serialized'")
        question = Question(command, graph, weight, node_weight, group, options)
    except Exception as error:
        comm.allgather(f"rank {comm.rank}: {error}")
        raise
    # The library compares the problems; these decide which steps the ranks take together before.
    steps = [is_path(graph), options.get("runs"),
             options.get("budget") is None,
             *(bool(options.get(name)) for name in ("initial", "check", "one_per_group", "quota"))]
    for theirs in comm.allgather(steps):
        if theirs != steps:
            raise ValueError(theirs if isinstance(theirs, str) else
                             "the ranks disagree; pass the same graph and keywords on all")
    return question
