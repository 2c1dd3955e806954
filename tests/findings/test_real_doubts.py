"""The shared cases, and faults put into real recordings."""

from dataclasses import replace

import numpy as np
import pytest

from footfall.formats import ReadOptions, read
from footfall.formats.capture import Stream
from footfall.study import Study
from tests.support.faults import during, freeze, kinds, median, studied
from validation.doubts import treadmill_stride_rows
from validation.real import Corpus


@pytest.mark.parametrize(
    ("name", "kind", "words"),
    [
        ("heel_and_ball_misnamed", "heel_toe_order", "names"),
        ("garbled_burst_wipes_foot", "wild_values", "3 rows were dropped"),
        ("force_offset_in_swing", "load_in_swing", "left insole still reads 15"),
        ("slow_release", "slow_release", "left insole"),
        ("feet_out_of_sync", "feet_out_of_sync", "0.34 s late"),
        ("frozen_values", "frozen_values", "at 8.3 s: 5.7 s became a gap"),
        ("accelerometer_clipped_2g", "accelerometer_clipped", "±2 g"),
        ("gyro_clipped_250dps", "gyroscope_clipped", "±250°/s"),
    ],
)
def test_cases(cases, name, kind, words):
    study = Study.of(read(cases / f"{name}.csv"))
    assert kinds(study) == [kind] and words in study.doubts[0].text
    assert not study.analysis.bouts["label"].str.startswith(("slope", "stairs")).any()


def test_a_foot_whose_load_is_lively_has_not_given_out(cases):
    (doubt,) = Study.of(read(cases / "short_names.csv", options=ReadOptions(inverted=True))).doubts
    assert doubt.kind == "foot_not_counted" and doubt.correctable
    assert "upside down" in doubt.text and "lost power" not in doubt.text


def test_irregular_steps_are_counted_or_doubted(cases):
    study = Study.of(read(cases / "irregular_steps_dropped.csv", options=ReadOptions(rate_hz=20)))
    assert abs(study.summary.steps_by_side["unknown"] - 47) <= 2 or kinds(study) == ["many_rejected"]


def test_the_case_of_two_clocks_is_the_walk_once_shifted(cases):
    study = Study.of(read(cases / "feet_out_of_sync.csv", options=ReadOptions(shift_right_s=-0.34)))
    assert not study.doubts and median(study, "double_support_pct") == pytest.approx(17, abs=1.5)


@pytest.mark.parametrize("name", ["physionet/GaPt03_01.txt", "physionet/SiPt05_01.txt", "moticon/slow.txt"])
def test_hard_walks_are_quiet_until_a_fault_is_put_in(recordings, name):
    feet = read(recordings / name).feet.values()

    def streams():
        return [Stream(foot.side, foot.time_s[:6000].copy(), foot.values[:6000].copy(), foot.channels) for foot in feet]

    sound = studied(streams())
    assert not sound.doubts
    at_s = float(sound.analysis.steps["left"]["on_s"].iloc[3]) + 0.15
    frozen, garbled, (left, right) = streams(), streams(), streams()
    for stream in frozen:
        freeze(stream, at_s, at_s + 2.5)
    garbled[0].values[during(garbled[0], at_s, at_s + 0.1)] = 65535
    shifted = [left, replace(right, time_s=right.time_s + 0.3 * median(sound, "stride_time_s"))]
    found = [kinds(studied(one)) for one in (frozen, garbled, shifted)]
    assert found == [["frozen_values"], ["wild_values"], ["feet_out_of_sync"]]


def test_stride_length_on_the_treadmill(recordings):
    (row,) = treadmill_stride_rows(Corpus(recordings))
    assert np.isfinite(row.value) and row.met
