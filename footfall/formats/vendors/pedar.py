"""Novel Pedar ASCII exports: 99 sensors a foot, left first, or each foot's force and centre of pressure."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from footfall.errors import ReadError
from footfall.formats import _units
from footfall.formats.clocks.stamps import parse_moment
from footfall.formats.containers.dialect import Dialect, sniff
from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import Column
from footfall.formats.tables.table import Plan
from footfall.layouts import built_in

_SENSORS = 99
_TIME = re.compile(r"time ?\[secs?\]", re.IGNORECASE)
_NUMBERED = re.compile(r"(\d{1,4})(?:\.([01]))?")  # pandas saves the second 7 as 7.1, a spreadsheet the first as 7.0
_FORCE = re.compile(r"(left|right)?[ _]?force ?\[(.+)\]", re.IGNORECASE)
_CENTRE = re.compile(r"(left|right)?[ _]?[xy] ?\[mm\]", re.IGNORECASE)


def plan(head: list[str], options: ReadOptions) -> Plan | None:
    header = next((number for number, line in enumerate(head[:60]) if _is_header(line)), None)
    if header is None:
        return None
    dialect = sniff(head, options, header_line=header)
    clock = next((index for index, name in enumerate(dialect.names) if _TIME.fullmatch(name)), None)
    if clock is None:
        return None
    if any(map(_CENTRE.fullmatch, dialect.names)):
        return _forces(dialect, clock)
    feet = _feet(dialect)
    return _pressures(dialect, clock, feet, None) if feet else None


def _is_header(line: str) -> bool:
    return bool(_TIME.search(line) and (_CENTRE.search(line) or re.search(r"\b\d+[\s,;|\"]+\d+[\s,;|\"]+\d+\b", line)))


def _banner(dialect: Dialect) -> str:
    return "\n".join(dialect.banner).lower()


def _feet(dialect: Dialect) -> list[list[int]] | None:
    """Each foot's columns in sensor order, left first; None if the names cannot tell."""
    found = {index: match for index, name in enumerate(dialect.names) if (match := _NUMBERED.fullmatch(name))}
    numbers = {index: int(match[1]) + _SENSORS * (match[2] == "1") for index, match in found.items()}
    counts = Counter(numbers.values())
    if (
        sorted(counts) not in ([*range(1, _SENSORS + 1)], [*range(1, 2 * _SENSORS + 1)])
        or len(set(counts.values())) > 1
    ):
        if "sensor type" not in _banner(dialect):
            return None
        raise ReadError(
            f"This Novel export has {len(numbers)} sensors, not a Pedar insole's 99 a foot: it seems to be a "
            "seat mat or other sensor pad, or a masked export."
        )
    order = sorted(numbers, key=numbers.__getitem__)
    if len(numbers) > len(counts):  # both feet are numbered alike, so only their places tell them apart
        order = list(numbers)[:: 1 if next(iter(numbers.values())) < _SENSORS else -1]
        if any(len({numbers[index] for index in half}) < _SENSORS for half in (order[:_SENSORS], order[_SENSORS:])):
            return None
    halves = [order[first : first + _SENSORS] for first in range(0, len(order), _SENSORS)]
    return [sorted(half, key=numbers.__getitem__) for half in halves] if len(halves) <= 2 else None


def _pressures(dialect: Dialect, clock: int | None, feet: list[list[int]], assumed: _units.Unit | None) -> Plan:
    """``assumed`` is the unit to take where the banner states none; by default the vendor's kPa."""
    banner, result = _banner(dialect), _described(dialect, clock)
    named = [side for side in ("left", "right") if re.search(rf"{side} insole:\W*\d", banner)]
    sides = ["left", "right"] if len(feet) == 2 else named if len(named) == 1 else ["unknown"]
    found = re.search(r"pressure values in[\s,;\"]*([^\t\n,;\"]+)", banner)
    unit, scale = _units.stated(found[1], result.notes) if found else assumed or ("kPa", 1.0)
    result.columns = [one for one in result.columns if not any(one.index in foot for foot in feet)] + [
        Column(index, str(number), "sensor", side, unit=unit, scale=scale)
        for side, foot in zip(sides, feet, strict=True)
        for number, index in enumerate(foot, 1)
    ]
    layout = built_in("pedar-99")
    size = re.search(r"sensor type\W*([a-z]+)(?![a-z])", banner)
    areas = layout.areas_by_size_mm2.get(size[1]) if size else None
    if areas is None:
        result.notes.append("The insole's size is not one whose sensor areas are known, so force is not given.")
    result.layouts["unknown"] = layout.with_areas(areas)
    return result


def _forces(dialect: Dialect, clock: int) -> Plan | None:
    forces = {index: match for index, name in enumerate(dialect.names) if (match := _FORCE.fullmatch(name))}
    sides = [(match[1] or "unknown").lower() for match in forces.values()]
    sides = ["left", "right"] if sides == ["unknown"] * 2 else sides
    if not forces or len(set(sides)) < len(sides):
        return None
    result = _described(dialect, clock)
    for (index, match), side in zip(forces.items(), sides, strict=True):
        unit, scale = _units.stated(match[2], result.notes)
        result.columns[index] = replace(
            result.columns[index], kind="sensor", side=side, unit=unit, scale=scale, reason=""
        )
    return result


def _described(dialect: Dialect, clock: int | None) -> Plan:
    """A plan with the time and the date, and every other column left out."""
    columns = [
        Column(index, "time", "time") if index == clock else Column(index, name, "ignore", reason="not a sensor")
        for index, name in enumerate(dialect.names)
    ]
    result = Plan("pedar", dialect, columns, time_unit="s" if dialect.has_header else None)
    if date := re.search(r"date/time\W*(\d\d\.\d\d\.\d+) (\d\d)[.:](\d\d)", _banner(dialect)):
        result.started = parse_moment(f"{date[1]} {date[2]}:{date[3]}:00")
    return result
