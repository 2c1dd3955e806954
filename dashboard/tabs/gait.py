"""The parameter table and the figures of the gait cycle."""

from __future__ import annotations

from dash import Output, callback, html

import data_helper
from dashboard import widgets as ui
from dashboard.figures import gait
from dashboard.tabs import typical
from dashboard.tabs.common import NO_STEPS, VIEW, basis
from dashboard.widgets import Child
from data_helper import Opened, Selection, State
from footfall.findings.published_values import references_for
from footfall.measures.day.patterns import landings_s
from footfall.present.cells import other_cells
from footfall.present.tables import parameter_cells
from footfall.study import Study

CONTENT = "gait-content"


def applies(opened: Opened) -> bool:
    """A step or two, with no stance or stride that could be timed, give nothing to judge or to draw."""
    study, measures = opened.study, opened.study.measures
    is_timed = measures.scope.has_gait or measures["stance_time_s"] or measures["stride_time_s"]
    return bool(study.summary.steps and (is_timed or any(foot.imu for foot in study.recording.feet.values())))


def layout(opened: Opened) -> Child:
    return html.Div(id=CONTENT, className="pending")


def _phases(study: Study) -> Child:
    if not study.measures["stance_time_s"]:
        return None
    times_s = landings_s(
        {side: steps[["on_s"]][study.measures.scope.in_gait[side]] for side, steps in study.analysis.steps.items()}
    )
    start_s = times_s[min(2, len(times_s) // 4)] - 0.2
    window_s = (start_s, min(start_s + 9, study.analysis.span_s[1]))
    return ui.card(
        "Stance and swing",
        "A bar is a foot on the ground; the space after it is its swing. Where bars overlap, both feet are down.",
        ui.graph(gait.phase_diagram(study.analysis.select(window_s=(start_s - 2, window_s[1])).steps, window_s)),
    )


@callback(Output(CONTENT, "children"), *VIEW)
def draw(state: State, selection: Selection) -> Child:
    study = data_helper.study(state, selection)
    if not study.summary.steps:
        return ui.note(NO_STEPS)
    cards: list[Child] = [
        typical.profile_card(study),
        typical.episodes_card(study),
        _phases(study),
    ]
    if study.measures["stride_time_s"]:
        load = ui.graph(gait.load_figure(study.load_curves, study.foot.load_unit))
        times = ui.graph(gait.stride_times(study.analysis.steps, study.analysis.span_s))
        cards.append(
            ui.columns(
                ui.card(
                    "Load through the stride",
                    [
                        "The ",
                        ui.term("mean", basis(study)),
                        " from one landing to the next; the band is ± one deviation.",
                    ],
                    load,
                ),
                ui.card(
                    "Stride time over the walk",
                    "Hollow strides are starts, stops and turns, left out of the figures.",
                    times,
                ),
            )
        )
    references = [html.P(line, className="muted") for line in references_for(study.parameters)]
    how = f"{basis(study)} Mean ± deviation between strides. Point at a name to see what it means."
    parameters = [html.P(how, className="muted"), ui.table(parameter_cells(study), "Gait parameters"), *references]
    folded = [
        ui.disclosure("Every parameter, left and right", *parameters),
        ui.disclosure("Other measures", ui.table(other_cells(study), "Other measures")),
    ]
    return [*cards, html.Div(folded, className="card")]
