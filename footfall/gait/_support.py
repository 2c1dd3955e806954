"""Which feet carry load at each moment: left, right, both or neither."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from footfall.gait._levels import Levels, find_levels
from footfall.gait._troughs import Trace, Troughs
from footfall.model.arrays import reduce_spans
from footfall.model.recording import Foot

UNLOADED, LOADED = 0.21, 0.31
"""Shares of a foot's stance load, below which it is off and above which it is on again."""
THROUGHOUT = 0.8
"""A foot that carries load for this share of a span does so throughout, but for the handover at either end."""
_EASED, _PRESSED = 0.42, 0.7
_NO_LOAD = 0.1
_SEEN_SHARE = 0.8


@dataclass(frozen=True)
class Support:
    """When one foot is off the ground. ``eased`` are the troughs in which it shed only part of its load.

    ``bare`` marks the samples at which it bears nothing.
    """

    trace: Trace
    levels: Levels
    troughs: Troughs
    eased: Troughs
    bare: np.ndarray

    @classmethod
    def of(cls, trace: Trace, levels: Levels) -> Support:
        share = levels.share(trace)
        troughs = Troughs.between(share > LOADED, share < UNLOADED)
        eased = Troughs.between(share > _PRESSED, share < _EASED)
        complete = reduce_spans(np.minimum, share, eased.lifts, eased.ons) < UNLOADED
        return cls(trace, levels, troughs, eased.filled(complete | (eased.lifts == 0)), share < _NO_LOAD)

    @cached_property
    def swings_s(self) -> tuple[np.ndarray, np.ndarray]:
        """The start and end of each trough, as far back as it was seen."""
        lifts = np.maximum(self.troughs.lifts, self.trace.seen_since(self.troughs.ons))
        return self.trace.at_s(lifts), self.trace.at_s(self.troughs.ons)

    @cached_property
    def off_s(self) -> tuple[np.ndarray, np.ndarray]:
        """The start and end of every time off the ground, the unfinished last one included."""
        lifts, ons = np.append(self.troughs.lifts, self.troughs.last_lift), np.append(self.troughs.ons, len(self.bare))
        return self.trace.at_s(lifts), self.trace.at_s(ons)

    def carries_s(self, start_s: np.ndarray, end_s: np.ndarray) -> np.ndarray:
        """For how long the foot carries load in each span."""
        return end_s - start_s - _covered_s(*self.off_s, start_s, end_s)

    def mean_share(self, start_s: np.ndarray, end_s: np.ndarray) -> np.ndarray:
        """The foot's mean load in each span, as a share of its stance load."""
        starts, stops = (np.searchsorted(self.trace.time_s, times_s) for times_s in (start_s, end_s))
        mean = reduce_spans(np.add, self.trace.smoothed, starts, stops) / np.maximum(stops - starts, 1)
        return (mean - self.levels.at("floor", stops)) / self.levels.at("stance", stops)

    def lands_and_lifts(self, start_s: np.ndarray, end_s: np.ndarray) -> np.ndarray:
        """Whether a whole contact lies within each span, as it does within the other foot's swing in running."""
        lift_s, on_s = self.off_s
        landing = np.searchsorted(on_s[:-1], start_s, "right")
        return np.append(lift_s[1:], np.inf)[landing] < end_s

    def off_around(self, times_s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The start and end of the time off the ground that holds each moment; NaN if the foot is down."""
        lift_s, on_s = self.off_s
        index = np.minimum(np.searchsorted(on_s, times_s), len(on_s) - 1)
        inside = lift_s[index] <= times_s
        return np.where(inside, lift_s[index], np.nan), np.where(inside, on_s[index], np.nan)

    def witnesses(self, start_s: np.ndarray, end_s: np.ndarray) -> np.ndarray:
        """Whether this foot's word counts in each span: it was recorded, and its unloaded level is known."""
        time_s, gaps = self.trace.time_s, self.trace.gaps
        margin_s = 1 / self.trace.rate_hz
        firsts_s, lasts_s = time_s[np.append(0, gaps)] - margin_s, time_s[np.append(gaps - 1, -1)] + margin_s
        seen = _covered_s(firsts_s, lasts_s, start_s, end_s) >= _SEEN_SHARE * (end_s - start_s)
        return seen & self.knows_floor(np.searchsorted(time_s, end_s))

    def knows_floor(self, rows: np.ndarray) -> np.ndarray:
        return self.levels.at("settled", rows) > 0.5


def find_supports(feet: dict[str, Foot]) -> dict[str, Support]:
    traces = {
        side: Trace.of(
            foot.time_s,
            foot.signals["load"][:],
            rate_hz=foot.rate_hz,
            gap_s=foot.gap_s,
            calibrated=foot.load_unit != "counts",
        )
        for side, foot in feet.items()
    }
    return {side: Support.of(traces[side], levels) for side, levels in find_levels(traces).items()}


def partner(side: str, sides: dict[str, Support]) -> Support | None:
    return next((one for name, one in sides.items() if name != side), None)


def _covered_s(firsts_s: np.ndarray, lasts_s: np.ndarray, start_s: np.ndarray, end_s: np.ndarray) -> np.ndarray:
    """How much of each span lies within ordered intervals."""
    edges_s = np.column_stack([firsts_s, lasts_s]).ravel()
    so_far_s = np.repeat(np.append(0, np.cumsum(lasts_s - firsts_s)), 2)[1:-1]
    return np.interp(end_s, edges_s, so_far_s) - np.interp(start_s, edges_s, so_far_s)
