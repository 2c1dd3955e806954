"""Reads a table into streams, given a plan of what its columns hold."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.capture import Capture, Stream
from footfall.formats.clocks.clock import repair, rows_were
from footfall.formats.containers.dialect import Dialect
from footfall.formats.containers.source import Source
from footfall.formats.names import side_in
from footfall.formats.options import MOTION_KINDS, ReadOptions
from footfall.formats.tables.cells import Wanted, finite, parse_blocks
from footfall.formats.tables.columns import Column
from footfall.formats.tables.labels import LabelReader
from footfall.formats.tables.timing import Timing
from footfall.layouts import Layout
from footfall.model.arrays import Spool, discard, spooled, take


@dataclass
class Plan:
    """A reader's account of a table.

    ``layouts`` is by side, with "unknown" serving any. ``dropout`` is a sensor value that marks a lost
    sample, and ``reject`` a column that is non-zero in rows to leave out.
    """

    format: str
    dialect: Dialect
    columns: list[Column]
    layouts: dict[str, Layout] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    started: datetime | None = None
    time_unit: str | None = None
    dropout: float | None = None
    reject: int | None = None
    simulated: bool = False

    def of_kind(self, *kinds: str) -> list[Column]:
        return [column for column in self.columns if column.kind in kinds]


class _Collector:
    """Gathers the rows in which one foot's pressure or motion columns hold something."""

    def __init__(self, side: str, columns: list[Column], total: Column | None, folder: Path | None) -> None:
        self.side, self.columns, self.total, self.folder = side, columns, total, folder
        self.is_pressure = columns[0].kind == "sensor"
        self.name = f"{side}-{'pressure' if self.is_pressure else 'motion'}"
        self.values = Spool(folder, f"{self.name}-values")
        self.stamps = Spool(folder, f"{self.name}-stamps", "<f8")
        self.totals = Spool(folder, f"{self.name}-total") if total else None
        self.garbled = 0

    def add(self, cells: pd.DataFrame, stamps: np.ndarray, keep: np.ndarray, dropout: float | None) -> None:
        with np.errstate(over="ignore"):
            values = finite(cells[[column.index for column in self.columns]].to_numpy(np.float32))
        highest = np.fmax.reduce(values, axis=1)
        keep = keep & ~np.isnan(highest)
        if dropout is not None:
            keep &= ~(values == dropout).all(axis=1)
        if self.is_pressure:
            garbled = _garbled(highest, keep)
            self.garbled += int(garbled.sum())
            keep &= ~garbled
            values = values * np.array([column.scale for column in self.columns], np.float32)
        self.values.append(values if keep.all() else values[keep])
        self.stamps.append(stamps[keep])
        if self.total and self.totals:
            self.totals.append(finite(cells[self.total.index].to_numpy(float))[keep])

    def finish(self, timing: Timing, plan: Plan, notes: list[str]) -> Stream:
        stamps = self.stamps.finish()
        repaired = repair(timing.to_seconds(stamps[:]), wrap_s=timing.wrap_s)
        discard(stamps)
        notes += repaired.notes
        if self.garbled:
            notes.append(f"{rows_were(self.garbled)} dropped as garbled: one sample far above any other.")
        arrays = [self.values.finish(), *([self.totals.finish()] if self.totals else [])]
        if repaired.order is not None:
            for number, array in enumerate(arrays):
                arrays[number] = take(array, repaired.order, self.folder, f"{self.name}-sorted-{number}")
                discard(array)
        time_s = spooled(self.folder, f"{self.name}-clock", repaired.time_s, "<f8")
        stream = Stream(self.side, time_s, arrays[0], tuple(column.title for column in self.columns))
        if not self.is_pressure:
            kinds = [column.kind for column in self.columns]
            return replace(stream, motion={kind: kinds.index(kind) for kind in kinds})
        units = {column.unit for column in self.columns}
        return replace(
            stream,
            unit=units.pop() if len(units) == 1 else "counts",
            layout=plan.layouts.get(self.side) or plan.layouts.get("unknown"),
            total_n=arrays[1] if self.totals else None,
        )


