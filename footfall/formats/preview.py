"""What the import screen shows of a file: a lively stretch of each column, each foot's load, and what was found."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from footfall.errors import ReadError
from footfall.formats import plans
from footfall.formats.clocks.clock import COUNTING, guess_unit, named_unit, sampling_rate_hz
from footfall.formats.clocks.stamps import parse_stamps
from footfall.formats.containers.source import Source
from footfall.formats.names import side_in, side_of_file
from footfall.formats.options import SEPARATORS, TIME_UNITS, ReadOptions
from footfall.formats.tables.columns import Column
from footfall.formats.tables.reading.planning import JudgedPlan
from footfall.formats.tables.reading.sample import Sample, across
from footfall.formats.tables.reading.signals import Signal, held
from footfall.formats.tables.reading.verdict import Verdict
from footfall.formats.tables.table import Plan
from footfall.model.recording import Foot

LOADED = 0.15  # of a foot's range
SHOWN_STRIDES = 6
FEWEST_ROWS, USUAL_ROWS, MOST_ROWS = 60, 400, 2400
_PROBED_COLUMNS, _SEARCHED_ROWS = 24, 500_000


def liveliest(signals: list[Signal]) -> slice:
    """The rows of a few strides, from where the signals come and go the most."""
    count = len(signals[0].values) if signals else USUAL_ROWS
    signals = sorted(signals, key=lambda one: -one.span)[:_PROBED_COLUMNS]
    cycles = [one.cycles for one in signals if len(one.cycles) and one.smoothness > 0.5]
    if not cycles:
        return slice(0, min(count, USUAL_ROWS))
    starts, ends = np.concatenate(cycles).T
    length = int(np.clip(SHOWN_STRIDES * np.median(ends - starts), FEWEST_ROWS, MOST_ROWS))
    starts = np.sort(starts)
    first = starts[np.argmax(np.searchsorted(starts, starts + length) - np.arange(len(starts)))]
    first = max(min(first, count - length), 0)
    return slice(int(first), min(int(first) + length, count))


def roll_over(foot: Foot) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The sensors' readings over a few strides, and how the load is shared in the first and last third of a stance."""
    load = Signal.of(np.asarray(foot.signals["load"][:_SEARCHED_ROWS], float))
    shown = liveliest([load])
    near = slice(max(shown.start - 2 * MOST_ROWS, 0), min(shown.stop + 2 * MOST_ROWS, len(load.values)))
    readings, down = np.nan_to_num(foot.readings(near)).clip(0), load.level[near] > LOADED
    edges = np.flatnonzero(np.diff(down)) + 1
    stances = [(start, end) for start, end in pairwise(edges) if down[start] and end - start >= 3]
    early, late = np.zeros((2, len(foot.channels)))
    for start, end in stances if len(stances) >= 2 else ():
        third = (end - start) // 3
        for shares, part in ((early, readings[start : start + third]), (late, readings[end - third : end])):
            shares += part.sum(axis=0) / (part.sum() or 1)
    count = shown.stop - shown.start
    return readings[shown.start - near.start :][: count // 2 if len(load.cycles) > 3 else count], early, late


@dataclass(frozen=True)
class Preview:
    """``rows`` are the sampled rows to draw, by foot where each row is one foot's and otherwise under "".

    ``found`` holds, by the name of an option, what the reader takes when that option is not given.
    """

    plan: Plan
    sample: Sample
    rows: dict[str, np.ndarray]
    found: dict[str, object]
    inverted: bool

    @property
    def verdict(self) -> Verdict | None:
        """None for a vendor's format, whose columns are known."""
        return self.plan.verdict if isinstance(self.plan, JudgedPlan) else None

    def trace(self, column: Column) -> np.ndarray | None:
        """None for a column without numbers."""
        if not self.sample.is_numeric(column.index):
            return None
        return held(self.sample.numbers(column.index))[next(iter(self.rows.values()))]

    def loads(self, columns: list[Column]) -> dict[str, np.ndarray]:
        """Each foot's summed readings above their unloaded values, if ``columns`` were as they say."""
        loads: dict[str, np.ndarray] = {}
        for owner, rows in self.rows.items():
            for column in (one for one in columns if one.kind == "sensor"):
                values = held(self.sample.numbers(column.index)[rows]) * column.scale
                raised = values.max() - values if self.inverted else values - values.min()
                loads[owner or column.side] = loads.get(owner or column.side, 0) + raised
        return loads


def of(source: Source, options: ReadOptions) -> Preview | None:
    """None for a grid export, or for a table that these options cannot split."""
    try:
        plan = plans.complete(plans.recognise(source.head, options), options, source)
        if plan is None:
            return None
        sample = (
            plan.sample if isinstance(plan, JudgedPlan) and plan.format != "footfall" else across(source, plan.dialect)
        )
    except ReadError:
        return None
    sensors = plan.of_kind("sensor")
    feet = _rows_by_foot(plan, sample)
    first = next(iter(feet.values()))
    drawn = sensors or [one for one in plan.columns if sample.is_numeric(one.index)]
    stretch = liveliest([Signal.of(sample.numbers(one.index)[first]) for one in drawn])
    rows = {side: own[stretch] if len(own[stretch]) else own for side, own in feet.items()}
    inverted = plan.verdict.best.inverted if isinstance(plan, JudgedPlan) else bool(options.inverted)
    sides = {one.side for one in sensors} if len(feet) == 1 else set(feet)
    found: dict[str, object] = {
        "unit": sensors[0].unit if sensors else None,
        "side": "both" if len(sides) > 1 else min(sides - {"unknown"}, default=side_of_file(source.name)),
        "inverted": inverted if options.inverted is None else None,
        "separator": next((name for name, mark in SEPARATORS.items() if mark == plan.dialect.separator), None),
        "decimal": "comma" if plan.dialect.decimal == "," else "point",
        "encoding": source.code_page or "Unicode",
    }
    with suppress(ValueError, IndexError):
        found |= _clock(plan, sample, first, options)
    return Preview(plan, sample, rows, found, inverted)


def _rows_by_foot(plan: Plan, sample: Sample) -> dict[str, np.ndarray]:
    every = np.arange(len(sample))
    if not plan.of_kind("side"):
        return {"": every}
    cells = pd.Series(sample.cells(plan.of_kind("side")[0].index), dtype=object)
    codes = sorted(code for code in cells.value_counts().index[:2] if code)
    feet = {
        side_in(code) if side_in(code) != "unknown" else side if len(codes) == 2 else "unknown": every[cells == code]
        for code, side in zip(codes, ("left", "right"), strict=False)
    }
    return feet or {"": every}


def _clock(plan: Plan, sample: Sample, rows: np.ndarray, options: ReadOptions) -> dict[str, object]:
    clock = next(iter(plan.of_kind("time")), None)
    if clock is None:
        return {}
    found: dict[str, object] = {}
    if sample.is_numeric(clock.index):
        stamps = sample.numbers(clock.index)[rows]
        unit = plan.time_unit or named_unit(clock.name) or guess_unit(stamps)
        found["time_unit"] = unit = "s" if unit == COUNTING else unit
        seconds = stamps * TIME_UNITS.get(options.time_unit or unit or "", np.nan)
    else:
        both = parse_stamps(pd.Series(sample.cells(clock.index)[rows[:2000]], dtype=object))
        readable = np.isfinite(both).sum(axis=0)
        found["time_unit"], seconds = "text", both[:, readable.argmax()]
        found["date_order"] = ("day-first", "month-first")[readable.argmax()] if np.ptp(readable) else None
    distinct = np.unique(seconds[np.isfinite(seconds)])
    if len(distinct) > 2:
        filled = np.isfinite(sample.numbers(plan.of_kind("sensor")[0].index)[rows[: len(seconds)]]).sum()
        rate_hz = sampling_rate_hz(distinct) * filled / len(distinct)
        found["rate_hz"] = rate_hz if np.isfinite(rate_hz) else None
    return found
