"""Doubts about a load that beats like a walk where no step was counted, and about steps counted where it does not."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from footfall.findings.doubts.doubt import EVERYTHING, READ_AGAIN, Doubt, insoles
from footfall.findings.doubts.evidence import TINY_LOAD, Evidence
from footfall.gait.contacts.troughs import MIN_GAIT_RATE_HZ
from footfall.gait.steps import screening
from footfall.gait.walks.timeline import bouts_from
from footfall.model.recording import Foot, Label
from footfall.vocabulary import counted, duration

WINDOW_S = 8.0  # several strides, and short enough for one flight of stairs
MOST_WINDOWS = 120  # spread over the time without steps, so that a day costs no more than a visit
STRIDES_S = (0.7, 2.0)  # a quicker beat is a tremor or tapping, and a slower one swaying or squatting; chosen
LEAST_BEAT = 0.6  # the load's correlation with itself a stride later; a real walk has over 0.8, and a stand under 0.3
LEAST_SWING_SHARE = 0.3  # of the load's top, between its highs and lows; heel raises and sway stay under it; chosen
FEWEST_LIVELY_WINDOWS = 2  # one may be a few knee bends
LEAST_LIVELY_SHARE = 0.2  # of the time on the move; less would change the count little
UNDERSTOOD = (screening.JUMP, screening.HOP, screening.TAP, screening.ON_THE_SPOT, screening.EXCLUDED)

FEWEST_NOISY_STEPS = 5
MOST_ERRATIC_SHARE = 0.5  # of the steps; at the slowest rates, where noise too is now and then regular by chance
MOST_STRIDE_CHANGE = 0.3  # the usual share from one stride to the next; impaired gait has under half of this
MOST_PEAK_CHANGE = 0.2  # likewise for the peak load, which pottering about changes by about 0.12
MOST_SAMPLES = 20_000  # enough for a correlation
FINE_RATE_HZ = 10.0  # from here on, a walk's load changes little from one sample to the next
LEAST_SMOOTHNESS = 0.4  # its correlation with the next sample: about 0.75 at that rate, and 0 for noise
LEAST_RANGE_SHARE = 0.05  # of a raw sensor's own reading; a step moves it by far more, and noise by less


def lively_without_steps(evidence: Evidence) -> Iterator[Doubt]:
    """A doubt if the load rises and falls at a walking pace for long, where nothing was counted."""
    if evidence.analysis.settings.method != "auto" or evidence.recording.rate_hz < MIN_GAIT_RATE_HZ:
        return
    every_s = _stepless_windows_s(evidence)
    starts_s = every_s[np.linspace(0, len(every_s) - 1, min(len(every_s), MOST_WINDOWS)).astype(int)]
    feet = evidence.recording.feet.values()
    lively_s = [start_s for start_s in starts_s if any(beats(foot, start_s) for foot in feet)]
    lasted_s = WINDOW_S * len(lively_s) * len(every_s) / max(len(starts_s), 1)
    stepping_s = np.nansum(evidence.of_every_step("cycle_s")) / len(feet)
    if len(lively_s) >= FEWEST_LIVELY_WINDOWS and lasted_s > LEAST_LIVELY_SHARE * (lasted_s + stepping_s):
        text = (
            f"For about {duration(lasted_s)}, from {duration(lively_s[0])} on, the load rises and falls at a walking "
            "pace, but no step was counted. The person may have rocked on the spot; or else the foot keeps much of its "
            f"load in swing, or the sensors read highest when unloaded. Look at the trace, and under {READ_AGAIN}."
        )
        yield Doubt("lively_without_steps", text, frozenset({"activities"}), correctable=True)


def _stepless_windows_s(evidence: Evidence) -> np.ndarray:
    """The starts of the windows with no step in them, and no jump or tap that would explain their beat."""
    analysis = evidence.analysis
    known_s = [steps["on_s"].to_numpy() for steps in analysis.steps.values()]
    known_s += [table["on_s"].to_numpy()[table["reason"].isin(UNDERSTOOD)] for table in analysis.rejected.values()]
    starts_s = np.concatenate(
        [np.empty(0), *(np.arange(bout.start_s, bout.end_s - WINDOW_S, WINDOW_S) for bout in _recorded(evidence))]
    )
    first, last = np.searchsorted(np.sort(np.concatenate(known_s)), (starts_s, starts_s + WINDOW_S))
    return starts_s[first == last]


def _recorded(evidence: Evidence) -> Iterator[Label]:
    """The unbroken stretches that the bouts cover."""
    bouts = evidence.analysis.bouts
    for row in bouts_from(bouts["start_s"], bouts["end_s"], ["recorded"] * len(bouts)).itertuples():
        yield Label(row.start_s, row.end_s, row.label)


def beats(foot: Foot, start_s: float, end_s: float = np.inf) -> bool:
    """Whether the load rises and falls at a walking pace, for a window from ``start_s`` or until ``end_s``."""
    load = foot.signals["load"][foot.rows(start_s, min(start_s + WINDOW_S, end_s))].astype(float)
    shortest, longest = (round(stride_s * foot.rate_hz) for stride_s in STRIDES_S)
    if len(load) < 2 * longest:
        return False
    low, high = np.percentile(load, (5, 95))
    if high - low <= LEAST_SWING_SHARE * high or _is_noise(foot, load):
        return False
    load -= load.mean()
    lags = np.arange(longest + 2)
    alike = np.correlate(load, load, "full")[len(load) - 1 + lags] / (len(load) - lags) / max(load.var(), TINY_LOAD)
    is_peak = (alike[1:-1] > alike[:-2]) & (alike[1:-1] >= alike[2:]) & (alike[1:-1] > LEAST_BEAT)
    periods = lags[1:-1][is_peak & (np.minimum.accumulate(alike)[1:-1] < 0)]
    return bool(len(periods) and periods[0] >= shortest)


def _is_noise(foot: Foot, load: np.ndarray) -> bool:
    """Whether the load barely moves the raw sensors, or jumps about from sample to sample."""
    raw_level = float(np.abs(foot.zero).sum()) if foot.load_unit == "counts" else 0.0
    if np.ptp(load) < LEAST_RANGE_SHARE * raw_level:
        return True
    smoothness = 1 - np.diff(load).var() / max(2 * load.var(), TINY_LOAD)
    return bool(foot.rate_hz >= FINE_RATE_HZ and smoothness < LEAST_SMOOTHNESS)


def _are_random(steps: pd.DataFrame) -> bool:
    """Whether the steps keep neither a beat nor a size. Pottering about has no beat, but always bears one body."""
    sizes = steps[["cycle_s", "peak_load"]]
    changes = sizes.where(sizes > 0).apply(np.log).diff().abs()
    usual = changes.median().where(changes.count() >= FEWEST_NOISY_STEPS)
    return bool(usual["cycle_s"] > MOST_STRIDE_CHANGE and usual["peak_load"] > MOST_PEAK_CHANGE)


def steps_in_noise(evidence: Evidence) -> Iterator[Doubt]:
    """A doubt if the load from the first counted step on looks like the sensors' own noise."""
    noisy = {}
    for side, steps in evidence.analysis.steps.items():
        if len(steps) >= FEWEST_NOISY_STEPS:
            foot = evidence.recording.feet[side]
            first_s, last_s = steps["on_s"].iloc[[0, -1]]
            rows = foot.rows(first_s, min(last_s, first_s + MOST_SAMPLES / foot.rate_hz))
            erratic = (evidence.analysis.rejected[side]["reason"] == screening.NOISE).sum()
            is_by_chance = foot.rate_hz < MIN_GAIT_RATE_HZ and erratic > MOST_ERRATIC_SHARE * len(steps)
            if is_by_chance or _are_random(steps) or _is_noise(foot, foot.signals["load"][rows]):
                noisy[side] = len(steps)
    if noisy:
        text = (
            f"{insoles(list(noisy))}'s load looks like noise where {counted(sum(noisy.values()), 'step')} were "
            "counted. It may not have been worn, or the columns may not be pressure."
        )
        yield Doubt("steps_in_noise", text, EVERYTHING, correctable=evidence.is_table)
