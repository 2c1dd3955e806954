"""Doubts about the motion sensors."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from footfall.findings._doubts.doubt import Doubt
from footfall.findings._doubts.evidence import FEWEST_STRIDES, Evidence, Strides, insoles
from footfall.measures.parameters import statistic, symmetry_index
from footfall.model.recording import GRAVITY

CLIPPED_SHARE = 0.1
DISAGREEMENT_PCT = 10.0
TURNING_DEG_S, TURNING_SHARE = 50.0, 0.7
_SENSORS = {
    "acc": ("accelerometer", lambda limit: f"±{limit / GRAVITY:.2g} g", "±16 g"),
    "gyro": ("gyroscope", lambda limit: f"±{limit:,.0f}°/s", "±2,000°/s"),
}


def clipped_sensors(evidence: Evidence) -> Iterator[Doubt]:
    """What lies beyond a sensor's range is lost to the integration, which then finds short strides and false slopes."""
    spoilt = {}
    for side, table in evidence.contacts.items():
        clipped = table["clipped"].to_numpy()[table["step"].to_numpy()] > 0 if "clipped" in table else np.empty(0)
        if clipped.sum() > CLIPPED_SHARE * len(clipped):
            spoilt[side] = int(clipped.sum())
    for kind, (sensor, written, needed) in _SENSORS.items():
        quality = evidence.survey.quality
        if limits := {side: quality[side].clipped[kind] for side in spoilt if kind in quality[side].clipped}:
            text = (
                f"{insoles([*limits])}'s {sensor} is clipped at {written(min(limits.values()))}, the end of its range, "
                f"so {sum(spoilt[side] for side in limits):,} strides have no length or slope. Set the range to "
                f"{needed} and record again, or enter the distance walked."
            )
            yield Doubt(f"{sensor}_clipped", text, frozenset({"distance"}))


def motion_out_of_step(evidence: Evidence) -> Iterator[Doubt]:
    """A foot lies still in mid-stance and turns fastest in swing, and so must its own gyroscope."""
    wrong = [side for side, strides in evidence.strides.items() if _turns_while_flat(strides)]
    if wrong:
        text = (
            f"{insoles(wrong)}'s motion sensors move while its pressure sensors show the foot flat on the ground. They "
            "may belong to the other foot, or run on another clock: check their columns or their file."
        )
        yield Doubt("motion_out_of_step", text, frozenset({"distance", "activities"}), correctable=True)


def _turns_while_flat(strides: Strides) -> bool:
    imu = strides.foot.imu
    if imu is None or "gyro" not in imu.groups:
        return False
    stance_s = strides.off_s - strides.on_s
    edges_s = [strides.on_s + 0.25 * stance_s, strides.on_s + 0.55 * stance_s, strides.off_s, strides.next_s]
    turning = []
    for rows in np.searchsorted(imu.time_s, np.column_stack(edges_s)):
        if (np.diff(rows) > 0).all():
            speed = np.linalg.norm(imu.read("gyro", slice(rows[0], rows[3])), axis=1)
            flat, _, swing = np.split(speed, rows[1:3] - rows[0])
            turning.append(flat.mean() > max(swing.mean(), TURNING_DEG_S))
    return len(turning) >= FEWEST_STRIDES and bool(np.mean(turning) > TURNING_SHARE)


def stride_lengths_disagree(evidence: Evidence) -> Iterator[Doubt]:
    """Both feet arrive at the same place, so their strides are equally long even where a limp makes steps unequal."""
    lengths = [statistic(steps, "length_m") for steps in evidence.analysis.steps.values()]
    if len(lengths) == 2 and abs(symmetry_index(lengths[0].mean, lengths[1].mean)) > DISAGREEMENT_PCT:
        text = (
            f"The motion sensors give strides of {lengths[0].mean:.2f} m on the left and {lengths[1].mean:.2f} m on "
            "the right. Both feet cover the same ground, so this is a sensor error, not an asymmetry: check that "
            "neither sensor is loose, and calibrate them, or enter the distance walked."
        )
        yield Doubt("stride_lengths_disagree", text, frozenset({"distance"}))
