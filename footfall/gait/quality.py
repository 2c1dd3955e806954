"""How sound a foot's samples are: gaps, dropouts, and dead or saturated sensors, and faulty rows."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from footfall.gait._clipping import clipping_limits
from footfall.model._faults import Fault, Stretches, find_faults
from footfall.model.arrays import block_slices, sample
from footfall.model.recording import Foot

DENSE_SENSORS = 64
_LEAP_RATIO = 2.0
_MOST_LEAPS = 100


@dataclass(frozen=True)
class Quality:
    """``faults`` are those that the samples still hold. ``leaps`` are rows at which the load jumps to another level.

    ``clipped`` gives the range of "acc" (m/s²) and "gyro" (°/s) where the motion exceeds it.
    """

    gaps: int
    longest_gap_s: float
    missing_pct: float
    flat: tuple[str, ...]
    saturated: tuple[str, ...]
    blank: tuple[str, ...]
    faults: dict[Fault, Stretches] = field(default_factory=dict)
    leaps: tuple[int, ...] = ()
    clipped: dict[str, float] = field(default_factory=dict)


def check_foot(foot: Foot, duration_s: float) -> Quality:
    lost_s, gaps = 0.0, []
    for rows in block_slices(0, len(foot.time_s) - 1):
        steps = np.diff(foot.time_s[rows.start : rows.stop + 1])
        lost_s += float((steps[steps > 1.75 / foot.rate_hz] - 1 / foot.rate_hz).sum())
        gaps += steps[steps > foot.gap_s].tolist()
    ends = [end for end in (float(foot.time_s[0]), duration_s - float(foot.time_s[-1])) if end > foot.gap_s + 1]
    gaps, lost_s = gaps + ends, lost_s + sum(ends)

    extremes = foot.extremes["sensors"][:]
    low, high = extremes.min(axis=0), extremes.max(axis=0)
    flat = (high == low) & (high > low).any()
    if len(foot.channels) > DENSE_SENSORS:  # under the arch, many sensors of a fine grid are never pressed
        flat &= foot.zero != 0
    values = sample(foot.values) * (-1 if foot.inverted else 1)
    bottom, top = (np.nan_to_num(end.reduce(values)) for end in (np.fmin, np.fmax))
    at_top = (values == top).mean(axis=0)
    below_top = ((values < top) & (values > top - 0.05 * (top - bottom))).mean(axis=0)
    saturated = (
        (at_top > 0.01)
        & (at_top * len(values) >= 10)
        & (at_top > below_top)
        & (top - bottom > 0.5 * (top - bottom).max())
        & (top - bottom > 0.3 * np.abs(top) * (not foot.inverted))
    )
    blank = np.isnan(values).mean(axis=0) > 0.02

    def names(mask: np.ndarray) -> tuple[str, ...]:
        return tuple(foot.channels[index] for index in np.flatnonzero(mask))

    return Quality(
        len(gaps),
        max(gaps, default=0.0),
        100 * lost_s / duration_s,
        names(flat & ~blank),
        names(saturated),
        names(blank),
        find_faults(foot),
        _leaps(foot),
        {kind: float(np.abs(limits).min()) for kind, limits in clipping_limits(foot.imu).items()} if foot.imu else {},
    )


def _leaps(foot: Foot) -> tuple[int, ...]:
    """The largest changes that stand far above those before and after them, which no movement of a body does."""
    rows, sizes = [], []
    for part in block_slices(0, len(foot.time_s) - 3, 4):
        change = np.abs(np.diff(foot.signals["average"][part.start : part.stop + 3]))
        around = np.maximum(change[:-2], change[2:])
        found = np.flatnonzero((change[1:-1] > _LEAP_RATIO * around) & (around > 0))
        found = found[np.argsort(-change[found + 1])[:_MOST_LEAPS]]
        rows += (part.start + found + 2).tolist()
        sizes += change[found + 1].tolist()
    return tuple(sorted(rows[index] for index in np.argsort(sizes)[-_MOST_LEAPS:]))
