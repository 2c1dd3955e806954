"""Puts a recording into the store: wholly, or not at all.

A session is built in ``staging/``, synced, renamed into place, and only then listed in the index.
"""

from __future__ import annotations

import json
import shutil
import sqlite3
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from footfall.analysis.counting import analyse
from footfall.analysis.settings import Settings
from footfall.analysis.stored_limits import stored_settings
from footfall.errors import NotFoundError
from footfall.formats.batch import Named
from footfall.formats.options import ReadOptions
from footfall.model.recording import Recording
from footfall.store.data_folder import ownership as own
from footfall.store.data_folder.database import now
from footfall.store.data_folder.disk import link_or_copy, new_id, sync
from footfall.store.data_folder.folder import Store
from footfall.store.data_folder.health import checksum
from footfall.store.records import sessions
from footfall.store.records.list_figures import listed
from footfall.store.samples.recording_files import load_recording, write_recording
from footfall.store.samples.surveys import cached_survey
from footfall.study import Study


def name_for(files: Sequence[Named], *, passes: int = 0) -> str:
    stems = [Path(file.name.removesuffix(".gz")).stem or file.name for file in files]
    name = f"{min(stems)} and {passes - 1} more" if passes else " + ".join(stems)
    return sessions.clean_text(name[: sessions.MAX_NAME], "name") or "Session"


def add_session(
    store: Store,
    recording: Recording,
    workspace: Path,
    *,
    name: str,
    session_id: str,
    originals: Sequence[Named] = (),
    options: ReadOptions | None = None,
    must_exist: bool = False,
    before_commit: Callable[[], object] = lambda: None,
    keep_settings: bool = False,
) -> None:
    """Store a recording whose arrays lie in ``workspace`` or in memory.

    A session that already has this id gets the new data and keeps its name, notes and labels. Its step
    settings go back to automatic, since they were made for other data, unless ``keep_settings`` says that these are
    the same samples or more of them. ``before_commit`` may raise to call it off.
    """
    staged = Path(tempfile.mkdtemp(dir=workspace))
    write_recording(recording, staged)
    for number, file in enumerate(originals):
        keep = link_or_copy if file.path.is_relative_to(store.root) else shutil.copyfile
        keep(file.path, staged / f"original-{number}")
    stored = load_recording(staged)
    survey = cached_survey(stored, staged)
    for path in [*staged.iterdir(), staged]:
        sync(path)
    values: dict[str, Any] = {
        "format": recording.format,
        "simulated": recording.simulated,
        "duration_s": recording.duration_s,
        "folder": new_id(),
        "files": json.dumps([file.name for file in originals]),
        "options": json.dumps((options or ReadOptions()).to_dict()),
        "checksums": json.dumps({path.name: checksum(path) for path in own.own_files(staged, own.RECORDING_FILE)}),
    }
    day = recording.started.date().isoformat() if recording.started else ""
    first = {"id": session_id, "name": name, "search": name.casefold(), "added": now(), "date": day, "notes": ""}

    with store.lock():
        before_commit()
        if must_exist and sessions.find(store, session_id) is None:
            raise NotFoundError("The session was deleted while it was being read again.")
        with store.write() as index:
            own.mark_unwanted(index, str(values["folder"]))
            settings = _settings_after(index, session_id, keep_settings)
        values |= listed(Study(stored, survey, analyse(stored, settings, survey)).measures)
        del stored  # Windows cannot move a folder while a file in it is mapped
        try:
            staged.rename(store.sessions / str(values["folder"]))
            sync(store.sessions)
            with store.write() as index:
                replaced = _list(index, first, values, keep_settings)
        finally:
            with store.write() as index:
                own.drop_unwanted(index, store.sessions)
        if replaced:
            own.clear_cache(store.cache)


def _settings_after(index: sqlite3.Connection, session_id: str, keep: bool) -> Settings:
    row = index.execute("SELECT settings FROM sessions WHERE id = ?", (session_id,)).fetchone()
    settings = stored_settings(json.loads(row[0])) if row else Settings()
    if keep:
        return settings
    return replace(settings, method="auto", high=None, low=None, sensor=None, excluded=(), restored=())


def _list(index: sqlite3.Connection, first: dict[str, str], values: dict[str, Any], keep_settings: bool) -> bool:
    """Settings are read inside the write, so that an edit made meanwhile is kept. Says whether data was replaced."""
    before = index.execute("SELECT * FROM sessions WHERE id = ?", (first["id"],)).fetchone()
    values = values | {
        "settings": json.dumps(_settings_after(index, first["id"], keep_settings).to_dict()),
        "revision": before["revision"] + (not keep_settings) if before else 1,
        "editor": before["editor"] if before and keep_settings else None,
    }
    names, updates = [*first, *values], ", ".join(f"{column} = :{column}" for column in values)
    index.execute(
        f"INSERT INTO sessions ({', '.join(names)}) VALUES (:{', :'.join(names)})"
        f" ON CONFLICT (id) DO UPDATE SET {updates}, date = iif(date = '', :date, date)",
        first | values,
    )
    index.execute("DELETE FROM unwanted WHERE folder = ?", (values["folder"],))
    own.mark_unwanted(index, *([before["folder"]] if before else []))
    return before is not None
