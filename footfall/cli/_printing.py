"""Tables and remarks on a terminal."""

from __future__ import annotations

import click

from footfall.present.reading import if_unfamiliar
from footfall.present.tables import Table
from footfall.study import Study


def tell_how_read(study: Study, name: str) -> Study:
    """On standard error, for a command whose own output has no place for it."""
    if how_read := if_unfamiliar(study):
        click.echo(f"{name}: {how_read}", err=True)
    return study


def print_table(table: Table) -> None:
    rows = [row for row in [table.header, *table.rows] if len(row) > 1]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    click.echo()
    for row in rows:
        cells = [
            row[0].ljust(widths[0]),
            *(cell.rjust(width) for cell, width in zip(row[1:], widths[1:], strict=True)),
        ]
        click.echo("  ".join(cells).rstrip())
