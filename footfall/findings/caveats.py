"""Data quality in plain words: what was wrong, what was assumed, and what cannot be told."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from footfall.analysis.counting import Analysis
from footfall.analysis.survey import Survey
from footfall.findings.doubts import Doubt
from footfall.formats.clocks import arrival
from footfall.gait.contacts.troughs import MIN_GAIT_RATE_HZ
from footfall.gait.imu.motion import why_no_strides
from footfall.gait.quality import Quality
from footfall.gait.steps.methods import METHODS
from footfall.gait.steps.screening import REASONS
from footfall.gait.walks.strides import MIN_TIMING_RATE_HZ
from footfall.measures.catalogue.need import lacks_stance
from footfall.measures.pressure.regions import VALID_STEPS
from footfall.measures.strides.curves import why_no_cop
from footfall.measures.strides.summary import Summary
from footfall.measures.strides.typed_distance import distance_fault
from footfall.model.bounds import SETTINGS
from footfall.model.recording import Foot, Recording
from footfall.vocabulary import counted, duration, number

_FINE_TIMING_RATE_HZ = 40.0  # below this, half a sample is over a tenth of a hand-over between the feet; chosen
_MOST_UNREMARKED_MISSING_PCT = 5.0  # a radio link loses a few samples as a matter of course; chosen
_MOST_LISTED_SENSORS = 4  # keeps the sentence to a line or two
_LONGEST_SENSOR_NAME_CHARACTERS = 40  # likewise: the names come from the file, and may be of any length
_LONGEST_BRIEF_CHARACTERS = 70  # little more than a row of the answer on a laptop


@dataclass(frozen=True)
class Caveats:
    """The sentences about a recording's quality.

    ``problems`` may change how far the numbers are trusted; ``limits`` name what these sensors cannot give.
    """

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
    """Everything that should be said of a recording's quality, each thing once."""
    return Caveats(
        facts=[_insole_facts(side, foot, survey.quality[side]) for side, foot in recording.feet.items()],
        problems=_problems(recording, survey, analysis, summary),
        assumed=_without_repeats(_assumptions(recording, analysis, doubts)),
        limits=_without_repeats(_limits(recording, survey, analysis, summary)),
        doubts=[doubt.text for doubt in doubts],
    )


def in_brief(problem: str) -> str:
    """A problem, cut to its first clause if it is long. Each is worded so that this clause stands alone."""
    if len(problem) <= _LONGEST_BRIEF_CHARACTERS:
        return problem
    return re.split(r"[.:;](?: |$)", problem)[0] + "."


def _without_repeats(sentences: list[str]) -> list[str]:
    return list(dict.fromkeys(sentences))


def _insole_name(side: str) -> str:
    return "The insole" if side == "unknown" else f"The {side} insole"


def _insole_facts(side: str, foot: Foot, quality: Quality) -> str:
    unit = "uncalibrated counts" if foot.unit == "counts" else foot.unit
    return (
        f"{_insole_name(side)} has {counted(len(foot.channels), 'sensor')} in {unit} at {foot.rate_hz:.3g} Hz, "
        f"with {number(quality.missing_pct, 1, '%')} of samples missing."
    )


def _problems(recording: Recording, survey: Survey, analysis: Analysis, summary: Summary) -> list[str]:
    """What went wrong: first with the whole recording, then with each insole."""
    problems = _rate_problems(recording.rate_hz)
    if not summary.steps:
        problems.append(_why_no_gait(analysis))
    problems += _unusable_settings(analysis)
    for side in recording.feet:
        name = _insole_name(side)
        problems += _sensor_problems(name, survey.quality[side])
        if summary.steps and not summary.steps_by_side[side]:
            problems.append(f"{name} shows no steps, so the total holds the other foot's only.")
    return problems


def _assumptions(recording: Recording, analysis: Analysis, doubts: Sequence[Doubt]) -> list[str]:
    """What reading and counting took for granted, less the notes that a doubt already quotes."""
    assumed = ["These data are simulated."] if recording.simulated else []
    assumed += [
        note for note in _reconciled(recording.notes) if not any(doubt.text.startswith(note) for doubt in doubts)
    ]
    assumed += [detection.note for detection in analysis.detections.values() if detection.note]
    if analysis.load_scale != 1:
        assumed.append("Loads in kg and body weights are scaled to the body mass; newtons and pressures are as read.")
    elif analysis.settings.scale_to_mass:
        assumed.append("The loads are not scaled: that takes the body mass, force from both feet, and no aid.")
    return assumed + _absent_sensor(recording, analysis)


