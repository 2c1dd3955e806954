"""Work in a real process that is killed at a chosen moment."""

import multiprocessing
import os
import signal
import sqlite3
import sys
from pathlib import Path

from footfall.store import Store, backup
from footfall.store.records import patients, sessions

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


def restore(store, archive):
    backup.restore_into(store.root, archive, replace=True)


def edit_the_patient(store):
    patients.save(store, patients.search(store)[0])


def assign_a_session(store):
    patient_id = sessions.get(store, "one").patient_id
    sessions.save_details(store, sessions.Seen("two", 1), name="Two", day="", notes="", patient_id=patient_id)


def die_naming_a_copy(store, edit, is_named):
    def replace(old, new):
        if is_named:
            old.rename(new)
        os.kill(os.getpid(), signal.SIGKILL)

    Path.replace = replace
    edit(store)
