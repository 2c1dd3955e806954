"""A session: its answer first, then the four main views, with deeper material in tabs."""

from __future__ import annotations

from functools import partial
from typing import Any
from urllib.parse import urlencode

import dash
from dash import ALL, ClientsideFunction, Input, Output, State, callback, clientside_callback, ctx, dcc, html, no_update

import data_helper
from dashboard import editing
from dashboard import widgets as ui
from dashboard.config import is_demo
from dashboard.server.downloads import download_query
from dashboard.shell import guarded
from dashboard.tabs import answer, questions
from dashboard.tabs.common import HELD, SELECTION, STATE, VIEW
from dashboard.widgets import Child
from data_helper import Opened, Selection
from data_helper import State as Page
from footfall.errors import FootfallError
from footfall.present.plain_text import summary_text
from footfall.present.selection import as_query, from_query
from footfall.study import Study
from footfall.vocabulary import FORMAT_TITLES, activity_title

dash.register_page(__name__, path_template="/session/<session_id>", title="Session · Footfall")

HEADING, SUMMARY, ACTIVITY, FROM, TO, WHOLE, ACTIONS = (
    f"session-{name}" for name in ("heading", "summary", "activity", "from", "to", "whole", "actions")
)
TAB, ADDRESS = "session-tab", "session-address"


@guarded
def layout(session_id: str = "", tab: str = "", **query: Any) -> Child:
    """The chosen time range and activity live in the address, so a session that is opened anew is whole."""
    opened = data_helper.open_session(session_id)
    tabs = questions.tabs_for(opened)
    current = questions.chosen(tabs, tab)
    try:
        part, refusal = from_query(opened.study, query), None
    except FootfallError as error:
        part, refusal = opened.study, html.P(f"{error} The whole session is shown.", className="caution")
    chosen = as_query(part.window_s, part.activity)
    links = [
        dcc.Link(
            one.title,
            id={"tab": one.name},
            href=_address(session_id, one.name, chosen),
            className="current" * (one is current),
        )
        for one in tabs
    ]
    activities = ui.select(
        ACTIVITY, _activities(opened), clearable=True, searchable=False, placeholder="All activities"
    )
    scope = ui.controls(
        ui.field("Activity", activities, "inline unlabelled"),
        ui.field("From", ui.number_input(FROM, placeholder="0 s"), "inline narrow"),
        ui.field("to", ui.number_input(TO, placeholder="end"), "inline narrow"),
        ui.button("Whole session", WHOLE, "quiet", hidden=part.whole, **ui.aria(label="Show the whole session")),
    )
    selection = None if part.whole else {"id": session_id, "window": part.window_s, "activity": part.activity}
    is_first = current is tabs[0]
    return html.Div(
        [
            dcc.Store(id=STATE, data=editing.new_state(opened.session)),
            dcc.Store(id=SELECTION, data=selection),
            dcc.Store(id=TAB, data={"asked_for": tab if tab in [*current.parts] else "", "is_first": is_first}),
            dcc.Store(id=ADDRESS),
            html.Div([html.Div(_heading(opened, chosen), id=HEADING), html.Div(id=ACTIONS)], className="page-head"),
            html.Div(
                [
                    html.Nav(links, className="tabs", **ui.aria(label="Session")),
                    html.Div(scope, className="scope", hidden=current.name == "details"),
                ],
                className="session-nav",
            ),
            refusal,
            html.Div(id=SUMMARY, className="summary pending" if is_first else ""),
            html.Div(current.layout(opened), className="session-body"),
        ],
        key=f"{session_id}/{current.name}",
        className="session",
    )


def _address(session_id: str, tab: str, chosen: dict[str, str]) -> str:
    query = urlencode(({"tab": tab} if tab else {}) | chosen)
    return f"/session/{session_id}{'?' * bool(query)}{query}"


def _activities(opened: Opened) -> dict[str, str]:
    return {name: activity_title(name) for name in opened.study.analysis.bouts["label"].unique()}


