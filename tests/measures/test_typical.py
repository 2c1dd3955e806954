"""The reference profile, the pattern of a walk, and its episodes."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from footfall.analysis.settings import Settings
from footfall.formats import read
from footfall.measures.catalogue._stride_shape import landmarks_of, phase_coordination_pct
from footfall.present.typical import profile_lines, strike_in_words
from footfall.simulate import simulate_scenario
from footfall.study import Study
from tests.cli.test_commands import footfall
from tests.support.samples import hump, recording_of


def walker(stride_s=1.08, stance=(0.61, 0.61), jitter=0.018, strides=60, unit="N", seed=0, change=None):
    """Two feet, from each stride's time. ``change`` may alter those times."""
    times_s = stride_s * np.random.default_rng(seed).normal(1, jitter, strides)
    times_s = change(times_s) if change else times_s
    time_s = np.arange(0, times_s.sum(), 0.01)
    phase = np.interp(time_s, np.cumsum(np.append(0, times_s)), np.arange(strides + 1))
    feet = {
        side: (time_s, 700 * hump(phase, start, share, 1))
        for side, start, share in zip(("left", "right"), (0.2, 0.7), stance, strict=True)
    }
    return recording_of(feet, unit)


def flagged(study):
    return [mark.aspect.key for mark in study.profile if mark.flagged]


def test_a_typical_walk_says_that_nothing_stands_out_and_against_whom():
    study = Study.of(walker())
    assert not flagged(study) and len(profile_lines(study)) == 6
    assert any("50 healthy adults aged" in one and "nothing stands out" in one for one in study.findings)


def test_the_headline_names_at_most_three_things_from_different_domains():
    study = Study.of(walker(1.2, (0.74, 0.64), 0.07))
    domains = [mark.aspect.domain for mark in study.profile if mark.flagged]
    assert len(set(domains)) == len(domains) == 3 < sum(bool(mark.standing_out) for mark in study.profile)
    assert any("three things stand out most" in one for one in study.findings)


def test_a_slight_limp_names_its_foot_and_is_not_also_called_even():
    said = " ".join(Study.of(walker(stance=(0.59, 0.624))).findings)
    assert "a longer time on the right foot" in said and "about the same" not in said


def test_ranges_are_used_only_where_they_hold():
    def held(study):
        return {mark.aspect.key for mark in study.profile if mark.verdict != "cannot_tell"}

    assert held(Study.of(walker())) - held(Study.of(walker(unit="counts"))) == {
        "stance_time_asymmetry_pct",
        "phase_coordination_pct",
    }
    assert not held(Study.of(walker(), Settings(age_years=12)))
    day = Study.of(simulate_scenario("day").recording)
    assert held(day) and not day.select(activity="running").profile and not held(Study.of(walker(strides=4)))


def test_a_person_outside_the_cohort_is_told():
    said = [" ".join(Study.of(walker(), Settings(age_years=age)).findings) for age in (25, 70, 97, 12)]
    assert ["younger" in one for one in said] == [True, False, False, False] and "older than the" in said[2]
    assert "A child is not held against adults' ranges" in said[3] and "stands out" not in said[3]


def test_real_walks_on_other_insoles_and_a_slow_one(recordings):
    assert not flagged(Study.of(read(recordings / "moticon/normal.txt")))
    assert "steady_speed_m_s" in flagged(Study.of(read(recordings / "moticon/slow.txt")))
    found = json.loads(footfall("analyze", recordings / "physionet/GaPt03_01.txt", "--json").stdout)
    support = next(one for one in found["reference"] if one["key"] == "double_support_pct")
    assert (support["verdict"], support["flagged"]) == ("outside", False) and support["value"] > support["high"]
    assert "go with a slow walk" in " ".join(found["findings"])


def test_phase_coordination_by_hand():
    strides = pd.DataFrame({"on_s": [0.0, 1, 2, 3], "cycle_s": 1.0})
    # Phases of 162° and 198° by turns: 10% from 180° on average, with a deviation of 20.78°.
    index_pct, count = phase_coordination_pct(strides, np.array([0.45, 1.55, 2.45, 3.55]))
    assert (index_pct, count) == (pytest.approx(10 + 100 * 20.785 / 180, abs=0.01), 4)


def test_the_load_curves_landmarks_and_a_curve_that_has_none(hallway):
    two = np.interp(np.arange(101), (0, 25, 48, 76, 100), (0, 800, 550, 780, 0))
    assert landmarks_of(two[None]).iloc[0].tolist() == [800, 550, 780, 25, 48, 76]
    assert landmarks_of(np.sin(np.linspace(0, np.pi, 101))[None]).empty
    study = Study.of(hallway.recording, Settings(body_mass_kg=72))
    peak, first, valley = (
        study.measures[key].of("left").mean for key in ("peak_load", "first_peak_pct_bw", "valley_pct_bw")
    )
    assert valley < first == pytest.approx(100 * peak / 72 / 9.80665, rel=0.05)
    assert strike_in_words(study) == "Strike pattern, on average: heel first."


def test_a_burst_and_a_stop_are_listed_and_a_gap_is_no_stop():
    def hurry(times_s):
        times_s[20:23] = 0.6
        return times_s

    recording = walker(change=hurry)
    (burst,) = Study.of(recording).episodes
    assert (burst.kind, burst.start_s) == ("quick_steps", pytest.approx(21.3, abs=0.7)) and burst.steps >= 5
    time_s = np.arange(0, 40, 0.01)
    phase = np.interp(time_s, (0, 15.25, 19.25, 40), (0, 15.25, 15.25, 36))
    feet = {side: (time_s, 700 * hump(phase, start, 0.62, 1)) for side, start in (("left", 0.2), ("right", 0.7))}
    (stop,) = Study.of(recording_of(feet, "N")).episodes
    assert (stop.kind, stop.start_s, stop.end_s) == ("stop", pytest.approx(15.2, abs=0.1), pytest.approx(19.7, abs=0.1))
    kept = (time_s < 15.3) | (time_s > 19.2)
    assert not Study.of(
        recording_of({side: (own[kept], load[kept]) for side, (own, load) in feet.items()}, "N")
    ).episodes


def test_a_turn_needs_a_gyroscope(hallway_study):
    (turn,) = (one for one in hallway_study.episodes if one.kind == "turn")
    assert abs(turn.turn_deg) == pytest.approx(180, abs=25)
    feet = {side: replace(foot, imu=None) for side, foot in hallway_study.recording.feet.items()}
    assert not [one for one in Study.of(replace(hallway_study.recording, feet=feet)).episodes if one.kind == "turn"]


def test_the_stalls_of_a_real_walk_are_described_and_not_named(recordings):
    found = json.loads(footfall("analyze", recordings / "physionet/SiPt05_01.txt", "--json").stdout)
    starts_s = np.array([one["start_s"] for one in found["episodes"] if one["kind"] == "stop"])
    assert all(np.abs(starts_s - stall_s).min() < 1.5 for stall_s in (35, 72)) and "freez" not in json.dumps(found)
