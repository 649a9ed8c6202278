"""An array or a frame with a row for each point, for metric=."""

import importlib
from collections.abc import Hashable, Sequence
from typing import Any

from ._arrays import Arrays, is_a, ordered


def _frame_columns(frame: Any, columns: Any, taken: Sequence[Hashable]) -> list[Hashable]:
    """Those that are named, or else all columns of numbers that serve nothing else."""
    if columns is None:
        return [heading for heading, kind in frame.dtypes.items()
                if kind.kind in "iuf" and heading not in taken]
    chosen: list[Hashable] = list(columns.split(",") if isinstance(columns, str) else columns)
    for heading in chosen:
        if heading not in frame.columns:
            raise ValueError(f"there is no column {heading!r}; pass some of "
                             f"{frame.columns.tolist()}")
    return chosen


def points_of(points: Any, columns: Any, taken: Sequence[Hashable]) -> tuple[Arrays, Any]:
    """The vertices, and their coordinates as an array of doubles with a row for each."""
    # A list of lists may come before anything has loaded it.
    numpy = importlib.import_module("numpy")
    if is_a(points, "pandas", "DataFrame"):
        if not points.index.is_unique:
            raise ValueError("the frame has a label twice; pass frame.reset_index(drop=True)")
        given = points.index.tolist()
        arrays = Arrays("frame of points", ordered(given), None, None, None, given_order=given)
        place = {label: i for i, label in enumerate(given)}
        frame = points.iloc[[place[label] for label in arrays.vertices]]
        arrays.attribute = lambda name: list(frame.get(name, [None] * len(frame)))
        values = frame[_frame_columns(frame, columns, taken)].to_numpy(float, na_value=numpy.nan)
    else:
        try:
            values = numpy.ma.filled(numpy.ma.asarray(points, dtype=float), numpy.nan)
        except (TypeError, ValueError) as error:
            raise ValueError("metric= needs an array or a frame with a row of numbers for each "
                             "point") from error
        if values.ndim != 2:
            raise ValueError(f"metric= needs a row for each point, not the shape {values.shape}; "
                             "for points on a line, pass array.reshape(-1, 1)")
        arrays = Arrays("array of points", range(len(values)), None, None, None)
        values = values if columns is None else values[:, list(columns)]
    return arrays, numpy.ascontiguousarray(values)
