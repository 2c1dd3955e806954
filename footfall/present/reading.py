"""How a file was read, in a line that anyone can hold against what they recorded."""

from __future__ import annotations

from typing import Any

import numpy as np

from footfall.model.recording import Recording
from footfall.present.series import Window
from footfall.study import Study
from footfall.vocabulary import counted

SHOWN_S = 12.0  # about ten strides: few enough to see each landing


def device_in_words(recording: Recording) -> str:
    """Such as "2 feet, 3 sensors each, 50 Hz"."""
    counts = [len(foot.channels) for foot in recording.feet.values()]
    if len(counts) == 1:
        feet = f"1 foot, {counted(counts[0], 'sensor')}"
    elif len(set(counts)) == 1:
        feet = f"2 feet, {counted(counts[0], 'sensor')} each"
    else:
        feet = f"2 feet, {counts[0]} and {counts[1]} sensors"
    rate_hz = recording.rate_hz
    return f"{feet}, {rate_hz:.0f} Hz" if rate_hz >= 10 else f"{feet}, {rate_hz:.2g} Hz"


def summary(study: Study) -> str:
    """Such as "2 feet, 3 sensors each, 50 Hz, 22 steps". One insole sees only half of the steps: its landings."""
    session = study.session
    landings = sum(map(len, session.analysis.steps.values()))
    steps = counted(landings, "step" if len(session.recording.feet) > 1 else "landing") if landings else "no steps"
    return f"{device_in_words(session.recording)}, {steps}"


def reading_entry(study: Study) -> dict[str, Any]:
    how = study.recording.how_read
    return {"known": how.known, "summary": summary(study), "left_out": list(how.left_out)}


def if_unfamiliar(study: Study) -> str:
    """For where nobody is asked. It is empty for a vendor's file, Footfall's own and a device profile's."""
    if study.recording.how_read.known:
        return ""
    turned = "; the sensors read highest when unloaded" * study.foot.inverted
    return f"An unfamiliar table, read as {summary(study)}{turned}."


def landings_s(study: Study, window_s: Window = (-np.inf, np.inf)) -> dict[str, np.ndarray]:
    every_s = {side: steps["on_s"].to_numpy() for side, steps in study.analysis.steps.items()}
    return {side: on_s[(on_s >= window_s[0]) & (on_s < window_s[1])] for side, on_s in every_s.items()}


def telling_window(study: Study) -> Window:
    """The few seconds with the most landings, or else those in which the load moves the most."""
    times_s = np.sort(np.concatenate(list(landings_s(study).values())))
    if not len(times_s):
        foot = study.foot
        every = max(len(foot.time_s) // 100_000, 1)
        moves = np.nan_to_num(np.abs(np.diff(foot.signals["load"][::every])))
        times_s = foot.time_s[::every][1:][moves >= np.quantile(moves, 0.9)] if len(moves) else np.zeros(1)
    busiest_s = times_s[np.argmax(np.searchsorted(times_s, times_s + SHOWN_S) - np.arange(len(times_s)))]
    start_s = max(min(busiest_s - 0.5, study.recording.duration_s - SHOWN_S), 0.0)
    return start_s, min(start_s + SHOWN_S, study.recording.duration_s)
