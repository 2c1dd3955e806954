"""Lines that a clinician may act on: each against the recording that would make it false, or falsely calming."""

import json

import numpy as np
import pytest

from footfall.analysis.settings import Settings
from footfall.analysis.timed_test import TimedTest
from footfall.errors import FootfallError
from footfall.findings.pressure import hot_spots_in_words, is_surely_under_the_limit
from footfall.formats import read
from footfall.measures.events.proposed_test import propose
from footfall.model.recording import Label
from footfall.present.comparison import compare
from footfall.present.document import document
from footfall.present.export import summary_table
from footfall.present.goals import AT_LEAST, AT_MOST, Goal, as_stored, goals_from
from footfall.present.plain_text import summary_text
from footfall.present.progress import gait_trends, goals_in_words, places_in_time
from footfall.simulate import simulate_scenario
from footfall.study import Study
from tests.cli.test_commands import footfall
from tests.measures.test_margins import scaled
from tests.measures.test_typical import walker
from tests.support.samples import recording_of
from tests.support.visits import history_of

TIME_S = np.arange(0, 30, 0.01)
WALKER_KG = 2 * 700 * 0.55 / 9.80665


def said(recording, **settings):
    return " ".join(Study.of(recording, Settings(**settings)).findings)


def standing(left_n, right_n=350):
    noise = np.random.default_rng(0).normal(0, 3, (2, len(TIME_S)))
    return recording_of({"left": (TIME_S, left_n + noise[0]), "right": (TIME_S, right_n + noise[1])}, "N")


def noisy(recording):
    """Flat tops would pass for full sensors."""
    random = np.random.default_rng(0)
    feet = {
        side: (foot.time_s, random.normal(1, 0.01, foot.values.shape) * foot.values[:])
        for side, foot in recording.feet.items()
    }
    return recording_of(feet, "N")


def test_hops_count_against_the_limit(recordings):
    path = recordings.parent / "cases/hops_over_limit.csv"
    found = json.loads(footfall("analyze", path, "--limit-kg", "120", "--affected", "left", "--json").stdout)
    assert [found["measures"]["loadings_over_limit"][side] for side in ("left", "right")] == [8, None]
    assert found["measures"]["heaviest_step_kg"]["left"] == pytest.approx(169, abs=1)
    assert "went over the 120 kg limit 8 times" in found["findings"][1]


def test_standing_at_the_limit_is_one_long_loading():
    measures = Study.of(standing(295), Settings(weight_limit=30, affected_side="left")).measures
    assert measures["loadings_over_limit"].of("left").mean == 1 and measures["time_over_limit_s"].of("left").mean > 10


def test_a_step_with_two_peaks_is_one_loading():
    phase = TIME_S % 1.2
    load_n = np.interp(phase, (0.1, 0.25, 0.45, 0.65, 0.8), (0, 900, 380, 900, 0))
    study = Study.of(recording_of({"left": (TIME_S, load_n)}, "N"), Settings(weight_limit=60))
    assert study.measures["loadings_over_limit"].of("left").mean == 25


def test_under_the_limit_is_said_only_where_nothing_hides_a_peak():
    assert "left foot kept under the 50 kg limit" in said(standing(295), weight_limit=50)
    kept = (TIME_S < 10) | (TIME_S > 14)
    gappy = recording_of({side: (TIME_S[kept], foot.values[:][kept]) for side, foot in standing(295).feet.items()}, "N")
    assert "cannot be told, because of gaps" in said(gappy, weight_limit=50)
    assert "because of insoles that do not add up" in said(standing(295), weight_limit=33, body_mass_kg=73)
    assert "cannot be checked: that needs sensors calibrated" in said(walker(unit="counts"), weight_limit=50)
    assert "cannot be checked: that needs the body mass" in said(walker(), weight_limit=50, weight_limit_unit="%")


def test_insoles_that_misweigh_the_body_are_doubted_and_can_be_scaled():
    low, settings = scaled(walker(), left=0.7, right=0.7), {"body_mass_kg": WALKER_KG, "weight_limit": 60}
    (doubt,) = Study.of(low, Settings(**settings)).doubts
    assert "may read 30% low" in doubt.text and doubt.flag == "--scale-to-mass"
    assert "cannot be told" in said(low, **settings) and "left foot kept under the 60 kg limit:" not in said(
        low, **settings
    )
    mended = Study.of(low, Settings(**settings, scale_to_mass=True))
    assert not mended.doubts and mended.measures["heaviest_step_kg"].of("left").mean == pytest.approx(71.4, abs=1)
    assert "went over the 60 kg limit" in mended.findings[1] and "scaled by 1.43" in mended.findings[-1]
    with_aid = Study.of(low, Settings(**settings, scale_to_mass=True, condition="aid"))
    assert not with_aid.doubts and with_aid.analysis.load_scale == 1


