"""A patient's visits: what has changed, and each measure's trend."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from footfall.findings.pressure import listed
from footfall.measures.catalogue import BOTH, CATALOGUE, Measure
from footfall.measures.catalogue.loads import region_key
from footfall.measures.comparing.change import detectable
from footfall.measures.comparing.cohort import cohort
from footfall.measures.comparing.judge import Verdict, decimals_to_tell
from footfall.present.comparison import Comparison, compare
from footfall.present.goals import Goal
from footfall.present.visit_summary import AVERAGE_CADENCE, AVERAGE_SPEED, STEADY_SPEED, TRENDED, Point, VisitSummary
from footfall.study import Study
from footfall.vocabulary import condition_title, counted, number

_AXIS_WIDTH_CHARACTERS = 30  # what fits under a trend, in a third of a page or on a phone
AXIS_SPAN = (-0.1, 1.1)  # the first visit lies at 0 and the latest at 1
MOST_VISITS_WITH_FULL_DOTS = 20  # beyond this, full-sized dots run into each other
UNREADABLE = "cannot be read"
_OUTCOMES = {
    Verdict.WITHIN: ", so it is reached",
    Verdict.CANNOT_TELL: ", which is too near the goal to tell",
    Verdict.OUTSIDE: ", so it is not reached",
}
HOW_TO_READ = (
    "Whiskers are how sure a point is, and a dashed line is a goal. A hollow point is in doubt. The band is the noise "
    "about the first point, a full one if there is any. A full point outside it has really changed, though peak load "
    "also moves with calibration and body mass."
)
HOW_TO_READ_PRESSURE = (
    "A hollow point is in doubt. The band is the noise within a walk; calibration and footwear move a peak too."
)
_ANY_PEAK = CATALOGUE[region_key("heel", "peak")]  # every region and site is judged by the same noise


@dataclass(frozen=True)
class Visit:
    """``day`` is its date as shown. A visit that cannot be read has no ``summary``, and keeps its place."""

    session_id: str
    day: str
    summary: VisitSummary | None


@dataclass(frozen=True)
class History:
    """The visits of one ``condition``, oldest first.

    ``compared`` are the first and the last two that can be read, with their days.
    """

    visits: list[Visit]
    compared: list[tuple[str, Study]]
    condition: str = ""
    visits_by_condition: Mapping[str, int] = field(default_factory=dict)

    @property
    def shows_progress(self) -> bool:
        return len(self.compared) > 1

    @property
    def span(self) -> str:
        return f"{counted(len(self.visits), 'visit')}, {self.visits[0].day} to {self.visits[-1].day}"

    @property
    def like_with_like(self) -> str:
        """Empty if every visit was of usual walking."""
        others = [
            f"{count} “{condition_title(name)}”"
            for name, count in self.visits_by_condition.items()
            if name != self.condition
        ]
        only = f"Only visits of one condition are compared: “{condition_title(self.condition)}”."
        return f"{only} Left out: {listed(others)}." if others else only * bool(self.condition)

    @property
    def warning(self) -> str:
        """Empty if every visit can be read."""
        days = [visit.day for visit in self.visits if not visit.summary]
        if not days:
            return ""
        return (
            f"Left out of the changes and trends: {counted(len(days), 'visit')} that {UNREADABLE} ({'; '.join(days)}). "
            "Whoever runs the server should run `footfall check`."
        )


@dataclass(frozen=True)
class Trend:
    """By side, or for "both": a value a visit, and how far the noise band reaches about ``baselines``.

    ``margins`` are the ends of each value's 95% interval. A value in doubt is among the ``doubted`` instead.
    It keeps its margin and its band, so that an axis is never narrower than the noise.
    """

    title: str
    values: dict[str, list[float]]
    baselines: dict[str, float] = field(default_factory=dict)
    reaches: dict[str, list[float]] = field(default_factory=dict)
    goals: tuple[float, ...] = ()
    margins: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    doubted: dict[str, list[float]] = field(default_factory=dict)
    is_signed: bool = False

    @property
    def visits(self) -> int:
        """Those that have a value. One makes no trend."""
        return int(np.isfinite([*self.values.values(), *self.doubted.values()]).any(axis=0).sum())

    def band(self, side: str, places: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Places along the visits, from just before the first to just after the last, and the band's ends there."""
        reach = np.array(self.reaches.get(side, []), float)
        if not (known := np.isfinite(reach)).any():
            return np.empty(0), np.empty(0), np.empty(0)
        at, reach = np.array([AXIS_SPAN[0], *places[known], AXIS_SPAN[1]]), np.pad(reach[known], 1, "edge")
        return (
            at,
            np.maximum(self.baselines[side] - reach, -np.inf if self.is_signed else 0),
            self.baselines[side] + reach,
        )