def _reconciled(notes: Sequence[str]) -> list[str]:
    """Each insole has its own stamps, so an even clock may fit one's and not the other's."""
    if not any(note.startswith(arrival.RECOVERED) for note in notes):
        return list(notes)
    uneven = "No even clock fits the stamps of one insole or both, and those are used as they are."
    return [note.replace(arrival.UNEVEN, uneven) for note in notes]


def _absent_sensor(recording: Recording, analysis: Analysis) -> list[str]:
    chosen = analysis.settings.sensor
    if chosen is None or not METHODS[analysis.settings.method].uses_sensor:
        return []
    return [
        f"{_insole_name(side)} has no sensor {chosen + 1}, so its last, number {len(foot.channels)}, was counted."
        for side, foot in recording.feet.items()
        if chosen >= len(foot.channels)
    ]


def _limits(recording: Recording, survey: Survey, analysis: Analysis, summary: Summary) -> list[str]:
    """What these sensors cannot give, however well they worked."""
    limits = list(survey.notes)
    if MIN_TIMING_RATE_HZ <= recording.rate_hz < _FINE_TIMING_RATE_HZ:
        sample_ms = 1000 / recording.rate_hz
        limits.append(f"At {recording.rate_hz:.3g} Hz, events are timed only to about {sample_ms / 2:.0f} ms.")
    if recording.rate_hz >= MIN_TIMING_RATE_HZ and lacks_stance(analysis):
        limits.append(
            "The sensors feel only part of each stance, as one under the heel does, so stance, swing and double "
            "support cannot be told."
        )
    for side, foot in recording.feet.items():
        limits += _insole_limits(side, foot, summary)
    if summary.estimated:
        limits.append(
            "With one insole, total steps are estimated as twice that foot's, and the feet cannot be compared."
        )
    return limits


def _insole_limits(side: str, foot: Foot, summary: Summary) -> list[str]:
    steps = summary.steps_by_side[side]
    no_cop_because, no_strides_because = why_no_cop(foot), why_no_strides(foot)
    limits = []
    if no_cop_because:
        limits.append(no_cop_because)
    if foot.imu and no_strides_because:
        limits.append(no_strides_because)
    if steps and not no_strides_because and np.isnan(summary.distance_by_side_m[side]):
        limits.append("Distance is not given: the motion sensors do not show the foot at rest between strides.")
    if foot.unit == "kPa" and 0 < steps < VALID_STEPS:
        limits.append(f"Pressure figures rest on fewer than the {VALID_STEPS} steps a foot that make them reliable.")
    return limits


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
    """A sentence for each typed value that is not used.

    It was stored under wider limits, or is a distance that no longer fits since the session was trimmed.
    """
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
        gaps = "a gap of" if quality.gaps == 1 else f"{counted(quality.gaps, 'gap')}, the longest"
        problems.append(f"{name} has {gaps} {duration(quality.longest_gap_s)}; nothing is joined across a gap.")
    elif quality.missing_pct > _MOST_UNREMARKED_MISSING_PCT:
        problems.append(f"{name} lost {number(quality.missing_pct, 0, '%')} of its samples in brief dropouts.")
    for channels, fault in (
        (quality.flat, "never changed (dead, stuck or never pressed)"),
        (quality.saturated, "reached the top of the range, so peaks are cut off"),
        (quality.blank, "had blank readings, which were bridged from neighbouring samples"),
    ):
        if channels:
            problems.append(f"In {name.lower()}, {counted(len(channels), 'sensor')} {fault}: {_listed(channels)}.")
    return problems


def _listed(channels: tuple[str, ...]) -> str:
    """The first few sensors' names, and an ellipsis for any others."""
    names = [channel[:_LONGEST_SENSOR_NAME_CHARACTERS] for channel in channels[:_MOST_LISTED_SENSORS]]
    if len(channels) > _MOST_LISTED_SENSORS:
        names.append("…")
    return "; ".join(names)


def _why_no_gait(analysis: Analysis) -> str:
    if analysis.settings.method != "auto":
        return "No gait was found: this method's signal never passes its thresholds as a step would."
    reasons = np.concatenate([table["reason"].to_numpy() for table in analysis.rejected.values()])
    if not len(reasons):
        return "No gait was found: the load never comes off and goes back on again, as it does in a step."
    reason = REASONS[np.bincount(reasons).argmax()]
    return f"No gait was found: {counted(len(reasons), 'change')} of load did not look like steps (mostly “{reason}”)."
