"""Sorts load cycles into those that begin a contact and those within one: dips, touches and partial unloadings."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from footfall.gait._support import THROUGHOUT, Support, partner
from footfall.gait._troughs import LONGEST_SWING_S, MIN_GAIT_RATE_HZ, Shapes, Troughs, bout_numbers, spaced
from footfall.gait.dips import SHORTEST_SWING_S, Unloadings, brief_dips, heel_then_toes, repeated_dips
from footfall.gait.filters import shifted
from footfall.model.arrays import Rows

_TOUCH_S, _TOUCH_WEIGHTS = 0.3, 0.7
_TAP_S, _TAP_WEIGHTS = 1.0, 0.4
_DIP_OF_SWING = 0.8
_QUICKEST_SWING_S = 0.03
_DEEPER = 0.03
_TURN_S, _MID_STANCE_S = 3.0, 0.3
_PAUSE_S, _BLANKS = 2.5, 16


@dataclass(frozen=True)
class Cycles:
    """``support`` has the troughs that begin a contact. The others are kept to be shown as rejected."""

    support: Support
    dips: tuple[Support, np.ndarray]
    touches: tuple[Support, np.ndarray]
    shifts: tuple[Support, np.ndarray]


def sort_cycles(
    supports: dict[str, Support], cop_y_mm: dict[str, Rows | None], expected_s: np.ndarray | None = None
) -> dict[str, Cycles]:
    """Touches go first: one in a swing would hide the other foot's dip, which lies within that swing."""
    touches = {side: _touches(own, partner(side, supports)) for side, own in supports.items()}
    bridged = {side: replace(own, troughs=own.troughs.bridged(touches[side])) for side, own in supports.items()}
    dips = {side: _dips(own, partner(side, bridged), cop_y_mm[side]) for side, own in bridged.items()}
    whole = {side: replace(own, troughs=own.troughs.filled(dips[side])) for side, own in bridged.items()}
    found = {}
    for side, own in whole.items():
        other = partner(side, whole)
        due_s = missed_turns(own.swings_s[1], other.swings_s[1]) if other and expected_s is None else expected_s
        eased = _eased_within_contacts(own, other)
        shuffles = _shuffles(own, eased, np.empty((0, 2)) if due_s is None else due_s)
        every = replace(own, troughs=own.troughs.joined(eased))
        found[side] = Cycles(
            replace(own, troughs=own.troughs.joined(eased.filled(~shuffles))),
            (bridged[side], dips[side]),
            (supports[side], touches[side]),
            (every, np.isin(every.troughs.ons, eased.ons[~shuffles])),
        )
    return found


def missed_turns(own_s: np.ndarray, other_s: np.ndarray) -> np.ndarray:
    skipped = (np.diff(np.searchsorted(own_s, other_s)) == 0) & (np.diff(other_s) < _TURN_S)
    lately = np.searchsorted(own_s, other_s[:-1]) > np.searchsorted(own_s, other_s[:-1] - _TURN_S)
    return np.column_stack([other_s[:-1], other_s[1:]])[skipped & lately]


def _touches(own: Support, other: Support | None) -> np.ndarray:
    """A brief or light contact under which the other foot goes on carrying the body: a scuff in swing, or a tap."""
    found, trace = own.troughs, own.trace
    if other is None or trace.rate_hz < MIN_GAIT_RATE_HZ:
        return np.zeros(len(found.ons), bool)
    (lift_s, on_s), off_s = own.swings_s, trace.at_s(found.offs)
    next_s = np.minimum(shifted(on_s, -1, trace.time_s[-1]), off_s + LONGEST_SWING_S)
    weights = Shapes.of(trace, found).height / own.levels.at("weight", found.ons)
    slight = ((off_s - on_s < _TOUCH_S) & (weights < _TOUCH_WEIGHTS)) | (
        (off_s - on_s < _TAP_S) & (weights < _TAP_WEIGHTS)
    )
    held = other.carries_s(on_s, off_s) > 0.99 * (off_s - on_s)
    held &= other.carries_s(off_s, next_s) > THROUGHOUT * (next_s - off_s)
    return slight & held & other.witnesses(lift_s, next_s) & own.knows_floor(found.ons)


