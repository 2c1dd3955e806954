"""“Does this look like your recording?”: an unfamiliar table as it was read, and its likely corrections."""

from __future__ import annotations

from typing import Any
from urllib.parse import urlencode

from dash import Input, Output, State, callback, dcc, html

import data_helper
from dashboard import widgets as ui
from dashboard.config import require_saving, store, user_name
from dashboard.figures.traces import landings_figure, landings_picture
from dashboard.forms.column_board import clickable
from dashboard.shell import go_to
from dashboard.widgets import Child
from footfall.errors import FootfallError
from footfall.formats.corrections import Correction, Shown
from footfall.formats.options import ReadOptions
from footfall.present import reading
from footfall.store import worker
from footfall.store.importing import confirming, jobs
from footfall.store.records import sessions
from footfall.study import Study
from footfall.vocabulary import counted, shorten

ABOUT, YES, OTHERS, PICKED = (f"confirm-{name}" for name in ("about", "yes", "others", "picked"))
_MOST_LISTED = 6


def screen(job: jobs.Job, session: sessions.Session) -> list[Child]:
    study = data_helper.open_session(session.id).study
    how = study.recording.how_read
    alike = list(job.unconfirmed.values()).count(job.unconfirmed[session.id]) - 1
    reach = f"the {counted(alike, 'other recording')} like it in this import, and for " * bool(alike)
    assumed = ["Turned over: the sensors read highest when unloaded."] * study.foot.inverted
    assumed += [f"Left out: {_listed(how.left_out)}."] * bool(how.left_out)
    answers = [
        ui.button("Yes, open it" if len(job.sessions) == 1 else "Yes, it does", YES, "primary"),
        html.P(f"Your answer also holds for {reach}later files from this device.", className="muted"),
    ]
    in_turn = ", and two feet take turns" * (len(study.recording.feet) > 1)
    as_read = ui.card(
        reading.summary(study),
        f"Each dot is a landing. In a walk, the load drops to nothing between humps{in_turn}.",
        ui.graph(landings_figure(study)),
        *(ui.note(point.text) for point in how.open_points),
        html.P(" ".join(assumed), className="muted") if assumed else None,
        html.Div(answers, className="confirm-answers"),
    )
    board = ui.link_button("None of these: set the columns", f"/reading/{session.id}?{urlencode({'batch': job.id})}")
    others = [html.H2("Or is it one of these?"), likely_corrections(session, batch=job.id), board]
    return [
        html.H1("Does this look like your recording?"),
        html.P(f"“{shorten(session.name, 60)}” comes from a device that is new to Footfall.", className="muted"),
        html.Div([as_read, html.Section(others, className="confirm-others")], className="confirm"),
    ]


def _listed(titles: tuple[str, ...]) -> str:
    more = len(titles) - _MOST_LISTED
    return ", ".join(shorten(title, 30) for title in titles[:_MOST_LISTED]) + f" and {more} more" * (more > 0)


def likely_corrections(session: sessions.Session, *, batch: str | None = None) -> html.Div:
    """Each is tried on the file, so they are drawn after the rest of the page."""
    trying = html.P("Trying other readings…", className="muted", role="status")
    about = dcc.Store(id=ABOUT, data={"session": session.id, "batch": batch})
    return html.Div([about, dcc.Store(id=PICKED), html.Div(trying, id=OTHERS, className="readings")], key=session.id)


def _shown(session: sessions.Session, options: ReadOptions | None = None) -> Shown:
    return Shown.of(confirming.originals(session), options or session.read_options)


@callback(Output(OTHERS, "children"), Input(ABOUT, "data"))
def draw_corrections(about: dict[str, Any]) -> list[html.Button]:
    opened = data_helper.open_session(about["session"])
    shown = _shown(opened.session)
    whole = opened.study if shown.is_whole else None
    return [_button(number, one, whole) for number, one in enumerate(shown.likely_corrections())]


def _button(number: int, correction: Correction, whole: Study | None) -> html.Button:
    """If it was tried on the ``whole`` session, it shows the same seconds and counts every step; else those shown."""
    study = Study.of(correction.recording)
    window_s = reading.telling_window(whole or study)
    shown = sum(map(len, reading.landings_s(study, window_s).values()))
    in_part = f"{reading.device_in_words(study.recording)}, {counted(shown, 'landing')} shown"
    words, picture = reading.summary(study) if whole else in_part, landings_picture(study, window_s)
    parts = [html.Span(correction.title), html.Img(src=picture, alt=""), html.Span(words, className="muted")]
    return html.Button(parts, className="reading", **clickable(PICKED, {"correction": number}))


@callback(Input(YES, "n_clicks"), State(ABOUT, "data"), prevent_initial_call=True)
def agree(clicks: int | None, about: dict[str, Any]) -> None:
    if clicks:
        opened = data_helper.open_session(about["session"])
        shown, recording = _shown(opened.session), opened.study.recording
        doubted = bool(recording.how_read.open_points)
        _answer(opened.session, shown, shown.pinned(), reading.device_in_words(recording), about["batch"], doubted)


@callback(Input(PICKED, "data"), State(ABOUT, "data"), prevent_initial_call=True)
def correct(picked: dict[str, Any] | None, about: dict[str, Any]) -> None:
    if picked:
        session = sessions.get(store(), about["session"])
        shown = _shown(session)
        if not (chosen := dict(enumerate(shown.likely_corrections())).get(picked["correction"])):
            raise FootfallError("This session has changed meanwhile; reload the page.")
        _answer(session, shown, chosen.options, reading.device_in_words(chosen.recording), about["batch"])


def answer_with(session: sessions.Session, options: ReadOptions, device: str, batch: str) -> None:
    """The answer of someone who has set the columns. It is tried first, lest one that fails be remembered."""
    shown = _shown(session, options)
    found = reading.device_in_words(shown.tried(options))
    _answer(session, shown, shown.pinned(), device or found, batch)


def _answer(
    session: sessions.Session, shown: Shown, options: ReadOptions, device: str, batch: str | None, changes: bool = True
) -> None:
    require_saving()
    job = confirming.answer(
        store(),
        user_name(),
        session,
        options,
        signatures=shown.signatures,
        device=device,
        batch=batch,
        read_again=changes,
    )
    worker.ensure_running(store())
    go_to(f"/session/{job.session_to_open}" if job.session_to_open else f"/import/{job.id}")