def _heading(opened: Opened, chosen: dict[str, str]) -> list[Child]:
    session, patient, passes = opened.session, opened.patient, opened.study.recording.passes
    source = "" if session.simulated else FORMAT_TITLES[session.format]
    about = (session.shown_date, opened.identity["Condition"], source, f"{len(passes)} passes" * bool(passes))
    facts: list[Child] = [" · ".join(filter(None, about))]
    if patient:
        facts = [dcc.Link(patient.title, href=f"/patient/{patient.id}"), " · ", *facts]
    if not is_demo():
        edit = dcc.Link("Edit", href=_address(session.id, "details", chosen), title="Rename, assign or delete")
        facts += [" · ", edit]
    return [html.H1([session.name, ui.simulated_badge(session.simulated)]), html.P(facts, className="muted")]


def _actions(opened: Opened, study: Study, query: str) -> Child:
    base = f"/download/{opened.session.id}"
    files = {
        "Strides (CSV)": "strides.csv",
        "Summary (CSV)": "summary.csv",
        "All tables (Excel)": "tables.xlsx",
    }
    files = {title: path + query for title, path in files.items()}
    files |= {f"Original: {name}": f"original/{number}" for number, name in enumerate(opened.session.files)}
    menu = html.Div([ui.download_link(title, f"{base}/{path}", "") for title, path in files.items()])
    copied: dict[str, Any] = {"data-copy": summary_text(study, opened.identity)}
    return ui.controls(
        html.Button("Copy summary", className="button", **copied),
        ui.link_button("Compare", f"/compare?after={opened.session.id}"),
        html.Details([html.Summary("Export", className="button"), menu], className="menu"),
        ui.download_link("PDF report", f"{base}/report.pdf{query}", "button primary"),
    )


@callback(
    Output(HEADING, "children"),
    Output(ACTIONS, "children"),
    Output(SUMMARY, "children"),
    Output(ACTIVITY, "options"),
    *VIEW,
    State(TAB, "data"),
)
def summarise(state: Page, selection: Selection, tab: dict[str, Any]) -> tuple[Any, ...]:
    opened, study = data_helper.opened(state), data_helper.study(state, selection)
    chosen = as_query(*data_helper.selected(state, selection))
    details = _address(opened.session.id, "details", chosen)
    return (
        _heading(opened, chosen),
        _actions(opened, study, download_query(state, selection)),
        answer.summary(opened, study, details) if tab["is_first"] else answer.folded_doubts(opened),
        ui.options(_activities(opened)),
    )


clientside_callback(ClientsideFunction("footfall", "address"), Input(ADDRESS, "data"))


@callback(
    Output(SELECTION, "data"),
    Output(ACTIVITY, "value"),
    Output(FROM, "value"),
    Output(TO, "value"),
    Output(WHOLE, "hidden"),
    Output(ADDRESS, "data"),
    Output({"tab": ALL}, "href"),
    Input(ACTIVITY, "value"),
    Input(FROM, "value"),
    Input(TO, "value"),
    Input(WHOLE, "n_clicks"),
    Input(SELECTION, "data"),
    HELD,
    State(TAB, "data"),
)
def select(
    activity: str | None, start: str, end: str, _whole: int, selection: Selection, state: Page, tab: dict[str, Any]
) -> tuple[Any, ...]:
    """Keeps the selection, its controls and the addresses in step. The tabs' links do not wait for an analysis."""
    window_s, chosen = before = data_helper.selected(state, selection)
    trigger = ctx.triggered_id if len(ctx.triggered_prop_ids) == 1 else None
    if trigger == WHOLE:
        window_s, chosen = None, None
    elif trigger == ACTIVITY:
        chosen = activity
    elif trigger in (FROM, TO):
        last_s = data_helper.study(state).analysis.span_s[1]
        window_s = (ui.typed_number(start) or 0.0, ui.typed_number(end) or last_s) if start or end else None
        if window_s and not window_s[0] < min(window_s[1], last_s):
            raise FootfallError("The range must start before it ends, and within the recording.")
    shown = [ui.as_typed(round(value, 2)) for value in window_s] if window_s else ["", ""]
    stored = no_update if (window_s, chosen) == before else {"id": state["id"], "window": window_s, "activity": chosen}
    address = partial(_address, state["id"], chosen=as_query(window_s, chosen))
    links = [address(link["id"]["tab"]) for link in ctx.outputs_list[-1]]
    return stored, chosen, *shown, not (window_s or chosen), address(tab["asked_for"]), links
