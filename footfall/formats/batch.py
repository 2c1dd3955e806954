"""Reads many files at once: sorts them into sessions, and goes on past a bad one."""

from __future__ import annotations

import tempfile
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from footfall.errors import NeedsAnswerError, ReadError
from footfall.formats._files import captures_in
from footfall.formats.capture import Capture
from footfall.formats.containers.dialect import Dialect
from footfall.formats.containers.source import Progress, Source
from footfall.formats.joining.assemble import assemble
from footfall.formats.joining.grouping import group
from footfall.formats.joining.passes import joined
from footfall.formats.options import ReadOptions
from footfall.formats.plans import recognise
from footfall.formats.registry import ProfileLookup
from footfall.model.recording import Recording


@dataclass(frozen=True)
class Named:
    """A file, and what its owner calls it."""

    path: Path
    name: str


@dataclass(frozen=True)
class Outcome:
    """One session's files, with either their recording and the options that applied, or the error."""

    files: list[Named]
    result: Recording | ReadError
    options: ReadOptions


def files_under(paths: tuple[Path, ...]) -> list[Named]:
    """Files as given, and those in folders and their subfolders, but not hidden ones."""
    files = []
    for path in paths:
        if path.is_dir():
            inside = [Named(file, file.relative_to(path).as_posix()) for file in sorted(path.rglob("*"))]
            files += [file for file in inside if file.path.is_file() and "/." not in f"/{file.name}"]
        else:
            files.append(Named(path, path.name))
    if not files:
        raise ReadError("The folder holds no files.")
    return files


def signatures_among(files: Iterable[Named], options: ReadOptions) -> list[str]:
    """That of each table in these files that no vendor's reader knows. A zip may hold several."""
    sources = (Source(file.path, file.name, encoding=options.encoding) for file in files)
    tables = (part for source in sources for part in (source.parts[0] if source.parts else [source]))
    return [found.signature for one in tables if isinstance(found := recognise(one.head, options), Dialect)]


def read_all(
    files: Iterable[Named],
    options: ReadOptions,
    folder: Path,
    *,
    profiles: ProfileLookup | None = None,
    progress: Progress | None = None,
    ask: bool = False,
    together: bool = False,
    only_for: Container[Named] | None = None,
) -> Iterator[Outcome]:
    """With ``ask``, a question about the date stops a file too. With ``together``, the files are one session.

    ``only_for`` names the files that ``options`` apply to, if not all. A zip of several tables is one session, and
    so are passes.
    """
    files = list(files)
    if options.trials:
        each = read_all(files, replace(options, trials=False), folder, profiles=profiles, progress=progress, ask=ask)
        yield _as_one_visit(files, each, options, folder)
        return
    read: dict[int, tuple[Capture, Named, ReadOptions]] = {}
    zipped: list[list[Capture]] = []
    for number, file in enumerate(files):

        def report(share: float, done: int = number) -> None:
            if progress:
                progress((done + share) / len(files))

        given = options if only_for is None or file in only_for else ReadOptions()
        try:
            source = Source(file.path, file.name, encoding=given.encoding, progress=report)
            found, applied = captures_in(source, given, folder, profiles)
            if ask and (questions := [question for capture in found for question in capture.questions]):
                raise NeedsAnswerError(questions[0])
            read |= {id(capture): (capture, file, applied) for capture in found}
            zipped += [found] if len(found) > 1 else []
        except ReadError as error:
            yield Outcome(files if together else [file], error, given)
            if together:
                return
    captures = [capture for capture, _, _ in read.values()]
    loose = [capture for capture in captures if not any(capture is one for found in zipped for one in found)]
    for members in [captures] if together else [*zipped, *group(loose)]:
        own, applied = list(dict.fromkeys(read[id(one)][1] for one in members)), read[id(members[0])][2]
        try:
            yield Outcome(own, assemble(members, applied, Path(tempfile.mkdtemp(dir=folder))), applied)
        except ReadError as error:
            yield Outcome(own, error, applied)


def _as_one_visit(files: list[Named], outcomes: Iterable[Outcome], options: ReadOptions, folder: Path) -> Outcome:
    """One file that cannot be read fails the visit, lest it be pooled without a pass and nobody notice."""
    passes = []
    for outcome in outcomes:
        if isinstance(outcome.result, ReadError):
            return Outcome(files, outcome.result, options)
        passes.append((outcome.files[0].name, outcome.result))
        options = options.over(outcome.options)
    try:
        return Outcome(files, joined(passes, folder), options)
    except ReadError as error:
        return Outcome(files, error, options)
