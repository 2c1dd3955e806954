"""Doubts: a result held against what a body can do. docs/doubts.md lists them for users.

Start at ``RULES`` below. A rule is a function that takes the ``Evidence`` (evidence.py) and yields a ``Doubt``
(doubt.py), or nothing. The rules are grouped by what they suspect:

    reading.py        a table could be read in another way
    body.py           a cadence, stance or single support that no body gives
    feet.py           left and right change places
    clocks.py         the feet's clocks differ
    samples.py        frozen, padded or wild rows, as ``footfall.model.faults`` finds them
    lost_steps.py     steps are missing from the count
    liveliness.py     a walk's beat with no steps, or steps in noise
    stance_shape.py   the load lingers, or rolls from toes to heel
    loads.py          the zero or the calibration is wrong
    motion.py         the motion sensors clip, or disagree with the pressure sensors or each other
    timed_tests.py    the load between a test's marks is not that test's

Each module opens on its limits. "Chosen" beside one means that no measurement or paper fixes the value: it was set
during development, and is held only by tests/findings and the share of sound recordings doubted in docs/validation.md.

To add a doubt:

1. Write the rule and its limits in the module that fits. Its ``Doubt`` has a new ``kind``, a text that says what was
   seen, what may have caused it and the remedy, and the topics that it undermines.
2. List it in ``RULES``, by how grave it is, and in ``EXPLAINED_BY`` if another fault can raise it too.
3. List its kind in docs/doubts.md, and add a test in tests/findings that it fires on its fault and not on unusual gait.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from footfall.analysis.counting import Analysis
from footfall.analysis.survey import Survey
from footfall.findings.doubts import (
    body,
    clocks,
    feet,
    liveliness,
    loads,
    lost_steps,
    motion,
    reading,
    samples,
    stance_shape,
    timed_tests,
)
from footfall.findings.doubts.doubt import Doubt
from footfall.findings.doubts.evidence import Evidence
from footfall.model.recording import Recording

__all__ = ["Doubt", "find_doubts"]

RULES: tuple[Callable[[Evidence], Iterable[Doubt]], ...] = (
    liveliness.steps_in_noise,
    reading.left_open,
    body.cadence_too_high,
    body.swing_too_long,
    body.stance_too_long,
    body.stance_too_short,
    feet.feet_change_places,
    clocks.feet_out_of_sync,
    body.no_single_support,
    samples.faulty_rows,
    lost_steps.insole_gave_out,
    lost_steps.many_cycles_rejected,
    liveliness.lively_without_steps,
    stance_shape.slow_release,
    loads.load_in_swing,
    loads.load_does_not_fit_body_mass,
    stance_shape.heel_and_toes_exchanged,
    clocks.clocks_unsettled,
    motion.motion_out_of_step,
    motion.sensors_clipped,
    motion.stride_lengths_disagree,
    timed_tests.marks_do_not_fit,
)
"""The gravest first, which is the order in which doubts are told. Of two doubts of one kind, the later is kept."""

EXPLAINED_BY = {
    "many_rejected": ("steps_in_noise",),
    "lively_without_steps": ("many_rejected", "insole_gave_out", "foot_not_counted"),
    "stance_share": ("cadence", "slow_release"),
    "single_support": ("cadence", "stance_share", "slow_release"),
    "feet_out_of_sync": ("cadence", "stance_share"),
    "insole_gave_out": ("cadence",),
    "foot_not_counted": ("cadence",),
    "zero_padding": ("feet_change_places",),
    "clocks_unsettled": ("feet_out_of_sync",),
    "slow_release": ("cadence",),
    "load_in_swing": ("cadence", "stance_share", "slow_release"),
    "heel_toe_order": ("cadence", "stance_share"),
    "motion_out_of_step": ("cadence", "stance_share", "feet_change_places"),
    "stride_lengths_disagree": ("motion_out_of_step", "accelerometer_clipped", "gyroscope_clipped"),
}
"""For a kind of doubt, the kinds whose fault can raise it too. It is worked through from the top."""


def find_doubts(recording: Recording, survey: Survey, analysis: Analysis) -> list[Doubt]:
    """The doubts about a session, the gravest first. ``analysis`` is the whole session's, as trimmed.

    A doubt that only follows from another is not told, lest its remedy mislead. Its cause holds back its topics.
    """
    evidence = Evidence(recording, survey, analysis)
    doubts = {doubt.kind: doubt for rule in RULES for doubt in rule(evidence)}
    for kind, possible_causes in EXPLAINED_BY.items():
        causes = [doubts[cause] for cause in possible_causes if cause in doubts]
        if kind in doubts and causes:
            cause, consequence = causes[0], doubts.pop(kind)
            doubts[cause.kind] = replace(cause, undermines=cause.undermines | consequence.undermines)
    return list(doubts.values())
