"""``footfall import``."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path

import click

from footfall.analysis.counting import analyse
from footfall.cli._printing import tell_how_read
from footfall.cli._stores import operator
from footfall.cli.flags import reading_flags
from footfall.errors import ReadError
from footfall.formats.batch import Outcome, files_under, read_all
from footfall.formats.options import ReadOptions
from footfall.model.recording import Recording
from footfall.store import Store
from footfall.store.data_folder.disk import new_id
from footfall.store.importing.intake import add_session, name_for
from footfall.store.importing.twins import twin_or_new
from footfall.store.records import audit, profiles, sessions
from footfall.store.samples.surveys import cached_survey
from footfall.study import Study
from footfall.vocabulary import counted


def _add(store: Store, recording: Recording, outcome: Outcome, workspace: Path) -> sessions.Session:
    session_id, files = new_id(), outcome.files
    add_session(
        store,
        recording,
        workspace,
        name=name_for(files, passes=len(recording.passes)),
        session_id=session_id,
        originals=files,
        options=outcome.options,
    )
    audit.record(store, operator(), "import", f"session {session_id}")
    session = sessions.get(store, session_id)
    if not recording.how_read.known:
        survey = cached_survey(recording, session.folder)
        tell_how_read(Study(recording, survey, analyse(recording, None, survey)), files[0].name)
        for point in recording.how_read.open_points:
            click.echo(f"{files[0].name}: {point.text}", err=True)
    return session


@click.command("import")
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--together", is_flag=True, help="The files are one session, whatever their names and clocks.")
@reading_flags
def import_files(files: tuple[Path, ...], options: ReadOptions, together: bool = False) -> None:
    """Add FILES to the dashboard. Those that belong together become one session.

    Prints each session's id and name.
    """
    store, failed = Store(), False
    with store.workspace() as workspace:
        for outcome in read_all(
            files_under(files), options, workspace, profiles=partial(profiles.find, store), ask=True, together=together
        ):
            if isinstance(outcome.result, ReadError):
                click.echo(str(outcome.result), err=True)
                failed = True
                continue
            session = twin_or_new(store, outcome.result, outcome.files, outcome.options)
            if isinstance(session, Recording):
                session = _add(store, session, outcome, workspace)
            else:
                click.echo(f"{name_for(outcome.files)} is already stored, and was not added again.", err=True)
            click.echo(f"{session.id}  {session.name}  ({counted(session.steps, 'step')})")
    sys.exit(2 * failed)
