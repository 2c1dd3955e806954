"""Keeps the best reading of a table, as the user corrects it, and the likeliest other ones."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import AS_SET, Column, by_name
from footfall.formats.tables.reading import clocks, described, feet, refusals, row_keys, sensors
from footfall.formats.tables.reading.naming import Trust
from footfall.formats.tables.reading.readings import NO_FOOT, NOT_IN_STEP, NOT_IN_SWING, NOT_NAMED, Reading, Table
from footfall.formats.tables.reading.sample import Sample
from footfall.formats.tables.reading.sensors import NOT_TOLD, OFF_SCALE, WRITTEN_OTHERWISE
from footfall.formats.tables.reading.signals import Shape, Signal
from footfall.formats.tables.reading.walk import Strides

CLOSE = 0.75  # of the best reading's merit
LEAST_SWING_SHARE = 0.08  # no reading of sway or tremor gives this much
CLEAR_SWING_SHARE = 0.16  # half a walk's; under this, a wrong reading may come out best
SLOWEST_RATE_HZ = 2.5  # under this, no stride has rows enough to show
SAME_FEET = 0.1  # share of the sensors' say on which two splits may differ and still give the same steps
OPEN_TO_DOUBT = (NOT_IN_SWING, NOT_IN_STEP, NO_FOOT, NOT_NAMED, NOT_TOLD, OFF_SCALE, WRITTEN_OTHERWISE)


@dataclass(frozen=True)
class Verdict:
    """``others`` are the likely corrections, and ``rival`` the one that the signals or the names speak for as much.

    ``refusal`` says why the table cannot be read as it is, and ``lively`` which columns were left out though they
    move as sensors do.
    """

    best: Reading
    refusal: str = ""
    walked: bool = False
    others: list[Reading] = field(default_factory=list)
    rival: Reading | None = None
    lively: list[Column] = field(default_factory=list)
    signals: dict[int, Signal] = field(default_factory=dict)


def judge(sample: Sample, options: ReadOptions, *, vouched: bool = False) -> Verdict:
    """``vouched`` says that the table is known to be an insole's, as does any option that describes its sensors."""
    columns, signals, keyed = _columns_of(sample)
    found = sensors.find([one for one in columns if one.index in signals and not one.reason], signals)
    refusal = refusals.of_rows(columns, signals, found, keyed=keyed)
    found = sensors.as_told(found, columns, signals, options, complete=vouched)
    columns = [one.left_out(found.left_out[one.index]) if one.index in found.left_out else one for one in columns]
    own = [signals[one.index] for one in found.columns]
    strides = Strides.of(own, found.usual_span) if (options.rate_hz or np.inf) >= SLOWEST_RATE_HZ else None
    may_invert = found.columns and (options.unit or found.columns[0].unit) == "counts"
    free_polarities = [False, True] if may_invert or options.inverted else [False]
    polarities = free_polarities if options.inverted is None else [options.inverted]
    table = Table(columns, signals, found, {way: strides.loads(inverted=way) for way in (False, True) if strides})
    ranked = _ranked(table, polarities, keyed=keyed) if found.columns else []
    if ranked and max(one.swing_share for one in ranked) < LEAST_SWING_SHARE:
        table = replace(table, loads={})
        ranked = _ranked(table, polarities, keyed=keyed)
    named_sensors, motion = options.names_sensors, described.has_motion(columns)
    told = named_sensors or (not motion and (vouched or options.layout or options.unit or options.inverted is not None))
    if not ranked or not (told or refusals.is_like_pressure(found, signals, walked=bool(table.loads), motion=motion)):
        columns = [one.left_out(signals[one.index].shape.value) if one in found.columns else one for one in columns]
        return Verdict(Reading(columns), refusal or ("" if motion else refusals.nothing_like_pressure(signals)))
    best = _as_told(table, ranked, options.roles, polarities) if named_sensors else ranked[0]
    lively = [one for one in best.columns if _is_lively(one, table) and one.index + 1 not in options.roles]
    others = _corrections(best, ranked, lively or [one for one in best.columns if _could_be_kept(one, table)])
    if named_sensors:
        free = _ranked(table, free_polarities, keyed=keyed)[0]
        rival = free if best.swing_share < CLOSE**2 * free.swing_share else None
    else:
        rival = _rival(best, ranked, table) if table.loads else None
    others = (
        [rival, *(one for one in others if (one.inverted, one.sides) != (rival.inverted, rival.sides))]
        if rival
        else others
    )
    # Whoever names the sensors has looked, but a profile may meet another device's file and is held to the signals.
    doubted = rival if vouched or not named_sensors else None
    return Verdict(best, refusal, bool(table.loads), others, doubted, lively, signals)


