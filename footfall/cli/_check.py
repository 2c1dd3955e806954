"""``footfall check``."""

from __future__ import annotations

import sys

import click

from footfall.cli.data import operator
from footfall.errors import FootfallError
from footfall.store import Store, _check, _repair, audit
from footfall.store._ownership import SET_ASIDE
from footfall.store.folder import default_root
from footfall.vocabulary import counted


@click.command()
@click.option("--repair", is_flag=True, help="Rebuild the index from the session folders, and mend what can be.")
def check(repair: bool) -> None:
    """Verify the data folder: its index, and every stored file against its checksum.

    Exits with 1 if something is wrong with a stored file, and with 2 if the index cannot be used.
    """
    if not (root := default_root()).is_dir():
        raise FootfallError(f"There is no data folder at {root}.")
    for line in _repair.repair(root) if repair else ():
        click.echo(line)
    store = Store(root)
    if repair:
        audit.record(store, operator(), "repair")
    problems = _check.problems(store)
    for line in problems:
        click.echo(line)
    if aside := len(list(root.glob(f"{SET_ASIDE}/*"))):
        hint = "" if repair else " `footfall check --repair` lists any sessions among them again."
        click.echo(f"{root / SET_ASIDE} holds {counted(aside, 'item')}, kept until you remove them.{hint}")
    if problems:
        click.echo("Only a backup can bring these back." if repair else "`footfall check --repair` mends what can be.")
        sys.exit(1)
    click.echo(f"The store is sound: {counted(len(_check.listed_folders(store)), 'session')}.")
