"""Reads rows that lie in memory by a plan that was made for their file or device."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from footfall.formats.capture import Capture
from footfall.formats.containers.dialect import Dialect
from footfall.formats.containers.source import Source
from footfall.formats.options import ReadOptions
from footfall.formats.tables.table import Plan, read_table


class _Rows(Source):
    def __init__(self, rows: list[list[str]]) -> None:
        self.notes, self._rows = [], rows

    def blocks(self) -> Iterator[bytes]:
        yield "".join("\t".join(row) + "\n" for row in self._rows).encode(errors="replace")


def read_rows(plan: Plan, names: Sequence[str], rows: list[list[str]], options: ReadOptions) -> Capture:
    dialect = Dialect("\t", plan.dialect.decimal, 0, tuple(names), True, (), rows)
    return read_table(_Rows(rows), replace(plan, dialect=dialect), options, None)
