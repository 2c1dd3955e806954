"""Real processes, killed or starved of disk."""

import os
import shutil
import subprocess
import sys
from functools import partial

import pytest
import requests

from footfall.analysis.settings import Settings
from footfall.store import Store, backup, worker
from footfall.store.importing import jobs
from footfall.store.records import sessions, trash
from footfall.store.samples.recording_files import load_recording
from footfall.study import Study
from tests.support import samples
from tests.support.killing import run_killed
from tests.support.serving import Server, environment, wait_for

pytestmark = pytest.mark.slow


def listed(store):
    """The uploaded sessions' step counts, each worked out again from its stored arrays."""
    own = [one for one in sessions.search(store) if not one.id.startswith("demo-")]
    return [Study.of(load_recording(one.folder)).summary.steps for one in own]


def assert_tidy(store):
    assert not list(store.staging.iterdir())
    assert set(store.sessions.iterdir()) == {one.folder for one in sessions.search(store)}


def test_an_import_killed_at_any_moment_gives_one_whole_session(tmp_path, write):
    path, moment, killed = write(samples.own_csv()), 0, True
    while killed:
        moment += 1 if moment < 3 or moment > 14 else 4  # the moments between are like one another: arrays moving
        store = Store(tmp_path / f"data-{moment}")
        job = jobs.begin_upload(store, "ann", [(path.name, path.stat().st_size)])
        with path.open("rb") as file:
            jobs.add_slice(store, job.id, 0, 0, file)
        jobs.finish_upload(store, job.id)
        killed = run_killed(store.root, worker.work, moment)
        assert listed(store) in ([], [10])
        worker.work(store)
        store.clear_abandoned()
        assert (listed(store), jobs.get(store, job.id).state) == ([10], "done")
        assert_tidy(store)
    assert moment > 10


@pytest.mark.parametrize("moment", [1, 2, 3, 4])
def test_an_edit_and_a_delete_are_whole_or_not_done(store, write, moment):
    samples.add_to_store(store, write(samples.own_csv()))
    edit = partial(
        sessions.save_settings, seen=sessions.Seen("one", 1), settings=Settings(high=7), steps=3, cadence_spm=None
    )
    confirmed = not run_killed(store.root, edit, moment)
    session = sessions.get(store, "one")
    assert (session.settings.high, session.steps) == ((7, 3) if confirmed else (None, 10))
    run_killed(store.root, partial(trash.erase, kind="session", key="one"), moment)
    store.clear_abandoned()
    assert listed(store) in ([], [10])
    assert_tidy(store)


def test_a_killed_server_resumes_an_upload_and_then_its_import(data, write):
    path = write(samples.own_csv())
    content, server = path.read_bytes(), Server(data)
    with server:
        job = server.begin_upload(path).json()["id"]
        requests.put(f"{server.url}/uploads/{job}/0?offset=0", content[:4000]).raise_for_status()
    with server:
        assert server.job(job)["received"] == [4000]
        assert requests.post(f"{server.url}/uploads/{job}/finish").status_code == 409
        assert requests.put(f"{server.url}/uploads/{job}/0?offset=5000", content[5000:]).status_code == 409
        for _ in range(2):
            requests.put(f"{server.url}/uploads/{job}/0?offset=4000", content[4000:]).raise_for_status()
        requests.post(f"{server.url}/uploads/{job}/finish").raise_for_status()
        wait_for(lambda: server.job(job)["state"] != "queued")
    with server:
        (session_id,) = server.outcome(job)["sessions"]
        assert requests.get(f"{server.url}/download/{session_id}/original/0").content == content
        assert listed(Store(data)) == [10]


def test_imports_outlast_the_standby_and_the_standby_never_outlasts_its_server(data, write):
    """A process that is left over would hold the server's output open."""
    server = """
import os, signal, sys, time
from pathlib import Path
from footfall.store import Store, worker
from footfall.store.importing import jobs
def imported(store):
    job = jobs.begin_upload(store, "ann", [("walk.csv", os.path.getsize(sys.argv[1]))])
    jobs.add_slice(store, job.id, 0, 0, open(sys.argv[1], "rb"))
    jobs.finish_upload(store, job.id)
    while jobs.get(store, job.id).state != "done":
        worker.ensure_running(store)
        time.sleep(0.2)
    return len(jobs.get(store, job.id).sessions)
fork, forked = os.fork, []
os.fork = lambda: forked.append(fork()) or forked[-1]
kept, lost = Store(), Store(Store().root.with_name("lost"))
worker.stand_by(kept)
worker.stand_by(lost)
os.kill(forked[-1], signal.SIGKILL)
os.waitpid(forked[-1], 0)
print(imported(lost))
sys.executable = "no new Python"
print(imported(kept), flush=True)
os.kill(os.getpid(), signal.SIGKILL)
"""
    command = [sys.executable, "-c", server, write(samples.own_csv())]
    done = subprocess.run(command, env=environment(data), capture_output=True, text=True, timeout=120, check=False)
    assert (done.stdout.split(), done.stderr) == (["1", "1"], "")


def test_backup_and_restore_round_trip_a_running_server(data, write, tmp_path):
    path = write(samples.moticon())
    with Server(data) as server:
        (kept,) = server.outcome(server.upload(path))["sessions"]
        strides = requests.get(f"{server.url}/download/{kept}/strides.csv").content
        busy = server.upload(path)
        assert server.footfall("backup", tmp_path / "all.tar.gz").returncode == 0
        server.outcome(busy)
        trash.erase(Store(data), "session", kept)
        assert server.footfall("restore", tmp_path / "all.tar.gz", "--replace").returncode == 0
        assert requests.get(f"{server.url}/download/{kept}/strides.csv").content == strides
        assert_tidy(Store(data))
    elsewhere = Store(tmp_path / "elsewhere")
    backup.restore_into(elsewhere.root, tmp_path / "all.tar.gz")
    assert listed(elsewhere) == listed(Store(data))


def test_a_full_disk_loses_nothing(small_disk, write):
    path, filler = write(samples.pedar()), small_disk / "filler"
    with Server(small_disk / "data") as server:
        store = Store(server.data)
        (kept,) = server.outcome(server.upload(path))["sessions"]
        with store.lock("import"):
            job = server.upload(path)
            filler.write_bytes(bytes(shutil.disk_usage(small_disk).free - 100_000))
        assert "disk is full" in server.outcome(job)["errors"][0]
        with filler.open("ab", 0) as file:
            file.write(os.urandom(shutil.disk_usage(small_disk).free))
        assert "disk is full" in server.begin_upload(path).json()["error"]
        assert requests.get(f"{server.url}/download/{kept}/report.pdf").ok
        filler.unlink()
        assert listed(store) == [10]
        assert_tidy(store)
        assert server.outcome(server.upload(path))["sessions"]
