from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ._results import Clique

version: str

_Number = int | float | None
_Improvement = tuple[list[Hashable], _Number, float, str]
_Progress = tuple[float, _Number, _Number, int, int, float | None, float | None]
# Whether it is the last; improvements, progress, cliques and warnings.
_News = tuple[bool, list[_Improvement], _Progress | None, list[Clique], list[str]]


class Command:
    solve: "Command"
    estimate: "Command"
    enumerate: "Command"
    name: str


def options(command: Command, /) -> dict[str, bool]: ...


def edges_among(adjacency: Iterable[tuple[Hashable, Mapping[Hashable, Any]]],
                places: dict[Hashable, int], /) -> tuple[bytes, bytes, list[Any]]: ...


def values_under(key: Hashable, mappings: list[Mapping[Any, Any]], /) -> list[Any]: ...


class Search:
    def __init__(self, command: Command, graph_name: bytes, settings: list[tuple[str, bytes]],
                 /) -> None: ...

    def choose_columns(self, csv: bytes, columns: list[str], weight: str,
                       /) -> tuple[int, int, int | None, str]: ...

    def choose_attribute(self, attributes: list[str], /) -> str: ...

    def set_graph(self, count: int, labels: list[int] | list[str] | None, is_matrix: bool,
                  is_table: bool, first: Any, second: Any, edge_weights: Any, vertex_weights: Any,
                  counts_edge_weights: bool, /) -> None: ...

    def set_points(self, labels: list[int] | list[str] | None, coordinates: Any, dimensions: int,
                   vertex_weights: list[str], /) -> None: ...

    def set_vertices(self, include: list[str], exclude: list[str], initial: list[str],
                     groups: list[int], group_names: list[str], costs: list[str], /) -> None: ...

    def start(self, is_watched: bool, communicator: int | None, /) -> None: ...

    def wait(self, seconds: float, objects: dict[int | str, Hashable], clique: type[Clique],
             /) -> _News: ...

    def stop(self) -> None: ...
    def close(self) -> None: ...

    def outcome(self, objects: dict[int | str, Hashable], clique: type[Clique],
                /) -> tuple[tuple[Any, ...], Any, str]: ...

    def estimate(self) -> dict[str, Any]: ...
