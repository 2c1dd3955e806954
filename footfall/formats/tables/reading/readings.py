"""Every whole reading of the candidates, with its merit: which way up, which columns, and whose they are."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from footfall.formats.tables.columns import AS_SET, Column
from footfall.formats.tables.reading import feet, naming
from footfall.formats.tables.reading.sensors import Candidates
from footfall.formats.tables.reading.signals import Signal
from footfall.formats.tables.reading.walk import Loads

FULL_SCALES = (0, 255, 1023, 4095, 16383, 32767, 65535, 3.3, 5.0, 3300, 5000)  # 0 where a load counts downwards
NEAR_ZERO = 0.03  # of a sensor's highest reading
FROM_FULL_SCALE, FROM_NEITHER, FROM_ZERO = 1.3, 0.8, 0.4  # the odds of sensors that read highest when unloaded
OF_RESISTANCES = 10.0  # the same: pressing a sensor lowers its resistance, however it is wired
NO_WALK = 0.02  # the share of swing that chance gives any reading, so that the odds still decide among poor ones
FULL_WALK = 0.33  # a share of swing beyond a walk's is no more like one
LOPSIDED = 0.75  # the smaller foot's count of sensors over the larger's, under which the odds fall
UNLIKE = 0.25  # the same for the feet's ranges: a foot's load and its knee's angle take turns too
IDLE = 0.1  # of a well-loaded sensor's say
NOT_IN_SWING = "it does not come to rest when the foot is in the air"
NOT_IN_STEP = "it neither follows the steps nor lies where the sensors rest"
NO_FOOT = "it names neither foot"
NOT_NAMED = "it is not named like the sensors"


@dataclass(frozen=True)
class Reading:
    """A kind and a reason for every column. ``swing_share`` is its likeness to a walk, before any odds."""

    columns: list[Column]
    inverted: bool = False
    merit: float = 0.0
    swing_share: float = 0.0
    named: bool = False

    @property
    def sides(self) -> dict[int, str]:
        """The foot of each sensor, by its column's index."""
        return {one.index: one.side for one in self.columns if one.kind == "sensor"}

    @property
    def foot_count(self) -> int:
        return len(set(self.sides.values()))


