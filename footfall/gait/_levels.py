"""Each foot's unloaded level and the body's weight, found from the recording in whatever unit it has.

Only a swing shows what a sensor reads with no load, so the levels are read at evident swings and joined by straight
lines. They follow drift while the walker moves, and hold through any stand, sway or rest.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import ndimage

from footfall.gait._troughs import (
    LONGEST_SWING_S,
    MIN_GAIT_RATE_HZ,
    MIN_SHAPE_RATE_HZ,
    ROUNDED,
    Shapes,
    Trace,
    Troughs,
    bout_median,
    bout_numbers,
)
from footfall.gait.filters import running_median, samples, shifted

_CELL_S, _ENVELOPE_S = 0.1, 3.0
_ENVELOPE_LOW, _ENVELOPE_HIGH = 0.27, 0.42
_LEAST_OF_RANGE, _LEAST_OVER_NOISE = 0.08, 16.0
_BRISK_PER_S, _SUDDEN_PER_S, _IMPACT_PER_S, _SLOPE_S = 2.0, 4.0, 6.5, 0.04
_LOW_FLOOR, _HIGH_FLOOR, _HIGHEST_FLOOR = 0.25, 0.45, 4.0
"""The unloaded reading of a calibrated sensor, over the load of a step."""
_FULL_SIZE, _LEAST_SIZE, _AT_FLOOR = 0.65, 0.12, 0.25
_LIGHTEST_STANCE, _HEAVIEST_STANCE = 0.3, 1.15
_FLOOR_SCATTER = 0.06
_WORN_LOAD = 100.0
"""In newtons or summed kilopascals. No unworn insole swings by as much."""
_LASTING_SWINGS, _NEARBY_SWINGS = 5, 41
_UPRIGHT_S, _UPRIGHT_SHARE = 2.0, 0.45


@dataclass(frozen=True)
class Levels:
    """Values at the sample numbers ``rows``.

    ``floor`` is the reading with no load. Above it, ``stance`` is what this foot bears in a step, and ``weight`` is
    the body's weight. ``settled`` is 1 where the floor is known, and 0 where it is only the lowest reading.
    """

    rows: np.ndarray
    floor: np.ndarray
    stance: np.ndarray
    weight: np.ndarray
    settled: np.ndarray

    def at(self, name: str, rows: np.ndarray) -> np.ndarray:
        return np.interp(rows, self.rows, getattr(self, name))

    def share(self, trace: Trace) -> np.ndarray:
        """Every sample's load above the floor, as a share of the foot's stance load."""
        cell, starts = _cells(trace)
        floor, stance = (self.at(name, starts).astype(np.float32) for name in ("floor", "stance"))
        return _scaled(trace.smoothed, floor, stance, cell)


def find_levels(traces: dict[str, Trace]) -> dict[str, Levels]:
    levels = {side: _own_levels(trace) for side, trace in traces.items()}
    if len(traces) < 2 or not all(trace.calibrated and trace.rate_hz >= MIN_GAIT_RATE_HZ for trace in traces.values()):
        return levels
    weight = _body_weight(traces, levels)
    return {
        side: replace(own, stance=own.stance.clip(max=_HEAVIEST_STANCE * weight), weight=np.full(len(own.rows), weight))
        for side, own in levels.items()
    }


def _own_levels(trace: Trace) -> Levels:
    cell, starts = _cells(trace)
    size = max(samples(_ENVELOPE_S, trace.rate_hz / cell), 3)
    low = ndimage.minimum_filter1d(np.minimum.reduceat(trace.smoothed, starts), size, mode="nearest")
    high = ndimage.maximum_filter1d(np.maximum.reduceat(trace.smoothed, starts), size, mode="nearest")
    least = _least_range(trace, float(high.max() - low.min()))
    span = np.maximum(high - low, np.float32(least))
    if trace.rate_hz < MIN_GAIT_RATE_HZ:  # a swing can fall between two samples, so the lowest nearby must do
        return Levels(starts, low, span, span, np.zeros(len(starts)))
    share = _scaled(trace.smoothed, low, span, cell)
    swings = _evident_swings(trace, Troughs.between(share > _ENVELOPE_HIGH, share < _ENVELOPE_LOW))
    if len(swings):
        return _from_swings(swings, least, trace.calibrated)
    floor = min(float(low.min()), 0.0 if trace.calibrated else np.inf)
    reach = np.array([max(float(high.max()) - floor, least)])
    return Levels(np.zeros(1), np.array([floor]), reach, reach, np.array([float(trace.calibrated)]))


def _least_range(trace: Trace, whole_range: float) -> float:
    """Changes far smaller than the recording's own, or no larger than its hiss, are no movement of the body."""
    return max(_LEAST_OF_RANGE * whole_range, _LEAST_OVER_NOISE * trace.hiss, 1e-30)


