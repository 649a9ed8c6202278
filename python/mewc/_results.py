"""What a search reports. Weights are ints where they are whole, and else floats."""

import json
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

Number = int | float


class Clique(list[Hashable]):
    """A list of vertices that also knows its `weight`.

    Those of `disjoint=` have a `status` and a `bound` of their own.
    """

    weight: Number | None = None
    status: str | None = None
    bound: Number | None = None

    @property
    def vertices(self) -> list[Hashable]:
        return list(self)


@dataclass(frozen=True)
class Improvement:
    """A clique that beats all before it, and the method that found it."""

    vertices: list[Hashable]
    weight: Number | None
    seconds: float
    found_by: str


@dataclass(frozen=True)
class Progress:
    """How a search stands. `share_done`, from 0 to 1, and `seconds_left` are estimates."""

    seconds: float
    best: Number | None
    bound: Number | None
    nodes: int
    count: int
    share_done: float | None
    seconds_left: float | None = None


@dataclass(frozen=True)
class Result:
    """The outcome of `solve`. Its fields mean what the keys of the command line's JSON mean."""

    #: "optimal" (proved), "feasible", "infeasible" (proved) or "unknown".
    status: str
    #: "finished", "time-limit", "target", "iterations" or "signal".
    stopped_by: str
    weight: Number | None
    vertices: list[Hashable]
    #: No clique is heavier or, with `minimize=True`, lighter.
    bound: Number | None
    #: The best clique, or those that `top=`, `all_optimal=` or `disjoint=` asked for.
    cliques: list[Clique] = field(repr=False)
    nodes: int = field(repr=False)
    seconds: float = field(repr=False)
    #: Notes on how the graph and the options were understood.
    warnings: list[str] = field(repr=False)
    _json: str = field(repr=False)

    @property
    def size(self) -> int:
        return len(self.vertices)

    def to_json(self) -> str:
        """What `mewc-par --json` prints, with exact weights. A vertex is a number or its str()."""
        return self._json

    def to_dict(self) -> dict[str, Any]:
        """The same, parsed."""
        return dict(json.loads(self._json))


@dataclass(frozen=True)
class Estimate:
    """How large a proof is, if the best clique so far is the optimum.

    Each interval is meant to hold the real figure nine times in ten. A figure is None if the time
    ran out too soon for it.
    """

    nodes_needed: float | None
    nodes_needed_low: float | None
    nodes_needed_high: float | None
    core_seconds: float | None
    core_seconds_low: float | None
    core_seconds_high: float | None
    #: The bound that `solve` would end with: a value of bound= other than "auto".
    search: str | None
    assumption: str | None = field(repr=False)
    advice: str = field(repr=False)
    #: A job that fits; None if no cluster would finish, or if no command line can ask the same.
    sbatch: str | None = field(repr=False)
    #: The short search that the estimate began with. Its `to_json()` has the keys above too.
    trial: Result = field(repr=False)
