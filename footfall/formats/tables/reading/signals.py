"""What a column's values look like, whatever it is called."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

FEWEST_ROWS = 60  # fewer may all lie within one stance
FEWEST_CYCLES = 2
REST_BAND, REST_SHARE = 0.1, 0.25  # a foot is in the air for over a quarter of a stride; a sine spends 0.2 this low
FLAT_BAND, FLAT_SHARE = 0.03, 0.16  # a sine spends 0.11 this low
HALFWAY = 0.45  # time in the middle of the range over time at its bottom; 0.67 for a sine
RELEASED, PRESSED = 0.3, 0.55  # of a column's range
SMOOTH = 0.3  # correlation of one sample with the next
BELOW_ZERO = 0.1  # of a column's range
FEW_LEVELS, COARSE_LEVELS = 4, 12
_ONE_WAY_SHARE = 0.97
_LONGEST_CYCLE = 2.0  # times the usual one


class Shape(Enum):
    """Each value says what was seen, fit to show to the user."""

    STILL = "it never changes"
    RAMP = "it only counts up or down"
    HUMPS = "it rests on a floor and rises in humps"
    DIPS = "it rests at its top and dips"
    SPIKES = "it rests on a level and jumps from row to row"
    SWINGS = "it swings both ways, like an angle or an acceleration"
    WANDERS = "it has no level to rest on"


def held(values: np.ndarray) -> np.ndarray:
    """Each blank takes the value before it, or the first one."""
    known = ~np.isnan(values)
    if known.all() or not known.any():
        return np.nan_to_num(values)
    return values[np.maximum.accumulate(np.where(known, np.arange(len(values)), known.argmax()))]


def onsets(level: np.ndarray, low: float = RELEASED, high: float = PRESSED) -> np.ndarray:
    """The rows at which a level from 0 to 1 rises past ``high``, having been under ``low``."""
    rows = np.flatnonzero((level < low) | (level > high))
    return rows[1:][np.diff((level[rows] > high).astype(np.int8)) > 0]


def cycles_of(starts: np.ndarray) -> np.ndarray:
    """The first and last rows of each cycle, without the pauses between bouts."""
    lengths = np.diff(starts)
    usual = lengths <= _LONGEST_CYCLE * np.median(lengths) if len(lengths) else np.zeros(0, bool)
    return np.column_stack([starts[:-1], starts[1:]])[usual]


def within(cycles: np.ndarray, rows: int) -> np.ndarray:
    edges = np.bincount(cycles[:, 0], minlength=rows) - np.bincount(cycles[:, 1], minlength=rows)
    return np.cumsum(edges) > 0


def _dwells_low(level: np.ndarray) -> bool:
    """A sensor that releases slowly never lies flat, but it is off or on for far longer than it is half way."""
    low, halfway = (level < 2 * REST_BAND).mean(), ((level > RELEASED) & (level < 2 * RELEASED)).mean()
    flat = (level < REST_BAND).mean() >= REST_SHARE or (level < FLAT_BAND).mean() >= FLAT_SHARE
    return bool(flat or (low >= REST_SHARE and halfway < HALFWAY * low))


def correlation(first: np.ndarray, second: np.ndarray) -> float:
    first, second = first - first.mean(), second - second.mean()
    return float(first @ second / (np.sqrt((first @ first) * (second @ second)) or 1))


@dataclass(frozen=True, eq=False)
class Signal:
    """A column's values without blanks. ``low`` and ``high`` leave out the odd garbled one."""

    values: np.ndarray
    low: float
    high: float

    @classmethod
    def of(cls, values: np.ndarray) -> Signal:
        values = held(values)
        low, high = np.percentile(values, (0.5, 99.5))
        return cls(values, float(low), float(high))

    @property
    def span(self) -> float:
        return self.high - self.low

    @cached_property
    def level(self) -> np.ndarray:
        return np.clip((self.values - self.low) / (self.span or 1), 0, 1)

    @cached_property
    def cycles(self) -> np.ndarray:
        return cycles_of(onsets(self.level))

    @cached_property
    def _moving(self) -> np.ndarray:
        """The level while it comes and goes: standing holds a sensor anywhere in its range."""
        if len(self.cycles) < FEWEST_CYCLES or self.smoothness < SMOOTH:
            return self.level
        level = self.level[within(self.cycles, len(self.level))]
        low, high = np.percentile(level, (1, 99))
        return (level - low) / (high - low or 1)

    @cached_property
    def smoothness(self) -> float:
        return correlation(self.level[1:], self.level[:-1])

    @cached_property
    def whole(self) -> bool:
        """Whether it is written in whole numbers, as a converter's counts are."""
        return bool((self.values % 1 == 0).all())

    @cached_property
    def stepped(self) -> bool:
        """Whether it takes only a few values, as a flag or a state does."""
        return self.levels <= FEW_LEVELS

    @cached_property
    def levels(self) -> int:
        return len(np.unique(self.values))

    @property
    def signed(self) -> bool:
        return self.low < -BELOW_ZERO * self.span

    @property
    def is_like_pressure(self) -> bool:
        return self.shape in (Shape.HUMPS, Shape.DIPS) and len(self.values) >= FEWEST_ROWS

    @cached_property
    def shape(self) -> Shape:
        if not self.span:
            return Shape.STILL
        if self._runs_one_way():
            return Shape.RAMP
        if _dwells_low(self._moving):
            return Shape.HUMPS if self.smoothness >= SMOOTH else Shape.SPIKES
        if self.signed and self.high > BELOW_ZERO * self.span:
            return Shape.SWINGS
        if _dwells_low(1 - self._moving):
            return Shape.DIPS if self.smoothness >= SMOOTH else Shape.SPIKES
        return Shape.WANDERS

    def _runs_one_way(self) -> bool:
        """A load comes off again. A counter does not, or only by starting over after many equal steps."""
        steps = np.diff(self.values)
        moves = steps[steps != 0]
        if len(self.values) < FEWEST_ROWS:
            return len(steps) >= 7 and (steps == 1).mean() > 0.9
        if len(moves) <= FEW_LEVELS:
            return False
        counting = (moves == 1).mean() > 0.85
        return bool(counting or max((moves > 0).mean(), (moves < 0).mean()) > _ONE_WAY_SHARE)
