"""Sessions in the index: find, change and delete."""

from __future__ import annotations

import json
import sqlite3
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from footfall.analysis.settings import Settings
from footfall.analysis.stored_limits import stored_settings
from footfall.errors import ConflictError, FootfallError, NotFoundError
from footfall.formats.options import ReadOptions
from footfall.model.bounds import checked_day, storable
from footfall.store.data_folder.folder import Store

MAX_NAME = 120  # characters: a heading of two lines
MAX_NOTES = 5000  # characters: about a page of the report
CONFLICT = "Someone else changed this after you opened it, so your change was not saved. Reload to see theirs."
_SELECT = (
    "SELECT s.*, p.code AS patient_code FROM sessions s LEFT JOIN patients p ON p.id = s.patient_id"
    " WHERE s.deleted IS NULL AND p.deleted IS NULL"
)


@dataclass(frozen=True)
class Session:
    """``files`` are the originals' names. ``revision`` rises with every change. An undated one's ``date`` is empty."""

    id: str
    name: str
    date: str
    patient_id: str | None
    patient_code: str | None
    notes: str
    format: str
    simulated: bool
    duration_s: float
    steps: int
    cadence_spm: float | None
    folder: Path
    files: list[str]
    options: dict[str, Any]
    settings: Settings
    revision: int

    @property
    def shown_date(self) -> str:
        return self.date or "Undated"

    @property
    def read_options(self) -> ReadOptions:
        return ReadOptions.from_dict(self.options)

    def original(self, number: int) -> Path:
        return self.folder / f"original-{number}"


@dataclass(frozen=True)
class Seen:
    """A session as an editor last saw it. ``editor`` names one open page, whose own quick edits never conflict.

    An edit names the ``revision`` that it started from, and is refused if another page has saved since.
    """

    id: str
    revision: int
    editor: str | None = None


def clean_text(text: str | None, what: str, limit: int = MAX_NAME, *, required: bool = False) -> str:
    """One line of printable text, within its limit."""
    text = " ".join("".join(char if char.isprintable() else " " for char in text or "").split())
    if required and not text:
        raise FootfallError(f"The {what} cannot be empty.")
    if len(text) > limit:
        raise FootfallError(f"The {what} is longer than {limit} characters.")
    return text


def _session(store: Store, row: sqlite3.Row) -> Session:
    values = {name: row[name] for name in Session.__dataclass_fields__}
    values |= {name: json.loads(row[name]) for name in ("files", "options")}
    values["simulated"], values["folder"] = bool(row["simulated"]), store.sessions / row["folder"]
    values["settings"] = stored_settings(json.loads(row["settings"]))
    return Session(**values)


def find(store: Store, session_id: str) -> Session | None:
    with store.read() as index:
        row = index.execute(f"{_SELECT} AND s.id = ?", (session_id,)).fetchone()
    return row and _session(store, row)


def get(store: Store, session_id: str) -> Session:
    if session := find(store, session_id):
        return session
    raise NotFoundError("This session does not exist. It may have been deleted.")


def search(store: Store, text: str = "", *, limit: int = 20, offset: int = 0) -> list[Session]:
    """Newest first, those whose name, date or patient holds every word of ``text``."""
    words = text.casefold().split()[:10]
    where = " AND ".join(["1", *["instr(s.search || ' ' || s.date || ' ' || ifnull(p.search, ''), ?)"] * len(words)])
    with store.read() as index:
        rows = index.execute(f"{_SELECT} AND {where} ORDER BY s.rowid DESC LIMIT ? OFFSET ?", (*words, limit, offset))
        return [_session(store, row) for row in rows]


def of_patient(store: Store, patient_id: str) -> list[Session]:
    with store.read() as index:
        by_date = "iif(s.date = '', date(s.added), s.date), s.rowid"
        rows = index.execute(f"{_SELECT} AND s.patient_id = ? ORDER BY {by_date}", (patient_id,))
        return [_session(store, row) for row in rows]


def marked_healthy(store: Store) -> list[Session]:
    with store.read() as index:
        marked = """instr(s.settings, '"is_healthy_walk": true')"""  # every page asks, so no row's JSON is parsed
        return [_session(store, row) for row in index.execute(f"{_SELECT} AND {marked} ORDER BY s.date, s.rowid")]


def _update(store: Store, seen: Seen, values: dict[str, Any]) -> int:
    """Change a session unless someone else has since its editor saw it. Returns the new revision."""
    columns = ", ".join(f"{name} = ?" for name in values)
    with store.write() as index:
        get(store, seen.id)
        patient = (values.get("patient_id"),)
        if (
            patient[0]
            and not index.execute("SELECT 1 FROM patients WHERE id = ? AND deleted IS NULL", patient).fetchone()
        ):
            raise NotFoundError("That patient no longer exists.")
        changed = index.execute(
            f"UPDATE sessions SET {columns}, editor = ?, revision = revision + 1"
            " WHERE id = ? AND (revision = ? OR editor = ?) RETURNING revision",
            (*values.values(), seen.editor, seen.id, seen.revision, seen.editor),
        ).fetchall()
    if not changed:
        raise ConflictError(CONFLICT)
    return int(changed[0][0])


def save_settings(store: Store, seen: Seen, settings: Settings, *, steps: int, cadence_spm: float | None) -> int:
    values = {"settings": json.dumps(settings.to_dict()), "steps": steps, "cadence_spm": cadence_spm}
    return _update(store, seen, values)


def save_details(
    store: Store, seen: Seen, *, name: str, day: str, notes: str, patient_id: str | None, condition: str | None = None
) -> int:
    """Without a ``condition``, the session keeps its own."""
    name = clean_text(name, "name", required=True)
    if len(notes) > MAX_NOTES:
        raise FootfallError(f"The notes are longer than {MAX_NOTES} characters.")
    day = checked_day(day) if day.strip() else ""
    values = {"name": name, "search": name.casefold(), "date": day, "notes": storable(notes)}
    with store.write():
        settings = get(store, seen.id).settings
        if condition not in (None, settings.condition):
            values["settings"] = json.dumps(settings.to_dict() | {"condition": condition})
        return _update(store, seen, values | {"patient_id": patient_id or None})
