"""One patient: what has changed, trends over visits, their sessions, and their record."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import dash
from dash import Input, Output, State, callback, dcc, html

from dashboard import editing
from dashboard import widgets as ui
from dashboard.config import is_demo, record, require_saving, store
from dashboard.figures.timed import trend
from dashboard.forms import patient_form
from dashboard.shell import go_to, guarded, notify
from dashboard.visits import in_order, visits_of
from dashboard.widgets import Child
from footfall.errors import FootfallError
from footfall.findings.changed import WITHIN_A_WALK
from footfall.measures.catalogue import CATALOGUE
from footfall.present.goals import AT_LEAST, AT_MOST, Goal, as_stored, goals_from
from footfall.present.progress import (
    HOW_TO_READ,
    HOW_TO_READ_PRESSURE,
    History,
    Trend,
    Visit,
    gait_trends,
    goal_title,
    goals_in_words,
    pressure_trends,
    since,
)
from footfall.present.selection import label_token
from footfall.present.visit_summary import STEADY_CADENCE, TRENDED
from footfall.store.records import patients, sessions
from footfall.vocabulary import condition_title, counted

dash.register_page(__name__, path_template="/patient/<patient_id>", title="Patient · Footfall")

HELD, TITLE, FORM, SAVE, DELETE, CONFIRM = (
    f"patient-{name}" for name in ("held", "title", "form", "save", "delete", "confirm")
)
TRENDS, GOAL_KEY, GOAL, SET_GOAL, REGION, REGION_TREND = (
    f"patient-{name}" for name in ("trends", "goal-key", "goal", "set-goal", "region", "region-trend")
)
GOALS, GOAL_WAY, SHOWN = "patient-goals", "patient-goal-way", "patient-condition"
_WAYS = {AT_LEAST: "At least", AT_MOST: "At most"}
_MORE_IS_THE_AIM = ("m/s", "m", "/min")
_UNDATED = "An undated session keeps its place in the order of import. Give it a date under its Details."


@guarded
def layout(patient_id: str = "", condition: str = "", **_: Any) -> Child:
    patient = patients.get(store(), patient_id)
    record("view", f"patient {patient_id}")
    history, own = visits_of(patient_id, condition), in_order(sessions.of_patient(store(), patient_id))
    token = label_token(history.condition)
    query = f"?condition={token}" * (len(history.visits_by_condition) > 1)
    readable_ids = [visit.session_id for visit in history.visits if visit.summary]
    links = (
        [
            ui.link_button("Compare first and latest", f"/compare?before={readable_ids[0]}&after={readable_ids[-1]}"),
            ui.download_link("Progress PDF", f"/download/patients/{patient.id}/progress.pdf{query}", "button primary"),
        ]
        if history.shows_progress
        else []
    )
    title = html.H1([html.Span(patient.title, id=TITLE), ui.simulated_badge(any(one.simulated for one in own))])
    return [
        dcc.Store(id=HELD, data={"patient_id": patient.id, "revision": patient.revision}),
        dcc.Store(id=SHOWN, data=token),
        html.Div([title, ui.controls(*links)], className="page-head"),
        _conditions(patient, history),
        html.P(history.warning, className="caution") if history.warning else None,
        *(
            _progress(patient, history)
            if history.shows_progress
            else [
                ui.note("Changes and trends appear from the second visit of a condition."),
                html.Div(id=TRENDS),
                _goals(patient, history.visits),
            ]
        ),
        ui.card(
            "Sessions",
            None if all(one.date for one in own) else _UNDATED,
            ui.session_table(own[::-1]) if own else ui.note("No session yet."),
            None if is_demo() else ui.drop_zone(patient.id),
        ),
        None if is_demo() else _record(patient, len(own)),
    ]


def _conditions(patient: patients.Patient, history: History) -> Child:
    """Like is compared with like, so each condition has a view of its own."""
    if not history.like_with_like:
        return None
    links = [
        dcc.Link(
            f"{condition_title(name)} ({counted(visits, 'visit')})",
            href=f"/patient/{patient.id}?condition={label_token(name)}",
            className="current" * (name == history.condition),
        )
        for name, visits in history.visits_by_condition.items()
    ]
    return html.Div(html.Nav(links, className="tabs", **ui.aria(label="Conditions")), className="session-nav")


def _record(patient: patients.Patient, visits: int) -> Child:
    question = f"Delete this patient and their {counted(visits, 'session')}? {ui.UNDO_DELETING}"
    return ui.card(
        "Record",
        None,
        patient_form.fields(FORM, patient, ui.button("Save", SAVE, "primary")),
        ui.controls(
            ui.button("Delete this patient", DELETE, "danger"), dcc.ConfirmDialog(id=CONFIRM, message=question)
        ),
    )


def _graphs(visits: list[Visit], trends: list[Trend]) -> Child:
    days = [visit.day for visit in visits]
    return ui.columns(*([html.H3(one.title), ui.graph(trend(days, one))] for one in trends), kind="thirds")


def _goals(patient: patients.Patient, visits: list[Visit]) -> Child:
    form = ui.disclosure(
        "Set a goal",
        ui.controls(
            ui.field(
                "Measure",
                ui.select(GOAL_KEY, {key: goal_title(key) for key in TRENDED}, STEADY_CADENCE, searchable=False),
                "wide",
            ),
            ui.field("Should be", ui.select(GOAL_WAY, _WAYS, AT_LEAST)),
            ui.field("Goal (empty for none)", ui.number_input(GOAL, debounce=False)),
            ui.button("Set the goal", SET_GOAL, "submits"),
        ),
        className="needs-saving",
    )
    said = html.Div(ui.bullets(goals_in_words(visits, goals_from(patient.goals))), id=GOALS)
    return None if is_demo() and not patient.goals else ui.card("Goals", None, said, None if is_demo() else form)


def _progress(patient: patients.Patient, history: History) -> list[Child]:
    visits = history.visits
    changed = [
        [html.H3(title), *(html.P(line, className="caution") for line in found.warnings), ui.bullets(found.findings)]
        for title, found in since(history).items()
    ]
    regions = {one.title: one.title for one in pressure_trends(visits)}
    picker = ui.field("Region", ui.select(REGION, regions, next(iter(regions), None)), "inline wide")
    trends = html.Div(_graphs(visits, gait_trends(visits, goals_from(patient.goals))), id=TRENDS)
    return [
        ui.card("What has really changed", WITHIN_A_WALK, ui.columns(*changed)),
        ui.card("Trends", f"{history.span}. {HOW_TO_READ}", trends),
        _goals(patient, visits),
        ui.card("Peak pressure", HOW_TO_READ_PRESSURE, html.Div(id=REGION_TREND, className="pending"), tools=picker)
        if regions
        else None,
    ]


@callback(Output(GOAL_WAY, "value"), Input(GOAL_KEY, "value"), prevent_initial_call=True)
def suggest_way(key: str) -> str:
    return AT_LEAST if key in CATALOGUE and CATALOGUE[key].unit in _MORE_IS_THE_AIM else AT_MOST


@callback(Output(REGION_TREND, "children"), Input(REGION, "value"), State(HELD, "data"), State(SHOWN, "data"))
def draw_region(title: str, held: dict[str, Any], condition: str) -> Child:
    visits = visits_of(held["patient_id"], condition).visits
    return _graphs(visits, [one for one in pressure_trends(visits) if one.title == title])


@callback(
    Output(HELD, "data", allow_duplicate=True),
    Output(TRENDS, "children"),
    Output(GOALS, "children"),
    Input(SET_GOAL, "n_clicks"),
    State(GOAL_KEY, "value"),
    State(GOAL_WAY, "value"),
    State(GOAL, "value"),
    State(HELD, "data"),
    State(SHOWN, "data"),
    prevent_initial_call=True,
)
def set_goal(
    _clicks: int, key: str, way: str, typed: str, held: dict[str, Any], condition: str
) -> tuple[dict[str, Any], Child, Child]:
    require_saving()
    value, patient = ui.typed_number(typed), patients.get(store(), held["patient_id"])
    if key not in TRENDED or way not in _WAYS or not math.isfinite(value or 0):
        raise FootfallError("A goal is a number, for one of the listed measures.")
    goals = {name: goal for name, goal in goals_from(patient.goals).items() if name != key}
    if value is not None:
        goals[key] = Goal(key, abs(value) if Goal(key, value, way).is_of_size else value, way)
    patient = patients.save(store(), replace(patient, goals=as_stored(goals), revision=held["revision"]))
    record("change", f"patient {patient.id}")
    notify("Saved.")
    history = visits_of(patient.id, condition)
    visits = history.visits
    trends = _graphs(visits, gait_trends(visits, goals)) if history.shows_progress else None
    return held | {"revision": patient.revision}, trends, ui.bullets(goals_in_words(visits, goals))


@callback(
    Output(HELD, "data"),
    Output(TITLE, "children"),
    Input(SAVE, "n_clicks"),
    State(HELD, "data"),
    *patient_form.states(FORM),
    prevent_initial_call=True,
)
def save(_clicks: int, held: dict[str, Any], *fields: str) -> tuple[dict[str, Any], str]:
    patient = patient_form.save(*fields, **held)
    notify("Saved.")
    return held | {"revision": patient.revision}, patient.title


@callback(Output(CONFIRM, "displayed"), Input(DELETE, "n_clicks"), prevent_initial_call=True)
def ask(_clicks: int) -> bool:
    return True


@callback(Input(CONFIRM, "submit_n_clicks"), State(HELD, "data"), prevent_initial_call=True)
def delete(confirmed: int | None, held: dict[str, Any]) -> None:
    if confirmed:
        editing.change_trash("delete", "patient", held["patient_id"])
        notify(ui.deleted_notice("The patient and their sessions were deleted."))
        go_to("/patients")
