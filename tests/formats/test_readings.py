"""Whole readings of a table: what is read, what is asked, what is refused, and that every remedy works."""

import gzip

import numpy as np
import pytest

from footfall.errors import NeedsAnswerError, ReadError
from footfall.formats import ReadOptions, read
from footfall.formats.containers.dialect import sniff
from footfall.formats.containers.source import Source
from footfall.formats.registry import plan_head
from footfall.formats.tables.reading import sample
from footfall.layouts import built_in
from footfall.layouts.derive import from_names
from footfall.legacy.tables import classify
from footfall.study import Study
from tests.support.disguises import written
from tests.support.samples import hump, lines, walk

TIME_S, LEFT = walk(4, "left", 12)
RIGHT = walk(4, "right", 12)[1]
NOISE = np.random.default_rng(0).normal(0, 1, (len(TIME_S), 12))


def channels(path, **options):
    return {side: list(foot.channels) for side, foot in read(path, options=ReadOptions(**options)).feet.items()}


def numbered(*numbers):
    return [f"column {number}" for number in numbers]


def pulse(start_s, length_s, stride_s=1.2):
    return (hump(TIME_S, start_s, length_s, stride_s) * (300 + 9 * NOISE[:, round(start_s * 10)])).round()


def test_totals_tell_whose_the_sensors_are(write):
    left_heel, left_toe, right_heel, right_toe = pulse(0, 0.4), pulse(0.3, 0.4), pulse(0.6, 0.4), pulse(0.9, 0.4)
    columns = [TIME_S, left_heel + left_toe, right_heel + right_toe, left_heel, right_heel, right_toe, left_toe]
    assert channels(write(written(None, columns))) == {"left": numbered(4, 7), "right": numbered(5, 6)}


def test_an_identifier_for_each_insole_merges_no_feet(write):
    names = ["time", "left.id", *(f"left.f.{n}" for n in "1234"), "right.id", *(f"right.f.{n}" for n in "1234")]
    rows = [[at, "L001", *one, "R001", *other] for at, one, other in zip(TIME_S, LEFT, RIGHT, strict=True)]
    assert channels(write(lines([names, *rows]))) == {"left": names[2:6], "right": names[7:]}


def test_a_foot_named_once_heads_the_columns_after_it(write):
    rows = [[at, "Right", *other, "Left", *one] for at, one, other in zip(TIME_S, LEFT, RIGHT, strict=True)]
    feet = read(write(lines([["time", *["insole", "s1", "s2", "s3", "s4"] * 2], *rows]))).feet
    np.testing.assert_allclose(feet["left"].values, LEFT, atol=0.01)


def test_a_column_that_names_the_foot_on_the_ground_parts_no_rows(write):
    down = np.where(LEFT.sum(1) > RIGHT.sum(1), "L", "R").tolist()
    rows = [[at, foot, *one, *other] for at, foot, one, other in zip(TIME_S, down, LEFT, RIGHT, strict=True)]
    feet = read(write(lines([["time", "foot", *(f"s{n}" for n in range(8))], *rows]))).feet
    assert [foot.values.shape for foot in feet.values()] == [LEFT.shape] * 2


def test_left_and_right_may_be_the_edges_of_one_insole(write):
    names = ["Back Left", "Back Right", "Front Left", "Front Right"]
    columns = [TIME_S, pulse(0, 0.4), 0.8 * pulse(0, 0.45), pulse(0.3, 0.42), 0.9 * pulse(0.25, 0.45)]
    assert channels(write(written(["time", *names], columns))) == {"unknown": names}


def test_two_named_feet_that_jump_together_stay_two(write):
    names = ["time", "left_p1", "left_p2", "right_p1", "right_p2"]
    assert list(channels(write(written(names, [TIME_S, *(LEFT + NOISE[:, :4]).T])))) == ["left", "right"]


