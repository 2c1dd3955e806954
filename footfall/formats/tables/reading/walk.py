"""How much a reading of the sensors looks like a walk. One measure judges polarity, sensors and feet alike.

It is the share of a stride in which a foot is in the air, and firmly down half a stride later: about 0.35 in a walk or
a run. Upside down, a foot's sensors never rest together. Two feet read as one rest twice a stride or not at all. A heel
and its toes read as two feet do not stand in for each other.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from footfall.formats.tables.reading.signals import FEWEST_CYCLES, Signal, correlation, onsets

POINTS = 24  # to a stride
MOST_STRIDES = 60  # more change no verdict
CROSSINGS = ((0.3, 0.55), (0.1, 0.25), (0.75, 0.9))  # of a column's range: jumps or stands may take up most of it
STEADY = 0.25  # by how much a stride may differ from the one beside it; impaired gait stays under this
STEADY_BY_CHANCE, SURELY_STEADY = 0.25, 0.5  # shares of a column's cycles: the more there are, the less luck counts
BEYOND_CHANCE = 1.5  # two strides must have 88% of their variance in common, three 67%, ten 24%
FEWEST_STRIDE_ROWS = 4  # a brisk stride at 5 Hz
SAME_PACE = 1.5  # a factor, short of the 2 of a column that beats with every step of both feet
RESTING_QUANTILE = 0.15  # of a stride: the middle of the briefest swing
AIR, FIRM = 0.12, 0.3  # of a foot's usual peak load
WELL_LOADED = 0.3  # of the usual sensor's range; from here on each sensor has the same say
QUIET, QUIETER = 0.15, 0.6  # a sensor's level in its foot's swing: of its own range, or of its mean over the stride
LEAST_ROLL = 0.15  # of a stride, from the peak under the heel to that under the toes
_MOST_SEARCHED = 24  # columns


@dataclass(frozen=True)
class Strides:
    """The sensors over some steady strides. ``levels`` is strides × points × sensors, each on a scale from 0 to 1.

    ``say`` is how far each sensor counts: fully if it is well loaded and does the same in every stride.
    """

    levels: np.ndarray
    say: np.ndarray

    @classmethod
    def of(cls, signals: list[Signal], usual_span: float) -> Strides | None:
        """None if nothing keeps a steady beat, or if the cycles are no more alike than so few may be by chance."""
        cycles = _steady_cycles([one for one in signals if one.span > WELL_LOADED * usual_span / 2])
        if len(cycles) < FEWEST_CYCLES:
            return None
        cycles = cycles[np.unique(np.linspace(0, len(cycles) - 1, MOST_STRIDES).astype(int))]
        rows = np.linspace(cycles[:, 0], cycles[:, 1], POINTS, endpoint=False, axis=1).round().astype(int)
        values = np.stack([one.values[rows] for one in signals], axis=2)
        low, high = np.percentile(values, (1, 99), axis=(0, 1))
        levels = ((values - low) / np.where(high > low, high - low, np.inf)).clip(0, 1)
        varying = levels - levels.mean(axis=1, keepdims=True)
        repeated = varying.mean(axis=0).var(axis=0) / varying.var(axis=(0, 1)).clip(1e-9)
        chance = 1 / len(cycles)
        if np.average(repeated - chance, weights=(high - low) ** 2 + 1e-18) < BEYOND_CHANCE * chance * (1 - chance):
            return None
        usual_span = min(usual_span, float((high - low).max())) or 1
        size = np.minimum((high - low) / (WELL_LOADED * usual_span), 1)
        return cls(levels, repeated * size)

    def loads(self, *, inverted: bool) -> Loads:
        """The level of rest may drift as a sensor warms, but it is the same in neighbouring strides."""
        levels = 1 - self.levels if inverted else self.levels
        rest = np.pad(np.quantile(levels, RESTING_QUANTILE, axis=1, keepdims=True), ((1, 1), (0, 0), (0, 0)), "edge")
        return Loads((levels - np.minimum.reduce([rest[:-2], rest[1:-1], rest[2:]])).clip(0), self.say)


@dataclass(frozen=True)
class Loads:
    """The strides one way up, as each sensor's level above its rest. A ``foot`` marks its sensors among them all."""

    raised: np.ndarray
    say: np.ndarray

    def of(self, foot: np.ndarray) -> np.ndarray:
        load = self.raised @ (self.say * foot)
        return load / (np.median(load.max(axis=1)) or 1)

    def swing_share(self, foot: np.ndarray) -> float:
        return float(self._swings(foot).mean())

    def turn_share(self, one: np.ndarray, other: np.ndarray) -> float:
        """The same where two feet swing half a stride apart."""
        return float(np.minimum(self._swings(one), _half_a_stride_on(self._swings(other))).mean())

    def flies(self) -> bool:
        """Whether it has one sensor a foot, more often both up than both down: a run, or a walk that is upside down."""
        down = (self.raised > 0.5 * np.median(self.raised.max(axis=1), axis=0)).sum(axis=2)
        return len(self.say) == 2 and bool((down == 0).sum() > (down == 2).sum())

    def _swings(self, foot: np.ndarray) -> np.ndarray:
        load = self.of(foot)
        return np.minimum(_half_a_stride_on(load) / FIRM, 1) / (1 + (load / AIR) ** 2)

    def level_in_swing(self, foot: np.ndarray) -> np.ndarray:
        """Every sensor's mean level in the quarter of each stride in which this foot bears the least."""
        load = self.of(foot)
        return self.raised[load <= np.quantile(load, 0.25, axis=1, keepdims=True)].mean(axis=0)

    def resting(self, foot: np.ndarray) -> np.ndarray:
        """Those of a foot's sensors that rest while it is in the air. They need not rise together.

        A column that does not may hide the swing, so that is looked for again without it.
        """
        quiet, kept = np.maximum(QUIET, QUIETER * self.raised.mean(axis=(0, 1))), foot
        for _ in range(2):
            kept = foot & (self.level_in_swing(kept) < quiet)
        return kept

    def falling(self, foot: np.ndarray) -> np.ndarray:
        """Those of a foot's sensors that at least bear less in its swing than they do on the whole."""
        return foot & (self.level_in_swing(self.resting(foot)) < self.raised.mean(axis=(0, 1)))

    def peak_phases(self) -> np.ndarray:
        return np.angle(np.exp(2j * np.pi * np.arange(POINTS) / POINTS) @ self.raised.mean(axis=0))

    def rolls(self) -> bool:
        """Whether the sensors peak one after another, as from heel to toe. In a jump they peak together."""
        phases = self.peak_phases()[self.say >= self.say.max() / 2]
        return bool(np.abs(np.angle(np.exp(1j * (phases[:, None] - phases)))).max() > 2 * np.pi * LEAST_ROLL)

    def likeness(self, one: np.ndarray, other: np.ndarray) -> float:
        return correlation(self.of(one).ravel(), self.of(other).ravel())


