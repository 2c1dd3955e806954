"""The columns that could be pressure sensors, whichever way up. One is left out only on evidence against it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import AS_SET, Column
from footfall.formats.tables.reading import naming, sums
from footfall.formats.tables.reading.naming import Trust
from footfall.formats.tables.reading.signals import COARSE_LEVELS, FEWEST_CYCLES, FEWEST_ROWS, Shape, Signal

SAME_SCALE = 12.0  # the ranges of one insole's well-loaded sensors lie within this factor
FLOORS_APART = 8.0  # ranges: capacitive cells ride on offsets of their own
FAINT = 0.15  # of the usual sensor's range
FEWEST_OF_AN_ARRAY = 6
LIKE_PRESSURE = 2  # in steps of trust: the clearest signal is worth as much as the surest name
TOTAL = "it is a total or mean of other columns"
NOT_TOLD = "it is not among the sensors that were set"
OFF_SCALE = "it is not on the sensors' scale"
WRITTEN_OTHERWISE = "it has decimals where the sensors give whole counts"


@dataclass
class Candidates:
    """``columns`` could be sensors, and ``left_out`` says why each other is none.

    ``peers`` are the most like pressure, and set the scale. ``totals`` holds the parts of each total.
    """

    columns: list[Column] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    peers: list[Signal] = field(default_factory=list)
    totals: dict[int, frozenset[int]] = field(default_factory=dict)
    trusts: dict[int, Trust] = field(default_factory=dict)
    trust: Trust = Trust.OTHER

    @property
    def usual_span(self) -> float:
        return float(np.median([one.span for one in self.peers])) if self.peers else 0.0

    def is_vouched(self, column: Column) -> bool:
        """Whether its name says that it is a sensor. It then stays one, though it be dead or pressed by the laces."""
        return column.reason == AS_SET or self.trusts[column.index] >= max(self.trust, Trust.CHANNEL)

    def rests_alike(self, signal: Signal, *, inverted: bool) -> bool:
        """Whether it lies where the sensors do unloaded, as a dead one would, give or take as much as they differ."""
        rests = [one.high if inverted else one.low for one in self.peers or [signal]]
        slack = min(np.ptp(rests), FAINT * self.usual_span) + min(signal.span, FAINT / 3 * self.usual_span)
        return bool(min(rests) - slack <= (signal.high if inverted else signal.low) <= max(rests) + slack)


def find(columns: list[Column], signals: dict[int, Signal]) -> Candidates:
    """Names are weighed for a whole family of columns, and then each column's values against its peers'."""
    found = Candidates(trusts=_trusts(columns, signals))
    found.left_out = {
        one.index: why for one in columns if (why := _ruled_out(found.trusts[one.index], signals[one.index]))
    }
    columns = [one for one in columns if one.index not in found.left_out]
    named = {index for index, trust in found.trusts.items() if trust >= Trust.CHANNEL}
    sure = all(found.trusts[one.index] is Trust.PRESSURE and naming.is_numbered(one) for one in columns)
    totals = {} if sure else sums.totals({one.index: signals[one.index] for one in columns}, named)
    found.totals = {at: parts for at, parts in totals.items() if max(found.trusts[one] for one in parts) >= Trust.NONE}
    found.left_out |= dict.fromkeys(found.totals, TOTAL)
    families: dict[tuple[object, ...], list[Column]] = {}
    for column in columns:
        if column.index not in found.totals:
            families.setdefault((naming.measure(column), found.trusts[column.index]), []).append(column)
    if not families:
        return found
    lead = max(families.values(), key=lambda own: _merit(own, found.trusts[own[0].index], signals))
    found.trust = found.trusts[lead[0].index]
    for family in families.values():
        if family is not lead and (why := _another_quantity(family, lead, found.trusts, signals)):
            found.left_out |= {one.index: why for one in family}
    columns = [one for one in columns if one.index not in found.left_out]
    moving = [one for one in columns if signals[one.index].span]
    only_motion = all(signals[one.index].signed and not signals[one.index].is_like_pressure for one in moving)
    if found.trust < Trust.CHANNEL and len(moving) < len(columns) and only_motion:
        # Before the first step, the sensors are the columns that lie still.
        found.left_out |= {one.index: Shape.SWINGS.value for one in moving}
        columns = [one for one in columns if one not in moving]
    found.peers = peers_among([signals[one.index] for one in columns if found.trusts[one.index] == found.trust])
    found.left_out |= {one.index: why for one in columns if (why := _unlike(one, signals[one.index], found))}
    found.columns = [one for one in columns if one.index not in found.left_out]
    return found


def as_told(
    found: Candidates, columns: list[Column], signals: dict[int, Signal], options: ReadOptions, *, complete: bool
) -> Candidates:
    """The candidates once the user has had a say.

    A layout tells how many sensors there are, broken or not. A profile's roles are ``complete`` if they name most.
    """
    told = {number - 1 for number, role in options.roles.items() if role.endswith("_sensor") and number - 1 in signals}
    kept = [one.index for one in found.columns if one.index + 1 not in options.roles]
    if options.layout and not told:
        told = _as_many_as(len(options.layout), found, columns, signals)
        kept = [] if told else kept
    elif complete and len(told) > len(kept):
        kept = [index for index in kept if found.is_vouched(columns[index])]
    own = [replace(columns[at], reason=AS_SET) if at in told else columns[at] for at in sorted({*told, *kept})]
    left_out = dict.fromkeys((one.index for one in found.columns), NOT_TOLD) | found.left_out
    left_out = {index: why for index, why in left_out.items() if index not in told and index not in kept}
    peers = peers_among([signals[one.index] for one in own]) if options.roles else found.peers
    return replace(found, columns=own, left_out=left_out, peers=peers)


def _as_many_as(count: int, found: Candidates, columns: list[Column], signals: dict[int, Signal]) -> set[int]:
    measures = {naming.measure(one) for one in found.columns[:1]}
    alike = [one for one in columns if one.index in found.trusts and naming.measure(one) in measures]
    alike = [one for one in alike if one.index not in found.totals and signals[one.index].shape is not Shape.RAMP]
    unsigned = [one for one in alike if not signals[one.index].signed]
    likeliest = [one for one in found.columns if signals[one.index] in found.peers]
    fitting = (own for own in (found.columns, alike, unsigned, likeliest) if len(own) in (count, 2 * count))
    return {one.index for one in next(fitting, [])}


def _trusts(columns: list[Column], signals: dict[int, Signal]) -> dict[int, Trust]:
    """Columns x, y and z are a position or a motion; if they are a force, the largest bears the body."""
    trusts = {column.index: naming.trust(column) for column in columns}
    for vector in naming.vectors(columns):
        upright = max(vector, key=lambda one: signals[one.index].span) if naming.is_force(vector[0]) else None
        trusts |= {one.index: Trust.OTHER for one in vector if one is not upright}
    return trusts


def _ruled_out(trust: Trust, signal: Signal) -> str:
    if signal.shape is Shape.RAMP and (trust < Trust.PRESSURE or signal.levels > FEWEST_ROWS):
        return Shape.RAMP.value
    if trust is Trust.OTHER:
        return signal.shape.value if signal.shape in (Shape.SWINGS, Shape.STILL) else "it is named as something else"
    return ""


def _merit(family: list[Column], trust: Trust, signals: dict[int, Signal]) -> tuple[float, bool, bool]:
    """Of two equal families, the calibrated one leads, or else the one in a converter's whole counts."""
    own = [signals[one.index] for one in family]
    moving = [one for one in own if one.span]
    resting = [one for one in peers_among(own) if one.is_like_pressure]
    swinging = 2 * sum(one.shape is Shape.SWINGS for one in moving) > len(moving)
    looks = 1 if resting else -1 if swinging else 0 if moving else -0.5
    switches = bool(moving) and all(one.stepped for one in moving)
    size = min(np.log2(len(own)), 4) / 3
    array = is_array(family) and trust is Trust.NONE
    return (
        trust + array + LIKE_PRESSURE * looks + size - switches,
        family[0].unit != "counts",
        all(one.whole for one in moving),
    )


