"""The live view of a device's lines: its last few seconds, through the reader of tables."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from footfall.errors import ReadError
from footfall.formats.capture import Stream
from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import Column
from footfall.formats.tables.in_memory import read_rows
from footfall.formats.tables.reading.planning import JudgedPlan
from footfall.live import monitor
from footfall.live.line_table import ARRIVAL, LineTable
from footfall.live.lines import Line
from footfall.live.printout import Printout
from footfall.live.protocol import Header

_MOST_DRIFT_S = 1.5
_SWAPPED = {"left": "right", "right": "left"}


class LineView:
    """A sampling rate cannot place a window in its recording, so lines are then timed on arrival here."""

    def __init__(self, printout: Printout) -> None:
        plan, self._options = printout.plan, printout.options
        self._printout = printout
        self._table = LineTable(printout, on_arrival=bool(self._options.rate_hz))
        columns = plan.of_kind("sensor", "side", *(() if self._table.on_arrival else ("time", "date")))
        if self._table.on_arrival:
            columns = [*(replace(one, clock=None) for one in columns), Column(len(plan.dialect.names), ARRIVAL, "time")]
        self._plan = replace(plan, columns=columns, time_unit=self._table.time_unit)

    def reading(self) -> str:
        """What the lines are taken for, in a sentence or two."""
        plan = self._printout.plan
        counts = Counter(self._side(one.side) for one in plan.of_kind("sensor"))
        if not counts:
            return "No column looks like a pressure sensor yet. Take a few steps; the lines are kept either way."
        if plan.of_kind("side"):
            sensors = f"{counts.total()} sensors a foot"
        elif len(counts) > 1:
            sensors = f"{counts['left']} left and {counts['right']} right sensors"
        else:
            sensors = f"one insole with {counts.total()} sensor{'s' * (counts.total() > 1)}"
        timed = ", timed on arrival" * (not plan.of_kind("time") and not self._options.rate_hz)
        profile = f", by the profile “{self._printout.profile}”" * bool(self._printout.profile)
        is_guess = isinstance(plan, JudgedPlan) and not plan.known
        return f"Read as {sensors}{timed}{profile}." + " That is a guess, which you can correct at the end." * is_guess

    def advance(self, window: list[Line], before: dict[str, Any] | None) -> dict[str, Any] | None:
        """The next frame, or None while ``window`` cannot be read. Its times are those of the browser's clock."""
        try:
            streams = self._streams(window)
        except ReadError:
            return None
        offset_s = window[-1].arrived_s - max(one.span_s[1] for one in streams)
        if before and abs(before["offset_s"] - offset_s) < _MOST_DRIFT_S:
            offset_s = before["offset_s"]  # arrival jitters, and a step that moves would be counted twice
        header = self._header(streams)
        read_as = [[one.index, one.side] for one in self._plan.of_kind("sensor")]
        if before and before["read_as"] != read_as:
            before = before | {"settled": 0, "settled_to_s": -1e300, "top": 0}
        frame = monitor.advance(header, _side_by_side(streams, offset_s), before)
        return frame and frame | {"offset_s": offset_s, "read_as": read_as}

    def _streams(self, window: list[Line]) -> list[Stream]:
        names = self._table.names
        rows = [row for row in self._table.body(window) if len(row) == len(names)]
        if len(rows) < 2:
            raise ReadError("Too few samples so far.")
        return read_rows(self._plan, names, rows, ReadOptions(date_order=self._options.date_order)).streams

    def _side(self, side: str) -> str:
        side = self._options.side if self._options.side and side == "unknown" else side
        return _SWAPPED.get(side, side) if self._options.swap_sides else side

    def _header(self, streams: list[Stream]) -> Header:
        prefixes = [f"{self._side(one.side)}_".removeprefix("unknown_") for one in streams]
        names = [
            f"{prefix}p{number + 1}"
            for prefix, one in zip(prefixes, streams, strict=True)
            for number in range(len(one.channels))
        ]
        options, first = self._options, streams[0]
        layout = options.layout or first.layout
        plan = self._plan
        inverted = (
            plan.verdict.best.inverted if isinstance(plan, JudgedPlan) and plan.verdict.walked else options.inverted
        )
        return Header(("time", *names), "", options.unit or first.unit, layout, inverted, plan.simulated)


def _side_by_side(streams: list[Stream], offset_s: float) -> list[list[Any]]:
    """Rows of a time and every sensor, which are blank for a foot that has no sample then."""
    time_s = np.unique(np.concatenate([one.time_s[:] for one in streams]))
    columns = [time_s[:, None] + offset_s]
    for one in streams:
        columns.append(np.full((len(time_s), len(one.channels)), np.nan))
        columns[-1][np.searchsorted(time_s, one.time_s[:])] = one.values[:]
    return np.hstack(columns).tolist()
