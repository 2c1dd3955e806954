"""Novel Pedar ASCII exports: 99 sensors a foot, left first."""

from __future__ import annotations

import itertools
import re

from footfall.errors import ReadError
from footfall.formats.clocks.stamps import parse_moment
from footfall.formats.containers.dialect import sniff
from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import Column, pressure_unit
from footfall.formats.tables.table import Plan
from footfall.layouts import built_in

_SENSORS = 99


def plan(head: list[str], options: ReadOptions) -> Plan | None:
    header = next(
        (n for n, line in enumerate(head[:60]) if re.match(r"\W*time ?\[secs?\]\W+\d+\W+\d+\W", line, re.I)),
        None,
    )
    if header is None:
        return None
    banner = "\n".join(head[:header]).lower()
    dialect = sniff(head, options, header_line=header)
    numbers = list(itertools.takewhile(str.isdecimal, dialect.names[1:]))
    whole = [str(number) for number in range(1, _SENSORS + 1)]
    if numbers not in (whole * 2, whole):
        if "sensor type" not in banner:
            return None
        raise ReadError(
            f"This Novel export has {len(numbers)} sensors, not a Pedar insole's 99 a foot: it seems to be a "
            "seat mat or other sensor pad, or a masked export."
        )
    named = [side for side in ("left", "right") if re.search(rf"{side} insole:\W*\d", banner)]
    sides = ["left", "right"] if len(numbers) > _SENSORS else named if len(named) == 1 else ["unknown"]
    found = re.search(r"pressure values in\W*([^\s,;\"]+)", banner)
    unit, scale = pressure_unit(found[1]) if found else ("kPa", 1.0)
    columns = [Column(0, "time", "time")] + [
        Column(index, name, "sensor", sides[(index - 1) // _SENSORS], unit=unit, scale=scale)
        for index, name in enumerate(numbers, 1)
    ]
    result = Plan("pedar", dialect, columns, time_unit="s")
    layout = built_in("pedar-99")
    size = re.search(r"sensor type\W*([a-z]+)-", banner)
    areas = layout.areas_by_size_mm2.get(size[1]) if size else None
    if areas is None:
        result.notes.append("The insole's size is not one whose sensor areas are known, so force is not given.")
    result.layouts["unknown"] = layout.with_areas(areas)
    if date := re.search(r"date/time\W*(\d\d\.\d\d\.\d+) (\d\d)[.:](\d\d)", banner):
        result.started = parse_moment(f"{date[1]} {date[2]}:{date[3]}:00")
    return result
