"""A patient's visits: what has changed, and each measure's trend."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from footfall.analysis._timed_test import TimedTest
from footfall.findings._wording import is_doubted
from footfall.measures._catalogue import BOTH, CATALOGUE, timed
from footfall.measures._change import changes
from footfall.present._common_sites import with_common_sites
from footfall.present._pressure_trends import regional_peaks
from footfall.present.comparison import Comparison, compare
from footfall.study import Study
from footfall.vocabulary import number

Visit = tuple[str, Study]
"""A visit's date as shown, and its study."""

_SPEEDS = ("steady_speed_m_s", "average_speed_m_s")
_GAIT = ("cadence_spm", "double_support_pct", "stride_time_cv_pct", "stance_time_asymmetry_pct", "peak_load")
TRENDED = (*(one.key for one in timed.MEASURES), *_SPEEDS, *_GAIT)
HOW_TO_READ = (
    "The band is the noise about the first visit, and a dashed line is a goal. A point outside the band has really "
    "changed, though peak load also moves with calibration and body mass."
)


@dataclass(frozen=True)
class Trend:
    """By side, or for "both": a value a visit, and how far the noise band reaches about ``baselines``."""

    title: str
    values: dict[str, list[float]]
    baselines: dict[str, float] = field(default_factory=dict)
    reaches: dict[str, list[float]] = field(default_factory=dict)
    goal: float | None = None

    def band(self, side: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Places along the visits, from just before the first to just after the last, and the band's ends there."""
        reach = np.array(self.reaches.get(side, []), float)
        if not (known := np.isfinite(reach)).any():
            return np.empty(0), np.empty(0), np.empty(0)
        at, reach = np.array([-0.4, *np.flatnonzero(known), len(reach) - 0.6]), np.pad(reach[known], 1, "edge")
        return at, self.baselines[side] - reach, self.baselines[side] + reach


def goal_title(key: str) -> str:
    measure = CATALOGUE[key]
    return f"{measure.title} ({measure.unit.replace('load', 'N')}{', + is left' * (measure.style == 'asymmetry')})"


def _trials(study: Study, key: str) -> list[TimedTest]:
    kind = next((kind for kind, about in timed.RESULTS.items() if about[0] == key), "")
    return timed.trials(study.measures.scope, kind)


def _is_comparable(study: Study, latest: Study, key: str) -> bool:
    """In the latest visit's unit and protocol, and not in doubt."""
    protocols = {timed.protocol_of(test) for one in (study, latest) for test in _trials(one, key)}
    reading = study.measures[key]
    return (
        bool(reading)
        and reading.unit == latest.measures[key].unit
        and len(protocols) <= 1
        and not is_doubted(key, study.doubts)
    )


def _trend(studies: list[Study], key: str, goal: float | None) -> Trend | None:
    latest = next((study for study in reversed(studies) if study.measures[key]), None)
    usable = [study for study in studies if latest and _is_comparable(study, latest, key)]
    if not usable or (key == "peak_load" and usable[0].measures[key].unit != "N"):
        return None
    sides = list(usable[-1].recording.feet) if key == "peak_load" else [BOTH]
    kept = [any(study is one for one in usable) for study in studies]
    values = {
        side: [study.measures[key].of(side).mean if ok else math.nan for study, ok in zip(studies, kept, strict=True)]
        for side in sides
    }
    found = [
        {one.side: one.threshold for one in changes(usable[0].measures, study.measures, (key,))} for study in studies
    ]
    reaches = {side: [own.get(side, math.nan) for own in found] for side in sides}
    title = goal_title(key) + ", cut short" * any(test.was_cut_short for test in _trials(usable[-1], key))
    return Trend(title, values, {side: usable[0].measures[key].of(side).mean for side in sides}, reaches, goal)


def _goal_in_words(studies: list[Study], key: str, goal: float) -> str:
    """A goal has no direction of its own, so it is reached once the visits have come to it or crossed it."""
    trend, parts = _trend(studies, key, goal), []
    for side, values in trend.values.items() if trend else ():
        if known := [round(value, CATALOGUE[key].decimals) for value in values if math.isfinite(value)]:
            first, latest = (number(value, CATALOGUE[key].decimals) for value in (known[0], known[-1]))
            reached = min(known[0], known[-1]) <= goal <= max(known[0], known[-1]) and goal != known[0]
            course = f"from {first} to {latest}" if len(known) > 1 else f"at {latest}"
            parts.append(f"{side} " * (side != BOTH) + course + ", so it is reached" * reached)
    course = "; ".join(parts) or "not measured yet"
    return f"{trend.title if trend else goal_title(key)}: the goal is {goal:,g}. {course[0].upper()}{course[1:]}."


def goals_in_words(visits: list[Visit], goals: dict[str, float]) -> list[str]:
    return [_goal_in_words([study for _, study in visits], key, goals[key]) for key in TRENDED if key in goals]


def gait_trends(visits: list[Visit], goals: dict[str, float]) -> list[Trend]:
    """The average speed is shown only where motion sensors give no steady one, or it has a goal."""
    studies = [study for _, study in visits]
    keys = [
        key
        for key in TRENDED
        if key != _SPEEDS[1] or key in goals or not all(one.measures[_SPEEDS[0]] for one in studies)
    ]
    found = filter(None, (_trend(studies, key, goals.get(key)) for key in keys))
    return [one for one in found if any(math.isfinite(value) for own in one.values.values() for value in own)]


def pressure_trends(visits: list[Visit]) -> list[Trend]:
    """Each region's and site's peak, over the visits that are calibrated in pressure."""
    studies = with_common_sites([study for _, study in visits])
    peaks = [regional_peaks(study) if study.foot.unit == "kPa" else {} for study in studies]
    sides = sorted({side for _, study in visits for side in study.recording.feet})
    return [
        Trend(
            f"{title} (kPa)",
            {side: [own[title].of(side).mean if title in own else math.nan for own in peaks] for side in sides},
        )
        for title in dict.fromkeys(title for own in reversed(peaks) for title in own)
    ]


def since(visits: list[Visit]) -> dict[str, Comparison]:
    """The latest visit against the first and, if that is another, the one before it; by title."""
    earlier = {"first": visits[0], "last": visits[-2]} if len(visits) > 2 else {"first": visits[0]}
    return {
        f"Since the {which} visit ({day})": compare(study, visits[-1][1]) for which, (day, study) in earlier.items()
    }
