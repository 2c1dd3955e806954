"""From a verdict on a table's columns to the plan for reading it."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from footfall.errors import ReadError, UnclearColumnsError
from footfall.formats._units import in_name
from footfall.formats._units import known as is_known_unit
from footfall.formats.capture import ASSUMED_LAYOUT, Capture
from footfall.formats.containers.dialect import Dialect
from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import Column
from footfall.formats.tables.reading import remarks
from footfall.formats.tables.reading.sample import MOST_CELLS, Sample
from footfall.formats.tables.reading.verdict import Verdict, judge
from footfall.formats.tables.table import Plan
from footfall.layouts import Layout, built_in
from footfall.layouts.derive import from_names
from footfall.model.recording import HowRead, OpenPoint

LEAST_KEPT = 0.45  # of a table's rows: a half, less the error of a count from a sample
SPEAKS_FOR_FILE = "its first row speaks for the whole file"
NO_LOSS = ("", "it is empty", SPEAKS_FOR_FILE)
_FEWEST_COUNTED_ROWS = 50


@dataclass(kw_only=True)
class JudgedPlan(Plan):
    """A plan that no vendor's reader vouches for, with the evidence behind it."""

    verdict: Verdict
    sample: Sample
    known: bool

    def raise_if_refused(self, options: ReadOptions) -> None:
        """Whoever names a sensor has looked, and is only warned."""
        if self.verdict.refusal and not options.names_sensors:
            raise UnclearColumnsError(self.verdict.refusal)

    def how_read(self, capture: Capture, options: ReadOptions) -> HowRead:
        """The names in Footfall's own CSV leave nothing open."""
        points = [] if self.format == "footfall" else remarks.open_points(self.verdict, options)
        points += [OpenPoint("reading_overruled", self.verdict.refusal)] if self.verdict.refusal else []
        lost = [one.title for one in self.of_kind("ignore") if one.reason not in NO_LOSS]
        return HowRead(self.known, tuple(lost), (*capture.how_read.open_points, *points))

    def check_kept(self, capture: Capture) -> None:
        """Refuse a reading that, for whatever cause, drops most of the rows in which its sensors hold something."""
        sample, sensors = self.sample, self.of_kind("sensor")
        filled = np.count_nonzero(sum(~np.isnan(sample.numbers(one.index)) for one in sensors))
        kept = sum(len(stream.time_s) for stream in capture.streams if not stream.motion)
        if sample.share and filled >= _FEWEST_COUNTED_ROWS and (share := kept * sample.share / filled) < LEAST_KEPT:
            raise ReadError(f"Only {share:.0%} of the rows have a foot and a time that fit the rest of the table.")


def cells_to_judge(dialect: Dialect) -> int:
    """The names of Footfall's own CSV leave little open, so a glance at its values is enough."""
    return MOST_CELLS // (6 if _format([name.lower() for name in dialect.names]) == "footfall" else 1)


def plan(dialect: Dialect, sample: Sample, options: ReadOptions, *, known_device: bool = False) -> JudgedPlan:
    """A ``known_device`` has a profile."""
    names = [name.lower() for name in dialect.names]
    verdict = judge(sample, options, vouched=known_device)
    columns = verdict.best.columns
    # A column that names each row's foot may show the second foot only late in the file.
    rows = sample.dialect if any(one.kind == "side" for one in columns) else dialect
    known = known_device or _format(names) != "table"
    result = JudgedPlan(_format(names), rows, list(columns), verdict=verdict, sample=sample, known=known)
    result.notes += filter(None, [*remarks.notes(verdict, known=known), _unknown_unit(result.of_kind("sensor"))])
    _read_own_columns(result, names)
    result.columns = _in_sensor_order(result.columns)
    for side in sorted({column.side for column in result.of_kind("sensor")}):
        sensors = [column for column in result.of_kind("sensor") if column.side == side]
        if layout := _layout(sensors, result):
            result.layouts[side] = layout
            result.notes.append(f"{ASSUMED_LAYOUT}: {layout.title}.")
    return result


def _unknown_unit(sensors: list[Column]) -> str:
    """Brackets that hold the same thing in every sensor's name hold their unit."""
    units = {found[1] if (found := re.search(r"[\[(]([^\])]+)[\])]$", one.name)) else "" for one in sensors}
    unit = units.pop() if len(units) == 1 and len(sensors) > 1 else ""
    if not unit or is_known_unit(unit) or re.fullmatch(r"[\d\W]+|[lr]|left|right", unit, re.I):
        return ""
    return f"“{unit[:30]}” is no known unit of pressure or force, so the values are shown as uncalibrated counts."


def _format(names: list[str]) -> str:
    if "time" in names and any(re.match(r"(left|right)[ _]p ?1\b", name) for name in names):
        return "footfall"
    sensors = [name for name in names if name and name != "date"]
    return "fuzzy-labs" if "date" in names and all(re.fullmatch(r"p\d+", name) for name in sensors) else "table"


def _read_own_columns(result: Plan, names: list[str]) -> None:
    """The ``unit`` and ``source`` columns, whose first row speaks for the file."""
    first = {name: result.dialect.rows[0][names.index(name)] for name in ("unit", "source") if name in names}
    unit, scale = in_name(first.get("unit", ""))
    result.simulated = first.get("source", "").lower() == "simulated"
    for column in result.columns:
        if names[column.index] in first:
            result.columns[column.index] = replace(column, kind="ignore", reason=SPEAKS_FOR_FILE)
        elif column.kind == "sensor" and unit != "counts":
            result.columns[column.index] = replace(column, unit=unit, scale=scale)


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
