"""Combines the captures of one or more files into a recording."""

from __future__ import annotations

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from footfall.formats.capture import ASSUMED_LAYOUT, Capture
from footfall.formats.joining._insoles import Insole, build_foot, build_imu, clock_from, sort_into_insoles
from footfall.formats.joining._mending import fault_notes, mended_feet, without
from footfall.formats.joining._own_clocks import Shift, by_alternation, first_shift
from footfall.formats.options import ReadOptions
from footfall.model.faults import Fault
from footfall.model.recording import Foot, HowRead, Label, Recording


def assemble(captures: list[Capture], options: ReadOptions, folder: Path | None) -> Recording:
    insoles = sort_into_insoles(captures, options)
    main = next(iter(insoles.values()))
    main_start_s = min(one.pressure.span_s[0] for one in insoles.values() if one.capture is main.capture)
    notes = [note for capture in captures for note in capture.notes]
    feet = _feet_on_one_clock(insoles, options, folder, notes)
    notes += fault_notes(insoles, feet)
    if any(foot.inverted for foot in feet.values()):
        notes.append("The sensors read highest with no load on them, so their values were turned over.")
    if options.layout:
        notes = [note for note in notes if not note.startswith(ASSUMED_LAYOUT)]
    for side, insole in insoles.items():
        if insole.motion:
            stalls = [found for fault, found in insole.faults.items() if fault is not Fault.WILD]
            motion = without(insole.motion, stalls, insole.origin_s, folder, f"{side}-imu-mended")
            feet[side] = replace(feet[side], imu=build_imu(motion, side, insole.origin_s, folder, notes))
    if len(feet) > 1 and any(one.motion and one.side == "unknown" for capture in captures for one in capture.streams):
        notes.append("The motion sensors name neither foot, so they were left out.")
    labelled = next((capture for capture in captures if capture.labels), main.capture)
    origin_s = _origin_s(labelled, insoles)
    earlier = timedelta(seconds=round(main_start_s - _origin_s(main.capture, insoles)))
    return Recording(
        main.capture.format,
        dict(sorted(feet.items())),
        tuple(
            Label(round(one.start_s - origin_s, 6), round(one.end_s - origin_s, 6), one.label)
            for one in labelled.labels
        ),
        tuple(dict.fromkeys(notes)),
        main.capture.started and main.capture.started - earlier,
        main.capture.simulated,
        how_read=HowRead.of_all([capture.how_read for capture in captures]),
    )


def _feet_on_one_clock(
    insoles: dict[str, Insole], options: ReadOptions, folder: Path | None, notes: list[str]
) -> dict[str, Foot]:
    """Alternation is judged last, on loads that are free of faults."""
    starts_s = {side: insole.pressure.span_s[0] for side, insole in insoles.items()}
    left, right = insoles.get("left"), insoles.get("right")
    shift = Shift()
    if left and right:
        spans_s = [left.pressure.span_s, right.pressure.span_s]
        shift = first_shift(left.capture, right.capture, spans_s, options.shift_right_s)
    for side, origin_s in _origins_s(starts_s, shift.by_s).items():
        insoles[side].origin_s = origin_s
    feet = mended_feet(insoles, lambda insole: build_foot(insole, options, folder), folder)
    notes += shift.notes
    if not (left and right) or left.capture is right.capture or options.shift_right_s is not None:
        return feet
    further = by_alternation(feet["left"], feet["right"], (left.capture, right.capture), shift)
    notes += further.notes
    for side, origin_s in _origins_s(starts_s, shift.by_s + further.by_s).items():
        insole = insoles[side]
        if later_s := insole.origin_s - origin_s:
            insole.origin_s = origin_s
            insole.faults = {fault: found.later(later_s) for fault, found in insole.faults.items()}
            feet[side] = replace(feet[side], time_s=clock_from(insole.pressure, f"{side}-aligned", origin_s, folder))
    return feet


def _origins_s(starts_s: dict[str, float], shift_right_s: float) -> dict[str, float]:
    """What each foot's own clock reads at the recording's first sample."""
    shifts_s = {side: shift_right_s * (side == "right") for side in starts_s}
    first = min(starts_s, key=lambda side: starts_s[side] + shifts_s[side])
    return {side: starts_s[first] + (shifts_s[first] - shifts_s[side]) for side in starts_s}


def _origin_s(capture: Capture, insoles: dict[str, Insole]) -> float:
    """A file of both feet keeps its labels and its start time on the left foot's clock."""
    own = [side for side, one in insoles.items() if capture is one.capture or capture is one.motion_capture]
    return insoles[min(own or insoles)].origin_s
