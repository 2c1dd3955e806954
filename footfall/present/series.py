"""Time series cut and reduced for drawing, on the page and in the report alike."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from footfall.gait.steps.methods import METHODS
from footfall.gait.steps.published import Tuning, gated_sum
from footfall.gait.steps.screening import REASONS
from footfall.model.recording import Foot, Imu, gap_limit_s
from footfall.model.reduce import reduce_series, reduce_window
from footfall.present import crossings
from footfall.study import Study

Window = tuple[float, float]
SIGNAL_TITLES = {
    "average": "Average",
    "maximum": "Maximum",
    "heel": "Heel",
    "toe": "Toes",
    "load": "Total load",
}
READABLE_S = 10.0
LONGEST_DETAIL_S = 180.0
_MOST_MARKS = 1500
_MARGIN_S = 1.0  # read beyond a window, so that the filters have settled and a peak at its edge is found


@dataclass(frozen=True)
class ThresholdView:
    """One foot's counting signal in a window. ``thresholds`` has start_s, end_s, high and low.

    Every crossing has a mark: a rise among the ``steps`` or the ``rejected``, where one that is no contact has no
    on_s, and a fall under γ among the ``falls``.
    """

    lines: dict[str, pd.DataFrame]
    thresholds: pd.DataFrame
    steps: pd.DataFrame
    rejected: pd.DataFrame
    falls: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=["time_s", "value", "counted"]))

    def crosses(self, rises: pd.DataFrame) -> np.ndarray:
        """Which of the marks lie over a threshold. A contact that was found by its load need not reach one."""
        if self.thresholds.empty:
            return np.ones(len(rises), bool)
        in_force = np.searchsorted(self.thresholds["start_s"].to_numpy()[1:], rises["time_s"].to_numpy(float), "right")
        high, low = (self.thresholds[name].to_numpy(float)[in_force] for name in ("high", "low"))
        return ~(rises["value"].to_numpy(float) <= np.where(low > 0, low, high))  # a variance's γ is its first hurdle


def _table(series: tuple[np.ndarray, np.ndarray]) -> pd.DataFrame:
    return pd.DataFrame({"time_s": series[0], "value": series[1]})


def signal_series(foot: Foot, name: str, window_s: Window, *, bins: int = 1000) -> pd.DataFrame:
    read = foot.signals[name].__getitem__
    return _table(reduce_window(foot.time_s, read, foot.extremes[name], window_s, gap_s=foot.gap_s, bins=bins)[0])


def sensor_series(foot: Foot, sensors: list[int], window_s: Window, *, bins: int = 1000) -> list[pd.DataFrame]:
    bins = min(bins, max(40_000 // len(foot.channels), 100))
    series = reduce_window(
        foot.time_s,
        foot.readings,
        foot.extremes["sensors"],
        window_s,
        gap_s=foot.gap_s,
        columns=sensors,
        bins=bins,
    )
    return [_table(one) for one in series]


def imu_series(imu: Imu, group: str, window_s: Window, *, bins: int = 500) -> list[pd.DataFrame]:
    columns = [imu.groups[group] + axis for axis in range(1 if group == "baro" else 3)]
    reduce = partial(reduce_window, gap_s=gap_limit_s(imu.rate_hz), columns=columns, bins=bins)
    return [_table(one) for one in reduce(imu.time_s, imu.values.__getitem__, imu.extremes, window_s)]


def readable_window(study: Study, within_s: Window | None = None) -> Window:
    """A stretch short enough to see single steps in, starting just before the first that the survey found."""
    start_s, end_s = within_s or study.analysis.span_s
    if within_s is None and study.activity is not None and len(study.analysis.bouts):
        start_s = float(study.analysis.bouts["start_s"].iloc[0])
    if within_s and end_s - start_s <= LONGEST_DETAIL_S:
        return within_s
    length_s = max(READABLE_S, 40 / study.recording.rate_hz) if within_s is None else LONGEST_DETAIL_S / 3
    steps_s = np.concatenate([table["on_s"].to_numpy()[table["step"]] for table in study.survey.contacts.values()])
    ahead_s = steps_s[(steps_s >= start_s) & (steps_s < end_s)]
    first_s = max(min(ahead_s.min() - 0.6 if len(ahead_s) else start_s, end_s - length_s), start_s)
    return float(first_s), float(min(first_s + length_s, end_s))


def threshold_view(study: Study, side: str, window_s: Window, *, bins: int = 900) -> ThresholdView:
    foot, analysis = study.recording.feet[side], study.analysis
    settings, detection = analysis.settings, analysis.detections.get(side)
    rows = foot.rows(window_s[0] - _MARGIN_S, window_s[1] + _MARGIN_S)
    rows = slice(max(rows.start - 1, 0), max(rows.stop + 1, 2))
    time_s = foot.time_s[rows]
    signals = METHODS[settings.method].signals(foot, rows, Tuning(sensor=settings.sensor))
    if detection:
        signals = {name: values * detection.scale for name, values in signals.items()}
    if detection and settings.method == "cumulative-sum":
        total = gated_sum(foot, rows, detection.high)
        signals["Cumulative sum (scaled to fit)"] = total * 2 * detection.high / (total.max() or 1)
    levels = analysis.thresholds[side]
    levels = levels.assign(end_s=levels["start_s"].shift(-1, fill_value=np.inf))
    levels = levels[(levels["end_s"] > window_s[0]) & (levels["start_s"] <= max(window_s[1], 0))]
    levels = levels.assign(
        start_s=levels["start_s"].clip(lower=window_s[0]), end_s=levels["end_s"].clip(upper=window_s[1])
    )
    shown = slice(*np.searchsorted(time_s, (window_s[0] - foot.gap_s, window_s[1] + 1e-6)))
    lines = {
        name: _table(reduce_series(time_s[shown], values[shown], gap_s=foot.gap_s, bins=bins))
        for name, values in signals.items()
    }
    marks = _marks(study, side, time_s, list(signals.values()))
    return ThresholdView(lines, levels, *(_thinned(table[table["time_s"].between(*window_s)]) for table in marks))


def _thinned(marks: pd.DataFrame) -> pd.DataFrame:
    return marks.iloc[:: len(marks) // _MOST_MARKS + 1].reset_index(drop=True)


def _marks(study: Study, side: str, time_s: np.ndarray, signals: list[np.ndarray]) -> list[pd.DataFrame]:
    """The counted rises, the others, and the falls. Each event is marked on the peak that follows it."""
    analysis, main, method = study.analysis, signals[0], study.analysis.settings.method
    reach_s = {"auto": 0.3, "moving-variance": 0, "peak": 0}.get(method, 0.08)
    reach = np.arange(round(reach_s * study.recording.feet[side].rate_hz) + 1)

    def nearby(table: pd.DataFrame, earlier: int = 0) -> pd.DataFrame:
        first, last = np.searchsorted(table["on_s"].to_numpy(), (time_s[0], time_s[-1] + 1e-9))
        return table.iloc[max(first - earlier, 0) : last]

    def peaks_after(table: pd.DataFrame) -> np.ndarray:
        near = np.minimum(np.searchsorted(time_s, table["on_s"].to_numpy())[:, None] + reach, len(time_s) - 1)
        return near[np.arange(len(near)), np.nan_to_num(main[near], nan=-np.inf).argmax(axis=1)]

    def marked(rows: np.ndarray, on_s: ArrayLike, reasons: ArrayLike) -> pd.DataFrame:
        values = np.nan_to_num(main[rows]).astype(float)
        return pd.DataFrame({"on_s": on_s, "time_s": time_s[rows], "value": values, "reason": reasons})

    levels = analysis.thresholds[side]
    in_force = np.searchsorted(levels["start_s"].to_numpy()[1:], time_s, "right")
    high, low = (levels[name].to_numpy(float)[in_force] for name in ("high", "low"))
    if method == "moving-variance":  # a hump rises through γ first, and through Γ only if it is an artefact
        high, low = low, np.full(len(low), np.nan)
    steps, rejected = nearby(analysis.steps[side]), nearby(analysis.rejected[side])
    step_rows, rejected_rows = peaks_after(steps), peaks_after(rejected)
    if method == "auto":
        step_rows = crossings.onto_their_rises(step_rows, np.searchsorted(time_s, steps["off_s"]), main, high)
    other_rows = crossings.unmarked_peaks(main, high, np.append(step_rows, rejected_rows))
    stances = nearby(analysis.steps[side], earlier=1)
    uncounted = marked(
        np.append(rejected_rows, other_rows),
        np.append(rejected["on_s"], np.full(len(other_rows), np.nan)),
        [
            *(REASONS[code] for code in rejected["reason"]),
            *crossings.why_not_counted(time_s[other_rows], stances, is_automatic=method == "auto").tolist(),
        ],
    )
    falls = crossings.falls(time_s, signals[-1], low, stances)
    return [marked(step_rows, steps["on_s"].to_numpy(), ""), uncounted, falls]
