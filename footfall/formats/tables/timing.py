"""Where a table's time comes from: a numeric column, text stamps, or a rate given by the user."""

from __future__ import annotations

import re
from datetime import date, datetime, timedelta
from functools import lru_cache

import numpy as np
import pandas as pd

from footfall.errors import NeedsAnswerError, Question, ReadError
from footfall.formats.clocks import ticks
from footfall.formats.clocks.clock import COUNTING, SPREADSHEET_EPOCH_S, UNIT_NAMES, named_unit
from footfall.formats.clocks.parts import Part, clock_parts
from footfall.formats.clocks.stamps import as_moment, parse_stamps, utc_offset_s, wrap_period_s
from footfall.formats.containers.dialect import Dialect, is_number, to_numbers
from footfall.formats.options import TIME_UNITS, ReadOptions
from footfall.formats.tables.cells import finite
from footfall.formats.tables.columns import Column

NO_TIME = Question("rate_hz", "The file has no time column, so its sampling rate is unknown", "--rate HZ")
_MATLAB_EPOCH_S = 719_529 * 86400.0
_MOST_SENSORS_CONSULTED = 12
_SERIAL_DAY = re.compile(r"([3-6]\d{4})([.,]0*)?")  # from 1982 to 2091
WHICH_ORDER = Question(
    "date_order", "The dates could be day first or month first", "--date-order day-first or month-first"
)


@lru_cache(maxsize=64)
def _day_spelled(cell: str) -> str:
    """A spreadsheet's date that has lost its format is a count of days, such as 45365."""
    days = _SERIAL_DAY.fullmatch(cell.strip())
    return (date(1970, 1, 1) + timedelta(int(days[1]), -SPREADSHEET_EPOCH_S)).isoformat() if days else cell


