"""What heads a session's tabs: on the first, the doubts and the answer with its tiles; on the others, any doubt."""

from __future__ import annotations

from dash import dcc, html

from dashboard import widgets as ui
from dashboard.widgets import Child
from data_helper import Opened
from footfall.findings.doubts.doubt import READ_AGAIN, Doubt
from footfall.present.selection import in_words
from footfall.present.tables import headlines
from footfall.study import Study
from footfall.vocabulary import counted


def _with_its_link(doubt: Doubt, address: str) -> list[Child]:
    """Where the doubt names the page that corrects it, those words are the link."""
    link = dcc.Link(READ_AGAIN.strip("“”"), href=address)
    before, named, after = doubt.text.partition(READ_AGAIN)
    if named:
        return [before, link, after]
    return [doubt.text, " ", link] if doubt.correctable else [doubt.text]


def _doubts(opened: Opened) -> list[list[Child]]:
    address = f"/reading/{opened.session.id}"
    return [_with_its_link(doubt, address) if opened.session.files else [doubt.text] for doubt in opened.study.doubts]


def folded_doubts(opened: Opened) -> Child:
    """One line, with the beginning of the gravest."""
    if not (doubts := opened.study.doubts):
        return None
    title = html.B("Doubt. " if len(doubts) == 1 else f"{len(doubts)} doubts. ")
    return ui.disclosure([title, html.Span(doubts[0].text)], *map(html.P, _doubts(opened)), className="doubt")


def _gravest_doubt(opened: Opened) -> Child:
    """With any others folded under it. A phone shows its first rows, and the rest at a tap."""
    if not (doubts := _doubts(opened)):
        return None
    gravest, *others = doubts
    folded = ui.disclosure(counted(len(others), "more doubt"), *map(html.P, others)) if others else None
    return html.Div([html.P([html.B("Doubt. "), *gravest]), folded], className="doubt")


def _in_full(study: Study, details_address: str) -> Child:
    found = study.caveats
    notes = [*found.problems, *(line for line in found.assumed if "simulated" not in line)]
    sound = "No faults were found in the data. " * (not found.problems and not found.doubts)
    return ui.disclosure(
        f"More, with {counted(len(notes), 'note')} on the data" if notes else "More",
        ui.bullets([*study.findings, *notes]),
        html.P([sound, dcc.Link("Data quality", href=details_address)]),
        className="in-full",
    )


def summary(opened: Opened, study: Study, details_address: str) -> list[Child]:
    answer = study.answer
    lines = [
        html.P([None if study.whole else html.B(f"{in_words(study)}. "), answer.done]),
        html.P(answer.matters, className="matters") if answer.matters else None,
        html.P(answer.limits, className="limits") if answer.limits else None,
    ]
    return [
        _gravest_doubt(opened),
        html.Div([html.Div(lines, className="answer"), _in_full(study, details_address)], className="words"),
        ui.figures(headlines(study)),
    ]