def _dips(own: Support, other: Support | None, cop_y_mm: Rows | None) -> np.ndarray:
    """Troughs in mid-stance, as the load passes between sensors. Shape decides only where the other foot cannot."""
    found, (lift_s, on_s) = own.troughs, own.swings_s
    if own.trace.rate_hz < MIN_GAIT_RATE_HZ or not len(on_s):
        return np.zeros(len(on_s), bool)
    depth = (Shapes.of(own.trace, found).valley - own.levels.at("floor", found.ons)) / own.levels.at(
        "stance", found.ons
    )
    unloadings = Unloadings(on_s, on_s - lift_s, (found.offs - found.ons) / own.trace.rate_hz, depth)
    dip = _dips_by_shape(unloadings, found, None if other else cop_y_mm)
    brief = unloadings.length_s < SHORTEST_SWING_S
    if other:
        carried = other.carries_s(lift_s, on_s) > THROUGHOUT * (on_s - lift_s)
        swing = carried | other.lands_and_lifts(lift_s, on_s) | (other.mean_share(lift_s, on_s) > THROUGHOUT)
        dip = np.where(other.witnesses(lift_s, on_s), ~swing & _unsupported_dips(unloadings, other, dip), dip)
        brief &= ~(carried & _in_its_turn(unloadings, other))
    return (dip | brief) & (found.lifts > own.trace.seen_since(found.ons))


def _in_its_turn(found: Unloadings, other: Support) -> np.ndarray:
    """The other foot landed before this trough and lifts after it, so however quick, it is a shuffled step.

    A bounce at heel strike or at toe-off lacks the one or the other.
    """
    lift_s, on_s = other.off_s
    last = np.searchsorted(on_s[:-1], found.end_s)
    landed = np.append(-np.inf, on_s)[last] > shifted(found.end_s, 1)
    lifts = lift_s[last] < found.end_s + found.loaded_s
    return landed & lifts & (found.loaded_s > _TOUCH_S) & (found.length_s > _QUICKEST_SWING_S)


def _unsupported_dips(found: Unloadings, other: Support, by_shape: np.ndarray) -> np.ndarray:
    """While one foot swings the other must be on the ground, whatever its sensors read.

    A hop or a jump has both feet in the air too, but in a jump the two troughs coincide, and a hop's are all alike.
    """
    lift_s, on_s = other.off_around(found.end_s - found.length_s / 2)
    inside = (found.length_s < _DIP_OF_SWING * (on_s - lift_s)) & (on_s - lift_s < LONGEST_SWING_S)
    shallower = found.depth > np.fmax(shifted(found.depth, 1), shifted(found.depth, -1)) + _DEEPER
    shorter = found.length_s < _DIP_OF_SWING * found.shorter_neighbour_s
    return np.where(np.isnan(on_s), by_shape, inside & (by_shape | shorter | shallower))


def _dips_by_shape(found: Unloadings, troughs: Troughs, cop_y_mm: Rows | None) -> np.ndarray:
    """The rules of ``dips``, each bout by itself. Sensors' names may not turn the deeper trough into the dip."""
    bouts = bout_numbers(found.end_s, _PAUSE_S)
    dip = np.zeros(len(bouts), bool)
    for rule in (brief_dips, repeated_dips):
        left = np.flatnonzero(~dip)
        loaded_s = np.add.reduceat(found.loaded_s + dip * found.length_s, left) if len(left) else left
        columns = found.end_s[left], np.maximum(found.length_s[left], 1e-3), loaded_s, found.depth[left]
        apart, places = zip(*(spaced(values, bouts[left], _BLANKS) for values in columns), strict=True)
        dip[left] = rule(Unloadings(*apart))[places[0]]
    if cop_y_mm is None:
        return dip
    deeper = found.depth < np.fmin(shifted(found.depth, 1), shifted(found.depth, -1)) - _DEEPER
    rolled = heel_then_toes(found, cop_y_mm[:], troughs.ons, troughs.offs) & ~deeper
    return rolled | (dip & ~shifted(rolled, 1, False) & ~shifted(rolled, -1, False))


def _eased_within_contacts(own: Support, other: Support | None) -> Troughs:
    """Partial unloadings, but for the ordinary easing of mid-stance, which no other foot relieves."""
    start_s, end_s = own.trace.at_s(own.eased.lifts), own.trace.at_s(own.eased.ons)
    relieved = (
        other.carries_s(start_s, end_s) > THROUGHOUT * (end_s - start_s) if other else end_s - start_s > _MID_STANCE_S
    )
    down = np.isnan(own.off_around((start_s + end_s) / 2)[0])
    return own.eased.filled(~(relieved & down & (end_s - start_s >= SHORTEST_SWING_S)))


def _shuffles(own: Support, eased: Troughs, due_s: np.ndarray) -> np.ndarray:
    """The deepest partial unloading in each turn that the foot missed.

    In a tight turn a foot slides round. A sensor that is not calibrated can read half its range at a light touch.
    """
    edge = np.searchsorted(due_s.ravel(), own.trace.at_s(eased.ons), "right")
    order = np.lexsort((Shapes.of(own.trace, eased).valley, edge))
    deepest = np.zeros(len(edge), bool)
    deepest[order[np.diff(edge[order], prepend=-1) != 0]] = True
    return deepest & (edge % 2 == 1) & own.knows_floor(eased.ons)
