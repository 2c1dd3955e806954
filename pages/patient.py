"""One patient: trends over visits, their sessions, and their record."""

from __future__ import annotations

from typing import Any

import dash
import numpy as np
from dash import Input, Output, State, callback, dcc, html

import data_helper
from dashboard import widgets as ui
from dashboard.config import is_demo, record, store
from dashboard.figures.gait import trend
from dashboard.forms import patient_form
from dashboard.shell import go_to, guarded, notify
from dashboard.widgets import Child
from footfall.present.comparison import compare, trends
from footfall.store import patients, sessions
from footfall.vocabulary import counted

dash.register_page(__name__, path_template="/patient/<patient_id>", title="Patient · Footfall")

HELD, TITLE, FORM, SAVE, DELETE, CONFIRM = (
    f"patient-{name}" for name in ("held", "title", "form", "save", "delete", "confirm")
)
MOST_VISITS = 12


@guarded
def layout(patient_id: str = "", **_: Any) -> Child:
    patient, visits = patients.get(store(), patient_id), sessions.of_patient(store(), patient_id)
    visits = data_helper.in_order(visits)
    record("view", f"patient {patient_id}")
    link = (
        ui.link_button("Compare first and latest", f"/compare?before={visits[0].id}&after={visits[-1].id}", "primary")
        if len(visits) > 1
        else None
    )
    question = f"Delete this patient and their {counted(len(visits), 'session')}? {ui.UNDO_DELETING}"
    editing = ui.card(
        "Record",
        None,
        patient_form.fields(FORM, patient, ui.button("Save", SAVE, "primary")),
        ui.controls(
            ui.button("Delete this patient", DELETE, "danger"),
            dcc.ConfirmDialog(id=CONFIRM, message=question),
        ),
    )
    title = html.H1([html.Span(patient.title, id=TITLE), ui.simulated_badge(any(visit.simulated for visit in visits))])
    return [
        dcc.Store(id=HELD, data={"patient_id": patient.id, "revision": patient.revision}),
        html.Div([title, link], className="page-head"),
        _progress(visits[-MOST_VISITS:]),
        ui.card(
            "Sessions",
            None,
            ui.session_table(visits[::-1])
            if visits
            else ui.note("No session yet. Open one and assign it in its Details tab."),
        ),
        None if is_demo() else editing,
    ]


def _progress(visits: list[sessions.Session]) -> Child:
    if len(visits) < 2:
        return ui.note("Trends appear from the second visit.")
    studies = [data_helper.open_session(visit.id).study for visit in visits]
    change, days = compare(studies[0], studies[-1]), [visit.shown_date for visit in visits]
    graphs = [
        ui.graph(trend(days, values, title))
        for title, values in trends(studies).items()
        if np.isfinite(list(values.values())).any()
    ]
    warnings = dict.fromkeys(warning for study in studies[1:] for warning in compare(studies[0], study).warnings)
    how = f"One point a visit, oldest on the left; at most the latest {MOST_VISITS}."
    return ui.card(
        "Progress",
        how,
        html.P(" ".join(change.findings), className="finding"),
        *map(ui.alert, warnings),
        ui.columns(*graphs, kind="thirds"),
    )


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
        data_helper.change_trash("delete", "patient", held["patient_id"])
        notify(ui.deleted_notice("The patient and their sessions were deleted."))
        go_to("/patients")
