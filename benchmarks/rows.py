"""A line of the table in docs/performance.md."""

from __future__ import annotations

from typing import NamedTuple


class Row(NamedTuple):
    work: str
    measured: str
    target: str = ""


def ratio(work_s: float, yardstick_s: float) -> str:
    return f"{work_s / yardstick_s:.2f}× ({work_s:.2f} s, {yardstick_s:.2f} s)"
