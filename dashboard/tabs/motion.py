"""Distance and speed, and the motion sensors where there are any."""

from __future__ import annotations

import numpy as np
from dash import Input, Output, callback, html

import data_helper
from dashboard import widgets as ui
from dashboard.figures import motion
from dashboard.figures.gait import per_step
from dashboard.figures.theme import Figure
from dashboard.tabs.common import VIEW, NumberSetting, select_on_zoom
from dashboard.widgets import Child
from data_helper import Opened, Selection, State
from footfall.findings.pressure import gait_in_words
from footfall.gait.imu.motion import angle_curves, why_no_strides
from footfall.measures.catalogue.totals import distance_was_typed
from footfall.measures.strides.curves import spread_steps
from footfall.measures.strides.limits import against_limit
from footfall.present.cells import tile
from footfall.present.series import imu_series, signal_series
from footfall.study import Study
from footfall.vocabulary import SIDE_TITLES

DISTANCE, STRIDES, TRACES, SIDE = "motion-distance", "motion-strides", "motion-traces", "motion-side"
WALKED = NumberSetting("distance_m", "Distance walked (m)", "if known")


def layout(opened: Opened) -> list[Child]:
    sides = {side: SIDE_TITLES[side] for side, foot in opened.study.recording.feet.items() if foot.imu}
    distance = html.Div(id=DISTANCE, className="pending")
    card: Child
    if opened.study.measures["distance_m"]:
        how = "From the motion sensors, or from a distance that you measured and type in."
        card = ui.card("Distance and speed", how, distance, tools=WALKED.field(opened.settings))
    else:
        how = "It gives the whole session's average speed and stride length."
        card = ui.folded_card("Type the distance walked", how, ui.controls(WALKED.field(opened.settings)), distance)
    cards = [card, html.Div(id=STRIDES)]
    if sides:
        choice = html.Div(ui.field("Foot", ui.select(SIDE, sides, next(iter(sides))), "inline"), hidden=len(sides) == 1)
        how = "The raw signals under the foot's load. Drag to zoom; the pressure view shares the range."
        cards.append(
            ui.card("Motion sensors", how, ui.graph(id=TRACES, height=450, doubleClick="autosize"), tools=choice)
        )
    return cards


select_on_zoom(TRACES)


def _distance(study: Study) -> list[Child]:
    measures = study.measures
    if not measures["distance_m"]:
        reason = why_no_strides(study.foot) or "The motion sensors do not show the foot at rest between strides."
        return [html.P(reason, className="muted")]
    overall, steady = "starts and stops included", f"in {gait_in_words(measures.scope)}" if measures.scope.gait else ""
    details = {
        "distance_m": "typed in" if distance_was_typed(measures) else "from the motion sensors",
        "average_speed_m_s": overall,
        "steady_speed_m_s": steady,
        "average_stride_length_m": overall,
        "stride_length_m": steady,
    }
    return [ui.figures(tile(study, key, detail) for key, detail in details.items() if "both" in measures[key].values)]


def _strides(study: Study) -> list[Child]:
    steps, span_s = study.analysis.steps, study.analysis.span_s
    mounted = {side: mounting for side, mounting in study.survey.mountings.items() if mounting}
    found = {
        side: angle_curves(study.recording.feet[side], spread_steps(study.measures.scope.drawn[side]), mounting)
        for side, mounting in mounted.items()
    }
    curves = {side: curve for side, curve in found.items() if curve is not None}
    if not curves:
        return []

    def each(key: str, title: str) -> Child:
        return ui.graph(per_step({side: against_limit(steps[side], key, np.nan) for side in curves}, span_s, title))

    compass = all(mounting.uses_magnetometer for mounting in mounted.values())
    source = "gyroscope, steadied by the magnetometer" if compass else "gyroscope alone, so it drifts"
    return [
        ui.columns(
            ui.card(
                "Foot pitch",
                "The heel rises (down), the foot swings, and the toes lift for landing (up).",
                ui.graph(motion.angle_figure(curves, "pitch", "Toes up (°)")),
            ),
            ui.card(
                "Foot roll",
                "The foot's sideways tilt through the stride, from flat.",
                ui.graph(motion.angle_figure(curves, "roll", "Left edge up (°)")),
            ),
        ),
        ui.columns(
            ui.card(
                "Stride length",
                "Each dot is one stride. Starts, stops and turns are short.",
                each("stride_length_m", "Stride length (m)"),
            ),
            ui.card(
                "Heading",
                f"Direction since the start, from the {source}.",
                each("heading_deg", "Turned to the left (°)"),
            ),
        ),
    ]


@callback(Output(DISTANCE, "children"), Output(STRIDES, "children"), *VIEW)
def draw(state: State, selection: Selection) -> tuple[Child, Child]:
    study = data_helper.study(state, selection)
    return _distance(study), _strides(study)


@callback(Output(TRACES, "figure"), *VIEW, Input(SIDE, "value"))
def draw_traces(state: State, selection: Selection, side: str) -> Figure:
    study = data_helper.study(state, selection)
    foot, window_s = study.recording.feet[side], study.analysis.span_s
    groups = {name: imu_series(foot.imu, name, window_s) for name in foot.imu.groups} if foot.imu else {}
    return motion.traces(side, signal_series(foot, "load", window_s), foot.load_unit, groups, window_s)
