"""Sessions that turn out to be passes of one visit. Their files are read again together, and they make way for it."""

from __future__ import annotations

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from footfall.errors import FootfallError, NotFoundError
from footfall.formats.joining.passes import why_not_one_visit
from footfall.store.data_folder.folder import Store
from footfall.store.importing import jobs
from footfall.store.records import audit, sessions, trash
from footfall.store.records.sessions import Session
from footfall.store.samples.recording_files import load_recording


def why_not(passes: Sequence[Session]) -> str | None:
    """None if they can be one visit."""
    if len(passes) < 2 or any(one.read_options.trials or not one.files for one in passes):
        return "A visit is made of two or more single recordings."
    if len({one.patient_id for one in passes}) > 1:
        return "These sessions belong to different patients."
    if any(one.options != passes[0].options for one in passes):
        return "These files were read in different ways."
    return why_not_one_visit([(one.name, load_recording(one.folder)) for one in passes])


def queue(
    store: Store, user: str, passes: Sequence[Session], *, name: str = "", day: str = "", condition: str = ""
) -> jobs.Job:
    if refusal := why_not(passes):
        raise FootfallError(refusal)
    options = replace(passes[0].read_options, trials=True)
    visit = {"passes": [one.id for one in passes], "day": day, "condition": condition}
    visit["name"] = sessions.clean_text(name, "name", sessions.MAX_NAME)
    return jobs.read_stored(store, user, passes, options, visit=visit, patient_id=passes[0].patient_id)


def finish(store: Store, job: jobs.Job, session_id: str) -> None:
    """The new visit takes its name, date and condition. The single sessions go to Recently deleted, edits and all."""
    with store.write() as index:
        settings = replace(sessions.get(store, session_id).settings, condition=job.visit["condition"])
        index.execute(
            "UPDATE sessions SET date = iif(:day = '', date, :day), settings = :settings WHERE id = :id",
            {"day": job.visit["day"], "settings": json.dumps(settings.to_dict()), "id": session_id},
        )
        if name := job.visit.get("name"):
            index.execute("UPDATE sessions SET name = ?, search = ? WHERE id = ?", (name, name.casefold(), session_id))
        for single in job.visit["passes"]:
            with suppress(NotFoundError):
                trash.discard(store, "session", single)
                audit.record(store, job.user, "delete", f"session {single}")
