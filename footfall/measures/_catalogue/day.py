"""A long recording as a day."""

from __future__ import annotations

from functools import partial

from footfall.measures import daily
from footfall.measures._catalogue.entry import BOTH, Basis, Measure, Need, Values
from footfall.measures._catalogue.lookup import Measures
from footfall.measures._catalogue.totals import ratio

DAY = "Through the day"
LONG_RECORDING_S = 1800  # a shorter one says nothing of a day

_LONG = Need("half an hour or more", lambda scope: scope.summary.duration_s >= LONG_RECORDING_S)


def _time_on_feet(measures: Measures) -> Values:
    return {BOTH: daily.time_on_feet_s(measures.scope.bouts)}


def _walks(measures: Measures) -> Values:
    return {BOTH: daily.walk_lengths(measures.scope.analysis.steps).sum()}


_day = partial(Measure, group=DAY, rests_on=Basis.TIME, needs=(_LONG,))
# fmt: off
MEASURES = (
    _day("time_on_feet_s", "Time on feet", "s", 1, meaning="Time standing or stepping.", function=_time_on_feet,
         style="duration"),
    _day("steps_per_hour", "Steps per hour", "", 0, meaning="Steps over the duration.",
         function=partial(ratio, "steps", "duration_s", times=3600)),
    _day("walks", "Walks", "", 0, meaning="Stretches of stepping without a pause.", function=_walks),
)
# fmt: on
