"""Any two sessions, side by side."""

from __future__ import annotations

from typing import Any
from urllib.parse import urlencode

import dash
from dash import Input, callback, ctx, html

import data_helper
import graph_helper
from dashboard import widgets as ui
from dashboard.config import store
from dashboard.figures.gait import load_figure
from dashboard.figures.left_and_right import hills_of, on_one_scale
from dashboard.figures.maps import map_figure
from dashboard.forms.search import search_as_typed
from dashboard.server.conditions import query_of
from dashboard.shell import go_to, guarded
from dashboard.widgets import Child
from footfall.findings.changed import PUBLISHED, WITHIN_A_WALK
from footfall.present.change_cells import change_cells, every_change_cells
from footfall.present.comparison import Comparison, compare
from footfall.present.left_and_right import can_be_drawn, has_changed, in_lay_words
from footfall.present.maps import Scale, map_top, maps_of
from footfall.present.playback import geometry
from footfall.store.records import sessions
from footfall.study import Study

dash.register_page(__name__, path="/compare", title="Compare · Footfall")

BEFORE, AFTER, SWAP = "compare-before", "compare-after", "compare-swap"


def _choices(text: str, chosen: str | None) -> dict[str, str]:
    found = [
        *filter(None, [sessions.find(store(), chosen or "")]),
        *sessions.search(store(), text, limit=40),
    ]
    return {
        one.id: " · ".join(filter(None, (one.name, one.patient_code, one.shown_date, "simulated" * one.simulated)))
        for one in found
    }


@guarded
def layout(before: str | None = None, after: str | None = None, **_: Any) -> Child:
    pickers = [
        ui.field(
            title,
            ui.select(name, _choices("", chosen), chosen, searchable=True, placeholder="Choose a session"),
            "grow",
        )
        for title, name, chosen in (("Before", BEFORE, before), ("After", AFTER, after))
    ]
    conditions = ui.link_button("Compare pressure", f"/conditions?{query_of([[before or ''], [after or '']])}")
    report = (
        ui.download_link("PDF report", f"/download/{before}/against/{after}", "button primary")
        if before and after
        else None
    )
    head = [
        html.Div(
            [html.H1("Compare two sessions"), ui.controls(conditions, report) if before and after else None],
            className="page-head",
        ),
        html.Div(ui.controls(*pickers, ui.button("Swap", SWAP)), className="card"),
    ]
    if not (before and after):
        return [*head, ui.note("Choose the earlier session and the later one.")]
    return html.Div(
        [*head, *_comparison(data_helper.open_session(before).study, data_helper.open_session(after).study)],
        key=f"{before}/{after}",
    )


def _left_against_right(before: Study, after: Study, found: Comparison) -> Child:
    if not (can_be_drawn(before) and can_be_drawn(after)):
        return None
    figures = zip(("Before", "After"), on_one_scale([hills_of(before), hills_of(after)]), strict=True)
    return ui.card(
        ["Left against right", _badge(before, after)],
        "Each hill is an average step: as high as its load, and as wide as its time on the ground.",
        html.P(in_lay_words(before, after, found), className="finding"),
        ui.columns(*([html.H3(title), ui.graph(figure, staticPlot=True)] for title, figure in figures), kind="hills"),
    )


def _badge(before: Study, after: Study) -> Child:
    return ui.simulated_badge(before.recording.simulated or after.recording.simulated)


def _comparison(before: Study, after: Study) -> list[Child]:
    found = compare(before, after)
    shapes = [{side: geometry(foot) for side, foot in study.recording.feet.items()} for study in (before, after)]
    overlays, maps = [], None
    if found.same_scale and any(len(curve) for curve in after.load_curves.values()):
        figure = load_figure(after.load_curves, after.foot.load_unit, before.load_curves)
        overlays.append(
            ui.card(
                "Load through the stride",
                "Dotted is before, solid is after, with ± one deviation.",
                ui.graph(figure),
            )
        )
    if any(len(paths) for paths in after.cop_paths.values()):
        figure = graph_helper.cop_figure(after.cop_paths, shapes[1], before.cop_paths)
        overlays.append(
            ui.card(
                "Centre of pressure",
                "The mean path: dotted grey is before, colour is after.",
                ui.graph(figure),
            )
        )
    if found.same_scale and before.pressures and after.pressures:
        scale = Scale(map_top(before, after), after.foot.unit)
        sides = [
            [html.H3(title), ui.graph(map_figure(maps_of(study, "peak"), scale, height=460))]
            for title, study in (("Before", before), ("After", after))
        ]
        maps = ui.card("Peak pressure maps", "Both on one scale: darker means more pressure.", ui.columns(*sides))
    hills = _left_against_right(before, after, found)
    lead = hills if has_changed(found) else None
    every = html.P("Among so many, one or two pass their threshold by chance.", className="muted")
    return [
        *(html.P(warning, className="caution") for warning in found.warnings),
        lead,
        ui.card(
            ["What changed", _badge(before, after) if lead is None else None],
            None,
            html.Div(ui.bullets(found.findings), className="finding"),
            ui.table(change_cells(found.leading), "The main measures") if found.leading else None,
            html.P(f"{WITHIN_A_WALK} {PUBLISHED}", className="muted"),
            ui.disclosure("Every measure", every, ui.table(every_change_cells(found), "Changes in every measure")),
        ),
        hills if lead is None else None,
        ui.columns(*overlays),
        maps,
    ]


@callback(Input(BEFORE, "value"), Input(AFTER, "value"), Input(SWAP, "n_clicks"), prevent_initial_call=True)
def choose(before: str | None, after: str | None, _swap: int) -> None:
    pair = (after, before) if ctx.triggered_id == SWAP else (before, after)
    go_to(
        "/compare?" + urlencode({name: value for name, value in zip(("before", "after"), pair, strict=True) if value})
    )


search_as_typed(BEFORE, _choices)
search_as_typed(AFTER, _choices)
