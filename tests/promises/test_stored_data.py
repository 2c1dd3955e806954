"""What a release stored opens whole. That release wrote the archives, from generated data; never make them again."""

import tarfile
from pathlib import Path

import numpy as np
import pytest
import requests

from footfall.analysis.settings import Settings
from footfall.formats import read
from footfall.model.recording import Label
from footfall.store import Store, accounts, audit, backup, jobs, patients, profiles, sessions, streams, worker
from footfall.store.recording_files import load_recording
from footfall.study import Study
from tests.support import samples
from tests.support.serving import Server

HERE = Path(__file__).parent
VISIT, ODD = "00000000000000a1", "00000000000000a2"


def unpack_data_folder(data):
    with tarfile.open(HERE / "data-folder-1.tar.gz") as tar:
        tar.extractall(data, filter="data")


@pytest.fixture(params=["data folder", "backup"])
def released(request, data):
    if request.param == "backup":
        backup.restore(Store(data), HERE / "backup-1.tar.gz")
    else:
        unpack_data_folder(data)
    return Store(data)


def test_sessions_keep_their_details_samples_and_edits(released):
    session = sessions.get(released, VISIT)
    assert (session.name, session.date, session.notes) == ("First visit", "2025-03-14", "A note\nin two lines")
    assert session.settings == Settings(
        high=3.5, excluded=(("left", 1.5),), trim_s=(0.1, 5.0), edits=((Label(1, 2, "with cane"),),), weight_limit=20
    )
    assert (session.files, session.original(0).read_text("utf-8")) == (["Łukasz.txt"], samples.moticon())
    stored, fresh = load_recording(session.folder), read(session.original(0))
    for side, foot in fresh.feet.items():
        np.testing.assert_array_equal(stored.feet[side].values[:], foot.values[:])
        np.testing.assert_array_equal(stored.feet[side].imu.values[:], foot.imu.values[:])
    assert Study.of(stored, session.settings).summary.steps == 7


def test_values_that_are_refused_today_still_open(released):
    settings = sessions.get(released, ODD).settings
    assert (settings.body_mass_kg, settings.distance_m, settings.observed_steps) == (7000, 5000, 0.5)


def test_patients_profiles_accounts_and_the_audit_log_are_there(released):
    patient = patients.get(released, sessions.get(released, VISIT).patient_id)
    assert (patient.title, patient.body_mass_kg, patient.affected_side) == ("P-1 · Zoë Quux", 70, "right")
    assert [one.code for one in patients.search(released)] == ["P-1", "P-2"]
    name, options = profiles.find(released, "signature")
    assert (name, options.rate_hz, options.layout.name) == ("Breadboard", 50, "shad-2")
    assert accounts.log_in(released, "ann", "a long password", "here") and accounts.device_names(released) == ["shoe"]
    assert [entry[1:] for entry in audit.entries(released)] == [("ann", "import", f"session {VISIT}")]


def test_an_open_stream_becomes_its_session(released):
    (stream,) = streams.live(released)
    streams.stop(released, stream.id)
    worker.work(released)
    session = sessions.get(released, stream.id)
    assert (session.name, session.steps) == ("Open stream", 10)


def test_a_server_starts_on_the_folder_and_serves_every_download(data):
    unpack_data_folder(data)
    with Server(data) as server:
        for kind in ("report.pdf", "strides.csv", "summary.csv", "tables.xlsx", "original/0", f"against/{VISIT}"):
            assert [requests.get(f"{server.url}/download/{one}/{kind}").status_code for one in (VISIT, ODD)] == [
                200
            ] * 2
        (waiting,) = (job for job in jobs.all_jobs(Store(data)) if job.state == "asking")
        assert server.job(waiting.id).items() >= {"question": "rate_hz", "sessions": [], "errors": []}.items()
        assert set(server.job(waiting.id)) >= {"id", "state", "progress", "received", "slice_bytes"}
