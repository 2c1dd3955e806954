"""The four main views. The second, with its controls, is in ``counting``."""

from __future__ import annotations

from typing import Any

import pandas as pd
from dash import Input, Output, callback, dcc, html

import data_helper
import graph_helper
from dashboard import widgets as ui
from dashboard.figures.theme import Figure, message
from dashboard.tabs import counting
from dashboard.tabs.common import VIEW, basis, body_mass_field, select_on_zoom
from dashboard.widgets import Child
from data_helper import Opened, Selection, State
from footfall.analysis.stored_limits import usable
from footfall.findings.pressure import gait_in_words
from footfall.gait.walks.timeline import coarsened
from footfall.layouts.outline import REGIONS
from footfall.measures.day.patterns import cadence_over_time
from footfall.measures.strides.curves import why_no_cop
from footfall.model.recording import Foot
from footfall.present import cadences
from footfall.present.playback import cop_track, geometry
from footfall.study import Study

PRESSURE, SIGNAL, SENSORS, SENSOR_BOX = (
    "pressure-graph",
    "pressure-signal",
    "pressure-sensors",
    "pressure-sensor-box",
)
MASS_BOX, COP_HOW, RIBBON, RIBBON_BOX = "pressure-mass-box", "cop-how", "activity-ribbon", "activity-ribbon-box"
COP, COP_SPEED, BARS, CADENCE = "cop-graph", "cop-speed-graph", "cadence-bars", "cadence-graph"
COP_SPEED_BOX, CADENCE_BOX, CADENCE_CARD = "cop-speed-box", "cadence-box", "cadence-card"
COP_MEANING = "The point under the foot where the load balances. In a usual step it runs from the heel to the toes."
_BLANK = message("")
_CURSOR_KEYS = "Pressure over time. The left and right arrow keys move a cursor through it, faster with Shift."


def layout(opened: Opened) -> list[Child]:
    has_cop = not why_no_cop(opened.study.foot)
    views = [
        html.Div(_pressure_card(opened), className="trace-view"),
        html.Div(_cop_card(), className="feet-view") if has_cop else None,
        html.Div(counting.layout(opened), className="counting-view"),
        html.Div(_cadence_card(), id=CADENCE_CARD, className="cadence-view"),
    ]
    return [html.Div(views, className="views")]


def _pressure_card(opened: Opened) -> Child:
    foot = opened.study.foot
    signals = {"average": "Average", "maximum": "Maximum"}
    signals |= {"load": f"Total load ({foot.load_unit})"}
    signals |= {"weight": "Total load (% of body weight)"} if foot.load_unit == "N" else {}
    signals |= {"groups": "Heel and toes"} if {"heel", "toe"} & foot.signals.keys() else {}
    signals |= {"sensors": "Single sensors"}
    sensors = {index: _sensor_title(foot, index) for index in range(len(foot.channels))}
    picker = ui.field(
        f"Sensors (up to {data_helper.MOST_SENSORS_DRAWN})",
        ui.select(SENSORS, sensors, [0], multi=True),
        "wide",
    )
    place = [dcc.Link("Place the sensors", href=f"/reading/{opened.session.id}"), " to see the path under each foot."]
    can_be_placed = why_no_cop(foot) and len(foot.channels) > 1
    trace = ui.fitted_graph(PRESSURE, doubleClick="autosize")
    return ui.card(
        "Pressure over time",
        ["Each hump is a step. Drag to zoom. ", *(place if can_be_placed else [])],
        html.Div(picker, id=SENSOR_BOX, hidden=True),
        html.Div(body_mass_field(opened), id=MASS_BOX, hidden=True),
        html.Div(trace, className="cursor-keys", tabIndex=0, role="group", **ui.aria(label=_CURSOR_KEYS)),
        tools=ui.field("Show", ui.select(SIGNAL, signals, "average"), "inline unlabelled"),
    )


def _sensor_title(foot: Foot, index: int) -> str:
    if foot.layout and len(foot.channels) > 3:
        return f"{index + 1}. {REGIONS[foot.layout.regions[index]]}"
    return f"{index + 1}. {foot.channels[index][:30]}"


def _cop_card() -> Child:
    speed = html.Div(ui.fitted_graph(COP_SPEED), id=COP_SPEED_BOX)
    return ui.card(
        ui.term("Centre of pressure", COP_MEANING),
        html.Span("\N{NO-BREAK SPACE}", id=COP_HOW),
        html.Div(ui.fitted_graph(COP), className="feet"),
        speed,
    )


