"""Any other table: its time, its columns, and files that belong together."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest

from footfall.errors import NeedsAnswerError, ReadError
from footfall.formats import ReadOptions, read
from footfall.formats.batch import Named, read_all
from footfall.formats.clocks.clock import repair
from footfall.formats.layout_file import load_layout
from footfall.layouts import built_in, built_in_names
from footfall.study import Study
from tests.support.samples import fscan, lines, own_csv, walk

TIME_S, VALUES = walk(3)
NEAR_MIDNIGHT = datetime(2024, 3, 4, 23, 59, 57)


def table(header, stamps, values=VALUES):
    return lines([header.split(","), *([stamp, *row] for stamp, row in zip(stamps, values, strict=True))])


def dated(pattern, start=NEAR_MIDNIGHT):
    return [(start + timedelta(seconds=second)).strftime(pattern) for second in TIME_S]


@pytest.mark.parametrize(
    ("name", "stamps"),
    [
        ("time", TIME_S + 100),
        ("time", 1000 * TIME_S),
        ("micros", 1e6 * TIME_S),
        ("Timestamp", 1e6 * TIME_S),
        ("ts", 1.7e9 + TIME_S),
        ("ts", 1.7e12 + 1000 * TIME_S),
        ("time", [f"{45000.5 + second / 86400:.10f}" for second in TIME_S]),
        ("time", dated("%Y-%m-%dT%H:%M:%S.%f+02:00")),
        ("Zeit", dated("%d.%m.%Y %H:%M:%S.%f")),
        ("when", dated("%d/%m/%Y %H:%M:%S.%f")),
        ("time", dated("%m/%d/%y %I:%M:%S.%f %p")),
        ("time", dated("%d %b %Y %H:%M:%S.%f")),
        ("time", dated("%H:%M:%S.%f")),
        ("time", dated("%M:%S.%f")),
    ],
)
def test_time_in_any_spelling(write, name, stamps):
    foot = read(write(table(f"{name},p1,p2,p3", stamps))).feet["unknown"]
    assert foot.time_s == pytest.approx(TIME_S, abs=1e-3)


def test_date_and_time_in_two_columns(write):
    recording = read(write(table("date,time,p1,p2,p3", dated("%d/%m/%Y,%H:%M:%S.%f"))))
    assert (recording.started, recording.duration_s) == (NEAR_MIDNIGHT, pytest.approx(5.98))


def test_a_date_that_could_be_either_way_is_asked_about(write, tmp_path):
    path = write(table("time,p1,p2,p3", dated("%d/%m/%Y %H:%M:%S.%f", datetime(2024, 3, 4, 10))))
    assert read(path).started is None
    assert "--date-order" in read(path).notes[-1]
    assert read(path, options=ReadOptions(date_order="month-first")).started.month == 4
    (outcome,) = read_all([Named(path, path.name)], ReadOptions(), tmp_path, ask=True)
    assert outcome.result.question.option == "date_order"


def test_no_time_column_names_the_flag(write):
    path = write("=~=~= PuTTY log 2022.01.08 18:14:16 =~=~=\n" + lines(VALUES, "\t") + "17")
    with pytest.raises(NeedsAnswerError, match="--rate"):
        read(path)
    assert read(path, options=ReadOptions(rate_hz=50)).feet["unknown"].time_s == pytest.approx(TIME_S)


def test_fuzzy_labs_rows_with_unreadable_dates_are_dropped_and_counted(write):
    stamps = dated("%Y-%m-%d %H:%M:%S.%f")
    stamps[5], stamps[9] = "NaT", "garbled"
    recording = read(write(table("date,p1,p2,p3", stamps)))
    assert (recording.format, len(recording.feet["unknown"].time_s)) == ("fuzzy-labs", 298)
    assert "2 rows were dropped for an unreadable time." in recording.notes


def test_arduino_serial_monitor(write):
    text = "".join(
        f"{stamp[:-3]} -> heel:{a},toe:{b}\n" for stamp, (a, _, b) in zip(dated("%H:%M:%S.%f"), VALUES, strict=True)
    )
    foot = read(write(text)).feet["unknown"]
    assert (foot.channels, list(foot.layout.regions), foot.rate_hz) == (("heel", "toe"), ["heel", "toes"], 50)


@pytest.mark.parametrize(
    ("stamps", "expected", "order"),
    [
        ([0, 0.2, 0.1, 0.3, 0.4], [0, 0.1, 0.2, 0.3, 0.4], [0, 2, 1, 3, 4]),
        ([0.4, 0.3, 0.2, 0.1, 0], [0, 0.1, 0.2, 0.3, 0.4], [4, 3, 2, 1, 0]),
        ([0, 0.1, 900, 0.3, 0.4, 0.5], [0, 0.1, 0.3, 0.4, 0.5], [0, 1, 3, 4, 5]),
        ([7, 8, 8, 9, 9, 10, 10], [7.5, 8, 8.5, 9, 9.5, 10, 10.5], None),
        ([5, 5.1, 5.2, 0, 0.1, 0.2], [5, 5.1, 5.2, 10.2, 10.3, 10.4], None),
    ],
    ids=["backward", "newest first", "stray", "whole seconds", "restart"],
)
def test_clock_repairs(stamps, expected, order):
    mended = repair(np.array(stamps, float))
    assert mended.time_s == pytest.approx(expected)
    assert (mended.order if order is None else mended.order.tolist()) == order
    assert len(mended.notes) == 1


def test_counters_totals_and_signed_columns_are_left_out_of_a_headerless_table(write):
    signed = 500 * np.sin(TIME_S * 9)
    recording = read(write(lines(np.column_stack([np.arange(300), 1000 * TIME_S, VALUES, VALUES.sum(1), signed]))))
    assert np.array_equal(recording.feet["unknown"].values[:], np.float32(VALUES))


def test_two_unnamed_feet_are_told_apart(write):
    recording = read(write(lines(np.column_stack([TIME_S, VALUES, walk(3, "right")[1]]))))
    assert Study.of(recording).summary.steps_by_side == {"left": 5, "right": 5}


def test_inverted_sensors(write):
    foot = read(write(table("time,p1,p2,p3", TIME_S, 4095 - 30 * VALUES))).feet["unknown"]
    assert foot.readings(slice(None)) == pytest.approx(30 * VALUES, abs=0.01)


def test_a_row_that_lost_a_field_is_dropped_not_shifted(write):
    rows = own_csv().split("\n")
    rows[20] = rows[20].replace(",", "", 1)
    recording = read(write("\n".join(rows)))
    assert len(recording.feet["left"].time_s) == 299
    assert "too few or too many fields" in recording.notes[-1]


def test_corrections_override_guesses(write):
    options = ReadOptions(roles={4: "ignore", 7: "ignore"}, swap_sides=True, unit="N", layout=built_in("shad-2"))
    right = read(write(own_csv()), options=options).feet["right"]
    assert (right.channels, right.unit, right.layout.name) == (("left_p1", "left_p2"), "N", "shad-2")


def test_forty_eight_channels_get_the_smart_insole_and_say_so(write):
    recording = read(write(own_csv(48)))
    layout = recording.feet["left"].layout
    assert (layout.group("toe") + 1).tolist() == [1, 2, 3, 4, 5]
    assert (layout.group("heel") + 1).tolist() == [43, 44, 45, 46, 47, 48]
    assert "Smart Insole" in recording.notes[0]
    assert recording.feet["left"].load_unit == "counts"


def test_layout_files(write):
    as_json = load_layout(
        str(write(json.dumps({"sensors": [{"x_mm": 0, "y_mm": 30}, {"x_mm": 25, "y_mm": 245}]}), "a.json"))
    )
    assert list(as_json.regions) == ["heel", "hallux"]
    upside_down = load_layout(str(write("sensor,x,y\na,0,10\nb,-2,3\nc,2,3\nd,1,0\n")))
    assert upside_down.regions[0] == "heel"
    assert all(len(built_in(name)) == int(name.rpartition("-")[2]) for name in built_in_names())
    with pytest.raises(ReadError, match="has 2 sensors"):
        read(write(own_csv()), options=ReadOptions(layout=as_json))


def test_files_are_sorted_into_sessions(write, tmp_path):
    motion = np.tile([0, 0, 1.0], (600, 1))
    files = {
        "AnnL.asf": fscan("left"),
        "BobR.asf": fscan("right"),
        "AnnR.asf": fscan("right"),
        "run_imu.csv": table("ms,acc_x,acc_y,acc_z", 9e5 + 10 * np.arange(600), motion),
        "run_plantar.csv": table("ms,p1,p2,p3", 9e5 + 1000 * TIME_S),
        "notes.txt": "nothing here",
    }
    outcomes = list(read_all([Named(write(text, name), name) for name, text in files.items()], ReadOptions(), tmp_path))
    assert [[file.name for file in one.files] for one in outcomes] == [
        ["notes.txt"],
        ["AnnL.asf", "AnnR.asf"],
        ["BobR.asf"],
        ["run_plantar.csv", "run_imu.csv"],
    ]
    assert outcomes[-1].result.feet["unknown"].imu.rate_hz == 100


def test_two_whole_sessions_are_not_one(write):
    with pytest.raises(ReadError, match="not one session"):
        read(write(own_csv(), "a.csv"), write(own_csv(), "b.csv"))
