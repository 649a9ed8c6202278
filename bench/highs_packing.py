#!/usr/bin/python3
"""A peer for the `packing` family: the heaviest clique by vertex weights, as HiGHS proves it.

  bench/highs_packing.py GRAPH [--complement]

GRAPH is plain DIMACS with `n v w` lines before the edges. The integer program has a row for each
set of a greedy cover of the non-edges by maximal independent sets. It needs python3-scipy.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array


def members(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1


def read(path: Path, complement: bool) -> tuple[list[float], list[int]]:
    """The weights, and each vertex's non-neighbours as bits."""
    head, _, edges = path.read_text("ascii").partition("\ne ")
    count = int(re.findall(r"^p \w+ (\d+)", head, re.M)[0])
    weights = [0.0] * count
    for vertex, weight in re.findall(r"^n (\d+) (\S+)", head, re.M):
        weights[int(vertex) - 1] = float(weight)
    ends = np.fromstring(edges.replace("e", " "), dtype=np.int64, sep=" ") - 1
    apart = np.full((count, count), not complement)
    apart[ends[::2], ends[1::2]] = apart[ends[1::2], ends[::2]] = complement
    np.fill_diagonal(apart, False)
    return weights, [int.from_bytes(row.tobytes(), "little")
                     for row in np.packbits(apart, axis=1, bitorder="little")]


def cover(apart: list[int]) -> Iterator[int]:
    uncovered = list(apart)
    for vertex in range(len(apart)):
        while uncovered[vertex]:
            chosen, fitting = 1 << vertex, apart[vertex]
            while fitting:
                other = next(members(fitting & uncovered[vertex] or fitting))
                chosen |= 1 << other
                fitting &= apart[other]
            for member in members(chosen):
                uncovered[member] &= ~chosen
            yield chosen


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    weights, apart = read(Path(sys.argv[1]), "--complement" in sys.argv[2:])
    rows = [list(members(bits)) for bits in cover(apart)] or [[]]
    columns = np.concatenate(rows)
    matrix = csr_array((np.ones(len(columns)), columns, np.cumsum([0, *map(len, rows)])),
                       shape=(len(rows), len(weights)))
    result = milp(-np.array(weights), constraints=LinearConstraint(matrix, ub=1), integrality=1,
                  bounds=Bounds(0, 1), options={"mip_rel_gap": 0})
    if not result.success:
        sys.exit(result.message)
    print(f"{len(rows)} rows\nOptimum: {np.round(result.x) @ weights:.15g}")


if __name__ == "__main__":
    main()