def goal_title(key: str) -> str:
    measure = CATALOGUE[key]
    return f"{measure.title} ({measure.unit.replace('load', 'N')}{', + is left' * (measure.style == 'asymmetry')})"


def places_in_time(days: list[str]) -> np.ndarray:
    """Where each visit lies from the first, at 0, to the latest, at 1. Without dates, they are spaced evenly."""
    with suppress(ValueError):
        since = np.array([(date.fromisoformat(day) - date.fromisoformat(days[0])).days for day in days])
        if since[-1]:
            return since / since[-1]
    return np.linspace(0, 1, len(days))


def named_visits(days: list[str]) -> list[int]:
    """Which visits an axis names: the first, the latest, and the one nearest the middle if its date touches neither."""
    places = places_in_time(days)
    latest, middle = len(days) - 1, int(np.abs(places - 0.5).argmin())
    room_characters = _AXIS_WIDTH_CHARACTERS * min(places[middle], 1 - places[middle]) / np.ptp(AXIS_SPAN)
    has_room = room_characters >= max(len(days[visit]) for visit in (0, middle, latest))
    return [0, middle, latest] if has_room else [0, latest]


def _is_comparable(point: Point, latest: Point) -> bool:
    return point.unit == latest.unit and len(point.protocols | latest.protocols) <= 1


def _reach(measure: Measure, side: str, baseline: Point, point: Point | None) -> float:
    """The smallest change from the baseline that noise would seldom give."""
    if not point or point.unit != baseline.unit or side not in point.estimates or side not in baseline.estimates:
        return math.nan
    return detectable(measure, baseline.estimates[side], point.estimates[side], cohort().noise).threshold


def _interval(point: Point | None, side: str) -> tuple[float, float]:
    estimate = point.estimates.get(side) if point else None
    if not estimate:
        return math.nan, math.nan
    return estimate.value - estimate.margin.below, estimate.value + estimate.margin.above


def _trend(visits: list[Visit], key: str, goal: Goal | None) -> Trend | None:
    points = [visit.summary.points.get(key) if visit.summary else None for visit in visits]
    latest = next(filter(None, reversed(points)), None)
    if not latest or (key == "peak_load" and latest.unit != "N"):
        return None
    alike = [point if point and _is_comparable(point, latest) else None for point in points]
    title = ", ".join(filter(None, [goal_title(key), *latest.protocols]))
    return _through(alike, CATALOGUE[key], title, _sides(visits) if key == "peak_load" else [BOTH], goal)


def _through(
    points: list[Point | None], measure: Measure, title: str, sides: list[str], goal: Goal | None = None
) -> Trend:
    """The baseline is the first sure point, or the first of all where none is sure."""
    sure, doubted = ([one if one and one.is_doubted == kind else None for one in points] for kind in (False, True))
    baseline = next(filter(None, [*sure, *doubted]))

    def means(chosen: list[Point | None]) -> dict[str, list[float]]:
        return {side: [point.means.get(side, math.nan) if point else math.nan for point in chosen] for side in sides}

    return Trend(
        title=title,
        values=means(sure),
        baselines={side: baseline.means.get(side, math.nan) for side in sides},
        reaches={side: [_reach(measure, side, baseline, point) for point in points] for side in sides},
        goals=goal.lines if goal else (),
        margins={side: [_interval(point, side) for point in points] for side in sides},
        doubted=means(doubted),
        is_signed=measure.style == "asymmetry",
    )


