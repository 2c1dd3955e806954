"""Small building blocks with one look. Every graph is made here."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from dash import dcc, html

from dashboard.figures.theme import Figure, message
from footfall.errors import FootfallError
from footfall.measures.catalogue.spelling import spelled_duration
from footfall.present.tables import Headline, Table
from footfall.store.records.sessions import Session
from footfall.store.records.trash import KEPT_DAYS
from footfall.vocabulary import FORMAT_TITLES, condition_title, number

Child = Any
UNDO_DELETING = f"You can undo this for {KEPT_DAYS} days, or erase it at once, under Recently deleted."
# Plotly's mode bar has a button that uploads the chart to its cloud; neither may ever show.
_GRAPH_CONFIG = {
    "showSendToCloud": False,
    "displayModeBar": False,
    "displaylogo": False,
    "showTips": False,
    "showAxisDragHandles": False,
}


def aria(**attributes: Any) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}


def graph(figure: Figure | None = None, *, id: str | None = None, height: int = 150, **config: Any) -> dcc.Graph:
    """Without a figure, it holds its place until a callback draws it."""
    settings: Any = _GRAPH_CONFIG | config
    named: dict[str, Any] = {"id": id} if id else {}
    return dcc.Graph(**named, figure=figure or message("Drawing…", height), config=settings)


def fitted_graph(id: str, **config: Any) -> dcc.Graph:
    """A graph whose height the style sheet sets, so that it can follow the screen's."""
    fitted: Any = graph(id=id, **config)
    fitted.responsive, fitted.style = True, {"height": "var(--figure-height)"}
    return fitted


def term(words: str, meaning: str | None) -> Child:
    """Jargon, explained on hover or focus."""
    if not meaning:
        return words
    extra: dict[str, Any] = {"data-tip": meaning, **aria(description=meaning)}
    return html.Span(words, className="term", tabIndex=0, **extra)


def card(title: Child, how_to_read: Child, *children: Child, tools: Child = None) -> html.Section:
    heading = html.Div([html.H2(title), html.P(how_to_read, className="muted") if how_to_read is not None else None])
    return html.Section([html.Div([heading, tools], className="card-head"), *children], className="card")


def folded_card(title: str, how_to_read: Child, *children: Child) -> html.Details:
    """For what few will want: only its title shows, until it is clicked."""
    return disclosure(html.H2(title), html.P(how_to_read, className="muted"), *children, className="card")


def columns(*children: Child, kind: str = "") -> html.Div:
    return html.Div([html.Div(child) for child in children], className=f"columns {kind}")


def controls(*children: Child) -> html.Div:
    return html.Div(list(children), className="controls")


def field(title: Child, control: Any, kind: str = "") -> html.Div:
    return html.Div(
        [html.Label(title, id=f"{control.id}-label", htmlFor=control.id), control], className=f"field {kind}"
    )


def text_input(
    id: str, value: Any = None, placeholder: str = "", *, debounce: bool | float = False, **more: Any
) -> dcc.Input:
    return dcc.Input(
        id=id,
        value="" if value is None else value,
        placeholder=placeholder,
        debounce=debounce,
        autoComplete="off",
        **more,
    )


def number_input(id: str, value: float | None = None, placeholder: str = "", *, debounce: bool = True) -> dcc.Input:
    """A text box, so that a decimal comma works and a slip gets a message; read it with ``typed_number``."""
    return text_input(id, as_typed(value), placeholder, debounce=debounce)


def as_typed(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}"


def typed_number(text: object) -> float | None:
    typed = str(text if text is not None else "").strip().replace("−", "-")
    whole, comma, fraction = typed.partition(",")
    if comma and len(fraction) == 3 and whole.strip("-0"):
        raise FootfallError(f"“{typed[:20]}” could be read two ways; leave out the comma, or use a point.")
    try:
        return float(typed.replace(",", ".")) if typed else None
    except ValueError as error:
        raise FootfallError(f"“{typed[:20]}” is not a number.") from error


def options(choices: dict[Any, str]) -> list[Any]:
    return [{"value": value, "label": title} for value, title in choices.items()]


