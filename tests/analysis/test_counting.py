"""The default method."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from footfall.analysis.counting import analyse, toggled
from footfall.analysis.settings import Settings
from footfall.gait.steps import screening
from footfall.simulate import Part, simulate
from footfall.simulate.scripts import GAITS, TAPS
from footfall.study import Study
from tests.support.samples import hump, recording_of

TIME_S = np.arange(3000) / 100
RNG = np.random.default_rng(1)


def landings(feet, **more):
    return {side: steps["on_s"].to_numpy() for side, steps in analyse(recording_of(feet, **more)).steps.items()}


def between_stands(action, amount, **more):
    return simulate([Part("stand", 3), Part(action, amount), Part("stand", 3)], **more)


def test_events_match_the_simulator(hallway, hallway_study):
    for side, steps in hallway_study.analysis.steps.items():
        assert steps["on_s"].to_numpy() == pytest.approx(hallway.contacts_s[side][:, 0], abs=0.03)
        assert steps["off_s"].to_numpy()[:-1] == pytest.approx(hallway.contacts_s[side][:-1, 1], abs=0.04)


@pytest.mark.slow
@given(st.floats(1e-3, 1e3), st.floats(-100, 100), st.floats(0, 1e6), st.sampled_from(["counts", "N"]))
def test_scale_offset_and_time_shift_change_nothing(hallway, scale, offset, shift_s, unit):
    feet = {
        side: (foot.time_s + shift_s, (foot.values[:] + offset) * scale)
        for side, foot in hallway.recording.feet.items()
    }
    assert [len(found) for found in landings(feet, unit=unit).values()] == [42, 42]


def test_swapping_the_feet_mirrors_the_result(hallway):
    left, right = ((foot.time_s, foot.values[:]) for foot in hallway.recording.feet.values())
    plain, swapped = (
        Study.of(recording_of(feet, "kPa", "smart-insole-48"))
        for feet in ({"left": left, "right": right}, {"left": right, "right": left})
    )
    np.testing.assert_array_equal(plain.parameters["left_mean"], swapped.parameters["right_mean"])
    np.testing.assert_allclose(plain.parameters["symmetry_pct"], -swapped.parameters["symmetry_pct"])
    np.testing.assert_allclose(plain.cop_paths["left"]["x_mm"], -swapped.cop_paths["right"]["x_mm"])


STEPS = hump(TIME_S, 0.3, 0.72)
HEEL, TOE = hump(TIME_S, 0.3, 0.28), hump(TIME_S, 0.76, 0.26)


@pytest.mark.parametrize(
    "values",
    [
        np.column_stack([HEEL, TOE]),
        STEPS + 0.3 + 0.1 * hump(TIME_S, 1.15, 0.2),
        STEPS + TIME_S / 20,
        STEPS * np.linspace(1, 0.2, 3000),
        STEPS + RNG.normal(0, 0.04, 3000),
        np.column_stack([STEPS, 0 * STEPS, np.full(3000, 9)]),
        STEPS > 0.5,
    ],
    ids=[
        "dip to zero",
        "residual load",
        "drift",
        "fading",
        "noise",
        "dead and stuck",
        "on-off switch",
    ],
)
def test_faulty_signals_are_still_counted(values):
    assert landings({"left": (TIME_S, values)})["left"] == pytest.approx(0.3 + 1.2 * np.arange(25), abs=0.08)


def test_a_sensor_that_sticks_midway_costs_only_the_next_step():
    found = landings({"left": (TIME_S, np.column_stack([STEPS, 0.4 * (TIME_S > 15)]))})["left"]
    expected = np.delete(0.3 + 1.2 * np.arange(25), 13)
    assert found[np.abs(found - 15.9) > 0.1] == pytest.approx(expected, abs=0.08)


def test_nothing_is_timed_across_a_gap():
    kept = (TIME_S < 10.2) | (TIME_S > 14.2)
    study = Study.of(recording_of({"left": (TIME_S[kept], STEPS[kept])}))
    assert study.summary.steps_by_side["left"] == 22
    assert study.analysis.steps["left"]["stride_time_s"].max() == pytest.approx(1.2, abs=0.01)
    assert "a gap of 4.0 s" in study.caveats.problems[0]


STEPPING = [name for name, gait in GAITS.items() if gait.label == "stepping"]


@pytest.mark.parametrize("gait", STEPPING)
def test_stepping_is_counted_and_told_from_the_walk_before_it(gait):
    stand = Part("stand", 3)
    study = Study.of(
        simulate([stand, Part("walk", 14), stand, Part(gait, 6, 90 * (gait == "potter")), stand]).recording
    )
    assert study.summary.steps == 20
    assert list(study.bouts["label"]) == ["standing", "walking", "standing", "stepping", "standing"]


@pytest.mark.parametrize("gait", [name for name in GAITS if name not in ("side-step", "potter")])
def test_every_gait_is_counted_and_named(gait):
    study = Study.of(between_stands(gait, 14).recording)
    assert study.summary.steps == 14
    assert list(study.bouts["label"]) == ["standing", GAITS[gait].label, "standing"]


@pytest.mark.parametrize("sides", [("left", "right"), ("right",)], ids=["two feet", "one foot"])
@pytest.mark.parametrize("action", [*TAPS, "jump", "squat", "sway", "stand", "sit"])
def test_movements_in_place_are_not_steps(action, sides):
    study = Study.of(between_stands(action, 8, sides=sides).recording)
    assert study.summary.steps == 0
    assert study.caveats.problems[0].startswith("No gait was found")


def test_jumps_on_the_toes_of_one_insole_are_not_steps():
    bounce = np.maximum(np.sin(2 * np.pi * TIME_S / 0.7) + 0.35, 0) * 900
    values = np.column_stack([0.05 * bounce, bounce])
    assert not len(landings({"left": (TIME_S, values)}, unit="N", layout="shad-2")["left"])


@pytest.mark.parametrize(
    "noise",
    [RNG.normal(500, 3, (3000, 4)), RNG.normal(0, 0.3, (3000, 4)).round(), np.zeros((3000, 4))],
    ids=["hiss", "flicker", "flat"],
)
def test_an_unworn_insole_has_no_steps(noise):
    assert not len(landings({"left": (TIME_S, noise)})["left"])


def test_thresholds_explain_the_count(hallway_study):
    steps, (level,) = (
        hallway_study.analysis.steps["left"],
        hallway_study.analysis.thresholds["left"].itertuples(),
    )
    assert (steps["rise"] > level.high).all() and (steps["fall"].dropna() < level.low).all()
    for settings, reason in (
        (Settings(high=steps["rise"].median()), screening.BELOW_HIGH),
        (Settings(low=steps["fall"].median()), screening.ABOVE_LOW),
    ):
        moved = analyse(hallway_study.recording, settings, hallway_study.survey)
        assert len(moved.steps["left"]) == pytest.approx(21, abs=1)
        assert set(moved.rejected["left"]["reason"]) == {reason}


def test_exclude_restore_and_trim(hallway_study):
    def again(**changes):
        return analyse(hallway_study.recording, Settings(**changes), hallway_study.survey)

    on_s = hallway_study.analysis.steps["left"]["on_s"][5]
    excluded = again(**toggled(hallway_study.analysis, "left", on_s))
    assert excluded.rejected["left"].to_numpy().tolist() == [[on_s, screening.EXCLUDED]]
    assert toggled(excluded, "left", on_s) == {"excluded": (), "restored": ()}
    assert again(high=1e9, **toggled(again(high=1e9), "left", on_s)).steps["left"]["on_s"].tolist() == [on_s]
    trimmed = again(trim_s=(on_s - 0.1, on_s + 2.5))
    assert (len(trimmed.steps["left"]), len(trimmed.steps["right"])) == (3, 2)
