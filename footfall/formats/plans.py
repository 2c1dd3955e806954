"""The plan for a file: a vendor's or one worked out from the table, and then as the user corrects it."""

from __future__ import annotations

from collections import Counter

from footfall.errors import ReadError
from footfall.formats.capture import ASSUMED_LAYOUT
from footfall.formats.containers.dialect import Dialect, sniff
from footfall.formats.containers.source import Source
from footfall.formats.options import ReadOptions
from footfall.formats.tables import left_out
from footfall.formats.tables.columns import Column
from footfall.formats.tables.reading import planning
from footfall.formats.tables.reading.sample import Sample, across
from footfall.formats.tables.table import Plan
from footfall.formats.vendors import BANNER_READERS, COLUMN_READERS, GRID_READERS
from footfall.formats.vendors.lookalikes import refuse_lookalikes


def recognise(head: list[str], options: ReadOptions) -> Plan | Dialect | None:
    """A vendor's plan, the dialect of a table that no vendor's reader knows, or None for a grid export."""
    if any(recognises(head) for recognises, _ in GRID_READERS):
        return None
    refuse_lookalikes(head)
    if plan := next(filter(None, (reader(head, options) for reader in BANNER_READERS)), None):
        return plan
    dialect = sniff(head, options)
    return next(filter(None, (reader(dialect) for reader in COLUMN_READERS)), None) or dialect


def is_export(head: list[str]) -> bool:
    """Whether a vendor's reader knows these lines by their banner, without which their rows mean something else."""
    refuse_lookalikes(head)
    return any(recognises(head) for recognises, _ in GRID_READERS) or any(
        reader(head, ReadOptions()) for reader in BANNER_READERS
    )


def signature(found: Plan | Dialect | None) -> str | None:
    return (found.dialect if isinstance(found, Plan) else found).signature if found else None


def complete(
    found: Plan | Dialect | None, options: ReadOptions, source: Source | None = None, *, known_device: bool = False
) -> Plan | None:
    """An unfamiliar table is judged on stretches from across ``source``, or without one on its first rows."""
    if isinstance(found, Dialect):
        sample = across(source, found, planning.cells_to_judge(found)) if source else Sample(found)
        found = planning.plan(found, sample, options, known_device=known_device)
    if found:
        if options.roles:
            _apply_roles(found, options.roles)
        found.notes += filter(None, [*left_out.describe_ignored(found.columns), found.dialect.doubt])
    return found


def _apply_roles(plan: Plan, roles: dict[int, str]) -> None:
    if not set(roles) <= set(range(1, len(plan.dialect.names) + 1)):
        raise ReadError(f"A role was given for a column that is not there: the table has {len(plan.dialect.names)}.")
    if "time" in roles.values():
        roles = {column.index + 1: "ignore" for column in plan.of_kind("time")} | roles
    plan.columns = [in_role(one, roles.get(one.index + 1)) for one in plan.columns]
    counts = set(Counter(column.side for column in plan.of_kind("sensor")).values())
    if any(counts != {len(layout)} for layout in plan.layouts.values()):
        plan.layouts, plan.notes = {}, [note for note in plan.notes if not note.startswith(ASSUMED_LAYOUT)]


def in_role(column: Column, role: str | None) -> Column:
    """A role that only confirms what was found leaves the reason standing."""
    confirmed = role == column.role and (role != "ignore" or column.kind == "ignore")
    return column if role is None or confirmed else column.with_role(role)
