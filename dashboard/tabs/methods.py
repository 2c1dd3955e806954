"""Every counting method side by side."""

from __future__ import annotations

from dash import Input, Output, callback, html

import data_helper
from dashboard import widgets as ui
from dashboard.figures.gait import disagreements
from dashboard.tabs.common import STATE, NumberSetting
from dashboard.widgets import Child
from data_helper import Opened, State
from footfall.analysis.agreement import count_accuracy
from footfall.present.tables import Table
from footfall.vocabulary import ABSENT, number

COUNTS, WHERE, RUN, BUSY = (f"methods-{name}" for name in ("counts", "where", "run", "busy"))
AT_ONCE_S = 1800  # on a longer recording the methods take seconds, so they wait to be asked for
OBSERVED = NumberSetting("observed_steps", "Steps you counted", "both feet")
_MEANINGS = {
    "Missed": "Steps of the automatic method for which this one has no event.",
    "Extra": "This method's events beyond one for each step of the automatic method.",
    "Accuracy": "1 − |observed − counted| / observed, as in Lin 2015.",
}


def layout(opened: Opened) -> list[Child]:
    how = (
        "A check on the count, by other published methods. Type your own count for each one's accuracy. To see one's "
        "signal and thresholds, choose it among the counting options under “What happened?”."
    )
    return [
        ui.folded_card(
            "Every method's count",
            how,
            ui.controls(
                OBSERVED.field(opened.settings),
                ui.button("Run every method", RUN, hidden=opened.session.duration_s <= AT_ONCE_S),
            ),
            html.Progress(id=BUSY, hidden=True, **ui.aria(label="Counting by every method")),
            html.Div(id=COUNTS, className="pending"),
            html.Div(id=WHERE),
        ),
    ]


@callback(
    Output(COUNTS, "children"),
    Output(WHERE, "children"),
    Input(STATE, "data"),
    Input(RUN, "n_clicks"),
    running=[(Output(BUSY, "hidden"), False, True)],
)
def draw(state: State, asked: int | None) -> tuple[Child, Child]:
    if not asked and data_helper.opened(state).session.duration_s > AT_ONCE_S:
        return ui.note("Each method reads the whole recording again, which takes some seconds."), None
    analysis, tallies = data_helper.study(state).analysis, data_helper.method_tallies(state)
    observed, rows = analysis.settings.observed_steps, []
    for tally in tallies:
        differences = [
            number(len(one)) if tally.steps is not None and tally is not tallies[0] else ABSENT
            for one in (tally.missed_s, tally.extra_s)
        ]
        accuracy = (
            number(100 * count_accuracy(observed, tally.steps), 1, "%")
            if observed and tally.steps is not None
            else ABSENT
        )
        rows.append(
            [
                tally.title,
                tally.source,
                "cannot run" if tally.steps is None else number(tally.steps),
                *differences,
                accuracy,
            ]
        )
    notes = [html.P(f"{tally.title}: {tally.note}", className="muted") for tally in tallies if tally.note]
    header = ["Method", "Source", "Steps", "Missed", "Extra", *["Accuracy"] * bool(observed)]
    table = ui.table(Table(header, [row[: len(header)] for row in rows], _MEANINGS), "Counts by method")
    where = "Each tick is a place where a method departs from the automatic one. An empty row agrees throughout."
    return [table, *notes], [
        html.H3("Where they disagree"),
        html.P(where, className="muted"),
        ui.graph(disagreements(tallies, analysis.span_s)),
    ]
