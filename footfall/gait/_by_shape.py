"""Rules for what support leaves open: one insole, shuffling, slow rates, uncalibrated sensors.

Each takes one foot's contacts and gives a mask over them. Neighbours count only within the same bout.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait._troughs import MAX_STRIDE_S, MIN_SHAPE_RATE_HZ, ROUNDED, bout_median, bout_numbers
from footfall.gait.filters import shifted
from footfall.model.recording import Foot

BRISK_PER_S, SUDDEN_PER_S = 2.2, 5.0
"""Loading rates, in the contact's own heights a second. A sway of 1.4 s reaches the first, and none the second."""
STILL_M = 0.05
_SHORTEST_STANCE_S, _SHORTEST_STRIDE_S = 0.09, 0.33
_FAINT_QUANTA, _FAINT_N = 10, 40.0
_RAGGED = 0.36
_STEADY, _UNEVEN, _ERRATIC = 0.15, 0.3, 0.45
_LEAST_SAMPLES_A_CYCLE = 2.5
_ROLL_MM = 60.0
_PART_LOADED_WEIGHTS, _CLEAR_SWING_S = 0.1, 0.15
_IDLE_END, _TAP_WEIGHTS, _TAP_N, _TAP_CYCLE_S = 0.12, 0.45, 300.0, 0.55
_ON_THE_SPOT_M, _TRAVELLED_M = 0.12, 0.25
_HUMP_MEAN, _ON_TOES, _BOUNCE_CYCLE_S, _BOUNCE_DUTY = 0.73, 0.2, 0.9, 0.48


def too_brief(table: pd.DataFrame) -> np.ndarray:
    """Even a sprinter's foot stays down for about a tenth of a second."""
    return (table["off_s"] - table["on_s"]).to_numpy() < _SHORTEST_STANCE_S


def aliased(foot: Foot, table: pd.DataFrame) -> np.ndarray:
    """At the slowest rates there is no shape, and cycles of two samples or of no fixed length are chance."""
    longest_s = MAX_STRIDE_S * max(1, 2 / foot.rate_hz)
    bouts, stride_s = bout_numbers(table["on_s"].to_numpy(), longest_s), _stride_s(table, longest_s)
    resolved = bout_median(stride_s, bouts, 31) * foot.rate_hz > _LEAST_SAMPLES_A_CYCLE
    return ~resolved | (_unevenness(table, longest_s) > _ERRATIC)


def unworn(foot: Foot, table: pd.DataFrame) -> np.ndarray:
    """Cycles with no steady beat that span a few newtons or steps of the converter, or never come to rest.

    Uncalibrated noise can be of any size, but it has no floor to lie flat on, as a foot in the air has.
    """
    height = table["height"].to_numpy()
    changes = np.abs(np.diff(foot.signals["load"][:200_000]))
    quantum = changes[changes > 0].min(initial=np.inf) if foot.rate_hz >= MIN_SHAPE_RATE_HZ else 0
    small = height < (_FAINT_N if foot.load_unit == "N" else _FAINT_QUANTA * quantum)
    ragged = (_usual(table, table["roundness"].to_numpy(), 31) > _RAGGED) & (foot.rate_hz >= MIN_SHAPE_RATE_HZ)
    return (small | (ragged & (foot.load_unit == "counts"))) & ~(_unevenness(table) < _STEADY)


def too_quick(table: pd.DataFrame) -> np.ndarray:
    """No leg strides three times a second; a tremor or a vibration does."""
    return _usual(table, _stride_s(table), 11) < _SHORTEST_STRIDE_S


def no_rhythm(table: pd.DataFrame) -> np.ndarray:
    """Uneven cycles that show no clear swing at one level."""
    clear = (table["settled"] & (table["bare_s"] > _CLEAR_SWING_S) & (table["size"] > _TAP_WEIGHTS)).to_numpy()
    uneven = _unevenness(table) > np.where(table["settled"], _ERRATIC, _UNEVEN)
    return uneven & ~clear


def as_brisk_as_the_next(table: pd.DataFrame) -> np.ndarray:
    """Standing up loads a foot far more slowly than the steps that follow do."""
    own = table["steepness"].to_numpy()
    return own >= 0.6 * _usual(table, own, 9)


