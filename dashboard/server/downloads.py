"""Reports, exports and original files."""

from __future__ import annotations

import io
import json
import re
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, request, send_file

import data_helper
from dashboard.config import is_demo, record, store, user_name
from dashboard.visits import visits_of
from data_helper import Selection, State
from footfall.analysis.settings import Settings
from footfall.errors import FootfallError
from footfall.present import export
from footfall.present.goals import goals_from
from footfall.present.selection import as_query, from_query
from footfall.store.records import patients, sessions
from footfall.store.records.letterhead import letterhead

routes = Blueprint("downloads", __name__, url_prefix="/download")


def attachment(data: bytes, name: str, ending: str) -> Response:
    stem = re.sub(r"[^\w .+-]", "_", name).strip(" .")[:80] or "session"
    return send_file(io.BytesIO(data), as_attachment=True, download_name=f"{stem} {ending.strip()}")


def _demo_settings() -> Settings | None:
    """The public demo saves nothing, so its page passes the visitor's changes along."""
    try:
        return (
            Settings.from_dict(json.loads(request.args["settings"]))
            if is_demo() and "settings" in request.args
            else None
        )
    except (ValueError, TypeError, AttributeError) as error:
        raise FootfallError("The address is not complete; use the page's own link.") from error


@routes.get("/<session_id>/<kind>")
def session_file(session_id: str, kind: str) -> Response:
    from footfall.report import session_report

    opened = data_helper.open_session(session_id, _demo_settings())
    study = from_query(opened.study, request.args)
    makers = {
        "report.pdf": lambda: session_report(study, opened.identity),
        "strides.csv": lambda: export.to_csv(export.stride_table(study)),
        "summary.csv": lambda: export.to_csv(export.summary_table(study)),
        "tables.xlsx": lambda: export.to_xlsx(export.session_sheets(study, opened.identity)),
    }
    if kind not in makers:
        abort(404, "There is no such export.")
    record(f"export {kind}", f"session {session_id}")
    return attachment(makers[kind](), opened.session.name, f"{opened.session.date} {kind}")


@routes.get("/<session_id>/original/<int:number>")
def original(session_id: str, number: int) -> Response:
    session = sessions.get(store(), session_id)
    if number >= len(session.files) or not session.original(number).is_file():
        abort(404, "This session has no such file.")
    record("export original", f"session {session_id}")
    return send_file(
        session.original(number),
        "application/octet-stream",
        as_attachment=True,
        download_name=session.files[number],
    )


@routes.get("/patients/<patient_id>/progress.pdf")
def progress(patient_id: str) -> Response:
    from footfall.report.progress import progress_report

    patient, history = patients.get(store(), patient_id), visits_of(patient_id, request.args.get("condition"))
    if not history.shows_progress:
        abort(404, "A progress report needs two visits of one condition that can be read.")
    record("export progress", f"patient {patient_id}")
    identity = {"Patient": patient.title, "Affected side": patient.affected_side} | letterhead(store(), user_name())
    return attachment(progress_report(history, goals_from(patient.goals), identity), patient.code, "progress.pdf")


@routes.get("/<before_id>/against/<after_id>")
def comparison(before_id: str, after_id: str) -> Response:
    from footfall.report import comparison_report

    before, after = data_helper.open_session(before_id), data_helper.open_session(after_id)
    record("export comparison", f"session {before_id}, session {after_id}")
    report = comparison_report(before.study, after.study, (before.identity, after.identity))
    return attachment(report, after.session.name, f"{after.session.date} comparison.pdf")


def download_query(state: State, selection: Selection) -> str:
    """What a download needs in order to show what the page does: the selection, and the demo's unsaved settings."""
    query = as_query(*data_helper.selected(state, selection))
    if changed := {key: value for key, value in state.get("settings", {}).items() if value not in (None, [], ())}:
        query["settings"] = json.dumps(changed, separators=(",", ":"))
    return f"?{urlencode(query)}" if query else ""
