"""Which columns tell the time."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from footfall.formats.clocks.parts import clock_parts
from footfall.formats.containers.dialect import is_value
from footfall.formats.tables._vocabulary import TIME, has, terms
from footfall.formats.tables.columns import Column, by_name
from footfall.formats.tables.reading.sample import Sample

ADVANCING_SHARE = 0.85  # of a clock's changes; the rest are restarts and rows out of order
EPOCH_S = 1e9
LEADING_COLUMNS = 3
DURATION = "it is a duration, not a clock"
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{2,4}")


def mark(columns: list[Column], sample: Sample) -> list[Column]:
    """Hold the names of clocks against their values; with none left, look for a column that keeps rising."""
    columns = [_by_spelling(column, sample) for column in columns]
    named = [one for one in columns if one.kind == "time"]
    running = [one for one in named if not sample.is_numeric(one.index) or _advances(sample.numbers(one.index))]
    kept = running or [one for one in named if all(has([word], rf"{TIME}|s") for word in terms(one.name))][:1]
    for column in named:
        columns[column.index] = replace(column, reason="it tells the time") if column in kept else _no_clock(column)
    if not kept and (found := next((one for one in columns if one.kind == "" and _ticks(one, sample)), None)):
        columns[found.index] = replace(found, kind="time", reason="it keeps rising, like a clock")
    for index in clock_parts(sample.dialect.names, sample.numbers):
        columns[index] = replace(columns[index], kind="time", reason="it tells a part of the time of day")
    return columns


def _by_spelling(column: Column, sample: Sample) -> Column:
    if column.kind not in ("", "date", "time", "ignore"):
        return column
    cells = sample.some_cells(column.index)
    if not cells:
        return replace(column, kind="ignore") if column.kind in ("date", "time") else column
    stamps = sum(":" in cell and is_value(cell) for cell in cells) > 0.6 * len(cells)
    if stamps and (column.kind != "ignore" or has(terms(column.name), TIME)) and len(set(cells)) > (column.kind == ""):
        return replace(column, kind="time")
    if column.kind == "date" and sample.is_numeric(column.index) and len(set(cells)) > 3:
        return replace(column, kind="time")
    if column.kind == "date" or (column.kind == "" and all(map(_DATE.fullmatch, cells))):
        return replace(column, kind="date", reason="it gives the date")
    return column


def _advances(values: np.ndarray) -> bool:
    """Whether it runs one way. Rows of two devices may be out of step, so rows further apart are compared too."""
    values = values[~np.isnan(values)]
    moves = (steps[steps != 0] for steps in (values[lag:] - values[:-lag] for lag in (1, 2, 8)))
    return any(len(own) and ((own > 0).mean() > ADVANCING_SHARE or (own < 0).mean() > 0.97) for own in moves)


def _no_clock(column: Column) -> Column:
    """In fsr_t or MS1 the letters that could mean a time mean something else."""
    if any(len(word) > 2 and has([word], TIME) for word in terms(column.name)):
        return replace(column, kind="ignore", reason=DURATION)
    rest = by_name(column.index, " ".join(word for word in terms(column.name) if not has([word], TIME)))
    return replace(column, kind=rest.kind if rest.kind in ("sensor", "") else "ignore")


def _ticks(column: Column, sample: Sample) -> bool:
    """Whether it rises on nearly every row and is no plain counter. Far from the first columns, evenly too."""
    if not sample.is_numeric(column.index):
        return False
    values = sample.numbers(column.index)
    steps = np.diff(values[~np.isnan(values)])
    if len(steps) < 4 or (steps >= 0).mean() <= 0.97 or not steps.any():
        return False
    if np.nanmedian(values) > EPOCH_S:
        return True
    step = np.median(steps)
    even = np.median(np.abs(steps - step)) <= 0.2 * step and len(steps) > 50
    return bool((steps > 0).mean() > 0.9 and step != 1 and (column.index < LEADING_COLUMNS or even))
