"""Tells a deep dip in mid-stance, as between a heel sensor and a toe sensor, from a swing.

Each rule gives a mask over the unloadings ``found`` in one foot's load.
A comment says why its limit is there. The exact values were chosen on the development recordings, not derived.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from footfall.gait.filters import running_median, shifted
from footfall.model.arrays import reduce_spans

SHORTEST_SWING_S = 0.1  # too short to lift a foot and put it down elsewhere
_SLOW_SWING_S = 0.8  # a very slow walk's; a longer trough is no dip, and no yardstick for one
_SAME_DEPTH_STANCE_LOADS = 0.03  # two swings' floors differ by up to this through noise alone

# Brief dips
_SWING_NEIGHBOURS = 9  # unloadings that give the usual swing: two or more strides each way
_NO_LOAD_STANCE_LOADS = 0.1  # a trough that keeps more already looks less like a swing
_LOADED_DIP_SWINGS = 0.5  # so it is a dip at under half a swing's length
_EMPTY_DIP_SWINGS = 0.4  # whereas one that keeps nothing must be shorter still

# A dip that cuts a stride in two
_STRIDE_NEIGHBOURS = 15  # cycles that give the usual stride
_FEWEST_STRIDE_NEIGHBOURS = 4  # a quartile needs as many
_STRIDE_QUANTILE = 0.75  # above the median, since the halves of split strides are among them
_SPLIT_USUAL_STRIDES = 1.15  # two halves add up to one stride, give or take; two real strides add up to two
_SPLITTING_DIP_SWINGS = 0.9  # shorter than the swings beside it by more than they vary

# A dip in every stride. Ratios are to the two neighbours, as logarithms.
_ALTERNATE_NEIGHBOURS = 9  # of every other unloading, so that it is a habit and not one odd stride
_FEWEST_ALTERNATE_NEIGHBOURS = 3  # the fewest whose median passes over one
_SHORTER_LOG_RATIO = 0.25  # every other trough is 22% shorter, as one foot's swings never are
_UNEQUAL_LOADS_LOG_RATIO = 0.3  # or the loads on its two sides differ by 35% in length, as heel and toes do
_SHALLOWER_STANCE_LOADS = 0.05  # or every other trough keeps this much more load
_ALTERNATE_DIP_SWINGS = 0.97  # of each pair the dip is the shorter, if only just
_SHALLOW_DIP_SWINGS = 1.25  # or a little the longer, if it is the shallower

# Both kinds
_LONGEST_SPLIT_STRIDE_S = 2.2  # a very slow walk's stride; two cycles that take longer are two strides
_LONGEST_REPEATED_DIP_S = 0.7  # about the mid-stance of such a stride

# At slow rates
_HABIT_NEIGHBOURS = 61  # chance can repeat a pattern of samples for a dozen strides, but hardly for so many
_LEAST_HABITUAL_SHARE = 0.25  # of the troughs: a dip in every stride makes half, and the samples miss some
_QUICKEST_TWO_STRIDES_S = 1.7  # of a brisk walk

# Heel, then toes: either side of the middle of the 270 mm foot frame
_HEEL_ONLY_MM = 110  # with the pressure never further forward, the forefoot was not down
_FOREFOOT_ONLY_MM = 140  # with it never further back, the heel was not


@dataclass(frozen=True)
class Unloadings:
    """Each time the load fell away: when that ended, how long it lasted, and how long the load then stayed on.

    ``depth`` is its lowest level, as a share of the foot's stance load, so a shallower one has the larger value.
    """

    end_s: np.ndarray
    length_s: np.ndarray
    loaded_s: np.ndarray
    depth: np.ndarray

    @property
    def shorter_neighbour_s(self) -> np.ndarray:
        """The length of the unloading before or of the one after, whichever is shorter."""
        return np.fmin(shifted(self.length_s, 1), shifted(self.length_s, -1))

    @property
    def _shallower_than_neighbours(self) -> np.ndarray:
        return self.depth > np.fmax(shifted(self.depth, 1), shifted(self.depth, -1)) + _SAME_DEPTH_STANCE_LOADS

    @property
    def _deeper_than_neighbours(self) -> np.ndarray:
        return self.depth < np.fmin(shifted(self.depth, 1), shifted(self.depth, -1)) - _SAME_DEPTH_STANCE_LOADS

    @property
    def _length_swings(self) -> np.ndarray:
        """Its length over its shorter neighbour's, which is a swing if this is a dip."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.length_s / self.shorter_neighbour_s

    @property
    def _two_cycles_s(self) -> np.ndarray:
        """From the landing before to the landing after, which is one stride if this is a dip."""
        return shifted(self.end_s, -1) - shifted(self.end_s, 1)


