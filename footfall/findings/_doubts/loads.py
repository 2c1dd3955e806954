"""Doubts about what the pressure sensors read, and where they are said to lie."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from footfall.findings._doubts.doubt import Doubt
from footfall.findings._doubts.evidence import READ_AGAIN, Evidence, Strides, insoles
from footfall.model.recording import GRAVITY
from footfall.vocabulary import number

SWING_LOAD_SHARE = 0.08
TAIL_LEVELS = (0.7, 0.45, 0.3, 0.15, 0.05)
TAIL_SHARE, TAIL_SLOWING = 0.17, 0.9
REVERSED_SHARE, CLEAR_ROLL = 0.8, 0.1
MASS_RATIO = {1: (0.3, 1.9), 2: (0.6, 1.7)}
"""By the number of insoles. A walking aid takes some weight, one foot of a limp takes more than its half, and the
insoles of PhysioNet's Parkinson's records read up to 1.64 body weights."""
ANY_BODY_KG = (8.0, 300.0)
_SHORTEST_STAND_S, _MOST_STANDS = 3.0, 10


def load_in_swing(evidence: Evidence) -> Iterator[Doubt]:
    """A foot in the air bears nothing, so a calibrated insole that still reads a load has a wrong zero."""
    left_over = {}
    for side, strides in evidence.strides.items():
        lowest = float(np.median(np.where(strides.in_swing, strides.load, np.inf).min(axis=1)))
        share = lowest / max(float(np.median(strides.load.max(axis=1))), 1e-30)
        if strides.foot.load_unit != "counts" and abs(share) > SWING_LOAD_SHARE:
            in_newtons = strides.foot.load_unit == "N"
            left_over[side] = number(lowest, 0, "N") if in_newtons else f"{number(100 * share, 0, '%')} of its peak"
    if left_over:
        amounts = [f"{amount} ({side})" if len(left_over) > 1 else amount for side, amount in left_over.items()]
        text = (
            f"{insoles([*left_over])} still reads {' and '.join(amounts)} in swing, so its loads are out by about that "
            "much. Unless the foot drags, the insole was not zeroed or the shoe is laced tightly: zero it with the "
            "foot lifted, and record again."
        )
        yield Doubt("load_in_swing", text, frozenset({"load", "regions"}))


def slow_release(evidence: Evidence) -> Iterator[Doubt]:
    """A foot unloads ever faster until it lifts. A sensor that recovers slowly does the reverse, far into the swing."""
    slow = [side for side, strides in evidence.strides.items() if _lingers(strides)]
    if slow:
        text = (
            f"{insoles(slow)} lets go of its load slowly, well into the swing, so the foot seems longer on the ground "
            "than it was. Worn or damp sensors, or smoothing in the logger, do this: check the insole, or exchange it, "
            "and record again."
        )
        yield Doubt("slow_release", text, frozenset({"timing", "both_feet", "load"}))


def _lingers(strides: Strides) -> bool:
    """Both halves of the tail take a good share of the time to the next landing. A slow roll-off ends in a corner."""
    points = np.arange(strides.load.shape[1])
    lowest = np.where(strides.in_swing, strides.load, np.inf).argmin(axis=1)[:, None]
    above = strides.load - np.take_along_axis(strides.load, lowest, axis=1)
    above /= np.maximum(above.max(axis=1, keepdims=True), 1e-30)
    each = np.arange(len(above))

    def falls_to(level: float) -> np.ndarray:
        last = np.where((above > level) & (points < lowest), points, 0).max(axis=1)
        before, after = above[each, last], above[each, last + 1]
        return last + np.clip((before - level) / np.maximum(before - after, 1e-30), 0, 1)

    high, middle, low, late, end = map(falls_to, TAIL_LEVELS)
    left_over = points[-1] - middle + 1e-9
    lasting = min(np.median((late - middle) / left_over), np.median((end - late) / left_over)) > TAIL_SHARE
    return bool(lasting and np.median(late - low) > TAIL_SLOWING * np.median(middle - high))


def heel_and_toes_exchanged(evidence: Evidence) -> Iterator[Doubt]:
    """Going forwards the forefoot bears load last, even on tiptoe or downstairs. Only going backwards does the heel.

    One foot cannot go backwards alone. Where both seem to, a vendor's own layout is believed.
    """
    placed = {side: one for side, one in evidence.strides.items() if {"heel", "fore"} <= one.foot.signals.keys()}
    exchanged = [side for side, strides in placed.items() if _rolls_to_the_heel(strides)]
    all_feet = len(exchanged) == len(placed)
    if not exchanged or (all_feet and not evidence.is_table):
        return
    remedy = (
        f"Unless the walk was backwards, the names or positions are exchanged: place the sensors under {READ_AGAIN}."
        if all_feet
        else "The other foot rolls forwards, so these leads or names are exchanged: correct the names in the file."
    )
    text = f"{insoles(exchanged)} loads its “toe” sensors first and its “heel” last. {remedy}"
    yield Doubt("heel_toe_order", text, frozenset({"regions"}), "--layout FILE" * all_feet, correctable=all_feet)


def _rolls_to_the_heel(strides: Strides) -> bool:
    through = (strides.time_s - strides.on_s[:, None]) / (strides.off_s - strides.on_s)[:, None]
    moments = {}
    for name in ("heel", "fore"):
        load = strides.signal(name)
        load = (load - load.min(axis=1, keepdims=True)) * ~strides.in_swing
        moments[name] = (load * through).sum(axis=1) / np.where(load.any(axis=1), load.sum(axis=1), np.nan)
        moments[f"{name}_last"] = (load * (through > 0.8)).sum(axis=1) / np.maximum(load.max(axis=1), 1e-30)
    later = (moments["heel"] - moments["fore"] > CLEAR_ROLL) & (moments["heel_last"] > moments["fore_last"])
    return bool(later.mean() >= REVERSED_SHARE)


def load_against_mass(evidence: Evidence) -> Iterator[Doubt]:
    """Over whole strides, or in a stand, the two feet together bear the body's weight: no more and no less."""
    feet = evidence.recording.feet
    if any(foot.load_unit != "N" for foot in feet.values()):
        return
    loads_n = [float(np.median(one.load.mean(axis=1))) for one in evidence.strides.values()] or _standing_n(evidence)
    if not loads_n:
        return
    borne_kg, mass_kg = 2 * float(np.mean(loads_n)) / GRAVITY, evidence.analysis.settings.body_mass_kg
    least_kg, most_kg = np.multiply(MASS_RATIO[len(loads_n)], mass_kg) if mass_kg else ANY_BODY_KG
    if least_kg <= borne_kg <= most_kg:
        return
    against = f"but the body's mass is given as {mass_kg:g} kg" if mass_kg else "which is no walker's mass"
    cause = (
        "The sensors may cover only part of the sole, or the unit or calibration be wrong"
        + ", unless a walking aid took the rest" * bool(mass_kg)
        if borne_kg < least_kg
        else "The unit or calibration may be wrong, or a total was added in as a sensor"
    )
    remedy = "Check the mass and calibrate the insoles" if mass_kg else "Calibrate the insoles"
    if evidence.is_table:
        remedy += f", or set the unit to counts under {READ_AGAIN}"
    text = f"The load adds up to a body of {number(borne_kg, int(borne_kg < 10), 'kg')}, {against}. {cause}. {remedy}."
    flag = "--unit counts" * evidence.is_table
    yield Doubt("body_mass", text, frozenset({"load", "activities"}), flag, correctable=evidence.is_table)


def _standing_n(evidence: Evidence) -> list[float]:
    """Each foot's load in the middle of a few stands. One foot alone says nothing of the other's share."""
    bouts = evidence.survey.bouts if evidence.survey.detected is None else evidence.survey.detected
    start_s, end_s = (bouts[name].clip(*evidence.analysis.span_s) for name in ("start_s", "end_s"))
    stands = (bouts["label"] == "standing") & (end_s - start_s > _SHORTEST_STAND_S)
    middles_s = ((start_s + end_s) / 2)[stands][:_MOST_STANDS]
    loads = [
        np.concatenate([[], *(foot.signals["load"][foot.rows(at_s - 1, at_s + 1)] for at_s in middles_s)])
        for foot in evidence.recording.feet.values()
    ]
    return [float(load.mean()) for load in loads] if len(loads) == 2 and all(map(len, loads)) else []
