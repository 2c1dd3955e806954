"""Timing of each step and of the stride that it begins."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait._steadiness import steady_strides
from footfall.gait.contacts import MIN_GAIT_RATE_HZ
from footfall.gait.filters import running_median, shifted
from footfall.gait.screening import MAX_STRIDE_S

MIN_TIMING_RATE_HZ = 15.0


def time_strides(steps: dict[str, pd.DataFrame], rates_hz: dict[str, float]) -> dict[str, dict[str, np.ndarray]]:
    """Per foot, the timing columns for a table of counted steps.

    ``cycle_s`` is the time to the same foot's next step at any sampling rate, and gives cadence. ``steady``
    marks strides that are no start, stop or turn of either foot.
    """
    timing = {side: _own_timing(table, rates_hz[side]) for side, table in steps.items()}
    for side, columns in timing.items():
        other = next((table for name, table in steps.items() if name != side and len(table)), None)
        columns |= _shared_timing(steps[side], columns["stance_time_s"], other, rates_hz[side])
        for name in ("stance", "double_support", "single_support"):
            columns[f"{name}_pct"] = 100 * columns[f"{name}_time_s"] / columns["stride_time_s"]
    for side, steady in steady_strides(steps, timing, rates_hz).items():
        timing[side]["steady"] = steady
    return {side: {name: _slim(values) for name, values in columns.items()} for side, columns in timing.items()}


def _slim(values: np.ndarray) -> np.ndarray:
    """Durations need no more than single precision, and a day has many of them to cache."""
    return values.astype(np.float32) if values.dtype.kind == "f" else values


def _own_timing(steps: pd.DataFrame, rate_hz: float) -> dict[str, np.ndarray]:
    on_s, off_s, timed, stretch = (steps[name].to_numpy() for name in ("on_s", "off_s", "timed", "stretch"))
    cycle_s = shifted(on_s, -1) - on_s
    longest_s = MAX_STRIDE_S * max(1, 2 / rate_hz)
    cycle_s[~(timed & shifted(timed, -1, False) & (stretch == shifted(stretch, -1, -1))) | (cycle_s > longest_s)] = (
        np.nan
    )
    usual_s = running_median(cycle_s, 11)
    cycle_s[cycle_s > np.maximum(2.5, 2.2 * usual_s)] = np.nan

    stance_s = np.where(timed & (rate_hz >= MIN_TIMING_RATE_HZ), off_s - on_s, np.nan)
    stance_s[np.isnan(cycle_s) & (stance_s > np.nan_to_num(0.85 * usual_s, nan=1.5))] = np.nan  # came to a stand
    stride_s = cycle_s if rate_hz >= MIN_GAIT_RATE_HZ else np.full(len(on_s), np.nan)
    length_m = np.where(np.isnan(cycle_s), np.nan, shifted(steps["stride_length_m"].to_numpy(float), -1))
    return {
        "cycle_s": cycle_s,
        "stride_time_s": stride_s,
        "stance_time_s": stance_s,
        "swing_time_s": stride_s - stance_s,
        "length_m": length_m,
        "speed_m_s": length_m / stride_s,
    }


def _shared_timing(
    steps: pd.DataFrame, stance_s: np.ndarray, other: pd.DataFrame | None, rate_hz: float
) -> dict[str, np.ndarray]:
    names = ("step_time_s", "double_support_time_s", "single_support_time_s")
    if other is None or rate_hz < MIN_TIMING_RATE_HZ:
        return {name: np.full(len(steps), np.nan) for name in names}
    on_s = steps["on_s"].to_numpy()
    other_on_s = np.where(other["timed"], other["on_s"], np.nan)
    after = np.searchsorted(other["on_s"].to_numpy(), on_s)
    last_on_s, next_on_s = np.append(np.nan, other_on_s)[after], np.append(other_on_s, np.nan)[after]
    last_off_s = np.append(np.nan, other["off_s"].to_numpy())[after]
    step_s = on_s - last_on_s
    in_turn = ~(last_on_s < shifted(on_s, 1)) & (step_s < MAX_STRIDE_S / 2) & steps["timed"].to_numpy()
    double_s = np.maximum(last_off_s - on_s, 0) + np.maximum(on_s + stance_s - next_on_s, 0)
    double_s[~(in_turn & (last_off_s < next_on_s) & (next_on_s < shifted(on_s, -1)))] = np.nan
    return dict(zip(names, (np.where(in_turn, step_s, np.nan), double_s, stance_s - double_s), strict=True))
