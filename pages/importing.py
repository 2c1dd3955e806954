"""An import: its progress, the one question that a file may raise, and the outcome."""

from __future__ import annotations

import re
from typing import Any

import dash
from dash import Input, Output, State, callback, dcc, html, no_update

import data_helper
from dashboard import widgets as ui
from dashboard.config import store
from dashboard.forms import reading_form
from dashboard.shell import go_to, guarded
from dashboard.widgets import Child
from footfall.errors import FootfallError, NotFoundError
from footfall.formats.options import ReadOptions
from footfall.formats.tables.timing import NO_TIME, WHICH_ORDER, WHICH_UNIT
from footfall.store import jobs, sessions, worker

dash.register_page(__name__, path_template="/import/<job_id>", title="Import · Footfall")

JOB, TICK, BODY, BAR, STAGE, CANCEL, ANSWER = (
    f"import-{name}" for name in ("job", "tick", "body", "bar", "stage", "cancel", "answer")
)
_PROBLEMS = {question.option: question.problem for question in (NO_TIME, WHICH_ORDER, WHICH_UNIT)}
_BUSY = ("receiving", "queued", "running")


@guarded
def layout(job_id: str = "", **_: Any) -> Child:
    job = jobs.get(store(), job_id)
    ticking = dcc.Interval(id=TICK, interval=350, disabled=job.state == "asking" or job.shown)
    return html.Div([dcc.Store(id=JOB, data=job_id), ticking, html.Div(_body(job), id=BODY)], key=job_id)


def _stage(job: jobs.Job) -> str:
    if job.state != "running":
        return "The upload is not complete." if job.state == "receiving" else "Waiting to start…"
    return "Finding the steps…" if job.progress > 0.98 else f"Reading the file… {job.progress:.0%}"


def _errors(job: jobs.Job) -> list[Child]:
    """The advice to pass a flag is for the command line; here the form below serves."""
    return [ui.alert(re.sub(r"[;,][^;]* --.*", ".", error)) for error in job.errors]


def _body(job: jobs.Job) -> Child:
    if job.state in _BUSY:
        bar = html.Progress(id=BAR, value=str(job.progress), max="1", **ui.aria(label="Import progress"))
        words = html.P(_stage(job), id=STAGE, role="status")
        leave = html.P("You can leave this page; the import goes on.", className="muted")
        return html.Div([html.H1("Importing"), words, bar, leave, ui.button("Cancel", CANCEL)], className="empty card")
    done = list(filter(None, (sessions.find(store(), one) for one in job.sessions)))
    added = ui.card("Imported", None, ui.session_table(done), tools=_compare_link(done)) if done else None
    if job.state == "asking":
        return [*_question(job), added]
    if job.replaces and not done:
        return [
            html.H1("The session was left as it was"),
            *_errors(job),
            ui.link_button("Back to the corrections", f"/reading/{job.replaces}", "primary"),
        ]
    title = (
        "This file could not be read"
        if not done
        else "Some files could not be read"
        if job.errors
        else "Your sessions are ready"
    )
    return [html.H1(title), *_errors(job), added, ui.drop_zone()]


def _compare_link(done: list[sessions.Session]) -> Child:
    if len(done) != 2:
        return None
    before, after = data_helper.in_order(done)
    return ui.link_button("Compare these two", f"/compare?before={before.id}&after={after.id}", "primary")


def _question(job: jobs.Job) -> list[Child]:
    where, options = {"job": job.id}, ReadOptions.from_dict(job.options)
    plan = reading_form.plan_for(where, options)
    asked = (
        [
            html.P(f"{_PROBLEMS[job.question]}.", className="lead"),
            reading_form.option_field(job.question, options, asked=True),
        ]
        if job.question
        else []
    )
    others = ui.disclosure(
        "Correct other guesses",
        *reading_form.corrections(where, plan, options, but=job.question),
        open=not job.question,
    )
    actions = ui.controls(
        reading_form.profile_field(),
        ui.button("Open the session", ANSWER, "primary"),
        ui.button("Cancel", CANCEL),
    )
    first, *waiting = (file["name"] for file in job.files.values())
    reach = "Your answer also holds for the other files with the same columns." if waiting else None
    return [
        html.H1("One question before it opens" if job.question else "This file needs a correction"),
        *_errors(job),
        ui.card(first, reach, html.Div([*asked, actions, others], className="stack")),
        ui.card(
            "What Footfall sees",
            "The first rows, and what it takes each column to be.",
            html.Div(reading_form.preview(plan), id=reading_form.PREVIEW),
        ),
    ]


@callback(
    Output(BODY, "children"),
    Output(TICK, "disabled"),
    Input(TICK, "n_intervals"),
    State(JOB, "data"),
    prevent_initial_call=True,
)
def poll(_tick: int, job_id: str) -> tuple[Child, bool]:
    try:
        job = jobs.get(store(), job_id)
    except NotFoundError:
        return ui.empty_state("The import was cancelled", "Nothing more will be added."), True
    if job.state in _BUSY:
        dash.set_props(BAR, {"value": str(job.progress)})
        dash.set_props(STAGE, {"children": _stage(job)})
        return no_update, False
    if job.state == "done" and len(job.sessions) == 1 and not job.errors:
        with jobs.editing(store(), job_id) as current:
            current.shown = True
        go_to(f"/session/{job.sessions[0]}")
    return _body(job), True


@callback(Input(CANCEL, "n_clicks"), State(JOB, "data"), prevent_initial_call=True)
def cancel(clicks: int | None, job_id: str) -> None:
    if clicks:
        jobs.cancel(store(), job_id)
        go_to("/")


@callback(
    output=[Output(BODY, "children", allow_duplicate=True), Output(TICK, "disabled", allow_duplicate=True)],
    inputs={"clicks": Input(ANSWER, "n_clicks")},
    state=reading_form.STATES | {"job_id": State(JOB, "data")},
    prevent_initial_call=True,
)
def answer(clicks: int | None, job_id: str, values: dict[str, Any], roles: dict[str, str], profile: str) -> Any:
    if not clicks:
        return no_update
    options, question = (
        reading_form.options_from(values, roles, ReadOptions()),
        jobs.get(store(), job_id).question,
    )
    if question and question not in options.given() and "time" not in options.roles.values():
        raise FootfallError("Please answer the question first.")
    jobs.answer(store(), job_id, options, profile=(profile or "").strip())
    worker.ensure_running(store())
    return [_body(jobs.get(store(), job_id)), False]
