"""Doubts about results that no body produces, whatever the cause."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from footfall.findings._doubts.doubt import EVERYTHING, Doubt
from footfall.findings._doubts.evidence import FEWEST_STRIDES, READ_AGAIN, Evidence
from footfall.gait import screening
from footfall.vocabulary import counted

FASTEST_WALK_SPM, FASTEST_RUN_SPM = 200.0, 320.0
WALKING_STANCE_PCT = 55.0
LONGEST_SWING_S = 1.2
MOST_STANCE_PCT = 90.0
LEAST_STANCE_PCT = {1: 30.0, 2: 46.0}
"""By the number of insoles: one foot of a limp may be far briefer on the ground than the mean of both."""
SLOWEST_RUNNING_STRIDE_S = 1.0
LEAST_SINGLE_SUPPORT_PCT = 5.0
TELLING_SHARE = 1 / 3
MOST_REJECTED, MOST_REJECTED_SHARE = 5, 0.1
BARE_SHARE = 0.05
_MOST_DIPS, _DIP_S = 40, 0.4


def _column(evidence: Evidence, name: str) -> np.ndarray:
    return np.concatenate([steps[name].to_numpy(float) for steps in evidence.analysis.steps.values()])


def _telling(values: np.ndarray, impossible: np.ndarray) -> float | None:
    """The usual impossible value, if there are too many to be stumbles, starts and stops."""
    enough = impossible.sum() >= max(FEWEST_STRIDES, TELLING_SHARE * np.isfinite(values).sum())
    return float(np.median(values[impossible])) if enough else None


def _doubt(evidence: Evidence, kind: str, finding: str, cause: str) -> Doubt:
    """A published method times other events than landing and lift-off, and is then the first suspect."""
    if evidence.analysis.settings.method != "auto":
        text = f"{finding} The chosen counting method may not suit these sensors: try the automatic one."
        return Doubt(kind, text, frozenset({"count", "timing", "both_feet"}), "--method auto")
    return Doubt(kind, f"{finding} {cause} under {READ_AGAIN}.", EVERYTHING, correctable=True)


def cadence_too_high(evidence: Evidence) -> Iterator[Doubt]:
    """Legs swing as pendulums: even festination stays near 180 steps a minute, and a sprint under 300."""
    cadence = 120 / _column(evidence, "cycle_s")
    walking = _column(evidence, "stance_pct") > WALKING_STANCE_PCT
    if found := _telling(cadence, cadence > np.where(walking, FASTEST_WALK_SPM, FASTEST_RUN_SPM)):
        cause = "Both feet may have been read as one, or the sampling rate is too high. Check the columns and the rate"
        yield _doubt(evidence, "cadence", f"Nobody walks at {found:.0f} steps a minute.", cause)


def cadence_too_low(evidence: Evidence) -> Iterator[Doubt]:
    """Slow walkers stand longer on both feet; they do not balance on each in turn for over a second."""
    swings = [steps["swing_time_s"].dropna() for steps in evidence.analysis.steps.values()]
    quicker_s = min((swing_s.median() for swing_s in swings if len(swing_s) >= FEWEST_STRIDES), default=0.0)
    if quicker_s > LONGEST_SWING_S:
        cadence = 120 / np.nanmedian(_column(evidence, "cycle_s"))
        finding = f"At {cadence:.0f} steps a minute each swing lasts {quicker_s:.1f} s, which is too slow for walking."
        cause = "The sampling rate may be too low, or the unit of time wrong. Check both"
        yield _doubt(evidence, "cadence", finding, cause)


def stance_too_long(evidence: Evidence) -> Iterator[Doubt]:
    """Even the slowest shuffle needs a tenth of the stride to bring the foot forward."""
    stance = _column(evidence, "stance_pct")
    if found := _telling(stance, stance > MOST_STANCE_PCT):
        finding = f"A foot seems to be on the ground for {found:.0f}% of its stride, which leaves no time to swing it."
        cause = "Columns that are not that foot's pressure may have been added to its load. Check the columns"
        yield _doubt(evidence, "stance_share", finding, cause)


def stance_too_short(evidence: Evidence) -> Iterator[Doubt]:
    """At a walking pace one foot or the other is always down, so their stances fill at least the whole stride."""
    shares = []
    for steps in evidence.analysis.steps.values():
        stance, slow = steps["stance_pct"].to_numpy(), steps["cycle_s"].to_numpy() > SLOWEST_RUNNING_STRIDE_S
        if (known := slow & np.isfinite(stance)).sum() >= max(FEWEST_STRIDES, TELLING_SHARE * len(steps)):
            shares.append(float(np.median(stance[known])))
    if shares and np.mean(shares) < LEAST_STANCE_PCT[len(shares)] and not evidence.analysis.settings.swing_through:
        finding = f"A foot seems to be down for only {min(shares):.0f}% of its stride, at a pace too slow for running."
        cause = (
            "The sensors may cover only the heel or the forefoot, or have been read upside down. Check the columns, "
            "and whether they read highest when unloaded,"
        )
        yield _doubt(evidence, "stance_share", finding, cause)


def no_single_support(evidence: Evidence) -> Iterator[Doubt]:
    """While one foot swings, the other must carry the body alone."""
    single = _column(evidence, "single_support_pct")
    lacking = _telling(single, single < LEAST_SINGLE_SUPPORT_PCT) is not None
    if lacking and not evidence.analysis.settings.swing_through:
        finding = "One foot hardly ever seems to carry the body alone, as it must while the other swings."
        cause = "Sensors may have been given to the wrong foot, or the feet's clocks differ. Check the columns"
        yield _doubt(evidence, "single_support", finding, cause)


def _dips_may_be_swings(evidence: Evidence) -> bool:
    """Only the other foot can show that a dip which goes right down to the level of a swing is none."""
    if len(evidence.recording.feet) > 1 or not evidence.strides:
        return False
    ((side, strides),) = evidence.strides.items()
    rejected, foot = evidence.analysis.rejected[side], strides.foot
    dips_s = rejected["on_s"].to_numpy()[rejected["reason"].to_numpy() == screening.DIP]
    around = [foot.rows(at_s - _DIP_S, at_s + foot.gap_s) for at_s in dips_s[:: len(dips_s) // _MOST_DIPS + 1]]
    lowest = [foot.signals["load"][rows].min(initial=np.inf) for rows in around]
    floor, peak = np.median(strides.load.min(axis=1)), np.median(strides.load.max(axis=1))
    return bool(lowest and np.median(lowest) < floor + BARE_SHARE * (peak - floor))


def many_cycles_rejected(evidence: Evidence) -> Iterator[Doubt]:
    """Sways, jumps and taps are known for what they are. Cycles that only lack rhythm or height may be steps."""
    analysis = evidence.analysis
    reasons = np.concatenate([table["reason"].to_numpy() for table in analysis.rejected.values()])
    reasons = reasons[np.isin(reasons, [*screening.MAY_BE_STEPS, *[screening.DIP] * _dips_may_be_swings(evidence)])]
    steps = sum(len(table) for table in analysis.steps.values())
    if not steps or len(reasons) < max(MOST_REJECTED, MOST_REJECTED_SHARE * (steps + len(reasons))):
        return
    by_hand = analysis.settings.high is not None or analysis.settings.low is not None
    usual = int(np.bincount(reasons).argmax())
    cause = (
        "Γ or γ may be set too far out: return them to automatic."
        if by_hand and usual in (screening.BELOW_HIGH, screening.ABOVE_LOW)
        else "The walk may be very uneven, or the insole loose. See “What happened?”, and restore any steps."
    )
    text = (
        f"Beside the {counted(steps, 'landing')} counted, {len(reasons):,} load cycles were rejected (mostly "
        f"“{screening.REASONS[usual]}”), so the count may be too low. {cause}"
    )
    yield Doubt("many_rejected", text, frozenset({"count"}))
