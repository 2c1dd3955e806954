"""Novel loadsol exports: force in one to three zones, each insole and IMU on its own clock."""

from __future__ import annotations

import re
from dataclasses import replace

from footfall.errors import ReadError
from footfall.formats.clocks.stamps import parse_moment
from footfall.formats.containers.dialect import sniff, split
from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import Column
from footfall.formats.tables.table import Plan
from footfall.layouts.derive import from_names

_DEVICE = re.compile(r".*[-_ ]([lr])(?:::(.+))?", re.IGNORECASE)
_UNITS_ROW = re.compile(
    r"(?<!\w)(?<!\w )force ?\[n\]\W+(force ?\[n\]|time ?\[secs?\])|time ?\[secs?\]\W+force ?\[n\]",
    re.IGNORECASE,
)
_ZONE_ORDER = ("heel", "mid", "medial", "lateral")


def plan(head: list[str], options: ReadOptions) -> Plan | None:
    units = next((n for n, line in enumerate(head[:30]) if _UNITS_ROW.search(line)), None)
    if not units:
        if any(".loadflux" in line or "::heel" in line.lower() for line in head[:30]):
            raise ReadError("This loadsol export has lost its row of units, such as Time[secs] and Force[N].")
        return None
    dialect = sniff(head, options, header_line=units)
    above = next((line for line in reversed(head[:units]) if re.search(r"\w", line)), "")
    devices = split(above, dialect.separator) + [""] * len(dialect.names)
    columns, clock = [], None
    for index, unit in enumerate(dialect.names):
        if unit.lower().startswith("time"):
            clock = index
            columns.append(Column(index, unit, "time"))
        else:
            columns.append(replace(_column(index, devices[index], unit), clock=clock))
    result = Plan("loadsol", dialect, columns, time_unit="s", dropout=-1.0)
    for side in ("left", "right"):
        _use_zones(result, side)
    if not result.of_kind("sensor"):
        return None
    if found := re.search(r"(\d{4})_(\d\d)_(\d\d)_(\d\d)_(\d\d)_(\d\d)", "\n".join(head[:units])):
        result.started = parse_moment("{}-{}-{} {}:{}:{}".format(*found.groups()))
    return result


def _column(index: int, device: str, unit: str) -> Column:
    found = _DEVICE.fullmatch(device)
    if not found:
        return Column(index, device, "ignore", reason="its name does not end in L or R" * bool(device))
    side, part = "left" if found[1].lower() == "l" else "right", (found[2] or "total").lower()
    if motion := re.fullmatch(r"([xyz]) ?(acc|gyro)", part):
        return Column(index, f"{part} {unit}", motion[2], side, motion[1])
    return Column(index, part, "sensor" if "force" in unit.lower() else "ignore", side, unit="N")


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
