"""Lines from the Connect page become the session that the same lines would as a file."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
import requests

from footfall.errors import ConflictError, FootfallError
from footfall.formats import ReadOptions, read
from footfall.formats.containers.source import Source
from footfall.formats.registry import signature_of
from footfall.live.line_table import taken_s
from footfall.live.lines import LineBatch
from footfall.store import worker
from footfall.store.importing import jobs
from footfall.store.records import profiles, sessions, trash
from footfall.store.samples.recording_files import load_recording
from footfall.store.streaming import line_streams, streams
from footfall.study import Study
from tests.support.samples import physionet, walk
from tests.support.serving import Server

pytestmark = pytest.mark.slow

RATE_HZ, SECONDS = 50, 18
VALUES = (9 * np.hstack([walk(3, side, SECONDS)[1] for side in ("left", "right")])).round().astype(int).tolist()
NAMES = [f"{side}_{place}" for side in ("left", "right") for place in ("heel", "mid", "toe")]
BOOT = ["rst:0x1 (POWERON_RESET),boot:0x13", "load:0x3fff0030,len:1344", "Größe 42 ready"] * 30


def cells(*values, mark=","):
    return mark.join(map(str, values))


DEVICES = {
    "named": ([*BOOT, cells("millis", *NAMES)], lambda ms, row: [cells(ms, *row)]),
    "nameless": ([], lambda ms, row: [cells(ms, *row, mark=" ")]),
    "no clock": ([cells(*NAMES)], lambda ms, row: [cells(*row)]),
    "bare": (BOOT, lambda ms, row: [cells(*row)]),
    "decimal commas": (
        [cells("time", *NAMES, mark=";")],
        lambda ms, row: [cells(ms / 1000, *(value + 0.5 for value in row), mark=";").replace(".", ",")],
    ),
    "plotter": ([], lambda ms, row: [cells(*map("{}:{}".format, NAMES, row))]),
    "wrapped": ([], lambda ms, row: [f"<{cells(ms, *row)}>"]),
    "json": (["ready"], lambda ms, row: [json.dumps({"t_ms": ms} | dict(zip(NAMES, row, strict=True)))]),
    "double-spaced json": ([], lambda ms, row: [json.dumps({"t_ms": ms} | dict(zip(NAMES, row, strict=True))), ""]),
    "in pieces": ([cells("millis", *NAMES)], lambda ms, row: re.findall(".{1,20}", cells(ms, *row))),
    "line a sensor": ([], lambda ms, row: list(map("{}: {}".format, NAMES, row))),
    "line a foot": (["ms,foot,heel,mid,toe"], lambda ms, row: [cells(ms, "L", *row[:3]), cells(ms, "R", *row[3:])]),
}
TIMELESS = ("no clock", "bare", "plotter", "line a sensor")


def printed(device, span_s=(0, SECONDS), *, part=0, clock_ms=None, mark=lambda _: ""):
    """Lines that arrive in bunches every 60 ms. The clock reads ``clock_ms`` at the first of them."""
    heading, form = DEVICES[device]
    first, stop = (round(RATE_HZ * one) for one in span_s)
    lines = [[span_s[0], part, "", text] for text in heading * (not part)]
    for row in range(first, stop):
        ms = 20 * row + 3000 if clock_ms is None else clock_ms + 20 * (row - first)
        lines += [[(row // 3 + 1) * 0.06, part, mark(row / RATE_HZ), text] for text in form(ms, VALUES[row])]
    return lines


def send(store, lines, key="a", size=1000):
    for seq, start in enumerate(range(0, len(lines), size)):
        batch = LineBatch.from_dict({"seq": seq, "lines": lines[start : start + size], "name": "Shoe"})
        assert line_streams.add_batch(store, "ann", key, batch)
    return streams.id_for(line_streams.device_of("ann"), key)


def saved(store, stream_id):
    streams.stop(store, stream_id)
    worker.work(store)
    assert [job.errors for job in jobs.all_jobs(store) if job.errors] == []
    return load_recording(sessions.get(store, stream_id).folder)


def gaps_s(recording):
    steps_s = np.diff(next(iter(recording.feet.values())).time_s[:])
    return steps_s[steps_s > 0.1].tolist()


def steps(recording):
    return {side: len(own) for side, own in Study.of(recording).analysis.steps.items()}


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    monkeypatch.setattr(streams, "MAX_BATCHES_PER_S", 1000)
    monkeypatch.setattr(line_streams, "_REFRESH_S", 0)


@pytest.mark.parametrize("device", DEVICES)
def test_a_device_reads_as_its_file_does_and_shares_its_profile(store, write, device):
    lines = printed(device, mark=lambda at_s: "stairs_up" * (6 <= at_s < 12))
    path = write("\n".join(line[3] for line in lines if line[3] not in (*BOOT, "ready")) + "\n")
    as_file = read(path, options=ReadOptions(rate_hz=RATE_HZ if device in TIMELESS else None))
    stream_id = send(store, lines)
    assert set(streams.latest_frame(store, stream_id)["feet"]) == {"left", "right"}
    recording = saved(store, stream_id)
    assert steps(recording) == steps(as_file) and gaps_s(recording) == []
    for side, foot in as_file.feet.items():
        assert np.array_equal(recording.feet[side].values[:][-800:], foot.values[:][-800:])
        assert recording.feet[side].rate_hz == pytest.approx(RATE_HZ, rel=0.025)
    (label,) = recording.labels
    assert (label.start_s, label.end_s, label.label) == (
        pytest.approx(6, abs=0.1),
        pytest.approx(12, abs=0.1),
        "stairs_up",
    )
    original = Source(sessions.get(store, stream_id).original(0))
    assert signature_of(original, ReadOptions()) == signature_of(Source(path), ReadOptions())


@pytest.mark.parametrize(
    ("device", "clock_ms"),
    [
        ("named", None),
        ("named", 40),
        ("nameless", 10_000),
        ("bare", None),
        ("line a foot", 40),
        ("line a sensor", None),
    ],
    ids=["runs on", "begins again", "stood still", "none", "by foot", "by sensor"],
)
def test_a_drop_is_a_gap_whatever_the_clock_does_and_after_a_correction(store, device, clock_ms):
    stream_id = send(store, printed(device, (0, 7)) + printed(device, (10, 18), part=1, clock_ms=clock_ms))
    assert streams.latest_frame(store, stream_id)["time_s"] == pytest.approx(18, abs=0.2)
    assert gaps_s(saved(store, stream_id)) == [pytest.approx(3, abs=0.15)]
    jobs.reread(store, "ann", sessions.get(store, stream_id), ReadOptions(rate_hz=RATE_HZ))
    assert gaps_s(saved(store, stream_id)) == [pytest.approx(3, abs=0.15)]


def test_even_an_instant_drop_is_a_gap_and_its_cut_line_is_no_sample(store):
    after = printed("named", (7, 18), part=1)
    after[0][3] = after[0][3][3:]
    recording = saved(store, send(store, printed("named", (0, 7)) + after))
    assert len(gaps_s(recording)) == 1 and recording.duration_s == pytest.approx(18.6, abs=0.1)


def test_a_busy_browser_makes_no_gap_but_a_pause_does():
    true_s = np.delete(np.arange(1000) / 50, slice(700, 800))
    arrived_s = np.where((true_s > 4) & (true_s < 4.8), 4.8, np.ceil(true_s / 0.06) * 0.06)
    assert np.flatnonzero(np.diff(taken_s(arrived_s)) > 0.1).tolist() == [699]
    assert np.abs(taken_s(arrived_s) - true_s).max() < 0.061  # one bunch


@pytest.mark.parametrize("device", ["named", "bare"])
def test_the_live_count_follows_the_session(store, device):
    stream_id = send(store, printed(device), size=70)
    frame = streams.latest_frame(store, stream_id)
    assert frame["reading"].startswith("Read as 3 left and 3 right sensors")
    assert frame["steps"] == pytest.approx(sum(steps(saved(store, stream_id)).values()), abs=1)


def test_a_wrong_guess_is_corrected_with_marks_kept_and_its_profile_serves_the_next_recording(store):
    lines = printed("bare", mark=lambda at_s: "walking" * (at_s > 9))
    first = saved(store, stream_id := send(store, lines))
    taken_for_left = first.feet["left"].values[:]
    roles = dict.fromkeys((1, 2), "right_sensor") | dict.fromkeys((4, 5), "left_sensor") | {3: "ignore", 6: "ignore"}
    jobs.reread(store, "ann", sessions.get(store, stream_id), ReadOptions(roles=roles), profile="Breadboard")
    corrected = saved(store, stream_id)
    assert np.array_equal(corrected.feet["right"].values[:], taken_for_left[:, :2])
    assert corrected.labels == first.labels != ()
    next_id = send(store, printed("bare"), "b")
    assert (
        "2 left and 2 right sensors, timed on arrival, by the profile"
        in streams.latest_frame(store, next_id)["reading"]
    )
    assert "Read with the device profile “Breadboard”." in saved(store, next_id).notes


def test_an_unclear_device_is_asked_about_once(store):
    lines = [[row / 50, 0, "", cells(1000 * row, *values)] for row, values in enumerate(VALUES[::60] * 3)]
    streams.stop(store, stream_id := send(store, lines))
    worker.work(store)
    (job,) = jobs.all_jobs(store)
    assert job.state == "asking" and jobs.named_files(store, job)[0].path.stat().st_size
    roles = {1: "time"} | dict.fromkeys(range(2, 8), "unknown_sensor")
    jobs.answer(store, job.id, ReadOptions(time_unit="us", roles=roles), profile="Slow")
    assert saved(store, stream_id).duration_s == pytest.approx(0.043)
    assert profiles.find(store, signature_of(Source(sessions.get(store, stream_id).original(0)), ReadOptions()))
    assert saved(store, send(store, lines, "b")).duration_s == pytest.approx(0.043)


def test_an_unfamiliar_device_is_said_to_be_guessed_live_and_shown_at_the_end(store):
    lines = [
        [row / 50, 0, "", cells(20 * row, *values[:3], *VALUES[row - 18][:3])] for row, values in enumerate(VALUES)
    ]
    stream_id = send(store, lines)
    assert "That is a guess" in streams.latest_frame(store, stream_id)["reading"]
    streams.stop(store, stream_id)
    worker.work(store)
    assert [list(job.unconfirmed) for job in jobs.all_jobs(store)] == [[stream_id]]


def test_a_vendors_nameless_columns_keep_their_unit_and_places_beside_a_mark(store):
    lines = [[row / 50, 0, "walking", text] for row, text in enumerate(physionet().splitlines())]
    recording = saved(store, send(store, lines))
    assert [(foot.unit, len(foot.layout)) for foot in recording.feet.values()] == [("N", 8)] * 2 and recording.labels


def test_a_grid_printed_frame_by_frame_is_one_insole(store):
    frames = (9 * walk(12, "left", SECONDS)[1]).round().astype(int).reshape(-1, 4, 3)
    lines = [
        [at / 50, 0, "", text] for at, frame in enumerate(frames) for text in (*(cells(*row) for row in frame), "")
    ]
    (foot,) = saved(store, send(store, lines)).feet.values()
    assert np.array_equal(foot.values[:][-800:], frames.reshape(-1, 12)[-800:])
    assert foot.rate_hz == pytest.approx(RATE_HZ, rel=0.025)


@pytest.mark.parametrize("name", ["fscan/Walk01L.asf", "loadsol/standing.txt", "mocap/walk1.csv"])
def test_what_a_banner_says_of_the_rows_is_not_lost(store, recordings, name):
    texts = (recordings / name).read_text(errors="replace").splitlines()
    recording = saved(store, send(store, [[at / 100, 0, "", text] for at, text in enumerate(texts)]))
    for foot, own in zip(read(recordings / name).feet.values(), recording.feet.values(), strict=True):
        assert (own.unit, own.layout.name) == (foot.unit, foot.layout.name)
        assert np.array_equal(own.values[:], foot.values[:], equal_nan=True)


def test_nothing_but_empty_lines_is_a_failed_import(store):
    streams.stop(store, send(store, [[number / 10, 0, "", ""] for number in range(40)]))
    worker.work(store)
    assert [len(job.errors) for job in jobs.all_jobs(store)] == [1]


def test_lines_that_are_no_samples_wait_as_they_were_printed(store):
    stream_id = send(store, [[number / 10, 0, "", "sensor not found"] for number in range(40)])
    assert "cannot be read" in streams.latest_frame(store, stream_id)["reading"]
    streams.stop(store, stream_id)
    worker.work(store)
    (job,) = jobs.all_jobs(store)
    assert job.errors and jobs.named_files(store, job)[0].path.read_text() == "sensor not found\n" * 40


def test_broken_lines_are_counted_and_messages_are_not(store):
    lines = printed("no clock")
    lines[200][3], lines[300][3], lines[400][3] = "1,2,3,4,5", "1,2,3,4,5,6,7", "battery low"
    assert "2 rows were dropped for having too few or too many fields." in saved(store, send(store, lines)).notes


def test_a_batch_is_stored_once_and_only_in_its_users_open_stream(store):
    lines = printed("named", (0, 4))
    stream_id = send(store, lines)

    def add(user, seq, own):
        return line_streams.add_batch(store, user, "a", LineBatch.from_dict({"seq": seq, "lines": own}))

    assert not add("ann", 0, lines)
    for refused in (("ann", 0, lines[1:]), ("bob", 1, lines)):
        with pytest.raises(ConflictError):
            add(*refused)
    line_streams.finish(store, stream_id)
    assert len(saved(store, stream_id).feet["left"].time_s) == 200
    assert not streams.has_samples(store, stream_id)
    with pytest.raises(ConflictError):
        add("ann", 1, lines)


def send_late(store, seq=1):
    batch = LineBatch.from_dict({"seq": seq, "lines": printed("nameless", (6, 18), clock_ms=9000)})
    return line_streams.add_batch(store, "ann", "a", batch)


@pytest.mark.parametrize("end", [line_streams.finish, lambda store, _: streams.queue_unsaved(store)])
def test_late_lines_join_the_session_whether_or_not_their_tab_finishes(store, monkeypatch, end):
    saved(store, stream_id := send(store, printed("nameless", (0, 6))))
    early = sessions.get(store, stream_id)
    edited = replace(early.settings, body_mass_kg=70)
    sessions.save_settings(store, sessions.Seen(stream_id, early.revision), edited, steps=0, cadence_spm=None)
    assert send_late(store) and streams.live(store) == []
    end(store, stream_id)
    worker.work(store)
    whole = sessions.get(store, stream_id)
    assert whole.settings == edited
    assert len(load_recording(whole.folder).feet["left"].time_s) == len(VALUES) - 1  # the first may be a fragment
    monkeypatch.setattr(streams, "RESUMABLE_S", 0)
    streams.queue_unsaved(store)
    assert not streams.has_samples(store, stream_id)


@pytest.mark.parametrize("remove", [trash.discard, trash.erase])
def test_late_lines_never_bring_back_a_deleted_session(store, remove):
    saved(store, stream_id := send(store, printed("nameless", (0, 6))))
    assert send_late(store)
    line_streams.finish(store, stream_id)
    remove(store, "session", stream_id)
    for seq in (0, 2):
        with pytest.raises(ConflictError, match="deleted"):
            send_late(store, seq)
    streams.queue_unsaved(store)
    worker.work(store)
    assert sessions.find(store, stream_id) is None


@pytest.mark.parametrize(
    "lines",
    [
        [],
        "1,2",
        [[0, 0, "", "1\n2"]],
        [[-1, 0, "", "1"]],
        [[float("nan"), 0, "", "1"]],
        [[0, 0, "=1", "1"]],
        [[0, "1"]],
    ],
)
def test_a_malformed_batch_is_refused(lines):
    with pytest.raises(FootfallError, match="A batch holds"):
        LineBatch.from_dict({"seq": 0, "lines": lines})


def test_the_public_demo_takes_no_lines(tmp_path):
    with Server(tmp_path / "data", "--demo") as demo:
        reply = requests.post(f"{demo.url}/connect/a/lines", json={"seq": 0, "lines": printed("named", (0, 1))})
    assert reply.status_code == 405
