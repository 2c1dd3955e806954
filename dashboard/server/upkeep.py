"""Housekeeping in each web worker: resume imports, save silent streams, clear what a crash left."""

from __future__ import annotations

import gc
import itertools
import os
import threading
import time
from functools import cache

from dashboard.config import config, is_demo, store
from dashboard.server.responses import explain
from footfall.store import worker
from footfall.store.importing import jobs
from footfall.store.records import trash
from footfall.store.streaming import streams

_PERIOD_S = 2.0
_ROUNDS_BETWEEN_SWEEPS = 150


def before_workers() -> None:
    gc.freeze()  # the libraries' objects stay shared between the forks, and no collection goes through them
    if not is_demo():
        worker.stand_by(store())


def ensure_started() -> None:
    _start_in(os.getpid())


@cache
def _start_in(_process: int) -> None:
    """Once a process, since threads do not survive gunicorn's fork."""
    threading.Thread(target=_run, daemon=True).start()


def sweep() -> None:
    store().clear_abandoned()
    jobs.clear_stale(store())
    streams.queue_unsaved(store())
    trash.erase_expired(store())


def _run() -> None:
    for round_number in itertools.count(1):
        try:
            streams.close_silent(store(), after_s=config().silence_s)
            worker.ensure_running(store())
            if round_number % _ROUNDS_BETWEEN_SWEEPS == 0:
                sweep()
        except Exception as error:
            explain(error)
        time.sleep(_PERIOD_S)
