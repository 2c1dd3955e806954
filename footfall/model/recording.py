"""What every reader produces and every analysis takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

import numpy as np

from footfall.layouts import Layout
from footfall.model.arrays import Rows, block_slices

if TYPE_CHECKING:
    import pandas as pd

SIDES = ("left", "right", "unknown")
UNITS = ("kPa", "N", "counts")
GUESSED_FORMATS = ("table", "footfall", "fuzzy-labs")  # whose columns are worked out, and not given by a vendor
GRAVITY = 9.80665
MIN_GAP_S = 0.25


def gap_limit_s(rate_hz: float) -> float:
    """A longer pause between samples is a gap, across which nothing is joined or timed."""
    return max(MIN_GAP_S, 3.5 / rate_hz)


@dataclass(frozen=True)
class Imu:
    """Motion sensors on a clock of their own.

    ``groups`` maps "acc" (m/s²), "gyro" (°/s), "mag" (as recorded) and "baro" (hPa) to their first column.
    """

    time_s: np.ndarray
    values: Rows
    groups: dict[str, int]
    rate_hz: float
    extremes: Rows

    def read(self, group: str, rows: slice) -> np.ndarray:
        first = self.groups[group]
        return self.values[rows][:, first : first + (1 if group == "baro" else 3)]


@dataclass(frozen=True)
class Foot:
    """One insole's samples. A lost sample is a missing row, never a row of zeros.

    ``signals`` holds one value a sample (see ``footfall.model.signals``). ``extremes`` holds each signal's, and
    under "sensors" each sensor's, lowest and highest value per block, for drawing long stretches.
    """

    side: str
    time_s: np.ndarray
    values: Rows
    channels: tuple[str, ...]
    unit: str
    load_unit: str
    rate_hz: float
    layout: Layout | None
    zero: np.ndarray
    inverted: bool
    signals: dict[str, Rows] = field(default_factory=dict)
    extremes: dict[str, Rows] = field(default_factory=dict)
    imu: Imu | None = None

    def readings(self, rows: slice) -> np.ndarray:
        """Each sensor's reading above its unloaded value, in ``unit``."""
        values = self.values[rows]
        if self.inverted:
            return self.zero - values
        return values - self.zero if self.zero.any() else values

    def channel(self, index: int, rows: slice) -> np.ndarray:
        """One sensor's readings, however many rows are asked for."""
        start, stop, _ = rows.indices(len(self.time_s))
        blocks = [self.readings(part)[:, index].copy() for part in block_slices(start, stop, len(self.channels))]
        return np.concatenate(blocks) if blocks else np.empty(0, np.float32)

    def rows(self, start_s: float, end_s: float) -> slice:
        """The samples in the half-open interval."""
        first, last = np.searchsorted(self.time_s, (start_s, end_s))
        return slice(int(first), int(last))

    @property
    def gap_s(self) -> float:
        return gap_limit_s(self.rate_hz)


@dataclass(frozen=True)
class Label:
    """A named stretch of time."""

    start_s: float
    end_s: float
    label: str


@dataclass(frozen=True)
class OpenPoint:
    """What the reader of a table could not settle."""

    kind: str
    text: str


@dataclass(frozen=True)
class HowRead:
    """A ``known`` file is a vendor's, Footfall's own or a device profile's. ``left_out`` holds columns' titles."""

    known: bool = True
    left_out: tuple[str, ...] = ()
    open_points: tuple[OpenPoint, ...] = ()

    @classmethod
    def of_all(cls, parts: Sequence[HowRead]) -> HowRead:
        left_out = dict.fromkeys(title for one in parts for title in one.left_out)
        points = dict.fromkeys(point for one in parts for point in one.open_points)
        return cls(all(one.known for one in parts), tuple(left_out), tuple(points))


@dataclass(frozen=True)
class Recording:
    """One session's samples, with time in seconds from the first of them.

    ``notes`` say what the reader assumed or left out. ``passes`` are the recordings that a visit was joined from, if
    several; the time between them is no part of it.
    """

    format: str
    feet: dict[str, Foot]
    labels: tuple[Label, ...] = ()
    notes: tuple[str, ...] = ()
    started: datetime | None = None
    simulated: bool = False
    passes: tuple[Label, ...] = ()
    how_read: HowRead = HowRead()

    def __repr__(self) -> str:
        feet = ", ".join(f"{side}: {len(foot.channels)} in {foot.unit}" for side, foot in self.feet.items())
        source = f"{self.format}, simulated" if self.simulated else self.format
        if not self.feet:
            return f"<Recording ({source}) of no feet>"
        return f"<Recording ({source}) of {self.duration_s:,.1f} s at {self.rate_hz:.4g} Hz; sensors {feet}>"

    @property
    def duration_s(self) -> float:
        return max(float(foot.time_s[-1]) for foot in self.feet.values())

    @property
    def rate_hz(self) -> float:
        return min(foot.rate_hz for foot in self.feet.values())

    def samples(self) -> pd.DataFrame:
        """A row for each sample of each foot: its total load, its COP where known, and each sensor above its zero."""
        import pandas as pd  # the data folder loads recordings without it

        tables = []
        for side, foot in self.feet.items():
            columns = {"side": side, "time_s": foot.time_s, f"load_{foot.load_unit.lower()}": foot.signals["load"][:]}
            columns |= {f"{name}_mm": foot.signals[name][:] for name in ("cop_x", "cop_y") if name in foot.signals}
            for number, readings in enumerate(foot.readings(slice(None)).T, 1):
                columns[f"sensor_{number}_{foot.unit.lower()}"] = readings
            tables.append(pd.DataFrame(columns))
        return pd.concat(tables, ignore_index=True).assign(simulated=self.simulated)