def _columns_of(sample: Sample) -> tuple[list[Column], dict[int, Signal], bool]:
    """The columns, with a reason on those that are settled; their signals; and whether one names each row's foot."""
    columns = row_keys.under_headings([by_name(index, name) for index, name in enumerate(sample.dialect.names)], sample)
    if key := row_keys.find(columns, sample):
        columns[key.index], sample = key, row_keys.by_foot(sample, key)
    columns = [described.by_name_or_spelling(one, sample) for one in clocks.mark(columns, sample)]
    # A named sensor with nothing in it still has its place on the insole.
    numeric = [one.index for one in columns if sample.is_numeric(one.index) or not one.reason]
    signals = {index: Signal.of(sample.numbers(index)) for index in numeric}
    columns = [
        described.as_air_pressure(one, signals[one.index], columns) if one.index in signals else one for one in columns
    ]
    return columns, signals, key is not None


def _ranked(table: Table, polarities: list[bool], *, keyed: bool) -> list[Reading]:
    readings = [one for way in polarities for one in table.readings(inverted=way, one_foot=keyed)]
    return sorted((one for one in readings if one.sides), key=lambda one: -one.merit)


def _as_told(table: Table, ranked: list[Reading], roles: dict[int, str], polarities: list[bool]) -> Reading:
    """Roles change the reading that agrees with them best, of those that would have been offered."""
    told = {number - 1: role.removesuffix("_sensor") for number, role in roles.items() if role.endswith("_sensor")}
    offered = [ranked[0], *(one for one in ranked if one.foot_count != ranked[0].foot_count)][:2]
    offered += [one for one in ranked if one.merit > CLOSE * ranked[0].merit]
    agreeing = max(offered, key=lambda one: len(one.sides.items() & told.items()))
    sides = agreeing.sides | told
    way = feet.Sharing(tuple(sides.get(one.index, "") for one in table.found.columns), 1.0, named=True)
    best = max((table.read(way, inverted=one) for one in polarities), key=lambda one: one.merit)
    changed = {
        at: roles[at + 1] for at in told if at < len(agreeing.columns) and agreeing.columns[at].role != roles[at + 1]
    }
    columns = [one.with_role(changed[one.index]) if one.index in changed else one for one in agreeing.columns]
    return replace(best, columns=columns)


def _is_lively(column: Column, table: Table) -> bool:
    if column.reason not in OPEN_TO_DOUBT:
        return False
    signal = table.signals[column.index]
    return signal.is_like_pressure and not signal.stepped and signal.span > sensors.FAINT * table.found.usual_span


def _could_be_kept(column: Column, table: Table) -> bool:
    """Whether it was left out for its values, though they move and its name does not speak against it."""
    is_open = column.kind == "ignore" and table.found.trusts.get(column.index, Trust.OTHER) >= Trust.NONE
    return is_open and column.reason not in (sensors.TOTAL, Shape.STILL.value, Shape.RAMP.value)


def _corrections(best: Reading, ranked: list[Reading], left_out: list[Column]) -> list[Reading]:
    """The other way up, with the columns left out, and as the other number of feet."""
    others = [replace(best, inverted=not best.inverted)]
    if left_out:
        sides, columns = best.sides, list(best.columns)
        for column in left_out:
            nearest = min(sides, key=lambda index: abs(index - column.index))
            columns[column.index] = column.with_role(f"{sides[nearest]}_sensor")
        others.append(replace(best, columns=columns))
    recounted = [one for one in ranked if one.foot_count != best.foot_count and one.inverted == best.inverted]
    if best.foot_count > 1:
        merged = [one.with_role("unknown_sensor") if one.kind == "sensor" else one for one in best.columns]
        recounted = [replace(best, columns=merged)]
    return others + recounted[:1]


def _rival(best: Reading, ranked: list[Reading], table: Table) -> Reading | None:
    """A reading that comes close, or else the one that the names give if the signals have overruled it."""
    overruled = [one for one in ranked if one.named and one.inverted == best.inverted and not best.named]
    close = [one for one in ranked if one.merit > CLOSE * best.merit]
    overruled = overruled[:1] if best.foot_count > 1 else []
    return next((one for one in (*close, *overruled) if _differ(one, best, table)), None)


def _differ(one: Reading, other: Reading, table: Table) -> bool:
    """Whether they would give other steps: the other way up, other feet, or much of the walk under the other foot."""
    if one.inverted != other.inverted or one.foot_count != other.foot_count:
        return True
    says = dict(zip((column.index for column in table.found.columns), table.loads[one.inverted].say, strict=True))
    shared = one.sides.keys() & other.sides.keys()
    moved = sum(says[at] for at in shared if one.sides[at] != other.sides[at]) / (sum(says[at] for at in shared) or 1)
    return min(moved, 1 - moved) > SAME_FEET


def looks_inverted(values: np.ndarray) -> bool:
    """The verdict on polarity for columns that are known to be one foot's sensors."""
    columns = [Column(index, "", "sensor", reason=AS_SET) for index in range(values.shape[1])]
    signals = dict(enumerate(map(Signal.of, np.asarray(values, float).T)))
    found = sensors.Candidates(columns, peers=sensors.peers_among(list(signals.values())))
    strides = Strides.of(list(signals.values()), found.usual_span)
    table = Table(columns, signals, found, {way: strides.loads(inverted=way) for way in (False, True) if strides})
    return _ranked(table, [False, True], keyed=True)[0].inverted
