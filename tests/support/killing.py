"""Work in a real process that is killed at a chosen moment."""

import multiprocessing
import os
import signal
import sqlite3
import sys

from footfall.store import Store

# Each is forked from one that has the libraries loaded, and has never opened a store.
_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload([__name__, "footfall.store.worker"])
_WRITING_SQL = ("INSERT", "UPDATE", "DELETE", "COMMIT")
_WRITING_EVENTS = ("os.rename", "shutil.rmtree")


def run_killed(data, work, moment):
    """Run ``work(store)``, and kill it the Nth time that it touches the disk or the index. False if it ended first."""
    process = _PROCESSES.Process(target=_work_until, args=(data, work, moment))
    process.start()
    process.join()
    assert process.exitcode in (0, -signal.SIGKILL)
    return process.exitcode != 0


def _work_until(data, work, moments_left):
    store, connect = Store(data), sqlite3.connect

    def tick():
        nonlocal moments_left
        moments_left -= 1
        if moments_left == 0:
            os.kill(os.getpid(), signal.SIGKILL)

    def connect_traced(*given, **more):
        connection = connect(*given, **more)
        connection.set_trace_callback(lambda sql: sql.startswith(_WRITING_SQL) and tick())
        return connection

    sqlite3.connect = connect_traced
    sys.addaudithook(lambda event, _: event in _WRITING_EVENTS and tick())
    work(store)
