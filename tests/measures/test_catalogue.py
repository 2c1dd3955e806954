"""One definition for every number: what once contradicted itself, on generated and on real recordings."""

import json
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from footfall.analysis.settings import Settings
from footfall.findings.doubts import Doubt
from footfall.findings.wording import sentences
from footfall.formats import read
from footfall.layouts import built_in
from footfall.measures.catalogue import CATALOGUE
from footfall.model.recording import Label, Recording
from footfall.present.document import document
from footfall.present.tables import activity_cells, headlines
from footfall.report import session_report
from footfall.simulate import simulate_scenario
from footfall.study import Study
from tests.cli.test_commands import footfall
from tests.support import samples


def values(study, *keys):
    return {(key, side): one.mean for key in keys for side, one in study.measures[key].values.items()}


@pytest.fixture(scope="module")
def day():
    return Study.of(simulate_scenario("day").recording)


def test_every_entry_is_complete_and_has_a_name_of_its_own():
    assert all(one.title and one.meaning.endswith(".") and one.rests_on for one in CATALOGUE.values())
    assert len({(one.title, one.unit) for one in CATALOGUE.values()}) == len(CATALOGUE)


def test_what_a_recording_cannot_support_is_absent_with_its_reason():
    measures = Study.of(samples.recording_of({"unknown": samples.walk(1)})).measures
    assert measures["stance_time_asymmetry_pct"].lacks == "an insole on each foot" and not measures["cop_y_mm"]
    assert measures["stance_time_s"].both == measures["stance_time_s"].of("unknown").mean > 0


def test_distance_time_and_speed_divide_out_and_typing_leaves_the_steady_speed(recordings):
    recording = read(recordings / "moticon/normal.txt")
    sensed, typed = Study.of(recording), Study.of(recording, Settings(distance_m=10))
    for study in (sensed, typed):
        distance, time, speed, steps, length, cadence = (
            study.measures[key].both
            for key in (
                "distance_m",
                "time_stepping_s",
                "average_speed_m_s",
                "steps",
                "average_stride_length_m",
                "cadence_spm",
            )
        )
        assert (distance / time, 2 * distance / steps, 60 * steps / time) == pytest.approx((speed, length, cadence))
    assert values(sensed, "steady_speed_m_s", "stride_length_m") == values(typed, "steady_speed_m_s", "stride_length_m")
    for side in recording.feet:
        stride, steady, newtons, kilograms = (
            sensed.measures[key].of(side).mean
            for key in ("stride_time_s", "steady_cadence_spm", "peak_load", "peak_load_kg")
        )
        assert (120 / stride, newtons / 9.80665) == pytest.approx((steady, kilograms))


def test_one_asymmetry_in_the_tile_and_the_sentence_with_its_foot():
    study = Study.of(simulate_scenario("limp-first-visit").recording)
    left, right = (study.measures["stance_time_s"].of(side).mean for side in ("left", "right"))
    asymmetry = round(200 * (left - right) / (left + right))
    assert headlines(study)[-1].value == f"+{asymmetry}%" and headlines(study)[-1].detail == "left stays down longer"
    assert f"asymmetry of {asymmetry}%" in study.findings[1]
    feet = dict(zip(("left", "right"), reversed(study.recording.feet.values()), strict=True))
    swapped = replace(study.recording, feet={side: replace(foot, side=side, imu=None) for side, foot in feet.items()})
    assert Study.of(swapped).measures["stance_time_asymmetry_pct"].text() == f"−{asymmetry}% (right higher)"


def test_variability_is_the_deviation_shown_and_the_feet_agree_on_it(recordings):
    study = Study.of(read(recordings / "physionet/SiPt05_01.txt"))
    for side in ("left", "right"):
        stride = study.measures["stride_time_s"].of(side)
        assert study.measures["stride_time_cv_pct"].of(side).mean == pytest.approx(
            100 * stride.sd / stride.mean, abs=0.01
        )
    left, right = (study.measures["step_time_cv_pct"].of(side).mean for side in ("left", "right"))
    assert left == pytest.approx(right, rel=0.25)
    assert study.activities["stepping_s"].sum() == pytest.approx(study.measures["time_stepping_s"].both)


