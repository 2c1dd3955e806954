"""Sorts load cycles into those that begin a contact and those within one: dips, touches and partial unloadings.

A comment says why its limit is there. The exact values were chosen on the development recordings, not derived.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from footfall.gait._neighbours import WALK_PAUSE_S, bout_numbers, spaced
from footfall.gait.contacts.dips import (
    SHORTEST_SWING_S,
    Unloadings,
    brief_dips,
    chance_dips,
    heel_then_toes,
    repeated_dips,
)
from footfall.gait.contacts.support import Support, partner
from footfall.gait.contacts.troughs import (
    INSTANT_S,
    LONGEST_SWING_S,
    MIN_GAIT_RATE_HZ,
    MIN_SHAPE_RATE_HZ,
    Shapes,
    Troughs,
)
from footfall.gait.filters import shifted
from footfall.model.arrays import Rows

# Touches. The longer one lasts, the lighter it must be.
LONGEST_SCUFF_S = 0.3  # it fits within a swing, and no walking stance is so short
HEAVIEST_SCUFF_BODY_WEIGHTS = 0.7  # a running contact can be as brief, but bears more than the body
LONGEST_TAP_S = 1.0  # a foot that stays down for longer has been put down
HEAVIEST_TAP_BODY_WEIGHTS = 0.4  # under the half that a standing foot bears
UNBROKEN_SHARE = 0.99  # of the touch: the other foot never lifts, to within rounding

# Dips
DIP_SWING_SHARE = 0.8  # of a swing, which a dip is clearly shorter than; a jump's two troughs are equally long
FULLY_CARRYING_STANCE_LOADS = 0.8  # with such a mean, the other foot had the body even if its own load dipped
QUICKEST_SHUFFLE_S = 0.03  # a trough any shorter is within the smoothing of the load
BLANKS_BETWEEN_BOUTS = 16  # further than the windows of ``dips`` reach, so that no bout sees another

# Partial unloadings
LONGEST_TURNING_STRIDE_S = 3.0  # if the other foot takes longer, the walker has stopped and no step is due
LONGEST_MID_STANCE_S = 0.3  # with one insole, only length tells a shuffle from the easing between heel and toes


@dataclass(frozen=True)
class Cycles:
    """``support`` has the troughs that begin a contact. The others are kept to be shown as rejected.

    Each of those is a support that still has them, and a mask over its troughs.
    """

    support: Support
    dips: tuple[Support, np.ndarray]
    touches: tuple[Support, np.ndarray]
    shifts: tuple[Support, np.ndarray]


def sort_cycles(
    supports: dict[str, Support], cop_y_mm: dict[str, Rows | None], expected_s: np.ndarray | None = None
) -> dict[str, Cycles]:
    """Each foot's cycles, sorted. ``expected_s`` says where a step is due, in place of the other foot's landings.

    Touches go first: one in a swing would hide the other foot's dip, which lies within that swing.
    """
    touches = {side: _touches(foot, partner(side, supports)) for side, foot in supports.items()}
    no_touches = {side: replace(foot, troughs=foot.troughs.bridged(touches[side])) for side, foot in supports.items()}
    dips = {side: _dips(foot, partner(side, no_touches), cop_y_mm[side]) for side, foot in no_touches.items()}
    no_dips = {side: replace(foot, troughs=foot.troughs.filled(dips[side])) for side, foot in no_touches.items()}
    cycles = {}
    for side, foot in no_dips.items():
        other_foot = partner(side, no_dips)
        eased = _eased_within_contacts(foot, other_foot)
        shuffles = _shuffles(foot, eased, _steps_due_s(foot, other_foot) if expected_s is None else expected_s)
        with_eased = replace(foot, troughs=foot.troughs.joined(eased))
        cycles[side] = Cycles(
            support=replace(foot, troughs=foot.troughs.joined(eased.filled(~shuffles))),
            dips=(no_touches[side], dips[side]),
            touches=(supports[side], touches[side]),
            shifts=(with_eased, np.isin(with_eased.troughs.ons, eased.ons[~shuffles])),
        )
    return cycles


def missed_turns(landings_s: np.ndarray, other_landings_s: np.ndarray) -> np.ndarray:
    """The other foot's strides in which this one did not land, though it just had, as (start, end) rows."""
    start_s, end_s = other_landings_s[:-1], other_landings_s[1:]
    landings_by_start = np.searchsorted(landings_s, start_s)
    skipped = np.searchsorted(landings_s, end_s) == landings_by_start
    was_walking = landings_by_start > np.searchsorted(landings_s, start_s - LONGEST_TURNING_STRIDE_S)
    walk_goes_on = end_s - start_s < LONGEST_TURNING_STRIDE_S
    return np.column_stack([start_s, end_s])[skipped & was_walking & walk_goes_on]


