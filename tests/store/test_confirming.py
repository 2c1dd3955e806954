"""An unfamiliar table is stored at once; the user's word on it is kept for its device and serves its batch."""

import hashlib
import io

import numpy as np
import pytest
from click.testing import CliRunner

from footfall.cli import main
from footfall.formats import ReadOptions
from footfall.formats.corrections import Shown
from footfall.store import worker
from footfall.store.importing import confirming, jobs
from footfall.store.records import named_profiles, profiles, sessions
from footfall.store.samples.recording_files import load_recording
from tests.support.disguises import written
from tests.support.samples import own_csv, walk

OTHERS = ("c1", "c2", "c3", "d1", "d2", "d3")


def table(seconds, names=("a1", "a2", "a3", "b1", "b2", "b3"), sides=("left", "right")):
    time_s = walk(3, seconds=seconds)[0]
    return written(["time", *names], [time_s, *np.hstack([walk(3, side, seconds)[1] for side in sides]).T])


def drop(store, **files):
    job = jobs.begin_upload(store, "", [(f"{name}.csv", len(text)) for name, text in files.items()])
    for number, text in enumerate(files.values()):
        jobs.add_slice(store, job.id, number, 0, io.BytesIO(text.encode()))
    jobs.finish_upload(store, job.id)
    worker.work(store)
    return jobs.get(store, job.id)


def answer(store, job, title=None):
    """Yes, or the correction with this title."""
    session = next(confirming.waiting(store, job))
    shown = Shown.of(confirming.originals(session), session.read_options)
    options = {one.title: one.options for one in shown.likely_corrections()}[title] if title else shown.pinned()
    after = confirming.answer(
        store, "", session, options, signatures=shown.signatures, device="Mine", batch=job.id, read_again=bool(title)
    )
    worker.work(store)
    return jobs.get(store, after.id)


def feet(store, session_id):
    recording = load_recording(sessions.get(store, session_id).folder)
    return {side: (len(foot.channels), foot.inverted) for side, foot in recording.feet.items()}


def test_footfalls_own_file_opens_unasked(store):
    assert drop(store, walk=own_csv()).session_to_open


def test_yes_is_remembered_for_that_device_alone(store):
    job = drop(store, first=table(8))
    assert (job.state, len(job.sessions), job.session_to_open) == ("done", 1, None)
    assert answer(store, job).session_to_open == job.sessions[0]
    assert not jobs.get(store, job.id).unconfirmed
    assert drop(store, second=table(9)).session_to_open
    assert drop(store, other=table(9, names=OTHERS)).unconfirmed


def nameless(seconds, *, clock):
    time_s, values = walk(3 if clock else 4, seconds=seconds)
    return written(None, [*[1000 * time_s] * clock, *(9 * values).round().T])


def test_a_nameless_device_s_answer_does_not_take_over_another_with_as_many_columns(store):
    answer(store, drop(store, first=nameless(8, clock=True)))
    assert drop(store, second=nameless(9, clock=True)).session_to_open
    assert drop(store, other=nameless(9, clock=False)).question == "rate_hz"


def test_a_profile_saved_for_a_count_of_nameless_columns_still_serves(store):
    by_count = hashlib.sha256(b"\n" * 3).hexdigest()[:32]
    profiles.save(store, by_count, "Breadboard", ReadOptions(rate_hz=25))
    opened = drop(store, first=nameless(8, clock=False)).session_to_open
    assert load_recording(sessions.get(store, opened).folder).rate_hz == pytest.approx(25)


def test_columns_that_were_left_out_for_their_values_can_be_taken_in(store):
    time_s, values = walk(3, seconds=8)
    job = drop(store, first=written(None, [time_s, *values.T, 30 * np.sin(5 * time_s)]))
    (session_id,) = answer(store, job, "With the column that was left out").sessions
    assert feet(store, session_id) == {"unknown": (4, False)}


def test_two_like_devices_get_two_names(store):
    answer(store, drop(store, first=table(8)))
    answer(store, drop(store, other=table(9, names=OTHERS)))
    assert [one.name for one in named_profiles.all_profiles(store)] == ["Mine", "Mine (2)"]


def test_without_an_answer_nothing_is_remembered(store):
    drop(store, first=table(8))
    assert drop(store, second=table(9)).unconfirmed
    assert not named_profiles.all_profiles(store)


def test_one_correction_serves_its_batch_and_later_files(store):
    job = drop(store, monday=table(8), tuesday=table(9), stranger=table(10, names=OTHERS), own=own_csv())
    assert len(job.unconfirmed) == 3
    after = answer(store, job, "As one foot")
    assert (after.sessions, after.errors, len(after.unconfirmed)) == (job.sessions, [], 1)
    later = drop(store, wednesday=table(11)).session_to_open
    counts = {sessions.get(store, one).name: len(feet(store, one)) for one in [*job.sessions, later]}
    assert counts == {"monday": 1, "tuesday": 1, "wednesday": 1, "stranger": 2, "own": 2}


@pytest.mark.parametrize("right_names", [("p1", "p2", "p3"), OTHERS[:3]], ids=["the same columns", "other columns"])
def test_a_file_for_each_foot_keeps_both_feet(store, right_names):
    def pair(seconds):
        return {
            "walk_left": table(seconds, ("p1", "p2", "p3"), ["left"]),
            "walk_right": table(seconds, right_names, ["right"]),
        }

    (first,) = answer(store, drop(store, **pair(8)), "The other way up").sessions
    second = drop(store, **pair(9)).session_to_open
    assert feet(store, first) == feet(store, second) == {"left": (3, True), "right": (3, True)}


def test_a_correction_that_cannot_be_read_leaves_the_session_as_it_was(store):
    job = drop(store, first=table(8))
    session = next(confirming.waiting(store, job))
    after = confirming.answer(store, "", session, ReadOptions(roles={99: "ignore"}), signatures=[], device="")
    worker.work(store)
    assert "was left as it was" in jobs.get(store, after.id).errors[0]
    assert len(feet(store, session.id)) == 2


@pytest.mark.parametrize("command", ["import", "analyze"])
def test_a_command_says_how_it_read_the_table_and_asks_nothing(write, command):
    result = CliRunner().invoke(main, [command, str(write(table(12)))])
    assert result.exit_code == 0
    assert "An unfamiliar table, read as 2 feet, 3 sensors each, 50 Hz, 20 steps." in result.output


def test_a_folder_s_table_says_how_each_unfamiliar_file_was_read(write):
    result = CliRunner().invoke(main, ["analyze", str(write(table(12)).parent)])
    assert "An unfamiliar table, read as 2 feet, 3 sensors each" in result.stdout