def is_array(columns: list[Column]) -> bool:
    return sum(map(naming.is_numbered, columns)) >= FEWEST_OF_AN_ARRAY


def _another_quantity(
    family: list[Column], lead: list[Column], trusts: dict[int, Trust], signals: dict[int, Signal]
) -> str:
    first, trust, lead_trust = family[0], trusts[family[0].index], trusts[lead[0].index]
    same_foot = bool({one.side for one in family} & {one.side for one in lead})
    if trust is Trust.DERIVED and (lead_trust > trust or same_foot):
        return "it is worked out from the sensors"
    if first.unit != lead[0].unit and (len(lead) > 1 or "counts" not in (first.unit, lead[0].unit)):
        return "it is in another unit than the sensors"
    # Neighbouring sensors may rise together too, so a lone column is a copy only if it names the same place.
    paired = 1 < len(family) <= len(lead) or naming.place(first) in {naming.place(one) for one in lead} - {""}
    own, others = ([signals[one.index] for one in columns] for columns in (family, lead))
    return "it repeats the sensors in another form" if same_foot and paired and sums.repeat(own, others) else ""


def peers_among(signals: list[Signal]) -> list[Signal]:
    """The largest set of the columns most like pressure that could have come from one converter."""
    found = [one for one in signals if one.span]
    for is_likely in (
        lambda one: one.is_like_pressure,
        lambda one: not one.stepped,
        lambda one: len(one.cycles) >= FEWEST_CYCLES,
        lambda one: one.levels > COARSE_LEVELS,
        lambda one: not one.signed,
    ):
        found = [one for one in found if is_likely(one)] or found
    if not found:
        return []
    spans, lows, whole = np.array([(one.span, one.low, one.whole) for one in found]).T
    alike = (np.abs(np.log(spans[:, None] / spans)) < np.log(SAME_SCALE)) & (whole[:, None] == whole)
    alike &= np.abs(lows[:, None] - lows) < FLOORS_APART * np.maximum(spans[:, None], spans)
    best = np.lexsort((spans, alike.sum(axis=1)))[-1]
    return [one for one, kept in zip(found, alike[best], strict=True) if kept]