def test_one_foots_stumble_makes_the_others_stride_unsteady_too():
    time_s = np.arange(0, 40, 0.01)
    late = time_s - 0.25 * ((time_s > 20) & (time_s < 21.3))
    feet = {"left": (time_s, samples.hump(time_s, 0.3, 0.72)), "right": (time_s, samples.hump(late, 0.9, 0.72))}
    study = Study.of(samples.recording_of(feet))
    left = study.analysis.steps["left"]
    assert not left["steady"][left["on_s"].between(19.4, 21)].any() and left["steady"].sum() > 24
    assert max(values(study, "step_time_cv_pct").values()) < 0.1


def test_labels_change_no_parameter_and_an_activitys_row_is_its_selection(recordings):
    recording = read(recordings / "pedar/walk.asc")
    plain, labelled = Study.of(recording), Study.of(recording, Settings(edits=((Label(2, 7, "a"), Label(7, 12, "b")),)))
    assert plain.parameters.equals(labelled.parameters)
    table = activity_cells(labelled, labelled.activities)
    highest = labelled.select(activity="a").measures["peak_pressure"]
    row = dict(zip(table.header, next(row for row in table.rows if row[0] == "a"), strict=True))
    assert row["Highest sensor (kPa), left / right"] == f"{highest.text('left')} / {highest.text('right')}"


def test_a_step_that_the_file_cuts_off_gives_no_pressures(recordings):
    study = Study.of(read(recordings / "xsensor/stride.csv"))
    assert list(study.pressures) == ["left"] == list(study.measures["peak_pressure"].values)
    assert not [key for key, reading in study.measures.items() if reading and "asymmetry" in key]


def test_a_mixed_day_opens_on_level_walking(day):
    walking, keys = day.select(activity="walking"), ("cadence_spm", "stride_time_s", "peak_load", "stride_time_cv_pct")
    assert values(day, *keys) == values(walking, *keys) and day.cop_paths["left"].equals(walking.cop_paths["left"])
    assert "level walking" in headlines(day)[1].detail and "a minute in level walking" in day.findings[0]
    assert day.select(activity="running").measures["cadence_spm"].both > 150
    found = document(day)
    assert found["cadence_spm"] == pytest.approx(found["measures"]["overall_cadence_spm"]["both"], abs=0.01)
    assert found["cadence_spm"] > found["measures"]["cadence_spm"]["both"] + 5


def test_a_files_own_gaits_are_kept_apart(hallway):
    labels = (Label(0, 25, "walking"), Label(25, 99, "upstairs"))
    scope = Study.of(replace(hallway.recording, labels=labels)).measures.scope
    assert scope.gait == "walking" and scope.drawn["left"]["on_s"].max() < 25


def test_a_finding_in_doubt_is_held_back(hallway_study):
    said = sentences(hallway_study.measures, [Doubt("slow_release", "…", frozenset({"timing"}))])
    assert "time on the ground are held back" in said[-1] and not any("Both feet" in one for one in said)
    assert any("The distance was" in one for one in said)


def test_flags_choose_a_part_or_say_why_not(write):
    path = write(samples.own_csv())
    part = json.loads(footfall("analyze", path, "--json", "--from", 1, "--to", 4, "--activity", "Walking").stdout)
    assert (part["steps"], part["selection"]) == (5, {"from_s": 1, "to_s": 4, "activity": "walking"})
    for flags, words in (
        (["--from", 9], "within the recording"),
        (["--from", 3, "--to", 2], "start before"),
        (["--activity", "x"], "it has"),
    ):
        done = footfall("analyze", path, *flags)
        assert done.exit_code == 2 and words in done.stderr


INSOLES = {
    "one sensor": (1, "N", None),
    "unplaced sensors": (5, "counts", None),
    "placed, in force": ("infotronic-8", "N", built_in("infotronic-8")),
    "placed, in pressure": ("moticon-16", "kPa", built_in("moticon-16")),
}


@pytest.mark.slow
@pytest.mark.parametrize(("left", "right"), list(permutations(INSOLES, 2)))
def test_a_need_that_only_one_foot_meets_gives_that_foots_value(left, right):
    feet = {}
    for side, (sensors, unit, layout) in {"left": INSOLES[left], "right": INSOLES[right]}.items():
        feet |= samples.recording_of({side: samples.walk(sensors, side, 30)}, unit, layout).feet
    study = Study.of(Recording("table", feet), Settings(body_mass_kg=70, distance_m=20))
    assert set(study.measures["strike_index_pct"].values) - {"both"} == {side for side in feet if feet[side].layout}
    assert document(study)["duration_s"] > 29 and session_report(study, {}).startswith(b"%PDF")
