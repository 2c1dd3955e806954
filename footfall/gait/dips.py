"""Tells a deep dip in mid-stance, as between a heel sensor and a toe sensor, from a swing."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from footfall.gait.filters import running_median, shifted
from footfall.model.arrays import reduce_spans

SHORTEST_SWING_S = 0.1
_LONGEST_SPLIT_STRIDE_S = 2.2


@dataclass(frozen=True)
class Unloadings:
    """Each time the load fell away: when that ended, how long it lasted, and how long the load then stayed on.

    ``depth`` is its lowest level, as a share of the local range.
    """

    end_s: np.ndarray
    length_s: np.ndarray
    loaded_s: np.ndarray
    depth: np.ndarray

    @property
    def shorter_neighbour_s(self) -> np.ndarray:
        return np.fmin(shifted(self.length_s, 1), shifted(self.length_s, -1))


def brief_dips(found: Unloadings) -> np.ndarray:
    """Far shorter than the swings around it."""
    usual_s = running_median(np.fmax(found.length_s, shifted(found.length_s, 1)), 9)
    swing_s = np.minimum(found.shorter_neighbour_s, np.minimum(usual_s, 0.8))
    return found.length_s < np.fmax(swing_s * np.where(found.depth > 0.1, 0.5, 0.4), SHORTEST_SWING_S)


def repeated_dips(found: Unloadings) -> np.ndarray:
    """Shorter or shallower than its neighbours, and cutting a usual stride in two or coming every other time."""
    share = found.length_s / found.shorter_neighbour_s
    shallower = found.depth > np.fmax(shifted(found.depth, 1), shifted(found.depth, -1)) + 0.03
    pair_s = shifted(found.end_s, -1) - shifted(found.end_s, 1)
    stride_s = pd.Series(np.diff(found.end_s, prepend=np.nan)).rolling(15, center=True, min_periods=4).quantile(0.75)
    splits = (pair_s < 1.15 * stride_s.to_numpy()) & ((share < 0.9) | shallower)

    longer = _every_other(np.log(found.length_s))
    in_turn = (
        (longer < -0.25) | (np.abs(_every_other(np.log(found.loaded_s))) > 0.3) | (_every_other(found.depth) > 0.05)
    )
    in_turn &= (share < 0.97) | (shallower & (share < 1.25))
    dip = (splits | in_turn) & ~(pair_s > _LONGEST_SPLIT_STRIDE_S) & (found.length_s < 0.7)
    return dip & ~shifted(dip, 1, False)


def heel_then_toes(found: Unloadings, cop_y_mm: np.ndarray, ons: np.ndarray, offs: np.ndarray) -> np.ndarray:
    """Load on the heel alone, soon followed by load on the forefoot alone, is one step."""
    on_heel, on_toes = (
        reduce_spans(np.fmax, cop_y_mm, ons, offs) < 110,
        reduce_spans(np.fmin, cop_y_mm, ons, offs) > 140,
    )
    return shifted(on_heel, 1, False) & on_toes & (found.length_s < 0.8)


def _every_other(values: np.ndarray) -> np.ndarray:
    """How far an entry lies above its two neighbours, as a median over the entries in step with it."""
    excess = values - (shifted(values, 1) + shifted(values, -1)) / 2
    for parity in (0, 1):
        excess[parity::2] = pd.Series(excess[parity::2]).rolling(9, center=True, min_periods=3).median()
    return excess
