"""Doubts about the samples themselves: faulty rows, and an insole that gives out."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from footfall.findings._doubts.doubt import EVERYTHING, Doubt
from footfall.findings._doubts.evidence import READ_AGAIN, Evidence
from footfall.model._faults import Fault, described, noted

ALONE_STEPS, ALONE_SHARE = 5, 0.05
_KINDS = {Fault.FROZEN: "frozen_values", Fault.PADDED: "zero_padding", Fault.WILD: "wild_values"}
_CAUSES = {
    Fault.FROZEN: "The connection probably dropped, and the logger repeated its last reading.",
    Fault.PADDED: "The connection probably dropped, and the logger wrote zeros in place of readings.",
    Fault.WILD: "No foot presses that hard; a corrupted packet or a loose lead is likely.",
}
_UNCOUNTED = "Any steps in that time are not counted; if they matter, record again with the receiver closer."
_REMEDIES = {
    Fault.FROZEN: _UNCOUNTED,
    Fault.PADDED: _UNCOUNTED,
    Fault.WILD: "The results do not use them; if it happens again, check the insole's lead and battery.",
}


def faulty_rows(evidence: Evidence) -> Iterator[Doubt]:
    """Rows left out on reading spoil nothing else. Those that a stored session still holds may spoil anything."""
    recording = evidence.recording
    for fault, kind in _KINDS.items():
        held = {side: one.faults[fault] for side, one in evidence.survey.quality.items() if fault in one.faults}
        start_s, end_s = evidence.analysis.span_s
        held = {side: one for side, one in held.items() if ((one.last_s >= start_s) & (one.first_s <= end_s)).any()}
        if note := noted(fault, recording.notes):
            yield Doubt(kind, f"{note} {_CAUSES[fault]} {_REMEDIES[fault]}")
        elif held:
            text = (
                f"{described(fault, held, recording.feet, removed=False)} {_CAUSES[fault]} This session was stored "
                f"with them in it: read the file again, under {READ_AGAIN}, to leave them out."
            )
            yield Doubt(kind, text, EVERYTHING, correctable=True)


def insole_gives_out(evidence: Evidence) -> Iterator[Doubt]:
    """Feet take turns, so a run of one foot's steps with none of the other's between them has lost the other's."""
    steps = evidence.analysis.steps
    for (side, own), other in zip(steps.items(), reversed(steps.values()), strict=True):
        between = np.bincount(np.searchsorted(own["on_s"].to_numpy(), other["on_s"].to_numpy()), minlength=1)
        alone = int(between[between >= ALONE_STEPS].sum())
        if own is not other and alone > ALONE_SHARE * len(other):
            remedy = "Trim the session to where both worked" if len(own) else "Record again"
            text = (
                f"The {side} insole shows no steps during {alone:,} of the other foot's, so the total is too low if "
                f"it was walking then. It may have slipped, or lost power or its connection. {remedy}, unless that "
                "foot was kept off the ground."
            )
            yield Doubt("insole_gave_out", text, frozenset({"count"}))
