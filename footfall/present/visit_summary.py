"""The few numbers of a visit that a patient's progress needs, so that no recording has to stay open."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from footfall.findings.doubts import Doubt
from footfall.layouts.outline import REGIONS
from footfall.measures.catalogue import BOTH, Measures, Reading, timed
from footfall.measures.catalogue.places import Place, reading_at, sites_of
from footfall.measures.comparing.change import Estimate
from footfall.measures.comparing.cohort import cohort
from footfall.measures.comparing.margins import Margin, noise_of
from footfall.measures.comparing.own_reference import device_of
from footfall.measures.comparing.reference import ASPECTS
from footfall.measures.instrument import Cause
from footfall.measures.strides.parameters import ENOUGH_STRIDES
from footfall.study import Study

STEADY_SPEED = "steady_speed_m_s"
AVERAGE_SPEED = "average_speed_m_s"
STEADY_CADENCE = "steady_cadence_spm"
AVERAGE_CADENCE = "cadence_spm"
_GAIT = (STEADY_SPEED, AVERAGE_SPEED, *(aspect.key for aspect in ASPECTS), "peak_load", AVERAGE_CADENCE)
TRENDED = tuple(dict.fromkeys([*(test.key for test in timed.MEASURES), *_GAIT]))
LISTED = ("steps", "cadence_spm", "double_support_pct", "stance_time_asymmetry_pct")


@dataclass(frozen=True)
class Point:
    """One measure at one visit. ``means`` and their ``estimates`` are by side, or for "both"."""

    unit: str
    means: dict[str, float]
    estimates: dict[str, Estimate]
    protocols: frozenset[str]
    is_doubted: bool


@dataclass(frozen=True)
class VisitSummary:
    """``points`` are by key, ``peaks_kpa`` by place, and ``cells`` by their column's heading."""

    sides: tuple[str, ...]
    points: dict[str, Point]
    peaks_kpa: dict[str, Point]
    cells: dict[str, str]
    has_doubts: bool
    is_simulated: bool


def summarise_visit(study: Study) -> VisitSummary:
    peaks = regional_peaks(study) if study.foot.unit == "kPa" else {}
    return VisitSummary(
        sides=tuple(study.recording.feet),
        points={key: _point(study.measures, key, study.doubts) for key in TRENDED if study.measures[key]},
        peaks_kpa={place: _peak_point(study, reading) for place, reading in peaks.items()},
        cells={study.measures[key].heading: study.measures[key].text() for key in LISTED},
        has_doubts=bool(study.doubts),
        is_simulated=study.recording.simulated,
    )


def _is_in_doubt(reading: Reading, estimates: Iterable[Estimate], doubts: Sequence[Doubt]) -> bool:
    """A doubt about the loads also bears on a time whose margin comes mostly from the load left in swing."""
    rests_on_the_zero = any(one.margin.cause is Cause.SWING_LOAD for one in estimates)
    topics = {*reading.measure.topics, *["load"] * rests_on_the_zero}
    return any(doubt.undermines & topics for doubt in doubts)


def _point(measures: Measures, key: str, doubts: Sequence[Doubt]) -> Point:
    reading = measures[key]
    trials = timed.trials(measures.scope, timed.KIND_OF.get(key, ""))
    stands_for_both_feet = reading.measure.pooled or set(reading.values) == {BOTH}
    compared_sides = [side for side in reading.values if side != BOTH or stands_for_both_feet]
    estimates = {side: Estimate.of(measures, key, side) for side in compared_sides}
    return Point(
        unit=reading.unit,
        means={side: statistic.mean for side, statistic in reading.values.items()},
        estimates=estimates,
        protocols=frozenset(map(timed.protocol_of, trials)),
        is_doubted=_is_in_doubt(reading, estimates.values(), doubts),
    )


def _peak_point(study: Study, reading: Reading) -> Point:
    """A site is in no catalogue, so the noise of a place's peak is taken from its own steps, and it has no margin."""
    noise, estimates = noise_of(reading.measure, cohort().noise), {}
    for side, peak in reading.values.items():
        has_spread = peak.count >= ENOUGH_STRIDES and peak.mean > 0
        error = peak.sd / math.sqrt(peak.count) / peak.mean if has_spread else math.nan
        estimates[side] = Estimate(peak.mean, noise.of_one_walk(error), Margin(), device_of(study.recording))
    means = {side: estimate.value for side, estimate in estimates.items()}
    return Point(reading.unit, means, estimates, frozenset(), _is_in_doubt(reading, (), study.doubts))


def regional_peaks(study: Study) -> dict[str, Reading]:
    """The peak of each site, and then of each region that the insole resolves, by the reading's title."""
    places: list[Place] = [*sites_of(study.measures.scope), *REGIONS]
    readings = [reading_at(study.measures, place, "peak") for place in places]
    return {reading.measure.title: reading for reading in readings if reading}
