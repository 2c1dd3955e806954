"""What a reader finds in one file, before files are combined into a recording."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime

from footfall.errors import Question
from footfall.layouts import Layout
from footfall.model.arrays import Rows
from footfall.model.recording import HowRead, Label

ASSUMED_LAYOUT = "The sensor layout is assumed"


@dataclass
class Stream:
    """One foot's pressure sensors, or its motion sensors, on the file's own clock in seconds.

    ``motion`` maps acc, gyro, mag and baro to their first column, and is empty for pressure.
    """

    side: str
    time_s: Rows
    values: Rows
    channels: tuple[str, ...]
    unit: str = "counts"
    layout: Layout | None = None
    total_n: Rows | None = None
    motion: dict[str, int] = field(default_factory=dict)

    @property
    def span_s(self) -> tuple[float, float]:
        return float(self.time_s[:1][0]), float(self.time_s[-1:][0])


@dataclass
class Capture:
    """``questions`` concern matters, such as the date, that the analysis does not depend on.

    ``inverted`` is whether the sensors read highest when unloaded, if the reader has judged that.
    ``right_lead_s`` is how far the right foot's clock is ahead of the left's, by the order in which their rows came.
    """

    format: str
    streams: list[Stream]
    name: str = ""
    labels: list[Label] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    started: datetime | None = None
    simulated: bool = False
    inverted: bool | None = None
    how_read: HowRead = field(default_factory=HowRead)
    right_lead_s: float = 0.0

    @property
    def span_s(self) -> tuple[float, float]:
        starts, ends = zip(*(stream.span_s for stream in self.streams), strict=True)
        return min(starts), max(ends)
