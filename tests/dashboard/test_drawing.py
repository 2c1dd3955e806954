"""Reduction and figures."""

import json

import numpy as np
import plotly.graph_objects as go
import plotly.io as pio
import pytest

import graph_helper
from dashboard.figures import activities, gait, insoles
from dashboard.figures.maps import map_figure
from footfall.gait.walks.timeline import bouts_from
from footfall.layouts.outline import outline
from footfall.measures.day.patterns import cadence_over_time
from footfall.model.arrays import reduce_spans
from footfall.model.reduce import block_extremes, reduce_window
from footfall.present import playback, series
from footfall.present.cadences import cadences
from footfall.present.maps import Scale, maps_of


@pytest.mark.parametrize("count", [500, 50_000, 2_000_000])
def test_reduction_keeps_peaks_and_gaps(count):
    time_s, values = np.arange(count) / 100, np.zeros(count, np.float32)
    time_s[count // 2 :] += count / 500
    values[[count // 3, count - 2]] = 9, -4
    ((times, reduced),) = reduce_window(time_s, values.__getitem__, block_extremes(values), (0, time_s[-1]), gap_s=0.25)
    assert len(reduced) < 2100 and (np.nanmax(reduced), np.nanmin(reduced)) == (9, -4)
    (gap_s,) = times[np.isnan(reduced)]
    assert time_s[count // 2 - 257 if count > 1e6 else count // 2 - 1] < gap_s < time_s[count // 2]


def test_zooming_brings_back_every_sample(hallway_study):
    foot = hallway_study.foot
    assert set(foot.time_s[foot.rows(10, 15)]) <= set(series.signal_series(foot, "average", (10, 15))["time_s"])


def test_spans_reach_the_last_value():
    assert reduce_spans(np.add, np.arange(5), np.array([0, 2, 4]), np.array([2, 5, 5])).tolist() == [1, 9, 4]


def test_the_outline_is_90_by_270():
    assert np.ptp(outline(), axis=0).tolist() == pytest.approx([90, 270])


def test_figures_are_valid_svg_plotly_and_keep_labels_as_text(hallway_study):
    study, window_s = hallway_study, (0, 50)
    label = '<a href="//example.org">x</a>'
    bouts = bouts_from([0], [50], [label])
    line = series.signal_series(study.foot, "average", window_s)
    shapes = {side: playback.geometry(foot) for side, foot in study.recording.feet.items()}
    figures = [
        graph_helper.pressure_figure({"left": {"Average": line}}, bouts, window_s, "kPa"),
        graph_helper.threshold_figure({"left": series.threshold_view(study, "left", (10, 20))}, (10, 20), "kPa/s"),
        graph_helper.overview_figure(line, window_s, (10, 20)),
        graph_helper.cop_figure(study.cop_paths, shapes),
        graph_helper.cop_speed_figure(study.cop_paths),
        graph_helper.cadence_bars(cadences(study).assign(label=label)),
        graph_helper.cadence_line(cadence_over_time(study.analysis.steps), bouts, window_s),
        activities.timeline(bouts, line, window_s),
        gait.load_figure(study.load_curves, "N"),
        map_figure(maps_of(study, "peak"), Scale(500, "kPa")),
        insoles.placer("right", {0: (10, 30)}, [label]),
    ]
    for figure in figures:
        assert {trace.type for trace in go.Figure(figure).data} <= {"scatter", "bar"}
        assert "<a " not in json.dumps(json.loads(pio.to_json(figure)))


def test_cadence_bars_take_a_table_with_no_spread(hallway_study):
    plain, spread = (
        graph_helper.cadence_bars(table)["data"][0] for table in (hallway_study.activities, cadences(hallway_study))
    )
    assert plain["x"].tolist() == spread["x"].tolist() and len(plain["x"]) == 1
    assert spread["error_x"]["visible"] and not plain["error_x"]["visible"]


def test_a_clip_fits_one_response(hallway_study):
    clip = playback.clip(hallway_study, 5, 60)
    assert len(json.dumps(clip)) < 500_000
    assert min(clip["feet"]["left"]["pitch"]) < -30 and None in clip["feet"]["left"]["cop_y"]
