"""Labels on short bouts, and what rests on them. Everything here is simulated."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from footfall.analysis.settings import Settings
from footfall.formats import read
from footfall.present.cadences import cadences, ribbon_names
from footfall.present.days import bin_minutes, days_of
from footfall.present.document import document
from footfall.present.typical import strike_in_words
from footfall.simulate import Part, Walker, simulate, simulate_scenario
from footfall.simulate.everyday import MOVEMENTS, everyday_script
from footfall.study import Study
from tests.support.samples import hump, recording_of

STAND = Part("stand", 3)


def played(*parts, **how):
    return Study.of(simulate([STAND, *parts, STAND], **how).recording)


def gaits(study):
    return [label for label in study.bouts["label"] if label not in ("standing", "other")]


def kinds(study):
    return [doubt.kind for doubt in study.doubts]


@pytest.mark.parametrize("imu", [True, False])
def test_bouts_that_run_into_one_another_are_told_apart(imu):
    study = played(Part("walk", 9), Part("jog", 12), Part("tiptoe", 9), Part("backward-walk", 8), imu=imu)
    assert gaits(study) == ["walking", "running", "walking", "walking_backwards"] and not study.doubts


def test_a_turn_or_a_kerb_does_not_end_a_walk():
    walk = Part("walk", 10)
    assert gaits(played(walk, Part("slow-walk", 4, 180), walk, Part("slope-down", 3), walk)) == ["walking"]


def test_side_steps_and_stray_steps_count_but_stay_out_of_every_average():
    walk = Part("walk", 20)
    alone, mixed = played(walk), played(walk, STAND, Part("gallop", 14), STAND, Part("slow-walk", 2))
    assert gaits(mixed) == ["walking", "stepping", "stepping"] and mixed.summary.steps == 36 and not mixed.doubts
    for key in ("cadence_spm", "overall_cadence_spm", "stride_time_s", "peak_load"):
        assert mixed.measures[key].of("left" if key == "peak_load" else "both").mean == pytest.approx(
            alone.measures[key].of("left" if key == "peak_load" else "both").mean, rel=0.02
        )
    assert list(cadences(mixed)["label"]) == ["walking"] and ribbon_names(mixed)["stepping"] == "Stepping (16 steps)"


def test_a_shuffle_and_walking_on_the_toes_stay_walking():
    assert gaits(played(Part("walk", 12), Part("shuffle", 30), walker=Walker(variability=0.06))) == ["walking"]
    toes = played(Part("tiptoe", 16))
    assert gaits(toes) == ["walking"] and "forefoot first" in strike_in_words(toes)


def test_without_a_steady_walk_there_is_no_cadence_speed_or_profile():
    study = played(Part("side-step", 2), STAND, Part("side-step", 3))
    found = document(study)
    assert found["steps"] and (found["cadence_spm"], found["speed_m_s"], found["reference"]) == (None, None, [])
    assert "no steady walk" in found["findings"][1] and found["measures"]["average_speed_m_s"]["both"] is None


def test_jumps_and_hops_are_named_and_counted():
    study = played(Part("walk", 10), STAND, Part("jump", 3), STAND, Part("hop", 5))
    counts = {bout["label"]: bout["count"] for bout in document(study)["activities"] if "count" in bout}
    assert counts == {"jumping": 3, "hopping": 5} and "jumped 3 times, hopped 5 times" in study.findings[0]


def test_real_sit_to_stands_are_no_jumps(recordings):
    assert all("jumping" not in set(Study.of(read(path)).bouts["label"]) for path in recordings.glob("sit-to-stand/*"))


def test_the_first_finding_says_what_was_done():
    said = Study.of(simulate_scenario("day").recording).findings[0]
    assert (
        said.startswith("The person walked for 46")
        and "went down stairs, ran, climbed stairs and spent 40 s sitting" in said
    )


@pytest.mark.parametrize("seated_n", [0, 35])
def test_one_raw_insole_at_7_hz_tells_sitting_from_standing(seated_n):
    time_s = np.arange(0, 90, 1 / 7)
    load_n = np.select(
        [time_s < 30, time_s < 50, time_s < 60],
        [750 * hump(time_s, 0.3, 0.75), seated_n, 750 * hump(time_s, 0.3, 0.75)],
        350,
    )
    counts = np.round(200 + 900 * load_n / (load_n + 400) + np.random.default_rng(0).normal(0, 2, len(time_s)))
    bouts = Study.of(recording_of({"left": (time_s, counts)})).bouts
    assert list(bouts["label"]) == ["walking", "sitting", "walking", "standing"]


def test_a_beat_with_no_steps_is_a_doubt_and_slow_squats_are_not():
    time_s = np.arange(0, 40, 1 / 7)
    climb_n = 600 + 200 * np.sin(2 * np.pi * time_s / 1.4)
    assert "lively_without_steps" in kinds(Study.of(recording_of({"left": (time_s, climb_n)}, "N")))
    assert not kinds(played(Part("squat", 15))) and not kinds(played(Part("sway", 15)))


def test_steps_counted_in_noise_are_a_doubt():
    time_s = np.arange(0, 30, 0.02)
    noise = recording_of({"left": (time_s, np.random.default_rng(0).normal(500, 40, len(time_s)))})
    assert kinds(Study.of(noise, Settings("differential", 4, 0)))[0] == "steps_in_noise"


def test_the_simulated_movements_have_the_measured_spreads():
    bouts = [part for seed in range(60) for part in everyday_script(seed) if part.action == "jog"]
    for name in ("stride_s", "duty", "peak"):
        drawn = np.percentile([getattr(part.gait, name) for part in bouts], (10, 50, 90))
        assert drawn == pytest.approx(getattr(MOVEMENTS["jog"], name), rel=0.1)


def test_the_day_view_scales_to_its_recording():
    study = Study.of(replace(simulate_scenario("morning").recording, started=None))
    (day,) = days = days_of(study)
    minutes = day.walking_min(bin_minutes(days))
    assert bin_minutes(days) == 2 and (minutes > 0).sum() > 6 and minutes.max() <= 2 + 1e-9
    assert minutes.sum() == pytest.approx(day.walking_min().sum())


def test_smooth_noise_on_each_foot_is_a_doubt():
    rng, time_s = np.random.default_rng(0), np.arange(6000) / 100
    loads = [2500 * gaussian_filter1d(rng.normal(size=len(time_s)), 8).clip(0) for _ in range(2)]
    feet = {side: (time_s, np.outer(load, (0.5, 0.5))) for side, load in zip(("left", "right"), loads, strict=True)}
    study = Study.of(recording_of(feet, unit="N"))
    assert study.summary.steps > 20 and "steps_in_noise" in kinds(study)


@pytest.mark.parametrize(("apart_s", "steps", "label"), [(0.02, 0, "jumping"), (0.17, 23, "stepping")])
def test_both_feet_agree_on_a_jump_or_a_gallop(apart_s, steps, label):
    time_s = np.arange(1400) / 100
    feet = {}
    for side, lag_s in (("left", 0), ("right", apart_s)):
        landings = sum(hump(time_s, 3.3 + lag_s + 0.62 * beat, 0.33, 100) for beat in range(12))
        load = 1100 * landings + 350 * ((time_s < 3 + lag_s) | (time_s > 10.2 + lag_s))
        feet[side] = (time_s, np.outer(load, (0.5, 0.5)))
    study = Study.of(recording_of(feet, unit="N"))
    assert gaits(study) == [label] and study.summary.steps == pytest.approx(steps, abs=bool(steps))


@pytest.mark.parametrize("rate_hz", [1, 2, 3])
def test_at_the_slowest_rates_noise_gives_no_steps_and_a_walk_amid_it_loses_none(rate_hz, monkeypatch):
    time_s = np.arange(900) / rate_hz
    noise = np.random.default_rng(rate_hz).normal(80, 90, len(time_s)).clip(0)
    assert Study.of(recording_of({"left": (time_s, noise)})).summary.steps == 0
    walking = 900 * np.maximum(np.sin(2 * np.pi * np.arange(900) / 4.3), 0) * (np.abs(np.arange(900) - 450) < 43)

    def counted_in_the_walk():
        landings_s = Study.of(recording_of({"left": (time_s, noise + walking)})).analysis.steps["left"]["on_s"]
        return (np.abs(landings_s * rate_hz - 450) < 43).sum()

    counted = counted_in_the_walk()
    monkeypatch.setattr("footfall.gait.steps._one_foot.MOST_WHITE_CORRELATION", 0)
    assert counted == counted_in_the_walk() > 0


def test_at_the_slowest_rates_a_faint_steady_hum_gives_no_steps():
    rows = np.arange(900)
    height = np.where(np.abs(rows - 450) < 43, 900, 90)
    load = height * np.maximum(np.sin(2 * np.pi * rows / 3.7), 0)
    landings_s = Study.of(recording_of({"left": (rows * 1.0, load)})).analysis.steps["left"]["on_s"]
    assert len(landings_s) >= 18 and (np.abs(landings_s - 450) < 45).all()


@pytest.mark.parametrize("rows_a_reading", [1, 4])
@pytest.mark.parametrize(("stride_s", "dip", "most_error"), [(0.8, 0.2, 0), (0.9, 0.2, 0), (1.5, 1.0, 2)])
def test_at_five_hertz_a_swing_of_one_sample_is_no_dip_but_a_dip_still_is(stride_s, dip, most_error, rows_a_reading):
    chance = np.random.default_rng(3)
    landings_s = np.cumsum(stride_s * chance.uniform(0.85, 1.15, 41))
    time_s = np.arange(round(5 * landings_s[-1])) / 5
    through = np.interp(time_s, landings_s, np.arange(41), left=0.9, right=0.9) % 1 / 0.6
    load = np.clip(np.minimum(through, 1 - through) / 0.15, 0, 1) * (1 - dip * np.exp(-(((through - 0.5) / 0.15) ** 4)))
    rows = np.repeat(800 * load + chance.normal(10, 3, len(load)), rows_a_reading).round()
    study = Study.of(recording_of({"left": (np.arange(len(rows)) / (5 * rows_a_reading), rows)}))
    assert len(study.analysis.steps["left"]) == pytest.approx(40, abs=most_error)
