"""The numbers in plain sentences. They describe, and never diagnose."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.analysis.counting import Analysis
from footfall.analysis.settings import Settings
from footfall.gait.methods import METHODS
from footfall.measures.limits import against_limit, weight_limit_n
from footfall.measures.parameters import statistic
from footfall.measures.summary import Summary
from footfall.measures.sway import longest_stand_s
from footfall.model.recording import Recording
from footfall.vocabulary import counted, duration, number

NOTABLE_TIME_PCT = 6.0
NOTABLE_LOAD_PCT = 15.0
REFERENCES = {
    "stance_pct": (
        "Healthy stance is 61.8 ± 2.5% of the stride under age 45 and 63.6 ± 3.9% over it, and grows as walking slows",
        "clinicalgaitanalysis.com",
    ),
    "stride_time_s_cv": (
        "In a review, healthy and impaired gait were best told apart at a variability of 2.34% for stride time, "
        "3.35% for step time, 2.94% for swing time and 6.08% for double support. Slow walking raises it and healthy "
        "walkers often exceed it, so a higher value is no finding by itself",
        "Ravi et al. 2020",
    ),
}


def findings(recording: Recording, analysis: Analysis, summary: Summary) -> list[str]:
    """The most telling sentence comes first."""
    if not summary.steps:
        return [
            "No steps were counted in this recording.",
            *_weight_share(recording, analysis),
            *_by_hand(analysis.settings),
        ]
    about = "about " if summary.estimated else ""
    doing = (
        "on the move" if analysis.bouts["label"].isin(["running", "stairs_up", "stairs_down"]).any() else "of walking"
    )
    pace = (
        f" in {duration(summary.gait_s)} {doing}, at {number(summary.cadence_spm)} steps a minute"
        if np.isfinite(summary.cadence_spm)
        else ""
    )
    sentences = [
        f"The insole{'' if summary.estimated else 's'} recorded {about}{counted(summary.steps, 'step')}{pace}."
    ]
    if len(analysis.steps) == 2:
        sentences += _left_against_right(recording, analysis)
    if np.isfinite(summary.speed_m_s + summary.distance_m) and not summary.feet_disagree:
        sentences.append(
            f"The distance was about {number(summary.distance_m, 0, 'm')}, at {number(summary.speed_m_s, 2, 'm/s')}."
        )
    settings = analysis.settings
    sentences += _by_hand(settings)
    limit_n = weight_limit_n(settings.weight_limit, settings.weight_limit_unit, settings.body_mass_kg)
    for side, steps in analysis.steps.items():
        if limit_n and recording.feet[side].load_unit == "N" and len(steps):
            share = number(against_limit(steps, "peak_load", limit_n).over_pct, 0, "%")
            whose = "the steps" if side == "unknown" else f"the {side} foot's steps"
            sentences.append(f"{share} of {whose} passed the weight-bearing limit.")
    return sentences


def _weight_share(recording: Recording, analysis: Analysis) -> list[str]:
    """How the feet share the load in the first minute of the longest stand."""
    stand = longest_stand_s(analysis.bouts)
    if stand is None or [foot.load_unit for foot in recording.feet.values()] != ["N", "N"]:
        return []
    start_s, end_s = stand
    left, right = (
        pd.Series(foot.signals["load"][foot.rows(start_s, min(end_s, start_s + 60))]).mean()
        for foot in recording.feet.values()
    )
    if not left + right > 0:
        return []
    share = round(100 * left / (left + right))
    return [f"Standing, the left foot carried {share}% of the load and the right {100 - share}%."]


def _by_hand(settings: Settings) -> list[str]:
    changes = {
        f"the “{METHODS[settings.method].title}” method": settings.method != "auto",
        "other thresholds": settings.high is not None or settings.low is not None,
        "trimmed": settings.trim_s,
        f"{counted(len(settings.excluded), 'step')} excluded": settings.excluded,
        f"{counted(len(settings.restored), 'step')} restored": settings.restored,
    }
    listed = ", ".join(words for words, applies in changes.items() if applies)
    return [f"Changed by hand: {listed}."] if listed else []


def _excess(analysis: Analysis, key: str) -> tuple[str, str, float]:
    """The side with the greater mean, the other, and by what percentage; NaN if the steps cannot tell."""
    left, right = (statistic(analysis.steps[side], key) for side in ("left", "right"))
    if min(left.count, right.count) < 3 or not min(left.mean, right.mean) > 0:
        return "left", "right", np.nan
    error = np.hypot(left.sd / np.sqrt(left.count), right.sd / np.sqrt(right.count))
    if 2 * error > max(abs(left.mean - right.mean), NOTABLE_TIME_PCT / 100 * min(left.mean, right.mean)):
        return "left", "right", np.nan
    sides = ("left", "right") if left.mean >= right.mean else ("right", "left")
    return *sides, 100 * (max(left.mean, right.mean) / min(left.mean, right.mean) - 1)


def _left_against_right(recording: Recording, analysis: Analysis) -> list[str]:
    sentences = []
    more, less, excess = _excess(analysis, "stance_time_s")
    if excess >= NOTABLE_TIME_PCT:
        sentences.append(f"The {more} foot is on the ground {excess:.0f}% longer than the {less}.")
    elif np.isfinite(excess):
        sentences.append("Both feet spend about the same time on the ground.")
    more, less, excess = _excess(analysis, "peak_load")
    if excess >= NOTABLE_LOAD_PCT and all(foot.load_unit == "N" for foot in recording.feet.values()):
        caveat = (
            ""
            if sentences and "longer" in sentences[0]
            else "; insoles that are calibrated differently would show the same"
        )
        sentences.append(f"The {more} insole reads a {excess:.0f}% higher peak load than the {less}{caveat}.")
    return sentences


def references_for(table: pd.DataFrame) -> list[str]:
    """The sourced reference values that bear on a ``parameter_table``."""
    return [f"{text} ({source})." for key, (text, source) in REFERENCES.items() if key in table.index]
