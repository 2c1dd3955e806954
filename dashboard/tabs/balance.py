"""Balance, and steps against the clinician's limits."""

from __future__ import annotations

from typing import Any

import numpy as np
from dash import Input, Output, callback, html, no_update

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
from footfall.store.patients import AFFECTED_SIDES
from footfall.study import Study

WEIGHT, SPEED, BUTTERFLY, SWAY, WEIGHT_UNIT = (
    f"balance-{name}" for name in ("weight", "speed", "butterfly", "sway", "weight-unit")
)
WEIGHT_LIMIT, AFFECTED = "setting-weight_limit", "balance-affected"
SPEED_LIMIT = NumberSetting("cop_speed_limit_mm_s", "COP velocity limit (mm/s)")


def layout(opened: Opened) -> list[Child]:
    settings, foot = opened.settings, opened.study.foot
    unit = ui.field(
        "Limit's unit",
        ui.select(WEIGHT_UNIT, {"kg": "kg", "%": "% of body weight"}, settings.weight_limit_unit),
    )
    side = ui.field("Affected foot", ui.select(AFFECTED, AFFECTED_SIDES, settings.affected_side))
    sided = len(opened.study.recording.feet) == 2 and not (opened.patient and opened.patient.affected_side)
    boxes = [
        ui.field("Weight-bearing limit", ui.number_input(WEIGHT_LIMIT, settings.weight_limit)),
        unit,
        side if sided else None,
    ]
    limit = ui.controls(*boxes, body_mass_field(opened)) if foot.load_unit == "N" else None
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
            "Each dot is one step's peak load. The limit holds for the affected foot, and carries to the patient's "
            "next visits until you change or clear it.",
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
    limits_kg = {side: limit_n / GRAVITY if limit_n and loads.is_limited(settings, side) else np.nan for side in steps}
    values = {side: against_limit(own, "peak_kg", limits_kg[side]) for side, own in in_kg.items()}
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


@callback(changed(), Input(WEIGHT_LIMIT, "value"), Input(WEIGHT_UNIT, "value"), HELD, prevent_initial_call=True)
def set_limit(typed: str, unit: str, state: State) -> Any:
    """The limit and its unit are saved together, since either may have been carried over from an earlier visit."""
    limit, now = ui.typed_number(typed), data_helper.opened(state).settings
    if (limit, unit) == (now.weight_limit, now.weight_limit_unit):
        return no_update
    lifted = limit is None and bool(now.weight_limit or now.weight_limit_lifted)
    return data_helper.change_settings(state, weight_limit=limit, weight_limit_unit=unit, weight_limit_lifted=lifted)


@callback(changed(), Input(AFFECTED, "value"), HELD, prevent_initial_call=True)
def set_affected(side: str, state: State) -> State:
    return data_helper.change_settings(state, affected_side=side or "")
