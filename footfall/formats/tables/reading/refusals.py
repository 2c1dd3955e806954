"""Tables that hold no samples of pressure, and the sentence that says what they hold."""

from __future__ import annotations

import numpy as np

from footfall.formats.tables._vocabulary import has, terms
from footfall.formats.tables.columns import Column
from footfall.formats.tables.reading.clocks import DURATION
from footfall.formats.tables.reading.naming import Trust
from footfall.formats.tables.reading.row_keys import take_turns_unmarked
from footfall.formats.tables.reading.sensors import Candidates, is_array
from footfall.formats.tables.reading.signals import FEWEST_ROWS, Shape, Signal

NO_SENSOR = "No column looks like a pressure sensor"
OF_STEPS = "Each row of this table is a step, not a sample; export the raw data from the insole's software."
TWO_DEVICES = "The rows take turns between two devices, and no column says which is which; add one that names the foot."
_PER_STEP = r"cadence|strides?|stance|swing|contact|duration|gct"
_STEP = r"steps?|strides?|cycles?"
_CHANGING_SHARE = 0.6  # of the rows; beside samples, a step's figures change once a step
_FOLLOWS_ON = 0.85  # correlation of one sample of a load with the next


def of_rows(columns: list[Column], signals: dict[int, Signal], found: Candidates, *, keyed: bool) -> str:
    """Why the rows are not one device's samples, or "". ``keyed`` rows each name their foot."""
    own = [signals[one.index] for one in found.columns]
    if _is_table_of_steps(columns, signals, [one for one in own if one.span]):
        return OF_STEPS
    return TWO_DEVICES if not keyed and take_turns_unmarked(own) else ""


def _is_table_of_steps(columns: list[Column], signals: dict[int, Signal], loads: list[Signal]) -> bool:
    """Its durations and step numbers change on every row, and no load rises and falls over several rows."""
    changing = [
        one
        for one in columns
        if one.index in signals and (np.diff(signals[one.index].values) != 0).mean() > _CHANGING_SHARE
    ]
    figures = [one for one in changing if one.reason == DURATION or has(terms(one.name), _PER_STEP)]
    numbers = [one for one in changing if has(terms(one.name), _STEP) and signals[one.index].shape is not Shape.HUMPS]
    flowing = [
        one for one in loads if one.smoothness > _FOLLOWS_ON or (one.shape is Shape.HUMPS and len(one.cycles) > 3)
    ]
    return bool(figures) and len({*figures, *numbers}) > 1 and 2 * len(flowing) <= len(loads)


def is_like_pressure(found: Candidates, signals: dict[int, Signal], *, walked: bool, motion: bool) -> bool:
    """Named sensors may lie idle, as in standing. Without a name, something must come to rest and leave it again."""
    own = [signals[one.index] for one in found.columns]
    moving = [one for one in own if one.span]
    rests = any(one.is_like_pressure for one in found.peers)
    swinging = [one for one in moving if one.shape is Shape.SWINGS and one.smoothness > _FOLLOWS_ON]
    if found.trust >= Trust.CHANNEL or (is_array(found.columns) and not any(one.signed for one in own)):
        return rests or found.trust is Trust.PRESSURE or 2 * len(swinging) <= len(moving)
    jumps = 2 * sum(one.shape is Shape.SPIKES and not one.stepped for one in moving) > len(moving)
    if motion:
        return (rests or (jumps and walked)) and not all(one.stepped for one in moving)
    return rests or jumps or len(own[0].values) < FEWEST_ROWS


def nothing_like_pressure(signals: dict[int, Signal]) -> str:
    moving = [one for one in signals.values() if one.span and one.shape is not Shape.RAMP]
    if not moving:
        return f"{NO_SENSOR}: none holds numbers that rise and fall."
    swinging = 2 * sum(one.shape is Shape.SWINGS for one in moving) >= len(moving)
    return f"{NO_SENSOR}, which rests and rises in humps{': this seems to be a table of motion alone' * swinging}."