def _sides(visits: list[Visit]) -> list[str]:
    return sorted({side for visit in visits if visit.summary for side in visit.summary.sides})


def _course(trend: Trend, side: str, goal: Goal) -> str:
    """Only the latest visit says whether a goal holds now."""
    values = trend.values[side]
    known = np.flatnonzero(np.isfinite(values))
    first, latest = values[known[0]], values[known[-1]]
    verdict = goal.verdict(*np.nan_to_num(trend.margins[side][known[-1]], nan=latest), first=first)
    decimals = CATALOGUE[goal.key].decimals
    decimals = decimals_to_tell(latest, goal.lines, decimals) if verdict is Verdict.OUTSIDE else decimals
    course = f"from {number(first, decimals)} to " if len(known) > 1 else "at "
    if known[-1] < len(values) - 1:
        return f"{course}{number(latest, decimals)}, but the latest visit gives no value that can be trusted"
    return f"{course}{number(latest, decimals)}{_OUTCOMES[verdict]}"


def _goal_in_words(visits: list[Visit], goal: Goal) -> str:
    trend, parts, way = _trend(visits, goal.key, goal), [], goal.way
    for side, values in trend.values.items() if trend else ():
        if trend and np.isfinite(values).any():
            parts.append(f"{side} " * (side != BOTH) + _course(trend, side, goal))
            way = goal.way_from(trend.baselines[side])
    course = "; ".join(parts) or "not measured yet"
    aim = f"{way} {goal.value:,g}{' either way' * goal.is_of_size}".strip()
    return f"{trend.title if trend else goal_title(goal.key)}: the goal is {aim}. {course[0].upper()}{course[1:]}."


def goals_in_words(visits: list[Visit], goals: Mapping[str, Goal]) -> list[str]:
    return [_goal_in_words(visits, goals[key]) for key in TRENDED if key in goals]


def gait_trends(visits: list[Visit], goals: Mapping[str, Goal]) -> list[Trend]:
    """Speed and cadence with their starts and stops are shown only for a goal, or where there is no steady speed."""
    all_have_steady_speed = all(STEADY_SPEED in visit.summary.points for visit in visits if visit.summary)
    only_for_a_goal = (AVERAGE_CADENCE, AVERAGE_SPEED) if all_have_steady_speed else (AVERAGE_CADENCE,)
    keys = [key for key in TRENDED if key in goals or key not in only_for_a_goal]
    trends = filter(None, (_trend(visits, key, goals.get(key)) for key in keys))
    return [trend for trend in trends if trend.visits > 1]


def pressure_trends(visits: list[Visit]) -> list[Trend]:
    """Each region's and site's peak, over the visits that are calibrated in pressure."""
    peaks_kpa = [visit.summary.peaks_kpa if visit.summary else {} for visit in visits]
    places = dict.fromkeys(place for peaks in reversed(peaks_kpa) for place in peaks)
    trends = [
        _through([peaks.get(place) for peaks in peaks_kpa], _ANY_PEAK, f"{place} (kPa)", _sides(visits))
        for place in places
    ]
    return [trend for trend in trends if trend.visits > 1]


def since(history: History) -> dict[str, Comparison]:
    """The latest visit against the first and, if that is another, the one before it; by title."""
    *earlier, (_, latest) = history.compared
    return {
        f"Since the {which} visit ({day})": compare(study, latest)
        for which, (day, study) in zip(("first", "last"), earlier, strict=False)
    }