def test_two_running_feet_are_told_apart_though_both_leave_the_ground(write):
    columns = [pulse(start_s + lag_s, 0.22, 0.76) for start_s in (0, 0.38) for lag_s in (0, 0.05)]
    assert channels(write(written(None, [TIME_S, *columns]))) == {"left": numbered(2, 3), "right": numbered(4, 5)}


def test_a_heel_and_a_toe_are_not_two_feet(write):
    assert channels(write(written(None, [TIME_S, pulse(0, 0.35), pulse(0.35, 0.35)]))) == {"unknown": numbered(2, 3)}


def test_a_column_that_rises_in_swing_is_no_second_foot(write):
    assert channels(write(written(None, [TIME_S, *LEFT.T, pulse(1.02, 0.48) / 4.7]))) == {
        "unknown": numbered(2, 3, 4, 5)
    }


def test_named_sensors_that_swing_both_ways_are_read_with_a_warning(write):
    recording = read(write(written(["time", "fsr1", "fsr2"], [TIME_S, *(50 * np.sin(TIME_S * [[5], [6]]))])))
    assert any("swing both ways" in note for note in recording.notes)


def test_a_sensor_that_releases_slowly_is_still_a_foot(write):
    phase = TIME_S % 1.2 / 1.2
    slow = np.where(phase < 0.68, 300, 65 * (1 - phase) / 0.32) + NOISE[:, 0]
    columns = [TIME_S, slow - 200, pulse(0.6, 0.8) + NOISE[:, 1] - 200]
    assert channels(write(written(None, columns))) == {"left": numbered(2), "right": numbered(3)}


def test_inverted_feet_are_told_apart(write):
    columns = [TIME_S, *(4095 - 30 * np.hstack([LEFT, RIGHT])).T]
    assert channels(write(written(None, columns))) == {"left": numbered(2, 3, 4, 5), "right": numbered(6, 7, 8, 9)}


@pytest.mark.parametrize("name", ["R{} (ohm)", "res{}", "fsr{}_kOhm", "Widerstand {} [Ω]"])
def test_a_resistance_falls_under_load(write, name):
    ohms = (1e6 / (1 + LEFT)).round()
    (foot,) = read(write(written(["time", *map(name.format, range(1, 5))], [TIME_S, *ohms.T]))).feet.values()
    assert (foot.side, len(foot.channels), foot.inverted) == ("unknown", 4, True)


def test_load_cells_may_rest_below_zero(write):
    names = [f"cell{number}" for number in range(4)]
    counts = (1000 * LEFT + [-60_000, 84_000, -20_000, 5_000]).round()
    assert channels(write(written(["time", *names], [TIME_S, *counts.T]))) == {"unknown": names}


def test_a_lost_link_s_zeros_do_not_turn_inverted_sensors_over(write):
    counts = (4095 - 20 * LEFT).round()
    counts[200:260] = 0
    assert read(write(written(None, [TIME_S, *counts.T]))).feet["unknown"].inverted


def test_a_mean_of_each_foot_is_no_sensor(write):
    columns = [TIME_S, *LEFT.T, *RIGHT.T, LEFT.mean(axis=1), RIGHT.mean(axis=1)]
    assert channels(write(written(None, columns))) == {"left": numbered(2, 3, 4, 5), "right": numbered(6, 7, 8, 9)}


def test_a_stand_says_that_it_settles_nothing_even_where_the_names_do(write):
    names = ["time", "L1", "L2", "R1", "R2"]
    recording = read(write(written(names, [TIME_S, *(300 + 2 * NOISE[:, :4].cumsum(axis=0)).round().T])))
    assert not recording.how_read.open_points
    assert any("settle nothing" in note for note in recording.notes)


def test_a_dead_sensor_keeps_its_place(write):
    columns = [TIME_S, *LEFT.T, *RIGHT[:, :3].T, 0 * TIME_S]
    assert channels(write(written(None, columns)))["right"] == numbered(6, 7, 8, 9)


