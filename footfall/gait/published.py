"""The published step counters. Each function says where it departs from its paper."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from footfall.gait.filters import difference, samples, smooth, switches
from footfall.model.arrays import runs
from footfall.model.recording import Foot

DELAY_S = 0.5
QUIET_STANCE_FACTOR = 25.0
VARIANCE_WINDOW_S = 0.3
VARIANCE_NOISE, VARIANCE_ARTEFACT = 0.004, 6.0


class LacksSensorsError(Exception):
    """A method cannot run on this insole; the message says what it needs."""


@dataclass(frozen=True)
class Detection:
    """Sample numbers of the counted events, with the thresholds that applied.

    ``off_rows`` are toe-offs, for a method that finds them. ``scale`` multiplies the method's signals for drawing.
    """

    rows: np.ndarray
    high: float
    low: float | None = None
    off_rows: np.ndarray | None = None
    note: str = ""
    scale: float = 1.0


@dataclass(frozen=True)
class Tuning:
    high: float | None = None
    low: float | None = None
    sensor: int | None = None


Signals = Callable[[Foot, slice, Tuning], dict[str, np.ndarray]]


def algorithm_1(differential: np.ndarray, *, high: float, low: float) -> np.ndarray:
    """Lin 2015: a step is a rise above Γ followed by a fall below γ. Returns the row of each such rise."""
    rows, rising = switches(differential > high, differential < low)
    return rows[:-1][rising[:-1]]


def _group(foot: Foot, name: str, rows: slice) -> np.ndarray:
    if name not in foot.signals:
        raise LacksSensorsError(f"It needs a sensor known to lie under the {name}.")
    return foot.signals[name][rows]


def _change(foot: Foot, values: np.ndarray, rows: slice) -> np.ndarray:
    return difference(foot.time_s[rows], values, gap_s=foot.gap_s)


def _either(given: float | None, default: float) -> float:
    return float(default) if given is None else given


def _delayed(foot: Foot, rows: np.ndarray) -> np.ndarray:
    """Drop each event that follows the last counted one within ``DELAY_S``."""
    time_s = foot.time_s[rows]
    following = np.searchsorted(time_s, time_s + DELAY_S - 1e-9).tolist()
    kept, at = [], 0
    while at < len(rows):
        kept.append(at)
        at = following[at]
    return rows[kept]


def differential_signals(foot: Foot, rows: slice, tuning: Tuning) -> dict[str, np.ndarray]:
    average = foot.signals["average"][rows]
    if len(foot.time_s) * len(foot.channels) <= 1_000_000:  # exact, so that a tie with a threshold stays a tie
        exact = foot.values[rows].astype(float).mean(axis=1) * (-1 if foot.inverted else 1)
        average = average if np.isnan(exact).any() else exact
    return {"Change in average pressure": _change(foot, average, rows)}


def differential(foot: Foot, tuning: Tuning) -> Detection:
    """Lin 2015's Algorithm 1 on the unsmoothed sample-to-sample difference, by default with its 30 and 20."""
    high, low = _either(tuning.high, 30), _either(tuning.low, 20)
    (signal,) = differential_signals(foot, slice(None), tuning).values()
    return Detection(algorithm_1(signal, high=high, low=low), high, low)


def heel_toe_signals(foot: Foot, rows: slice, tuning: Tuning) -> dict[str, np.ndarray]:
    return {f"Change at the {name}": _change(foot, _group(foot, name, rows), rows) for name in ("heel", "toe")}


def heel_toe(foot: Foot, tuning: Tuning) -> Detection:
    """Lin 2016: heel strike and toe-off where the groups' derivatives pass 25 deviations of quiet stance.

    The paper does not say how crossings are grouped; here strikes and toe-offs must take turns. With no quiet
    stance, or one whose deviation is zero, a threshold is 30% of the derivative's 99th percentile.
    """
    heel, toe = heel_toe_signals(foot, slice(None), tuning).values()
    quiet = _quiet_stance(foot)
    spread = [float(np.nanstd(signal[quiet])) if quiet else 0.0 for signal in (heel, toe)]
    fallback = [0.3 * float(np.percentile(np.nan_to_num(signal), 99)) for signal in (heel, -toe)]
    high, low = (QUIET_STANCE_FACTOR * sd or instead for sd, instead in zip(spread, fallback, strict=True))
    high, low = _either(tuning.high, high), _either(tuning.low, -low)
    rows, striking = switches(heel > high, toe < low)
    strikes = np.flatnonzero(striking)
    note = "" if all(spread) else "No usable quiet stance: thresholds are 30% of the steepest changes."
    return Detection(rows[strikes], high, low, np.append(rows, -1)[strikes + 1], note)


