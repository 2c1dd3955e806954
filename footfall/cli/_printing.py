"""Tables on a terminal."""

from __future__ import annotations

import click

from footfall.present.tables import Table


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
