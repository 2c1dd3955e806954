"""Doubts that the reader of an unfamiliar table left open."""

from __future__ import annotations

from collections.abc import Iterator

from footfall.findings.doubts.doubt import EVERYTHING, READ_AGAIN, Doubt
from footfall.findings.doubts.evidence import Evidence


def left_open(evidence: Evidence) -> Iterator[Doubt]:
    for point in evidence.recording.how_read.open_points:
        yield Doubt(point.kind, f"{point.text} That can be corrected under {READ_AGAIN}.", EVERYTHING, correctable=True)
