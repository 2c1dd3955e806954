"""Holds a result against what a body can do. docs/doubts.md states each rule in words."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from footfall.analysis.counting import Analysis
from footfall.analysis.survey import Survey
from footfall.findings._doubts import body, feet, loads, motion, samples
from footfall.findings._doubts.doubt import Doubt
from footfall.findings._doubts.evidence import Evidence
from footfall.model.recording import Recording

__all__ = ["Doubt", "find_doubts"]

RULES: tuple[Callable[[Evidence], Iterable[Doubt]], ...] = (
    body.cadence_too_high,
    body.cadence_too_low,
    body.stance_too_long,
    body.stance_too_short,
    feet.feet_change_places,
    feet.feet_out_of_step,
    body.no_single_support,
    samples.faulty_rows,
    samples.insole_gives_out,
    body.many_cycles_rejected,
    loads.slow_release,
    loads.load_in_swing,
    loads.load_against_mass,
    loads.heel_and_toes_exchanged,
    feet.clocks_unsettled,
    motion.motion_out_of_step,
    motion.clipped_sensors,
    motion.stride_lengths_disagree,
)

EXPLAINED_BY = {
    "stance_share": ("cadence", "slow_release"),
    "single_support": ("cadence", "stance_share", "slow_release"),
    "feet_out_of_sync": ("cadence", "stance_share"),
    "insole_gave_out": ("cadence",),
    "zero_padding": ("feet_change_places",),
    "clocks_unsettled": ("feet_out_of_sync",),
    "slow_release": ("cadence",),
    "load_in_swing": ("cadence", "stance_share", "slow_release"),
    "heel_toe_order": ("cadence", "stance_share"),
    "motion_out_of_step": ("cadence", "stance_share", "feet_change_places"),
    "stride_lengths_disagree": ("motion_out_of_step", "accelerometer_clipped", "gyroscope_clipped"),
}
"""A doubt that only follows from another is not told, lest its remedy mislead."""


def find_doubts(recording: Recording, survey: Survey, analysis: Analysis) -> list[Doubt]:
    """The gravest comes first. ``analysis`` is the whole session's, as trimmed."""
    evidence = Evidence(recording, survey, analysis)
    doubts = {doubt.kind: doubt for rule in RULES for doubt in rule(evidence)}
    for kind, causes in EXPLAINED_BY.items():
        if kind in doubts and (cause := next((doubts[one] for one in causes if one in doubts), None)):
            doubts[cause.kind] = replace(cause, undermines=cause.undermines | doubts.pop(kind).undermines)
    return list(doubts.values())
