"""Several recordings of one visit, laid one after another on one clock.

A pause lies between them that nothing is timed across. So every measure pools the passes' strides, each counting once.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from footfall.errors import ReadError
from footfall.formats.names import file_stem
from footfall.model.arrays import Rows, Spool, block_slices
from footfall.model.recording import Foot, HowRead, Imu, Label, Recording
from footfall.model.reduce import block_extremes
from footfall.model.signals import with_signals

MOST_PASSES = 50  # a table that can still be read through
PAUSE_S = 4.0  # longer than any stride, and than the break that ends a walking bout
RATE_TOLERANCE = 0.25  # a link that loses samples seems this much slower in one pass than in another

NamedRecording = tuple[str, Recording]


def why_not_one_visit(passes: Sequence[NamedRecording]) -> str | None:
    """Passes come from the same insoles, on the same day."""
    if len(passes) > MOST_PASSES:
        return f"A visit has at most {MOST_PASSES} passes, and these are {len(passes)}."
    first_name, first = passes[0]
    for name, recording in passes[1:]:
        if _insoles(recording) != _insoles(first):
            return f"{first_name} and {name} are not passes of one visit: their feet, sensors or units differ."
        if abs(recording.rate_hz / first.rate_hz - 1) > RATE_TOLERANCE:
            rates = f"{first.rate_hz:.3g} and {recording.rate_hz:.3g} Hz"
            return f"{first_name} and {name} are not passes of one visit: they were sampled at {rates}."
    days = sorted({recording.started.date().isoformat() for _, recording in passes if recording.started})
    return f"These are not passes of one visit: they date from {days[0]} to {days[-1]}." if len(days) > 1 else None


def _insoles(recording: Recording) -> list[tuple[object, ...]]:
    return [
        (side, len(foot.channels), foot.unit, foot.load_unit, foot.inverted, foot.layout and foot.layout.name)
        for side, foot in recording.feet.items()
    ]


def joined(passes: Sequence[NamedRecording], folder: Path | None) -> Recording:
    """The passes in the order of their clocks, or else of their names. One that is given twice counts once."""
    if refusal := why_not_one_visit(passes):
        raise ReadError(refusal)
    passes, notes = _without_repeats(_in_order(passes))
    names, recordings = zip(*passes, strict=True)
    if len(recordings) == 1:
        return replace(recordings[0], notes=(*notes, *recordings[0].notes))
    lengths_s = np.array([recording.duration_s for recording in recordings])
    pause_s = max(PAUSE_S, 2 * max(foot.gap_s for recording in recordings for foot in recording.feet.values()))
    starts_s = np.append(0, np.cumsum(np.ceil(lengths_s + pause_s))[:-1]).tolist()
    labels = [
        Label(label.start_s + start_s, label.end_s + start_s, label.label)
        for recording, start_s in zip(recordings, starts_s, strict=True)
        for label in recording.labels
    ]
    return Recording(
        recordings[0].format,
        {side: _foot([one.feet[side] for one in recordings], starts_s, folder) for side in recordings[0].feet},
        tuple(labels),
        (*dict.fromkeys(notes), *_pooled_notes(recordings)),
        recordings[0].started,
        any(recording.simulated for recording in recordings),
        tuple(map(Label, starts_s, (starts_s + lengths_s).tolist(), map(file_stem, names))),
        HowRead.of_all([recording.how_read for recording in recordings]),
    )


def _pooled_notes(recordings: Sequence[Recording]) -> list[str]:
    """Each note once. One that holds for only some passes ends on their numbers: notes are known by their openings."""
    notes = []
    for note in dict.fromkeys(note for recording in recordings for note in recording.notes):
        numbers = [str(number) for number, recording in enumerate(recordings, 1) if note in recording.notes]
        which = f"{'Pass' if len(numbers) == 1 else 'Passes'} {', '.join(numbers)}"
        notes.append(note if len(numbers) == len(recordings) else f"{note} ({which} only.)")
    return notes


def _in_order(passes: Sequence[NamedRecording]) -> list[NamedRecording]:
    """By name, "pass2" comes before "pass10"."""
    all_are_dated = all(recording.started for _, recording in passes)

    def place(one: NamedRecording) -> tuple[str, str]:
        name, recording = one
        return str(recording.started) * all_are_dated, re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.lower())

    return sorted(passes, key=place)


def _without_repeats(passes: list[NamedRecording]) -> tuple[list[NamedRecording], list[str]]:
    """A copy of a file would narrow every margin without adding a stride."""
    by_content: dict[bytes, NamedRecording] = {}
    notes = []
    for name, recording in passes:
        content = b"".join(foot.extremes["sensors"][:].tobytes() for foot in recording.feet.values())
        if content in by_content:
            notes.append(f"{name} is the same recording as {by_content[content][0]}, and counts once.")
        by_content.setdefault(content, (name, recording))
    return list(by_content.values()), notes


def _stacked(parts: Iterable[Rows], folder: Path | None, name: str, dtype: str = "<f4") -> Rows:
    spool = Spool(folder, f"passes-{name}", dtype)
    for part in parts:
        for rows in block_slices(0, len(part), int(np.prod(part.shape[1:]))):
            spool.append(part[rows])
    return spool.finish()


def _clock_s(parts: Sequence[Foot | Imu], starts_s: Sequence[float]) -> np.ndarray:
    return np.concatenate([part.time_s + start_s for part, start_s in zip(parts, starts_s, strict=True)]).round(6)


def _foot(feet: list[Foot], starts_s: list[float], folder: Path | None) -> Foot:
    """A sensor's zero is the least that any pass found, since in a short one it may never be relieved."""
    first, side = feet[0], feet[0].side
    foot = replace(
        first,
        time_s=_clock_s(feet, starts_s),
        values=_stacked((one.values for one in feet), folder, f"{side}-values"),
        rate_hz=float(np.median([one.rate_hz for one in feet])),
        zero=(np.max if first.inverted else np.min)([one.zero for one in feet], axis=0),
        imu=_imu(feet, starts_s, folder),
    )
    loads_n = (one.signals["load"] for one in feet)  # which may be the vendor's own total
    total_n = _stacked(loads_n, folder, f"{side}-total") if first.load_unit == "N" else None
    return with_signals(foot, folder, total_n=total_n)


def _imu(feet: list[Foot], starts_s: list[float], folder: Path | None) -> Imu | None:
    """Only if every pass has the same motion sensors. What they recorded outside their pass is dropped."""
    imus = [foot.imu for foot in feet if foot.imu and feet[0].imu and foot.imu.groups == feet[0].imu.groups]
    if len(imus) < len(feet):
        return None
    within = []
    for imu, foot in zip(imus, feet, strict=True):
        rows = slice(*np.searchsorted(imu.time_s, (-PAUSE_S / 4, foot.time_s[-1] + PAUSE_S / 4)))
        within.append(replace(imu, time_s=imu.time_s[rows], values=imu.values[rows]))
    values = _stacked((imu.values for imu in within), folder, f"{feet[0].side}-imu")
    blocks = (block_extremes(values[rows]) for rows in block_slices(0, len(values), values.shape[1]))
    extremes = _stacked(blocks, folder, f"{feet[0].side}-imu-extremes")
    return replace(imus[0], time_s=_clock_s(within, starts_s), values=values, extremes=extremes)
