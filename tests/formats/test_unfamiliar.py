"""Other people's tables, and small inputs of each kind of fault, against their right readings."""

import pytest

import footfall
from footfall.errors import ReadError


def found(path, rate):
    document = footfall.analyze(path, rate=rate).to_dict()
    feet = document["feet"].values()
    return [foot["sensors"] for foot in feet], sum(foot["steps"] for foot in feet), document


@pytest.mark.parametrize(
    ("name", "rate", "sensors", "landings", "inverted"),
    [
        ("reads_high_unloaded.csv", None, [2], 161, True),
        ("socks.csv", 25, [3, 3], 121, None),
        ("two_sensors.mat", 100, [2, 2], 54, False),
        ("front_left_right.csv", None, [5], 30, False),
        ("channel_in_cell.csv", None, [8], 16, False),
        ("five_hertz.csv", 5, [5], 33, None),
        ("insole_id.csv", None, [16, 16], 85, False),
    ],
)
def test_a_real_walk_is_right_at_the_first_guess(recordings, name, rate, sensors, landings, inverted):
    path = recordings / "unfamiliar" / name
    counts, counted, document = found(path, rate)
    assert (counts, document["doubts"], document["reading"]["known"]) == (sensors, [], False)
    assert counted == pytest.approx(landings, abs=1)
    if inverted is not None:
        assert any("turned over" in warning for warning in document["warnings"]) == inverted


@pytest.mark.parametrize(
    ("name", "rate", "sensors"),
    [("with_force_plate.csv", None, [12]), ("frozen.xlsx", 20, [89])],
)
def test_no_real_sensor_is_dropped(recordings, name, rate, sensors):
    recording = footfall.read(recordings / "unfamiliar" / name, rate=rate)
    assert [len(foot.channels) for foot in recording.feet.values()] == sensors


def test_uneven_steps_still_show_which_way_up_the_sensors_are(recordings):
    """The force plate in the same file rises as the sensors fall."""
    assert footfall.read(recordings / "unfamiliar/with_force_plate.csv").feet["unknown"].inverted


def test_standing_is_read_by_order_and_settles_nothing(recordings):
    recording = footfall.read(recordings / "unfamiliar/standing.csv")
    assert [foot.channels[0] for foot in recording.feet.values()] == ["Sensor1", "Sensor9"]
    assert [point.kind for point in recording.how_read.open_points] == ["reading_unsettled"]
    assert found(recordings / "unfamiliar/standing.csv", None)[1] == 0


@pytest.mark.parametrize(("name", "cause"), [("row_per_step.csv", "is a step"), ("imu_only.csv", "motion alone")])
def test_a_real_table_without_samples_of_pressure_is_refused_with_no_flag(recordings, name, cause):
    with pytest.raises(ReadError, match=cause) as refused:
        footfall.read(recordings / "unfamiliar" / name)
    assert "column=" not in str(refused.value)


@pytest.mark.parametrize(
    ("name", "rate", "sensors", "stance_pct"),
    [("inverted_two_sensors.csv", None, 2, 63), ("faint_forefoot.csv", 100, 2, 62), ("short_names.csv", None, 3, None)],
)
def test_sensors_that_load_in_turn_are_kept(cases, name, rate, sensors, stance_pct):
    counts, _, document = found(cases / name, rate)
    assert (set(counts), document["doubts"]) == ({sensors}, [])
    if stance_pct:
        assert next(iter(document["feet"].values()))["stance_pct"] == pytest.approx(stance_pct, abs=4)


def test_the_library_says_how_an_unfamiliar_table_was_read(recordings):
    result = footfall.analyze(recordings / "unfamiliar/reads_high_unloaded.csv")
    summary = "1 foot, 2 sensors, 16 Hz, 161 landings"
    assert result.to_dict()["reading"] == {"known": False, "summary": summary, "left_out": ["column 4", "column 5"]}
    assert f"read as {summary}; the sensors read highest when unloaded." in repr(result)


def test_a_vendors_file_is_known(recordings):
    result = footfall.analyze(recordings / "loadsol/walk.txt")
    assert result.to_dict()["reading"]["known"]
    assert "unfamiliar" not in repr(result)


def test_a_cell_that_the_shoe_presses_in_swing_keeps_its_place_in_the_array(recordings):
    (foot,) = footfall.read(recordings / "course/stairs_up_plantar.csv").feet.values()
    assert (len(foot.channels), foot.layout.name) == (45, "research-45")
