"""How much each step looks like each gait, from 0 to 1. No step is labelled by it alone: see ``_stretches``.

A comment says why its limit is there. A pair of limits is the range over which evidence grows from none to full.
Figures for everyday movement are the 10th and 90th percentiles of eleven adults (``simulate.everyday``).
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait.filters import running_median, shifted
from footfall.gait.walks.strides import MIN_TIMING_RATE_HZ
from footfall.layouts.outline import LENGTH_MM
from footfall.model.recording import Foot

GAITS = ("walking", "running", "stairs_up", "stairs_down", "slope_up", "slope_down", "walking_backwards", "stepping")
WALKING = 0.5  # what every step has for walking, so that another gait must show more than that
UNMEASURED = 0.4  # a stride that the motion sensors lost is nearly as good a stair or side step as its neighbours

# Running
FLIGHT_STANCE_SHARES = (0.56, 0.48)  # of the stride: under a half, both feet are in the air at times; walks have 0.57
RUN_STRIDES_S = (1.0, 0.88)  # a short stance at a slower pace is a limp or a sparse insole
# The usual step of walking on the toes, which is the walk most like a run, and that of jogging.
TOES_TO_JOG_STRIDES_S = (1.07, 0.77)
TOES_TO_JOG_STANCE_SHARES = (0.62, 0.49)
TOES_TO_JOG_BODY_WEIGHTS = (1.22, 1.77)
BEYOND_EITHER = 0.25  # of the way between them: no one sign may outweigh the other two
JOG_WAYS = (0.3, 0.7)  # of that way, over the three signs
SLOWEST_JOG_S = 1.1  # a slow jog takes up to 1.0 s
BOUNDING_STANCE_SHARE = 0.45  # at a walking pace, less than this may be a sparse insole
WHOLE_STANCE_PERCENTILE = 75  # an insole that shows a walk's stance in a quarter of its steps is not sparse
STAND_LAST_STANCES = 2  # a stance this many times the one before ended in a stand, and says nothing of the gait

# Stairs and slopes
STAIR_RISE_M = 0.17  # in a stride: about one riser, where a stride usually takes two
STAIR_GRADE = 0.25  # steeper than a ramp, and half as steep as an easy stair
BAROMETER_GRADE_SHARE = 0.7  # of that grade: the barometer's rise is a mean over strides, so a flight's ends read low
LONGEST_STAIR_STRIDE_M = 1.15  # about four treads
LEVEL_RISE_M = 0.1  # within the IMU's drift over a stride
SHORTEST_GRADED_STRIDE_M = 0.05  # keeps a step on the spot from giving a boundless grade
SLOPE_DEG = 3.0  # about 1 in 20; drift over a stride can fake less
LEVEL_DEG = SLOPE_DEG / 2  # strides well clear of a slope show how the foot lies on the level
TILTED_DEG = 0.6 * SLOPE_DEG  # the foot's tilt only confirms a slope, so less of it will do
UNCONFIRMED_SLOPE_DEG = 2 * SLOPE_DEG  # with no level stride to compare the tilt with, twice as much is asked
SLOPE_NEIGHBOURS = 3  # the fewest whose median passes over one kerb
FEWEST_REFERENCE_STRIDES = 3  # likewise, for the level tilt and for a forward roll

# Direction. The COP's travel is in insole lengths: +0.55 walking, −0.4 backwards, and about 0 on the toes.
BACKWARD_ROLLS = (-0.05, -0.2)
FORWARD_ROLL = 0.25
JOG_ROLLS = (0.1, FORWARD_ROLL)  # side steps have about 0.04, and a jog 0.26
SIDEWAYS_DEG, BACKWARD_DEG = (35.0, 60.0), (110.0, 135.0)  # of travel from the foot's axis; feet turn out by under 30
GALLOP_PHASES = (0.445, 0.43)  # the shorter step's share of the stride: 0.47 in a jog, and 0.43 in side steps
PHASE_NEIGHBOURS = 3  # single steps of a jog differ by as much

# Stepping about
ON_THE_SPOT_M = 0.12  # under half a foot's length
SHORT_SHARES = (0.65, 0.45)  # of the walker's own long strides
LONG_STRIDE_PERCENTILE = 75
TURNING_DEG = (10.0, 25.0)  # in a stride; short steps straight ahead are a shuffle, which is walking
UNEVEN_SHARES = (0.15, 0.3)  # from one stride to the next; impaired gait seldom differs by more than the first
LINGERING_STANCE_SHARES = (0.66, 0.74)  # a step to reach or to pull has 0.74


def _growing(values: np.ndarray, limits: tuple[float, float]) -> np.ndarray:
    """0 at the first limit and 1 at the second; NaN stays NaN."""
    return np.clip((values - limits[0]) / (limits[1] - limits[0]), 0, 1)


def _column(steps: pd.DataFrame, name: str) -> np.ndarray:
    return steps[name].to_numpy(float)


def stride_and_stance_share(steps: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Of each step's swing and the stance after it."""
    stance_s = _column(steps, "off_s") - _column(steps, "on_s")
    last_stance_s = shifted(stance_s, 1)
    goes_on = stance_s < STAND_LAST_STANCES * np.nan_to_num(last_stance_s, nan=np.inf)
    stance_s = np.where(goes_on, stance_s, last_stance_s)
    stride_s = stance_s + _column(steps, "on_s") - _column(steps, "lift_s")
    stride_s = np.where(stride_s > 0, stride_s, np.nan)  # at the slowest rates, a step may lie within one sample
    return stride_s, stance_s / stride_s


