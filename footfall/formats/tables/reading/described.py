"""The columns that a name or a spelling settles as something other than pressure."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from footfall.formats.options import MOTION_KINDS
from footfall.formats.tables._vocabulary import ELSEWHERE, PRESSURE, has, terms
from footfall.formats.tables.columns import Column
from footfall.formats.tables.reading import naming
from footfall.formats.tables.reading.sample import Sample
from footfall.formats.tables.reading.signals import FEWEST_CYCLES, Shape, Signal

ATMOSPHERES = (1013.0, 101_300.0, 101.3)  # in hPa, Pa and kPa
AIR_LEVEL = 0.25  # of an atmosphere: from a mountain to the shore
AIR_RANGE = 0.005  # of an atmosphere, within one recording


def by_name_or_spelling(column: Column, sample: Sample) -> Column:
    """Settle, with a reason, the columns that cannot be pressure sensors. The rest are left without one."""
    if column.reason:
        return column
    cells = sample.some_cells(column.index)
    underived = re.sub(r"[_ ]d$", "", column.name, flags=re.IGNORECASE)
    if column.kind == "label":
        return replace(column, reason="it is named as a label")
    if cells and not sample.is_numeric(column.index):
        return column.left_out("it never changes" if len(set(cells)) == 1 else "it holds text")
    if has(terms(column.name), ELSEWHERE) and not naming.is_placed(column):
        return column.left_out("it is named for another part of the body")
    if column.kind in ("baro", *MOTION_KINDS):
        return replace(column, reason="it is named as a motion sensor")
    if not cells and column.kind != "sensor" and column.side == "unknown":
        return column.left_out("it is empty")
    if underived != column.name and underived in sample.dialect.names:
        return column.left_out("it is the rate of change of another column")
    return replace(column, kind="") if column.kind == "side" else column


def as_air_pressure(column: Column, signal: Signal, columns: list[Column]) -> Column:
    """A lone "pressure" that stays at one atmosphere is a barometer's, and a "barometer" that is trodden on is not."""
    if column.kind == "baro" and signal.shape is Shape.HUMPS and signal.span > AIR_RANGE * abs(signal.low):
        return replace(column, kind="", reason="") if len(signal.cycles) >= FEWEST_CYCLES else column
    if column.reason or not has(terms(column.name), PRESSURE) or naming.is_numbered(column) or naming.is_placed(column):
        return column
    if not any(abs(signal.low / one - 1) < AIR_LEVEL and signal.span < AIR_RANGE * one for one in ATMOSPHERES):
        return column
    reason = "it stays at the pressure of the air"
    return (
        replace(column, kind="baro", unit="counts", scale=1.0, reason=reason)
        if has_motion(columns)
        else column.left_out(reason)
    )


def has_motion(columns: list[Column]) -> bool:
    axes = Counter((side, kind) for side, kind, _ in {(one.side, one.kind, one.axis) for one in columns if one.axis})
    return any(count == 3 and kind in MOTION_KINDS for (_, kind), count in axes.items())
