"""The ways in which the sensors may be shared out between the feet, and how likely each is before any walk is seen."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from footfall.formats.names import sides_spelled_out
from footfall.formats.tables._vocabulary import PLACE, has, terms
from footfall.formats.tables.columns import Column
from footfall.formats.tables.reading import naming
from footfall.formats.tables.reading.sensors import Candidates
from footfall.formats.tables.reading.signals import Signal, correlation
from footfall.formats.tables.reading.walk import Loads

# Odds, by which a reading's likeness to a walk is multiplied. One foot, with nothing said, has 1.
NAMED = 3.0  # a name is overruled only by a reading that is plainly better
BY_TOTALS = 2.0  # a total knows its own foot
BY_SERIES = 1.3  # two series of names, such as a1 to a4 and b1 to b4
BY_HALVES = 1.15  # most loggers write one insole and then the other
BY_ORDER = 1.0  # and the rest, each place's pair of sensors
BY_TIMING = 0.85  # among many splits, one fits a little better by chance
UNHEARD_OF = 0.05  # two feet in which each place is named once
JUST_OVER = 1.1  # odds that win or lose a tie, and leave it close
IN_STEP = 0.5  # correlation of two loads, or of two insoles' patterns of load
FEWEST_IN_A_PATTERN = 6  # sensors; fewer are alike by chance
MOST_MISNAMED = 32  # sensors; more that name their feet were named by a program, and no other split is tried
_MOST_CUTS = 12


@dataclass(frozen=True)
class Sharing:
    """A side for each candidate, or "" for one that belongs to neither foot.

    Feet that are ``named`` need not take turns: they may jump, or keep different time.
    """

    sides: tuple[str, ...]
    odds: float
    named: bool = False

    @cached_property
    def feet(self) -> list[np.ndarray]:
        return [np.array(self.sides) == side for side in sorted(set(self.sides) - {""})]


def sharings(found: Candidates, signals: dict[int, Signal], loads: Loads | None) -> list[Sharing]:
    """``loads`` is None where there is no walk, and only names and order remain."""
    columns = found.columns
    named = [Sharing(sides, NAMED, named=True) for sides in dict.fromkeys(_named_sides(columns))]
    if named and sum(map(bool, named[0].sides)) > MOST_MISNAMED:
        return named
    if named:
        one = Sharing(("unknown",) * len(columns), _odds_of_two_edges(columns, named[0], loads))
        odds = 1.0
    else:
        one = Sharing((_the_one_side(columns),) * len(columns), 1.0)
        spelled = all(sides_spelled_out(column.name) for column in columns)
        odds = UNHEARD_OF if _each_has_its_place(columns) else 1 / NAMED if spelled else 1.0
    splits = [*_by_structure(found, signals, walked=loads is not None), *(_by_timing(loads) if loads else ())]
    ways: dict[tuple[str, ...], Sharing] = {}
    for first, own_odds in splits:
        if 0 < first.sum() < len(first):
            sides = _left_and_right(columns, first)
            ways.setdefault(sides, Sharing(sides, odds * own_odds))
    return [*named, one, *ways.values()]


def _named_sides(columns: list[Column]) -> Iterator[tuple[str, ...]]:
    """By a name's surest word, by its first (L_toe_right), and by the letter in which pairs differ (LM and RM)."""
    ways = [[one.side for one in columns], [naming.first_side(one) for one in columns]]
    for direction in (1, -1):
        names = [one.name.lower()[::direction] for one in columns]
        if set(names) == {letter + name[1:] for name in names for letter in "lr"}:
            ways = [["left" if name[0] == "l" else "right" for name in names]]
    for sides in ways:
        if {"left", "right"} <= set(sides):
            yield tuple(side.replace("unknown", "") for side in sides)


