"""Time that is spread over columns, spelled with the year last, or kept by each shoe for itself."""

import numpy as np
import pytest

from footfall.formats import ReadOptions, read
from tests.support.samples import lines, walk

TIME_S, LEFT = walk(3, "left", 12)
RIGHT = walk(3, "right", 12)[1]
SENSORS = ["fsr1", "fsr2", "fsr3"]


@pytest.mark.parametrize("names", [["Hour", "Minute", "Second", "Millis"], ["hh", "mm", "ss", "ms"]])
@pytest.mark.parametrize("order", [1, -1])
def test_a_time_of_day_in_columns_runs_through_midnight(write, names, order):
    ms = (1000 * (TIME_S + 86_395)).round().astype(int) % 86_400_000
    parts = np.column_stack([ms // 3_600_000, ms // 60_000 % 60, ms // 1000 % 60, ms % 1000])
    foot = read(write(lines([names[::order] + SENSORS, *np.hstack([parts[:, ::order], LEFT])]))).feet["unknown"]
    assert list(foot.channels) == SENSORS
    np.testing.assert_allclose(foot.time_s[:], TIME_S, atol=1e-6)


def test_milliseconds_since_switching_on_are_no_part_of_the_time_of_day(write):
    rows = [[9, 30, int(at), round(1000 * at) + 5000, *load] for at, load in zip(TIME_S, LEFT, strict=True)]
    foot = read(write(lines([["hour", "minute", "second", "millis", *SENSORS], *rows]))).feet["unknown"]
    np.testing.assert_allclose(foot.time_s[:], TIME_S, atol=1e-6)


@pytest.mark.parametrize("zone", ["", " CET"])
def test_the_year_may_follow_the_time(write, zone):
    rows = [[f"Mon Sep 26 15:14:{int(at):02}{zone} 2016", *load] for at, load in zip(TIME_S, LEFT, strict=True)]
    recording = read(write(lines([["time", *SENSORS], *rows])))
    assert str(recording.started) == "2016-09-26 15:14:00"
    assert recording.duration_s == pytest.approx(12, abs=0.05)


def two_shoes(lead_s, rows_at_a_time, wide=False):
    rows = []
    for start in range(0, len(TIME_S), rows_at_a_time):
        for side, values, ahead_s in (("L", LEFT, 0), ("R", RIGHT, lead_s)):
            for row in range(start, start + rows_at_a_time):
                own, blank = list(values[row]), [""] * 3
                cells = (own + blank if side == "L" else blank + own) if wide else [side, *own]
                rows.append([round(1000 * (TIME_S[row] + ahead_s + 20)), *cells])
    names = [f"{side}{number}" for side in "LR" for number in "123"] if wide else ["foot", *SENSORS]
    return lines([["ms", *names], *rows])


def right_start_s(path, **options):
    feet = read(path, options=ReadOptions(**options)).feet
    return feet["right"].time_s[0] - feet["left"].time_s[0]


@pytest.mark.parametrize("wide", [False, True], ids=["a column names the foot", "each foot has its columns"])
@pytest.mark.parametrize("lead_s", [0.6, -8.3, 500])
def test_rows_that_arrive_together_put_two_shoes_on_one_clock(write, lead_s, wide):
    assert right_start_s(write(two_shoes(lead_s, 1, wide))) == pytest.approx(0, abs=0.02)


@pytest.mark.parametrize("rows_at_a_time", [1, 25, len(TIME_S)])
def test_one_clock_is_left_alone_however_its_rows_are_bunched(write, rows_at_a_time):
    assert right_start_s(write(two_shoes(0, rows_at_a_time))) == 0


def test_a_shift_that_is_asked_for_replaces_the_one_that_was_found(write):
    assert right_start_s(write(two_shoes(0.6, 1)), shift_right_s=-0.5) == pytest.approx(0.1)


def test_a_minimum_beside_the_seconds_is_no_minute(write):
    rows = [[min(load), at, *load] for at, load in zip(TIME_S, LEFT, strict=True)]
    foot = read(write(lines([["min", "sec", *SENSORS], *rows]))).feet["unknown"]
    np.testing.assert_allclose(foot.time_s[:], TIME_S, atol=1e-6)
