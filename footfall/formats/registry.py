"""Picks the reader for a file, by content."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from footfall.errors import NeedsAnswerError, ReadError
from footfall.formats.capture import ASSUMED_LAYOUT, Capture
from footfall.formats.containers.dialect import sniff
from footfall.formats.containers.source import Source
from footfall.formats.names import side_of_file
from footfall.formats.options import ReadOptions
from footfall.formats.tables import generic
from footfall.formats.tables.table import Plan, read_table
from footfall.formats.vendors import BANNER_READERS, COLUMN_READERS, GRID_READERS
from footfall.formats.vendors.lookalikes import refuse_lookalikes

ProfileLookup = Callable[[str], tuple[str, ReadOptions] | None]


def plan_head(head: list[str], options: ReadOptions) -> Plan | None:
    """What a file's columns hold, from its first lines and the user's corrections; None for a grid export."""
    if any(recognises(head) for recognises, _ in GRID_READERS):
        return None
    refuse_lookalikes(head)
    plan = next(filter(None, (reader(head, options) for reader in BANNER_READERS)), None)
    if plan is None:
        dialect = sniff(head, options)
        plan = next(filter(None, (reader(dialect) for reader in COLUMN_READERS)), None) or generic.plan(dialect)
    if options.roles:
        _apply_roles(plan, options.roles)
    plan.notes += filter(None, [*generic.describe_ignored(plan.columns), plan.dialect.doubt])
    return plan


def _apply_roles(plan: Plan, roles: dict[int, str]) -> None:
    if not set(roles) <= set(range(1, len(plan.dialect.names) + 1)):
        raise ReadError(f"A role was given for a column that is not there: the table has {len(plan.dialect.names)}.")
    if "time" in roles.values():
        roles = {column.index + 1: "ignore" for column in plan.of_kind("time")} | roles
    plan.columns = [one.with_role(roles[one.index + 1]) if one.index + 1 in roles else one for one in plan.columns]
    counts = set(Counter(column.side for column in plan.of_kind("sensor")).values())
    if any(counts != {len(layout)} for layout in plan.layouts.values()):
        plan.layouts, plan.notes = {}, [note for note in plan.notes if not note.startswith(ASSUMED_LAYOUT)]


def signature_of(source: Source, options: ReadOptions) -> str | None:
    """What a device profile is filed under; grid exports describe themselves and have none."""
    plan = plan_head(source.head, options)
    return plan.dialect.signature if plan else None


def read_capture(
    source: Source, options: ReadOptions, folder: Path | None, profiles: ProfileLookup | None = None
) -> tuple[Capture, ReadOptions]:
    """Read one file. Also returns the options that applied, with those of a matching device profile."""
    side = side_of_file(source.name)
    try:
        plan = plan_head(source.head, options)
        profile = profiles(plan.dialect.signature) if plan and profiles else None
        if plan and profile and (layout := profile[1].layout) and not profile[1].roles:
            profile = profile if len(layout) in Counter(one.side for one in plan.of_kind("sensor")).values() else None
        if profile:
            options = options.over(profile[1] if side == "unknown" else replace(profile[1], side=None))
            source = source.in_encoding(options.encoding)
            plan = plan_head(source.head, options)
        if plan:
            capture = read_table(source, plan, options, folder)
        else:
            capture = next(read for recognises, read in GRID_READERS if recognises(source.head))(source, folder)
    except NeedsAnswerError:
        raise
    except ReadError as error:
        raise ReadError(f"{source.name}: {error}") from error
    capture.name = source.name
    if profile:
        capture.notes.insert(0, f"Read with the device profile “{profile[0]}”.")
    if source.code_page and any(not label.label.isascii() for label in capture.labels):
        capture.notes.append(f"The text is not UTF-8 and was read as {source.code_page}; --encoding changes that.")
    if side != "unknown" and all(stream.side == "unknown" for stream in capture.streams):
        capture.streams = [replace(stream, side=side) for stream in capture.streams]
        capture.notes.append(f"The file's name marks it as the {side} foot.")
    return capture, options
