"""Whatever can be read can be stored: an import works on disk, and must give what ``analyze`` gives in memory."""

import errno
import gc
import json
import pickle
import tempfile

import numpy as np
import orjson
import pytest
import requests
from click.testing import CliRunner

import footfall.formats
from footfall.analysis.counting import analyse
from footfall.cli import main
from footfall.errors import ReadError
from footfall.formats import ReadOptions, read
from footfall.model.arrays import DiskArray, spooled
from footfall.present.document import document
from footfall.store import Store, worker
from footfall.store.importing import jobs
from footfall.store.records import sessions, trash
from footfall.store.samples.recording_files import load_recording, write_recording
from footfall.store.samples.surveys import cached_survey
from footfall.study import Study
from tests.support import samples, serving

pytestmark = pytest.mark.slow

NOT_RECORDINGS = ("README", "LICENSE", "reference", "sensor_", "sensors_", "report.xlsx", "format.txt", "demographics")
ANSWERS = {"rate_hz": 30, "date_order": "day-first"}


def sessions_under(folder):
    """The files of each session: one, or the two feet, or pressure and motion."""
    partners = {"L.asf": "R.asf", "_plantar.csv": "_imu.csv"}
    paths = [path for path in sorted(folder.rglob("*")) if path.is_file()]
    paths = [path for path in paths if not any(word in path.name for word in NOT_RECORDINGS)]
    while paths:
        first = paths.pop(0)
        pairs = [*partners.items(), *((second, first) for first, second in partners.items())]
        names = {first.name.replace(ending, other) for ending, other in pairs}
        rest = [path for path in paths if path.parent == first.parent and path.name in names]
        paths = [path for path in paths if path not in rest]
        yield [first, *rest]


def dropped(store, paths):
    """Upload files in slices and run the import, answering its questions. Gives the session, or None if refused."""
    job = jobs.begin_upload(store, "ann", [(path.name, path.stat().st_size) for path in paths])
    for number, path in enumerate(paths):
        with path.open("rb") as file:
            jobs.add_slice(store, job.id, number, 0, file)
    jobs.finish_upload(store, job.id)
    worker.work(store)
    answers = {}
    while (question := jobs.get(store, job.id).question) in ANSWERS.keys() - answers.keys():
        answers[question] = ANSWERS[question]
        jobs.answer(store, job.id, ReadOptions(**answers))
        worker.work(store)
    made = jobs.get(store, job.id).sessions
    jobs.cancel(store, job.id)
    return (sessions.get(store, made[0]) if made else None), ReadOptions(**answers)


def as_stored(session):
    recording = load_recording(session.folder)
    surveyed = cached_survey(recording, session.folder)
    return document(Study(recording, surveyed, analyse(recording, None, surveyed)))


def as_analysed(paths, options, corpus):
    """The ``corpus`` holds what the validation has already read in just this way."""
    is_plain = corpus and options == ReadOptions() and corpus.files_of(paths[0]) == paths
    return document(corpus.study(paths[0]) if is_plain else Study.of(read(*paths, options=options)))


def differences(store, each_sessions_files, corpus=None):
    """By the first file's name: the keys of the JSON document in which the import and ``analyze`` differ."""
    different, compared = {}, 0
    for paths in each_sessions_files:
        session, options = dropped(store, paths)
        try:
            analysed = as_analysed(paths, options, corpus)
        except ReadError:
            analysed = {}
        stored = as_stored(session) if session else {}
        if keys := [key for key in analysed | stored if analysed.get(key) != stored.get(key)]:
            different[paths[0].name] = keys
        if session:
            trash.erase(store, "session", session.id)
            compared += 1
    assert compared
    return different


def test_every_public_recording_is_stored_as_it_is_analysed(store, corpus, caplog):
    assert differences(store, sessions_under(corpus.folder), corpus) == {} and "failed" not in caplog.text


def test_every_case_is_stored_as_it_is_analysed(store, cases, caplog):
    assert differences(store, sessions_under(cases)) == {} and "failed" not in caplog.text


def test_every_format_is_stored_as_it_is_analysed(store, write):
    assert differences(store, ([write(text, name)] for name, text in samples.every_format().values())) == {}