def _cadence_card() -> Child:
    figures = [html.Div(ui.graph(id=name, height=graph_helper.CADENCE_HEIGHT)) for name in (BARS, CADENCE)]
    return ui.card(
        [ui.term("Cadence", "Steps of both feet per minute of walking."), " per activity"],
        ["A longer bar means quicker steps. ", ui.term("Whiskers", cadences.WHISKERS), " show their spread."],
        html.Div(ui.graph(id=RIBBON, height=96), id=RIBBON_BOX),
        html.Div(figures, id=CADENCE_BOX, className="side-by-side"),
    )


select_on_zoom(PRESSURE)


@callback(
    Output(PRESSURE, "figure"),
    Output(SENSOR_BOX, "hidden"),
    Output(MASS_BOX, "hidden"),
    *VIEW,
    Input(SIGNAL, "value"),
    Input(SENSORS, "value"),
)
def draw_pressure(
    state: State, selection: Selection, signal: str, sensors: list[int] | None
) -> tuple[Figure, bool, bool]:
    study = data_helper.study(state, selection)
    window_s = study.analysis.span_s
    lines = data_helper.pressure_lines(study, window_s, signal, sensors or [])
    unit = {"load": study.foot.load_unit, "weight": "% BW"}.get(signal, study.foot.unit)
    figure = graph_helper.pressure_figure(lines, coarsened(study.analysis.bouts), window_s, unit)
    figure["layout"]["meta"] = {"track": cop_track(study, window_s)}
    if signal == "weight" and not usable(study.analysis.settings, "body_mass_kg"):
        figure = message("Type the body mass to see the load as a share of it.", figure["layout"]["height"])
    return figure, signal != "sensors", signal != "weight"


def _wandering(study: Study) -> dict[str, pd.DataFrame]:
    """Without a step, each foot's centre of pressure through the whole stretch, as one path."""
    track = cop_track(study, study.analysis.span_s) or {"feet": {}}
    return study.cop_paths | {
        side: pd.DataFrame(own, dtype=float).assign(step=0) for side, own in track["feet"].items()
    }


def _missing_path(study: Study) -> str:
    """Why one foot has no path though the other has; else empty."""
    for side, paths in study.cop_paths.items():
        if paths.empty:
            reason = why_no_cop(study.recording.feet[side])
            return f" {reason}" if reason else f" The {side} foot has no whole step here, from landing to lift-off."
    return ""


@callback(
    Output(COP, "figure"),
    Output(COP_SPEED, "figure"),
    Output(COP_SPEED_BOX, "hidden"),
    Output(COP_HOW, "children"),
    *VIEW,
)
def draw_cop(state: State, selection: Selection) -> tuple[Figure, Figure, bool, Child]:
    study = data_helper.study(state, selection)
    scope, shapes = study.measures.scope, {side: geometry(foot) for side, foot in study.recording.feet.items()}
    if not any(len(paths) for paths in study.cop_paths.values()):
        feet = graph_helper.cop_figure(_wandering(study), shapes, with_mean=False)
        return feet, _BLANK, True, "Where the load wandered under each foot."
    feet = graph_helper.cop_figure(study.cop_paths, shapes, with_mean=scope.has_gait)
    if not scope.has_gait:
        return feet, _BLANK, True, f"The load's path in each step.{_missing_path(study)}"
    gait = f" in {gait_in_words(scope)}" if scope.gait and len(scope.steps_by_gait) > 1 else ""
    mean = ui.term("Mean path", f"Bold is the mean, and faint lines are single steps. {basis(study)}")
    how = [mean, f"{gait}, from landing (ring) onward.{_missing_path(study)}"]
    return feet, graph_helper.cop_speed_figure(study.cop_paths), False, how


@callback(
    *(Output(graph, "figure") for graph in (RIBBON, BARS, CADENCE)),
    *(Output(box, "hidden") for box in (RIBBON_BOX, CADENCE_BOX, CADENCE_CARD)),
    *VIEW,
)
def draw_cadence(state: State, selection: Selection) -> tuple[Any, ...]:
    """The ribbon shows only with more than one activity, and the card only with a ribbon or a cadence."""
    study = data_helper.study(state, selection)
    analysis, bouts, table = study.analysis, coarsened(study.analysis.bouts), cadences.cadences(study)
    ribbon = graph_helper.activity_ribbon(bouts, cadences.ribbon_names(study), analysis.span_s)
    is_one_thing = len(study.activities) < 2 and study.activity is None
    if table.empty:
        return ribbon, _BLANK, _BLANK, is_one_thing, True, is_one_thing
    over_time = graph_helper.cadence_line(cadence_over_time(analysis.steps), bouts, analysis.span_s)
    return ribbon, graph_helper.cadence_bars(table), over_time, is_one_thing, False, False
