"""Balance, and loads against the clinician's limits."""

from __future__ import annotations

from typing import Any

import numpy as np
from dash import ALL, Input, Output, callback, ctx, html, no_update

import data_helper
from dashboard import editing
from dashboard import widgets as ui
from dashboard.figures import balance
from dashboard.figures.gait import per_step
from dashboard.tabs.common import HELD, NO_STEPS, VIEW, NumberSetting, body_mass_field, changed
from dashboard.widgets import Child
from data_helper import Opened, Selection, State
from footfall.findings.bearing import HEAVIEST, against_the_limit
from footfall.findings.sway import sway_method, what_sway_leaves_out
from footfall.findings.wording import is_doubted
from footfall.measures.catalogue import loads, standing
from footfall.measures.pressure.sway import USUAL_STANCE_WIDTH_MM
from footfall.measures.strides.curves import butterfly, why_no_cop
from footfall.measures.strides.limits import Exceedance, against_limit
from footfall.present.cells import readings_cells
from footfall.present.playback import geometry
from footfall.store.records.patients import AFFECTED_SIDES
from footfall.study import Study

WEIGHT, SPEED, BUTTERFLY, SWAY, WEIGHT_UNIT = (
    f"balance-{name}" for name in ("weight", "speed", "butterfly", "sway", "weight-unit")
)
WEIGHT_LIMIT, AFFECTED, SCALE = "setting-weight_limit", "balance-affected", "balance-scale"
SPEED_LIMIT = NumberSetting("cop_speed_limit_mm_s", "COP velocity limit (mm/s)")
STANCE_WIDTH = NumberSetting("stance_width_mm", "Between the feet's midlines (mm)", f"{USUAL_STANCE_WIDTH_MM:g}")


def layout(opened: Opened) -> list[Child]:
    """Only the cards that the recording can fill."""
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
    weighing = opened.study.analysis.weighing
    scales = ui.select(
        SCALE, {"no": "As read", "yes": "Scaled to the body mass"}, "yes" if settings.scale_to_mass else "no"
    )
    scaling = ui.field("Loads in kg", scales, "wide") if weighing and weighing.feet == 2 else None
    limit = ui.controls(*boxes, body_mass_field(opened), scaling) if foot.load_unit == "N" else None
    speed_limit = None if why_no_cop(foot) else ui.controls(SPEED_LIMIT.field(settings))
    study = opened.study
    has_cop = not why_no_cop(foot)
    cards = {
        WEIGHT: (
            foot.load_unit == "N",
            "Partial weight bearing",
            "Each dot is the peak of a step, or of any other loading over the limit. The limit holds for the affected "
            "foot, and carries to the patient's next visits until you change or clear it.",
            limit,
        ),
        BUTTERFLY: (
            has_cop and len(study.recording.feet) == 2 and _has_left_strides(study),
            "Butterfly diagram",
            "The load's path across both feet. An even walk draws two equal wings.",
            None,
        ),
        SWAY: (
            bool(study.measures.in_groups(standing.SWAY, standing.SHARE)),
            "Standing",
            "How the load is shared, and how it wanders in a quiet stand on both feet. The ellipse holds 95% of it.",
            ui.controls(STANCE_WIDTH.field(settings)) if has_cop and len(study.recording.feet) == 2 else None,
        ),
        SPEED: (
            has_cop and any(steps["cop_max_speed_mm_s"].notna().any() for steps in study.analysis.steps.values()),
            "Fast shifts of pressure",
            "Each dot is a step's highest COP velocity. No limit is agreed, so type your own.",
            speed_limit,
        ),
    }
    shown = {
        name: (ui.folded_card if name == SPEED else ui.card)(
            title, how, tools, html.Div(html.Div(id={"balance": name}, className="pending"), id=name)
        )
        for name, (applies, title, how, tools) in cards.items()
        if applies
    }
    pair = [shown[name] for name in (BUTTERFLY, SWAY) if name in shown]
    return [
        card for card in (shown.get(WEIGHT), ui.columns(*pair) if pair else None, shown.get(SPEED)) if card is not None
    ]


