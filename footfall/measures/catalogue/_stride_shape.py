"""The shape of strides: the feet's phase, the load curve's landmarks, and the place of landing."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.measures.scope import Scope
from footfall.measures.strides.curves import stance_rows
from footfall.measures.strides.parameters import without_scatter
from footfall.model.recording import Foot

LANDMARKS = {
    "first_peak": ("First peak", "The load's peak after landing"),
    "valley": ("Valley", "The lowest load between the two peaks"),
    "second_peak": ("Second peak", "The load's peak at push-off"),
}
LEAST_DIP = 0.02  # of the lower peak; a shallower valley is noise on one hump
TWO_HUMPED_SHARE = 0.5  # where fewer steps have two peaks, as in running or shuffling, the curve has none to speak of
_POINTS = np.linspace(0, 100, 101)


def phase_coordination_pct(strides: pd.DataFrame, other_on_s: np.ndarray, scatter_deg: float = 0) -> tuple[float, int]:
    """Plotnik 2007, with the number of strides. ``strides`` are those of the foot with the longer swing.

    The paper is doi:10.1007/s00221-007-0955-7.

    Unlike the paper, the phases are drawn towards their mean by the ``scatter_deg`` that the instrument added.
    """
    on_s = strides["on_s"].to_numpy()
    phase_deg = (
        360
        * (np.append(other_on_s, np.nan)[np.searchsorted(other_on_s, on_s)] - on_s)
        / strides["cycle_s"].to_numpy(float)
    )
    phase_deg = phase_deg[phase_deg < 360]
    if len(phase_deg) < 2:
        return np.nan, 0
    if deviation_deg := phase_deg.std(ddof=1):
        walkers_share = without_scatter(deviation_deg, scatter_deg) / deviation_deg
        phase_deg = phase_deg.mean() + walkers_share * (phase_deg - phase_deg.mean())
    return 100 * float(phase_deg.std(ddof=1) / phase_deg.mean() + np.abs(phase_deg - 180).mean() / 180), len(phase_deg)


def landmarks_of(curves: np.ndarray) -> pd.DataFrame:
    """A row for each step with two peaks. ``curves`` holds each step's load at every percent of its stance.

    The valley is where the load lies furthest below both what came before and what follows.
    """
    before, after = np.maximum.accumulate(curves, axis=1), np.maximum.accumulate(curves[:, ::-1], axis=1)[:, ::-1]
    valley, rows = (np.minimum(before, after) - curves).argmax(axis=1), np.arange(len(curves))
    early = valley[:, None] > _POINTS
    places = np.where(early, curves, -np.inf).argmax(axis=1), valley, np.where(early, -np.inf, curves).argmax(axis=1)
    table = pd.DataFrame({name: curves[rows, at] for name, at in zip(LANDMARKS, places, strict=True)})
    table[[f"{name}_at" for name in LANDMARKS]] = np.column_stack(places).astype(float)
    two_humped = table["valley"] < (1 - LEAST_DIP) * table[["first_peak", "second_peak"]].min(axis=1)
    return table[two_humped] if two_humped.mean() >= TWO_HUMPED_SHARE else table[:0]


def load_landmarks(scope: Scope) -> dict[str, pd.DataFrame]:
    found = {}
    for side, foot in scope.recording.feet.items():
        steps = scope.drawn[side].dropna(subset="stance_time_s")
        curves = [
            np.interp(on_s + stance_s * _POINTS / 100, foot.time_s[rows], foot.signals["load"][rows])
            for rows, on_s, stance_s in zip(stance_rows(steps), steps["on_s"], steps["stance_time_s"], strict=True)
        ]
        found[side] = landmarks_of(np.reshape(curves, (-1, len(_POINTS))))
    return found


def landing_places_mm(foot: Foot, steps: pd.DataFrame) -> np.ndarray:
    """How far from the heel the COP lies when there is first enough load to place it."""
    paths = (foot.signals["cop_y"][rows] for rows in stance_rows(steps))
    return np.array([path[np.isfinite(path).argmax()] for path in paths], float)
