"""What the pressure maps show, and what they leave out, in sentences."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from footfall.gait.walks.timeline import label_at
from footfall.layouts.outline import REGIONS
from footfall.measures.catalogue import Measures
from footfall.measures.catalogue.loads import highest_row
from footfall.measures.catalogue.places import peaks_by_place, place_in_words
from footfall.measures.comparing.judge import Verdict, decimals_to_tell, judge
from footfall.measures.comparing.margins import margin_of
from footfall.measures.pressure.faulty_lines import FaultyLine
from footfall.measures.pressure.regions import DEFAULT_LIMIT_KPA, default_limit_applies, pressure_limit_kpa
from footfall.measures.scope import LEVEL_WALKING, Scope
from footfall.vocabulary import activity_title, counted, number

TARGET_SOURCE = "Diabetes Care 34:1595, 2011"
MOST_SPOTS_NAMED = 3  # the highest; the map and the table of regions give every one


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def _insole(side: str) -> str:
    return "insole" if side == "unknown" else f"{side} insole"


def pressure_findings(measures: Measures) -> Iterator[str]:
    """The highest regional peak, each site's, and the highest moment, where pressure is calibrated."""
    scope = measures.scope
    peaks = {
        spot: reading
        for spot, reading in peaks_by_place(measures).items()
        if scope.recording.feet[spot[0]].unit == "kPa"
    }
    said = [
        f"{reading.text(side, with_unit=True)} under the {place_in_words(side, place)}"
        for (side, place), reading in peaks.items()
    ]
    regions, sites = (
        [words for words, (_, place) in zip(said, peaks, strict=True) if isinstance(place, str) == kind]
        for kind in (True, False)
    )
    if regions:
        steps = f"steps of {gait_in_words(scope)}" if scope.gait else "steps"
        is_a_mean = any(reading.of(side).count > 1 for (side, _), reading in peaks.items())
        yield f"{f'Averaged over {steps}, the' if is_a_mean else 'The'} highest regional peak is {regions[0]}."
    if sites:
        yield f"It is {listed(sites)}."
    yield from _highest_moment(measures)


def gait_in_words(scope: Scope) -> str:
    return "level walking" if scope.gait == LEVEL_WALKING else activity_title(scope.gait or "").lower()


def _highest_moment(measures: Measures) -> Iterator[str]:
    scope, highest = measures.scope, measures["highest_pressure_kpa"]
    sides = [side for side in scope.recording.feet if side in highest.values]
    if not sides:
        return
    side = max(sides, key=lambda side: highest.of(side).mean)
    foot, sole = scope.recording.feet[side], scope.soles.get(side)
    row = highest_row(foot, "maximum", scope.spans_s) or 0
    sensor = int(np.nan_to_num(foot.readings(slice(row, row + 1))[0]).argmax())
    where = f"in the {_insole(side)}"
    if sole and not sole.sound[sensor]:
        where += ", on a sensor that seems faulty"
    elif sole and sole.regions[sensor] in REGIONS:
        where = f"under the {place_in_words(side, str(sole.regions[sensor]))}"
    activity = label_at(scope.analysis.bouts, foot.time_s[row : row + 1])[0]
    when = ", ".join(filter(None, [activity_title(activity).lower(), f"at {number(foot.time_s[row])} s"]))
    yield f"The highest moment was {highest.text(side, with_unit=True)}, {where} ({when})."


def _lines(faults: Sequence[FaultyLine]) -> str:
    numbers = {kind: [str(one.number) for one in faults if one.kind == kind] for kind in ("column", "row")}
    return listed([f"{kind}{'s' * (len(own) > 1)} {listed(own)}" for kind, own in numbers.items() if own])


def pressure_notes(measures: Measures) -> list[str]:
    """The faulty rows and columns that maps and regions leave out."""
    notes = []
    for side, sole in measures.scope.soles.items():
        for dead in (False, True):
            if faults := [one for one in sole.faults if one.dead == dead]:
                count = counted(len({sensor for one in faults for sensor in one.sensors}), "sensor")
                fault, effect = (
                    ("nothing where the foot presses", "a peak there would be missed")
                    if dead
                    else ("too high, a sign of a fault", "total load and centre of pressure still include them")
                )
                notes.append(
                    f"In the {_insole(side)}, {_lines(faults)} read{'s' * (len(faults) == 1)} {fault}. "
                    f"Maps and regions leave out {count}; {effect}."
                )
    return notes


def region_notes(measures: Measures) -> list[str]:
    """Where the regions of a dense or adjusted insole come from."""
    sides: dict[str, list[str]] = {}
    for side, sole in measures.scope.soles.items():
        if sole.adjusted:
            how = "were adjusted by hand."
        elif sole.fit:
            how = "are fitted to the footprint" + ("." if sole.fit.toes_printed else ", in which the toes do not show.")
        else:
            how = "follow the insole and may miss the foot: no footprint with heel and ball was found." * sole.sought
        sides.setdefault(how, []).append(side)
    whose = {how: "The" if len(sides) == 1 else f"The {own[0]}" for how, own in sides.items()}
    return [f"{whose[how]} regions {how}" for how in sides if how]


def hot_spots_in_words(measures: Measures) -> str:
    foot = measures.scope.foot
    limit = pressure_limit_kpa(foot, measures.scope.analysis.settings.pressure_limit_kpa)
    if limit is None:
        return f"The usual {DEFAULT_LIMIT_KPA:g} kPa target cannot be checked: these sensors do not give pressure."
    spots, near = [], []
    for (side, place), reading in peaks_by_place(measures).items():
        peak, margin = reading.of(side).mean, margin_of(measures, reading.measure.key, side).half
        printed = reading.to_decimals(decimals_to_tell(peak, [limit], reading.decimals)) if peak > limit else reading
        if peak > limit:
            spots.append(f"{place_in_words(side, place)} ({printed.text(side)})")
        elif judge(peak - margin, peak + margin, high=limit) is Verdict.CANNOT_TELL and math.isfinite(margin):
            near.append(place_in_words(side, place))
    unsure = f" Too near the limit to tell: {listed(near)}." if near else ""
    sourced = limit == DEFAULT_LIMIT_KPA
    source = f" The limit is an in-shoe target for footwear in diabetes ({TARGET_SOURCE})." * sourced
    if len(spots) > MOST_SPOTS_NAMED + 1:
        spots[MOST_SPOTS_NAMED:] = [f"{len(spots) - MOST_SPOTS_NAMED} more places"]
    over = f"Outlined, over {limit:g} kPa: {listed(spots)}." if spots else _none_on_average(measures, limit)
    large = " These large sensors read peaks low, so a place that reads under the limit may still be over it."
    return over + unsure + large * (not default_limit_applies(foot)) + source


def _highest_kpa(measures: Measures) -> float:
    return max((one.mean for one in measures["highest_pressure_kpa"].values.values()), default=0.0)


def _none_on_average(measures: Measures, limit_kpa: float) -> str:
    if (highest_kpa := _highest_kpa(measures)) <= limit_kpa:
        return f"No sensor reads over {limit_kpa:g} kPa."
    highest = number(highest_kpa, decimals_to_tell(highest_kpa, [limit_kpa], 0), "kPa")
    return f"No region's mean peak is over {limit_kpa:g} kPa, but single moments are, up to {highest}."


def is_surely_under_the_limit(measures: Measures) -> bool:
    foot = measures.scope.foot
    limit_kpa = pressure_limit_kpa(foot, measures.scope.analysis.settings.pressure_limit_kpa)
    return default_limit_applies(foot) and _highest_kpa(measures) <= (limit_kpa or 0)
