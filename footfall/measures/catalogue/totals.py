"""Counts, times, distance and energy."""

from __future__ import annotations

from functools import partial

import numpy as np

from footfall.analysis.stored_limits import usable
from footfall.measures.catalogue.entry import BOTH, Basis, Measure, Measures, Values
from footfall.measures.catalogue.need import BODY_MASS, Need
from footfall.measures.strides.energy import kilocalories
from footfall.measures.strides.parameters import cadence_spm
from footfall.measures.strides.typed_distance import distance_fault

TOTALS, TRAVEL, ENERGY = "Totals", "Distance and speed", "Energy"

_DISTANCE = Need(
    "motion sensors that show the foot at rest between strides, or the distance typed in",
    lambda scope: np.isfinite(scope.summary.distance_m),
)
_GAIT = Need("steps that make a walk", lambda scope: scope.has_gait)


def distance_was_typed(measures: Measures) -> bool:
    scope = measures.scope
    return bool(scope.whole and scope.analysis.settings.distance_m and not distance_fault(scope.analysis))


def _steps(measures: Measures) -> Values:
    return {**measures.scope.summary.steps_by_side, BOTH: measures.scope.summary.steps}


def _cadence(measures: Measures) -> Values:
    scope = measures.scope
    return {
        BOTH: cadence_spm([steps[["cycle_s"]][scope.in_gait[side]] for side, steps in scope.analysis.steps.items()])
    }


def _duration(measures: Measures) -> Values:
    bouts = measures.scope.analysis.bouts
    one_activity = measures.scope.as_selected and not measures.scope.whole
    has_holes = one_activity or measures.scope.recording.passes
    return {BOTH: (bouts["end_s"] - bouts["start_s"]).sum() if has_holes else measures.scope.summary.duration_s}


def _distance(measures: Measures) -> Values:
    summary = measures.scope.summary
    return {**({} if distance_was_typed(measures) else summary.distance_by_side_m), BOTH: summary.distance_m}


def ratio(above: str, below: str, measures: Measures, times: float = 1) -> Values:
    return {BOTH: times * measures[above].both / (measures[below].both or np.nan)}


def _summarised(field: str, measures: Measures) -> Values:
    return {BOTH: getattr(measures.scope.summary, field)}


def _met(measures: Measures) -> Values:
    known = measures.scope.bouts.dropna(subset="met")
    return {BOTH: (known["met"] * known["duration_s"]).sum() / (known["duration_s"].sum() or np.nan)}


def _energy(measures: Measures) -> Values:
    bouts, mass_kg = measures.scope.bouts, usable(measures.scope.analysis.settings, "body_mass_kg")
    spent = kilocalories(bouts["met"].to_numpy(), bouts["duration_s"].to_numpy(), mass_kg or np.nan)
    return {BOTH: np.nansum(spent) if np.isfinite(spent).any() else np.nan}


_travel = partial(Measure, group=TRAVEL, rests_on=Basis.EVERY_STEP, needs=(_DISTANCE,), topics=("count", "distance"))
_spent = partial(Measure, group=ENERGY, rests_on=Basis.TIME, topics=("count", "activities"))
# fmt: off
MEASURES = (
    Measure("steps", "Steps", "", 0, TOTALS,
            "Each landing of either foot is a step. With one insole, the total is estimated as twice that foot's.",
            Basis.EVERY_STEP, _steps),
    Measure("cadence_spm", "Cadence", "/min", 0, TOTALS,
            "Steps of both feet a minute in one activity, with its starts and stops but without pauses.",
            Basis.ONE_GAIT, _cadence),
    Measure("overall_cadence_spm", "Cadence over all activities", "/min", 0, TOTALS,
            "Steps of both feet a minute, with walking, stairs and running taken together.",
            Basis.EVERY_STEP, partial(_summarised, "cadence_spm")),
    Measure("time_stepping_s", "Time moving", "s", 1, TOTALS,
            "The time that the steps took, stairs and running included and pauses left out.",
            Basis.EVERY_STEP, partial(_summarised, "gait_s"), style="duration"),
    Measure("duration_s", "Duration", "s", 1, TOTALS, "The time recorded or chosen, pauses included.",
            Basis.TIME, _duration, topics=(), style="duration"),
    _travel("distance_m", "Distance", "m", 1, meaning="Ground covered: from the motion sensors, or as typed in.",
            function=_distance),
    _travel("average_speed_m_s", "Average speed", "m/s", 2,
            meaning="Distance over time moving, with starts, stops and turns.",
            function=partial(ratio, "distance_m", "time_stepping_s"), needs=(_DISTANCE, _GAIT)),
    _travel("average_stride_length_m", "Average stride length", "m", 2,
            meaning="Distance over half the steps, with starts, stops and turns.",
            function=partial(ratio, "distance_m", "steps", times=2)),
    _spent("met", "Effort, estimated", "MET", 1, function=_met,
           meaning="Effort as a multiple of resting. From tables for healthy adults, not measured."),
    _spent("energy_kcal", "Energy, estimated", "kcal", 1, function=_energy, needs=(BODY_MASS,),
           meaning="Effort times body mass and time. From tables for healthy adults, not measured."),
)
# fmt: on
