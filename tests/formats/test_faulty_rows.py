"""Frozen, padded and wild rows are left out, and sensors at rest are not."""

import re
from dataclasses import replace

import numpy as np
import pytest

from footfall.formats import read
from footfall.formats.capture import Stream
from footfall.formats.joining import _mending
from footfall.model import arrays
from footfall.store.samples.recording_files import load_recording, write_recording
from footfall.study import Study
from tests.support import samples
from tests.support.faults import during, freeze, joined, kinds, median, studied, walk


def rows_in(foot, start_s, end_s):
    return len(foot.time_s[foot.rows(start_s, end_s)])


def pad(stream, start_s, end_s):
    stream.values[during(stream, start_s, end_s)] = 0


def garble(stream, start_s, _end_s):
    stream.values[during(stream, start_s, start_s + 0.05), 1] = 65535


def stand(streams, start_s, end_s, loads):
    """Ease into a stand and out of it."""
    for stream, load in zip(streams, loads, strict=True):
        still = np.clip(np.minimum(stream.time_s - start_s, end_s - stream.time_s) / 0.5, 0, 1)[:, None]
        stream.values[:] = stream.values * (1 - still) + still * np.asarray(load)[..., None]


@pytest.mark.parametrize(("rate_hz", "noise"), [(25, 1), (100, 1), (100, 0)])
@pytest.mark.parametrize(("spoil", "kind"), [(freeze, "frozen_values"), (pad, "zero_padding")])
def test_a_stall_of_both_feet_becomes_a_gap(spoil, kind, rate_hz, noise):
    streams = walk(rate_hz=rate_hz, noise=noise)
    for stream in streams:
        spoil(stream, 8.3, 13.2)
    study = studied(streams)
    assert kinds(study) == [kind] and re.search(r"both insoles at 8\.[2-4] s: .* became a gap", study.doubts[0].text)
    assert all(rows_in(foot, 8.35, 13.2) == 0 for foot in study.recording.feet.values())
    assert all(rows_in(foot, 0, 8) == 8 * rate_hz for foot in study.recording.feet.values())
    assert set(study.analysis.bouts["label"]) <= {"walking", "other"}
    assert median(study, "stride_time_s") == pytest.approx(1.1, abs=0.01)


@pytest.mark.parametrize("start_s", np.arange(8.0, 9.1, 0.15).round(2))
@pytest.mark.parametrize("spoil", [freeze, pad])
def test_one_foot_may_stall_anywhere_in_its_stride(spoil, start_s):
    left, right = walk()
    spoil(left, start_s, start_s + 3.3)
    feet = joined([left, right]).feet
    assert rows_in(feet["left"], start_s + 0.03, start_s + 3.29) == 0
    assert len(feet["right"].time_s) == len(right.time_s)


@pytest.mark.parametrize("span_s", [(0, 5.1), (17.1, 24)], ids=["start", "end"])
def test_padding_does_not_set_the_unloaded_level_of_raw_sensors(span_s):
    streams = [replace(stream, values=stream.values + 900, unit="counts") for stream in walk()]
    for stream in streams:
        pad(stream, *span_s)
    study = studied(streams)
    assert kinds(study) == ["zero_padding"]
    assert all(np.allclose(foot.zero, 900, atol=2) for foot in study.recording.feet.values())


def test_packets_filled_with_zeros_do_not_split_a_stance():
    left, right = walk()
    left.values[during(left, 0.6, 20)[::55]] = 0
    study = studied([left, right])
    assert study.summary.steps == studied(walk()).summary.steps and not study.doubts
    assert any("18 rows were dropped" in note for note in study.recording.notes)


@pytest.mark.parametrize("step_n", [5, 20])
@pytest.mark.parametrize("rate_hz", [20, 100])
def test_a_quiet_stand_on_coarse_sensors_is_no_freeze(step_n, rate_hz):
    streams = walk(40, rate_hz, noise=0.2)
    sway = 6 * np.sin(0.7 * streams[0].time_s)
    stand(streams, 10, 30, (87 + sway, 87 - sway))
    streams = [replace(stream, values=(stream.values / step_n).round() * step_n) for stream in streams]
    assert all(len(foot.time_s) == 40 * rate_hz for foot in joined(streams).feet.values())


@pytest.mark.parametrize("loads", [(87.5, 87.5), (175, 0), (0, 0)], ids=["both", "one leg", "feet up"])
def test_rest_in_a_signal_without_noise_is_no_freeze(loads):
    streams = walk(noise=0)
    stand(streams, 8, 16, loads)
    assert not joined(streams).notes


def test_saturated_sensors_and_switches_are_no_freeze():
    for change in (lambda values: np.minimum(values.sum(axis=1), 400), lambda values: 1.0 * (values.sum(axis=1) > 99)):
        streams = walk(stride_s=1.6, noise=0)
        stand(streams, 8, 16, (150, 0))
        feet = {one.side: (one.time_s, change(one.values)) for one in streams}
        assert not samples.recording_of(feet).notes


@pytest.mark.parametrize("lost_s", [0.16, 0.5, 3.8])
def test_a_swing_that_follows_lost_samples_is_no_padding(lost_s):
    streams = []
    for stream in walk(noise=0):
        rows = np.r_[during(stream, 0, 8.5), during(stream, 8.5 + lost_s, 24)]
        streams.append(replace(stream, time_s=stream.time_s[rows], values=stream.values[rows]))
    assert not joined(streams).notes


