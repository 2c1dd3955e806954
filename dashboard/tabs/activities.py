"""The activity timeline with its editor, and the tables of activities and bouts."""

from __future__ import annotations

from typing import Any

import numpy as np
from dash import Input, Output, State, callback, ctx, html, no_update

import data_helper
from dashboard import editing
from dashboard import widgets as ui
from dashboard.figures import activities
from dashboard.tabs.common import HELD, SELECTION, VIEW, body_mass_field, changed
from dashboard.widgets import Child
from data_helper import Opened, Selection
from data_helper import State as Page
from footfall.errors import FootfallError
from footfall.gait.walks import timeline
from footfall.model.recording import Label
from footfall.present.series import signal_series
from footfall.present.tables import activity_cells
from footfall.study import Study
from footfall.vocabulary import ACTIVITIES, activity_title, canonical_label

GRAPH, BOUT, START, END, NAME = (f"timeline-{name}" for name in ("graph", "bout", "start", "end", "name"))
APPLY, MERGE, DELETE, UNDO = (f"timeline-{name}" for name in ("apply", "merge", "delete", "undo"))
BY_ACTIVITY, BY_BOUT, BOUT_BOX = "activities-table", "bouts-table", "bouts-box"
MOST_BOUTS = 100
SLIVER_S = 0.15
_ENERGY = (
    "Energy is an estimate from tables for healthy adults (2011 Compendium of Physical Activities; Tudor-Locke et "
    "al. 2019)."
)


def layout(opened: Opened) -> list[Child]:
    editor = ui.controls(
        ui.field("Bout", ui.select(BOUT, {}, clearable=True, placeholder="A new range", searchable=False), "wide"),
        ui.field("From (s)", ui.number_input(START, debounce=False), "narrow"),
        ui.field("To (s)", ui.number_input(END, debounce=False), "narrow"),
        ui.field(
            "Label, in your own words",
            ui.text_input(NAME, placeholder="such as with cane", list="known-labels", maxLength=80),
            "wide",
        ),
        ui.button("Apply", APPLY, "primary"),
    )
    actions = ui.controls(
        ui.button("Merge with next", MERGE), ui.button("Delete bout", DELETE), ui.button("Undo", UNDO)
    )
    known = html.Datalist([html.Option(value=title) for title in ACTIVITIES.values()], id="known-labels")
    how = "Drag across a range to label it. Click a bout to rename it, move its ends, merge it or delete it."
    return [
        ui.card(
            "Timeline",
            how,
            ui.graph(id=GRAPH, height=230, doubleClick=False),
            editor,
            actions,
            known,
            *map(ui.note, opened.study.survey.notes),
        ),
        ui.card(
            "By activity",
            ["What each one took; its ", ui.term("energy", _ENERGY), " is an estimate."],
            html.Div(id=BY_ACTIVITY, className="pending"),
            html.Div(ui.disclosure("Each unbroken bout", html.Div(id=BY_BOUT)), id=BOUT_BOX, hidden=True),
            tools=body_mass_field(opened),
        ),
    ]


@callback(
    Output(GRAPH, "figure"),
    Output(BOUT, "options"),
    Output(UNDO, "disabled"),
    Output(BY_ACTIVITY, "children"),
    Output(BY_BOUT, "children"),
    Output(BOUT_BOX, "hidden"),
    *VIEW,
)
def draw(state: Page, selection: Selection) -> tuple[Any, ...]:
    study = data_helper.study(state, selection)
    span_s, shown = study.analysis.span_s, study.bouts.head(MOST_BOUTS)
    choices = {
        (one.start_s + one.end_s) / 2: f"{activity_title(one.label)}, {one.start_s:,.1f}–{one.end_s:,.1f} s"
        for one in shown.itertuples()
    }
    more = ui.note(
        f"The first {MOST_BOUTS} of {len(study.bouts):,}. Narrow the time range, or export the tables, for the rest."
    )
    return (
        activities.timeline(
            timeline.coarsened(study.analysis.bouts),
            signal_series(study.foot, "average", span_s, bins=600),
            span_s,
        ),
        ui.options(choices),
        not study.analysis.settings.edits,
        ui.table(activity_cells(study, study.activities), "Activities"),
        [ui.table(activity_cells(study, shown), "Bouts"), more if len(study.bouts) > MOST_BOUTS else None],
        len(study.bouts) == len(study.activities),  # the two tables would be the same
    )


def _row(study: Study, at_s: float | None) -> int:
    return -1 if at_s is None else int(timeline.bout_at(study.analysis.bouts, np.array([at_s]))[0])


@callback(
    Output(BOUT, "value"),
    Output(START, "value"),
    Output(END, "value"),
    Output(NAME, "value"),
    Input(GRAPH, "selectedData"),
    Input(GRAPH, "clickData"),
    Input(BOUT, "value"),
    HELD,
    State(SELECTION, "data"),
    prevent_initial_call=True,
)
def fill_editor(dragged: Any, click: Any, bout_s: float | None, state: Page, selection: Selection) -> Any:
    trigger = next(iter(ctx.triggered_prop_ids))
    if trigger.endswith("selectedData"):
        start_s, end_s = sorted(dragged["range"]["x"]) if dragged and "range" in dragged else (None, None)
        return no_update if start_s is None else (None, f"{max(start_s, 0):.1f}", f"{end_s:.1f}", "")
    study = data_helper.study(state, selection)
    row = _row(study, click["points"][0]["x"] if trigger.endswith("clickData") else bout_s)
    if row < 0:
        return no_update
    start_s, end_s, label = study.analysis.bouts.iloc[row]
    return (start_s + end_s) / 2, f"{start_s:.2f}", f"{end_s:.2f}", activity_title(label)


def _typed_label(start: str, end: str, name: str, study: Study) -> Label:
    """An end that was left as shown keeps its exact time, and one close to a bout's goes there: a sliver is no bout."""
    times = [ui.typed_number(start), ui.typed_number(end)]
    if times[0] is None or times[1] is None or not canonical_label(name or ""):
        raise FootfallError("Give a start, an end and a label. Dragging across the timeline fills in the times.")
    edges = np.unique(study.analysis.bouts[["start_s", "end_s"]])
    start_s, end_s = (
        float(edge) if abs((edge := edges[np.abs(edges - time_s).argmin()]) - time_s) < SLIVER_S else time_s
        for time_s in (times[0], times[1])
    )
    return Label(start_s, end_s, canonical_label(name))


@callback(
    changed(),
    Output(BOUT, "value", allow_duplicate=True),
    *(Input(button, "n_clicks") for button in (APPLY, MERGE, DELETE, UNDO)),
    *(State(field, "value") for field in (BOUT, START, END, NAME)),
    HELD,
    prevent_initial_call=True,
)
def edit(*given: Any) -> tuple[Page, None]:
    bout_s, start, end, name, state = given[4:]
    study = data_helper.study(state)
    bouts, row = study.analysis.bouts, _row(study, bout_s)
    if ctx.triggered_id == UNDO:
        return editing.change_settings(state, edits=lambda edits: edits[:-1]), None
    if ctx.triggered_id == APPLY:
        label = _typed_label(start, end, name, study)
        new = timeline.reshape_edits(bouts, row, label) if row >= 0 else [label]
    elif row < 0:
        raise FootfallError("Click a bout on the timeline first, or choose one from the list.")
    else:
        new = [(timeline.merge_edit if ctx.triggered_id == MERGE else timeline.delete_edit)(bouts, row)]
    return editing.change_settings(state, edits=lambda edits: (*edits, tuple(new))), None