@pytest.mark.parametrize("packed", [False, True], ids=["by seeking", "gzipped"])
def test_a_long_stand_at_the_start_hides_nothing(write, monkeypatch, packed):
    monkeypatch.setattr(sample, "MOST_STREAMED_BYTES", 16 << 20 if packed else 1 << 20)
    stand = 50 + np.random.default_rng(1).normal(0, 0.5, (40_000, 8)).round(2)
    values = np.vstack([stand, *[np.hstack([LEFT, RIGHT])] * 20])
    text = written(None, [np.arange(len(values)) / 50, *values.T]).encode()
    assert list(channels(write(gzip.compress(text, 1) if packed else text))) == ["left", "right"]


def test_only_so_much_of_a_packed_file_is_sampled(write, monkeypatch):
    monkeypatch.setattr(sample, "MOST_STREAMED_BYTES", 1 << 20)
    source, taken = Source(write(gzip.compress(written(None, LEFT.T).encode() * 2000, 1))), []
    blocks = source.blocks
    monkeypatch.setattr(source, "blocks", lambda: (taken.append(block) or block for block in blocks()))
    found = sample.across(source, sniff(source.head, ReadOptions()))
    assert (len(taken), found.share) == (1, None)
    assert len(found) <= sample.MOST_ROWS


def test_every_column_has_a_reason():
    text = written(
        ["time", "a1", "a2", "sum", "tilt", "id"], [TIME_S, *LEFT.T[::3], LEFT.T[::3].sum(0), NOISE[:, 0], 0 * TIME_S]
    )
    columns = classify(sniff(text.splitlines(), ReadOptions()))
    assert [one.role for one in columns] == ["time", *["unknown_sensor"] * 2, *["ignore"] * 3]
    assert all(one.reason for one in columns)


def test_the_first_lines_of_a_feed_get_a_plan():
    first = written(None, [*(0 * LEFT[:25]).T, 40 * NOISE[:25, 0]]).splitlines()
    assert [one.kind for one in plan_head(first, ReadOptions()).columns] == [*["sensor"] * 4, "ignore"]


CLOSE = {
    "a second foot under an odd name": written(
        ["time", "fsr1", "fsr2", "fsr3", "fsr4", "uno", "due", "tre"], [TIME_S, *LEFT.T, *RIGHT.T[:3]]
    ),
    "a heel and a toe tip, or two heels": written(None, [TIME_S, pulse(0, 0.3), pulse(0.52, 0.3)]),
    "corners that jump together": written(
        ["time", "heel_left", "toe_left", "heel_right", "toe_right"],
        [TIME_S, *(pulse(0, 0.7) + NOISE[:, :4].T).round(1)],
    ),
    "two families": written(
        ["time", "u1", "u2", "u3", "v1", "v2"], [TIME_S, *LEFT[:, :3].T, pulse(0.2, 0.5, 1.7), pulse(0.3, 0.5, 1.7)]
    ),
}
REFUSED = {
    "motion alone": (
        written(None, [TIME_S, *(30 * np.sin(TIME_S * [[5], [6], [7]])).round(2)]),
        "table of motion alone",
    ),
    "positions": (
        written(["time", "hip_x", "hip_y"], [TIME_S, 2 + np.sin(TIME_S * 5), TIME_S**0.5]),
        "No column looks",
    ),
    "a broken clock": (
        lines(
            [
                ["time", "p1"],
                *([at if n < 200 else "", load] for n, (at, load) in enumerate(zip(TIME_S, LEFT[:, 0], strict=True))),
            ]
        ),
        "most rows",
    ),
}


def open_points(path, **options):
    return {point.kind: point for point in read(path, options=ReadOptions(**options)).how_read.open_points}


@pytest.mark.parametrize("text", CLOSE.values(), ids=CLOSE)
def test_a_close_call_is_doubted_with_no_flag_since_none_did_better(write, text):
    doubts = [doubt for doubt in Study.of(read(write(text))).doubts if doubt.kind.startswith(("reading", "lively"))]
    assert doubts and all(doubt.correctable and not doubt.flag for doubt in doubts)


