"""Any table, including Footfall's own CSV and the Fuzzy Labs CSV."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from footfall.formats.capture import ASSUMED_LAYOUT
from footfall.formats.containers.dialect import Dialect
from footfall.formats.tables.columns import Column, classify, pressure_unit
from footfall.formats.tables.table import Plan
from footfall.layouts import Layout, built_in
from footfall.layouts.derive import from_names

_MOST_LISTED = 6


def plan(dialect: Dialect) -> Plan:
    """Always gives a plan: this reader comes last."""
    names = [name.lower() for name in dialect.names]
    result = Plan(_format(names), dialect, classify(dialect))
    _read_own_columns(result, names)
    _settle_sides(result)
    result.columns = _in_sensor_order(result.columns)
    for side in {column.side for column in result.of_kind("sensor")}:
        sensors = [column for column in result.of_kind("sensor") if column.side == side]
        if layout := _layout(sensors, result):
            result.layouts[side] = layout
            result.notes.append(f"{ASSUMED_LAYOUT}: {layout.title}.")
    return result


def describe_ignored(columns: list[Column]) -> list[str]:
    reasons: dict[str, list[str]] = {}
    for column in columns:
        if column.kind == "ignore" and column.reason:
            reasons.setdefault(column.reason, []).append(column.title[:40])
    return [
        f"Left out ({reason}): {', '.join(titles[:_MOST_LISTED])}{' and more' * (len(titles) > _MOST_LISTED)}."
        for reason, titles in reasons.items()
    ]


def _format(names: list[str]) -> str:
    if "time" in names and any(re.match(r"(left|right)[ _]p ?1\b", name) for name in names):
        return "footfall"
    sensors = [name for name in names if name and name != "date"]
    return "fuzzy-labs" if "date" in names and all(re.fullmatch(r"p\d+", name) for name in sensors) else "table"


def _read_own_columns(result: Plan, names: list[str]) -> None:
    """The ``unit`` and ``source`` columns, whose first row speaks for the file."""
    first = {name: result.dialect.rows[0][names.index(name)] for name in ("unit", "source") if name in names}
    unit, scale = pressure_unit(first.get("unit", ""))
    result.simulated = first.get("source", "").lower() == "simulated"
    for column in result.columns:
        if names[column.index] in first:
            result.columns[column.index] = replace(column, kind="ignore", reason="")
        elif column.kind == "sensor" and unit != "counts":
            result.columns[column.index] = replace(column, unit=unit, scale=scale)


def _settle_sides(result: Plan) -> None:
    dialect, sensors = result.dialect, result.of_kind("sensor")
    if result.of_kind("side"):
        return
    if any(column.side != "unknown" for column in sensors):
        for column in sensors:
            if column.side == "unknown":
                result.columns[column.index] = replace(column, kind="ignore", reason="it names neither foot")
    elif _halves_alternate(sensors, dialect):
        for number, column in enumerate(sensors):
            result.columns[column.index] = replace(column, side="left" if number < len(sensors) / 2 else "right")
        result.notes.append("The two halves of the sensors load in turn, so the first is taken as the left foot.")


def _halves_alternate(sensors: list[Column], dialect: Dialect) -> bool:
    """Two feet never leave the ground together in walking, whereas one foot's heel and toes do."""
    if (
        len(sensors) % 2
        or not 2 <= len(sensors) <= 256
        or len(dialect.rows) < 100
        or from_names([c.name for c in sensors])
    ):
        return False
    values = np.nan_to_num(np.column_stack([dialect.numbers(column.index) for column in sensors]))
    halves = values.reshape(len(values), 2, -1).sum(axis=2)
    low, high = np.percentile(halves, (2, 98), axis=0)
    if (high <= low).any():
        return False
    unloaded = (halves - low) / (high - low) < 0.15
    return bool(unloaded.mean(axis=0).min() > 0.2 and unloaded.all(axis=1).mean() < 0.04)


def _in_sensor_order(columns: list[Column]) -> list[Column]:
    """Sensors called p1, p2, … keep their numbers however the columns were shuffled."""
    for side in ("left", "right", "unknown"):
        places = [place for place, one in enumerate(columns) if one.kind == "sensor" and one.side == side]
        sensors = [columns[place] for place in places]
        if len({re.sub(r"\d+", "#", column.name.lower()) for column in sensors}) == 1:
            sensors.sort(key=lambda column: [int(digits) for digits in re.findall(r"\d{1,9}", column.name)])
            for place, column in zip(places, sensors, strict=True):
                columns[place] = column
    return columns


def _layout(sensors: list[Column], result: Plan) -> Layout | None:
    if len(sensors) == 48:
        return built_in("smart-insole-48")
    if len(sensors) == 3 and result.format == "fuzzy-labs":
        return built_in("fuzzy-labs-3")
    if len(sensors) == 45 and sensors[0].name.lower() == "point0":
        return built_in("research-45")
    if len(sensors) == 35 and any(re.search(r"DN: \d+.*SN: 35", line, re.I) for line in result.dialect.banner):
        return built_in("research-35")
    return from_names([column.name for column in sensors])