def _odds_of_two_edges(columns: list[Column], named: Sharing, loads: Loads | None) -> float:
    """Left and right usually name the feet, but as in "front left" they may name the edges of one insole."""
    corners = all(naming.side_follows_place(one) for one, side in zip(columns, named.sides, strict=True) if side)
    between = any(naming.is_placed(one) for one, side in zip(columns, named.sides, strict=True) if not side)
    in_step = loads is not None and loads.likeness(*named.feet) > IN_STEP
    if between and (corners or in_step):
        return 2 * NAMED
    signs = (corners + loads.rolls()) if loads and in_step else 0
    return (1 / NAMED, NAMED / JUST_OVER, NAMED * JUST_OVER)[signs]


def _the_one_side(columns: list[Column]) -> str:
    """In heel_m, heel_l the letter means lateral: a side names the foot only if every sensor has it."""
    sides = {one.side for one in columns}
    spelled = [one for one in columns if sides_spelled_out(one.name) and not naming.side_follows_place(one)]
    return sides.pop() if len(sides) == 1 else spelled[0].side if spelled else "unknown"


def _each_has_its_place(columns: list[Column]) -> bool:
    """Two feet would name each place twice. One foot's heel and toes take turns too, when it rocks or pedals."""
    places = {" ".join(word for word in naming.place(one).split() if not word.isdigit()) for one in columns}
    return "" not in places and len(places) > len(columns) / 2


def _by_structure(found: Candidates, signals: dict[int, Signal], *, walked: bool) -> Iterator[tuple[np.ndarray, float]]:
    """The likeliest first. With no walk, order makes two feet only if both halves are loaded in the same places."""
    columns, count = found.columns, len(found.columns)
    for parts in found.totals.values():
        yield np.array([one.index in parts for one in columns]), BY_TOTALS
    for at in (0, 1, 2, -1):
        marks = [" ".join(terms(one.name)[at:][:1]) for one in columns]
        if len(set(marks)) == 2 and count > 2 and not has(marks, PLACE):
            first = np.array(marks) == marks[0]
            yield first, BY_SERIES if walked or 2 * first.sum() == count else 1 / BY_SERIES
    if count % 2 == 0:
        means = np.array([signals[one.index].values.mean() for one in columns]).reshape(2, -1)
        alike = count >= 2 * FEWEST_IN_A_PATTERN and correlation(*np.sqrt(means - means.min())) > IN_STEP
        yield np.arange(count) < count / 2, BY_HALVES if walked or alike else 1 / BY_HALVES
        if walked:
            yield np.arange(count) % 2 == 0, BY_ORDER


def _by_timing(loads: Loads) -> Iterator[tuple[np.ndarray, float]]:
    """A foot's sensors peak within half a stride, and rest in its swing. A dead one goes with its neighbour."""
    phases, live = loads.peak_phases(), np.flatnonzero(loads.say >= 0.1 * loads.say.max())
    nearest = live[np.abs(np.arange(len(phases))[:, None] - live).argmin(axis=1)]
    ends = np.sort(phases[live] % np.pi)
    cuts = (ends + np.append(ends[1:], ends[0] + np.pi)) / 2
    for angle in cuts[:: len(cuts) // _MOST_CUTS + 1]:
        first = np.sin(phases - angle) > 0
        yield (loads.level_in_swing(first) < loads.level_in_swing(~first))[nearest], BY_TIMING
        yield first[nearest], BY_TIMING


def _left_and_right(columns: list[Column], first: np.ndarray) -> tuple[str, ...]:
    """The group with the lowest number, or else the first column, is the left, unless names say otherwise."""
    votes = np.array([{"left": 1, "right": -1}.get(naming.first_side(one), 0) for one in columns]) @ (2 * first - 1)
    numbers = [[int(word) for word in terms(one.name) if word.isdecimal()] for one in columns]
    lowest = numbers.index(min(numbers)) if len({naming.family(one) for one in columns}) == 1 else 0
    left = votes > 0 if votes else first[lowest]
    return tuple("left" if own == left else "right" for own in first)
