"""Novel loadsol exports: force in one to three zones, each insole and IMU on its own clock."""

from __future__ import annotations

import re
from dataclasses import replace

from footfall.errors import ReadError
from footfall.formats import _units
from footfall.formats.clocks.stamps import parse_moment
from footfall.formats.containers.dialect import sniff, split
from footfall.formats.names import side_in, sides_spelled_out, words
from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import Column
from footfall.formats.tables.table import Plan
from footfall.layouts.derive import from_names

_FORCE = r"force ?\[[^\]]{1,12}\]"
_UNITS_ROW = re.compile(
    rf"(?<!\w)(?<!\w ){_FORCE}\W+({_FORCE}|time ?\[secs?\])|time ?\[secs?\]\W+{_FORCE}", re.IGNORECASE
)
_ZONE_ORDER = ("heel", "mid", "medial", "lateral")


def plan(head: list[str], options: ReadOptions) -> Plan | None:
    units = next((n for n, line in enumerate(head[:30]) if _UNITS_ROW.search(line)), None)
    if not units:
        if any(re.search(r"^\W*\w+\.loadflux\W*$|-[lr]::heel", line, re.IGNORECASE) for line in head[:30]):
            raise ReadError("This loadsol export has lost its row of units, such as Time[secs] and Force[N].")
        return None
    dialect = sniff(head, options, header_line=units)
    above = next((line for line in reversed(head[:units]) if re.search(r"\w", line)), "")
    units_row = (split(head[units], dialect.separator) + [""] * len(dialect.names))[: len(dialect.names)]
    devices = split(above, dialect.separator) + [""] * len(dialect.names)
    result = Plan("loadsol", dialect, [], time_unit="s", dropout=-1.0)
    clocks = [index for index, unit in enumerate(units_row) if unit.lower().startswith("time")]
    ends_in_clock = bool(clocks) and clocks[0] > 0 and clocks[-1] == len(dialect.names) - 1
    for index, unit in enumerate(units_row):
        own = [at for at in clocks if at > index][:1] if ends_in_clock else [at for at in clocks if at < index][-1:]
        column = Column(index, unit, "time") if index in clocks else _column(index, devices[index], unit, result.notes)
        result.columns.append(column if index in clocks else replace(column, clock=next(iter(own), None)))
    for side in ("left", "right"):
        _use_zones(result, side)
    if not result.of_kind("sensor"):
        return None
    if found := re.search(r"(\d{4})_(\d\d)_(\d\d)_(\d\d)_(\d\d)_(\d\d)", "\n".join(head[:units])):
        result.started = parse_moment("{}-{}-{} {}:{}:{}".format(*found.groups()))
    return result


def _column(index: int, device: str, unit: str, notes: list[str]) -> Column:
    name, _, part = device.partition("::")
    side, part = side_in(" ".join(words(name)[-1:])), part.lower() or "total"
    side = side if side != "unknown" else next(iter(sides_spelled_out(name)), side)
    if side == "unknown":
        return Column(index, device, "ignore", reason="its name does not end in L or R" * bool(device))
    if motion := re.fullmatch(r"([xyz]) ?(acc|gyro)", part):
        return Column(index, f"{part} {unit}", motion[2], side, motion[1])
    if not re.fullmatch(_FORCE, unit, re.IGNORECASE):
        return Column(index, part, "ignore", side)
    stated, scale = _units.stated(unit.partition("[")[2].rstrip("]"), notes)
    return Column(index, part, "sensor", side, unit=stated, scale=scale)


def _use_zones(result: Plan, side: str) -> None:
    """With zones, the total is their sum and no sensor; the right insole lists its zones in reverse."""
    own = [column for column in result.of_kind("sensor") if column.side == side]
    zones = [column for column in own if column.name != "total"]
    if not zones:
        return
    zones.sort(key=lambda zone: next((n for n, word in enumerate(_ZONE_ORDER) if word in zone.name), len(_ZONE_ORDER)))
    totals = [replace(column, kind="ignore") for column in own if column not in zones]
    result.columns = [column for column in result.columns if column not in own] + zones + totals
    if layout := from_names([zone.name for zone in zones]):
        result.layouts[side] = replace(layout, name="loadsol", title=f"loadsol, {len(zones)} zones")