@pytest.mark.parametrize(
    ("stopwatch_s", "words"),
    [
        (60, "took 60.0 s (by stopwatch). That reaches 13.5 s"),
        (13.5, "That reaches"),
        (13.47, "13.47 s (by stopwatch). That is under"),
    ],
)
def test_a_timed_up_and_go_gives_its_result_first(stopwatch_s, words):
    text = said(walker(), tests=(TimedTest("timed_up_and_go", 0, 0, stopwatch_s=stopwatch_s),), age_years=75)
    assert words in text and "slower than average at this age" in text and "not abnormal" not in text


def test_a_stopwatch_time_has_limits():
    for kind, stopwatch_s in (("timed_up_and_go", 0.2), ("timed_up_and_go", float("nan")), ("walk_6min", 360)):
        with pytest.raises(FootfallError, match="stopwatch"):
            TimedTest(kind, 0, 0, stopwatch_s=stopwatch_s)


def test_a_test_that_the_load_does_not_show_is_doubted_everywhere():
    key, marked = "timed_up_and_go_s", Study.of(walker(), Settings(tests=(TimedTest("timed_up_and_go", 0, 60),)))
    printed = document(marked)
    assert [doubt["kind"] for doubt in printed["doubts"]] == printed["measures"][key]["doubts"] == ["timed_test"]
    assert "doubts" not in printed["measures"]["cadence_spm"]
    assert "took 60.0 s (in doubt)." in " ".join(marked.findings) and "falls" not in " ".join(marked.findings)
    assert "nothing like this test" in summary_text(marked, {})
    assert summary_table(marked).set_index("measure").loc[key, "in_doubt"]
    visits = history_of({"first": marked, "second": marked}).visits
    trend = gait_trends(visits, {})[0]
    assert np.isnan(trend.values["both"]).all() and trend.doubted["both"][1] == 60


def test_real_sit_to_stands_are_believed_where_they_are_marked(recordings):
    assert not any(Study.of(read(path)).doubts for path in recordings.glob("sit-to-stand/*.csv"))
    recording = read(recordings / "sit-to-stand/trial1.csv")

    start_s, end_s = propose(Study.of(recording).measures.scope, "sit_to_stand_5")
    ends_s = (end_s, (start_s + end_s) / 2)
    doubts = [
        Study.of(recording, Settings(tests=(TimedTest("sit_to_stand_5", start_s, to_s),))).doubts for to_s in ends_s
    ]
    assert [[doubt.kind for doubt in own] for own in doubts] == [[], ["timed_test"]]


def test_a_worse_timed_test_is_not_hidden_behind_nothing_has_changed():
    before, after = (
        Study.of(walker(), Settings(tests=(TimedTest("timed_up_and_go", 0, 0, stopwatch_s=time_s),)))
        for time_s in (9, 40)
    )
    assert "went from 9.0 to 40.0 s" in " ".join(compare(before, after).findings)


def test_a_marked_ten_metre_walk_gives_the_profile_its_speed():
    def speed(time_s):
        study = Study.of(walker(), Settings(tests=(TimedTest("walk_10m", 5, 5 + time_s, 10, flying_start=True),)))
        entry = document(study)["reference"][0]
        return entry["key"], entry["verdict"]

    assert [speed(8), speed(20)] == [("walk_10m_speed_m_s", "within"), ("walk_10m_speed_m_s", "outside")]


def test_large_cells_can_show_over_but_not_under(recordings):
    study = Study.of(read(recordings / "moticon/normal.txt"))
    assert "Outlined, over 200 kPa: right big toe" in hot_spots_in_words(study.measures)
    higher = Study.of(study.recording, Settings(pressure_limit_kpa=900)).measures
    assert "may still be over it" in hot_spots_in_words(higher) and not is_surely_under_the_limit(higher)


def test_the_mean_peak_says_what_it_is_and_the_highest_moment_follows():
    study = Study.of(simulate_scenario("day").recording, Settings(edits=((Label(55, 80, "with a bag"),),)))
    mean, moment = (line for line in study.findings if "kPa" in line)
    highest_kpa = max(foot.signals["maximum"][:].max() for foot in study.recording.feet.values())
    assert mean.startswith("Averaged over steps of level walking") and f"{highest_kpa:,.0f} kPa" in moment
    foot = max(study.recording.feet.values(), key=lambda foot: foot.signals["maximum"][:].max())
    assert moment.endswith(f"(with a bag, at {foot.time_s[:][foot.signals['maximum'][:].argmax()]:.0f} s).")


