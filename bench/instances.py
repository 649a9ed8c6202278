"""The graphs of a comparison, written as plain DIMACS text that every solver can read."""

import itertools
import random
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from catalogue import Case, choose_cases, choose_dimacs, need_file
from harness import Solver

# What each kind of problem weighs by, unless a table says otherwise.
RULES = {"edge": ["--edge-weights", "mod200"], "vertex": ["--vertex-weights", "mod200"],
         "unit": ["--vertex-weights", "unit"]}


@dataclass(frozen=True)
class Source:
    """A graph file, the options that weigh it, and what is known of it under those weights."""

    name: str
    path: Path
    options: list[str]
    weight: int | None = None
    published_seconds: float | None = None


def choose_sources(folder: Path, words: Sequence[str], kind: str) -> list[Source]:
    """A word is a file, `networks`, or a set or a graph of dimacs.tsv."""
    sources = []
    for word in words:
        if Path(word).is_file():
            sources.append(Source(Path(word).name, Path(word), []))
        elif word == "networks":
            sources += [network(folder, case, kind) for case in choose_cases([word])]
        else:
            for graph in choose_dimacs(folder, [word]):
                weight = {"edge": graph.edge_weight, "vertex": graph.vertex_weight,
                          "unit": graph.clique_size}[kind]
                published = graph.columns["mewcat_seconds"] if kind == "edge" else "-"
                sources.append(Source(graph.name, graph.path, RULES[kind],
                                      None if graph.set == "open" else weight,
                                      None if published == "-" else float(published)))
    return sources


def network(folder: Path, case: Case, kind: str) -> Source:
    path = need_file(folder, case.file)
    if kind != "edge":
        return Source(case.name, path, RULES[kind])
    return Source(case.name, path, case.options, int(case.weight))


@dataclass
class Instance:
    """Vertices count from 1. Of the two kinds of weight, only `kind`'s are written."""

    kind: str
    vertex_count: int = 0
    edges: dict[tuple[int, int], int] = field(default_factory=dict)
    vertex_weights: dict[int, int] = field(default_factory=dict)

    @classmethod
    def read(cls, solver: Solver, source: Source, kind: str) -> "Instance":
        instance = cls(kind)
        text = solver.call("convert", source.path, "-", "-q", *source.options)
        try:
            for tag, *words in filter(None, map(str.split, text.splitlines())):
                if tag == "p":
                    instance.vertex_count = int(words[1])
                elif tag == "n":
                    instance.vertex_weights[int(words[0])] = int(words[1])
                elif tag == "e":
                    u, v = sorted(map(int, words[:2]))
                    instance.edges[u, v] = int(words[2]) if len(words) > 2 else 1
        except ValueError:
            sys.exit(f"{source.path}: has real weights; the peers take whole numbers only")
        return instance

    def vertices(self) -> range:
        return range(1, self.vertex_count + 1)

    def relabel(self, chance: random.Random | None) -> None:
        """At random, or else backwards. Weights move with their vertices, so the optimum stays."""
        backwards = self.vertices()[::-1]
        new = [0, *(chance.sample(self.vertices(), self.vertex_count) if chance else backwards)]
        self.edges = {(min(new[u], new[v]), max(new[u], new[v])): weight
                      for (u, v), weight in self.edges.items()}
        self.vertex_weights = {new[v]: weight for v, weight in self.vertex_weights.items()}

    def reweigh(self, chance: random.Random, least: int, most: int) -> None:
        self.edges = {edge: chance.randint(least, most) for edge in self.edges}
        self.vertex_weights = {v: chance.randint(least, most) for v in self.vertices()}

    def write(self, path: Path) -> None:
        with path.open("w", encoding="ascii") as file:
            file.write(f"p edge {self.vertex_count} {len(self.edges)}\n")
            if self.kind == "vertex":
                file.writelines(f"n {v} {self.vertex_weights.get(v, 0)}\n" for v in self.vertices())
            file.writelines(f"e {u} {v} {weight}\n" if self.kind == "edge" else f"e {u} {v}\n"
                            for (u, v), weight in sorted(self.edges.items()))

    def weigh(self, clique: Sequence[int]) -> int | None:
        """None if it is no clique."""
        pairs = list(itertools.combinations(sorted(clique), 2))
        if not all(pair in self.edges for pair in pairs):
            return None
        if self.kind == "edge":
            return sum(self.edges[pair] for pair in pairs)
        return sum(self.vertex_weights.get(v, 0) if self.kind == "vertex" else 1 for v in clique)
