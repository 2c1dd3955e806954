"""A comparison of conditions in sentences."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from footfall.findings.pressure import TARGET_SOURCE, listed
from footfall.measures.catalogue.places import place_in_words
from footfall.measures.comparing.conditions import (
    NOTABLE_PCT,
    STRICTER_CUT_PCT,
    TARGET_CUT_PCT,
    Change,
    Condition,
    Contrast,
    Spot,
    Verdict,
    device_of,
)
from footfall.measures.pressure.regions import DEFAULT_LIMIT_KPA, VALID_STEPS
from footfall.vocabulary import activity_title, counted, number

_NOTABLE_PACE_PCT = 10.0
_MINOR_GAIT_SHARE = 0.15


@dataclass(frozen=True)
class Outcome:
    """One condition against the baseline: a verdict and a sentence for each hot spot, and what happened elsewhere.

    ``too_few`` comes first where steps are lacking. ``in_brief`` only names the hot spots under each verdict.
    """

    title: str
    too_few: str
    hot_spots: list[tuple[Verdict, str]]
    elsewhere: list[str]
    in_brief: list[str]


def spelled(value: float, contrast: Contrast) -> str:
    """With decimals only for an insole whose own unit is large."""
    return number(value, 2 * (max(map(contrast.highest, contrast.baseline.soles)) < 10))


def interval_in_words(change: Change) -> str:
    low, high = change.interval_pct
    return f"{number(low, signed=True)} to {number(high, signed=True)}" if math.isfinite(high) else ""


def change_in_words(change: Change) -> str:
    interval = interval_in_words(change)
    return number(change.pct, 0, "%", signed=True) + f" ({interval})" * bool(interval)


def _why(contrast: Contrast, change: Change, verdict: Verdict) -> str:
    limit = contrast.limit_kpa
    if limit is None or verdict is Verdict.TOO_FEW:
        return ""
    if verdict not in (Verdict.REACHED, Verdict.CLOSE):
        if change.after.mean > limit:
            return f" That is {'still' if change.before.mean > limit else 'now'} over {limit:g} kPa."
        return f" Whether that is under {limit:g} kPa, these large sensors cannot tell." * (not contrast.target_applies)
    ways = [f"under {limit:g} kPa"] * (change.after.mean < limit)
    if -change.pct > TARGET_CUT_PCT:
        short = round(-change.pct) < STRICTER_CUT_PCT
        ways.append(f"a cut of over {TARGET_CUT_PCT:g}%" + f", though short of {STRICTER_CUT_PCT:g}%" * short)
    said = f" That is {' and '.join(ways)}" if ways else " That misses the target"
    return said + (", but by less than the steps scatter." if verdict is Verdict.CLOSE else ".")


def _hot_spot(contrast: Contrast, condition: Condition, spot: Spot) -> tuple[Verdict, str]:
    change, verdict, place = contrast.change(condition, spot), contrast.verdict(condition, spot), place_in_words(*spot)
    place = place[0].upper() + place[1:]
    if not change.after.count:
        return verdict, f"{place}: not measured in this condition."
    values = f"{spelled(change.before.mean, contrast)} to {spelled(change.after.mean, contrast)} {contrast.unit}"
    share = f", {change_in_words(change)}" * math.isfinite(change.pct)
    return verdict, f"{place}: {values}{share}.{_why(contrast, change, verdict)}"


def _moved(contrast: Contrast, spot: Spot, change: Change) -> str:
    share = number(change.pct, 0, "%", signed=True) if math.isfinite(change.pct) else "from nothing"
    return f"{place_in_words(*spot)} ({share}{', now over the limit' * _crossed(contrast, change)})"


def _too_few(contrast: Contrast, condition: Condition) -> str:
    counts = {side: (contrast.baseline.steps(side), condition.steps(side)) for side in contrast.baseline.soles}
    feet = [
        f"the {side} foot has {before} at baseline and {after} here".replace("unknown ", "")
        for side, (before, after) in counts.items()
        if min(before, after) < VALID_STEPS
    ]
    opening = "There are too few steady steps to tell (starts, stops and turns do not count)"
    return f"{opening}: {'; '.join(feet)}. Each needs {VALID_STEPS}." if feet else ""


def _elsewhere(contrast: Contrast, condition: Condition) -> Iterator[str]:
    changes = {spot: contrast.change(condition, spot) for spot in contrast.spots}
    ways = {spot: change.direction(contrast.highest(spot[0])) for spot, change in changes.items()}
    rose = [_moved(contrast, spot, changes[spot]) for spot, way in ways.items() if way > 0]
    fell = [_moved(contrast, spot, changes[spot]) for spot in ways if ways[spot] < 0 and spot not in contrast.hot_spots]
    unsure = [
        f"{place_in_words(*spot)} ({spelled(one.after.mean, contrast)} {contrast.unit})"
        for spot, one in changes.items()
        if not ways[spot] and _crossed(contrast, one)
    ]
    if any(change.enough_steps for change in changes.values()):
        nowhere = (
            "nowhere" if all(change.enough_steps for change in changes.values()) else "nowhere that has enough steps"
        )
        yield f"Peak pressure rose under the {listed(rose)}." if rose else f"Peak pressure rose clearly {nowhere}."
    if fell:
        yield f"Away from the hot spots, it fell under the {listed(fell)}."
    if unsure:
        yield f"Peak pressure is now over the limit under the {listed(unsure)}, though the rise may be chance."


def _crossed(contrast: Contrast, change: Change) -> bool:
    return change.before.mean <= (contrast.limit_kpa or math.inf) < change.after.mean


def _in_brief(contrast: Contrast, condition: Condition) -> Iterator[str]:
    verdicts = {spot: contrast.verdict(condition, spot) for spot in contrast.hot_spots}
    for verdict in Verdict:
        if places := [place_in_words(*spot) for spot, own in verdicts.items() if own is verdict]:
            yield f"{verdict.value}: {listed(places)}."


def outcomes(contrast: Contrast) -> list[Outcome]:
    return [
        Outcome(
            one.title,
            _too_few(contrast, one),
            [_hot_spot(contrast, one, spot) for spot in contrast.hot_spots],
            list(_elsewhere(contrast, one)),
            list(_in_brief(contrast, one)),
        )
        for one in contrast.others
    ]


def target_in_words(contrast: Contrast) -> str:
    limit, cut = contrast.limit_kpa, f"or cut by more than {TARGET_CUT_PCT:g}–{STRICTER_CUT_PCT:g}%"
    if limit is None:
        target = f"These sensors do not give pressure, so the {DEFAULT_LIMIT_KPA:g} kPa target cannot be checked."
    elif not contrast.target_applies:
        target = f"These large sensors read peaks low: over {limit:g} kPa is over, but under it cannot be told."
    elif limit == DEFAULT_LIMIT_KPA:
        target = f"The target is a peak under {limit:g} kPa, {cut} ({TARGET_SOURCE}; for footwear in diabetes)."
    else:
        target = f"The target is a peak under the limit that was set, {limit:g} kPa, {cut} ({TARGET_SOURCE})."
    return (
        f"{target} Brackets hold the 95% interval from step to step, which leaves out what changes when a shoe is put "
        f"on again. With enough steps, a rise or fall is named from {NOTABLE_PCT:g}%."
    )


def _gaits(condition: Condition) -> str:
    names = np.concatenate([steps["gait"].astype(str) for trial in condition.trials for steps in trial.drawn.values()])
    kinds, counts = np.unique(names, return_counts=True)
    return listed([activity_title(kind).lower() for kind in kinds[counts > _MINOR_GAIT_SHARE * len(names)]])


def _shared_steps(first: Condition, second: Condition) -> int:
    return sum(
        len(np.intersect1d(one.drawn[side]["on_s"], two.drawn[side]["on_s"]))
        for one, two in product(first.trials, second.trials)
        if one.recording is two.recording
        for side in one.drawn
    )


def cautions(contrast: Contrast) -> Iterator[str]:
    """What else, besides the condition, could have changed the pressure."""
    baseline = contrast.baseline
    if contrast.unit == "counts":
        yield "The sensors are uncalibrated, so a change in their readings need not be as large a change in pressure."
    for one in contrast.others:
        if device_of(one.foot) != device_of(baseline.foot):
            yield f"“{one.title}” was recorded with another insole, and peaks depend on the sensors' size."
        if shared := _shared_steps(baseline, one):
            yield f"“{one.title}” shares {counted(shared, 'step')} with the baseline, which hides some of the change."
        if _gaits(one) != _gaits(baseline):
            yield f"“{one.title}” is {_gaits(one)} and the baseline {_gaits(baseline)}, which load the foot otherwise."
        elif abs(100 * (one.cadence_spm / baseline.cadence_spm - 1)) > _NOTABLE_PACE_PCT:
            paces = f"a steady {number(one.cadence_spm)} steps a minute against {number(baseline.cadence_spm)}"
            yield f"“{one.title}” was walked at {paces}, and pressure changes with pace."