class Timing:
    """Turns blocks of cells into raw stamps, and all of a stream's raw stamps into seconds."""

    def __init__(self, columns: list[Column], dialect: Dialect, options: ReadOptions, unit: str | None) -> None:
        self.notes: list[str] = []
        self.questions: list[Question] = []
        self.number_columns: list[int] = []
        self.text_columns: list[int] = []
        self.wrap_s: float | None = None
        self._options, self._decimal = options, dialect.decimal
        self._parts: dict[int, Part] = {}
        self._offset_s = 0.0
        self.unit = "s"
        self._order: int | None = None
        clocks = [column for column in columns if column.kind == "time"]
        if options.rate_hz:
            self._main = -1
            instead = ", in place of the time column" if clocks else ""
            self.notes.append(f"Samples are taken to be evenly spaced at {options.rate_hz:g} Hz{instead}.")
            return
        if not clocks:
            raise NeedsAnswerError(NO_TIME)
        main = max(clocks, key=lambda column: round(dialect.column(column.index).nunique() / len(dialect.rows), 1))
        self._main = main.index
        cells = [cell for cell in dialect.column(main.index)[:200] if cell]
        if len(clocks) > 1 and main.index in (parts := clock_parts(dialect.names, dialect.numbers)):
            self._parts, self.text_columns = parts, list(parts)
            self.wrap_s = max(part.tick_s * part.ticks for part in parts.values())
        elif sum(map(is_number, cells)) > len(cells) / 2:
            self.number_columns = sorted({main.index, *(one.clock for one in columns if one.clock is not None)})
            self.unit = options.time_unit or unit or self._find_unit(main, columns, dialect)
        elif cells:
            usual = max(cells[:9], key=lambda cell: cell.count(":"))
            self.wrap_s, self._offset_s = wrap_period_s(usual), utc_offset_s(usual)
            dates = [column.index for column in columns if column.kind == "date"][:1] if self.wrap_s else []
            self.text_columns = [*dates, main.index]
            self.wrap_s = None if dates else self.wrap_s
        else:
            raise NeedsAnswerError(NO_TIME)

    def clock_of(self, column: Column) -> int:
        return column.clock if column.clock in self.number_columns else self._main

    def stamps(self, cells: pd.DataFrame, *, first_row: int) -> dict[int, np.ndarray]:
        """Raw stamps for each clock."""
        if self._options.rate_hz:
            return {self._main: (first_row + np.arange(len(cells))) / self._options.rate_hz}
        if self.number_columns:
            return {index: finite(cells[index].to_numpy(float)) for index in self.number_columns}
        if self._parts:
            seconds = [to_numbers(cells[at], self._decimal) * part.tick_s for at, part in self._parts.items()]
            return {self._main: np.sum(seconds, axis=0)}
        text = cells[self._main]
        if len(self.text_columns) > 1:
            days = cells[self.text_columns[0]].astype("str").map(_day_spelled, na_action="ignore")
            text = days.astype("str") + " " + text.astype("str")
        return {self._main: parse_stamps(text)}

    def to_seconds(self, stamps: np.ndarray) -> np.ndarray:
        if stamps.ndim == 2:
            self._order = self._choose_order(stamps) if self._order is None else self._order
            return stamps[:, self._order]
        if self.unit == "days":
            days = np.nanmedian(stamps)
            return np.round(stamps * 86400 - (_MATLAB_EPOCH_S if days > 1e5 else SPREADSHEET_EPOCH_S * (days > 2)), 3)
        return stamps if self.unit == "s" else stamps * TIME_UNITS[self.unit]

    def seconds_of_row(self, cells: list[str], numbers: np.ndarray, row: int) -> float:
        """The time of one line of a live feed."""
        if self._options.rate_hz:
            return row / self._options.rate_hz
        if self.number_columns:
            return float(self.to_seconds(numbers[[self._main]])[0])
        stamps = self.stamps(pd.DataFrame([cells], dtype=object), first_row=row)[self._main]
        return float(np.fmin.reduce(stamps, axis=None))

    def started(self, first_s: float) -> datetime | None:
        return None if self.questions else as_moment(first_s + self._offset_s)

    def _find_unit(self, column: Column, columns: list[Column], dialect: Dialect) -> str:
        sensors = [one for one in columns if one.kind == "sensor"]
        sensors = [one for one in sensors if one.side == sensors[0].side]
        sensors = sensors[:: len(sensors) // _MOST_SENSORS_CONSULTED + 1]
        readings = np.column_stack([finite(dialect.numbers(one.index)) for one in sensors or [column]])
        own = np.isfinite(readings).any(axis=1)  # where feet take turns by row, one foot's
        for side in (one for one in columns if one.kind == "side"):
            own &= (dialect.column(side.index) == dialect.rows[own.argmax()][side.index]).to_numpy()
        own |= own.sum() < 2
        stamps = finite(dialect.numbers(column.index))
        unit = ticks.unit_of(column.title, stamps[own], readings[own, : len(sensors)])
        if unit == COUNTING:
            self.notes.append(
                f"“{column.title}” goes up by one a row and is read as seconds. If it counts samples or milliseconds, "
                "correct the sampling rate or the time's unit."
            )
            return "s"
        if unit != (named_unit(column.name) or "s") or not column.name:
            self.notes.append(f"Time is read from “{column.title}”, in {UNIT_NAMES[unit]}.")
        return unit

    def _choose_order(self, stamps: np.ndarray) -> int:
        """Day or month first: whichever reads more rows, or else keeps the recording in one piece."""
        readable = np.isfinite(stamps).sum(axis=0)
        if self._options.date_order:
            order = int(self._options.date_order == "month-first")
            if readable[order] < readable[1 - order]:
                raise ReadError(f"Some dates cannot be read {self._options.date_order.replace('-', ' ')}.")
            return order
        if readable[0] != readable[1] or np.array_equal(stamps[:, 0], stamps[:, 1], equal_nan=True):
            return int(readable.argmax())
        spans = np.nanmax(stamps, axis=0) - np.nanmin(stamps, axis=0)
        if abs(spans[0] - spans[1]) < 1:
            self.questions.append(WHICH_ORDER)
        return int(spans.argmin())
