"""Puts a recording into the store: wholly, or not at all."""

from __future__ import annotations

import json
import shutil
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from footfall.analysis.counting import analyse
from footfall.analysis.settings import Settings
from footfall.errors import NotFoundError
from footfall.formats.batch import Named
from footfall.formats.options import ReadOptions
from footfall.measures.summary import summarise
from footfall.model.recording import Recording
from footfall.store import sessions
from footfall.store.database import now
from footfall.store.disk import link_or_copy, new_id, remove, sync
from footfall.store.folder import Store
from footfall.store.recording_files import load_recording, write_recording
from footfall.store.surveys import cached_survey
from footfall.vocabulary import known


def name_for(files: Sequence[Named]) -> str:
    stems = [Path(file.name.removesuffix(".gz")).stem or file.name for file in files]
    return sessions.clean_text(" + ".join(stems)[: sessions.MAX_NAME], "name") or "Session"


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
) -> None:
    """Store a recording whose arrays lie in ``workspace`` or in memory.

    A session that already has this id gets the new data and keeps its name, notes and labels. Its step
    settings go back to automatic, since they were made for other data. ``before_commit`` may raise to call it off.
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

    with store.lock():
        before_commit()
        before = sessions.find(store, session_id)
        if must_exist and before is None:
            raise NotFoundError("The session was deleted while it was being read again.")
        settings = (
            replace(before.settings, method="auto", high=None, low=None, sensor=None, excluded=(), restored=())
            if before
            else Settings()
        )
        summary = summarise(analyse(stored, settings, survey))
        del stored  # Windows cannot move a folder while a file in it is mapped
        values = {
            "format": recording.format,
            "simulated": recording.simulated,
            "duration_s": recording.duration_s,
            "steps": summary.steps,
            "cadence_spm": known(summary.cadence_spm),
            "folder": new_id(),
            "files": json.dumps([file.name for file in originals]),
            "options": json.dumps((options or ReadOptions()).to_dict()),
            "settings": json.dumps(settings.to_dict()),
            "revision": before.revision + 1 if before else 1,
            "editor": None,
        }
        day = (recording.started.date() if recording.started else date.today()).isoformat()
        first = {
            "id": session_id,
            "name": name,
            "search": name.casefold(),
            "added": now(),
            "date": day,
            "notes": "",
        }
        target = store.sessions / str(values["folder"])
        staged.rename(target)
        try:
            sync(store.sessions)
            with store.write() as index:
                names, updates = [*first, *values], ", ".join(f"{column} = :{column}" for column in values)
                index.execute(
                    f"INSERT INTO sessions ({', '.join(names)}) VALUES (:{', :'.join(names)})"
                    f" ON CONFLICT (id) DO UPDATE SET {updates}",
                    first | values,
                )
        except Exception:
            remove(target)
            raise
        for path in [before.folder, *store.cache.iterdir()] if before else []:
            remove(path)