@dataclass(frozen=True)
class Table:
    """What a reading is made from. ``loads`` holds the strides each way up, and is empty if there is no walk."""

    columns: list[Column]
    signals: dict[int, Signal]
    found: Candidates
    loads: dict[bool, Loads]

    def readings(self, *, inverted: bool, one_foot: bool) -> list[Reading]:
        ways = feet.sharings(self.found, self.signals, self.loads.get(inverted))
        if one_foot:
            ways = [feet.Sharing(("unknown",) * len(self.found.columns), 1.0)]
        return [self.read(way, inverted=inverted) for way in ways]

    def read(self, way: feet.Sharing, *, inverted: bool) -> Reading:
        share, against = self._as_a_walk(way, inverted) if self.loads else (0.0, self._against_names())
        columns = list(self.columns)
        for column, side, why in zip(self.found.columns, way.sides, against, strict=True):
            why = NO_FOOT if not side else "" if self._is_kept_by_name(column, why, inverted) else why
            reason = self._why_a_sensor(column, way, inverted)
            columns[column.index] = (
                column.left_out(why) if why else replace(column, kind="sensor", side=side, reason=reason)
            )
        reading = Reading(columns, inverted, 0.0, share, way.named)
        flies = bool(self.loads) and reading.foot_count == 2 and self.loads[True].flies()
        odds = way.odds * (_odds_of_inversion(self.found, flies=flies) if inverted else 1)
        odds *= 1 if way.named else self._balance(reading)
        return replace(reading, merit=(min(share, FULL_WALK) + NO_WALK) * odds)

    def _is_kept_by_name(self, column: Column, against: str, inverted: bool) -> bool:
        """A name such as adc4 may also be an accelerometer's, which swings with the stride far from any floor."""
        signal = self.signals[column.index]
        sure = column.reason == AS_SET or self.found.trusts[column.index] is naming.Trust.PRESSURE
        has_a_floor = signal.is_like_pressure or self.found.rests_alike(signal, inverted=inverted)
        return self.found.is_vouched(column) and (sure or has_a_floor or against != NOT_IN_SWING)

    def _as_a_walk(self, way: feet.Sharing, inverted: bool) -> tuple[float, list[str]]:
        """The share of swing, lessened by the columns that spoil it, and what speaks against each column."""
        loads = self.loads[inverted]
        resting = [loads.resting(foot) for foot in way.feet]
        says = [loads.say @ foot for foot in resting]
        if not sum(says):
            share = 0.0
        elif len(resting) == 2 and not way.named:
            share = loads.turn_share(*resting)
        else:
            share = float(np.average([loads.swing_share(foot) for foot in resting], weights=says))
        signals = [self.signals[column.index] for column in self.found.columns]
        falling = np.any([loads.falling(foot) for foot in way.feet], axis=0)
        in_step = np.any(resting, axis=0) | (falling & [one.is_like_pressure for one in signals])
        against = [
            NOT_IN_SWING * (not follows)
            if say >= IDLE
            else NOT_IN_STEP * (not self.found.rests_alike(signal, inverted=inverted))
            for signal, say, follows in zip(signals, loads.say, in_step.tolist(), strict=True)
        ]
        return share * (sum(says) / (loads.say.sum() or 1)) ** 2, against

    def _against_names(self) -> list[str]:
        """With no walk to go by, a column beside named sensors is one only as part of a numbered series."""
        any_named = any(map(self.found.is_vouched, self.found.columns))
        series = Counter(naming.family(one) for one in self.found.columns if naming.is_numbered(one))
        return [NOT_NAMED * (any_named and series[naming.family(one)] < 2) for one in self.found.columns]

    def _balance(self, reading: Reading) -> float:
        """Two insoles have about as many sensors each, on about the same scale."""
        spans = [
            [self.signals[index].span for index, own in reading.sides.items() if own == side]
            for side in ("left", "right")
        ]
        if not all(spans):
            return 1.0
        (fewer, more), (weaker, stronger) = sorted(map(len, spans)), sorted(map(max, spans))
        return min(fewer / more / LOPSIDED, 1) * (min(weaker / stronger / UNLIKE, 1) if self.loads else 1)

    def _why_a_sensor(self, column: Column, way: feet.Sharing, inverted: bool) -> str:
        if column.reason:
            return column.reason
        if self.loads and self.signals[column.index].is_like_pressure:
            seen = f"it rests at its {'top' if inverted else 'floor'} while the foot is in the air"
        else:
            seen = "it is named as a sensor" if self.found.is_vouched(column) else "it stands among the sensors"
        if way.named or len(way.feet) == 1:
            return seen + ", and its name gives the foot" * way.named
        return f"{seen}, and {'it loads in turn with the other foot' if self.loads else 'its place gives the foot'}"


def _odds_of_inversion(found: Candidates, *, flies: bool) -> float:
    """A switched-off sensor leaves its converter at one rail, while a loaded one seldom quite reaches the other.

    At neither rail, a reading in which the body ``flies`` is the less likely: people walk more than they run.
    """
    if all(map(naming.is_resistance, found.columns)):
        return OF_RESISTANCES
    if not (signals := found.peers):
        return FROM_ZERO
    at_full_scale = np.mean([round(one.high, 2) in FULL_SCALES for one in signals]) > 0.8
    at_zero = np.mean([abs(one.low) <= NEAR_ZERO * one.high for one in signals]) > 0.5
    if flies and not at_full_scale and not at_zero:
        return FROM_ZERO
    return FROM_NEITHER if at_full_scale == at_zero else FROM_FULL_SCALE if at_full_scale else FROM_ZERO