def _quiet_stance(foot: Foot) -> slice | None:
    """The calmest loaded second, if its load varies by under 3% of the recording's range."""
    size = max(samples(1, foot.rate_hz), 5)
    load = foot.signals["load"][:]
    seconds = load[: len(load) // size * size].reshape(-1, size)
    low, span = load.min(), np.ptp(load)
    unrest = np.where(seconds.mean(axis=1) > low + 0.25 * span, seconds.std(axis=1), np.inf)
    if not len(unrest) or unrest.min() > 0.03 * span:
        return None
    return slice(int(unrest.argmin()) * size + 1, (int(unrest.argmin()) + 1) * size)


def cumulative_sum_signals(foot: Foot, rows: slice, tuning: Tuning) -> dict[str, np.ndarray]:
    return {"Heel pressure (the gate)": _group(foot, "heel", rows)}


def cumulative_sum(foot: Foot, tuning: Tuning) -> Detection:
    """Ngueleu 2019: all sensors are summed while the heel is at 50% of its maximum or more.

    Each finished sum is one peak, and peaks lie 500 ms apart. The paper also waits for a non-zero sum outside
    the gate, which its sensors' residual load always gave; here the gate's closing suffices.
    """
    heel = _group(foot, "heel", slice(None))
    high = _either(tuning.high, 0.5 * heel.max())
    starts, stops = runs((heel >= high) & (heel > 0))
    return Detection(_delayed(foot, starts[stops < len(heel)]), high)


def gated_sum(foot: Foot, rows: slice, gate: float) -> np.ndarray:
    """Ngueleu's cumulative sum, which starts again each time the heel gate opens."""
    is_open = _group(foot, "heel", rows) >= gate
    total = np.cumsum(np.where(is_open, foot.signals["average"][rows] * len(foot.channels), 0), dtype=float)
    return total - np.maximum.accumulate(np.where(is_open, 0, total))


def average_signals(foot: Foot, rows: slice, tuning: Tuning) -> dict[str, np.ndarray]:
    return {"Average pressure": foot.signals["average"][rows]}


def sensor_signals(foot: Foot, rows: slice, tuning: Tuning) -> dict[str, np.ndarray]:
    """The chosen sensor; or else the most loaded one under the heel, as both sources prefer; or else the first."""
    heel = foot.layout.group("heel") if foot.layout else np.empty(0, int)
    usual = heel[foot.extremes["sensors"][:][:, heel].mean(axis=0).argmax()] if len(heel) else 0
    index = usual if tuning.sensor is None else min(tuning.sensor, len(foot.channels) - 1)
    return {"One sensor": foot.channel(int(index), rows)}


def _peaks(foot: Foot, signal: np.ndarray, tuning: Tuning) -> Detection:
    high = _either(tuning.high, 0.5 * np.nan_to_num(signal).max())
    middle = signal[1:-1]
    rows = np.flatnonzero((middle > high) & (middle > signal[:-2]) & (middle >= signal[2:])) + 1
    return Detection(_delayed(foot, rows), high)


def average(foot: Foot, tuning: Tuning) -> Detection:
    """Ngueleu 2019: peaks of the sensors' average above 50% of its maximum, 500 ms apart."""
    return _peaks(foot, foot.signals["average"][:], tuning)


def single_sensor(foot: Foot, tuning: Tuning) -> Detection:
    """Ngueleu 2019: the same count on one sensor."""
    return _peaks(foot, sensor_signals(foot, slice(None), tuning)["One sensor"], tuning)


def variance_signals(foot: Foot, rows: slice, tuning: Tuning) -> dict[str, np.ndarray]:
    size = max(samples(VARIANCE_WINDOW_S, foot.rate_hz), 2)

    def variance(values: np.ndarray) -> np.ndarray:
        values = values.astype(float)
        mean = ndimage.uniform_filter1d(values, size, mode="nearest")
        return np.maximum(ndimage.uniform_filter1d(values**2, size, mode="nearest") - mean**2, 0)

    heel = variance(_group(foot, "heel", rows))
    product = heel * variance(_group(foot, "fore" if "fore" in foot.signals else "toe", rows))
    return {"Heel variance × toe variance": smooth(product, rate_hz=foot.rate_hz, sigma_s=0.12)}


def moving_variance(foot: Foot, tuning: Tuning) -> Detection:
    """Shad and Rodriguez-Villegas: a peak of heel variance times toe variance, between two thresholds.

    The paper publishes no constants, so these are ours: a 0.3 s window, 0.12 s of smoothing, troughs below half the
    peak, and thresholds of 0.004 and 6. Its body-weight coefficient is here the fourth power of the typical loaded
    average pressure, which grows with weight and takes the sensors' unit out. Its toe sensor lies under the
    metatarsals.
    """
    from scipy.signal import find_peaks

    (product,) = variance_signals(foot, slice(None), tuning).values()
    scale = 1 / (float(np.percentile(foot.signals["average"][:], 90)) or 1.0) ** 4
    high, low = _either(tuning.high, VARIANCE_ARTEFACT), _either(tuning.low, VARIANCE_NOISE)
    product *= scale
    rows, peaks = find_peaks(product, height=(low, high), prominence=0, wlen=max(samples(3, foot.rate_hz), 3))
    return Detection(rows[peaks["prominences"] > 0.5 * peaks["peak_heights"]], high, low, scale=scale)


def peak(foot: Foot, tuning: Tuning) -> Detection:
    """The Fuzzy Labs article's naive count: every sample of one sensor in the top quarter of its range."""
    signal = sensor_signals(foot, slice(None), tuning)["One sensor"]
    present = np.nan_to_num(signal)
    high = _either(tuning.high, present.max() - 0.25 * np.ptp(present))
    return Detection(np.flatnonzero(signal >= high), high)
