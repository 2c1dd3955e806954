"""Understanding a table from its first rows alone. The product samples the whole file."""

from __future__ import annotations

from footfall.formats.containers.dialect import Dialect
from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import Column, by_name
from footfall.formats.tables.reading import planning
from footfall.formats.tables.reading.sample import Sample
from footfall.formats.tables.reading.verdict import judge
from footfall.formats.tables.table import Plan


def classify(dialect: Dialect) -> list[Column]:
    """Give every column of a table its kind, by the reading that explains the dialect's rows best."""
    return judge(Sample(dialect), ReadOptions()).best.columns


def plan(dialect: Dialect) -> Plan:
    """Always gives a plan, the best that the dialect's rows allow: this reader comes last."""
    return planning.plan(dialect, Sample(dialect), ReadOptions())


def pressure_unit(text: str) -> tuple[str, float]:
    """The unit named at the end of ``text``, and the factor that converts to kPa or N."""
    column = by_name(0, text)
    return column.unit, column.scale
