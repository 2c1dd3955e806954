"""Where a fault lies, and the sentence that records it among a recording's notes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

import numpy as np

from footfall.model.recording import Foot
from footfall.vocabulary import counted, duration

_AS_GAP = "became a gap"

Spans = tuple[np.ndarray, np.ndarray]
"""First rows, and the rows after the last."""


class Fault(Enum):
    """Each value opens a note. Stored sessions are recognised by it, so it must never change."""

    FROZEN = "Frozen readings"
    PADDED = "Padding with zeros"
    WILD = "Wild values"


@dataclass(frozen=True)
class Stretches:
    """``first_s`` and ``last_s`` are the times of each stretch's first and last faulty sample."""

    first_s: np.ndarray
    last_s: np.ndarray
    rows: int

    @classmethod
    def of_rows(cls, foot: Foot, starts: np.ndarray, stops: np.ndarray) -> Stretches:
        return cls(foot.time_s[starts], foot.time_s[stops - 1], int((stops - starts).sum()))

    def __add__(self, other: Stretches) -> Stretches:
        first_s, last_s = np.append(self.first_s, other.first_s), np.append(self.last_s, other.last_s)
        return Stretches(np.sort(first_s), np.sort(last_s), self.rows + other.rows)

    def later(self, by_s: float) -> Stretches:
        return Stretches(self.first_s + by_s, self.last_s + by_s, self.rows)


def leaves_gap(stretches: Stretches, foot: Foot) -> bool:
    return bool((stretches.last_s - stretches.first_s).max() + 2 / foot.rate_hz > foot.gap_s)


def described(fault: Fault, places: dict[str, Stretches], feet: dict[str, Foot], *, removed: bool) -> str:
    """One sentence for all the feet that have the fault."""
    where = "both insoles" if len(places) > 1 else f"the {next(iter(places))} insole".replace("unknown ", "")
    side, worst = max(places.items(), key=lambda place: place[1].rows / feet[place[0]].rate_hz)
    first_s = min(float(one.first_s[0]) for one in places.values())
    at = f"{first_s:.1f} s" if first_s < 600 else duration(first_s)
    when = f"at {at}" if len(worst.first_s) == 1 else f"in {len(worst.first_s):,} places, the first at {at}"
    if fault is Fault.WILD or not leaves_gap(worst, feet[side]):
        rows = sum(one.rows for one in places.values())
        amount, fate = counted(rows, "row"), " was dropped" if rows == 1 else " were dropped"
    else:
        amount, fate = duration(worst.rows / feet[side].rate_hz), f" {_AS_GAP}"
    return f"{fault.value} in {where} {when}: {amount}{fate * removed}."


def noted(fault: Fault, notes: Iterable[str]) -> str | None:
    """The sentence that joining left about a fault that it removed. A few rows of zeros are only lost samples."""
    own = (note for note in notes if note.startswith(f"{fault.value} in "))
    return next((note for note in own if fault is Fault.WILD or _AS_GAP in note), None)