def test_a_logger_that_writes_each_reading_several_times_is_not_frozen():
    streams = [replace(one, values=np.repeat(one.values[::20], 20, axis=0)) for one in walk()]
    assert not joined(streams).notes


@pytest.mark.parametrize(("value", "rows"), [(65535, 3), (-9999, 1), (3000, 12), (1e9, 80)])
def test_a_wild_burst_is_dropped(value, rows):
    left, right = walk()
    left.values[500 : 500 + rows, 2] = value
    study = studied([left, right])
    assert kinds(study) == ["wild_values"] and f"left insole at 10.0 s: {rows} row" in study.doubts[0].text
    assert len(study.recording.feet["left"].time_s) == len(left.time_s) - rows
    assert study.summary.steps_by_side["left"] >= studied(walk()).summary.steps_by_side["left"] - rows // 40


def test_a_hard_landing_and_a_short_walk_in_a_long_rest_are_not_wild():
    left, right = walk()
    left.values[:] *= 1 + 5 * np.exp(-(((left.time_s[:, None] - 10.4) / 0.04) ** 2))
    assert not joined([left, right]).notes
    streams = walk(200, 12)
    stand(streams, 6, 300, [np.random.default_rng(0).uniform(0, 2, 2400)] * 2)
    assert not joined(streams).notes


@pytest.mark.parametrize("spoil", [freeze, pad, garble])
def test_the_doubt_outlasts_storing_and_is_raised_for_samples_stored_unmended(spoil, tmp_path, monkeypatch):
    def stored(name):
        left, right = walk()
        spoil(left, 8.3, 11)
        work, folder = tmp_path / f"{name}-work", tmp_path / name
        work.mkdir(), folder.mkdir()
        write_recording(joined([left, right], work), folder)
        return Study.of(load_recording(folder)).doubts

    (mended,) = stored("mended")
    monkeypatch.setattr(_mending, "find_faults", lambda foot, motion: {})
    (unmended,) = [doubt for doubt in stored("unmended") if doubt.kind == mended.kind]
    assert not mended.undermines and not mended.correctable
    assert "count" in unmended.undermines and unmended.correctable and "read the file again" in unmended.text


def test_a_fault_may_lie_across_blocks(tmp_path, monkeypatch):
    def mended(folder):
        streams = walk()
        for stream in streams:
            freeze(stream, 4.1, 11.7)
        return joined(streams, folder).feet["right"]

    whole = mended(None)
    monkeypatch.setattr(arrays, "BLOCK_VALUES", 1024)
    np.testing.assert_array_equal(mended(tmp_path).values[:], whole.values)
    assert rows_in(whole, 4.15, 11.7) == 0


def test_a_vendors_export_is_mended_with_its_total_force(write):
    header, rows = samples.moticon().split("[N]\n")
    rows = [row.split("\t") for row in rows.splitlines()]
    for row in rows[135:230]:
        row[1:] = rows[134][1:]
    foot = read(write(f"{header}[N]\n{samples.lines(rows, chr(9))}")).feet["left"]
    assert rows_in(foot, 2.7, 4.6) == 0 and len(foot.signals["load"]) == len(foot.time_s)


@pytest.mark.parametrize(("spoil", "expected"), [(None, []), (pad, ["zero_padding"]), (freeze, ["zero_padding"])])
def test_zeros_are_an_unloaded_foot_while_the_motion_readings_go_on(spoil, expected):
    left = walk(40)[0]
    pad(left, 11.6, 40)
    acc_g = np.random.default_rng(0).normal((0, 0, 1), 0.004, (len(left.time_s), 3)).round(2).astype(np.float32)
    motion = Stream("left", left.time_s.copy(), acc_g, ("ax", "ay", "az"), motion={"acc": 0})
    if spoil:
        spoil(motion, 11.6, 40)
    study = studied([left, motion])
    assert kinds(study) == expected
    assert study.recording.feet["left"].time_s[-1] == pytest.approx(11.6 if expected else 40, abs=0.05)


def test_a_leap_to_zero_is_no_padding_if_the_foot_had_time_to_lift():
    time_s = np.arange(900.0)
    assert not samples.recording_of({"left": (time_s, np.random.default_rng(1).normal(60, 90, 900).clip(0))}).notes
    left = walk(noise=0)[0]
    freeze(left, 9.5, 9.8)
    pad(left, 9.8, 10)
    assert not any("Padding" in note for note in joined([left]).notes)


@pytest.mark.parametrize("seed", range(4))
def test_a_freeze_shows_in_a_logger_that_writes_each_reading_several_times(seed):
    left = walk(80, 20, unevenness=0.1, noise=3, seed=seed)[0]
    left.values[:] = np.repeat(left.values[::5], 5, axis=0)
    start_s = next(at_s for at_s in np.arange(30, 33, 0.25) if left.values[round(20 * at_s)].sum() > 400)
    freeze(left, start_s, 60)
    study = studied([left])
    assert "frozen_values" in kinds(study) and rows_in(study.recording.feet["left"], 33, 60) == 0
