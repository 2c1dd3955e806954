"""Data quality in plain words: what was wrong, what was assumed, and what cannot be told."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from footfall.analysis.counting import Analysis
from footfall.analysis.survey import Survey
from footfall.findings._doubts import Doubt
from footfall.gait.contacts import MIN_GAIT_RATE_HZ
from footfall.gait.motion import why_no_strides
from footfall.gait.quality import Quality
from footfall.gait.screening import REASONS
from footfall.gait.strides import MIN_TIMING_RATE_HZ
from footfall.measures._typed_distance import distance_fault
from footfall.measures.curves import why_no_cop
from footfall.measures.regions import VALID_STEPS
from footfall.measures.summary import Summary
from footfall.model._bounds import SETTINGS
from footfall.model.recording import Recording
from footfall.vocabulary import counted, duration, number


@dataclass(frozen=True)
class Caveats:
    """``problems`` may change how far the numbers are trusted; ``limits`` name what these sensors cannot give."""

    facts: list[str]
    problems: list[str]
    assumed: list[str]
    limits: list[str]
    doubts: list[str] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        return [*self.doubts, *self.problems, *self.assumed, *self.limits]


def caveats(
    recording: Recording, survey: Survey, analysis: Analysis, summary: Summary, doubts: Sequence[Doubt] = ()
) -> Caveats:
    facts, problems, limits = [], [], [*survey.notes]
    problems += _rate_problems(recording.rate_hz)
    if not summary.steps:
        problems.append(_why_no_gait(analysis))
    problems += _unusable_settings(analysis)
    if MIN_TIMING_RATE_HZ <= recording.rate_hz < 40:
        limits.append(
            f"At {recording.rate_hz:.3g} Hz, events are timed only to about {500 / recording.rate_hz:.0f} ms."
        )
    for side, foot in recording.feet.items():
        name = "The insole" if side == "unknown" else f"The {side} insole"
        quality = survey.quality[side]
        unit = "uncalibrated counts" if foot.unit == "counts" else foot.unit
        facts.append(
            f"{name} has {counted(len(foot.channels), 'sensor')} in {unit} at {foot.rate_hz:.3g} Hz, "
            f"with {number(quality.missing_pct, 1, '%')} of samples missing."
        )
        problems += _sensor_problems(name, quality)
        if summary.steps and not summary.steps_by_side[side]:
            problems.append(f"{name} shows no steps, so the total holds the other foot's only.")
        limits += filter(None, [why_no_cop(foot), why_no_strides(foot) if foot.imu else None])
        if summary.steps_by_side[side] and not why_no_strides(foot) and np.isnan(summary.distance_by_side_m[side]):
            limits.append("Distance is not given: the motion sensors do not show the foot at rest between strides.")
        if foot.unit == "kPa" and 0 < summary.steps_by_side[side] < VALID_STEPS:
            limits.append(
                f"Pressure figures rest on fewer than the {VALID_STEPS} steps a foot that make them reliable."
            )
    if summary.estimated:
        limits.append(
            "With one insole, total steps are estimated as twice that foot's, and the feet cannot be compared."
        )
    assumed = ["These data are simulated."] * recording.simulated + [
        note for note in recording.notes if not any(doubt.text.startswith(note) for doubt in doubts)
    ]
    assumed += [detection.note for detection in analysis.detections.values() if detection.note]
    return Caveats(
        facts, problems, list(dict.fromkeys(assumed)), list(dict.fromkeys(limits)), [doubt.text for doubt in doubts]
    )


def _rate_problems(rate_hz: float) -> list[str]:
    if rate_hz < MIN_GAIT_RATE_HZ:
        return [
            f"At {rate_hz:.2g} Hz the sampling is too slow for gait: steps between samples are missed, and none "
            "can be timed."
        ]
    if rate_hz < MIN_TIMING_RATE_HZ:
        return [f"At {rate_hz:.2g} Hz the sampling is too slow to time stance, swing or variability."]
    return []


def _unusable_settings(analysis: Analysis) -> list[str]:
    """Values stored under wider limits, and a distance that no longer fits since the session was trimmed."""
    values = {name: getattr(analysis.settings, name) for name in SETTINGS}
    faults = [SETTINGS[name].rule for name, value in values.items() if value and not SETTINGS[name].holds(value)]
    return [
        f"A value that was typed in is not used. {fault}"
        for fault in dict.fromkeys([*faults, distance_fault(analysis)])
        if fault
    ]


def _sensor_problems(name: str, quality: Quality) -> list[str]:
    problems = []
    if quality.gaps:
        problems.append(
            f"{name} has {counted(quality.gaps, 'gap')}, the longest {duration(quality.longest_gap_s)}; nothing "
            "is joined across a gap."
        )
    elif quality.missing_pct > 5:
        problems.append(f"{name} lost {number(quality.missing_pct, 0, '%')} of its samples in brief dropouts.")
    for channels, fault in (
        (quality.flat, "never changed (dead, stuck or never pressed)"),
        (quality.saturated, "reached the top of the range, so peaks are cut off"),
        (quality.blank, "had blank readings, which were bridged from neighbouring samples"),
    ):
        if channels:
            listed = "; ".join(channel[:40] for channel in channels[:4]) + "; …" * (len(channels) > 4)
            problems.append(f"{name}: {counted(len(channels), 'sensor')} {fault}: {listed}.")
    return problems


def _why_no_gait(analysis: Analysis) -> str:
    if analysis.settings.method != "auto":
        return "No gait was found: this method's signal never passes its thresholds as a step would."
    reasons = np.concatenate([table["reason"].to_numpy() for table in analysis.rejected.values()])
    if not len(reasons):
        return "No gait was found: the load never comes off and goes back on again, as it does in a step."
    reason = REASONS[np.bincount(reasons).argmax()]
    return f"No gait was found: {counted(len(reasons), 'change')} of load did not look like steps (mostly “{reason}”)."
