"""Splits a recording into activities by rules from biomechanics. docs/counting.md states them in words."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import ndimage

from footfall.gait.filters import gap_rows, running_median, shifted
from footfall.gait.screening import HOP, JUMP, MAX_STRIDE_S, ON_THE_SPOT, TAP
from footfall.gait.timeline import bout_at, bouts_from, paint
from footfall.model.recording import Foot, Recording

STAIR_RISE_M = 0.17
STAIR_GRADE = 0.25
SLOPE_DEG = 3.0
STANDING_SHARE = 0.42
USUAL_WEIGHT_N = 700.0
_RUN_STRIDE_S, _JOG_STRIDE_S, _JOG_STANCE_S, _JOG_DUTY, _JOG_WEIGHTS = 0.92, 0.8, 0.42, 0.55, 1.4
_PUSH_OFF_S, _SETTLING_S = 0.7, 0.6
_CELL_S = 0.25
_GAIT = np.array(["walking", "running", "stairs_up", "stairs_down", "slope_up", "slope_down", "other"], object)
_REST = np.array(["", "sitting", "standing", "other"], object)


def find_activities(recording: Recording, contacts: dict[str, pd.DataFrame]) -> tuple[pd.DataFrame, list[str]]:
    """Bouts as rows of start_s, end_s and label, and sentences on what the sensors could not tell."""
    steps = {side: table[table["step"]] for side, table in contacts.items()}
    gait = _gait_bouts(recording, steps)
    rest, notes = _rest_bouts(recording, contacts, steps, gait)
    if len(gait) and not any(table[["rise_m", "baro_rise_m"]].notna().any(axis=None) for table in steps.values()):
        notes.append("Stairs and slopes are shown as walking: telling them apart needs a gyroscope or a barometer.")
    return _absorb_slivers(paint(rest, gait)), notes


def _running(stance_s: np.ndarray, stride_s: np.ndarray, peak_weights: np.ndarray) -> np.ndarray:
    """A run has a flight. A slow jog may have none, but it is quicker than a walk and lands briefly or hard."""
    duty = stance_s / stride_s
    bouncing = ((duty < _JOG_DUTY) & (stance_s < _JOG_STANCE_S)) | (peak_weights > _JOG_WEIGHTS)
    return ((duty < 0.5) & (stride_s < _RUN_STRIDE_S)) | (bouncing & (stride_s < _JOG_STRIDE_S))


def _step_kinds(foot: Foot, steps: pd.DataFrame) -> np.ndarray:
    """An index into ``_GAIT`` for each step of one foot."""
    on_s = steps["on_s"].to_numpy()
    stance_s, swing_s = steps["off_s"].to_numpy() - on_s, on_s - steps["lift_s"].to_numpy()
    stance_s = np.where(stance_s < 2 * np.nan_to_num(shifted(stance_s, 1), nan=np.inf), stance_s, shifted(stance_s, 1))
    stride_s = stance_s + swing_s
    running = _running(stance_s, stride_s, steps["size"].to_numpy() * (foot.load_unit == "N")) & (foot.rate_hz >= 15)

    length_m, rise_m, baro_m = (steps[name].to_numpy(float) for name in ("stride_length_m", "rise_m", "baro_rise_m"))
    level_stride = (length_m > 1.15) & (np.abs(rise_m) < 0.1)  # too long for a stair: the air pressure drifted
    rise_m = np.where(np.isnan(baro_m) | level_stride, rise_m, baro_m)
    grade = rise_m / np.maximum(length_m, 0.05)
    stairs = (np.abs(rise_m) > STAIR_RISE_M) & ~(np.abs(grade) < STAIR_GRADE * np.where(np.isnan(baro_m), 1, 0.7))
    # A slope must show twice, as height gained and as the foot's tilt when flat, since either alone can drift.
    incline_deg = np.degrees(np.arctan(running_median(grade, 3)))
    level = np.abs(incline_deg) < SLOPE_DEG / 2
    pitch_deg = steps["flat_pitch_deg"].to_numpy(float)
    if (level & np.isfinite(pitch_deg)).sum() >= 3:
        tilted = running_median(pitch_deg - np.nanmedian(pitch_deg[level]), 3) * np.sign(incline_deg) > 0.6 * SLOPE_DEG
    else:
        tilted = np.abs(incline_deg) > 2 * SLOPE_DEG
    slope = (np.abs(incline_deg) > SLOPE_DEG) & tilted
    on_the_spot = running_median(np.hypot(length_m, rise_m), 5) < 0.12
    down = (rise_m < 0).astype(int)
    return np.select([stairs, running, slope, on_the_spot], [2 + down, 1, 4 + (incline_deg < 0), 6], 0)


def _gait_bouts(recording: Recording, steps: dict[str, pd.DataFrame]) -> pd.DataFrame:
    both = pd.concat(
        [
            table[["on_s", "off_s", "lift_s"]].assign(kind=_step_kinds(recording.feet[side], table))
            for side, table in steps.items()
        ]
    ).sort_values("on_s")
    if both.empty:
        return bouts_from([], [], [])
    on_s, off_s, lift_s, kind = (both[name].to_numpy() for name in ("on_s", "off_s", "lift_s", "kind"))
    feet = max(sum(len(table) > 0 for table in steps.values()), 1)
    interval_s = np.diff(on_s, prepend=np.nan)
    usual_s = np.nan_to_num(running_median(np.where(interval_s < MAX_STRIDE_S, interval_s, np.nan), 9), nan=1.0)
    first = ~(interval_s < np.clip(2.5 * usual_s, 2.0, MAX_STRIDE_S))
    last = shifted(first, -1, True)

    size = 2 * feet + 1
    places = np.arange(len(kind)) + np.cumsum(first) * size
    votes = np.zeros((places[-1] + size, len(_GAIT)))
    votes[places, kind] = 1
    votes = ndimage.uniform_filter1d(votes, size, axis=0, mode="constant")[places]
    kind = _without_brief_runs(
        (votes + 0.01 * (np.arange(len(_GAIT)) == kind[:, None])).argmax(axis=1), first, 2 * feet
    )

    start_s = np.where(first, np.maximum(lift_s, on_s - 0.8), (on_s + np.maximum(shifted(on_s, 1), lift_s)) / 2)
    settle_s = np.where(off_s - on_s < usual_s * feet, off_s, on_s + 0.3 * usual_s * feet)
    end_s = np.minimum(np.where(last, settle_s, np.inf), shifted(start_s, -1, np.inf))
    end_s = np.minimum(np.maximum(end_s, on_s + 1e-3), recording.duration_s)
    return bouts_from(np.maximum(start_s, 0), end_s, _GAIT[kind])


def _without_brief_runs(kind: np.ndarray, first: np.ndarray, least: int) -> np.ndarray:
    """A run of fewer than ``least`` steps joins the longer of its neighbours in the same walk."""
    starts = np.flatnonzero(first | (kind != shifted(kind, 1, -1)))
    sizes = np.diff(starts, append=len(kind))
    before = np.where(first[starts], 0, shifted(sizes, 1, 0))
    after = np.where(shifted(first[starts], -1, True), 0, shifted(sizes, -1, 0))
    kinds = kind[starts]
    neighbour = np.where(before >= after, shifted(kinds, 1, 0), shifted(kinds, -1, 0))
    return np.repeat(np.where((sizes < least) & (np.maximum(before, after) >= least), neighbour, kinds), sizes)


def _cell_edges_s(recording: Recording) -> np.ndarray:
    """Cells wherever a foot has samples. A gap is a single cell, so that its length costs no memory."""
    cells = []
    for foot in recording.feet.values():
        gaps = gap_rows(foot.time_s, foot.gap_s)
        ends_s = np.minimum(foot.time_s[np.append(gaps - 1, -1)] + foot.gap_s, recording.duration_s)
        firsts = np.floor(foot.time_s[np.append(0, gaps)] / _CELL_S).astype(int)
        counts = np.ceil(ends_s / _CELL_S).astype(int) + 1 - firsts
        cells.append(np.repeat(firsts + counts - np.cumsum(counts), counts) + np.arange(counts.sum()))
    every = np.sort(np.concatenate(cells), kind="stable")
    return every[np.diff(every, prepend=-np.inf) > 0] * _CELL_S


def _weight_share(foot: Foot, steps: pd.DataFrame, edges_s: np.ndarray) -> tuple[np.ndarray, bool]:
    """The foot's load in each cell as a share of body weight, and whether that scale is known.

    Over a stride one foot carries half the body's weight, which calibrates any sensor that has walked.
    """
    rows = np.searchsorted(foot.time_s, edges_s)
    counts = np.diff(rows)
    load = np.append(foot.signals["load"][:], np.float32(0))
    mean = np.add.reduceat(load, rows)[:-1] / np.where(counts > 0, counts, np.nan)
    mean = pd.Series(mean).ffill(limit=max(int(foot.gap_s / _CELL_S), 1)).where(np.diff(edges_s) <= _CELL_S).to_numpy()
    duty = (steps["off_s"] - steps["on_s"]) / (steps["off_s"] - steps["lift_s"])
    if duty.notna().sum() >= 3:
        weight = 2 * float(((steps["mean_load"] - steps["valley"]) * duty).median())
        floor = float(steps["valley"].median()) if foot.load_unit != "N" else 0.0
        return (mean - floor) / max(weight, 1e-30), True
    return mean / USUAL_WEIGHT_N, foot.load_unit == "N"


def _rest_bouts(
    recording: Recording,
    contacts: dict[str, pd.DataFrame],
    steps: dict[str, pd.DataFrame],
    gait: pd.DataFrame,
) -> tuple[pd.DataFrame, list[str]]:
    edges_s = _cell_edges_s(recording)
    shares, scaled = zip(
        *(_weight_share(foot, steps[side], edges_s) for side, foot in recording.feet.items()), strict=True
    )
    feet = pd.DataFrame(
        np.column_stack([one for one, known in zip(shares, scaled, strict=True) if known or not any(scaled)])
    )
    total = 2 * feet.mean(axis=1)
    resting = total.where(bout_at(gait, edges_s[:-1] + _CELL_S / 2) < 0)
    level = resting.rolling(5, center=True, min_periods=1).median().fillna(total)
    unrest = (resting - resting.rolling(11, center=True, min_periods=1).median()).abs()
    unrest = unrest.rolling(11, center=True, min_periods=1).median()
    kind = np.select(
        [level < 0.02, unrest > (0.08 if feet.shape[1] > 1 else 0.2), level < STANDING_SHARE], [3, 3, 1], 2
    )
    kind = np.where(total.isna(), 0, kind if any(scaled) else 3)
    bouts = bouts_from(edges_s[:-1], np.minimum(edges_s[1:], recording.duration_s), _REST[kind])

    fidgets = pd.concat([table[table["reason"].isin((JUMP, HOP, TAP, ON_THE_SPOT))] for table in contacts.values()])
    fidgets = fidgets[fidgets["on_s"] - fidgets["lift_s"] < 1.5].sort_values("on_s")
    start_s, end_s = (
        np.maximum(fidgets["lift_s"].to_numpy() - _PUSH_OFF_S, 0),
        np.minimum(fidgets["on_s"].to_numpy() + _SETTLING_S, recording.duration_s),
    )
    start_s = np.where(start_s - shifted(end_s, 1) < 1.5, shifted(end_s, 1), start_s)
    notes = (
        [] if any(scaled) else ["Uncalibrated sensors cannot tell sitting from standing until they have seen a walk."]
    )
    return paint(bouts, bouts_from(start_s, end_s, ["other"] * len(start_s))), notes


def _absorb_slivers(bouts: pd.DataFrame) -> pd.DataFrame:
    """A rest of under a second and a half is a transition, and goes to the rest beside it if there is one."""
    start_s, end_s, label = (bouts[name].to_numpy() for name in ("start_s", "end_s", "label"))
    resting = np.isin(label, _REST)
    sliver = resting & (end_s - start_s < 1.5)
    stretch = np.cumsum(start_s != shifted(end_s, 1))
    rest_run = np.cumsum(~resting | shifted(~resting, 1, True) | (start_s != shifted(end_s, 1)))
    filled = pd.Series(np.where(sliver, None, label), dtype=object)
    filled = filled.groupby(rest_run).bfill().groupby(rest_run).ffill()
    filled = filled.where(filled.notna(), filled.groupby(stretch).ffill().where(end_s - start_s < 1.0))
    filled = filled.where(filled.notna(), filled.groupby(stretch).bfill().where(end_s - start_s < 1.0))
    return bouts_from(start_s, end_s, filled.where(filled.notna(), label).to_numpy())
