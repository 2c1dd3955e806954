"""Balance, and steps against the clinician's limits."""

from __future__ import annotations

import numpy as np
from dash import Input, Output, callback, html

import data_helper
from dashboard import widgets as ui
from dashboard.figures import balance
from dashboard.figures.gait import per_step
from dashboard.tabs.common import HELD, NO_STEPS, VIEW, NumberSetting, body_mass_field, changed
from dashboard.widgets import Child
from data_helper import Opened, Selection, State
from footfall.measures._catalogue import loads, standing
from footfall.measures.curves import butterfly, why_no_cop
from footfall.measures.limits import Exceedance, against_limit
from footfall.model.recording import GRAVITY
from footfall.present._cells import readings_cells
from footfall.present.playback import geometry
from footfall.study import Study

WEIGHT, SPEED, BUTTERFLY, SWAY, WEIGHT_UNIT = (
    f"balance-{name}" for name in ("weight", "speed", "butterfly", "sway", "weight-unit")
)
WEIGHT_LIMIT = NumberSetting("weight_limit", "Weight-bearing limit")
SPEED_LIMIT = NumberSetting("cop_speed_limit_mm_s", "COP velocity limit (mm/s)")


def layout(opened: Opened) -> list[Child]:
    settings, foot = opened.settings, opened.study.foot
    unit = ui.field(
        "Limit's unit",
        ui.select(WEIGHT_UNIT, {"kg": "kg", "%": "% of body weight"}, settings.weight_limit_unit),
    )
    limit = ui.controls(WEIGHT_LIMIT.field(settings), unit, body_mass_field(opened)) if foot.load_unit == "N" else None
    speed_limit = None if why_no_cop(foot) else ui.controls(SPEED_LIMIT.field(settings))
    return [
        ui.columns(
            ui.card(
                "Butterfly diagram",
                "The load's path across both feet. An even walk draws two equal wings.",
                html.Div(id=BUTTERFLY, className="pending"),
            ),
            ui.card(
                "Sway while standing",
                "How the load wanders in the longest stand. The ellipse holds 95% of it.",
                html.Div(id=SWAY, className="pending"),
            ),
        ),
        ui.card(
            "Partial weight bearing",
            "Each dot is one step's peak load. Type the prescribed limit to see how many go over it.",
            limit,
            html.Div(id=WEIGHT),
        ),
        ui.card(
            "Fast shifts of pressure",
            "Each dot is a step's highest COP velocity. No limit is agreed, so type your own.",
            speed_limit,
            html.Div(id=SPEED),
        ),
    ]


def _against(study: Study, values: dict[str, Exceedance], title: str, group: str) -> list[Child]:
    readings = study.measures.in_groups(group)
    return [
        ui.graph(per_step(values, study.analysis.span_s, title)),
        ui.table(readings_cells(study, readings), title) if readings else None,
    ]


def _weight_bearing(study: Study) -> Child:
    settings, steps = study.analysis.settings, study.analysis.steps
    if lacks := study.measures["peak_load_kg"].lacks:
        return ui.note(f"Weight bearing needs {lacks}.")
    limit_n = loads.bearing_limit_n(settings)
    in_kg = {side: own[["on_s"]].assign(peak_kg=own["peak_load"] / GRAVITY) for side, own in steps.items()}
    values = {side: against_limit(own, "peak_kg", (limit_n or np.nan) / GRAVITY) for side, own in in_kg.items()}
    needs_mass = (
        ui.note("A limit in % of body weight needs the body mass.") if settings.weight_limit and not limit_n else None
    )
    return [needs_mass, *_against(study, values, "Each step's peak (kg)", loads.BEARING)]


def _sway(study: Study) -> Child:
    sway = study.measures.scope.sway
    if sway is None:
        return ui.note(why_no_cop(study.foot) or f"Sway needs {study.measures['sway_path_mm'].lacks}.")
    readings = study.measures.in_groups(standing.SWAY, standing.SHARE)
    return [ui.graph(balance.sway_figure(sway)), ui.table(readings_cells(study, readings), "Sway")]


def _butterfly(study: Study) -> Child:
    feet = study.recording.feet
    reason = (
        "The butterfly needs an insole on each foot."
        if len(feet) < 2
        else next(filter(None, map(why_no_cop, feet.values())), None)
    )
    strides = [] if reason else butterfly(feet, study.measures.scope.drawn["left"])
    if not strides:
        return ui.note(reason or NO_STEPS)
    figure = balance.butterfly(strides, {side: geometry(foot) for side, foot in feet.items()})
    return [
        ui.graph(figure),
        html.P(
            "The insoles do not know how far apart the feet were, so widths are for comparison only.",
            className="muted",
        ),
    ]


@callback(
    Output(BUTTERFLY, "children"),
    Output(SWAY, "children"),
    Output(WEIGHT, "children"),
    Output(SPEED, "children"),
    *VIEW,
)
def draw(state: State, selection: Selection) -> tuple[Child, ...]:
    study = data_helper.study(state, selection)
    if not study.summary.steps:
        return _butterfly(study), _sway(study), ui.note(NO_STEPS), ui.note(NO_STEPS)
    limit = study.analysis.settings.cop_speed_limit_mm_s or np.nan
    speeds = {side: against_limit(own, "cop_max_speed_mm_s", limit) for side, own in study.analysis.steps.items()}
    reason = why_no_cop(study.foot)
    return (
        _butterfly(study),
        _sway(study),
        _weight_bearing(study),
        ui.note(reason) if reason else _against(study, speeds, "Highest COP velocity (mm/s)", loads.SHIFTS),
    )


@callback(changed(), Input(WEIGHT_UNIT, "value"), HELD, prevent_initial_call=True)
def set_unit(unit: str, state: State) -> State:
    return data_helper.change_settings(state, weight_limit_unit=unit)