def _evident_swings(trace: Trace, found: Troughs) -> pd.DataFrame:
    """A foot in the air can unload no further, so a swing is flat or ends suddenly; a sway is a smooth bowl.

    ``load`` is what the foot then bears. Over a stride it carries half the body at any speed, hence twice its mean.
    """
    shapes, reach = Shapes.of(trace, found), samples(_SLOPE_S, trace.rate_hz)
    before, after = np.maximum(found.ons - reach, 0), np.minimum(found.ons + reach, len(trace.time_s) - 1)
    rise = (trace.smoothed[after] - trace.smoothed[before]) / shapes.height
    rise *= trace.rate_hz / (2 * reach)
    load, flat = np.minimum(shapes.height, 2 * shapes.mean), shapes.roundness(trace, found) < ROUNDED
    swings = pd.DataFrame({"row": found.ons, "valley": shapes.valley, "load": load, "flat": flat, "rise": rise})
    rest = (found.ons - found.lifts) / trace.rate_hz > 2 * LONGEST_SWING_S
    swings = swings[~rest & (load > _LEAST_SIZE * running_median(load, 3).max(initial=0))]
    if trace.calibrated:
        swings = swings[_may_be_offset(swings)]
    if trace.rate_hz < MIN_SHAPE_RATE_HZ:
        return swings
    abrupt = (swings["flat"] | (swings["rise"] > _SUDDEN_PER_S)).to_numpy()
    return swings[abrupt & (bout_median(abrupt, bout_numbers(trace.time_s[swings["row"]]), 5) >= 0.5)]


def _may_be_offset(swings: pd.DataFrame) -> np.ndarray:
    """Whether load that a calibrated sensor shows in a trough may be the shoe's, and not the body's.

    The more there is, the more it takes. A held weight shift is as flat as a swing, but ends slowly. Rocking is as
    brisk, but rounded and never twice to the same depth. A stand's ripple is small beside its load.
    """
    valley, load, flat, rise = (swings[name].to_numpy() for name in ("valley", "load", "flat", "rise"))
    brisk, repeated = rise > _BRISK_PER_S, _scatter(valley, load) <= _FLOOR_SCATTER
    stepping = brisk & repeated & (running_median(flat | (rise > _IMPACT_PER_S), 9) > 0.5)
    return valley < load * np.select([stepping, brisk], [_HIGHEST_FLOOR, _HIGH_FLOOR], _LOW_FLOOR)


def _from_swings(swings: pd.DataFrame, least: float, calibrated: bool) -> Levels:
    """An offset lifts troughs and peaks alike, whereas load kept on the foot shrinks the cycle.

    So only a lasting run of full-sized cycles may raise the floor. Smaller ones that reach it are light steps.
    """
    rows, valley, load = (swings[name].to_numpy() for name in ("row", "valley", "load"))
    weight = ndimage.maximum_filter1d(running_median(load, 5), _NEARBY_SWINGS, mode="nearest")
    full = load >= _FULL_SIZE * np.minimum(weight, load.max())
    floor = np.interp(rows, rows[full], ndimage.grey_opening(valley[full], _LASTING_SWINGS, mode="mirror"))
    noise = ~(_scatter(valley[full], load[full]) <= _FLOOR_SCATTER) & ~(calibrated & (load[full] > _WORN_LOAD))
    settled = np.interp(rows, rows[full], ~noise)
    reached = full | (valley - floor < _AT_FLOOR * load)
    usual = np.interp(rows, rows[reached], running_median(load[reached], 5))
    stance = np.clip(np.maximum(usual, load), _LIGHTEST_STANCE * weight, weight)
    return Levels(rows, floor, np.maximum(stance, least), np.maximum(weight, least), settled)


def _scatter(valley: np.ndarray, load: np.ndarray) -> np.ndarray:
    """Swings return to one level and noise does not. Every other trough may be a dip in mid-stance."""
    apart = np.fmin(np.abs(valley - shifted(valley, 1)), np.abs(valley - shifted(valley, 2)))
    return running_median(apart / load, 21)


def _body_weight(traces: dict[str, Trace], levels: dict[str, Levels]) -> float:
    """Whatever an upright body does, over a few seconds its two feet together carry its weight."""
    first = next(iter(traces.values()))
    cell, starts = _cells(first)
    total = np.zeros(len(starts))
    for side, trace in traces.items():
        rows = np.minimum(np.searchsorted(trace.time_s, first.time_s[starts]), len(trace.time_s) - 1)
        total += trace.smoothed[rows] - levels[side].at("floor", rows)
    total = ndimage.uniform_filter1d(total, samples(_UPRIGHT_S, first.rate_hz / cell), mode="reflect")
    upright = total[total >= _UPRIGHT_SHARE * total.max()]
    least = min(float(own.stance.min()) for own in levels.values())
    return max(float(np.median(upright)) if len(upright) else 0.0, least)


def _cells(trace: Trace) -> tuple[int, np.ndarray]:
    cell = samples(_CELL_S, trace.rate_hz)
    return cell, np.arange(0, len(trace.time_s), cell)


def _scaled(load: np.ndarray, floor: np.ndarray, span: np.ndarray, cell: int) -> np.ndarray:
    share = load - np.repeat(floor, cell)[: len(load)]
    share /= np.repeat(span, cell)[: len(load)]
    return share
