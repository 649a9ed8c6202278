"""The searches. Each runs on threads of its own, while the caller's thread waits and listens."""

import contextlib
import sys
import time
import warnings
from collections.abc import Callable, Generator
from typing import Any

from ._core import Command
from ._display import Display
from ._question import Question
from ._ranks import ask_together
from ._results import Clique, Estimate, Improvement, Progress, Result

_IMPATIENT_SECONDS = 2.0
_last_interrupt = -_IMPATIENT_SECONDS


def _finish(question: Question) -> tuple[Result, Any]:
    """With the number of cliques that were listed, or a dictionary of them by size."""
    fields, count, file_error = question.outcome()
    result = Result(*fields)
    if file_error:
        result.warnings.append(file_error)
        warnings.warn(file_error, stacklevel=3)
    return result, count


def _says_stop(answer: object) -> bool:
    """True, also as numpy's. Other values may be there by chance, as that of file.write is."""
    return answer is True or (type(answer).__name__ in ("bool_", "bool") and bool(answer))


def _listen(question: Question, on_improvement: Callable[[Improvement], object] | None,
            listeners: list[Callable[[Progress], object]]) -> None:
    """Until the search has ended."""
    is_last = False
    while not is_last:
        is_last, improvements, now, _, notes = question.wait()
        for note in notes:
            warnings.warn(note, stacklevel=4)
        answers = [on_improvement(Improvement(*each)) for each in improvements if on_improvement]
        answers += [listener(Progress(*now)) for listener in listeners if now]
        if any(map(_says_stop, answers)):
            question.search.stop()


def _run(question: Question, comm: Any, progress: bool,
         on_improvement: Callable[[Improvement], object] | None,
         on_progress: Callable[[Progress], object] | None) -> bool:
    """Returns whether Ctrl-C came."""
    listeners = [on_progress] if on_progress else []
    display = Display() if progress else None
    if display:
        listeners.append(display.show)
    try:
        question.search.start(bool(listeners or on_improvement),
                              None if comm is None else comm.py2f())
        _listen(question, on_improvement, listeners)
    except KeyboardInterrupt:
        return True
    finally:
        question.search.close()
        if display:
            display.close()
    return False


def solve(graph: Any, weight: Any = "weight", node_weight: Any = None, *, group: Any = None,
          on_improvement: Callable[[Improvement], object] | None = None,
          on_progress: Callable[[Progress], object] | None = None,
          progress: bool = False, comm: Any = None, **options: Any) -> Result:
    """Finds the clique whose edge and vertex weights add up to the most.

    Args:
        graph: A networkx or igraph graph, a square numpy array or pandas frame, a scipy sparse
            matrix, a pandas edge table, an iterable of (u, v) or (u, v, weight), or a path.
            With metric=, an array or a frame with a row for each point.
        weight: The edge attribute or column that holds the weights; None to use none. A graph
            with no weights at all gives a largest clique.
        node_weight: A vertex attribute, or a dict, Series or sequence of the vertices' weights.
        group: The same for groups, of each of which a clique holds at most one vertex, or as
            many as quota={"group": (least, most)} says. With budget=, cost= is the same for costs.
        on_improvement: Called with each better clique, on the caller's thread.
        on_progress: Called a few times a second. Either may return True to stop the search.
        progress: Whether to show a line of progress on standard error.
        comm: An mpi4py communicator, all of whose ranks make this call.
        **options: The options of `mewc-par help solve`, with underscores: size=10,
            time_limit=60, minimize=True, include=["a", "b"], top=3, algorithm="portfolio".

    Ctrl-C ends the search as a time limit does, and the result has `stopped_by == "signal"`.
    Another one within two seconds raises KeyboardInterrupt, which ends a loop of calls.

    Raises:
        ValueError: The graph or a value cannot be used; the message says what to pass.
        TypeError: There is no such keyword.
    """
    global _last_interrupt
    question = ask_together(comm, Command.solve, graph, weight, node_weight, group, options)
    interrupted = _run(question, comm, progress, on_improvement, on_progress)
    result, _ = _finish(question)
    if interrupted:
        previous, _last_interrupt = _last_interrupt, time.monotonic()
        if result.stopped_by != "signal" or _last_interrupt - previous < _IMPATIENT_SECONDS:
            raise KeyboardInterrupt
        print("mewc: interrupted; returning the best clique so far", file=sys.stderr)
    return result


def estimate(graph: Any, weight: Any = "weight", node_weight: Any = None, *, group: Any = None,
             on_improvement: Callable[[Improvement], object] | None = None,
             on_progress: Callable[[Progress], object] | None = None,
             progress: bool = False, comm: Any = None, **options: Any) -> Estimate:
    """How many nodes and core-seconds `solve` would need with these arguments.

    It works for ten seconds or for `time_limit=`, and assumes that the best clique that it finds is
    the optimum. With `checkpoint=` it estimates what is left, and only reads that file.
    """
    question = ask_together(comm, Command.estimate, graph, weight, node_weight, group, options)
    if _run(question, comm, progress, on_improvement, on_progress):
        raise KeyboardInterrupt
    trial, _ = _finish(question)
    return Estimate(**question.search.estimate(), trial=trial)


def _warn_if_partial(result: Result, count: int) -> None:
    if result.stopped_by not in ("finished", "limit"):
        warnings.warn(f"stopped by {result.stopped_by} after {count} cliques; there may be more",
                      stacklevel=3)


def cliques(graph: Any, weight: Any = "weight", node_weight: Any = None, *, group: Any = None,
            **options: Any) -> Generator[Clique, None, None]:
    """Yields the maximal cliques or, with all=True, all cliques, in no fixed order.

    The search keeps only a little ahead of the loop, and ends when the generator is dropped. The
    arguments are those of `solve`, with the options of `mewc-par help enumerate`.
    """
    for keyword in "checkpoint", "output", "count", "by_size":
        if options.get(keyword) is not None:
            raise TypeError(f"{keyword}= does not go with a loop; use count_cliques")
    question = Question(Command.enumerate, graph, weight, node_weight, group, options)

    def generate() -> Generator[Clique, None, None]:
        with contextlib.closing(question.search):
            question.search.start(False, None)
            is_last = False
            while not is_last:
                is_last, _, _, found, notes = question.wait()
                for note in notes:
                    warnings.warn(note, stacklevel=2)
                yield from found
        _warn_if_partial(*_finish(question))

    return generate()


def count_cliques(graph: Any, weight: Any = "weight", node_weight: Any = None, *, group: Any = None,
                  on_progress: Callable[[Progress], object] | None = None, progress: bool = False,
                  comm: Any = None, **options: Any) -> Any:
    """The number of cliques that `cliques` would yield. With output=, they go to that file.

    With by_size=True, it is a dictionary from each size to its number.
    """
    options["count"] = options.get("output") is None
    question = ask_together(comm, Command.enumerate, graph, weight, node_weight, group, options)
    if _run(question, comm, progress, None, on_progress):
        raise KeyboardInterrupt
    result, count = _finish(question)
    _warn_if_partial(result, sum(count.values()) if isinstance(count, dict) else count)
    return count
