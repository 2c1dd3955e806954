"""Device profiles: reading options that apply, unasked, to every file with the same columns."""

from __future__ import annotations

import json
from dataclasses import replace
from functools import partial

from footfall.formats.options import ReadOptions
from footfall.formats.registry import ProfileLookup
from footfall.store.data_folder.folder import INDEX, Store, default_root
from footfall.store.records.sessions import clean_text


def for_device(options: ReadOptions) -> ReadOptions:
    """Without what holds for one session only."""
    return replace(options, shift_right_s=None, trials=False)


def save(store: Store, signature: str, name: str, options: ReadOptions) -> None:
    values = (signature, clean_text(name, "profile name", required=True), json.dumps(options.to_dict()))
    with store.write() as index:
        index.execute("INSERT OR REPLACE INTO profiles VALUES (?, ?, ?)", values)


def find(store: Store, signature: str) -> tuple[str, ReadOptions] | None:
    with store.read() as index:
        row = index.execute("SELECT name, options FROM profiles WHERE signature = ?", (signature,)).fetchone()
    return row and (row["name"], ReadOptions.from_dict(json.loads(row["options"])))


def forget(store: Store, signature: str) -> None:
    with store.write() as index:
        index.execute("DELETE FROM profiles WHERE signature = ?", (signature,))


def in_default_folder() -> ProfileLookup | None:
    """The lookup of the user's own profiles, or None where there is no data folder. It makes none."""
    return partial(find, Store()) if (default_root() / INDEX).is_file() else None