def _has_left_strides(study: Study) -> bool:
    """The butterfly is drawn from one left landing to the next."""
    return bool(study.measures.scope.drawn["left"]["stride_time_s"].notna().any())


def _against(study: Study, values: dict[str, Exceedance], title: str, group: str) -> list[Child]:
    readings = study.measures.in_groups(group)
    return [
        ui.graph(per_step(values, study.analysis.span_s, title)),
        ui.table(readings_cells(study, readings), title) if readings else None,
    ]


def _weight_bearing(study: Study) -> Child:
    said = list(
        against_the_limit(study.measures, in_doubt=is_doubted(HEAVIEST, study.doubts), quality=study.survey.quality)
    )
    return [
        html.P(html.B(" ".join(said))) if said else None,
        *_against(study, loads.peaks_kg(study.measures), "Peak load (kg)", loads.BEARING),
    ]


def _sway(study: Study) -> Child:
    sway, readings = study.measures.scope.sway, study.measures.in_groups(standing.SHARE, standing.SWAY)
    if not readings:
        return ui.note("There is no stand here. Widen the time range.")
    return [
        html.P(left_out, className="caution") if (left_out := what_sway_leaves_out(study.measures.scope)) else None,
        ui.graph(balance.sway_figure(sway)) if sway else None,
        ui.table(readings_cells(study, readings), "Standing"),
        html.P(sway_method(study.measures.scope), className="muted")
        if sway
        else ui.note(f"Sway needs {study.measures['sway_path_mm'].lacks}."),
    ]


def _butterfly(study: Study) -> Child:
    feet = study.recording.feet
    strides = butterfly(feet, study.measures.scope.drawn["left"])
    if not strides:
        return ui.note("There is no whole stride of the left foot here. Widen the time range.")
    figure = balance.butterfly(strides, {side: geometry(foot) for side, foot in feet.items()})
    return [
        ui.graph(figure),
        html.P(
            "The insoles do not know how far apart the feet were, so widths are for comparison only.",
            className="muted",
        ),
    ]


def _fast_shifts(study: Study) -> Child:
    limit = study.analysis.settings.cop_speed_limit_mm_s or np.nan
    speeds = {side: against_limit(own, "cop_max_speed_mm_s", limit) for side, own in study.analysis.steps.items()}
    return _against(study, speeds, "Highest COP velocity (mm/s)", loads.SHIFTS)


@callback(Output({"balance": ALL}, "children"), *VIEW)
def draw(state: State, selection: Selection) -> list[Child]:
    study = data_helper.study(state, selection)
    cards = {WEIGHT: _weight_bearing, BUTTERFLY: _butterfly, SWAY: _sway, SPEED: _fast_shifts}
    names = [output["id"]["balance"] for output in ctx.outputs_list]
    return [
        cards[name](study) if study.summary.steps or name in (WEIGHT, SWAY) else ui.note(NO_STEPS) for name in names
    ]


@callback(changed(), Input(WEIGHT_LIMIT, "value"), Input(WEIGHT_UNIT, "value"), HELD, prevent_initial_call=True)
def set_limit(typed: str, unit: str, state: State) -> Any:
    """The limit and its unit are saved together, since either may have been carried over from an earlier visit."""
    limit, now = ui.typed_number(typed), data_helper.opened(state).settings
    if (limit, unit) == (now.weight_limit, now.weight_limit_unit):
        return no_update
    lifted = limit is None and bool(now.weight_limit or now.weight_limit_lifted)
    return editing.change_settings(state, weight_limit=limit, weight_limit_unit=unit, weight_limit_lifted=lifted)


@callback(changed(), Input(AFFECTED, "value"), HELD, prevent_initial_call=True)
def set_affected(side: str, state: State) -> State:
    return editing.change_settings(state, affected_side=side or "")


@callback(changed(), Input(SCALE, "value"), HELD, prevent_initial_call=True)
def set_scaling(chosen: str, state: State) -> State:
    return editing.change_settings(state, scale_to_mass=chosen == "yes")
