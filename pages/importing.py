"""An import: its progress, the one question that a file may raise, a look at an unfamiliar one, and the outcome."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

import dash
from dash import Input, Output, State, callback, dcc, html, no_update

from dashboard import widgets as ui
from dashboard.config import require_saving, store, user_name
from dashboard.forms import condition_field, confirmation, reading_form
from dashboard.shell import go_to, guarded
from dashboard.visits import conditions_of, in_order
from dashboard.widgets import Child
from footfall.errors import FootfallError, NotFoundError
from footfall.formats.clocks.ticks import WHICH_UNIT
from footfall.formats.options import ReadOptions
from footfall.formats.tables.timing import NO_TIME, WHICH_ORDER
from footfall.model.bounds import checked_day
from footfall.store import worker
from footfall.store.importing import confirming, jobs, pooling
from footfall.store.records import sessions

dash.register_page(__name__, path_template="/import/<job_id>", title="Import · Footfall")

JOB, TICK, BODY, BAR, STAGE, CANCEL, ANSWER = (
    f"import-{name}" for name in ("job", "tick", "body", "bar", "stage", "cancel", "answer")
)
ENDED, VISIT_NAME, VISIT_DAY, VISIT_CONDITION, POOL = (
    f"import-{name}" for name in ("ended", "name", "date", "condition", "pool")
)
_PROBLEMS = {question.option: question.problem for question in (NO_TIME, WHICH_ORDER, WHICH_UNIT)}
_BUSY = ("receiving", "queued", "running")


@guarded
def layout(job_id: str = "", **_: Any) -> Child:
    job = jobs.get(store(), job_id)
    ticking = dcc.Interval(id=TICK, interval=350, disabled=job.shown or not (job.state in _BUSY or job.session_to_open))
    return html.Div(
        [dcc.Store(id=JOB, data=job_id), dcc.Store(id=ENDED), ticking, html.Div(_body(job), id=BODY)], key=job_id
    )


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
    added = _outcome(done, job.duplicates)
    if job.state == "asking":
        return [*_question(job), *added]
    if unconfirmed := next(confirming.waiting(store(), job), None):
        return confirmation.screen(job, unconfirmed)
    if job.replaces and not done:
        return [
            html.H1("The session was left as it was"),
            *_errors(job),
            ui.link_button("Back to the corrections", f"/reading/{job.replaces}", "primary"),
        ]
    return [html.H1(_title(job, done)), *_errors(job), _offer_of_one_visit(done), *added, ui.drop_zone()]


def _offer_of_one_visit(done: list[sessions.Session]) -> Child:
    if pooling.why_not(done):
        return None
    form = ui.controls(
        ui.field("Name of the visit", ui.text_input(VISIT_NAME, placeholder="From the files' names")),
        ui.field("Date (year-month-day)", ui.text_input(VISIT_DAY, done[0].date, "Undated")),
        condition_field.field(VISIT_CONDITION, known=conditions_of(done[0].patient_id)),
        ui.button("Make them one visit", POOL, "primary"),
    )
    how = "Their steady strides are then pooled. The single sessions move to Recently deleted."
    return ui.card(f"Are these {len(done)} recordings passes of one visit?", how, form)


@callback(
    Input(POOL, "n_clicks"),
    State(JOB, "data"),
    State(VISIT_NAME, "value"),
    State(VISIT_DAY, "value"),
    State(VISIT_CONDITION, "value"),
    prevent_initial_call=True,
)
def pool(clicks: int | None, job_id: str, name: str, day: str, condition: str) -> None:
    if not clicks:
        return
    require_saving()
    passes = [sessions.get(store(), session_id) for session_id in jobs.get(store(), job_id).sessions]
    day = checked_day(day) if (day or "").strip() else ""
    job = pooling.queue(
        store(), user_name(), passes, name=name or "", day=day, condition=condition_field.typed(condition)
    )
    worker.ensure_running(store())
    go_to(f"/import/{job.id}")


def _title(job: jobs.Job, done: list[sessions.Session]) -> str:
    if job.sessions and not done:
        return "These sessions have been pooled or deleted since"
    if not done:
        return "This file could not be read"
    if job.errors:
        return "Some files could not be read"
    if all(one.id in job.duplicates for one in done):
        return "This recording is already here" if len(done) == 1 else "These recordings are already here"
    return "Your sessions are ready"


def _outcome(done: list[sessions.Session], duplicates: list[str]) -> list[Child]:
    new, known = ([one for one in done if (one.id in duplicates) == again] for again in (False, True))
    why = "The very same files were imported before, so they were not added again."
    reopen = ui.link_button("Open the session", f"/session/{done[0].id}", "primary") if len(done) == 1 else None
    tools = _compare_link(done)
    return [
        ui.card("Imported", None, ui.session_table(new), tools=tools) if new else None,
        ui.card("Imported before", why, ui.session_table(known), tools=None if new else reopen or tools)
        if known
        else None,
    ]


def _compare_link(done: list[sessions.Session]) -> Child:
    if len(done) != 2:
        return None
    before, after = in_order(done)
    return ui.link_button("Compare these two", f"/compare?before={before.id}&after={after.id}", "primary")


def _question(job: jobs.Job) -> list[Child]:
    where, options = {"job": job.id}, ReadOptions.from_dict(job.options)
    preview = reading_form.preview_of(where, options)
    asked = []
    if job.question and reading_form.is_field(job.question):
        problem = _PROBLEMS.get(job.question, "The file leaves this open")
        asked = [
            html.P(f"{problem}.", className="lead"),
            reading_form.option_field(job.question, options, preview, asked=True),
        ]
    corrections = [
        *reading_form.corrections(where, preview, options, but=job.question),
        ui.controls(reading_form.profile_field()),
        reading_form.board(preview),
    ]
    others = ui.disclosure("Correct the columns and other guesses", *corrections, open=not job.question)
    first, *waiting = (file["name"] for file in job.files.values())
    actions = ui.controls(
        ui.button("Read the file", ANSWER, "primary"),
        ui.button("Discard the files" if waiting else "Discard the file", CANCEL),
    )
    reach = "Your answer also holds for the other files with the same columns." if waiting else None
    return [
        html.H1("One question before it opens" if job.question else "This file needs a correction"),
        *_errors(job),
        ui.card(first, reach, html.Div([*asked, actions, others], className="stack")),
    ]


@callback(
    Output(ENDED, "data"),
    Output(TICK, "disabled"),
    Input(TICK, "n_intervals"),
    State(JOB, "data"),
    prevent_initial_call=True,
)
def poll(tick: int, job_id: str) -> tuple[Any, bool]:
    """It draws nothing slow itself: the browser drops any answer that the next tick overtakes."""
    with suppress(NotFoundError):
        job = jobs.get(store(), job_id)
        if job.state in _BUSY:
            dash.set_props(BAR, {"value": str(job.progress)})
            dash.set_props(STAGE, {"children": _stage(job)})
            return no_update, False
    return tick, True


@callback(Output(BODY, "children"), Input(ENDED, "data"), State(JOB, "data"), prevent_initial_call=True)
def show_outcome(tick: int | None, job_id: str) -> Child:
    if not tick:
        return no_update
    try:
        job = jobs.get(store(), job_id)
    except NotFoundError:
        return ui.empty_state("The import was cancelled", "Nothing more will be added.")
    if job.session_to_open:
        with jobs.editing(store(), job_id) as current:
            current.shown = True
        go_to(f"/session/{job.session_to_open}")
    return _body(job)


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
    timed = question in _PROBLEMS and "time" in options.roles.values()
    if question and question not in options.given() and not timed:
        raise FootfallError("Please answer the question first.")
    jobs.answer(store(), job_id, options, profile=(profile or "").strip())
    worker.ensure_running(store())
    return [_body(jobs.get(store(), job_id)), False]
