"""What a view shows is what the recording supports, and no more."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import graph_helper
from dashboard.figures.timed import trend
from footfall.analysis.settings import Settings
from footfall.findings.doubts.doubt import Doubt
from footfall.live.monitor import SHOWN_S, describe, threshold_views
from footfall.present.comparison import compare
from footfall.present.left_and_right import can_be_drawn, in_lay_words
from footfall.present.playback import geometry
from footfall.present.progress import pressure_trends
from footfall.present.series import threshold_view
from footfall.simulate import simulate_scenario
from footfall.study import Study
from tests.support.visits import history_of

WINDOW_S = (10.0, 18.0)


@pytest.fixture(scope="module")
def doubted(hallway):
    study = Study.of(hallway.recording)
    vars(study)["doubts"] = [Doubt("swing_load", "Load is left in swing.", frozenset({"load", "regions"}))]
    return study


def legend(figure):
    return [one["name"] for one in figure["data"] if one["showlegend"] and len(one["x"])]


def test_a_doubted_pressure_is_hollow_within_its_band_on_an_axis_from_zero(hallway_study, doubted):
    heel = pressure_trends(history_of({"first": doubted, "second": hallway_study}).visits)[0]
    assert np.isfinite(heel.doubted["left"]).tolist() == [True, False]
    assert np.isfinite(heel.values["left"]).tolist() == [False, True]
    assert trend(["first", "second"], heel)["layout"]["yaxis"]["rangemode"] == "tozero"
    heel = pressure_trends(history_of({"first": doubted, "second": doubted}).visits)[0]
    _, low, high = heel.band("left", np.array([0.0, 1.0]))
    assert low.max() < heel.doubted["left"][0] < high.min()


def test_the_legend_names_a_marker_that_only_the_right_foot_has(hallway_study):
    left, right = (threshold_view(hallway_study, side, WINDOW_S) for side in ("left", "right"))
    right = replace(right, falls=right.falls.assign(counted=right.falls.index > 0))
    figure = graph_helper.threshold_figure({"left": left, "right": right}, WINDOW_S, "kPa/s")
    assert legend(figure) == ["Counted step", "Lift-off", "Other fall"]


def test_a_contact_under_the_threshold_is_not_drawn_as_a_crossing(hallway):
    view = threshold_view(Study.of(hallway.recording, Settings(high=5000)), "left", WINDOW_S)
    names = legend(graph_helper.threshold_figure({"left": view}, WINDOW_S, "kPa/s"))
    assert "Contact under Γ" in names and "Not counted" not in names


def test_the_live_view_marks_the_falls_as_the_session_does(hallway_study):
    frame = json.loads(json.dumps(describe(hallway_study, offset_s=100, steps=0, end_s=18)))
    live, stored = threshold_views(frame)["left"], threshold_view(hallway_study, "left", (18 - SHOWN_S, 18))
    assert live.falls["counted"].sum() >= 6
    assert live.falls["time_s"].to_numpy() == pytest.approx(stored.falls["time_s"].to_numpy() + 100)


@pytest.mark.parametrize(
    ("corners_mm", "ring_mm", "arrow_mm"),
    [([50, 42, 220, 200], 42, 220), ([170, 90, 220, 220], 170, 220), ([220, 200, 60, 50], 220, 50)],
    ids=["heel first", "forefoot first", "backwards"],
)
def test_the_mean_path_runs_from_its_ring_to_its_arrow(hallway_study, corners_mm, ring_mm, arrow_mm):
    y_mm = np.interp(range(31), [0, 10, 20, 30], corners_mm)
    path = pd.DataFrame({"step": 0, "stance_pct": range(31), "x_mm": 0.0, "y_mm": y_mm, "speed_mm_s": 0.0})
    bold, ring, arrow = graph_helper.cop_figure({"left": path}, {"left": geometry(hallway_study.foot)})["data"][-3:]
    assert (bold["y"][0], bold["y"][-1]) == (ring["y"][0], arrow["y"][0]) == (ring_mm, arrow_mm)
    assert arrow["marker"]["angle"] == (0 if arrow_mm > ring_mm else 180)


def test_left_against_right_says_only_what_the_verdicts_do(hallway_study, doubted):
    limp = Study.of(simulate_scenario("limp-first-visit").recording)
    recovered, worsened, same = (
        in_lay_words(*pair, compare(*pair)) for pair in ((limp, hallway_study), (hallway_study, limp), (limp, limp))
    )
    assert "more alike" in recovered and "Before, the left foot stayed down longer" in recovered
    assert "less alike" in worsened and "alike" not in same
    assert can_be_drawn(limp) and not can_be_drawn(doubted)
