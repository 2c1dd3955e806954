"""The user's word on how an unfamiliar table was read: it is kept for the device, and serves the rest of a batch.

A session is stored before it is shown, so nothing is lost or held up if nobody answers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, count
from pathlib import Path

from footfall.errors import NotFoundError, ReadError
from footfall.formats.batch import Named, read_all
from footfall.formats.options import ReadOptions
from footfall.store.data_folder.folder import Store
from footfall.store.importing import jobs
from footfall.store.importing.intake import add_session
from footfall.store.records import audit, named_profiles, profiles, sessions

_DESCRIPTION = re.compile(r"(1 foot|2 feet), .* Hz( \(\d+\))?")


def originals(session: sessions.Session) -> list[Named]:
    return [Named(session.original(number), name) for number, name in enumerate(session.files)]


def waiting(store: Store, job: jobs.Job) -> Iterator[sessions.Session]:
    """Those of a job's sessions that nobody has looked at yet."""
    return filter(None, (sessions.find(store, session_id) for session_id in job.unconfirmed))


def answer(
    store: Store,
    user: str,
    session: sessions.Session,
    options: ReadOptions,
    *,
    signatures: list[str],
    device: str,
    batch: str | None = None,
    read_again: bool = True,
) -> jobs.Job:
    """Remember ``options`` for the device, and give the job that reads its sessions by them.

    That job takes over from ``batch``, the one that imported the session, with all that it still has to say or ask.
    ``device`` names a new profile. It should say what the device is, since a file's name may be a patient's.
    """
    earlier = jobs.Job("", user, {}, sessions=[session.id])
    with suppress(NotFoundError), jobs.editing(store, batch or "") as job:
        earlier = replace(job)
        job.unconfirmed, job.shown = {}, True
    for_device = profiles.for_device(options)
    alike = [one for one in waiting(store, earlier) if earlier.unconfirmed[one.id] in signatures]
    corrected = {one.id: for_device.over(one.read_options).to_dict() for one in alike if one.id != session.id}
    corrected |= {session.id: options.to_dict()} if read_again else {}
    for signature in signatures:
        profiles.save(store, signature, _name_for(store, signature, device), for_device)
    unconfirmed = {session_id: own for session_id, own in earlier.unconfirmed.items() if own not in signatures}
    return jobs.follow_up(store, user, earlier, corrected=corrected, unconfirmed=unconfirmed)


def _name_for(store: Store, signature: str, device: str) -> str:
    """A name that the user gave stays. One that describes the reading follows it, numbered if it is taken."""
    if (known := profiles.find(store, signature)) and not _DESCRIPTION.fullmatch(known[0]):
        return known[0]
    taken = {one.name for one in named_profiles.all_profiles(store) if one.signature != signature}
    return next(name for name in chain([device], (f"{device} ({n})" for n in count(2))) if name not in taken)


def read_corrected(store: Store, job: jobs.Job, workspace: Path) -> None:
    """A session that cannot be read with its new options stays as it was."""
    for number, (session_id, options) in enumerate(job.corrected.items()):
        errors = []
        if session := sessions.find(store, session_id):
            try:
                _read_again(store, job, session, ReadOptions.from_dict(options), workspace)
            except ReadError as error:
                errors.append(f"“{session.name}” was left as it was. {error}")
        with jobs.editing(store, job.id) as current:
            del current.corrected[session_id]
            current.errors, current.progress = current.errors + errors, (number + 1) / len(job.corrected)


def _read_again(store: Store, job: jobs.Job, session: sessions.Session, options: ReadOptions, workspace: Path) -> None:
    files = originals(session)
    (outcome,) = read_all(files, options, workspace, together=True)
    if isinstance(outcome.result, ReadError):
        raise outcome.result
    add_session(
        store,
        replace(outcome.result, how_read=replace(outcome.result.how_read, known=True)),
        workspace,
        name=session.name,
        session_id=session.id,
        originals=files,
        options=outcome.options,
        must_exist=True,
        before_commit=partial(jobs.get, store, job.id),
    )
    audit.record(store, job.user, "read again", f"session {session.id}")