def _steps_due_s(foot: Support, other_foot: Support | None) -> np.ndarray:
    return missed_turns(foot.landings_s, other_foot.landings_s) if other_foot else np.empty((0, 2))


def _touches(foot: Support, other_foot: Support | None) -> np.ndarray:
    """Brief or light contacts under which the other foot goes on carrying the body: a scuff in swing, or a tap."""
    troughs, trace = foot.troughs, foot.trace
    if other_foot is None or trace.rate_hz < MIN_GAIT_RATE_HZ:
        return np.zeros(len(troughs.ons), bool)
    lift_s, on_s = foot.trough_spans_s
    off_s = trace.at_s(troughs.offs)
    next_on_s = np.minimum(shifted(on_s, -1, trace.time_s[-1]), off_s + LONGEST_SWING_S)
    body_weights = Shapes.of(trace, troughs).height / foot.levels.weight_at(troughs.ons)
    scuff = (off_s - on_s < LONGEST_SCUFF_S) & (body_weights < HEAVIEST_SCUFF_BODY_WEIGHTS)
    tap = (off_s - on_s < LONGEST_TAP_S) & (body_weights < HEAVIEST_TAP_BODY_WEIGHTS)
    carried_during = other_foot.carries_throughout(on_s, off_s, UNBROKEN_SHARE)
    carried_after = other_foot.carries_throughout(off_s, next_on_s)
    both_feet_known = other_foot.is_known(lift_s, next_on_s) & foot.levels.floor_is_known_at(troughs.ons)
    return (scuff | tap) & carried_during & carried_after & both_feet_known


def _dips(foot: Support, other_foot: Support | None, cop_y_mm: Rows | None) -> np.ndarray:
    """Troughs in mid-stance, as the load passes between sensors. Shape decides only where the other foot cannot."""
    troughs, span_s = foot.troughs, foot.trough_spans_s
    if foot.trace.rate_hz < MIN_GAIT_RATE_HZ or not len(troughs.ons):
        return np.zeros(len(troughs.ons), bool)
    unloadings = _unloadings(foot)
    dip = _dips_by_shape(unloadings)
    if foot.trace.update_hz < MIN_SHAPE_RATE_HZ:
        dip &= ~chance_dips(unloadings, dip)
    too_brief = unloadings.length_s < SHORTEST_SWING_S
    if other_foot:
        carried = other_foot.carries_throughout(*span_s)
        carried_on_average = other_foot.mean_stance_loads(*span_s) > FULLY_CARRYING_STANCE_LOADS
        swing = carried | carried_on_average | other_foot.lands_and_lifts(*span_s)
        dip = np.where(other_foot.is_known(*span_s), ~swing & _unsupported_dips(unloadings, other_foot, dip), dip)
        too_brief &= ~(carried & _in_its_turn(unloadings, other_foot))
    elif cop_y_mm is not None:
        dip = _with_heel_to_toe_dips(dip, unloadings, troughs, cop_y_mm)
    wholly_recorded = troughs.lifts > foot.trace.recorded_since(troughs.ons)
    return (dip | too_brief) & wholly_recorded


def _unloadings(foot: Support) -> Unloadings:
    """The foot's troughs, as the rules of ``dips`` take them."""
    troughs, (lift_s, on_s) = foot.troughs, foot.trough_spans_s
    above_floor = Shapes.of(foot.trace, troughs).valley - foot.levels.floor_at(troughs.ons)
    return Unloadings(
        end_s=on_s,
        length_s=on_s - lift_s,
        loaded_s=(troughs.offs - troughs.ons) / foot.trace.rate_hz,
        depth=above_floor / foot.levels.stance_at(troughs.ons),
    )


def _in_its_turn(unloadings: Unloadings, other_foot: Support) -> np.ndarray:
    """The other foot landed before this trough and lifts after it, so however quick, it is a shuffled step.

    A bounce at heel strike or at toe-off lacks the one or the other.
    """
    other_lift_s, other_on_s = other_foot.off_spans_s
    other_next = np.searchsorted(other_on_s[:-1], unloadings.end_s)
    other_landed_before = np.append(-np.inf, other_on_s)[other_next] > shifted(unloadings.end_s, 1)
    other_lifts_after = other_lift_s[other_next] < unloadings.end_s + unloadings.loaded_s
    stance_follows = unloadings.loaded_s > LONGEST_SCUFF_S
    return other_landed_before & other_lifts_after & stance_follows & (unloadings.length_s > QUICKEST_SHUFFLE_S)