def _half_a_stride_on(curves: np.ndarray) -> np.ndarray:
    return np.roll(curves, POINTS // 2, axis=1)


def _steady_cycles(signals: list[Signal]) -> np.ndarray:
    """The first and last rows of each stride, by the column that keeps the usual beat for longest."""
    searched = signals[:: len(signals) // _MOST_SEARCHED + 1]
    found = [_steady(onsets(one.level, low, high)) for one in searched for low, high in CROSSINGS]
    found = [cycles for cycles in found if len(cycles) >= FEWEST_CYCLES]
    if not found:
        return np.empty((0, 2), int)
    paces, lasted = np.array([(np.median(np.diff(cycles)), np.diff(cycles).sum()) for cycles in found]).T
    alike = np.abs(np.log(paces[:, None] / paces)) < np.log(SAME_PACE)
    return found[int(np.argmax(lasted * alike[np.argmax(alike @ lasted)]))]


def _steady(starts: np.ndarray) -> np.ndarray:
    lengths = np.diff(starts)
    like_next = np.abs(np.diff(lengths)) <= STEADY * np.maximum(lengths[1:], lengths[:-1])
    like_next &= lengths[1:] >= FEWEST_STRIDE_ROWS
    if not like_next.any() or like_next.mean() < min(STEADY_BY_CHANCE + 0.5 / like_next.size**0.5, SURELY_STEADY):
        return np.empty((0, 2), int)
    return np.column_stack([starts[:-1], starts[1:]])[np.append(like_next, False) | np.append(False, like_next)]
