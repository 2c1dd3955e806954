"""Brings two feet onto one clock: by the user's word, by the order of rows, by a stamp, or by their taking turns."""

from __future__ import annotations

from dataclasses import dataclass

from footfall.errors import ReadError
from footfall.formats.capture import Capture
from footfall.formats.clocks.stamps import as_moment
from footfall.model.alternation import UNSETTLED, align, shift_note
from footfall.model.recording import Foot

REACH_S = 120.0  # the longest that it takes to switch on one insole after the other
SAME_START_S = 0.05  # a few samples
LIMP_S = 0.2  # a smaller shift may be the walker's own, and is left in
GOOD_FIT = 0.7  # the negative correlation of two feet that take turns
_STAMP_RESOLUTION_S = 1.0  # headers give their start in whole seconds
_LONGEST_OWN_SHIFT_S = 86_400.0


@dataclass(frozen=True)
class Shift:
    """Seconds to add to the right foot's clock, and what to say of it.

    A shift ``on_trial`` is only made to see whether it is a remedy: the files are refused either way.
    """

    by_s: float = 0.0
    notes: tuple[str, ...] = ()
    on_trial: bool = False


def is_dated(capture: Capture) -> bool:
    """Whether the file's clock is the calendar's, and not a count from switching on."""
    return as_moment(capture.span_s[0]) is not None


def first_shift(left: Capture, right: Capture, spans_s: list[tuple[float, float]], asked_s: float | None) -> Shift:
    """What can be told before the loads are known. ``spans_s`` are those of the left and the right foot's clocks."""
    (left_s, left_end_s), (right_s, right_end_s) = spans_s

    def overlap(by_s: float) -> bool:
        return min(left_end_s, right_end_s + by_s) > max(left_s, right_s + by_s)

    if left is right and left.right_lead_s and asked_s is None:
        reason = " so that rows which arrived together share a time, since each insole has its own clock."
        return Shift(-left.right_lead_s, (shift_note(-left.right_lead_s, reason),))
    shift = _by_stamps(left, right)
    calendar = bool(shift.notes) or (is_dated(left) and is_dated(right))
    if not overlap(shift.by_s + (asked_s or 0)) and not overlap(shift.by_s) and left is not right and not calendar:
        shift = Shift(left_s - right_s, ("The two files' clocks do not overlap, so each counts from its first row.",))
    if asked_s is not None:
        shift = Shift(shift.by_s + asked_s, (*shift.notes, shift_note(asked_s, ", as asked.")))
    if overlap(shift.by_s) or (left is right and asked_s is None):
        return shift
    if asked_s is not None:
        raise ReadError(f"With the right foot's clock shifted by {asked_s:g} s, the two feet have no time in common.")
    return Shift(left_s - right_s, on_trial=True)


def _by_stamps(left: Capture, right: Capture) -> Shift:
    """Clocks that each count from their own start are placed by the start times in the files' headers."""
    if left is right or not (left.started and right.started) or (is_dated(left) and is_dated(right)):
        return Shift()
    later_s = (right.started - left.started).total_seconds()
    by_s = later_s - (right.span_s[0] - left.span_s[0])
    if abs(by_s) < SAME_START_S:
        return Shift()
    return Shift(by_s, (f"The files were aligned by their start times: the right one starts at {later_s:+.10g} s.",))


def by_alternation(left: Foot, right: Foot, files: tuple[Capture, Capture], first: Shift) -> Shift:
    """A further shift for feet from two files. Clocks under which the feet already take turns are left alone.

    Aligning by alternation centres each stance on the other foot's swing, which would hide part of a limp.
    """
    if first.on_trial:
        raise _not_one_session(left, right, files, first.by_s - _by_stamps(*files).by_s)
    apart_s = abs(float(left.time_s[0] - right.time_s[0]))
    if not first.by_s and max(apart_s, abs(float(left.time_s[-1] - right.time_s[-1]))) < SAME_START_S:
        return Shift()  # frame for frame, as one logger writes them
    stamped = all(file.started for file in files)
    guessed = bool(first.by_s) and not stamped
    found = align(left, right, reach_s=2 * _STAMP_RESOLUTION_S if stamped else REACH_S)
    if guessed and not (found and found.fit > GOOD_FIT):
        raise _not_one_session(left, right, files, 0.0)
    if found and (guessed or (abs(found.shift_s) > LIMP_S and found.fit > abs(found.fit_before))):
        note = shift_note(
            found.shift_s,
            " so that the feet take turns, since each file has its own clock. That makes the two step times about "
            "equal, so a difference between them cannot be told.",
        )
        return Shift(found.shift_s, (note, *[f"{UNSETTLED}."] * (not found.settled)))
    if stamped:
        return Shift()
    taken = f"The two files' clocks start {apart_s:.2f} s apart and are taken to be one clock"
    if found and found.fit_before > GOOD_FIT:
        return Shift(notes=(f"{taken}, since the feet take turns on it.",))
    return Shift(notes=(f"{taken}. If each insole kept its own, step time and double support are wrong.",))


def _not_one_session(left: Foot, right: Foot, files: tuple[Capture, Capture], tried_s: float) -> ReadError:
    """The refusal of feet that a shift of ``tried_s`` brought together. It offers one only if they then alternate."""
    problem = f"{files[0].name} and {files[1].name} are not one session: their clocks do not overlap"
    found = align(left, right, reach_s=REACH_S)
    if not (found and found.fit > GOOD_FIT):
        return ReadError(f"{problem}, and the feet do not take turns under any shift.")
    if abs(shift_s := tried_s + found.shift_s) > _LONGEST_OWN_SHIFT_S:
        return ReadError(f"{problem}.")
    return ReadError(f"{problem} (if one was set wrongly, pass --shift-right {shift_s:.2f}).")
