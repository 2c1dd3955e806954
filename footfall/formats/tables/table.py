"""Reads a table into streams, given a plan of what its columns hold."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd

from footfall.errors import ReadError, UnclearColumnsError
from footfall.formats import limits
from footfall.formats.capture import Capture
from footfall.formats.clocks.clock import rows_were
from footfall.formats.clocks.two_senders import Turns
from footfall.formats.containers.dialect import Dialect
from footfall.formats.containers.source import Source
from footfall.formats.names import side_in
from footfall.formats.options import MOTION_KINDS, TIME_UNITS, ReadOptions
from footfall.formats.tables._collector import Collector
from footfall.formats.tables.cells import Block, Wanted, parse_blocks
from footfall.formats.tables.columns import Column
from footfall.formats.tables.timing import Timing
from footfall.layouts import Layout
from footfall.model.recording import HowRead, OpenPoint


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


@dataclass
class _Losses:
    """Counts the rows and cells that were read, and those that could not be."""

    rows: int = 0
    cells: int = 0
    broken_rows: int = 0
    rejected_rows: int = 0
    unreadable_cells: int = 0

    def add(self, block: Block, keep: np.ndarray, width: int) -> None:
        self.rows += len(keep)
        self.cells += len(keep) * width
        self.broken_rows += block.broken_rows
        self.rejected_rows += int((~keep).sum())
        self.unreadable_cells += block.unreadable_cells
        if self.rows > limits.MAX_ROWS:
            raise ReadError(f"The table has more than the limit of {limits.MAX_ROWS:,} rows.")

    def open_points(self, options: ReadOptions) -> tuple[OpenPoint, ...]:
        """What is left of a file that has lost most rows is not the recording. Whoever chose its columns is warned."""
        if self.broken_rows <= self.rows:
            return ()
        text = f"Most rows ({self.broken_rows:,} of {self.rows + self.broken_rows:,}) have too few or too many fields."
        if not options.roles:
            raise ReadError(text)
        return (OpenPoint("reading_overruled", text),)

    def describe(self) -> list[str]:
        if 2 * self.rejected_rows > self.rows:
            raise ReadError("The device marked most rows as corrupt.")
        if 2 * self.unreadable_cells > self.cells:
            raise ReadError("Most cells of the sensor columns hold no readable number.")
        counts = (
            (self.broken_rows, f"{rows_were(self.broken_rows)} dropped for having too few or too many fields."),
            (self.unreadable_cells, f"{self.unreadable_cells:,} cell(s) held no readable number and count as missing."),
        )
        return [note for count, note in counts if count]


def read_table(source: Source, plan: Plan, options: ReadOptions, folder: Path | None) -> Capture:
    timing = Timing(plan.columns, plan.dialect, options, plan.time_unit)
    collectors = _collectors(plan, folder)
    side_column = next(iter(plan.of_kind("side")), None)
    feet = _coded_feet(plan.dialect, side_column) if side_column else {}
    wanted = _wanted(plan, timing, [*plan.of_kind("label")[:1], *plan.of_kind("side")])
    losses, turns = _Losses(), Turns()
    rows_of = {"left": 0, "right": 0}
    for block in parse_blocks(source, plan.dialect, wanted):
        cells = block.cells
        stamps = timing.stamps(cells, first_row=losses.rows) if len(cells) else {}
        keep = np.ones(len(cells), bool) if plan.reject is None else ~(cells[plan.reject].to_numpy(float) > 0)
        losses.add(block, keep, len(wanted.numbers))
        if cells.empty:
            continue
        sides = _row_sides(cells[side_column.index], feet) if side_column else None
        if sides is not None and options.rate_hz:  # the rate is each insole's, not that of the rows
            stamps = dict.fromkeys(stamps, _numbered_by_side(sides, rows_of) / options.rate_hz)
        filled = {}
        for collector in collectors:
            own = keep if sides is None else keep & (sides == collector.side)
            filled[collector.name] = collector.add(
                cells, stamps[timing.clock_of(collector.columns[0])], own, plan.dropout
            )
        if plan.format == "table" and {"left-pressure", "right-pressure"} <= filled.keys():
            turns.add(filled["left-pressure"], filled["right-pressure"], *stamps.values())

    notes = [*source.notes, *plan.notes]
    how_read, lost = HowRead(open_points=losses.open_points(options)), losses.describe()
    found = [collector for collector in collectors if collector.values.rows >= 2]
    if not found:
        raise ReadError("The sensor columns hold fewer than two rows of numbers.")
    notes += [
        f"The {one.side} insole's columns are empty."
        for one in collectors
        if one.is_pressure and one not in found and not side_column
    ]
    longest = max(found, key=lambda one: (one.is_pressure, one.values.rows))
    streams = [one.finish(timing, plan.layouts, notes, keep_clock=one is longest) for one in found]
    if side_column and feet:
        if len({stream.side for stream in streams}) == 1:
            streams = [replace(stream, side="unknown") for stream in streams]
        else:
            left, right = feet
            notes.append(f"In “{side_column.title}”, {left} is taken as the left foot and {right} as the right.")
    notes += lost
    capture = Capture(plan.format, streams, questions=timing.questions, simulated=plan.simulated, how_read=how_read)
    capture.labels = longest.labels.finish(timing, capture.span_s, notes, clock=longest.clock)
    capture.started = plan.started or timing.started(capture.span_s[0])
    capture.right_lead_s = 0.0 if options.rate_hz else turns.right_lead_s(TIME_UNITS[timing.unit])
    capture.notes = [*timing.notes, *notes]
    return capture


def _collectors(plan: Plan, folder: Path | None) -> list[Collector]:
    by_row = bool(plan.of_kind("side"))
    collectors = []
    for side in ("left", "right") if by_row else ("left", "right", "unknown"):
        own = [column for column in plan.columns if by_row or column.side == side]
        if sensors := [column for column in own if column.kind == "sensor"]:
            total = next((column for column in own if column.kind == "force"), None)
            collectors.append(Collector(side, sensors, total, plan.of_kind("label")[:1], folder))
        motion = []
        for kind in MOTION_KINDS:
            axes = {column.axis: column for column in reversed(own) if column.kind == kind}
            motion += [axes[axis] for axis in "xyz"] if len(axes) == 3 else []
        if motion := motion + [column for column in own if column.kind == "baro"][:1]:
            collectors.append(Collector(side, motion, None, plan.of_kind("label")[:1], folder))
    if not collectors:
        raise UnclearColumnsError("No column is taken for a pressure sensor.")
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


def _numbered_by_side(sides: np.ndarray, rows_of: dict[str, int]) -> np.ndarray:
    """Each row's number among its own foot's. ``rows_of`` carries the counts from block to block."""
    numbers = np.full(len(sides), np.nan)
    for side, before in rows_of.items():
        own = np.flatnonzero(sides == side)
        numbers[own], rows_of[side] = before + np.arange(len(own)), before + len(own)
    return numbers
