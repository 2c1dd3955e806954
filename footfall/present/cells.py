"""Any of the catalogue's values as tiles and table cells."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from footfall.findings.wording import is_doubted
from footfall.measures.catalogue import BOTH, CATALOGUE, Reading, loads, strides
from footfall.study import Study
from footfall.vocabulary import SIDE_TITLES, number


@dataclass(frozen=True)
class Table:
    """A row of one cell is a heading. ``meanings`` explains a cell's jargon, by the cell's text."""

    header: list[str]
    rows: list[list[str]]
    meanings: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Headline:
    title: str
    value: str
    detail: str
    meaning: str
    doubted: bool = False

    @property
    def in_words(self) -> str:
        """Its value, with any small print."""
        return self.value + f" ({self.detail})" * bool(self.detail)


def explained(reading: Reading) -> str:
    return f"{reading.measure.meaning} Based on {reading.measure.rests_on.value}."


def tile(study: Study, key: str, detail: str, *, with_unit: bool = True) -> Headline:
    reading = study.measures[key]
    doubted = bool(reading) and is_doubted(key, study.doubts)
    detail = "in doubt" if doubted else f"needs {reading.lacks}" if reading.lacks else detail
    value, _, foot = reading.text(with_unit=with_unit).partition(" (")  # an asymmetry names its foot in the small print
    detail = "; ".join(filter(None, [foot.removesuffix(")"), detail]))
    return Headline(reading.measure.title, value, detail, explained(reading), doubted)


def with_spread(mean: float, sd: float, decimals: int) -> str:
    return number(mean, decimals) + (f" ± {number(sd, decimals)}" if math.isfinite(sd) else "")


def cell(reading: Reading, side: str) -> str:
    own = reading.of(side)
    if reading.measure.group == strides.VARIABLE and own.count:
        return f"{reading.text(side)} ({own.count:,} strides)"
    return with_spread(own.mean, own.sd, reading.decimals) if math.isfinite(own.sd) else reading.text(side)


def grouped(groups: Iterable[str], rows: Iterable[list[str]]) -> list[list[str]]:
    """With a heading wherever the group changes."""
    lines, last = [], None
    for group, row in zip(groups, rows, strict=True):
        lines += [[group]] * (group != last) + [row]
        last = group
    return lines


def readings_cells(study: Study, readings: list[Reading], *, headed: bool = False) -> Table:
    """A row a measure, with a column for each foot and for both, as far as any of them has a value there."""
    titles = {side: SIDE_TITLES[side] for side in study.recording.feet}
    titles = {BOTH: "Value"} if len(titles) == 1 else titles | {BOTH: "Both feet"}
    titles = {side: title for side, title in titles.items() if any(side in one.values for one in readings)}
    rows = [[one.heading, *(cell(one, side) if side in one.values else "" for side in titles)] for one in readings]
    rows = grouped((one.measure.group for one in readings), rows) if headed else rows
    return Table(["Measure", *titles.values()], rows, {one.heading: explained(one) for one in readings})


def other_cells(study: Study) -> Table:
    """Every measure that neither the table of parameters nor that of regions holds."""
    shown = (*strides.GROUPS, strides.ASYMMETRY, loads.BY_REGION)
    groups = [group for group in dict.fromkeys(one.group for one in CATALOGUE.values()) if group not in shown]
    return readings_cells(study, study.measures.in_groups(*groups), headed=True)
