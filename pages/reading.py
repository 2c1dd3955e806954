"""Correcting how a session's file was read, placing its sensors, and saving a device profile."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import dash
from dash import Input, State, callback, dcc, html

import data_helper
from dashboard import widgets as ui
from dashboard.config import record, require_saving, store, user_name
from dashboard.forms import confirmation, reading_form, sensor_placer
from dashboard.shell import go_to, guarded, notify
from dashboard.widgets import Child
from footfall.errors import FootfallError
from footfall.store import worker
from footfall.store.importing import jobs
from footfall.store.records import profiles

dash.register_page(__name__, path_template="/reading/<session_id>", title="Corrections · Footfall")

APPLY, FORGET, BATCH = "reading-apply", "reading-forget", "reading-batch"


@guarded
def layout(session_id: str = "", batch: str | None = None, **_: Any) -> Child:
    opened = data_helper.open_session(session_id)
    if not opened.session.files:
        raise FootfallError("This session was not read from a file, so there is nothing to correct.")
    where, options = {"session": session_id}, opened.session.read_options
    preview = reading_form.preview_of(where, options)
    profile = preview and profiles.find(store(), preview.plan.dialect.signature)
    assumed = opened.study.caveats.assumed
    guesses = ui.card(
        "How the file was read",
        "What each column is taken for, and why. Click under a column to move it.",
        ui.bullets(assumed) if assumed else None,
        *reading_form.corrections(where, preview, options),
        reading_form.board(preview),
    )
    parts = [guesses, sensor_placer.layout(opened.study.foot)]
    likely = None
    if preview and preview.verdict and not batch:
        how = "One click reads the file that way, and later files from this device too."
        likely = ui.card("Other ways to read it", how, confirmation.likely_corrections(opened.session))
    actions = ui.controls(
        reading_form.profile_field(hidden=preview is None),
        ui.button("Read the file again", APPLY, "primary"),
        ui.link_button("Cancel", f"/session/{session_id}"),
        ui.button(f"Forget the profile “{profile[0]}”", FORGET, "quiet") if profile else None,
    )
    return [
        html.H1(["Corrections for ", dcc.Link(opened.session.name, href=f"/session/{session_id}")]),
        dcc.Store(id=BATCH, data=batch),
        likely,
        *(parts if opened.study.foot.layout or batch else parts[::-1]),
        html.Div(
            [
                actions,
                html.P(
                    "Labels and notes are kept. Thresholds and excluded steps go back to automatic.",
                    className="muted",
                ),
            ],
            className="card sticky",
        ),
    ]


@callback(
    inputs={"_clicks": Input(APPLY, "n_clicks"), "_saves": Input(sensor_placer.SAVE, "n_clicks")},
    state=reading_form.STATES
    | {"where": State(reading_form.FILE, "data"), "placed": State(sensor_placer.PLACED, "data")}
    | {"batch": State(BATCH, "data")},
    prevent_initial_call=True,
)
def read_again(
    where: dict[str, str],
    placed: Any,
    values: dict[str, Any],
    roles: dict[str, str],
    profile: str,
    batch: str | None,
    **_: Any,
) -> None:
    """``batch`` is the import whose question the corrections answer, if they do."""
    require_saving()
    opened = data_helper.open_session(where["session"])
    before = opened.session.read_options
    options = reading_form.options_from(values, roles, before)
    kept = before.layout if options.roles == before.roles else None
    options = replace(options, layout=sensor_placer.chosen_layout(placed, opened.study.foot.layout) or kept)
    profile = (profile or "").strip()
    if batch:
        confirmation.answer_with(opened.session, options, profile, batch)
        return
    job = jobs.reread(store(), user_name(), opened.session, options, profile=profile)
    worker.ensure_running(store())
    go_to(f"/import/{job.id}")


@callback(Input(FORGET, "n_clicks"), State(reading_form.FILE, "data"), prevent_initial_call=True)
def forget(_clicks: int, where: dict[str, str]) -> None:
    require_saving()
    if preview := reading_form.preview_of(where, data_helper.open_session(where["session"]).session.read_options):
        profiles.forget(store(), preview.plan.dialect.signature)
        record("delete", "a device profile")
        notify("The profile was forgotten. This session is unchanged.")
