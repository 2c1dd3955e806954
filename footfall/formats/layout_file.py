"""A layout named by the user: built in, a JSON file, or a table of sensor positions."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np

from footfall.errors import ReadError
from footfall.formats.containers.dialect import sniff
from footfall.formats.containers.source import Source
from footfall.formats.options import ReadOptions
from footfall.layouts import Layout, built_in, built_in_names
from footfall.layouts.derive import from_positions


def load_layout(name_or_path: str) -> Layout:
    path = Path(name_or_path)
    if name_or_path in built_in_names() or not path.is_file():
        return built_in(name_or_path)
    head = Source(path).head
    if "".join(head[:5]).lstrip().startswith("{"):
        try:
            return Layout.from_dict(json.loads("\n".join(head)))
        except json.JSONDecodeError as error:
            raise ReadError(f"The layout file is not valid JSON (line {error.lineno}).") from error
    dialect = sniff(head, ReadOptions())
    names = [name.lower() for name in dialect.names]
    axes = next((pair for pair in (("x_mm", "y_mm"), ("x", "y")) if set(pair) <= set(names)), None)
    xy = np.column_stack([dialect.numbers(names.index(axis)) for axis in axes]) if axes else None
    if xy is None or not np.isfinite(xy).all() or not np.ptp(xy, axis=0).any():
        raise ReadError("A layout table needs columns x and y (or x_mm and y_mm), with a position for every sensor.")
    if axes == ("x", "y"):
        return from_positions(xy, name=path.stem)
    return Layout.from_dict({"name": path.stem, "sensors": [{"x_mm": x, "y_mm": y} for x, y in xy]})
