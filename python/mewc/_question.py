"""A graph and its keywords, made ready for a search, and the way back from labels to vertices."""

import os
from collections.abc import Hashable, Sequence
from typing import Any

from . import _core
from ._arrays import Arrays, ids_of
from ._graphs import arrays_of, kind_of
from ._options import settings_of
from ._points import points_of
from ._results import Clique

_NO_GROUP = 2**32 - 1
# Python takes Ctrl-C only between two waits.
_WAIT_SECONDS = 0.05
_FOR_FILES = ("format", "header", "delimiter", "decimal_mark", "encoding", "member",
              "weight_attribute", "relation", "ignore_counts")


def is_path(value: Any) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def _labels_of(vertices: Sequence[Hashable]) -> list[int] | list[str]:
    """What files and the JSON call them. No two are alike."""
    ids = ids_of(vertices)
    if ids is not None:
        return ids
    names = [str(vertex).encode(errors="backslashreplace").decode() for vertex in vertices]
    if len(set(names)) == len(names):
        return names
    return [f"{name} #{i}" for i, name in enumerate(names)]


def _is_missing(value: Any) -> bool:
    """None, NaN or pandas' NA."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


class Question:
    def __init__(self, command: _core.Command, graph: Any, weight: Any, node_weight: Any,
                 group: Any, options: dict[str, Any]) -> None:
        self._labels: dict[Hashable, int | str] | None = None
        self._vertices: dict[int | str, Hashable] = {}
        self._groups: list[int] = []
        self._group_names: list[str] = []
        self._costs: list[str] = []
        include, exclude = options.pop("include", None), options.pop("exclude", None)
        initial = None
        if ("initial" in options and command != _core.Command.enumerate
                and not is_path(options["initial"])):
            initial = options.pop("initial")
        if is_path(graph):
            self._read_later(command, graph, weight, node_weight, group, options)
        else:
            self._hand_over(command, graph, weight, node_weight, group, options)
        self.search.set_vertices(self._named("include", include), self._named("exclude", exclude),
                                 self._named("initial", initial), self._groups, self._group_names,
                                 self._costs)

    def _read_later(self, command: _core.Command, path: Any, weight: Any, node_weight: Any,
                    group: Any, options: dict[str, Any]) -> None:
        if (group is not None or options.pop("cost", None) is not None
                or not isinstance(node_weight, (str, type(None)))):
            raise TypeError("for a file, give weights, groups and costs of vertices with "
                            "vertex_table=")
        if weight != "weight":
            options["weight_attribute"] = "none" if weight is None else weight
        if node_weight is not None:
            options["vertex_attribute"] = node_weight
        # A matrix or a DIMACS file has weights that are no attribute.
        if weight is None and all(options.get(keyword) is None for keyword in
                                  ("edge_weights", "vertex_weights", "vertex_table")):
            options.update({"edge_weights": "unit"} if node_weight is None
                           else {"vertex_weights": "file"})
        self.search = _core.Search(command, os.fsencode(path), settings_of(command, options))

    def _hand_over(self, command: _core.Command, graph: Any, weight: Any, node_weight: Any,
                   group: Any, options: dict[str, Any]) -> None:
        for keyword, value in options.items():
            if keyword in _FOR_FILES and value not in (None, False):
                raise TypeError(f"{keyword}= is for files; for this graph, see weight= and "
                                "node_weight=")
        if options.get("vertex_attribute") is not None and options.get("vertex_table") is None:
            raise TypeError("vertex_attribute= is for files; for this graph, see node_weight=")
        cost, columns = options.pop("cost", None), options.pop("columns", None)
        if options.get("vertex_table") is None:
            self._settle_columns(group, cost, options)
        elif group is not None or cost is not None:
            raise TypeError("group= and cost= do not go with vertex_table=; leave one out")
        if options.get("metric") is not None:
            self.search = _core.Search(command, b"points", settings_of(command, options))
            taken = [name for name in (node_weight, group, cost) if isinstance(name, str)]
            arrays, points = points_of(graph, columns, taken)
            weights = self._vertex_weights(arrays, node_weight) or []
            self.search.set_points(self._label(arrays), points.ravel(), points.shape[1],
                                   list(map(str, weights)))
        else:
            self.search = _core.Search(command, kind_of(graph).encode(),
                                       settings_of(command, options))
            arrays = arrays_of(graph, weight, columns, self.search)
            self.search.set_graph(
                len(arrays.vertices), self._label(arrays), arrays.is_matrix, arrays.is_table,
                arrays.first, arrays.second, arrays.weights,
                self._vertex_weights(arrays, node_weight), weight is not None)
        if group is not None and (options.get("one_per_group") or options.get("quota")):
            self._number_groups(arrays, group)
        if cost is not None:
            self._costs = ["" if _is_missing(value) else str(value)
                           for value in arrays.for_each_vertex("cost", cost)]

    @staticmethod
    def _settle_columns(group: Any, cost: Any, options: dict[str, Any]) -> None:
        """Groups without quotas mean one of each."""
        if group is not None and options.get("one_per_group") is None:
            options["one_per_group"] = not options.get("quota")
        if group is None and options.get("quota"):
            raise ValueError("quota= needs the groups; add group= or vertex_table=")
        if (cost is None) != (options.get("budget") is None):
            raise ValueError("budget= needs the costs; add cost= or vertex_table=" if cost is None
                             else "cost= needs a limit; add budget=")

    def _label(self, arrays: Arrays) -> list[int] | list[str] | None:
        if isinstance(arrays.vertices, range):
            return None
        labels = _labels_of(arrays.vertices)
        self._vertices = dict(zip(labels, arrays.vertices))
        self._labels = dict(zip(arrays.vertices, labels))
        return labels

    def _number_groups(self, arrays: Arrays, group: Any) -> None:
        numbers: dict[Hashable, int] = {}
        self._groups = [_NO_GROUP if _is_missing(name) else numbers.setdefault(name, len(numbers))
                        for name in arrays.for_each_vertex("group", group)]
        if arrays.vertices and not numbers:
            raise ValueError("group= gives no vertex a group; check its name or its keys")
        self._group_names = [str(name).encode(errors="backslashreplace").decode()
                             for name in numbers]

    @staticmethod
    def _vertex_weights(arrays: Arrays, node_weight: Any) -> list[Any] | None:
        if node_weight is None:
            return None
        weights = arrays.for_each_vertex("node_weight", node_weight)
        for vertex, value in zip(arrays.vertices, weights):
            if _is_missing(value):
                raise ValueError(f"vertex {vertex!r} has no weight; give every vertex one, or "
                                 "pass node_weight=None")
        return weights

    def _named(self, keyword: str, given: Any) -> list[str]:
        if given is None:
            return []
        if isinstance(given, (str, bytes)) or not hasattr(given, "__iter__"):
            raise TypeError(f"{keyword} takes a list of vertices; pass [{given!r}]")
        labels = self._labels or {}
        names = []
        for vertex in given:
            if self._labels is not None and vertex not in labels:
                raise ValueError(f"{keyword}: the graph has no vertex {vertex!r}")
            names.append(str(labels.get(vertex, vertex)))
        return names

    def wait(self) -> "_core._News":
        return self.search.wait(_WAIT_SECONDS, self._vertices, Clique)

    def outcome(self) -> tuple[tuple[Any, ...], Any, str]:
        """The fields of a Result, the count or counts, and why a file was not written."""
        return self.search.outcome(self._vertices, Clique)