def brief_dips(found: Unloadings) -> np.ndarray:
    """Those far shorter than the swings around them."""
    longer_of_pair_s = np.fmax(found.length_s, shifted(found.length_s, 1))
    usual_swing_s = np.minimum(running_median(longer_of_pair_s, _SWING_NEIGHBOURS), _SLOW_SWING_S)
    swing_s = np.minimum(found.shorter_neighbour_s, usual_swing_s)
    longest_dip_swings = np.where(found.depth > _NO_LOAD_STANCE_LOADS, _LOADED_DIP_SWINGS, _EMPTY_DIP_SWINGS)
    return found.length_s < np.fmax(swing_s * longest_dip_swings, SHORTEST_SWING_S)


def repeated_dips(found: Unloadings) -> np.ndarray:
    """Those shorter or shallower than their neighbours that cut a usual stride in two, or come every other time."""
    two_strides = found._two_cycles_s > _LONGEST_SPLIT_STRIDE_S
    short_enough = found.length_s < _LONGEST_REPEATED_DIP_S
    dip = (_splits_a_stride(found) | _comes_every_other_time(found)) & ~two_strides & short_enough
    follows_a_dip = shifted(dip, 1, False)
    return dip & ~follows_a_dip


def chance_dips(found: Unloadings, dips: np.ndarray) -> np.ndarray:
    """Those of ``dips`` that are swings, at rates so slow that a swing is one, two or three samples long by chance.

    There a trough with no load is a dip only if it cuts a usual stride in two, or the foot has one in most strides.
    """
    nearby = pd.Series(dips).rolling(_HABIT_NEIGHBOURS, center=True, min_periods=1)
    is_habit = (nearby.mean().to_numpy() > _LEAST_HABITUAL_SHARE) & (found._two_cycles_s < _QUICKEST_TWO_STRIDES_S)
    return dips & (found.depth <= _NO_LOAD_STANCE_LOADS) & ~_splits_a_stride(found) & ~is_habit


def heel_then_toes(found: Unloadings, cop_y_mm: np.ndarray, ons: np.ndarray, offs: np.ndarray) -> np.ndarray:
    """Those between load on the heel alone and, soon after, load on the forefoot alone. The two are one step."""
    heel_only = reduce_spans(np.fmax, cop_y_mm, ons, offs) < _HEEL_ONLY_MM
    forefoot_only = reduce_spans(np.fmin, cop_y_mm, ons, offs) > _FOREFOOT_ONLY_MM
    return shifted(heel_only, 1, False) & forefoot_only & (found.length_s < _SLOW_SWING_S)


def _splits_a_stride(unloadings: Unloadings) -> np.ndarray:
    """The cycles on its two sides make one usual stride, and it is shorter or shallower than a swing."""
    cycles_s = pd.Series(np.diff(unloadings.end_s, prepend=np.nan))
    nearby_s = cycles_s.rolling(_STRIDE_NEIGHBOURS, center=True, min_periods=_FEWEST_STRIDE_NEIGHBOURS)
    usual_stride_s = nearby_s.quantile(_STRIDE_QUANTILE).to_numpy()
    one_stride = unloadings._two_cycles_s < _SPLIT_USUAL_STRIDES * usual_stride_s
    return one_stride & ((unloadings._length_swings < _SPLITTING_DIP_SWINGS) | unloadings._shallower_than_neighbours)


def _comes_every_other_time(unloadings: Unloadings) -> np.ndarray:
    """Two kinds of cycle take turns, and this trough is of the kind less like a swing."""
    shorter_by_turns = _alternation(np.log(unloadings.length_s)) < -_SHORTER_LOG_RATIO
    unequal_loads_by_turns = np.abs(_alternation(np.log(unloadings.loaded_s))) > _UNEQUAL_LOADS_LOG_RATIO
    shallower_by_turns = _alternation(unloadings.depth) > _SHALLOWER_STANCE_LOADS
    the_shorter = unloadings._length_swings < _ALTERNATE_DIP_SWINGS
    the_shallower = unloadings._shallower_than_neighbours & (unloadings._length_swings < _SHALLOW_DIP_SWINGS)
    return (shorter_by_turns | unequal_loads_by_turns | shallower_by_turns) & (the_shorter | the_shallower)


def _alternation(values: np.ndarray) -> np.ndarray:
    """How far an entry lies above its two neighbours, as a median over every other entry around it."""
    excess = values - (shifted(values, 1) + shifted(values, -1)) / 2
    for every_other in (slice(0, None, 2), slice(1, None, 2)):
        series = pd.Series(excess[every_other])
        nearby = series.rolling(_ALTERNATE_NEIGHBOURS, center=True, min_periods=_FEWEST_ALTERNATE_NEIGHBOURS)
        excess[every_other] = nearby.median()
    return excess
