"""Rows that no foot produced: frozen readings, zero padding and bursts of wild values.

Joining leaves them out. The survey looks again, since a stored session may still hold them. Both work from a foot's
one-value-a-sample signals, so neither reads all its sensors. Start at ``find_faults`` below.

    bursts.py       wild values
    holds.py        runs of identical rows, and what can be measured of each
    stalls.py       which of those runs are frozen or padded, and which are a foot at rest
    resolution.py   the smallest change that a signal shows
    stretches.py    the kinds of fault, where one lies, and the note that records it

"Chosen" beside a limit means that no measurement or paper fixes the value: it was set during development, and is held
only by the tests and the share of sound recordings doubted in docs/validation.md.

A new fault is a member of ``Fault``, a search called from ``find_faults``, and its words in
``footfall.findings.doubts.samples``.
"""

from __future__ import annotations

from footfall.model.faults.bursts import wild_bursts
from footfall.model.faults.stalls import Motion, stalls
from footfall.model.faults.stretches import Fault, Stretches, described, noted
from footfall.model.recording import Foot

__all__ = ["Fault", "Motion", "Stretches", "described", "find_faults", "noted"]

FEWEST_ROWS = 30  # a fault is judged against what is usual for the foot, which fewer rows do not show; chosen


def find_faults(foot: Foot, motion: Motion | None = None) -> dict[Fault, Stretches]:
    """The kinds of fault that the foot's samples hold, and where. Wild values hide the others until they are gone.

    ``motion`` stands in for the foot's own IMU before that is built.
    """
    if len(foot.time_s) < FEWEST_ROWS:
        return {}
    if foot.imu:
        motion = Motion(foot.imu.time_s, foot.imu.values)
    bursts = wild_bursts(foot)
    faults = {Fault.WILD: bursts} if len(bursts.starts) else stalls(foot, motion)
    return {fault: Stretches.of_rows(foot, *spans) for fault, spans in faults.items() if len(spans.starts)}
