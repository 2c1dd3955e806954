"""Streams from the Connect page. They hold the device's lines as printed, so a wrong guess of columns loses nothing.

A grid needs an empty line between its frames. A vendor's export is read once it has ended, without a live view or
marked activities.
"""

from __future__ import annotations

import math
import sqlite3
import time
from collections.abc import Iterator
from functools import lru_cache, partial
from pathlib import Path

import orjson

from footfall.errors import ConflictError, FootfallError, ReadError
from footfall.formats import plans
from footfall.formats.containers.dialect import Dialect
from footfall.formats.containers.source import Source
from footfall.formats.options import ReadOptions
from footfall.live import monitor
from footfall.live.line_table import LineTable
from footfall.live.line_view import LineView
from footfall.live.lines import Line, LineBatch
from footfall.live.printout import Printout, own_options
from footfall.store.data_folder.database import connect
from footfall.store.data_folder.folder import Store
from footfall.store.importing import jobs
from footfall.store.records import profiles, sessions
from footfall.store.streaming import streams
from footfall.store.streaming.streams import (
    _all_rows,
    _awaits_lines,
    _insert,
    _is_wanted,
    _keep,
    _keep_frame,
    _mark_live,
    _note,
    _path,
    _prepare,
)

_STRETCHES = 5  # samples from across the recording, since its opening may be all standing
_STRETCH_LINES = 500  # several strides at the usual rates
_OPENING_LINES = 500
_REFRESH_S = 0.12
_NOT_READABLE = "The lines cannot be read as samples yet. They are kept, and you are asked about them at the end."
_DELETED = "This recording's session was deleted."
_CLOSED = "This recording is no longer open on the server."


def device_of(user: str) -> str:
    """No device's own name has a space, so a token never reaches these streams."""
    return f"in the browser of {user}"


def is_from_page(stream: streams.Stream) -> bool:
    return stream.device.startswith(device_of(""))


def holds_lines(store: Store, stream_id: str) -> bool:
    with connect(_path(store, stream_id), create=False) as file:
        return bool(_note(file, "lines"))


def add_batch(store: Store, user: str, key: str, batch: LineBatch) -> bool:
    """Store a batch and bring the live view up to date. Returns False for one that was already stored."""
    stream_id = streams.id_for(device_of(user), key)
    with store.lock("streams"):
        if is_late := is_stopped(store, stream_id):
            _admit_late_lines(store, stream_id)
        elif batch.seq and not streams.has_samples(store, stream_id):
            raise ConflictError(_CLOSED)
        else:
            _mark_live(store, device_of(user), stream_id, batch.name or "Live recording")
        with connect(_path(store, stream_id), write=True) as file:
            _prepare(file)
            rows = [list(line) for line in batch.lines]
            added = _insert(file, _path(store, stream_id), batch.seq, rows)
            for note, holds in (("lines", not batch.seq), ("marked", any(line.activity for line in batch.lines))):
                if holds:
                    _keep(file, note, True)
    if added and not is_late:
        _refresh(store, stream_id, batch.lines[-1].arrived_s)
    return added


def is_stopped(store: Store, stream_id: str) -> bool:
    with store.read() as index:
        return bool(index.execute("SELECT 1 FROM streams WHERE id = ? AND state = 'stopped'", (stream_id,)).fetchone())


def _refuse_if_deleted(store: Store, stream_id: str) -> None:
    if not _is_wanted(store, stream_id) and sessions.find(store, stream_id) is None:
        raise ConflictError(_DELETED)


def _admit_late_lines(store: Store, stream_id: str) -> None:
    """Let in what the recording tab held when another stopped the stream. The stream stays stopped."""
    _refuse_if_deleted(store, stream_id)
    if not (streams.has_samples(store, stream_id) and _awaits_lines(store, streams.get(store, stream_id))):
        raise ConflictError(_CLOSED)
    with store.write() as index:
        index.execute("UPDATE streams SET seen = ? WHERE id = ?", (time.time(), stream_id))


def finish(store: Store, stream_id: str) -> None:
    """The recording tab has sent all that it had: stop the stream, or bring its session up to date if it is stopped."""
    with store.lock("streams"):
        stream = streams.get(store, stream_id)
        _refuse_if_deleted(store, stream_id)
        if streams.has_samples(store, stream_id):
            if stream.state == "stopped" and _awaits_lines(store, stream):
                jobs.queue_stream(store, stream.device, stream_id)
            with connect(_path(store, stream_id), write=True) as file:
                _keep(file, "finished", True)
    streams.stop(store, stream_id)


