"""The device profiles: how files with certain columns are read without asking."""

from __future__ import annotations

from typing import Any

import dash
from dash import ALL, MATCH, Input, Output, State, callback, ctx, dcc, html, no_update

from dashboard import widgets as ui
from dashboard.config import record, require_saving, store
from dashboard.shell import guarded, notify
from dashboard.widgets import Child
from footfall.store.records import named_profiles, profiles

dash.register_page(__name__, path="/profiles", title="Device profiles · Footfall")

LIST = "profiles-list"


@guarded
def layout(**_: Any) -> Child:
    how = (
        "A profile reads every file with the same columns in the same way, without asking. Deleting one changes no "
        "stored session."
    )
    return [
        html.H1("Device profiles"),
        html.Div([html.P(how, className="muted"), html.Div(_items(), id=LIST)], className="card"),
    ]


def _item(profile: named_profiles.Profile) -> html.Li:
    key = {"profile": profile.signature}
    name = dcc.Input(id=key | {"part": "name"}, value=profile.name, maxLength=100, autoComplete="off")
    delete = dcc.ConfirmDialogProvider(
        html.Button("Delete", className="button danger"),
        id=key | {"part": "delete"},
        message="Delete this profile? Such files will be asked about again.",
    )
    about = [
        html.Label([html.Span("Name", className="muted"), name], className="field wide"),
        html.P(profile.says, className="muted"),
    ]
    rename = html.Button("Rename", id=key | {"part": "rename"}, className="button")
    return html.Li([html.Div(about), ui.controls(rename, delete)], className="needs-saving")


def _items() -> Child:
    items = [_item(profile) for profile in named_profiles.all_profiles(store())]
    nothing = "There are no profiles yet. One is saved when you confirm or correct how an unfamiliar file was read."
    return html.Ul(items, className="rows") if items else ui.note(nothing)


@callback(
    Output({"profile": MATCH, "part": "name"}, "value"),
    Input({"profile": MATCH, "part": "rename"}, "n_clicks"),
    Input({"profile": MATCH, "part": "name"}, "n_submit"),
    State({"profile": MATCH, "part": "name"}, "value"),
    prevent_initial_call=True,
)
def rename(_clicks: int, _submits: int, name: str) -> str:
    require_saving()
    name = named_profiles.rename(store(), ctx.triggered_id["profile"], name)
    record("change", "a device profile")
    notify("Renamed.")
    return name


@callback(
    Output(LIST, "children"), Input({"profile": ALL, "part": "delete"}, "submit_n_clicks"), prevent_initial_call=True
)
def delete(_confirmed: list[int | None]) -> Any:
    if not ctx.triggered[0]["value"]:
        return no_update
    require_saving()
    profiles.forget(store(), ctx.triggered_id["profile"])
    record("delete", "a device profile")
    notify("The profile was deleted.")
    return _items()