def _unlike(column: Column, signal: Signal, found: Candidates) -> str:
    """What shows that a column is none of the sensors, or "". Little overrules a name that says pressure."""
    peers, vouched = found.peers, found.is_vouched(column)
    if not peers or signal in peers:
        return ""
    faint = signal.span < FAINT * found.usual_span
    # A tared sensor dips a little below zero, no further than its neighbours do. A load cell rests wherever it likes.
    below_zero = signal.signed and signal.low < 3 * min(0, *(one.low for one in peers)) and not peers[0].signed
    written_alike = signal.whole or not peers[0].whole
    if below_zero and not (vouched and written_alike and (signal.is_like_pressure or faint)):
        return Shape.SWINGS.value
    if vouched and (faint or found.trust is Trust.PRESSURE):
        return ""
    if signal.span and signal.stepped and not peers[0].stepped and not (faint and signal.high > 2):
        return "it is a flag or a state"
    idles = any(found.rests_alike(signal, inverted=way) for way in (False, True))
    may_be_dead = vouched or (idles and found.trusts[column.index] >= found.trust)
    if signal.shape is Shape.STILL and not may_be_dead:
        return signal.shape.value
    if not written_alike:
        return WRITTEN_OTHERWISE
    return OFF_SCALE if signal.span > SAME_SCALE * max(one.span for one in peers) else ""
