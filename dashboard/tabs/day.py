"""A long recording as a day: when the insoles were worn, the walking, and the load that the sole has taken."""

from __future__ import annotations

from dash import Output, callback, html

import data_helper
from dashboard import widgets as ui
from dashboard.figures.activities import count_bars
from dashboard.figures.days import hours_figure
from dashboard.tabs.common import VIEW
from dashboard.widgets import Child
from data_helper import Opened, Selection, State
from footfall.measures.catalogue.day import cumulative_key, is_long
from footfall.measures.day import patterns
from footfall.present.cells import tile
from footfall.present.days import MOST_DAYS, Day, bin_minutes, cumulative_cells, day_cells, days_of
from footfall.study import Study
from footfall.vocabulary import counted

CONTENT = "day-content"
_TILES = {
    "time_worn_s": "from the load's stirring",
    "time_on_feet_s": "standing or stepping",
    "walking_time_s": "in walking bouts",
    "walks": "with no break of over 3 s",
}


def applies(opened: Opened) -> bool:
    return is_long(opened.study.measures.scope)


def layout(opened: Opened) -> list[Child]:
    return [html.Div(id=CONTENT, className="pending")]


def _cumulative(study: Study, days: list[Day]) -> Child:
    if study.measures[cumulative_key("heel")].lacks:
        return None
    both = len(study.recording.feet) == 2
    how = "Each region's highest sensor, summed over the time on feet. It has no standard and no threshold."
    content = ui.table(cumulative_cells(days), "Cumulative load")
    return ui.card("Cumulative pressure–time integral (MPa·s)", how + " Cells give left / right." * both, content)


@callback(Output(CONTENT, "children"), *VIEW)
def draw(state: State, selection: Selection) -> list[Child]:
    study = data_helper.study(state, selection)
    if not (is_long(study.measures.scope) and (days := days_of(study))):
        return [ui.note("The day view needs half an hour or more of recording.")]
    more = ui.note(f"The first {MOST_DAYS} of {len(days)} days. Choose a later time range for the rest.")
    shown, by_the_clock = days[:MOST_DAYS], study.recording.started is not None
    each = "hour" if (bin_min := bin_minutes(shown)) == 60 else counted(bin_min, "minute")
    undated = " The file has no date, so a day is 24 hours from its start." * (not by_the_clock and len(days) > 1)
    lengths = count_bars(patterns.walk_lengths(study.analysis.steps), "Length of the bout", "Bouts")
    walking = ui.card(
        "Walking", "By Mobilise-D's definitions, from the counted steps.", ui.table(day_cells(shown), "Walking by day")
    )
    beside = [_cumulative(study, shown), ui.card("Bouts by length", "How long the walks lasted.", ui.graph(lengths))]
    return [
        ui.card(
            "Through the day",
            f"Bars are the minutes walked in each {each}; behind them, when the insoles were worn.{undated}",
            ui.figures(tile(study, key, detail) for key, detail in _TILES.items()),
            ui.graph(hours_figure(shown, by_the_clock=by_the_clock)),
            more if len(days) > MOST_DAYS else None,
        ),
        *([walking, *beside] if days[1:] else [ui.columns(walking, html.Div(beside))]),
    ]