def _refresh(store: Store, stream_id: str, latest_s: float) -> None:
    with connect(_path(store, stream_id), create=False) as file:
        before = _note(file, "frame") or {"made": 0}
        if time.time() - before["made"] < _REFRESH_S and latest_s - before["arrived_s"] < monitor.SETTLED_S:
            return
        window = _window(file)
    # Judged again each time that the recording has doubled: many begin with standing, which tells little.
    view = _view(store, stream_id, 2 ** math.floor(math.log2(latest_s)) if latest_s > 1 else latest_s)
    frame = view and view.advance(window, before if "feet" in before else None)
    about = {"reading": view.reading() if view else _NOT_READABLE, "arrived_s": latest_s}
    _keep_frame(store, stream_id, (frame or before) | about)


@lru_cache(maxsize=8)
def _view(store: Store, stream_id: str, until_s: float) -> LineView | None:
    """Each worker comes to the same view, since it depends only on what is stored."""
    try:
        return LineView(_printout(store, stream_id, ReadOptions(), until_s))
    except ReadError:
        return None


def _lines_of(batch: sqlite3.Row) -> list[Line]:
    return [Line(*line) for line in orjson.loads(batch["rows"])]


def _window(file: sqlite3.Connection) -> list[Line]:
    """The last seconds that were recorded, however long the connection was lost among them."""
    lines: list[Line] = []
    span_s, characters = 0.0, 0
    for batch in file.execute("SELECT rows FROM batches ORDER BY seq DESC"):
        own = _lines_of(batch)
        joined = lines and lines[0].part == own[0].part
        span_s += (lines[0] if joined else own[-1]).arrived_s - own[0].arrived_s if own[0].part == own[-1].part else 0
        lines[:0], characters = own, characters + len(batch["rows"])
        if span_s > monitor.WINDOW_S or characters > 4 * monitor.MOST_VALUES:
            break
    return lines


def _stretch(file: sqlite3.Connection, seqs: range, lines: int) -> Iterator[tuple[int, list[Line]]]:
    for batch in file.execute("SELECT * FROM batches WHERE seq >= ? AND seq < ? ORDER BY seq", (seqs.start, seqs.stop)):
        yield batch["seq"], (own := _lines_of(batch))
        if (lines := lines - len(own)) <= 0:
            return


def _printout(store: Store, stream_id: str, options: ReadOptions, until_s: float = math.inf) -> Printout:
    """Judged, as a file is, on its opening and on stretches from across it."""
    with connect(_path(store, stream_id), create=False) as file:
        end = 1 + file.execute("SELECT coalesce(max(seq), 0) FROM batches WHERE last_s <= ?", (until_s,)).fetchone()[0]
        batches = dict(_stretch(file, range(end), _OPENING_LINES))
        for number in range(1, _STRETCHES + 1):
            batches |= dict(_stretch(file, range(end * number // (_STRETCHES + 1), end), _STRETCH_LINES))
    sample = [line.text for seq in sorted(batches) for line in batches[seq]]
    return Printout.of(sample, options, partial(profiles.find, store))


def write_table(store: Store, stream_id: str, target: Path, options: ReadOptions) -> ReadOptions:
    """Write the stream as a table, or as it was printed if it is none. Returns the options to read it with."""
    lines = (Line(*row) for row in _all_rows(_path(store, stream_id)))
    with connect(_path(store, stream_id), create=False) as file:
        marked = bool(_note(file, "marked"))
    with target.open("w", encoding="utf-8", errors="replace", newline="") as text:
        try:
            printout = _printout(store, stream_id, options)
        except FootfallError:
            text.writelines(f"{line.text}\n" for line in lines)
            return options
        table = LineTable(printout, marked=marked)
        text.writelines(f"{line}\n" for line in table.heading())
        text.writelines("\t".join(cells) + "\n" for cells in table.body(lines))
    options, stated = own_options(options, printout.plan.dialect), printout.stated()
    if stated.roles and isinstance(plans.recognise(Source(target).head, options), Dialect):
        return own_options(printout.options, printout.plan.dialect).over(stated)
    return options
