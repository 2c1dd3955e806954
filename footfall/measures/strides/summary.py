"""Totals over every step: of a session, and of each bout and activity."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from footfall.analysis.counting import Analysis
from footfall.gait.steps.screening import HOP, JUMP, LEAPS
from footfall.gait.walks.timeline import bout_at
from footfall.measures.strides.energy import met_for
from footfall.measures.strides.parameters import cadence_spm, statistic, symmetry_index
from footfall.measures.strides.stepping import stepping_by_activity
from footfall.measures.strides.typed_distance import distance_fault

MIN_MEASURED_SHARE = 0.7  # of the strides must have a length to give a distance; the others count as typical
DISAGREEMENT = 0.1


@dataclass(frozen=True)
class Summary:
    """NaN is unknown. With one insole ``steps`` is twice that foot's, and ``estimated`` says so."""

    steps: int
    estimated: bool
    steps_by_side: dict[str, int]
    cadence_spm: float
    duration_s: float
    gait_s: float
    distance_m: float
    distance_by_side_m: dict[str, float]
    speed_m_s: float
    feet_disagree: bool

    @property
    def stride_length_m(self) -> float:
        return 2 * self.distance_m / self.steps if self.steps else np.nan


def summarise(analysis: Analysis, *, whole: bool = True) -> Summary:
    """A distance typed in by the user belongs to the ``whole`` session only."""
    by_side = {side: len(table) for side, table in analysis.steps.items()}
    steps = sum(by_side.values()) * (2 if len(by_side) == 1 else 1)
    cadence = cadence_spm(list(analysis.steps.values()))
    duration_s = analysis.span_s[1] - analysis.span_s[0]
    distances = {side: _distance_m(table) for side, table in analysis.steps.items()}
    measured = [value for value in distances.values() if np.isfinite(value)]
    lengths = [statistic(table, "length_m").mean for table in analysis.steps.values()]
    typed_m = analysis.settings.distance_m if whole and not distance_fault(analysis) else None
    times_s = pd.Series(stepping_by_activity(analysis), dtype=float)
    gait_s = float(times_s.sum(min_count=1)) if steps else 0.0
    speeds = pd.Series([statistic(table, "speed_m_s").mean for table in analysis.steps.values()])
    return Summary(
        steps,
        len(by_side) == 1,
        by_side,
        cadence,
        duration_s,
        gait_s,
        typed_m or (float(np.mean(measured)) if measured else np.nan),
        distances,
        typed_m / (gait_s or np.nan) if typed_m else float(speeds.mean()),
        len(lengths) == 2 and bool(abs(symmetry_index(*lengths)) > 100 * DISAGREEMENT),
    )


def _distance_m(steps: pd.DataFrame) -> float:
    """Strides that could not be measured count as typical ones, if they are few."""
    lengths = steps["stride_length_m"].to_numpy(float)
    measured = np.isfinite(lengths)
    if not measured.any() or measured.mean() < MIN_MEASURED_SHARE:
        return np.nan
    return float(lengths[measured].sum() + (~measured).sum() * np.median(lengths[measured]))


def bout_table(analysis: Analysis) -> pd.DataFrame:
    """Each bout with its duration, steps, jumps or hops, cadence, pressures and MET."""
    bouts = analysis.bouts

    def total(key: str | None) -> tuple[np.ndarray, np.ndarray]:
        sums, counts = np.zeros(len(bouts)), np.zeros(len(bouts))
        for steps in analysis.steps.values():
            rows = np.searchsorted(bouts["start_s"].to_numpy(), steps["on_s"].to_numpy(), "right") - 1
            values = steps[key].to_numpy(float) if key else np.ones(len(steps))
            used = (rows >= 0) & (steps["bout"].to_numpy() >= 0) & np.isfinite(values)
            sums += np.bincount(rows[used], values[used], len(bouts))
            counts += np.bincount(rows[used], minlength=len(bouts))
        return sums, counts

    table = bouts.assign(duration_s=bouts["end_s"] - bouts["start_s"])
    table["steps"] = total(None)[1].astype(int) * (2 if len(analysis.steps) == 1 else 1)
    table["leaps"] = _leaps(analysis)
    for key in ("cycle_s", "peak_pressure", "mean_pressure"):
        table[f"{key}_sum"], table[f"{key}_n"] = total(key)
    table = _with_means(table)
    table["met"] = met_for(table["label"].to_numpy(), table["cadence_spm"].to_numpy())
    return table


def _leaps(analysis: Analysis) -> np.ndarray:
    """The jumps or hops in each bout. Both feet land in one jump."""
    counts: dict[int, list[np.ndarray]] = {reason: [] for reason in LEAPS.values()}
    for rejected in analysis.rejected.values():
        for reason, by_foot in counts.items():
            rows = bout_at(analysis.bouts, rejected["on_s"].to_numpy()[rejected["reason"].to_numpy() == reason])
            by_foot.append(np.bincount(rows[rows >= 0], minlength=len(analysis.bouts)))
    labels = analysis.bouts["label"].to_numpy()
    return np.select([labels == label for label in LEAPS], [np.max(counts[JUMP], axis=0), np.sum(counts[HOP], axis=0)])


def activity_table(bouts: pd.DataFrame) -> pd.DataFrame:
    """A ``bout_table`` summed by activity, in order of first appearance."""
    summed = [name for name in bouts.columns if name.endswith(("_sum", "_n"))]
    groups = bouts.assign(bouts=1, met_s=bouts["met"] * bouts["duration_s"]).groupby("label", sort=False)
    table = _with_means(
        groups[["bouts", "duration_s", "steps", "leaps", "met_s", *summed]].sum(min_count=1).reset_index()
    )
    return table.assign(met=table["met_s"] / table["duration_s"])


def _with_means(table: pd.DataFrame) -> pd.DataFrame:
    means = {
        key: table[f"{key}_sum"] / table[f"{key}_n"].where(table[f"{key}_n"] > 0)
        for key in ("cycle_s", "peak_pressure", "mean_pressure")
    }
    return table.assign(cadence_spm=120 / means.pop("cycle_s"), **means)
