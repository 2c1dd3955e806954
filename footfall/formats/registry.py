"""Picks the reader for a file, by content."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from footfall.errors import NeedsAnswerError, ReadError
from footfall.formats import plans
from footfall.formats.capture import Capture
from footfall.formats.containers.source import Source
from footfall.formats.names import side_of_file
from footfall.formats.options import ReadOptions
from footfall.formats.tables.reading.planning import JudgedPlan
from footfall.formats.tables.table import Plan, read_table
from footfall.formats.vendors import GRID_READERS

ProfileLookup = Callable[[str], tuple[str, ReadOptions] | None]


def plan_head(head: list[str], options: ReadOptions) -> Plan | None:
    """What a file's columns hold, from its first lines and the user's corrections; None for a grid export.

    It gives the best reading and asks nothing, since a live feed has no more than these lines to go by.
    """
    return plans.complete(plans.recognise(head, options), options)


def signature_of(source: Source, options: ReadOptions) -> str | None:
    """What a device profile is filed under; grid exports describe themselves and have none."""
    return plans.signature(plans.recognise(source.head, options))


def read_capture(
    source: Source, options: ReadOptions, folder: Path | None, profiles: ProfileLookup | None = None
) -> tuple[Capture, ReadOptions]:
    """Read one file. Also returns the options that applied, with those of a matching device profile."""
    side = side_of_file(source.name)
    try:
        found = plans.recognise(source.head, options)
        profile = profiles(signature) if profiles and (signature := plans.signature(found)) else None
        if profile:
            merged = options.over(profile[1] if side == "unknown" else replace(profile[1], side=None))
            decoded = source.in_encoding(merged.encoding)
            plan = plans.complete(plans.recognise(decoded.head, merged), merged, decoded, known_device=True)
            if profile_fits(profile[1], plan):
                source, options = decoded, merged
            else:
                profile = None
        if not profile:
            plan = plans.complete(found, options, source)
        capture = _read(source, plan, options, folder)
    except NeedsAnswerError:
        raise
    except ReadError as error:
        raise error.of_file(source.name) from error
    capture.name = source.name
    if profile:
        capture.notes.insert(0, f"Read with the device profile “{profile[0]}”.")
    if source.code_page and any(not label.label.isascii() for label in capture.labels):
        capture.notes.append(f"The text is not UTF-8 and was read as {source.code_page}; --encoding changes that.")
    if side != "unknown" and all(stream.side == "unknown" for stream in capture.streams):
        capture.streams = [replace(stream, side=side) for stream in capture.streams]
        capture.notes.append(f"The file's name marks it as the {side} foot.")
    return capture, options


def profile_fits(profile: ReadOptions, plan: Plan | None) -> bool:
    """Headerless files of two devices may have as many columns, so a profile's layout must have a foot to go on."""
    if not plan or not profile.layout or profile.roles:
        return True
    return len(profile.layout) in Counter(one.side for one in plan.of_kind("sensor")).values()


def _read(source: Source, plan: Plan | None, options: ReadOptions, folder: Path | None) -> Capture:
    if plan is None:
        return next(read for recognises, read in GRID_READERS if recognises(source.head))(source, folder)
    if not isinstance(plan, JudgedPlan):
        return read_table(source, plan, options, folder)
    plan.raise_if_refused(options)
    capture = read_table(source, plan, options, folder)
    plan.check_kept(capture)
    return replace(capture, inverted=plan.verdict.best.inverted, how_read=plan.how_read(capture, options))
