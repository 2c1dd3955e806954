"""Clocks as devices keep them, labels on such clocks, and the flags that errors suggest."""

import re

import numpy as np
import pytest

from footfall.errors import NeedsAnswerError, ReadError
from footfall.formats import ReadOptions, read
from footfall.formats.containers import source
from footfall.study import Study
from tests.support.samples import lines, stappone, walk

TIME_S, VALUES = walk(3, seconds=12)
EPOCH_S = 1_700_000_000


def table(name, stamps, values=VALUES, **more):
    columns = [stamps, *values.T, *more.values()]
    return lines([[name, "p1", "p2", "p3", *more], *zip(*columns, strict=True)])


def times(write, text, **options):
    return read(write(text), options=ReadOptions(**options)).feet["unknown"].time_s


@pytest.mark.parametrize(
    ("name", "stamps"),
    [
        ("time", 100 * TIME_S),
        ("time", 100 * (EPOCH_S + TIME_S)),
        ("time [10 ms]", 100 * TIME_S),
        ("time (s)", 1000 * TIME_S),
        ("time (ms)", TIME_S),
        ("time", (60_000 + 1000 * TIME_S).round() % 2**16),
        ("time", (62_000 + 1000 * TIME_S).round() % 2**16 - 2**15),
        ("time", (60_000 + 1000 * TIME_S).round() % 2**16 / 1000),
        ("micros", (1e6 * TIME_S).round() % 2**16),
        ("time", (2**32 - 5e6 + 1e6 * TIME_S).round() % 2**32),
        ("millis", (2**32 - 5000 + 1000 * TIME_S).round() % 2**32),
        ("time", TIME_S + EPOCH_S * (TIME_S > 5)),
        ("time", 1000 * (TIME_S + EPOCH_S * (TIME_S > 9))),
        ("time", 1000 * (TIME_S + EPOCH_S * (TIME_S > 1))),
        ("time", [f"{2000 + 24 * (t > 5)}-01-01 00:00:{t:06.3f}" for t in TIME_S]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_clock_runs_evenly(write, name, stamps):
    assert times(write, table(name, stamps)) == pytest.approx(TIME_S, abs=1e-3)


def test_a_clock_that_was_set_dates_the_first_sample(write):
    recording = read(write(table("time", TIME_S + EPOCH_S * (TIME_S > 5))))
    assert recording.started.isoformat() == "2023-11-14T22:13:20"


@pytest.mark.parametrize(("rate_hz", "tick_s"), [(500, 1e-3), (200, 1e-3), (25, 1e-2), (200, 1e-2), (1000, 1e-6)])
def test_the_walk_tells_the_unit(write, rate_hz, tick_s):
    time_s, values = walk(3, seconds=8, rate_hz=rate_hz)
    stamps = np.floor(time_s / tick_s + 1e-6)
    text = table("time", stamps, values)
    if rate_hz == 1000 or (rate_hz, tick_s) == (200, 1e-2):
        with pytest.raises(NeedsAnswerError):
            times(write, text)
    else:
        assert times(write, text) == pytest.approx(time_s)


def test_seconds_that_rise_by_one_stay_seconds(write):
    values = np.random.default_rng(1).integers(0, 500, (200, 1)) * np.ones(3)
    assert times(write, table("time", np.arange(200), values), roles={2: "unknown_sensor"})[-1] == 199


def test_whole_seconds_shared_by_many_rows_stay_seconds(write):
    assert times(write, table("time", np.floor(TIME_S))) == pytest.approx(TIME_S)


_SLOW_S, _SLOW = walk(3, seconds=30, rate_hz=10)


@pytest.mark.parametrize(
    ("text", "cause", "answer", "expected"),
    [
        (table("time", np.arange(600)), "count samples", {"rate_hz": 50}, TIME_S),
        (table("time", 100 * _SLOW_S, _SLOW), "hundredths", {"time_unit": "cs"}, _SLOW_S),
        (table("time", 1000 * np.arange(9), VALUES[15:24]), "microseconds", {"time_unit": "ms"}, np.arange(9)),
        (table("time", TIME_S + 9e6 * (TIME_S > 5)), "31 days", {"rate_hz": 50}, TIME_S),
        (table("time", np.where(TIME_S < 3, 1000 * TIME_S, EPOCH_S + TIME_S)), "pace", {"rate_hz": 50}, TIME_S),
        (table("time [s]", np.arange(600) % 10 * 0.2), "backwards", {"rate_hz": 50}, TIME_S),
        (table("time", 0 * TIME_S + 5), "two different", {"rate_hz": 50}, TIME_S),
        (table("time", np.where(TIME_S < 3, TIME_S, np.nan)), "most rows", {"rate_hz": 50}, TIME_S),
        (table("time [ns]", 70_000 * TIME_S), "believable", {"rate_hz": 50}, TIME_S),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_the_flag_that_an_error_suggests_works(write, text, cause, answer, expected):
    with pytest.raises(ReadError, match=cause) as caught:
        times(write, text)
    flags = {"rate_hz": "--rate", "time_unit": "--time-unit"}
    assert re.findall(r"--[\w-]+", str(caught.value)) == [flags[name] for name in answer]
    assert times(write, text, **answer) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("values", "obstacle"),
    [
        (np.random.default_rng(0).permutation(VALUES), "do not follow on"),
        (np.hstack([VALUES[:300], walk(3, "right", 6)[1]]).reshape(-1, 3), "in turn"),
    ],
    ids=["shuffled", "two feet in turn"],
)
def test_a_broken_clock_is_not_to_be_ignored_if_the_rows_make_no_recording(write, values, obstacle):
    roles = {1: "time"} | dict.fromkeys((2, 3, 4), "unknown_sensor")
    with pytest.raises(ReadError, match=f"keeps jumping backwards.*{obstacle}") as caught:
        times(write, table("time [s]", np.arange(600) % 10 * 0.2, values), roles=roles)
    assert "--" not in str(caught.value)


def test_a_given_rate_is_each_foots(write):
    rows = [
        [side, *values]
        for pair in zip(VALUES, walk(3, "right", 12)[1], strict=True)
        for side, values in zip("LR", pair, strict=True)
    ]
    recording = read(write(lines([["foot", "p1", "p2", "p3"], *rows])), options=ReadOptions(rate_hz=50))
    assert [foot.time_s == pytest.approx(TIME_S) for foot in recording.feet.values()] == [True, True]


def labelled(write, text):
    return [(one.label, round(one.start_s, 2), round(one.end_s, 2)) for one in read(write(text)).labels]


def test_labels_follow_the_clock_through_restarts(write, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", 2000)
    text = table("ms", np.arange(600) % 200 * 20, label=np.repeat(["a", "b", "c"], 200))
    assert labelled(write, text) == [("a", 0, 4), ("b", 8.98, 12.98), ("c", 17.96, 21.94)]


def test_labelled_parts_leave_no_bout_in_the_gaps_between_them(write):
    text = table("ms", np.arange(600) % 200 * 20, label=np.repeat(["a", "b", "c"], 200))
    assert Study.of(read(write(text))).bouts["label"].tolist() == ["a", "b", "c"]


def test_labels_follow_overflows_and_reversed_rows(write):
    stamps, label = (60_000 + 20 * np.arange(600)) % 2**16, np.repeat(["a", "b"], [400, 200])
    expected = [("a", 0, 8), ("b", 8, 11.98)]
    assert labelled(write, table("ms", stamps, label=label)) == expected
    assert labelled(write, table("ms", stamps[::-1], VALUES[::-1], label=label[::-1])) == expected


def test_a_numbered_label_keeps_its_name_when_saved_as_a_decimal(write):
    text = table("time", TIME_S, label=np.repeat(["6", "6.0", "7.5"], 200))
    assert [one[0] for one in labelled(write, text)] == ["6", "7.5"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table("time", TIME_S) + "".join("1" + ",2" * (4 + n % 9) + "\n" for n in range(700)), "[Mm]ost"),
        (re.sub(r",0$", ",1", stappone(), count=200, flags=re.MULTILINE), "most rows as corrupt"),
    ],
    ids=["ragged", "corrupt"],
)
def test_losing_most_rows_is_a_refusal(write, text, cause):
    with pytest.raises(ReadError, match=cause):
        read(write(text))


def test_the_rows_that_fit_are_read_when_asked_for(write):
    text = table("time", TIME_S) + "".join("1" + ",2" * (4 + n % 9) + "\n" for n in range(700))
    with pytest.raises(ReadError, match="Most rows .* too few or too many fields"):
        times(write, text)
    assert times(write, text, roles={2: "unknown_sensor"}) == pytest.approx(TIME_S)


def test_messages_between_rows_are_no_lost_rows(write):
    header, *rows = table("time", TIME_S).splitlines()
    assert times(write, "\n".join([header, *(f"{row}\nsent\nok" for row in rows)])) == pytest.approx(TIME_S)


def test_cases(cases):
    recording = read(cases / "clock_set_mid_recording.csv")
    assert recording.duration_s == pytest.approx(21.98)
    parts = read(cases / "labels_with_clock_restart.csv").labels
    assert [one.end_s - one.start_s for one in parts] == pytest.approx([5.5] * 4, abs=0.03)
