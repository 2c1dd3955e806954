"""The three lines: their ranking, and that none says more than a verdict does or repeats a tile."""

import numpy as np
import pytest

from footfall.analysis.settings import Settings
from footfall.analysis.timed_test import TimedTest
from footfall.findings.caveats import in_brief
from footfall.formats import read
from footfall.present.tables import headlines
from footfall.study import Study
from tests.findings.test_safety import noisy, standing
from tests.measures.test_typical import walker

LIMP = {"stance": (0.68, 0.58), "stride_s": 1.6}


def answer_to(recording, **settings):
    study = Study.of(recording, Settings(**settings))
    said = " ".join(study.answer.lines)
    assert not [one.value for one in headlines(study)[1:] if one.value in said]
    assert 1 <= len(study.answer.lines) <= 3 and max(map(len, study.answer.lines)) < 130
    return study.answer


def test_a_limp_is_told_by_left_against_right():
    answer = answer_to(walker(**LIMP))
    assert answer.done == "The person walked."
    assert "left foot stays down longer than the right" in answer.matters and "steps are slow" in answer.matters


@pytest.mark.parametrize(
    ("settings", "matters", "limits"),
    [
        ({"weight_limit": 30, "affected_side": "right"}, "The right foot went over the 30 kg limit", ""),
        ({"weight_limit": 30}, "times and the right", ""),
        ({"weight_limit": 120}, "Each foot kept under the 120 kg limit, if", ""),
        ({"weight_limit": 50, "weight_limit_unit": "%"}, "left foot stays", "cannot be checked: that needs the body"),
        ({"tests": (TimedTest("timed_up_and_go", 0, 0, stopwatch_s=20),)}, "reaches 13.5 s", ""),
        ({"high": 1.0}, "left foot stays", "Changed by hand: Γ = 1."),
        ({"age_years": 97}, "left foot stays", "older than the healthy walkers"),
    ],
)
def test_what_the_clinician_set_comes_before_the_gait(settings, matters, limits):
    answer = answer_to(noisy(walker(**LIMP, strides=20)), **settings)
    assert matters in answer.matters and limits in answer.limits


def test_what_cannot_be_told_is_not_called_typical():
    short = answer_to(noisy(walker(strides=7)))
    assert "variability" not in short.matters and "variability" in short.limits.lower()
    assert "too few steady strides" in short.limits


def test_a_result_in_doubt_is_held_against_nothing():
    answer = answer_to(walker(), tests=(TimedTest("timed_up_and_go", 0, 60),))
    assert answer.done.endswith("60.0 s (in doubt).") and "falls" not in answer.matters and "doubt" in answer.limits


def test_a_stand_has_its_share_and_no_empty_tiles():
    study = Study.of(standing(np.full(3000, 150.0)))
    assert study.answer.matters == "The left foot carried 30% of the load, and the right 70%."
    assert [one.title for one in headlines(study)] == ["Steps"]


def test_a_peak_far_over_the_limit_matters_most_unless_the_clinician_allows_it(recordings):
    fscan = read(*(recordings / "fscan" / f"Walk01{side}.asf" for side in "LR"))
    answer = answer_to(fscan)
    assert answer.matters == "The left heel peaks at 686 kPa on average, far over the 200 kPa limit."
    assert answer.limits == "Pace, variability and symmetry could not be judged: too few steady strides."
    assert answer_to(fscan, pressure_limit_kpa=700).matters.startswith("Pressure is highest under the left heel")


def test_a_sliver_of_reassurance_yields_to_the_highest_pressure_which_raises_no_alarm(recordings):
    answer = answer_to(read(recordings / "moticon/normal.txt"))
    assert answer.done == "The person walked and spent 6.3 s standing."
    assert answer.matters == "Pressure is highest under the right big toe: 286 kPa on average."


def test_a_domain_with_a_finding_is_not_also_called_unjudged(recordings):
    answer = answer_to(read(recordings / "pedar/walk.asc"))
    assert "right foot stays down longer" in answer.matters
    assert answer.limits.startswith("Pace, rhythm and variability could not be judged")


def test_a_single_step_is_no_average(recordings):
    study = Study.of(read(recordings / "xsensor/stride.csv"))
    assert "269 kPa" in study.answer.matters and "average" not in " ".join(study.answer.lines + study.findings).lower()


def test_a_chosen_gait_is_not_named_twice(hallway_study):
    assert hallway_study.select(activity="walking").answer.done.startswith("This activity came in ")


def test_a_long_problem_is_cut_at_a_clause_and_not_at_a_decimal_point():
    assert in_brief(f"At 0.5 Hz it is too slow: {'and so on, ' * 9}") == "At 0.5 Hz it is too slow."
