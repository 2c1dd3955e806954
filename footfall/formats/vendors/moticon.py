"""Moticon OpenGo text exports with 16 sensors a foot, and the 13-sensor insole's CSV."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from footfall.errors import ReadError
from footfall.formats import _units
from footfall.formats.clocks.stamps import parse_moment
from footfall.formats.containers.dialect import Dialect
from footfall.formats.tables.columns import Column, by_name
from footfall.formats.tables.table import Plan
from footfall.layouts import Layout, built_in

_SENSOR = re.compile(r"(?:left|right)[ _.]pressure[ _.](\d+)\W*(?:_?n.?cm.*)|[lr][ _]pres[ _](\d+)", re.IGNORECASE)
_BARE_SENSOR = re.compile(r"(?:left|right)[ _.]pressure[ _.](\d+)(?: ?[\[(].*)?", re.IGNORECASE)
_TOTAL = re.compile(r"(left|right)[ _.]total[ _.]force|[lr][ _]tf$", re.IGNORECASE)
# The sensors' whole area, from the force in exports of these sizes. Length and width grow evenly with size.
_AREA_CM2_BY_SIZE = {3: 144.0, 7: 205.0}


def plan(dialect: Dialect) -> Plan | None:
    with_unit = any(_SENSOR.fullmatch(name) for name in dialect.names)
    with_total = any(_TOTAL.match(name) for name in dialect.names)
    pattern = _SENSOR if with_unit else _BARE_SENSOR
    numbers = {
        index: int(found[found.lastindex or 1])
        for index, name in enumerate(dialect.names)
        if (found := pattern.fullmatch(name))
    }
    count = len(set(numbers.values()))
    if count not in (13, 16) or not (with_total or any("cm" in dialect.names[index].lower() for index in numbers)):
        return None
    if not with_unit and not _totals_fit(dialect, list(numbers), count):
        return None
    columns = [_column(index, name, index in numbers) for index, name in enumerate(dialect.names)]
    columns.sort(key=lambda column: numbers.get(column.index, -1))
    result = Plan("moticon", dialect, columns)
    for side in {column.side for column in result.of_kind("sensor")}:
        result.layouts[side] = _sized(built_in(f"moticon-{count}"), side, result)
    for line in dialect.banner:
        if found := re.search(r"start time:\W*([\d./-]+[ T][\d:.]+)", line, re.IGNORECASE):
            result.started = parse_moment(found[1])
    return result


def _totals_fit(dialect: Dialect, sensors: list[int], count: int) -> bool:
    """Without units in the names, the total force must be what N/cm² gives on an insole of some real size."""
    totals = [index for index, name in enumerate(dialect.names) if _TOTAL.match(name)]
    force = sum(np.nansum(dialect.numbers(index)) for index in totals)
    summed = sum(np.nansum(dialect.numbers(index)) * _to_kpa(dialect.names[index]) / 10 for index in sensors)
    return bool(not summed or 50 < count * force / summed < 300)


def _to_kpa(name: str) -> float:
    """The vendor's unit is N/cm², unless a name says that the values were converted."""
    unit, factor = _units.in_name(name)
    return factor if unit == "kPa" else 10.0


def _column(index: int, name: str, is_sensor: bool) -> Column:
    column = by_name(index, name)
    if is_sensor:
        return replace(column, kind="sensor", unit="kPa", scale=_to_kpa(name))
    if _TOTAL.match(name):
        return replace(column, kind="force", scale=column.scale if column.unit == "N" else 1.0)
    own_label = column.kind == "label" and column.side == "unknown"
    return column if column.kind in ("time", "acc", "gyro") or own_label else replace(column, kind="ignore")


def _stated_size(side: str, result: Plan) -> float:
    """The area of the size that the banner states, over that of size 7. Two sizes are the left's and the right's."""
    line = re.search(r"^\W*sizes?:(.*)", "\n".join(result.dialect.banner), re.IGNORECASE | re.MULTILINE)
    sizes = [int(size) for size in re.findall(r"(?<![\d.])[1-9](?!\d)", line[1])] if line else []
    size = sizes[-1 if side == "right" else 0] if sizes else 7
    result.notes.append(f"The file has no total force, so force is worked out for a size {size} insole.")
    (small, small_cm2), (large, large_cm2) = _AREA_CM2_BY_SIZE.items()
    return (1 + (size - large) / (small - large) * ((small_cm2 / large_cm2) ** 0.5 - 1)) ** 2


def _sized(layout: Layout, side: str, result: Plan) -> Layout:
    """Scale the sensor areas to this insole's size, by the vendor's own total force."""
    own = [column for column in result.columns if column.side == side]
    sensors = [column for column in own if column.kind == "sensor"]
    if len(sensors) != len(layout):
        raise ReadError(f"The {side} insole has {len(sensors)} pressure columns where {len(layout)} are expected.")
    total = next((result.dialect.numbers(column.index) for column in own if column.kind == "force"), None)
    assert layout.areas_mm2 is not None
    if total is None:
        return layout.with_areas(layout.areas_mm2 * _stated_size(side, result))
    pressures_kpa = np.column_stack([result.dialect.numbers(column.index) * column.scale for column in sensors])
    force = pressures_kpa @ layout.areas_mm2 / 1000
    loaded = (force > 50) & (total > 0)
    return layout.with_areas(layout.areas_mm2 * np.median(total[loaded] / force[loaded])) if loaded.any() else layout
