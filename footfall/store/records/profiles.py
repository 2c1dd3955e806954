"""Device profiles: reading options that apply, unasked, to every file with the same columns."""

from __future__ import annotations

import json
import sqlite3
from dataclasses import replace
from functools import partial

from footfall.formats.containers.dialect import BY_FORM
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


def _filed_under(store: Store, signature: str) -> sqlite3.Row | None:
    """A profile that was saved for a number of nameless columns alone serves any form of them."""
    query = "SELECT * FROM profiles WHERE signature IN (?, ?) ORDER BY length(signature) DESC"
    with store.read() as index:
        return index.execute(query, (signature, signature.partition(BY_FORM)[0])).fetchone()


def find(store: Store, signature: str) -> tuple[str, ReadOptions] | None:
    row = _filed_under(store, signature)
    return (row["name"], ReadOptions.from_dict(json.loads(row["options"]))) if row else None


def forget(store: Store, signature: str) -> None:
    if row := _filed_under(store, signature):
        with store.write() as index:
            index.execute("DELETE FROM profiles WHERE signature = ?", (row["signature"],))


def in_default_folder() -> ProfileLookup | None:
    """The lookup of the user's own profiles, or None where there is no data folder. It makes none."""
    return partial(find, Store()) if (default_root() / INDEX).is_file() else None
