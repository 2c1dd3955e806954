"""Reads what the user gave as one file, which may be a zip of a session's files."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from footfall.errors import NeedsAnswerError, ReadError
from footfall.formats.capture import Capture
from footfall.formats.containers.source import Source
from footfall.formats.options import ReadOptions
from footfall.formats.registry import ProfileLookup, read_capture, signature_of

_MOST_LISTED = 6


def captures_in(
    source: Source, options: ReadOptions, folder: Path | None, profiles: ProfileLookup | None
) -> tuple[list[Capture], ReadOptions]:
    """A capture for each table, and the options that applied."""

    def read(part: Source, given: ReadOptions) -> tuple[Capture, ReadOptions]:
        return read_capture(part, given, Path(tempfile.mkdtemp(dir=folder)) if folder else None, profiles)

    with _named_for(source):
        archive = source.parts
    if archive is None:
        capture, applied = read(source, options)
        return [capture], applied
    (first, *rest), left_out = archive
    with _named_for(source):
        capture, applied = read(first, options)
        others = [read(part, options if _alike(part, first, options) else replace(options, roles={})) for part in rest]
    capture.notes += left_out[:_MOST_LISTED]
    return [capture, *(other for other, _ in others)], applied


def _alike(part: Source, first: Source, options: ReadOptions) -> bool:
    """Roles are given for the table that a preview shows, and hold for others with its columns."""
    return not options.roles or signature_of(part, options) == signature_of(first, options)


@contextmanager
def _named_for(source: Source) -> Iterator[None]:
    try:
        yield
    except NeedsAnswerError:
        raise
    except ReadError as error:
        raise error.of_file(source.name) from error