def walk_with_a_dropout(fill, sides=("left", "right")):
    """Twenty seconds, in three of which the ``sides`` read ``fill``, or keep their last reading if that is None."""
    feet = {side: samples.walk(3, side, 20) for side in ("left", "right")}
    for side in sides:
        values = feet[side][1]
        values[430:580] = values[430] if fill is None else fill
    names = [f"{side}_p{number}" for side in feet for number in (1, 2, 3)]
    return samples.lines([["time", *names], *np.column_stack([*feet["left"], feet["right"][1]])])


def test_every_kind_of_dropout_is_stored_as_it_is_analysed(store, write):
    kinds = [(fill, sides) for fill in (0, None, np.nan, 1e6) for sides in (["left"], ["right"], ["left", "right"])]
    files = ([write(walk_with_a_dropout(*kind), f"{number}.csv")] for number, kind in enumerate(kinds))
    assert differences(store, files) == {}


def test_a_server_and_the_command_store_a_walk_in_which_both_feet_drop_out(data, write, tmp_path):
    path = write(walk_with_a_dropout(0))
    analysed = json.loads(serving.footfall(data, "analyze", path, "--json").stdout)
    with serving.Server(data) as server:
        (session_id,) = server.outcome(server.upload(path))["sessions"]
        assert requests.get(f"{server.url}/download/{session_id}/report.pdf").ok
    assert serving.footfall(tmp_path / "other", "import", path).returncode == 0
    for session in sessions.get(Store(data), session_id), *sessions.search(Store(tmp_path / "other")):
        assert orjson.loads(orjson.dumps(as_stored(session))) == analysed


def test_an_array_on_disk_is_never_written_over_and_goes_with_its_last_reader(tmp_path):
    first, second = (spooled(tmp_path, "signal", np.full(3, value)) for value in (1, 2))
    assert (first[:].tolist(), second[:].tolist()) == ([1] * 3, [2] * 3)
    del first
    assert list(tmp_path.iterdir()) == [second.path]


def test_one_foot_of_a_large_recording_outlives_the_recording(write, tmp_path, monkeypatch):
    monkeypatch.setattr(footfall.formats, "_IN_MEMORY_BYTES", 0)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    foot = read(write(samples.own_csv())).feet["left"]
    gc.collect()
    assert isinstance(foot.values, DiskArray) and len(pickle.loads(pickle.dumps(foot)).values[:]) == 300
    gc.collect()
    assert len(foot.signals["load"][:]) == 300
    del foot
    gc.collect()
    assert not list(tmp_path.glob("footfall-*"))


def test_writing_a_recording_leaves_it_readable(store, write, tmp_path):
    recording = load_recording(samples.add_to_store(store, write(samples.own_csv())).folder)
    write_recording(recording, tmp_path)
    np.testing.assert_array_equal(recording.feet["left"].values[:], load_recording(tmp_path).feet["left"].values[:])


@pytest.mark.parametrize(("number", "words"), [(errno.EIO, "a fault in Footfall"), (errno.ENOSPC, "working files in")])
@pytest.mark.parametrize("command", ["import", "analyze"])
def test_an_internal_fault_shows_no_scratch_path(write, monkeypatch, command, number, words):
    def fail(array, *_):
        raise OSError(number, "it ends early", str(array.path))

    monkeypatch.setattr(DiskArray, "_stretches", fail)
    done = CliRunner().invoke(main, [command, str(write(samples.own_csv(), "walks/walk.csv").parent)])
    assert done.exit_code == 2 and words in done.stderr
    assert not any(part in done.stderr for part in ("staging", "footfall-", ".bin"))


def test_files_that_look_unrelated_can_be_imported_together(write):
    feet = {"first.csv": "left", "second.csv": "right"}
    header = {side: ["time", *(f"{side}_p{number}" for number in (1, 2, 3))] for side in feet.values()}
    paths = [
        write(samples.lines([header[side], *np.column_stack(samples.walk(3, side))]), name)
        for name, side in feet.items()
    ]
    assert CliRunner().invoke(main, ["import", *map(str, paths), "--together"]).stdout.count("(10 steps)") == 1
