"""The even clock behind stamps that were taken when the samples arrived.

A sample is never early, so the promptest stamps show the device's clock. One straight line through all stamps, which is
how pyxdf removes jitter, would smear each lost sample over the whole recording and would move stamps that are uneven
but true. So lost samples are counted where the stamps allow it, and otherwise only what comes and goes is taken out.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy  # loads each of its slow parts when first used
from scipy import ndimage

from footfall.model.recording import MIN_GAP_S

FEWEST_STAMPS = 50  # fewer cannot tell jitter from loss
JUDGED_STAMPS = 100_000  # half an hour at 50 Hz shows how a link behaves
LEAST_JITTER_S = 0.002  # rounding to milliseconds stays under this, and a landing is timed no better anyway
SLOWEST_STEP_S = 0.125  # at slower rates a late sample cannot be told from a pause
BATCH_S = 0.5  # holds several of a radio's bursts, so one stamp in it is prompt
PACE_SPAN_S = 2.0  # a stall is made up for within this

# Counting lost samples
MOST_LOST_SHARE = 0.25  # with more, hardly a batch is whole, and the period cannot be found
FEWEST_BATCHES = 10  # fewer prompt stamps lie on the ticks of some period by chance
PERIODS_TRIED = 400  # 0.06% apart, which moves a batch's end by far less than a sample
LEAST_COHERENCE = 0.6  # 1 if the prompt stamps lie on the ticks, and 0 if anywhere; this is a scatter of 0.16 ticks
MOST_OVERFULL_SHARE = 0.03  # of batches, may seem to hold more samples than ticks, as after a long stall
LEAST_LOSS_DISPERSION = 0.25  # a batch's losses, variance over mean: chance gives 1, and a wrong period nearly 0
DRIFT_BATCHES = 41  # the link's least delay is followed over 20 s, since two crystals drift apart
EARLY_TICKS = 0.3  # a stamp may lie this far before its tick, since the least delay is only a median

# Smoothing
JITTER_SPAN_S = 0.3  # what comes and goes within this is delay, since a loss never goes again
LONGEST_SMOOTHING_S = 4.0  # follows a drifting crystal, yet averages over many bursts

RECOVERED = "The samples were stamped on arrival, so the device's even clock was fitted to them"
UNEVEN = "The stamps are uneven, as if taken on arrival, but no even clock fits them. They are used as they are."


@dataclass(frozen=True)
class Recovered:
    time_s: np.ndarray
    note: str


def _steps_s(time_s: np.ndarray) -> np.ndarray:
    steps_s = np.diff(time_s[:JUDGED_STAMPS])
    return steps_s[steps_s < MIN_GAP_S]


def can_be_fitted(time_s: np.ndarray) -> bool:
    """Whether the stamps are many and close enough to show a clock."""
    steps_s = _steps_s(time_s)
    return len(steps_s) >= FEWEST_STAMPS and 0 < steps_s.mean() <= SLOWEST_STEP_S


def _catch_up(steps_s: np.ndarray) -> bool:
    """Whether samples often follow one another at under half the usual step, as they do after a delay."""
    return bool((steps_s < np.median(steps_s) / 2).mean() > MOST_OVERFULL_SHARE)


def are_uneven(time_s: np.ndarray) -> bool:
    """Whether the steps between stamps are anything but whole numbers of one period."""
    if not can_be_fitted(time_s):
        return False
    steps_s = _steps_s(time_s)
    period_s = float(np.median(steps_s))
    in_bursts = period_s < steps_s.mean() / 2
    off_tick_s = steps_s - period_s * np.maximum(np.round(steps_s / period_s), 1)
    jitter_s = steps_s.std() if in_bursts or _catch_up(steps_s) else off_tick_s.std()
    return bool(jitter_s > LEAST_JITTER_S)


def recover(arrived_s: np.ndarray) -> Recovered | None:
    """When the samples were taken; None if no even clock shows behind the stamps, which must never fall."""
    origin_s, arrived_s = arrived_s[0], arrived_s - arrived_s[0]
    pace_s = _pace_s(arrived_s[:JUDGED_STAMPS])
    if pace_s <= 0:
        return None
    if period_s := _period_s(arrived_s[:JUDGED_STAMPS], pace_s):
        time_s, lost = _on_ticks(arrived_s, period_s)
        losses = f", allowing for {lost:,} lost samples" if lost > 1 else ""
        return Recovered(origin_s + time_s, f"{RECOVERED}: {1 / period_s:.3g} Hz{losses}.")
    smoothed_s = _smoothed(arrived_s, pace_s)
    return None if smoothed_s is None else Recovered(origin_s + smoothed_s, f"{RECOVERED}, as far as they show it.")


def _rows(span_s: float, pace_s: float, count: int) -> int:
    """The rows in that time: at least two, and few enough that the recording holds several such spans."""
    return int(np.clip(round(span_s / pace_s), 2, count // 4))


def _pace_s(arrived_s: np.ndarray) -> float:
    """The usual time from one sample that arrived to the next. Losses make it longer than the device's period."""
    steps_s = np.diff(arrived_s)
    lag = _rows(PACE_SPAN_S, float(steps_s[steps_s < MIN_GAP_S].mean()) or PACE_SPAN_S, len(arrived_s))
    spans_s = arrived_s[lag:] - arrived_s[:-lag]
    usual_s = float(np.median(spans_s))
    return float(spans_s[np.abs(spans_s - usual_s) <= MIN_GAP_S].mean()) / lag


