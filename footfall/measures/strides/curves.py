"""Signals followed through steps: COP paths, the load over the gait cycle, and the two-foot butterfly."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait.contacts.measuring import cop_speed
from footfall.layouts.outline import WIDTH_MM, seen_from_above
from footfall.measures.strides.parameters import typical
from footfall.model.recording import Foot

POINTS = 51
MOST_STEPS = 60  # of a foot, for its mean path and curves
FOOT_OFFSET_MM = WIDTH_MM / 2 + 15


def spread_steps(steps: pd.DataFrame, most: int = MOST_STEPS) -> pd.DataFrame:
    """Typical steps whose stance is known, at most ``most`` of them, evenly spread."""
    rows = np.flatnonzero(typical(steps) & steps["on_row"].notna().to_numpy())
    if len(rows) > most:
        rows = rows[np.linspace(0, len(rows) - 1, most).astype(int)]
    return steps.iloc[rows]


def stance_rows(steps: pd.DataFrame) -> list[slice]:
    return [slice(int(on), int(off)) for on, off in zip(steps["on_row"], steps["off_row"], strict=True)]


def why_no_cop(foot: Foot) -> str | None:
    if len(foot.channels) < 2:
        return "One sensor cannot show where under the foot the load lies."
    if foot.layout is None:
        return "The file does not say where its sensors lie, so the centre of pressure cannot be placed."
    return None


def cop_paths(foot: Foot, steps: pd.DataFrame) -> pd.DataFrame:
    """Rows of step, stance_pct, x_mm (left to right, seen from above), y_mm and speed_mm_s."""
    share = np.linspace(0, 1, POINTS)
    paths: list[np.ndarray] = []
    for rows in [] if why_no_cop(foot) else stance_rows(spread_steps(steps)):
        time_s, x_mm, y_mm = foot.time_s[rows], foot.signals["cop_x"][rows], foot.signals["cop_y"][rows]
        loaded = np.isfinite(x_mm)
        if loaded.sum() >= 2:
            time_s, x_mm, y_mm = time_s[loaded], x_mm[loaded], y_mm[loaded]
            at_s = time_s[0] + share * (time_s[-1] - time_s[0])
            speed = np.interp(at_s, (time_s[1:] + time_s[:-1]) / 2, cop_speed(time_s, x_mm, y_mm)[:-1])
            across = seen_from_above(np.interp(at_s, time_s, x_mm), foot.side)
            paths.append(
                np.column_stack(
                    [np.full(POINTS, len(paths)), 100 * share, across, np.interp(at_s, time_s, y_mm), speed]
                )
            )
    return pd.DataFrame(
        np.vstack(paths or [np.empty((0, 5))]), columns=["step", "stance_pct", "x_mm", "y_mm", "speed_mm_s"]
    )


def load_curve(foot: Foot, steps: pd.DataFrame) -> pd.DataFrame:
    """Mean and deviation of the load at each percent of the gait cycle."""
    share = np.linspace(0, 1, 101)
    strides = spread_steps(steps[steps["stride_time_s"].notna()])
    curves = []
    for on_s, stride_s in zip(strides["on_s"], strides["stride_time_s"], strict=True):
        rows = foot.rows(on_s - foot.gap_s, on_s + stride_s + foot.gap_s)
        curves.append(np.interp(on_s + share * stride_s, foot.time_s[rows], foot.signals["load"][rows]))
    table = pd.DataFrame(curves, columns=100 * share, dtype=float)
    return pd.DataFrame(
        {"cycle_pct": table.columns, "mean": table.mean().to_numpy(), "sd": table.std().to_numpy()}
    ).dropna(subset="mean")


def combined_cop(
    feet: dict[str, Foot], start_s: float, end_s: float, *, width_mm: float = 2 * FOOT_OFFSET_MM
) -> pd.DataFrame:
    """The load-weighted COP of all feet, placed side by side with their midlines ``width_mm`` apart."""
    first = next(iter(feet.values()))
    time_s = first.time_s[first.rows(start_s, end_s)]
    total = np.zeros((3, len(time_s)))
    for side, foot in feet.items():
        rows = foot.rows(start_s - foot.gap_s, end_s + foot.gap_s)
        if rows.stop <= rows.start:
            return pd.DataFrame(columns=["time_s", "x_mm", "y_mm"], dtype=float)
        offset = 0 if len(feet) == 1 else width_mm / 2 * (1 if side == "right" else -1)
        x_mm, y_mm = seen_from_above(foot.signals["cop_x"][rows], side) + offset, foot.signals["cop_y"][rows]
        load = np.where(np.isnan(x_mm), 0, foot.signals["load"][rows])
        for sums, values in zip(total, (load, load * x_mm, load * y_mm), strict=True):
            sums += np.interp(time_s, foot.time_s[rows], np.nan_to_num(values))
    load = np.where(total[0] > 0, total[0], np.nan)
    return pd.DataFrame({"time_s": time_s, "x_mm": total[1] / load, "y_mm": total[2] / load})


def butterfly(feet: dict[str, Foot], left_steps: pd.DataFrame) -> list[pd.DataFrame]:
    """The combined COP through each of some twenty strides."""
    strides = spread_steps(left_steps[left_steps["stride_time_s"].notna()], 20)
    return [
        combined_cop(feet, on_s, on_s + stride_s)
        for on_s, stride_s in zip(strides["on_s"], strides["stride_time_s"], strict=True)
    ]
