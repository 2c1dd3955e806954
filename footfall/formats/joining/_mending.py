"""Leaves out the rows that no foot produced, a block at a time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from footfall.formats.capture import Stream
from footfall.formats.joining._insoles import Insole
from footfall.model.arrays import Rows, Spool, block_slices
from footfall.model.faults import Fault, Motion, Stretches, described, find_faults
from footfall.model.faults.holds import LONGEST_FLIGHT_S, find_holds
from footfall.model.recording import Foot
from footfall.model.side_by_side import side_by_side

_SAME_MOMENT_SAMPLES = 1.5
_MOST_MENDINGS = 3


def mended_feet(insoles: dict[str, Insole], build: Callable[[Insole], Foot], folder: Path | None) -> dict[str, Foot]:
    """The feet without their faulty rows, which ``insoles`` are left to record.

    Faults mislead the guesses of polarity and unloaded level, and a large one hides a smaller, so a foot that had any
    is built and searched again.
    """
    feet = side_by_side(lambda side: build(insoles[side]), insoles)
    motions = {side: _motion_on_the_same_link(insole) for side, insole in insoles.items()}
    for _ in range(_MOST_MENDINGS):
        faults = {side: find_faults(foot, motions[side]) for side, foot in feet.items()}
        if not any(faults.values()):
            break
        searched = dict(feet)
        for (side, insole), (other_side, other) in zip(insoles.items(), reversed(insoles.items()), strict=True):
            found = faults[side]
            if other is not insole and other.capture is insole.capture:
                lead_s = other.origin_s - insole.origin_s
                theirs = {fault: one.later(lead_s) for fault, one in faults[other_side].items()}
                found = _without_hand_overs(feet[side], found, searched[other_side], lead_s)
                found = _with_shared_stalls(feet[side], found, theirs)
            mended = without(insole.pressure, [*found.values()], insole.origin_s, folder, f"{side}-mended")
            if mended is not insole.pressure:
                insole.pressure = mended
                for fault, one in found.items():
                    insole.faults[fault] = insole.faults[fault] + one if fault in insole.faults else one
                feet[side] = build(insole)
    return feet


def fault_notes(insoles: dict[str, Insole], feet: dict[str, Foot]) -> list[str]:
    places = {
        fault: {side: one.faults[fault] for side, one in insoles.items() if fault in one.faults} for fault in Fault
    }
    return [described(fault, where, feet, removed=True) for fault, where in places.items() if where]


def _motion_on_the_same_link(insole: Insole) -> Motion | None:
    """A motion file of its own comes from another device, and says nothing of the insole's connection."""
    if insole.motion is None or insole.motion_capture is not insole.capture:
        return None
    return Motion(insole.motion.time_s[:] - insole.origin_s, insole.motion.values)


def _without_hand_overs(foot: Foot, own: dict[Fault, Stretches], other: Foot, lead_s: float) -> dict[Fault, Stretches]:
    """Load that leaps to the other insole is not lost: the feet changed places, and the zeros are a real swing."""
    found = dict(own)
    if zeros := found.pop(Fault.PADDED, None):
        lost, gained = -_leap(foot, zeros.first_s), _leap(other, zeros.first_s - lead_s)
        padded = (zeros.last_s - zeros.first_s > LONGEST_FLIGHT_S) | ~(np.abs(gained - lost) < 0.5 * lost)
        if padded.any():
            found[Fault.PADDED] = _between(foot, zeros.first_s[padded], zeros.last_s[padded])
    return found


def _leap(foot: Foot, at_s: np.ndarray) -> np.ndarray:
    rows = np.searchsorted(foot.time_s, at_s - 0.5 / foot.rate_hz).clip(1, len(foot.time_s) - 1)
    level = foot.signals["average"][:]
    return level[rows] - level[rows - 1]


def _with_shared_stalls(
    foot: Foot, own: dict[Fault, Stretches], other: dict[Fault, Stretches]
) -> dict[Fault, Stretches]:
    """Add the stretches in which this foot stood just as still as the other's frozen or padded readings.

    A logger that stalls stops both feet, but the one that was in the air cannot show it.
    """
    found = dict(own)
    if Fault.PADDED in own and Fault.FROZEN in other:  # frozen at zero
        zeros = found.pop(Fault.PADDED)
        apart = ~_inside((zeros.first_s + zeros.last_s) / 2, other[Fault.FROZEN])
        if apart.any():
            found[Fault.PADDED] = _between(foot, zeros.first_s[apart], zeros.last_s[apart])
    own = dict(found)
    slack_s = _SAME_MOMENT_SAMPLES / foot.rate_hz
    for fault in (one for one in other if one is not Fault.WILD):
        holds, theirs = find_holds(foot), other[fault]
        first_s, last_s = foot.time_s[holds.starts], foot.time_s[holds.stops - 1]
        around = np.searchsorted(first_s, theirs.first_s + slack_s) - 1
        still = (np.append(last_s, -np.inf)[around] >= theirs.last_s - slack_s) & (
            theirs.last_s - theirs.first_s > foot.gap_s
        )
        for known in own.values():
            still &= ~_inside((theirs.first_s + theirs.last_s) / 2, known)
        if still.any():
            held_s = first_s[around[still]], last_s[around[still]]
            added = _between(foot, theirs.first_s[still].clip(*held_s), theirs.last_s[still].clip(*held_s))
            found[fault] = found[fault] + added if fault in found else added
    return found


def _between(foot: Foot, first_s: np.ndarray, last_s: np.ndarray) -> Stretches:
    return Stretches.of_rows(foot, np.searchsorted(foot.time_s, first_s), np.searchsorted(foot.time_s, last_s, "right"))


def without(stream: Stream, stretches: list[Stretches], origin_s: float, folder: Path | None, name: str) -> Stream:
    """The stream less its rows in the stretches, whose times count from ``origin_s``. It keeps at least two rows."""
    if not stretches:
        return stream
    keep = np.ones(len(stream.time_s), bool)
    for rows in block_slices(0, len(keep)):
        for one in stretches:
            keep[rows] &= ~_inside(np.round(stream.time_s[rows] - origin_s, 6), one)
    if keep.all() or keep.sum() < 2:
        return stream

    def kept(array: Rows, part: str) -> Rows:
        spool = Spool(folder, f"{name}-{part}", np.dtype(array.dtype).str)
        for rows in block_slices(0, len(array), len(stream.channels)):
            spool.append(array[rows][keep[rows]])
        return spool.finish()

    total_n = None if stream.total_n is None else kept(stream.total_n, "total")
    return replace(stream, time_s=kept(stream.time_s, "stamps"), values=kept(stream.values, "values"), total_n=total_n)


def _inside(time_s: np.ndarray, stretches: Stretches) -> np.ndarray:
    return np.searchsorted(stretches.first_s, time_s, "right") > np.searchsorted(stretches.last_s, time_s, "left")