def test_a_plain_walk_leaves_nothing_open(write):
    how = read(write(written(None, [TIME_S, *LEFT.T, *RIGHT.T, 30 * np.sin(5 * TIME_S)]))).how_read
    assert (how.known, how.left_out, how.open_points) == (False, ("column 10",), ())


def test_a_square_wave_may_be_either_way_up(write):
    path = write(written(["time", "fsr"], [TIME_S, (900 - 700 * hump(TIME_S, 0, 0.76) + NOISE[:, 0]).round()]))
    assert "could be sensors that read highest" in open_points(path)["reading_close"].text
    assert not open_points(path, inverted=True)


def test_two_switches_that_would_fly_upside_down_are_not_doubted(write):
    feet = [(900 * hump(TIME_S, start_s, 0.78) - 600 + NOISE[:, 0]).round() for start_s in (0, 0.6)]
    recording = read(write(written(["time", "left", "right"], [TIME_S, *feet])))
    assert not recording.feet["left"].inverted and not recording.how_read.open_points


def test_sway_is_read_by_names_and_order_and_said_to_settle_nothing(write):
    sway = (300 + 2 * NOISE[:, :4].cumsum(axis=0)).round()
    path = write(written(["time", "ch1", "ch2", "ch3", "ch4"], [TIME_S, *sway.T]))
    assert channels(path) == {"unknown": ["ch1", "ch2", "ch3", "ch4"]}
    assert "settle nothing" in open_points(path)["reading_unsettled"].text


def test_a_lively_column_that_is_left_out_is_a_doubt(write):
    path = write(written(None, [TIME_S, *LEFT.T, pulse(1.02, 0.48) / 4.7]))
    assert "“column 6”" in open_points(path)["lively_left_out"].text
    assert not open_points(path, roles={6: "ignore"})


@pytest.mark.parametrize(("text", "cause"), REFUSED.values(), ids=REFUSED)
def test_a_refusal_names_its_cause_and_no_flag_that_was_not_tried(write, text, cause):
    with pytest.raises(ReadError, match=cause) as refused:
        read(write(text))
    assert "_sensor" not in str(refused.value)


def test_a_reading_that_drops_most_rows_is_refused(write):
    owners = list(zip("LR???", (LEFT, RIGHT, LEFT[::-1], RIGHT[::-1], LEFT / 2), strict=True))
    rows = [[at, side, *values[n]] for n, at in enumerate(TIME_S) for side, values in owners]
    with pytest.raises(ReadError, match="Only 40% of the rows"):
        read(write(lines([["time", "side", "p1", "p2", "p3", "p4"], *rows])))


def test_only_the_rate_is_ever_asked_for(write):
    path = write(written(None, [pulse(0, 0.3), pulse(0.52, 0.3)]))
    with pytest.raises(NeedsAnswerError, match="--rate"):
        read(path)
    assert "reading_close" in open_points(path, rate_hz=50)


def test_a_known_device_is_read_even_in_standing(write):
    path = write(written(None, (300 + NOISE[:, :3]).round(1).T))
    standing = read(path, profiles=lambda _: ("Mine", ReadOptions(rate_hz=50)))
    assert (len(standing.feet["unknown"].channels), standing.how_read.known) == (3, True)


def test_a_profile_that_the_signals_contradict_is_followed_and_doubted(write):
    upright = ReadOptions(inverted=False, roles=dict.fromkeys(range(2, 6), "unknown_sensor"))
    own, another = (
        read(write(written(None, [TIME_S, *values.T])), profiles=lambda _: ("Mine", upright))
        for values in (30 * LEFT, 4095 - 30 * LEFT)
    )
    assert not own.how_read.open_points
    assert not another.feet["unknown"].inverted
    assert ["could be sensors that read highest" in point.text for point in another.how_read.open_points] == [True]


