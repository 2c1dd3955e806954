"""Every crossing of Γ and γ has one marker, and a counted step's is full."""

import numpy as np
import pandas as pd
import pytest

from footfall.analysis.settings import Settings
from footfall.model.arrays import runs
from footfall.present import crossings
from footfall.present.series import threshold_view
from footfall.study import Study


@pytest.mark.parametrize("settings", [Settings(), Settings(high=20, low=-20)], ids=["automatic", "within the ripples"])
def test_each_crossing_has_one_marker(hallway, settings):
    view = threshold_view(Study.of(hallway.recording, settings), "left", (10, 18))
    time_s, values = next(iter(view.lines.values())).to_numpy().T
    level = view.thresholds.iloc[0]
    rises_s = np.append(view.steps["time_s"], view.rejected["time_s"])
    for beyond, marks_s in ((values > level["high"], rises_s), (values < level["low"], view.falls["time_s"])):
        spans_s = [(time_s[start], time_s[stop - 1]) for start, stop in zip(*runs(beyond), strict=True)]
        marks = [np.sum((marks_s >= start) & (marks_s <= end)) for start, end in spans_s if start > 10 and end < 17.9]
        assert len(marks) >= 6 and set(marks) == {1}
    assert (len(view.rejected) > 0) == (settings.high is not None)


def test_a_slow_loading_is_marked_on_its_own_rise_and_not_on_the_next_steps():
    signal, level = np.array([0, 1, 1, 3, 5, 0, 1, 0, 0, 6, 0.0]), np.full(11, 2.0)
    landings, lift_offs = np.array([1, 6, 9]), np.array([5, 8, 11])
    assert crossings.onto_their_rises(landings, lift_offs, signal, level).tolist() == [4, 6, 9]


def test_at_one_sample_a_second_a_step_still_has_its_fall():
    signal, steps = np.array([0, 4, -4, 0, 0, -4, 0.0]), pd.DataFrame({"on_s": [0.5], "off_s": [1.5]})
    falls = crossings.falls(np.arange(7.0), signal, np.full(7, -2.0), steps)
    assert falls["counted"].tolist() == [True, False]