def shortness(steps: pd.DataFrame) -> np.ndarray:
    """How far each stride falls short of the walker's long ones; NaN without motion sensors."""
    length_m = _column(steps, "stride_length_m")
    long_m = np.nanpercentile(length_m, LONG_STRIDE_PERCENTILE) if np.isfinite(length_m).any() else np.nan
    return _growing(length_m / max(long_m, ON_THE_SPOT_M), SHORT_SHARES)


def _running(foot: Foot, steps: pd.DataFrame) -> np.ndarray:
    """A run has a flight. A slow jog may have none, so where the insole can be trusted, its signs are weighed."""
    stride_s, share = stride_and_stance_share(steps)
    flies = np.minimum(_growing(share, FLIGHT_STANCE_SHARES), _growing(stride_s, RUN_STRIDES_S))
    signs = [(stride_s, TOES_TO_JOG_STRIDES_S), (share, TOES_TO_JOG_STANCE_SHARES)]
    if foot.load_unit == "N":
        signs.append((_column(steps, "size"), TOES_TO_JOG_BODY_WEIGHTS))
    ways = [np.clip((seen - toes) / (jog - toes), -BEYOND_EITHER, 1 + BEYOND_EITHER) for seen, (toes, jog) in signs]
    jogs = _growing(np.mean(ways, axis=0), JOG_WAYS) * (stride_s < SLOWEST_JOG_S)

    shows_walks = pd.Series(share).quantile(WHOLE_STANCE_PERCENTILE / 100) > FLIGHT_STANCE_SHARES[0]
    if foot.load_unit == "N":
        is_trusted = shows_walks | (stride_s <= RUN_STRIDES_S[1]) | (share >= BOUNDING_STANCE_SHARE)
    else:  # with no force to go by, a quick shuffle differs from a jog only in its stance
        is_trusted = shows_walks & (share < FLIGHT_STANCE_SHARES[0])
    runs = np.where(is_trusted, jogs, flies)
    return np.nan_to_num(runs, nan=UNMEASURED) * (foot.rate_hz >= MIN_TIMING_RATE_HZ)


def _on_a_slope(incline_deg: np.ndarray, pitch_deg: np.ndarray) -> np.ndarray:
    """The strides whose slope shows twice, as height gained and as the foot's tilt when flat. Either can drift."""
    level = np.abs(incline_deg) < LEVEL_DEG
    if np.count_nonzero(level & np.isfinite(pitch_deg)) < FEWEST_REFERENCE_STRIDES:
        return np.abs(incline_deg) > UNCONFIRMED_SLOPE_DEG
    tilt_deg = running_median(pitch_deg - np.nanmedian(pitch_deg[level]), SLOPE_NEIGHBOURS)
    return (np.abs(incline_deg) > SLOPE_DEG) & (tilt_deg * np.sign(incline_deg) > TILTED_DEG)


def _climbing(steps: pd.DataFrame) -> dict[str, np.ndarray]:
    length_m, rise_m, baro_m = (_column(steps, name) for name in ("stride_length_m", "rise_m", "baro_rise_m"))
    surely_level = (length_m > LONGEST_STAIR_STRIDE_M) & (np.abs(rise_m) < LEVEL_RISE_M)  # the air pressure drifts
    rise_m = np.where(np.isnan(baro_m) | surely_level, rise_m, baro_m)
    grade = rise_m / np.maximum(length_m, SHORTEST_GRADED_STRIDE_M)
    too_gentle = np.abs(grade) < STAIR_GRADE * np.where(np.isnan(baro_m), 1, BAROMETER_GRADE_SHARE)
    on_stairs = (np.abs(rise_m) > STAIR_RISE_M) & ~too_gentle
    incline_deg = np.degrees(np.arctan(running_median(grade, SLOPE_NEIGHBOURS)))
    on_a_slope = _on_a_slope(incline_deg, _column(steps, "flat_pitch_deg")) & ~on_stairs
    seen = {
        "stairs_up": on_stairs & (rise_m > 0),
        "stairs_down": on_stairs & (rise_m < 0),
        "slope_up": on_a_slope & (incline_deg > 0),
        "slope_down": on_a_slope & (incline_deg < 0),
    }
    return {gait: np.where(np.isnan(rise_m), UNMEASURED, is_seen) for gait, is_seen in seen.items()}


