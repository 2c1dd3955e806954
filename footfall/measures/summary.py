"""An analysis boiled down: the headline figures, the tables, and the command line's JSON."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from footfall.analysis.counting import Analysis
from footfall.measures import parameters
from footfall.measures._typed_distance import distance_fault
from footfall.measures.energy import met_for
from footfall.measures.parameters import PARAMETERS, VARIABILITY, cadence_spm, statistic, symmetry_index, variability
from footfall.model.recording import Recording
from footfall.vocabulary import known

MIN_MEASURED_SHARE = 0.7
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
    paces = max(steps, 2 * max(by_side.values()) - 1)  # one insole may have given out
    chosen_s = duration_s if whole else min(duration_s, (analysis.bouts["end_s"] - analysis.bouts["start_s"]).sum())
    gait_s = min(60 * paces / cadence, chosen_s) if np.isfinite(cadence) else np.nan if steps else 0.0
    speeds = pd.Series(lengths) / [statistic(table, "stride_time_s").mean for table in analysis.steps.values()]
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


def parameter_table(recording: Recording, analysis: Analysis) -> pd.DataFrame:
    """A row for each parameter that the recording supports, indexed by key.

    Columns are group, title, meaning, unit, decimals, symmetry_pct, and ``<side>_mean``, ``_sd`` and ``_n``.
    """
    foot = next(iter(recording.feet.values()))
    alike = len({(one.unit, one.load_unit) for one in recording.feet.values()}) == 1
    rows = {}

    def add(key: str, about: dict[str, Any], values: dict[str, parameters.Statistic], comparable: bool) -> None:
        if any(np.isfinite(value.mean) for value in values.values()):
            means = [value.mean for value in values.values()]
            rows[key] = about | {"symmetry_pct": symmetry_index(*means) if comparable and len(means) == 2 else np.nan}
            for side, value in values.items():
                rows[key] |= {f"{side}_mean": value.mean, f"{side}_sd": value.sd, f"{side}_n": value.count}

    def about(group: str, title: str, meaning: str, unit: str, decimals: int) -> dict[str, Any]:
        return {"group": group, "title": title, "meaning": meaning, "unit": unit, "decimals": decimals}

    counts = {side: parameters.Statistic(len(table), np.nan, len(table)) for side, table in analysis.steps.items()}
    add("steps", about("Timing", "Steps", "Landings of this foot.", "", 0), counts, False)
    paces = {side: parameters.Statistic(cadence_spm([table]) / 2) for side, table in analysis.steps.items()}
    add(
        "pace",
        about("Timing", "Step pace", "This foot's steps a minute: half the cadence.", "/min", 1),
        paces,
        False,
    )
    for one in PARAMETERS:
        values = {side: statistic(table, one.key) for side, table in analysis.steps.items()}
        comparable = one.ratio_scale and (one.group != "Load and pressure" or (alike and foot.unit != "counts"))
        largest = max(np.nan_to_num(abs(value.mean)) for value in values.values())
        decimals = one.decimals + 2 * (one.group == "Load and pressure" and largest < 10)
        add(
            one.key,
            about(one.group, one.title, one.meaning, one.unit_for(foot), decimals),
            values,
            comparable,
        )
    for key in VARIABILITY:
        spreads = {
            side: variability(table, key, rate_hz=recording.feet[side].rate_hz)
            for side, table in analysis.steps.items()
        }
        meaning = "Deviation as a share of the mean (CV), without turns, starts and stops."
        values = {side: parameters.Statistic(cv, np.nan, count) for side, (cv, count) in spreads.items()}
        add(
            f"{key}_cv",
            about("Variability", f"{parameters.BY_KEY[key].title} variability", meaning, "%", 1),
            values,
            False,
        )
    return pd.DataFrame.from_dict(rows, orient="index")


def bout_table(analysis: Analysis) -> pd.DataFrame:
    """Each bout with its duration, steps, cadence, pressures and MET."""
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
    for key in ("cycle_s", "peak_pressure", "mean_pressure"):
        table[f"{key}_sum"], table[f"{key}_n"] = total(key)
    table = _with_means(table)
    table["met"] = met_for(table["label"].to_numpy(), table["cadence_spm"].to_numpy())
    return table


def activity_table(bouts: pd.DataFrame) -> pd.DataFrame:
    """A ``bout_table`` summed by activity, in order of first appearance."""
    summed = [name for name in bouts.columns if name.endswith(("_sum", "_n"))]
    groups = bouts.assign(bouts=1, met_s=bouts["met"] * bouts["duration_s"]).groupby("label", sort=False)
    table = _with_means(groups[["bouts", "duration_s", "steps", "met_s", *summed]].sum(min_count=1).reset_index())
    return table.assign(met=table["met_s"] / table["duration_s"])


def _with_means(table: pd.DataFrame) -> pd.DataFrame:
    means = {
        key: table[f"{key}_sum"] / table[f"{key}_n"].where(table[f"{key}_n"] > 0)
        for key in ("cycle_s", "peak_pressure", "mean_pressure")
    }
    return table.assign(cadence_spm=120 / means.pop("cycle_s"), **means)


def as_json(recording: Recording, analysis: Analysis, warnings: list[str]) -> dict[str, Any]:
    """The document that ``footfall analyze --json`` prints."""

    def rounded(value: float, decimals: int = 4) -> float | None:
        return known(round(float(value), decimals))

    summary = summarise(analysis)
    feet = {}
    for side, foot in recording.feet.items():
        steps, rows = analysis.steps[side], foot.rows(analysis.span_s[0], analysis.span_s[1] + 1e-9)
        peaks = {name: foot.signals[name][rows].max(initial=-np.inf) for name in ("maximum", "load")}
        length_m = statistic(steps, "length_m").mean
        typed = analysis.settings.distance_m is not None and np.isnan(length_m)
        cv, strides = variability(steps, "stride_time_s", rate_hz=foot.rate_hz)
        off_s = steps["off_s"] if foot.rate_hz >= parameters.MIN_TIMING_RATE_HZ else steps["off_s"] * np.nan
        feet[side] = {
            "steps": len(steps),
            **{key: rounded(statistic(steps, key).mean) for key in ("stride_time_s", "stance_time_s", "swing_time_s")},
            "stride_time_cv_pct": rounded(cv, 3),
            "stride_time_cv_strides": strides,
            **{key: rounded(statistic(steps, key).mean) for key in ("step_time_s", "stance_pct", "double_support_pct")},
            "peak_pressure_kpa": rounded(peaks["maximum"], 2) if foot.unit == "kPa" else None,
            "peak_force_n": rounded(peaks["load"], 2) if foot.load_unit == "N" else None,
            "stride_length_m": rounded(summary.stride_length_m if typed else length_m),
            "distance_m": rounded(summary.distance_m if typed else summary.distance_by_side_m[side]),
            "sensors": len(foot.channels),
            "unit": foot.unit,
            "layout": foot.layout.name if foot.layout else None,
            "contacts": [
                {"on_s": on, "off_s": known(off), "activity": activity}
                for on, off, activity in zip(
                    steps["on_s"].round(4).tolist(),
                    off_s.round(4).tolist(),
                    steps["activity"].tolist(),
                    strict=True,
                )
            ],
        }
    return {
        "format": recording.format,
        "simulated": recording.simulated,
        "duration_s": rounded(recording.duration_s),
        "sample_rate_hz": rounded(recording.rate_hz, 2),
        "method": analysis.settings.method,
        "steps": summary.steps,
        "steps_estimated": summary.estimated,
        "cadence_spm": rounded(summary.cadence_spm, 2),
        "speed_m_s": rounded(summary.speed_m_s),
        "feet": feet,
        "activities": [
            {
                "label": bout.label,
                "start_s": rounded(bout.start_s),
                "end_s": rounded(bout.end_s),
                "steps": int(bout.steps),
                "cadence_spm": rounded(bout.cadence_spm, 2),
            }
            for bout in bout_table(analysis).itertuples()
        ],
        "warnings": warnings,
    }
