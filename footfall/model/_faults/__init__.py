"""Rows that no foot produced: frozen readings, zero padding and bursts of wild values.

Joining leaves them out. The survey looks again, since a stored session may still hold them. Both work from a foot's
one-value-a-sample signals, so neither reads all its sensors.
"""

from __future__ import annotations

from footfall.model._faults.bursts import wild_bursts
from footfall.model._faults.holds import false_holds
from footfall.model._faults.stretches import Fault, Stretches, described, noted
from footfall.model.recording import Foot

__all__ = ["Fault", "Stretches", "described", "find_faults", "noted"]

_FEWEST_ROWS = 30


def find_faults(foot: Foot) -> dict[Fault, Stretches]:
    """The kinds of fault that the foot's samples hold, and where. Wild values hide the others until they are gone."""
    if len(foot.time_s) < _FEWEST_ROWS:
        return {}
    bursts = wild_bursts(foot)
    found = {Fault.WILD: bursts} if len(bursts[0]) else false_holds(foot)
    return {fault: Stretches.of_rows(foot, *rows) for fault, rows in found.items() if len(rows[0])}
