"""Is this walk typical: the reference profile, and what the averages leave out."""

from __future__ import annotations

from dash import Input, Output, callback, html

import data_helper
import graph_helper
from dashboard import widgets as ui
from dashboard.tabs.common import HELD, basis
from dashboard.widgets import Child
from data_helper import State
from footfall.findings.typical import whom_it_describes
from footfall.findings.wording import episodes_in_words
from footfall.measures.comparing.reference import why_no_reference
from footfall.present.typical import (
    BAND,
    HOW_TO_READ_PROFILE,
    ProfileLine,
    episode_in_words,
    profile_lines,
    strike_in_words,
)
from footfall.study import Study

EPISODE, TRACE = "episode-chosen", "episode-trace"
MOST_EPISODES = 200
AROUND_S = 4.0


def _track(line: ProfileLine) -> Child:
    if line.place is None:
        return html.Span()
    band = html.Span(
        [html.Span(end) for end in line.ends],
        className="band",
        style={"left": f"{BAND[0]:.0%}", "right": f"{1 - BAND[1]:.0%}"},
    )
    mark = html.Span(className="mark", style={"left": f"{line.place:.1%}"})
    margin = html.Span(
        className="margin", style={"left": f"{line.margin[0]:.1%}", "right": f"{1 - line.margin[1]:.1%}"}
    )
    said = f"{line.verdict}: the range is {line.ends[0]} to {line.ends[1]}"
    return html.Span([band, margin, mark], className="track", role="img", **ui.aria(label=said))


def profile(lines: list[ProfileLine]) -> html.Div:
    rows = [
        html.Div(
            [
                html.Span("" if row and line.domain == lines[row - 1].domain else line.domain, className="domain"),
                html.Span(ui.term(line.title, line.meaning)),
                html.B(line.value),
                _track(line),
                html.Span([line.verdict, html.Small(line.remark)], className="lies"),
            ],
            className="out" if line.stands_out else "unsure" if line.because else "",
        )
        for row, line in enumerate(lines)
    ]
    return html.Div(rows, className="profile")


def profile_card(study: Study) -> Child:
    strike = strike_in_words(study)
    if reason := why_no_reference(study.measures):
        return ui.note(f"{reason} {strike}")
    whom = f"{basis(study)} {whom_it_describes(study.analysis.settings, study.own_reference)}"
    return ui.card(
        "Against healthy walkers",
        HOW_TO_READ_PROFILE,
        profile(profile_lines(study)),
        html.P(strike),
        ui.disclosure("Whose ranges these are", html.P(whom, className="muted")),
    )


def episodes_card(study: Study) -> Child:
    if not (found := study.episodes):
        return None
    choices = {
        f"{one.start_s:.3f} {one.end_s:.3f} {one.kind}": f"{episode_in_words(one)}, at {one.start_s:,.0f} s"
        for one in found[:MOST_EPISODES]
    }
    more = f" The first {MOST_EPISODES} are listed; narrow the time range for the rest." * (len(found) > MOST_EPISODES)
    turns = " Turns are found only with a gyroscope." * (study.measures["stride_length_m"].lacks is not None)
    chooser = ui.select(EPISODE, choices, clearable=True, searchable=False, placeholder="Choose one")
    return ui.card(
        "What the averages leave out",
        f"{episodes_in_words(found)}.{turns}{more}",
        html.Div(id=TRACE),
        tools=ui.field("See on the trace", chooser, "inline wide"),
    )


@callback(Output(TRACE, "children"), Input(EPISODE, "value"), HELD, prevent_initial_call=True)
def show_episode(chosen: str | None, state: State) -> Child:
    if not chosen:
        return None
    study, (start_s, end_s) = data_helper.study(state), map(float, chosen.split()[:2])
    window_s = (max(start_s - AROUND_S, 0), end_s + AROUND_S)
    lines = data_helper.pressure_lines(study, window_s, "load", [])
    figure = graph_helper.pressure_figure(lines, study.analysis.bouts[:0], window_s, study.foot.load_unit)
    shade = {"type": "rect", "x0": start_s, "x1": end_s, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
    figure["layout"] |= {"shapes": [shade | {"fillcolor": "#fdf0c8", "line": {"width": 0}}], "dragmode": False}
    return ui.graph(figure)