def _unsupported_dips(unloadings: Unloadings, other_foot: Support, dip_by_shape: np.ndarray) -> np.ndarray:
    """Dips within the other foot's swing, when this one must be on the ground whatever its sensors read.

    A hop or a jump has both feet in the air too, but in a jump the two troughs coincide, and a hop's are all alike.
    """
    other_lift_s, other_on_s = other_foot.off_around(unloadings.end_s - unloadings.length_s / 2)
    other_swing_s = other_on_s - other_lift_s
    other_is_down = np.isnan(other_swing_s)
    within_a_swing = (unloadings.length_s < DIP_SWING_SHARE * other_swing_s) & (other_swing_s < LONGEST_SWING_S)
    shorter = unloadings.length_s < DIP_SWING_SHARE * unloadings.shorter_neighbour_s
    unlike_its_neighbours = dip_by_shape | shorter | unloadings._shallower_than_neighbours
    return np.where(other_is_down, dip_by_shape, within_a_swing & unlike_its_neighbours)


def _dips_by_shape(unloadings: Unloadings) -> np.ndarray:
    """The dips that the rules of ``dips`` find, each bout by itself. The second looks at what the first has left."""
    bouts = bout_numbers(unloadings.end_s, WALK_PAUSE_S)
    dip = np.zeros(len(bouts), bool)
    for rule in (brief_dips, repeated_dips):
        remaining = np.flatnonzero(~dip)
        if not len(remaining):
            break
        # A dip, and the load after it, count as part of the stance before.
        loaded_s = np.add.reduceat(unloadings.loaded_s + np.where(dip, unloadings.length_s, 0), remaining)
        length_s = np.maximum(unloadings.length_s[remaining], INSTANT_S)
        columns = unloadings.end_s[remaining], length_s, loaded_s, unloadings.depth[remaining]
        padded, places = zip(
            *(spaced(column, bouts[remaining], BLANKS_BETWEEN_BOUTS) for column in columns), strict=True
        )
        dip[remaining] = rule(Unloadings(*padded))[places[0]]
    return dip


def _with_heel_to_toe_dips(dip: np.ndarray, unloadings: Unloadings, troughs: Troughs, cop_y_mm: Rows) -> np.ndarray:
    """The dips once those between heel-only and toe-only load are added; the troughs beside these are swings.

    Sensors may be misnamed, so their names may not turn the deeper trough into the dip.
    """
    rolled = heel_then_toes(unloadings, cop_y_mm[:], troughs.ons, troughs.offs) & ~unloadings._deeper_than_neighbours
    beside_rolled = shifted(rolled, 1, False) | shifted(rolled, -1, False)
    return rolled | (dip & ~beside_rolled)


def _eased_within_contacts(foot: Support, other_foot: Support | None) -> Troughs:
    """Partial unloadings, but for the ordinary easing of mid-stance, which no other foot relieves."""
    start_s, end_s = foot.trace.at_s(foot.eased.lifts), foot.trace.at_s(foot.eased.ons)
    length_s = end_s - start_s
    relieved = other_foot.carries_throughout(start_s, end_s) if other_foot else length_s > LONGEST_MID_STANCE_S
    off_since_s, _ = foot.off_around((start_s + end_s) / 2)
    within_a_contact = np.isnan(off_since_s)
    return foot.eased.filled(~(relieved & within_a_contact & (length_s >= SHORTEST_SWING_S)))


def _shuffles(foot: Support, eased: Troughs, due_s: np.ndarray) -> np.ndarray:
    """The deepest partial unloading in each of the (start, end) rows of ``due_s``, the turns that the foot missed.

    In a tight turn a foot slides round. A sensor that is not calibrated can read half its range at a light touch.
    """
    edges_passed = np.searchsorted(due_s.ravel(), foot.trace.at_s(eased.ons), "right")
    step_is_due = edges_passed % 2 == 1  # past a start, and not yet past its end
    by_turn_then_depth = np.lexsort((Shapes.of(foot.trace, eased).valley, edges_passed))
    first_of_its_turn = np.diff(edges_passed[by_turn_then_depth], prepend=-1) != 0
    deepest = np.zeros(len(eased.ons), bool)
    deepest[by_turn_then_depth[first_of_its_turn]] = True
    return step_is_due & deepest & foot.levels.floor_is_known_at(eased.ons)
