"""Reads what the user gave as one file, which may be a zip of a session's files."""

from __future__ import annotations

import tempfile
from pathlib import Path

from footfall.errors import NeedsAnswerError, ReadError
from footfall.formats.capture import Capture
from footfall.formats.containers.source import Source
from footfall.formats.options import ReadOptions
from footfall.formats.registry import ProfileLookup, read_capture


def captures_in(
    source: Source, options: ReadOptions, folder: Path | None, profiles: ProfileLookup | None
) -> tuple[list[Capture], ReadOptions]:
    """A capture for each table, and the options that applied."""

    def read(part: Source) -> tuple[Capture, ReadOptions]:
        return read_capture(part, options, Path(tempfile.mkdtemp(dir=folder)) if folder else None, profiles)

    try:
        archive = source._parts
        results = [read(part) for part in archive[0]] if archive else []
    except NeedsAnswerError:
        raise
    except ReadError as error:
        raise ReadError(f"{source.name}: {error}") from error
    captures, applied = zip(*results or [read(source)], strict=True)
    captures[0].notes += archive[1][:6] if archive else []
    return list(captures), applied[0]