def gradual(table: pd.DataFrame) -> np.ndarray:
    """Weight moves onto a standing foot smoothly. A landing is brisk, or rolls from heel to toes.

    The more load the trough kept, the more it takes to show that the foot was lifted.
    """
    own, on_s = table["steepness"].to_numpy(), table["on_s"].to_numpy()
    kept = (table["residual"] > _PART_LOADED_WEIGHTS).to_numpy()
    bowl = (kept | ~table["settled"].to_numpy()) & (table["roundness"].to_numpy() > ROUNDED)
    stays = np.where(bowl, own < SUDDEN_PER_S, own * table["size"].clip(upper=1).to_numpy() < BRISK_PER_S)
    stays |= table["stride_length_m"].to_numpy() < STILL_M
    amid = shifted(on_s, -1) - shifted(on_s, 1) < MAX_STRIDE_S
    rolls = (table["roll_mm"].to_numpy() > _ROLL_MM) & (_usual(table, table["roll_mm"].to_numpy(), 5) > _ROLL_MM)
    slow = (own < BRISK_PER_S) & ~(amid & (_usual(table, own, 5) >= BRISK_PER_S)) & ~rolls
    return np.where(kept | bowl, stays, slow)


def taps(foot: Foot, table: pd.DataFrame) -> np.ndarray:
    """Only the heel is loaded, or only the forefoot and that lightly or quickly. Tiptoe steps bear the body."""
    heel, fore = table["heel_range"].to_numpy(), table["fore_range"].to_numpy()
    if foot.layout is None or any(  # a dead sensor proves nothing
        len(foot.layout.group(name)) < 3 and not (one > 0).any() for name, one in (("heel", heel), ("fore", fore))
    ):
        return np.zeros(len(table), bool)
    end = (heel < _IDLE_END * fore).astype(int) - (fore < _IDLE_END * heel)
    light = ((table["size"] < _TAP_WEIGHTS) | ((foot.load_unit == "N") & (table["height"] < _TAP_N))).to_numpy()
    quick = _usual(table, _cycle_s(table), 5) < _TAP_CYCLE_S
    mostly = _usual(table, end, 3)
    return (end != 0) & ((mostly < 0) | ((mostly > 0) & (light | quick)))


def on_the_spot(table: pd.DataFrame) -> np.ndarray:
    """The IMU shows that the foot went nowhere, or the load shows bounces."""
    travel_m = np.hypot(table["stride_length_m"].to_numpy(), table["rise_m"].to_numpy())
    return ((_usual(table, travel_m, 5) < _ON_THE_SPOT_M) & ~(travel_m > _TRAVELLED_M)) | _bounces(table)


def lone_s(steps_s: dict[str, np.ndarray], duration_s: float) -> np.ndarray:
    """A walk has at least three steps, or two of one foot; a recording of a single stride is excused."""
    every_s = np.sort(np.concatenate(list(steps_s.values())))
    bout, feet = bout_numbers(every_s), max(sum(len(own) > 0 for own in steps_s.values()), 1)
    return every_s[(np.bincount(bout)[bout] <= feet) & (duration_s >= MAX_STRIDE_S)]


def _bounces(table: pd.DataFrame) -> np.ndarray:
    """Jumps seen by one insole: quick single humps on the forefoot, but longer on the ground than in running."""
    stance_s, cycle_s = (table["off_s"] - table["on_s"]).to_numpy(), _cycle_s(table)
    humped = (table["mean_load"] - table["valley"] < _HUMP_MEAN * table["height"]).to_numpy()
    on_toes = (table["heel_range"] < _ON_TOES * table["fore_range"]) & ~(table["stride_length_m"] > _TRAVELLED_M)
    bounce = humped & on_toes.to_numpy() & (cycle_s < _BOUNCE_CYCLE_S) & (stance_s > _BOUNCE_DUTY * cycle_s)
    return bout_median(bounce, bout_numbers(table["on_s"].to_numpy(), _BOUNCE_CYCLE_S), 7) >= 0.5


def _usual(table: pd.DataFrame, values: np.ndarray, size: int) -> np.ndarray:
    return bout_median(values, bout_numbers(table["on_s"].to_numpy()), size)


def _stride_s(table: pd.DataFrame, longest_s: float = MAX_STRIDE_S) -> np.ndarray:
    stride_s = np.diff(table["on_s"].to_numpy(), prepend=np.nan).clip(1e-3)
    return np.where(stride_s > longest_s, np.nan, stride_s)


def _unevenness(table: pd.DataFrame, longest_s: float = MAX_STRIDE_S) -> np.ndarray:
    """The usual change from one stride's length to the next, as a logarithm."""
    change = np.abs(np.diff(np.log(_stride_s(table, longest_s)), prepend=np.nan))
    return bout_median(change, bout_numbers(table["on_s"].to_numpy(), longest_s), 31)


def _cycle_s(table: pd.DataFrame) -> np.ndarray:
    """The time to the nearer neighbouring contact of the same foot."""
    on_s = table["on_s"].to_numpy()
    return np.fmin(on_s - shifted(on_s, 1), shifted(on_s, -1) - on_s)
