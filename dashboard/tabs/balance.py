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
from footfall.measures.curves import butterfly, why_no_cop
from footfall.measures.limits import Exceedance, against_limit, weight_limit_n
from footfall.measures.sway import standing_sway
from footfall.model.recording import GRAVITY
from footfall.present.playback import geometry
from footfall.present.tables import Table
from footfall.study import Study
from footfall.vocabulary import SIDE_TITLES, duration, number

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
            "Each dot is one step's peak load. Type the prescribed limit to see how many pass it.",
            limit,
            html.Div(id=WEIGHT),
        ),
        ui.card(
            "Fast shifts of pressure",
            "Each dot is a step's highest COP velocity. Lin 2016 flags steps over a limit, but gives no value for it.",
            speed_limit,
            html.Div(id=SPEED),
        ),
    ]


def _against(values: dict[str, Exceedance], study: Study, title: str, more: dict[str, dict[str, str]]) -> list[Child]:
    rows = []
    for side, own in values.items():
        over = (
            f"{own.over:,} of {len(own.values):,} ({number(own.over_pct, 0, '%')})"
            if np.isfinite(own.limit)
            else "no limit set"
        )
        rows.append([SIDE_TITLES[side], *(column[side] for column in more.values()), over])
    return [
        ui.graph(per_step(values, study.analysis.span_s, title)),
        ui.table(Table(["Foot", *more, "Steps over the limit"], rows), title),
    ]


def _weight_bearing(study: Study) -> Child:
    settings, steps = study.analysis.settings, study.analysis.steps
    if study.foot.load_unit != "N":
        return ui.note("Weight bearing needs sensors calibrated in force, or in pressure with known areas.")
    limit_n = weight_limit_n(settings.weight_limit, settings.weight_limit_unit, settings.body_mass_kg)
    in_kg = {side: own[["on_s"]].assign(peak_kg=own["peak_load"] / GRAVITY) for side, own in steps.items()}
    values = {side: against_limit(own, "peak_kg", (limit_n or np.nan) / GRAVITY) for side, own in in_kg.items()}
    more = {
        title: {side: number(own[key].agg(how) / GRAVITY, 1) for side, own in steps.items()}
        for title, key, how in (
            ("Mean load (kg)", "mean_load", "mean"),
            ("Mean peak (kg)", "peak_load", "mean"),
            ("Highest peak (kg)", "peak_load", "max"),
        )
    }
    needs_mass = (
        ui.note("A limit in % of body weight needs the body mass.") if settings.weight_limit and not limit_n else None
    )
    return [needs_mass, *_against(values, study, "Peak load (kg)", more)]


def _sway(study: Study) -> Child:
    sway = standing_sway(study.recording, study.analysis.bouts)
    if sway is None:
        return ui.note(
            why_no_cop(study.foot) or "Sway needs at least three seconds of standing, sampled at 10 Hz or more."
        )
    row = [
        duration(sway.duration_s),
        number(sway.length_mm),
        number(sway.speed_mm_s, 1),
        number(sway.ellipse_area_mm2),
    ]
    table = ui.table(Table(["Stand", "Path (mm)", "Velocity (mm/s)", "Ellipse (mm²)"], [row]), "Sway")
    return [ui.graph(balance.sway_figure(sway)), table]


def _butterfly(study: Study) -> Child:
    feet = study.recording.feet
    reason = (
        "The butterfly needs an insole on each foot."
        if len(feet) < 2
        else next(filter(None, map(why_no_cop, feet.values())), None)
    )
    strides = [] if reason else butterfly(feet, study.analysis.steps["left"])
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
        ui.note(reason) if reason else _against(speeds, study, "Highest COP velocity (mm/s)", {}),
    )


@callback(changed(), Input(WEIGHT_UNIT, "value"), HELD, prevent_initial_call=True)
def set_unit(unit: str, state: State) -> State:
    return data_helper.change_settings(state, weight_limit_unit=unit)
