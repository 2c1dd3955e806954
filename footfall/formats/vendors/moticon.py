"""Moticon OpenGo text exports with 16 sensors a foot, and the 13-sensor insole's CSV."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from footfall.errors import ReadError
from footfall.formats.clocks.stamps import parse_moment
from footfall.formats.containers.dialect import Dialect
from footfall.formats.tables.columns import Column, by_name
from footfall.formats.tables.table import Plan
from footfall.layouts import Layout, built_in

_SENSOR = re.compile(r"(?:left|right)[ _.]pressure[ _.](\d+)\W*(?:_?n.?cm.*)|[lr][ _]pres[ _](\d+)", re.IGNORECASE)
_BARE_SENSOR = re.compile(r"(?:left|right)[ _.]pressure[ _.](\d+)", re.IGNORECASE)
_TOTAL = re.compile(r"(left|right)[ _.]total[ _.]force|[lr][ _]tf$", re.IGNORECASE)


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
    force, summed = (sum(np.nansum(dialect.numbers(index)) for index in own) for own in (totals, sensors))
    return bool(not summed or 50 < count * force / summed < 300)


def _column(index: int, name: str, is_sensor: bool) -> Column:
    column = by_name(index, name)
    if is_sensor:
        return replace(column, kind="sensor", unit="kPa", scale=10.0)
    if _TOTAL.match(name):
        return replace(column, kind="force")
    own_label = column.kind == "label" and column.side == "unknown"
    return column if column.kind in ("time", "acc", "gyro") or own_label else replace(column, kind="ignore")


def _sized(layout: Layout, side: str, result: Plan) -> Layout:
    """Scale the sensor areas to this insole's size, by the vendor's own total force."""
    own = [column for column in result.columns if column.side == side]
    sensors = [column for column in own if column.kind == "sensor"]
    if len(sensors) != len(layout):
        raise ReadError(f"The {side} insole has {len(sensors)} pressure columns where {len(layout)} are expected.")
    total = next((result.dialect.numbers(column.index) for column in own if column.kind == "force"), None)
    assert layout.areas_mm2 is not None
    if total is None:
        result.notes.append("The file has no total force, so force is worked out for a size 7 insole.")
        return layout
    force = np.column_stack([result.dialect.numbers(column.index) for column in sensors]) @ layout.areas_mm2 / 100
    loaded = (force > 50) & (total > 0)
    return layout.with_areas(layout.areas_mm2 * np.median(total[loaded] / force[loaded])) if loaded.any() else layout
