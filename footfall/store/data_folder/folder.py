"""The data folder: where everything lies, and the lock that keeps the index and the files in step."""

from __future__ import annotations

import logging
import os
import re
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from pathlib import Path

from filelock import FileLock
from platformdirs import user_data_path

from footfall.errors import FootfallError
from footfall.store.data_folder import copies, database
from footfall.store.data_folder import ownership as own
from footfall.store.data_folder.disk import is_held, new_id, remove, write_whole
from footfall.store.data_folder.health import REMEDY, UnsoundIndexError, index_fault
from footfall.store.data_folder.scratch_elsewhere import sweep_noted

INDEX = "footfall.sqlite3"
_writing: ContextVar[tuple[Path, sqlite3.Connection] | None] = ContextVar("writing", default=None)


def default_root() -> Path:
    return Path(os.environ.get("FOOTFALL_DATA_DIR") or user_data_path("footfall", appauthor=False)).resolve()


class Store:
    """Opens a data folder, creating or migrating it. docs/deploying.md describes its contents."""

    def __init__(self, root: Path | None = None) -> None:
        self.root = root or default_root()
        self.sessions = self.root / "sessions"
        self.uploads = self.root / "uploads"
        self.streams = self.root / "streams"
        self.staging = self.root / "staging"
        self.cache = self.root / "cache"
        try:
            self._open()
        except OSError as error:
            raise FootfallError(f"The data folder {self.root} cannot be used ({error.strerror}).") from error

    def _open(self) -> None:
        for folder in (self.root, self.sessions, self.uploads, self.streams, self.staging, self.cache):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with self.lock():
            self._open_index()

    def _require_sound_index(self) -> None:
        if fault := index_fault(self.root / INDEX):
            raise UnsoundIndexError(
                f"The index of the data folder {self.root} is {fault}; nothing has been changed. {REMEDY}"
            )

    def _open_index(self) -> None:
        self._require_sound_index()
        if not (self.root / INDEX).exists():
            (self.root / INDEX).touch(mode=0o600)
        if database.format_version(self.root / INDEX) < len(database.MIGRATIONS):
            database.migrate(self.root / INDEX)
            with self.write():
                pass  # makes the copies that the migration has noted

    def _joined(self) -> AbstractContextManager[sqlite3.Connection] | None:
        writing = _writing.get()
        return nullcontext(writing[1]) if writing and writing[0] == self.root else None

    def read(self) -> AbstractContextManager[sqlite3.Connection]:
        return self._joined() or database.connect(self.root / INDEX, create=False)

    def write(self) -> AbstractContextManager[sqlite3.Connection]:
        """One transaction. Reads and writes made inside it join it, so they hold or fail together."""
        return self._joined() or self._transaction()

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with database.connect(self.root / INDEX, write=True, create=False) as index:
            token = _writing.set((self.root, index))
            try:
                yield index
                copies.bring_up_to_date(index, self.root)
            finally:
                _writing.reset(token)

    def lock(self, name: str = "store") -> FileLock:
        """The "store" lock is held, briefly, whenever session folders come or go."""
        return FileLock(self.root / f"{name}.lock")

    @contextmanager
    def workspace(self) -> Iterator[Path]:
        """A scratch folder on the store's disk. If its process dies, ``clear_abandoned`` removes it."""
        folder = self.staging / new_id()
        with self.lock():
            folder.mkdir()
            held = FileLock(folder / ".lock")
            held.acquire()
        try:
            yield folder
        finally:
            _empty_but_for_its_lock(folder)
            held.release()
            remove(folder)

    def clear_abandoned(self) -> None:
        """Remove what a crash left: scratch folders and half-written files, both only copies, and unwanted folders.

        Any other session folder that the index does not list is set aside.
        """
        sweep_noted(self.staging)
        with self.lock():
            for folder in own.named_by_id(self.staging):
                if (folder / ".lock").is_file() and not is_held(FileLock(folder / ".lock")):
                    _empty_but_for_its_lock(folder)
                    remove(folder)
            with self.write() as index:
                for path in own.own_files(self.root, own.half_written(re.escape(copies.SHARED_COPY))):
                    path.unlink()
                own.drop_unwanted(index, self.sessions)
                listed = {row[0] for row in index.execute("SELECT folder FROM sessions")}
            for folder in own.named_by_id(self.sessions):
                if folder.name not in listed and own.own_files(folder, own.SESSION_FILE):
                    own.set_aside(self.root, folder)
                    logging.getLogger(__name__).warning("Set aside sessions/%s; run `footfall check`.", folder.name)

    def secret_key(self) -> str:
        path = self.root / "secret_key"
        with self.lock():
            if not path.exists() or re.fullmatch(rb"[0-9a-f]{0,31}", path.read_bytes()):  # none, or cut short
                write_whole(path, secrets.token_hex(32).encode())
        return path.read_text(errors="replace")


def _empty_but_for_its_lock(workspace: Path) -> None:
    """The lock file marks a workspace as Footfall's, so it goes last: a crash must not leave data without it."""
    for path in workspace.glob("*"):
        if path.name != ".lock":
            remove(path)
