"""Doubts about timing that no body produces, whatever the cause."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from footfall.findings.doubts.doubt import EVERYTHING, READ_AGAIN, Doubt
from footfall.findings.doubts.evidence import FEWEST_STRIDES, Evidence
from footfall.gait.walks.strides import MIN_TIMING_RATE_HZ

HABITUAL_SHARE_OF_STRIDES = 1 / 3  # stumbles, starts and stops should make up less of a walk; chosen

FASTEST_WALK_SPM = 200.0  # even festination stays near 180
FASTEST_RUN_SPM = 320.0  # a sprint stays under 300
WALKING_STANCE_PCT = 55.0  # a walk has over 50 and a run under; the margin, for coarse timing, is chosen
LONGEST_SWING_S = 1.2  # about three times a usual swing; chosen

MOST_STANCE_PCT = 90.0  # even a shuffle needs some of the stride to bring the foot forward; a tenth is chosen
LEAST_MEAN_STANCE_PCT = 46.0  # under 50 a walk would have flights; the margin, for light loads missed, is chosen
LEAST_LONE_STANCE_PCT = 30.0  # one foot of a limp may be far briefer on the ground than the mean of both; chosen
SLOWEST_RUNNING_STRIDE_S = 1.0  # 120 steps a minute, which is a walking pace and too slow for a run's flights

LEAST_SINGLE_SUPPORT_PCT = 5.0  # half of the briefest swing that MOST_STANCE_PCT allows the other foot; chosen


def cadence_too_high(evidence: Evidence) -> Iterator[Doubt]:
    """A doubt if strides are habitually quicker than anyone walks or runs.

    Legs swing as pendulums, and can be driven only so much faster than their own pace.
    """
    cadence_spm = _cadence_spm(evidence.of_every_step("cycle_s"))
    is_walking = evidence.of_every_step("stance_pct") > WALKING_STANCE_PCT
    too_high = cadence_spm > np.where(is_walking, FASTEST_WALK_SPM, FASTEST_RUN_SPM)
    if _is_habitual(too_high, among=cadence_spm):
        finding = f"Nobody walks at {np.median(cadence_spm[too_high]):.0f} steps a minute."
        cause = "Both feet may have been read as one, or the sampling rate is too high. Check the columns and the rate"
        yield _timing_doubt(evidence, "cadence", finding, cause)


def swing_too_long(evidence: Evidence) -> Iterator[Doubt]:
    """A doubt if even the quicker foot usually stays in the air too long for a walk.

    Slow walkers stand longer on both feet; they do not balance on each in turn for over a second.
    """
    swings_by_foot_s = [steps["swing_time_s"].dropna() for steps in evidence.analysis.steps.values()]
    usual_swings_s = [swings_s.median() for swings_s in swings_by_foot_s if len(swings_s) >= FEWEST_STRIDES]
    swing_s = min(usual_swings_s, default=0.0)
    if swing_s > LONGEST_SWING_S:
        cadence_spm = _cadence_spm(np.nanmedian(evidence.of_every_step("cycle_s")))
        finding = (
            f"At {cadence_spm:.0f} steps a minute each swing lasts {swing_s:.1f} s, which is too slow for walking."
        )
        cause = "The sampling rate may be too low, or the unit of time wrong. Check both"
        yield _timing_doubt(evidence, "cadence", finding, cause)


def stance_too_long(evidence: Evidence) -> Iterator[Doubt]:
    """A doubt if stances habitually leave no time to swing the foot."""
    stance_pct = evidence.of_every_step("stance_pct")
    too_long = stance_pct > MOST_STANCE_PCT
    if _is_habitual(too_long, among=stance_pct):
        finding = (
            f"A foot seems to be on the ground for {np.median(stance_pct[too_long]):.0f}% of its stride, which leaves "
            "no time to swing it."
        )
        cause = "Columns that are not that foot's pressure may have been added to its load. Check the columns"
        yield _timing_doubt(evidence, "stance_share", finding, cause)


def stance_too_short(evidence: Evidence) -> Iterator[Doubt]:
    """A doubt if stances are as brief as a run's, at a pace too slow for running.

    In a walk either foot is always down, so their stances fill the whole stride, unless crutches bear the body.
    """
    stances_pct = _walking_stances_pct(evidence)
    if not stances_pct or evidence.analysis.settings.swing_through:
        return
    least_pct = LEAST_LONE_STANCE_PCT if len(stances_pct) == 1 else LEAST_MEAN_STANCE_PCT
    if np.mean(stances_pct) < least_pct:
        finding = (
            f"A foot seems to be down for only {min(stances_pct):.0f}% of its stride, at a pace too slow for running."
        )
        cause = (
            "The sensors may cover only the heel or the forefoot, or have been read upside down. Check the columns, "
            "and whether they read highest when unloaded,"
        )
        yield _timing_doubt(evidence, "stance_share", finding, cause)


def no_single_support(evidence: Evidence) -> Iterator[Doubt]:
    """A doubt if strides habitually have next to no time on one foot.

    While one foot swings, the other must carry the body alone, unless crutches do.
    """
    if evidence.analysis.settings.swing_through:
        return
    single_support_pct = evidence.of_every_step("single_support_pct")
    if _is_habitual(single_support_pct < LEAST_SINGLE_SUPPORT_PCT, among=single_support_pct):
        finding = "One foot hardly ever seems to carry the body alone, as it must while the other swings."
        cause = "Sensors may have been given to the wrong foot, or the feet's clocks differ. Check the columns"
        yield _timing_doubt(evidence, "single_support", finding, cause)


def _cadence_spm(stride_s: np.ndarray) -> np.ndarray:
    """Steps a minute, at two steps a stride."""
    return 2 * 60 / stride_s


def _is_habitual(impossible: np.ndarray, *, among: np.ndarray) -> bool:
    """Whether too many of the strides that have a value are impossible to be stumbles, starts and stops."""
    return bool(impossible.sum() >= max(FEWEST_STRIDES, HABITUAL_SHARE_OF_STRIDES * np.isfinite(among).sum()))


def _walking_stances_pct(evidence: Evidence) -> list[float]:
    """The usual stance, in strides too slow for running, of each foot that habitually takes such strides."""
    stances_pct = []
    for side, steps in evidence.analysis.steps.items():
        stance_pct = (100 * (steps["off_s"] - steps["on_s"]) / steps["cycle_s"]).to_numpy()  # even if it is not given
        is_timed = np.isfinite(stance_pct) & (evidence.recording.feet[side].rate_hz >= MIN_TIMING_RATE_HZ)
        at_walking_pace = (steps["cycle_s"].to_numpy() > SLOWEST_RUNNING_STRIDE_S) & is_timed
        if at_walking_pace.sum() >= max(FEWEST_STRIDES, HABITUAL_SHARE_OF_STRIDES * len(steps)):
            stances_pct.append(float(np.median(stance_pct[at_walking_pace])))
    return stances_pct


def _is_plausible(evidence: Evidence) -> bool:
    """Whether there are steps, and none of this module's rules doubts them."""
    rules = (cadence_too_high, swing_too_long, stance_too_long, stance_too_short, no_single_support)
    return len(evidence.of_every_step("on_s")) > 0 and not any(any(rule(evidence)) for rule in rules)


def _timing_doubt(evidence: Evidence, kind: str, finding: str, cause: str) -> Doubt:
    """A doubt that blames the reading of the file with ``cause``, or else the counting method that was picked.

    A published method times other events than landing and lift-off, and is to blame if the default one does better.
    """
    if evidence.analysis.settings.method != "auto" and _is_plausible(evidence.counted_automatically):
        text = f"{finding} The chosen counting method may not suit these sensors: try the automatic one."
        return Doubt(kind, text, frozenset({"count", "timing", "both_feet"}), flag="--method auto")
    return Doubt(kind, f"{finding} {cause} under {READ_AGAIN}.", EVERYTHING, correctable=True)
