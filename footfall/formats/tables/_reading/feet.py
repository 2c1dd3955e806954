"""The plausible ways of sharing sensors out between the feet, best first."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from footfall.formats.names import sides_spelled_out
from footfall.formats.tables._reading import naming
from footfall.formats.tables._reading.sensors import Choice
from footfall.formats.tables._reading.signals import Signal, correlation
from footfall.formats.tables._reading.strangers import FAINT
from footfall.formats.tables._reading.turns import Split, Stepping, Turns
from footfall.formats.tables._vocabulary import terms
from footfall.formats.tables.columns import Column

# Advantages in crispness. Loggers write their sensors in an order, and a total knows its own foot.
BY_TOTALS, BY_NAMES, BY_HALVES, BY_ORDER = 1.0, 0.5, 0.3, 0.15
AS_A_PAIR = 0.1  # two insoles have as many sensors each
CLOSE = 0.08
SAME_SPLIT = 0.1  # share of the load on which two splits may differ and still give the same steps
LOPSIDED = 0.6  # the smaller foot's count of sensors over the larger's
FAINT_FOOT = 0.25  # the lighter foot's load over the heavier's
_ANGLES = 12
NAMED, IN_TURN, ONE_FOOT = (
    "its name gives the foot",
    "it loads in turn with the other foot's",
    "it lies under the one foot",
)


@dataclass(frozen=True)
class Sharing:
    """A side for each sensor, or "" to leave it out. ``note`` tells the user what was assumed."""

    sides: list[str]
    reason: str
    note: str = ""


@dataclass(frozen=True)
class _Way:
    """``first`` marks one foot among all the sensors; ``split`` judges those that carry load."""

    first: np.ndarray
    split: Split
    advantage: float

    @property
    def merit(self) -> float:
        return self.split.crispness + self.advantage + AS_A_PAIR * bool(2 * self.first.sum() == len(self.first))


class _Insoles:
    """The chosen sensors, and how those that carry load come and go."""

    def __init__(self, choice: Choice, signals: dict[int, Signal]) -> None:
        self.choice, self.columns = choice, choice.sensors
        own = [signals[one.index] for one in self.columns]
        least = FAINT * choice.standard.span / 3 if choice.standard else np.inf
        self.live = np.array([one.span > least for one in own], bool)
        live = [one for one in own if one.span > least]
        self.spans = np.array([one.span for one in live])
        inverted = bool(choice.standard and choice.standard.inverted)
        self.stepping = Stepping.of(live, inverted=inverted) if len(live) > 1 else None

    def way(self, first: np.ndarray, advantage: float = 0.0) -> _Way | None:
        own = first[self.live]
        return _Way(first, self.stepping.split(own), advantage) if self.stepping and 0 < own.sum() < len(own) else None

    def ways(self) -> list[_Way]:
        """Every split in which the groups may be feet, without those that only differ from a better one in trifles."""
        tried: dict[bytes, _Way | None] = {}
        for first, advantage in (*self._by_structure(), *self._by_phase()):
            first = first if first[0] else ~first
            if first.tobytes() not in tried:
                tried[first.tobytes()] = self.way(first, advantage)
        ways = [way for way in tried.values() if way and self._plausible(way)]
        ways.sort(key=lambda way: (way.split.turns is not Turns.FEET, -way.merit))
        return [way for number, way in enumerate(ways) if not any(self.same(way, one) for one in ways[:number])]

    def same(self, one: _Way, other: _Way) -> bool:
        differing = self.spans[one.split.first != other.split.first].sum() / self.spans.sum()
        return bool(min(differing, 1 - differing) <= SAME_SPLIT)

    def balanced(self, way: _Way) -> bool:
        counts = sorted((way.first.sum(), (~way.first).sum()))
        return bool(counts[0] >= LOPSIDED * counts[1])

    def _plausible(self, way: _Way) -> bool:
        """The odd sensor is pressed in swing, by the toes or the laces; that makes no second foot of it."""
        loads = sorted(self.spans[own].sum() for own in (way.split.first, ~way.split.first))
        if way.split.turns is Turns.ONE or (loads[0] < FAINT_FOOT * loads[1] and not way.advantage):
            return False
        return self.balanced(way) or way.split.turns is Turns.FEET

    def _by_structure(self) -> Iterator[tuple[np.ndarray, float]]:
        count, place = len(self.columns), np.arange(len(self.columns))
        for parts in self.choice.totals.values():
            first = np.array([one.index in parts for one in self.columns])
            if first[self.live].sum() >= LOPSIDED * (~first)[self.live].sum() and not (~self.live).any():
                yield first, BY_TOTALS
        names = [terms(one.name) for one in self.columns]
        marks = [[one.side for one in self.columns], [naming.first_side(one) for one in self.columns]]
        marks += [[" ".join(name[at:][:1]) for name in names] for at in (0, 1, 2, -1)]
        for own in marks:
            if len(set(own)) == 2 and count > 2:
                yield np.array(own) == own[0], BY_NAMES
        if count % 2 == 0:
            yield place < count / 2, BY_HALVES
            yield place % 2 == 0, BY_ORDER
            yield (place + 1) % 4 < 2, 0.0

    def _by_phase(self) -> Iterator[tuple[np.ndarray, float]]:
        """A foot's sensors peak within half a stride. Sensors that show nothing go with their neighbour."""
        if self.stepping is None:
            return
        phases, known = self.stepping.peak_phases(), np.flatnonzero(self.live)
        nearest = np.abs(np.arange(len(self.live))[:, None] - known).argmin(axis=1)
        ends = np.sort(phases % np.pi)
        cuts = (ends + np.append(ends[1:], ends[0] + np.pi)) / 2
        for angle in cuts[:: len(cuts) // (2 * _ANGLES) + 1]:
            first = np.sin(phases - angle) > 0
            if 0 < first.sum() < len(first):
                yield self.stepping.settled(first)[nearest], 0.0
                yield first[nearest], 0.0


def share(choice: Choice, signals: dict[int, Signal]) -> list[Sharing]:
    """One sharing if the evidence is clear; otherwise the two that it leaves open."""
    insoles = _Insoles(choice, signals)
    if {"left", "right"} <= {one.side for one in choice.sensors}:
        return _both_named(insoles)
    one = _one_foot(choice.sensors)
    ways = [] if _each_has_its_place(choice.sensors) else insoles.ways()
    if not ways:
        return [one]
    two, sure = _two_feet(choice.sensors, ways[0]), ways[0].split.turns is Turns.FEET
    if all(sides_spelled_out(column.name) for column in choice.sensors):
        return [two, one] if sure and ways[0].split.unbroken and insoles.balanced(ways[0]) else [one]
    if not insoles.balanced(ways[0]):
        return [one, two]
    if not sure:
        return [two, one]
    rivals = [way for way in ways[1:2] if way.split.turns is Turns.FEET and insoles.balanced(way)]
    return [two, *(_two_feet(choice.sensors, way) for way in rivals if way.merit > ways[0].merit - CLOSE)]


def by_rows(choice: Choice) -> Sharing:
    return Sharing(["unknown"] * len(choice.sensors), "each row says whose it is")


def _both_named(insoles: _Insoles) -> list[Sharing]:
    """Left and right usually name the feet, but they may name the edges of one insole."""
    columns = insoles.columns
    sides = [one.side for one in columns]
    named = Sharing([side * (side != "unknown") for side in sides], NAMED)
    as_one = Sharing(
        ["unknown"] * len(columns),
        "it loads together with the others, under one foot",
        "The sensors named left and right load together, so they are taken as the two edges of one insole.",
    )
    sided = np.array(sides) != "unknown"
    live = insoles.live
    left = np.array(sides) == "left"
    corners = all(naming.side_follows_place(one) for one in columns if one.side != "unknown")
    centred = corners and any(naming.is_placed(one) for one in columns if one.side == "unknown")
    if insoles.stepping is None or not (left[live].any() and (sided & ~left)[live].any()):
        return [replace(as_one, note="") if centred else named]
    split = insoles.stepping.among(sided[live]).split(left[live & sided])
    if split.turns is not Turns.ONE:
        return [_with_unnamed(insoles, left, sided) or named]
    ways = [way for way in insoles.ways() if way.split.turns is Turns.FEET and insoles.balanced(way)]
    if ways and ways[0].advantage >= BY_NAMES:
        return [_two_feet(columns, ways[0])]
    if ways and corners:
        return [_two_feet(columns, ways[0]), named]
    walks = split.in_step and not split.unbroken and insoles.stepping.rolls()
    if centred or (corners and walks) or (split.in_step and not sided.all()):
        return [as_one]
    open_to_doubt = (corners and split.in_step) or (walks and all(map(naming.is_placed, columns)))
    return [as_one, named] if open_to_doubt else [named]


def _with_unnamed(insoles: _Insoles, left: np.ndarray, sided: np.ndarray) -> Sharing | None:
    """In LF, LM, RF, RM only some names are known to give a foot. The rest follow if that makes a pair of insoles."""
    if sided.all() or not insoles.live.all() or insoles.stepping is None:
        return None
    loads = [insoles.stepping.load(own) for own in (left, sided & ~left)]
    together = np.array([[correlation(one, load) for load in loads] for one in insoles.stepping.loads.T])
    initials = np.array([one.name[:1].lower() for one in insoles.columns])
    for guess in (initials == "l", together[:, 0] > together[:, 1]):
        way = insoles.way(first := np.where(sided, left, guess))
        if way and way.split.turns is Turns.FEET and 2 * first.sum() == len(first):
            return Sharing(["left" if one else "right" for one in first], IN_TURN)
    return None


def _one_foot(columns: list[Column]) -> Sharing:
    """In heel_m, heel_l the letter means lateral: a side names the foot only if every sensor has it."""
    sides = {one.side for one in columns}
    spelled = [one for one in columns if sides_spelled_out(one.name) and not naming.side_follows_place(one)]
    side = sides.pop() if len(sides) == 1 else spelled[0].side if spelled else "unknown"
    return Sharing([side] * len(columns), ONE_FOOT if side == "unknown" else NAMED)


def _each_has_its_place(columns: list[Column]) -> bool:
    """Two feet would name each place twice. One foot's heel and toes take turns too, when it rocks or pedals."""
    places = {" ".join(word for word in naming.place(one).split() if not word.isdigit()) for one in columns}
    return "" not in places and len(places) > len(columns) / 2


def _two_feet(columns: list[Column], way: _Way) -> Sharing:
    """The group with the first column is the left, unless a name says otherwise."""
    votes = sum(
        {"left": 1, "right": -1}.get(naming.first_side(one), 0) * (1 if first else -1)
        for one, first in zip(columns, way.first, strict=True)
    )
    sides = ["left" if first == (votes >= 0) else "right" for first in way.first]
    title = columns[sides.index("left")].title[:40]
    note = f"Two groups of sensors load in turn, so they are two feet; the one with “{title}” is taken as the left."
    return Sharing(sides, IN_TURN, note)