def test_a_profiles_layout_keeps_a_stuck_sensor(write):
    path = write(written(None, [*(10 * LEFT[:, ::3]).T, 1023 + 0 * TIME_S]))
    recording = read(path, profiles=lambda _: ("Mine", ReadOptions(rate_hz=50, layout=built_in("fuzzy-labs-3"))))
    assert recording.feet["unknown"].layout.name == "fuzzy-labs-3"


def test_a_table_of_steps_is_refused(write):
    count = np.arange(80)
    columns = [0.6 * count, count, (700 + 30 * NOISE[:80, 0]).round(), *(150 + 20 * NOISE[:80, 1:3]).round().T]
    with pytest.raises(ReadError, match="is a step, not a sample"):
        read(write(written(["time", "step", "contact_time", "heel_force", "toe_force"], columns)))


def test_samples_beside_the_figures_of_their_step_are_read(write):
    step = np.floor(TIME_S / 1.2)
    path = write(
        written(["time", "step", "stance_time", "cadence", "heel"], [TIME_S, step, 700 + step, 100 - step, LEFT[:, 0]])
    )
    assert channels(path) == {"unknown": ["heel"]}


def test_rows_of_two_devices_with_nothing_to_tell_them_apart_are_refused(write):
    with pytest.raises(ReadError, match="two devices"):
        channels(write(written(None, np.hstack([LEFT, RIGHT]).reshape(-1, 4).T)), rate_hz=100)


def test_motion_with_a_barometer_and_a_flag_still_pairs_with_pressure(write):
    names = ["time", "acc_x", "acc_y", "acc_z", "pressure", "moving"]
    columns = [TIME_S, *(NOISE[:, :3] / 50 + [0, 0, 1]).T, 1009 + NOISE[:, 3] / 30, pulse(0, 0.5) > 0]
    motion = write(written(names, columns), "walk_imu.csv")
    with pytest.raises(ReadError, match="only motion sensors"):
        read(motion)
    foot = read(write(written(["time", "p1"], [TIME_S, LEFT[:, 0]]), "walk.csv"), motion).feet["unknown"]
    assert (foot.channels, set(foot.imu.groups)) == (("p1",), {"acc", "baro"})


def test_an_unknown_unit_is_said_to_be_counts(write):
    recording = read(write(written(["time", "p1 [furlong]", "p2 [furlong]"], [TIME_S, *LEFT.T[::3]])))
    assert any("“furlong” is no known unit" in note for note in recording.notes)


def test_names_place_sensors_only_by_whole_words():
    assert from_names(["column1", "column2", "column3"]) is None
    assert list(from_names(["L_Heel", "L_MetaM", "L_MetaL", "fsr_mth3"]).regions) == [
        "heel",
        "medial_forefoot",
        "lateral_forefoot",
        "central_forefoot",
    ]


@pytest.mark.parametrize(
    ("name", "rate_hz", "sensors", "steps"),
    [
        ("insole_id_merges_feet.csv", None, 4, {"left": 20, "right": 20}),
        ("angles_as_sensors.csv", None, 4, {"left": 20, "right": 20}),
        ("one_insole_front_left_right.csv", None, 5, {"unknown": 20}),
        ("headerless_totals_interleaved_feet.csv", 50, 2, {"left": 20, "right": 20}),
        ("matlab_matrix.mat", 50, 2, {"left": 20, "right": 20}),
        ("matrix_in_cell_beside_pose.csv", None, 24, {"left": 10, "right": 10}),
        ("json_pretty.json", 50, 4, {"left": 9, "right": 9}),
    ],
)
def test_the_cases(cases, name, rate_hz, sensors, steps):
    recording = read(cases / name, options=ReadOptions(rate_hz=rate_hz))
    assert {len(foot.channels) for foot in recording.feet.values()} == {sensors}
    assert Study.of(recording).summary.steps_by_side == steps


def test_the_case_of_a_row_for_each_step(cases):
    with pytest.raises(ReadError, match="is a step, not a sample"):
        read(cases / "one_row_per_step.csv")
