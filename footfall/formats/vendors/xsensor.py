"""XSENSOR CSV exports: each frame holds a grid a foot, then regional lists that are not grids."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from footfall.errors import ReadError
from footfall.formats import _units
from footfall.formats.capture import Capture, Stream
from footfall.formats.clocks.stamps import parse_moment, parse_stamps, wrap_period_s
from footfall.formats.containers.dialect import split
from footfall.formats.containers.source import Source
from footfall.formats.names import side_in
from footfall.formats.vendors.grids import (
    _mended_clock,
    cell_names,
    check_is_insole,
    first_number,
    grid_separator,
    grid_values,
)
from footfall.layouts.derive import from_grid
from footfall.model.arrays import Spool, sample, spooled, take


@dataclass
class _Insole:
    shape: tuple[int, int]
    area_mm2: float
    values: Spool
    stamps: list[str] = field(default_factory=list)


def recognises(head: list[str]) -> bool:
    keys = {cell.strip('" ') for line in head[:300] for cell in re.split(r"[,;\t|]", line.lower())}
    return {"frame", "sensor", "sensels"} <= keys


def read(source: Source, folder: Path | None) -> Capture:
    insoles: dict[str, _Insole] = {}
    fields: dict[str, str] = {}
    notes: list[str] = []
    damaged, started, (unit, scale) = 0, None, _units.COUNTS
    for cells in _grids(source, fields):
        side = side_in(fields["sensor"])
        if side not in insoles:
            unit, scale = _units.stated(_unit_text(fields), notes)
            insoles[side] = _insole(fields, Spool(folder, f"{side}-xsensor-values"))
            started = started or parse_moment(f"{fields.get('date', '')} {fields.get('time', '')}")
        insole = insoles[side]
        frame = grid_values(cells, insole.shape[1]) if len(cells) == insole.shape[0] else None
        if frame is None:
            damaged += 1
        else:
            insole.values.append(frame[None] * scale)
            insole.stamps.append(fields.get("time", ""))
    capture = Capture("xsensor", [], notes=notes, started=started)
    if damaged > sum(len(insole.stamps) for insole in insoles.values()):
        raise ReadError("Most frames of this XSENSOR export are incomplete.")
    for side, insole in insoles.items():
        if len(insole.stamps) >= 2:
            capture.streams.append(_stream(side, insole, unit, folder, capture.notes))
    if not capture.streams:
        raise ReadError("This XSENSOR export holds fewer than two whole frames.")
    if damaged:
        capture.notes.append(f"{damaged} incomplete frame(s) were dropped.")
    return capture


def _unit_text(fields: dict[str, str]) -> str:
    """The Units line, or else the unit of a frame's own statistics."""
    stated = (found[1] for key in fields if (found := re.fullmatch(r".* pressure \((.+)\)", key)))
    return fields.get("units:") or fields.get("units") or next(stated, "")


def _own_columns(head: list[str], separator: str) -> slice:
    """Where a row's own cells are, if columns were put before them or their order was reversed."""
    for line in head[:300]:
        cells = split(line.lower(), separator)
        if "rows" in cells:
            at = cells.index("rows")
            is_reversed = at > 0 and not "".join(cells[at + 1 : at + 2]).isdecimal()
            return slice(at, None, -1 if is_reversed else 1)
    return slice(None)


def _grids(source: Source, fields: dict[str, str]) -> Iterator[list[list[str]]]:
    """Each sensor's grid, with ``fields`` holding the latest value of every named line before it."""
    separator = grid_separator(source.head)
    grid: list[list[str]] | None = None
    in_sensor = False
    own = _own_columns(source.head, separator)
    for line in source.lines():
        cells = split(line, separator)[own] if line.strip(f'{separator}" ') else []
        if not any(cells[:2]):
            continue
        key = cells[0].lower()
        if not key[:1].isalpha():
            if grid is not None and len(grid) < 1000:
                grid.append(cells)
            continue
        if grid is not None:
            yield grid
        grid = [] if key == "sensels" and in_sensor else None
        in_sensor = key == "sensor" or (in_sensor and key not in ("sensels", "group", "frame"))
        if len(fields) < 200 or key in fields:
            fields[key] = cells[1] if len(cells) > 1 else ""
    if grid is not None:
        yield grid


def _insole(fields: dict[str, str], values: Spool) -> _Insole:
    def length_mm(name: str) -> float:
        key = next((key for key in fields if key.startswith(f"sensel {name}")), "")
        return first_number(fields.get(key, "")) * (25.4 if "(in" in key else 1 if "(mm" in key else 10)

    rows, columns = first_number(fields.get("rows", "")), first_number(fields.get("columns", ""))
    height_mm, width_mm = length_mm("height"), length_mm("width")
    check_is_insole("XSENSOR", rows=rows, columns=columns, row_mm=height_mm, column_mm=width_mm)
    return _Insole((int(rows), int(columns)), height_mm * width_mm, values)


def _stream(side: str, insole: _Insole, unit: str, folder: Path | None, notes: list[str]) -> Stream:
    clock = _mended_clock(parse_stamps(pd.Series(insole.stamps))[:, 0], wrap_s=wrap_period_s(insole.stamps[0]))
    notes += clock.notes
    values = insole.values.finish()
    if clock.order is not None:
        values = take(values, clock.order, folder, f"{side}-xsensor-sorted")
    inside = np.ones(insole.shape, bool)
    used = (sample(values).max(axis=0) > 0).reshape(insole.shape)
    layout = from_grid(inside, used, side=side, area_mm2=insole.area_mm2, name="xsensor", title="XSENSOR grid")
    time_s = spooled(folder, f"{side}-xsensor-clock", clock.time_s, "<f8")
    return Stream(side, time_s, values, cell_names(inside), unit, layout)