def _promptest(arrived_s: np.ndarray, period_s: float) -> np.ndarray:
    """The row in each batch that was delayed least."""
    size = _rows(BATCH_S, period_s, len(arrived_s))
    delay_s = arrived_s - period_s * np.arange(len(arrived_s))
    batches = np.pad(delay_s, (0, -len(delay_s) % size), constant_values=np.inf).reshape(-1, size)
    return batches.argmin(axis=1) + size * np.arange(len(batches))


def _floor_s(arrived_s: np.ndarray, period_s: float) -> np.ndarray:
    """The latest that each sample can have been taken, less its row's share of the time: losses make it rise."""
    return np.minimum.accumulate((arrived_s - period_s * np.arange(len(arrived_s)))[::-1])[::-1]


def _period_s(arrived_s: np.ndarray, pace_s: float) -> float | None:
    """The longest period on whose ticks the prompt stamps lie. A shorter one that fits is the radio's own rhythm."""
    rows = _promptest(arrived_s, pace_s)
    spans_s, samples = np.diff(arrived_s[rows]), np.diff(rows)
    unbroken = spans_s - samples * pace_s < MIN_GAP_S
    spans_s, samples = spans_s[unbroken], samples[unbroken]
    if len(spans_s) < FEWEST_BATCHES:
        return None
    periods_s = pace_s * np.linspace(1.01, 1 - MOST_LOST_SHARE, PERIODS_TRIED)
    ticks = spans_s / periods_s[:, None]
    coherence = np.cos(2 * np.pi * ticks).mean(axis=1)
    is_possible = (np.round(ticks) < samples).mean(axis=1) <= MOST_OVERFULL_SHARE
    lost = np.round(ticks) - samples
    lost_share = lost.sum(axis=1, keepdims=True) / samples.sum()
    comes_by_chance = (lost - lost_share * samples).var(axis=1) >= LEAST_LOSS_DISPERSION * lost.mean(axis=1)
    fitting = np.flatnonzero(is_possible & comes_by_chance & (coherence > LEAST_COHERENCE))
    if not len(fitting):
        return None
    first_peak = fitting[fitting - fitting[0] == np.arange(len(fitting))]
    return float(spans_s.sum() / np.round(ticks[first_peak[coherence[first_peak].argmax()]]).sum())


def _on_ticks(arrived_s: np.ndarray, period_s: float) -> tuple[np.ndarray, int]:
    """Each sample on the last tick that its stamp and all later ones allow, and the number of ticks left empty."""
    every_row, rows = np.arange(len(arrived_s)), _promptest(arrived_s, period_s)
    turns = np.exp(2j * np.pi * arrived_s[rows] / period_s)
    phase = np.unwrap(np.angle(ndimage.uniform_filter1d(turns, DRIFT_BATCHES, mode="reflect")))
    least_delay_s = np.interp(every_row, rows, phase) * period_s / (2 * np.pi)
    floor_s = _floor_s(arrived_s - least_delay_s, period_s)
    empty = np.floor(floor_s / period_s + EARLY_TICKS)
    empty[rows[-2] :] = np.where(
        empty[rows[-2] :] - empty[rows[-2]] > MIN_GAP_S / period_s, empty[rows[-2] :], empty[rows[-2]]
    )  # no later sample shows that the last ones were late
    losses = np.diff(empty)
    return (every_row + empty) * period_s + least_delay_s, int(losses[losses * period_s < MIN_GAP_S].sum())


def _smoothed(arrived_s: np.ndarray, pace_s: float) -> np.ndarray | None:
    """The stamps as a wandering clock plus passing delays, with the delays taken out; None if there are none.

    It is Whittaker's smoother, as stiff as the delays outweigh the wander, and cut at each gap.
    """
    every_row, quickest_s = np.arange(len(arrived_s)), (1 - MOST_LOST_SHARE) * pace_s
    unstalled_s = _floor_s(arrived_s, quickest_s) + quickest_s * every_row
    is_gap = np.diff(unstalled_s) > MIN_GAP_S
    offset_s = unstalled_s - pace_s * every_row
    judged_s = np.cumsum(np.diff(offset_s[:JUDGED_STAMPS])[~is_gap[: JUDGED_STAMPS - 1]])
    span, lag = (_rows(length_s, pace_s, len(judged_s)) for length_s in (JITTER_SPAN_S, PACE_SPAN_S))
    passing_s2 = float(np.var(judged_s - ndimage.uniform_filter1d(judged_s, span)))
    lasting_s2 = max(float(np.var(judged_s[lag:] - judged_s[:-lag])) - 2 * passing_s2, 0) / lag
    delay_s2 = passing_s2 - lasting_s2 * span / 12  # a random walk, too, strays from its moving mean
    were_bunched = np.median(np.diff(arrived_s[:JUDGED_STAMPS])) < pace_s / 2
    if delay_s2 <= lasting_s2 and not were_bunched:
        return unstalled_s if _catch_up(_steps_s(arrived_s)) else None
    stiffness = min(max(delay_s2, 0) / (lasting_s2 or np.finfo(float).tiny), (LONGEST_SMOOTHING_S / pace_s) ** 2)
    links = np.where(is_gap, 0, stiffness)
    bands = np.vstack([np.append(0, -links), 1 + np.append(0, links) + np.append(links, 0)])
    return scipy.linalg.solveh_banded(bands, offset_s) + pace_s * every_row
