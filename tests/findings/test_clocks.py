"""Feet on different clocks: the doubt, the shift, and files that are aligned on joining."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from footfall.errors import ReadError
from footfall.formats import ReadOptions, read
from footfall.formats.batch import Named, read_all
from footfall.formats.capture import Capture, Stream
from footfall.formats.joining.assemble import assemble
from footfall.formats.joining.grouping import group
from footfall.model.recording import Label
from footfall.store.samples.recording_files import load_recording, write_recording
from footfall.study import Study
from tests.support.faults import as_csv, freeze, joined, kinds, median, part, studied, walk

EPOCH_S = 1.7e9


def late(streams, by_s):
    return [streams[0], part(streams[1], 0, later_s=by_s)]


def files(left, right, started=(None, None)):
    return [
        Capture("table", [one], f"walk_{one.side}.csv", started=at)
        for one, at in zip((left, right), started, strict=True)
    ]


def right_starts_s(recording):
    return float(recording.feet["right"].time_s[0] - recording.feet["left"].time_s[0])


def asked_shift_s(doubt):
    assert (doubt.kind, doubt.flag.split()[0]) == ("feet_out_of_sync", "--shift-right")
    return float(doubt.flag.split()[1])


@pytest.mark.slow
@pytest.mark.parametrize("late_s", [0.25, -0.34, 0.55, 2.2, -4.7])
@pytest.mark.parametrize("rate_hz", [25, 100])
def test_the_shift_that_is_offered_cures_the_walk(late_s, rate_hz):
    def streams():
        return walk(40, rate_hz, unevenness=0.08)

    sound = studied(streams())
    doubt = studied(late(streams(), late_s)).doubts[0]
    assert asked_shift_s(doubt) == pytest.approx(-late_s, abs=0.03) and "both_feet" in doubt.undermines
    cured = studied(late(streams(), late_s), shift_right_s=asked_shift_s(doubt))
    assert not cured.doubts and cured.summary.steps == sound.summary.steps
    assert median(cured, "double_support_pct") == pytest.approx(median(sound, "double_support_pct"), abs=1)


def test_the_offer_allows_for_a_shift_already_made_and_for_swapped_sides():
    assert asked_shift_s(studied(late(walk(), 0.2), shift_right_s=0.15).doubts[0]) == pytest.approx(-0.2, abs=0.02)
    shift_s = asked_shift_s(studied(late(walk(), 0.3), swap_sides=True).doubts[0])
    assert not studied(late(walk(), 0.3), swap_sides=True, shift_right_s=shift_s).doubts


def test_no_shift_is_offered_for_clocks_that_drift():
    left, right = walk(60)
    (doubt,) = studied([left, replace(right, time_s=right.time_s * 1.018)]).doubts
    assert doubt.kind == "feet_out_of_sync" and "drift" in doubt.text and not doubt.flag


def test_feet_that_land_together_on_crutches_are_no_fault_once_that_is_said():
    assert "crutches" in studied(walk(phase=0.01, stride_s=1.5)).doubts[0].text
    assert not studied(walk(phase=0.01, stride_s=1.5), {"swing_through": True}).doubts


@pytest.mark.parametrize("shift_s", [0.4, -0.4])
def test_a_shift_moves_the_right_foots_motion_sensors_and_leaves_labels_with_the_left(shift_s):
    left, right = walk()
    gravity = np.tile(np.float32([0, 0, 9.81]), (len(left.time_s), 1))
    motion = [Stream(side, left.time_s.copy(), gravity, tuple("xyz"), motion={"acc": 0}) for side in ("left", "right")]
    capture = Capture("table", [left, right, *motion], labels=[Label(2, 3, "turn")])
    recording = assemble([capture], ReadOptions(shift_right_s=shift_s), None)
    starts_s = {"left": max(-shift_s, 0), "right": max(shift_s, 0)}
    for side, foot in recording.feet.items():
        assert (foot.time_s[0], foot.imu.time_s[0]) == pytest.approx((starts_s[side],) * 2)
    assert recording.labels[0].start_s == pytest.approx(2 + starts_s["left"])


def test_a_shift_that_parts_the_feet_is_refused():
    with pytest.raises(ReadError, match="no time in common"):
        joined(walk(), shift_right_s=500)


@pytest.mark.parametrize("clock_s", [0, 1.9, 5000], ids=["from zero", "overlapping", "far apart"])
def test_files_with_their_own_clocks_are_aligned_by_alternation(clock_s, write):
    left, right = walk(40, unevenness=0.08)
    right = part(right, 3.4, later_s=clock_s - 3.4)
    recording = read(write(as_csv([left]), "a.csv"), write(as_csv([right]), "b.csv"))
    assert right_starts_s(recording) == pytest.approx(3.4, abs=0.03)
    assert any("so that the feet take turns" in note and "cannot be told" in note for note in recording.notes)
    assert not Study.of(recording).doubts


def test_a_walk_too_even_to_settle_the_alignment_is_doubted():
    left, right = walk()
    study = Study.of(assemble(files(left, part(right, 2.5, later_s=700)), ReadOptions(), None))
    assert kinds(study) == ["clocks_unsettled"]
    assert median(study, "double_support_pct") == pytest.approx(median(studied(walk()), "double_support_pct"), abs=1)


def test_files_on_one_clock_keep_their_limp():
    left, right = walk(40, stance=(0.75, 0.55), phase=0.62, unevenness=0.05)
    recording = assemble(files(left, part(right, 2)), ReadOptions(), None)
    assert right_starts_s(recording) == 2 and any("taken to be one clock" in note for note in recording.notes)


@pytest.mark.parametrize(("true_s", "within_s"), [(3.0, 1e-6), (3.46, 0.03)], ids=["exact", "to the second"])
def test_files_are_aligned_by_their_start_times(true_s, within_s):
    left, right = walk()
    start = datetime(2025, 3, 1, 10)
    captures = files(left, part(right, true_s, later_s=-true_s), (start, start + timedelta(seconds=3)))
    recording = assemble(captures[::-1], ReadOptions(), None)
    assert right_starts_s(recording) == pytest.approx(true_s, abs=within_s)
    assert any("start times" in note for note in recording.notes)
    assert abs(recording.started - start) <= timedelta(seconds=1)


def test_a_shift_that_is_asked_for_is_not_improved_upon():
    left, right = walk(40, unevenness=0.08)
    captures = files(left, part(right, 3.4, later_s=-3.4))
    assert right_starts_s(assemble(captures, ReadOptions(shift_right_s=3.0), None)) == pytest.approx(3.0)


@pytest.mark.parametrize("clocks_s", [(0, 5000), (EPOCH_S, EPOCH_S + 3600)], ids=["other walk", "other time zone"])
def test_files_of_two_walks_are_refused_without_a_flag(clocks_s):
    feet = walk()[0], walk(stride_s=1.45)[1]
    captures = files(*(part(foot, 0, later_s=clock_s) for foot, clock_s in zip(feet, clocks_s, strict=True)))
    with pytest.raises(ReadError, match="not one session.*do not take turns") as refusal:
        assemble(captures, ReadOptions(), None)
    assert "--" not in str(refusal.value)
    asked_s = clocks_s[0] - clocks_s[1] if clocks_s[0] else 0
    assert right_starts_s(assemble(captures, ReadOptions(shift_right_s=asked_s), None)) == pytest.approx(0)


def test_a_clock_set_wrongly_is_refused_with_the_shift_that_mends_it():
    left, right = walk(40, unevenness=0.08)
    captures = files(part(left, 0, later_s=EPOCH_S), part(right, 3.4, later_s=EPOCH_S + 3600))
    with pytest.raises(ReadError, match="not one session.*--shift-right") as refusal:
        assemble(captures, ReadOptions(), None)
    shift_s = float(str(refusal.value).split()[-1].rstrip(")."))
    assert right_starts_s(assemble(captures, ReadOptions(shift_right_s=shift_s), None)) == pytest.approx(3.4, abs=0.03)


def test_files_with_their_own_clocks_are_grouped_by_name():
    left, right = walk()
    pair = files(left, part(right, 2, later_s=5000))
    assert [len(one) for one in group(pair)] == [2]
    pair[1].name = "stairs_right.csv"
    assert [len(one) for one in group(pair)] == [1, 1]


def test_files_that_were_mended_and_aligned_are_stored_whole(write, tmp_path):
    left, right = walk(40, unevenness=0.08)
    freeze(right, 20.1, 23)
    paths = (
        write(as_csv([part(left, 3.4)]), "walk_left.csv"),
        write(as_csv([part(right, 0, later_s=900)]), "walk_right.csv"),
    )
    (outcome,) = read_all([Named(path, path.name) for path in paths], ReadOptions(), tmp_path)
    write_recording(outcome.result, tmp_path)
    stored = load_recording(tmp_path)
    assert right_starts_s(stored) == pytest.approx(-3.4, abs=0.03)
    assert "right insole at 20.1 s" in Study.of(stored).doubts[0].text