def test_only_quiet_standing_on_both_feet_is_sway():
    noise = 1 + np.random.default_rng(0).normal(0, 0.004, (2, len(TIME_S), 2))

    def stand(*, with_tricks):
        heel_n, toe_n = np.full((2, 2, len(TIME_S)), 175.0)
        if with_tricks:
            on_toes, on_one_leg = (TIME_S > 18) & (TIME_S < 22), TIME_S > 25
            heel_n[:, on_toes], toe_n[:, on_toes] = 0, 350
            heel_n[:, on_one_leg] = toe_n[:, on_one_leg] = [[350], [0]]
        values = np.stack([heel_n, toe_n], axis=2) * noise
        return Study.of(recording_of({"left": (TIME_S, values[0]), "right": (TIME_S, values[1])}, "N", "shad-2"))

    quiet, mixed = stand(with_tricks=False).measures, stand(with_tricks=True)
    assert mixed.measures["sway_area_mm2"].both == pytest.approx(quiet["sway_area_mm2"].both, rel=0.3)
    assert mixed.measures["sway_duration_s"].both == pytest.approx(17, abs=0.5) and quiet["sway_duration_s"].both > 28


def test_nothing_stands_out_names_the_stops_that_it_leaves_out():
    halting = walker(change=lambda times_s: np.where(np.arange(len(times_s)) == 30, 5.0, times_s))
    assert "That is of steady walking, and leaves out" in said(halting) and "leaves out" not in said(walker())


def test_a_goal_has_a_way_and_an_asymmetry_counts_on_either_foot():
    cadence, asymmetry = "steady_cadence_spm", "stance_time_asymmetry_pct"
    walks = {"first": walker(1.0, (0.66, 0.58)), "second": walker(1.3, (0.57, 0.66))}
    visits = history_of({day: Study.of(walk) for day, walk in walks.items()}).visits
    goals = [Goal(cadence, 100, AT_LEAST), Goal(cadence, 100, AT_MOST), Goal(asymmetry, 5, AT_MOST), Goal(cadence, 100)]
    reached = [goals_in_words(visits, {goal.key: goal})[0].endswith("so it is reached.") for goal in goals]
    assert reached == [False, True, False, True]
    stored = as_stored({goal.key: goal for goal in goals[1:3]})
    assert list(goals_from(stored).values()) == goals[1:3] and dict(stored)[cadence] == 100


def test_visits_lie_on_a_true_time_axis():
    assert places_in_time(["2025-01-01", "2025-01-11", "2025-04-11"]).tolist() == [0, 0.1, 1]
    assert places_in_time(["2025-01-01", "undated, no. 2", "2025-04-11"]).tolist() == [0, 0.5, 1]


def test_one_insole_that_reads_low_cannot_show_a_foot_under_its_limit():
    lopsided = noisy(scaled(walker(), left=0.8, right=1.4))
    settings = {"body_mass_kg": 85, "weight_limit": 65, "affected_side": "left"}
    assert "cannot be told, because of steps that read less than the body's weight" in said(lopsided, **settings)
    assert "kept under the 65 kg limit, if the insole reads true" in said(lopsided, **settings, condition="aid")


def test_lost_samples_or_a_heel_sensor_may_hide_a_peak():
    foot = noisy(walker()).feet["left"]
    kept = np.arange(len(foot.time_s)) % 100 > 15
    lossy = recording_of({"left": (foot.time_s[kept], foot.values[:][kept])}, "N")
    assert "cannot be told, because of gaps" in said(lossy, weight_limit=90)
    assert "only part of the sole" in said(walker(stance=(0.48, 0.48)), weight_limit=90)


def test_a_comparison_gives_the_loadings_and_stops_that_steady_strides_hide():
    halting = walker(change=lambda times_s: np.where(np.arange(len(times_s)) == 30, 5.0, times_s))
    before, after = (Study.of(walk, Settings(weight_limit=80)) for walk in (walker(), scaled(halting, left=1.3)))
    findings = " ".join(compare(before, after).findings)
    assert "left foot went over its weight-bearing limit 60 times, against 0 before" in findings
    assert "none before, and 2 stops after" in findings and "right foot" not in findings


def test_a_stopwatch_that_contradicts_the_marks_is_doubted():
    tests = [TimedTest("timed_up_and_go", 4, 22, stopwatch_s=time_s) for time_s in (8, 19)]
    assert [len(Study.of(walker(), Settings(tests=(test,))).doubts) for test in tests] == [1, 0]


def test_a_lurching_stand_is_not_cut_to_its_calm_part():
    share = 0.5 + 0.3 * np.sin(2 * np.pi * TIME_S / 2) * (TIME_S > 12)
    feet = {side: (TIME_S, 350 * np.column_stack([own, own])) for side, own in (("left", share), ("right", 1 - share))}
    assert Study.of(recording_of(feet, "N", "shad-2")).measures["sway_duration_s"].both > 28