def read_table(source: Source, plan: Plan, options: ReadOptions, folder: Path | None) -> Capture:
    timing = Timing(plan.columns, plan.dialect, options, plan.time_unit)
    collectors = _collectors(plan, folder)
    labels = LabelReader(plan.of_kind("label")[:1])
    side_column = next(iter(plan.of_kind("side")), None)
    feet = _coded_feet(plan.dialect, side_column) if side_column else {}
    wanted = _wanted(plan, timing, [*labels.columns, *plan.of_kind("side")])
    rows = broken = unreadable = 0
    for block in parse_blocks(source, plan.dialect, wanted):
        cells = block.cells
        broken, unreadable = broken + block.broken_rows, unreadable + block.unreadable_cells
        if cells.empty:
            continue
        stamps = timing.stamps(cells, first_row=rows)
        rows += len(cells)
        if rows > limits.MAX_ROWS:
            raise ReadError(f"The table has more than the limit of {limits.MAX_ROWS:,} rows.")
        keep = np.ones(len(cells), bool) if plan.reject is None else ~(cells[plan.reject].to_numpy(float) > 0)
        sides = _row_sides(cells[side_column.index], feet) if side_column else None
        for collector in collectors:
            own = keep if sides is None else keep & (sides == collector.side)
            collector.add(cells, stamps[timing.clock_of(collector.columns[0])], own, plan.dropout)
        labels.add(cells, next(iter(stamps.values())))

    notes = [*source.notes, *plan.notes]
    found = [collector for collector in collectors if collector.values.rows >= 2]
    if not found:
        raise ReadError("The sensor columns hold fewer than two rows of numbers.")
    notes += [
        f"The {one.side} insole's columns are empty."
        for one in collectors
        if one.is_pressure and one not in found and not side_column
    ]
    streams = [collector.finish(timing, plan, notes) for collector in found]
    if side_column and feet:
        if len({stream.side for stream in streams}) == 1:
            streams = [replace(stream, side="unknown") for stream in streams]
        else:
            left, right = feet
            notes.append(f"In “{side_column.title}”, {left} is taken as the left foot and {right} as the right.")
    if broken:
        notes.append(f"{rows_were(broken)} dropped for having too few or too many fields.")
    if unreadable:
        notes.append(f"{unreadable:,} cell(s) held no readable number and count as missing.")
    capture = Capture(plan.format, streams, questions=timing.questions, simulated=plan.simulated)
    capture.labels = labels.finish(timing, capture.span_s, notes)
    capture.started = plan.started or timing.started(capture.span_s[0])
    capture.notes = [*timing.notes, *notes]
    return capture


def _collectors(plan: Plan, folder: Path | None) -> list[_Collector]:
    by_row = bool(plan.of_kind("side"))
    collectors = []
    for side in ("left", "right") if by_row else ("left", "right", "unknown"):
        own = [column for column in plan.columns if by_row or column.side == side]
        if sensors := [column for column in own if column.kind == "sensor"]:
            total = next((column for column in own if column.kind == "force"), None)
            collectors.append(_Collector(side, sensors, total, folder))
        motion = []
        for kind in MOTION_KINDS:
            axes = {column.axis: column for column in reversed(own) if column.kind == kind}
            motion += [axes[axis] for axis in "xyz"] if len(axes) == 3 else []
        if motion := motion + [column for column in own if column.kind == "baro"][:1]:
            collectors.append(_Collector(side, motion, None, folder))
    if not collectors:
        raise ReadError("No column looks like a pressure sensor; name one with --column NUMBER=left_sensor.")
    return collectors


def _wanted(plan: Plan, timing: Timing, texts: list[Column]) -> Wanted:
    measured = plan.of_kind("sensor", "force", "baro", *MOTION_KINDS)
    numbers = {column.index for column in measured} | set(timing.number_columns)
    if plan.reject is not None:
        numbers.add(plan.reject)
    spans = [[column.index for column in measured if column.side == side] for side in ("left", "right", "unknown")]
    first = min(numbers)
    ends = frozenset(
        count
        for count in range(first + 1, len(plan.dialect.names))
        if not any(span and min(span) < count <= max(span) for span in spans) and count > measured[0].index
    )
    return Wanted(sorted(numbers), sorted({*timing.text_columns, *(column.index for column in texts)}), ends)


def _coded_feet(dialect: Dialect, column: Column) -> dict[str, str]:
    """Which value stands for which foot, in a column that does not say left and right."""
    codes = sorted({cell.removesuffix(".0") for cell in dialect.column(column.index) if cell})
    if any(side_in(code) != "unknown" for code in codes):
        return {}
    return dict(zip(codes if len(codes) == 2 else ("1", "2"), ("left", "right"), strict=True))


def _row_sides(cells: pd.Series, feet: dict[str, str]) -> np.ndarray:
    codes, spellings = pd.factorize(cells.fillna("").astype("str").str.strip().str.removesuffix(".0"))
    return np.array([feet.get(one) or side_in(one) for one in spellings])[codes]


def _garbled(highest: np.ndarray, keep: np.ndarray) -> np.ndarray:
    """Lone rows many times above their neighbours and above the block's usual peaks: a corrupted packet."""
    garbled = np.zeros(len(highest), bool)
    rows = np.flatnonzero(keep)
    if len(rows) > 200:
        peaks = np.pad(np.abs(highest[rows]), 1)
        usual = float(np.percentile(peaks, 99)) or math.inf
        garbled[rows] = peaks[1:-1] > 8 * np.maximum(np.maximum(peaks[:-2], peaks[2:]), usual)
    return garbled
