"""One foot's pressure or motion columns, gathered block by block into a stream."""

from __future__ import annotations

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from footfall.formats.capture import Stream
from footfall.formats.clocks import ignoring
from footfall.formats.clocks.clock import ClockError, Repair, repair, rows_were
from footfall.formats.tables.cells import finite
from footfall.formats.tables.columns import Column
from footfall.formats.tables.labels import LabelReader
from footfall.formats.tables.timing import Timing
from footfall.layouts import Layout
from footfall.model.arrays import Spool, spooled, take


class Collector:
    """Gathers the rows in which one foot's pressure or motion columns hold something."""

    def __init__(
        self, side: str, columns: list[Column], total: Column | None, label: list[Column], folder: Path | None
    ) -> None:
        self.side, self.columns, self.total, self.folder = side, columns, total, folder
        self.is_pressure = columns[0].kind == "sensor"
        self.name = f"{side}-{'pressure' if self.is_pressure else 'motion'}"
        self.values = Spool(folder, f"{self.name}-values")
        self.stamps = Spool(folder, f"{self.name}-stamps", "<f8")
        self.totals = Spool(folder, f"{self.name}-total") if total else None
        self.garbled = 0
        self.labels = LabelReader(label)
        self.clock: Repair | None = None

    def add(self, cells: pd.DataFrame, stamps: np.ndarray, keep: np.ndarray, dropout: float | None) -> np.ndarray:
        """Gives the rows that were kept."""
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
            scales = np.array([column.scale for column in self.columns], np.float32)
            values = values if (scales == 1).all() else values * scales
        self.values.append(values if keep.all() else values[keep])
        self.stamps.append(stamps[keep])
        if self.labels.columns:
            self.labels.add(cells[[self.labels.columns[0].index]][keep], stamps[keep])
        if self.total and self.totals:
            self.totals.append(finite(cells[self.total.index].to_numpy(float))[keep] * self.total.scale)
        return keep

    def finish(self, timing: Timing, layouts: dict[str, Layout], notes: list[str], *, keep_clock: bool) -> Stream:
        """``keep_clock`` holds the mended clock in memory, for placing the labels."""
        stamps = self.stamps.finish()
        try:
            repaired = repair(timing.to_seconds(stamps[:]), wrap_s=timing.wrap_s)
        except ClockError as error:
            raise ignoring.refusal(error, self.values.finish()) from error
        notes += repaired.notes
        self.clock = repaired if keep_clock and self.labels.columns else None
        if self.garbled:
            notes.append(f"{rows_were(self.garbled)} dropped as garbled: one sample far above any other.")
        arrays = [self.values.finish(), *([self.totals.finish()] if self.totals else [])]
        if repaired.order is not None:
            for number, array in enumerate(arrays):
                arrays[number] = take(array, repaired.order, self.folder, f"{self.name}-sorted-{number}")
        time_s = spooled(self.folder, f"{self.name}-clock", repaired.time_s, "<f8")
        stream = Stream(self.side, time_s, arrays[0], tuple(column.title for column in self.columns))
        if not self.is_pressure:
            kinds = [column.kind for column in self.columns]
            return replace(stream, motion={kind: kinds.index(kind) for kind in kinds})
        units = {column.unit for column in self.columns}
        return replace(
            stream,
            unit=units.pop() if len(units) == 1 else "counts",
            layout=layouts.get(self.side) or layouts.get("unknown"),
            total_n=arrays[1] if self.totals else None,
        )


def _garbled(highest: np.ndarray, keep: np.ndarray) -> np.ndarray:
    """Lone rows many times above their neighbours and above the block's usual peaks: a corrupted packet."""
    garbled = np.zeros(len(highest), bool)
    rows = np.flatnonzero(keep)
    if len(rows) > 200:
        peaks = np.pad(np.abs(highest[rows]), 1)
        usual = float(np.percentile(peaks, 99)) or math.inf
        garbled[rows] = peaks[1:-1] > 8 * np.maximum(np.maximum(peaks[:-2], peaks[2:]), usual)
    return garbled
