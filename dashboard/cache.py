"""The cache of analyses that the workers share."""

from __future__ import annotations

from collections.abc import Generator
from pathlib import Path

from flask import Flask
from flask_caching import Cache
from flask_caching.backends import FileSystemCache

from dashboard.config import is_demo, store
from footfall.store._ownership import cached_results

cache = Cache()


class OwnFiles(FileSystemCache):
    """When full, cachelib removes any file that it lists in its folder; so it is shown only Footfall's."""

    def _list_dir(self) -> Generator[str, None, None]:
        yield from map(str, cached_results(Path(self._path)))


def init_cache(app: Flask) -> None:
    """The cache holds pickles, so it lives in a folder only the server can enter."""
    settings = {"CACHE_DIR": str(store().cache), "CACHE_THRESHOLD": 60, "CACHE_DEFAULT_TIMEOUT": 24 * 3600}
    kind = "NullCache" if is_demo() else f"{__name__}.OwnFiles"
    cache.init_app(app, {"CACHE_TYPE": kind, "CACHE_NO_NULL_WARNING": True} | settings)
