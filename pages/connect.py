"""Connecting an insole from the browser. assets/connect.js brings it to life."""

from __future__ import annotations

import json
from typing import Any

import dash
from dash import ClientsideFunction, Input, Output, clientside_callback, dcc, html

from dashboard import widgets as ui
from dashboard.config import is_demo
from dashboard.shell import guarded
from dashboard.widgets import Child
from footfall.vocabulary import ACTIVITIES

dash.register_page(__name__, path="/connect", title="Connect an insole · Footfall")

OFFERED = "connect-offered"
_WAYS = ("serial", "bluetooth")
_EXAMPLE = "ms,L_heel,L_toe,R_heel,R_toe\n1000,812,40,3,655\n1020,790,62,0,610"
_COMMAND = "footfall device add shoe-1\nfootfall stream --serial PORT \\\n  --token TOKEN --url ADDRESS"
clientside_callback(
    ClientsideFunction("footfall", "connect"),
    [Output(f"connect-{button}", "disabled") for button in (*_WAYS, "every")],
    [Output(f"connect-{way}-lack", "children") for way in _WAYS],
    Input(OFFERED, "data"),
)


def _way(name: str, title: str, about: str, action: str, setting: Child) -> Child:
    return ui.card(
        title,
        about,
        ui.controls(ui.button(action, f"connect-{name}", "primary", disabled=True), setting),
        html.P(id=f"connect-{name}-lack", className="caution"),
    )


@guarded
def layout(**_: Any) -> Child:
    if is_demo():
        return ui.empty_state(
            "No insole can be connected here",
            "This is a public demo, so nothing is recorded. Your own Footfall can connect one.",
            ui.link_button("Start live demo", "/live/demo", "primary"),
        )
    ways = ui.columns(
        _way(
            "serial",
            "By cable or paired Bluetooth",
            "A USB cable, or a Bluetooth serial module that is paired with this computer.",
            "Choose a port",
            ui.field("Speed (baud)", ui.text_input("connect-baud", "115200", inputMode="numeric"), "narrow"),
        ),
        _way(
            "bluetooth",
            "By Bluetooth Low Energy",
            "An insole that prints over the Nordic UART service, with no pairing. Not found? List every device.",
            "Find the insole",
            ui.button("List every device", "connect-every", disabled=True),
        ),
    )
    name = ui.field("Name of the session (optional)", ui.text_input("connect-name", maxLength=100), "wide")
    activities: dict[str, Any] = {"data-activities": json.dumps(ACTIVITIES)}
    return html.Div(
        [
            dcc.Store(id=OFFERED, data=_WAYS),
            html.H1("Connect an insole"),
            html.P(
                "Switch it on and choose it. You see each step as it comes, and Stop saves a session.", className="lead"
            ),
            html.Div(id="connect-status", role="status"),
            html.Div(id="recorder-slot", **activities),
            html.Div([name, ways], className="ways"),
            ui.columns(
                ui.card(
                    "What the insole must print",
                    "One line a sample. The names and the time may be left out.",
                    html.Pre(_EXAMPLE),
                ),
                ui.card(
                    "Without the browser",
                    "This page needs Chrome or Edge. These commands do not: the first, on the server, prints a token.",
                    html.Pre(_COMMAND),
                ),
            ),
        ],
        className="connect",
    )
