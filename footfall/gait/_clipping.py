"""Finds where an accelerometer or a gyroscope ran out of range."""

from __future__ import annotations

import numpy as np

from footfall.model.arrays import runs, sample
from footfall.model.recording import GRAVITY, Imu

SMALLEST_RANGE = {"acc": 1.4 * GRAVITY, "gyro": 110.0}
AT_LIMIT, NEAR_LIMIT = 0.995, 0.95
FEWEST_PLATEAUS = 3
LONGEST_CLIP_S = 0.025
"""The tip of a landing's shock may be lost; beyond this, a stride's length is out by more than a percent or two."""


def clipping_limits(imu: Imu) -> dict[str, np.ndarray]:
    """For "acc" and "gyro", if they clip: a row each for the lower and upper limit by axis, infinite where unreached.

    A moving foot's peaks differ, so readings thin out towards the highest. At the end of a range they pile up instead.
    """
    kinds = SMALLEST_RANGE.keys() & imu.groups.keys()
    if not kinds:
        return {}
    seen, found = sample(imu.values, values=1_000_000), {}
    for kind in sorted(kinds):
        axes = np.nan_to_num(seen[:, imu.groups[kind] : imu.groups[kind] + 3]).T
        limits = np.array([[sign * _limit(sign * axis, SMALLEST_RANGE[kind]) for axis in axes] for sign in (-1, 1)])
        if np.isfinite(limits).any():
            found[kind] = limits
    return found


def _limit(values: np.ndarray, least: float) -> float:
    top = float(values.max())
    if top < least:
        return np.inf
    at_top = values >= AT_LIMIT * top
    starts, stops = runs(at_top)
    near = np.count_nonzero(values >= NEAR_LIMIT * top) - at_top.sum()
    return top if (stops - starts > 1).sum() >= FEWEST_PLATEAUS and at_top.sum() > near else np.inf


def at_limit(values: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """Whether any axis, the last dimension of ``values``, is at the end of its range."""
    return ((values <= AT_LIMIT * limits[0]) | (values >= AT_LIMIT * limits[1])).any(axis=-1)