def _shows_forward(steps: pd.DataFrame) -> bool:
    """Whether the foot ever rolls from heel to toes. If not, forward is only taken to be where it mostly went."""
    return bool((_column(steps, "cop_travel_mm") / LENGTH_MM > FORWARD_ROLL).sum() >= FEWEST_REFERENCE_STRIDES)


def _rolls_backwards(steps: pd.DataFrame, *, places_are_known: bool) -> np.ndarray:
    """Where the sensors' places were guessed, heel and toes may be exchanged, unless the foot also rolls forwards."""
    roll = _column(steps, "cop_travel_mm") / LENGTH_MM
    return _growing(roll, BACKWARD_ROLLS) if places_are_known or _shows_forward(steps) else np.full(len(steps), np.nan)


def _gallops(steps: pd.DataFrame, other_on_s: np.ndarray) -> np.ndarray:
    """One foot chases the other, so their steps take unequal times, and it does not roll from heel to toes."""
    on_s = _column(steps, "on_s")
    following = np.searchsorted(other_on_s, on_s)
    before_s, after_s = on_s - np.append(np.nan, other_on_s)[following], np.append(other_on_s, np.nan)[following] - on_s
    phase = running_median(before_s / (before_s + after_s), PHASE_NEIGHBOURS)
    rolls = np.nan_to_num(_growing(_column(steps, "cop_travel_mm") / LENGTH_MM, JOG_ROLLS))
    return np.nan_to_num(_growing(np.minimum(phase, 1 - phase), GALLOP_PHASES)) * (1 - rolls)


def _steps_about(steps: pd.DataFrame) -> np.ndarray:
    """On the spot, in short steps round a turn, or in uneven ones that linger on the ground."""
    stride_s, share = stride_and_stance_share(steps)
    on_the_spot = np.hypot(_column(steps, "stride_length_m"), _column(steps, "rise_m")) < ON_THE_SPOT_M
    shuffles_round = np.minimum(shortness(steps), _growing(np.abs(_column(steps, "turn_deg")), TURNING_DEG))
    unevenness = np.abs(np.log(stride_s / shifted(stride_s, 1)))
    potters = np.minimum(_growing(unevenness, UNEVEN_SHARES), _growing(share, LINGERING_STANCE_SHARES))
    return np.nan_to_num(np.fmax(on_the_spot, np.fmax(shuffles_round, potters)))


def evidence(foot: Foot, steps: pd.DataFrame, other_on_s: np.ndarray, *, places_are_known: bool) -> np.ndarray:
    """A row for each of one foot's steps, and a column for each of ``GAITS``."""
    climbing, running, course_deg = _climbing(steps), _running(foot, steps), np.abs(_column(steps, "course_deg"))
    goes_back = _growing(course_deg, BACKWARD_DEG)
    sideways = _growing(course_deg, SIDEWAYS_DEG) * (1 - goes_back)
    by_rhythm = np.fmax(sideways, np.minimum(running, _gallops(steps, other_on_s)))
    sideways = np.where(np.isfinite(sideways) & _shows_forward(steps), sideways, by_rhythm)
    backwards = np.fmax(goes_back, _rolls_backwards(steps, places_are_known=places_are_known))

    on_the_level = np.maximum(climbing["stairs_up"], climbing["stairs_down"]) < 1
    running = running * (1 - sideways) * on_the_level
    walks_straight = on_the_level * (1 - np.where(running > WALKING, running, 0)) * (1 - sideways)
    by_gait = climbing | {
        "walking": np.full(len(steps), WALKING),
        "running": running,
        "slope_up": climbing["slope_up"] * walks_straight,
        "slope_down": climbing["slope_down"] * walks_straight,
        "walking_backwards": np.nan_to_num(backwards, nan=UNMEASURED) * walks_straight,
        "stepping": np.maximum(sideways, _steps_about(steps)) * on_the_level,
    }
    return np.column_stack([by_gait[gait] for gait in GAITS])