def select(id: str, choices: dict[Any, str], value: Any = None, **more: Any) -> dcc.Dropdown:
    settings: dict[str, Any] = {"clearable": False, "searchable": len(choices) > 12, "maxHeight": 340} | more
    return dcc.Dropdown(id=id, options=options(choices), value=value, **settings)


def button(words: str, id: str, kind: str = "", **more: Any) -> html.Button:
    return html.Button(words, id=id, className=f"button {kind}", **more)


def link_button(words: str, href: str, kind: str = "") -> dcc.Link:
    return dcc.Link(words, href=href, className=f"button {kind}")


def download_link(words: str, href: str, kind: str = "button") -> html.A:
    return html.A(words, href=href, className=kind, download="")


def disclosure(summary: Child, *children: Child, **more: Any) -> html.Details:
    return html.Details([html.Summary(summary), *children], **more)


def note(words: Child) -> html.P:
    return html.P(words, className="note")


def alert(words: Child) -> html.P:
    return html.P(words, className="alert", role="alert")


def deleted_notice(words: str) -> list[Child]:
    return [f"{words} ", dcc.Link("Undo or erase now", href="/deleted")]


def bullets(lines: Iterable[str]) -> html.Ul:
    return html.Ul([html.Li(line) for line in lines])


def empty_state(title: str, words: Child, *actions: Child) -> html.Div:
    return html.Div(
        [
            html.H1(title),
            html.P(words),
            controls(*actions or [link_button("Back to the sessions", "/", "primary")]),
        ],
        className="empty card",
    )


def figures(headlines: Iterable[Headline]) -> html.Div:
    tiles = [
        html.Div(
            [
                html.Div(term(one.title, one.meaning), className="muted"),
                html.Div(one.value, className="figure"),
                html.Div(one.detail, className="muted"),
            ],
            className="tile doubted" if one.doubted else "tile",
        )
        for one in headlines
    ]
    return html.Div(tiles, className="tiles")


def scrolling(content: Child, name: str) -> html.Div:
    return html.Div(content, className="scroll", tabIndex=0, role="group", **aria(label=name))


def table(cells: Table, name: str) -> html.Div:
    def head(words: Child, **more: Any) -> html.Th:
        side = str(words).split(",")[0].lower()
        return html.Th(
            term(words, cells.meanings.get(str(words))),
            className=side if side in ("left", "right") else "",
            **more,
        )

    rows = [
        html.Tr(head(row[0], colSpan=len(cells.header), scope="colgroup"), className="group")
        if len(row) == 1
        else html.Tr([head(row[0], scope="row"), *map(html.Td, row[1:])])
        for row in cells.rows
    ]
    return scrolling(
        html.Table([html.Thead(html.Tr([head(title, scope="col") for title in cells.header])), html.Tbody(rows)]),
        name,
    )


def simulated_badge(simulated: bool) -> Child:
    return html.Span("Simulated", className="badge") if simulated else None


def _condition_badge(condition: str) -> Child:
    return html.Span(condition_title(condition), className="badge") if condition else None


def session_table(sessions: list[Session]) -> html.Div:
    rows: list[Any] = [
        [
            [
                dcc.Link(one.name, href=f"/session/{one.id}"),
                simulated_badge(one.simulated),
                _condition_badge(one.settings.condition),
            ],
            one.shown_date,
            one.patient_code or "",
            FORMAT_TITLES[one.format],
            spelled_duration(one.duration_s),
            number(one.steps),
            number(one.cadence_spm),
        ]
        for one in sessions
    ]
    return table(Table(["Session", "Date", "Patient", "Source", "Length", "Steps", "Cadence (/min)"], rows), "Sessions")


def drop_zone(patient_id: str = "") -> html.Div:
    """assets/upload.js brings it to life."""
    whose: dict[str, Any] = {"data-patient": patient_id}
    return html.Div(
        [
            html.P(f"Drop {'this patient’s next' if patient_id else 'a'} recording here", className="drop-title"),
            html.P(
                "Moticon, Pedar, loadsol, F-Scan, XSENSOR, stappone, or any table of sensor values. Drop left "
                "and right files together.",
                className="muted",
            ),
            html.Button("Choose files", id="choose-files", className="button primary"),
            html.Div(id="upload-status", role="status"),
        ],
        id="drop-zone",
        className="drop-zone",
        **whose,
    )
