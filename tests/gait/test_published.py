import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from footfall.analysis.agreement import compare_methods, count_accuracy
from footfall.analysis.counting import analyse, detect
from footfall.analysis.settings import Settings
from footfall.errors import FootfallError
from footfall.gait.steps.methods import METHODS
from footfall.gait.steps.published import algorithm_1, gated_sum
from footfall.present.series import threshold_view
from footfall.study import Study
from tests.support.samples import hump, recording_of

TIME_S = np.arange(1200) / 100
HEEL_AND_TOE = 100 * np.column_stack([hump(TIME_S, 0.3, 0.45), hump(TIME_S, 0.55, 0.47)])


def foot_of(values, time_s=TIME_S):
    return recording_of({"left": (time_s, values)}, "kPa", "shad-2").feet["left"]


@given(
    st.lists(st.integers(-6, 6).map(float) | st.just(np.nan), max_size=60),
    st.integers(-5, 5),
    st.integers(-5, 5),
)
def test_vectorised_algorithm_1_equals_a_plain_loop(changes, high, low):
    count, risen = 0, False
    for change in changes:
        if change < low:
            count, risen = count + risen, False
        elif change > high:
            risen = True
    assert len(algorithm_1(np.array(changes), high=high, low=low)) == count


def test_the_differential_is_unsmoothed_and_a_tie_is_no_crossing():
    foot = foot_of(np.array([0, 5, 0, 4, 0, 5, 5, 0, 5.0])[:, None] * [1, 1], np.arange(9) / 100)
    assert detect(foot, Settings("differential", 4, 0)).rows.tolist() == [1, 5]


def test_heel_toe_uses_25_deviations_of_quiet_stance():
    quiet = 60 + 0.1 * (-1) ** np.arange(200)[:, None] * [1, 2]
    found = detect(foot_of(np.vstack([quiet, HEEL_AND_TOE[30:]]), np.arange(1370) / 100), Settings("heel-toe"))
    assert (found.high, found.low, found.note) == (
        pytest.approx(5, rel=0.01),
        pytest.approx(-10, rel=0.01),
        "",
    )
    assert len(found.rows) == 10


def test_heel_toe_says_when_it_falls_back():
    found = detect(foot_of(HEEL_AND_TOE), Settings("heel-toe"))
    assert "No usable quiet stance" in found.note
    assert TIME_S[found.rows] == pytest.approx(0.31 + 1.2 * np.arange(10))
    assert TIME_S[found.off_rows] == pytest.approx(0.97 + 1.2 * np.arange(10))


@pytest.mark.parametrize("method", ["cumulative-sum", "average", "single-sensor"])
def test_ngueleu_keeps_peaks_half_a_second_apart(method):
    quick = hump(TIME_S, 0.1, 0.12, stride_s=0.3)[:, None] * [100, 100]
    found = detect(foot_of(quick), Settings(method))
    assert (len(found.rows), found.high) == (20, 50)


def test_the_cumulative_sum_starts_again_with_each_gate():
    foot = foot_of(np.array([[0, 1], [10, 1], [10, 2], [0, 5], [10, 0]]), np.arange(5) / 10)
    assert gated_sum(foot, slice(None), 5).tolist() == [0, 11, 23, 0, 10]


def test_moving_variance_needs_heel_and_toe_and_rejects_artefacts():
    assert len(detect(foot_of(HEEL_AND_TOE), Settings("moving-variance")).rows) == 10
    assert not len(detect(foot_of(HEEL_AND_TOE * [1, 0]), Settings("moving-variance")).rows)
    assert not len(detect(foot_of(HEEL_AND_TOE), Settings("moving-variance", high=0.0041)).rows)


def test_the_naive_count_takes_every_high_sample():
    assert len(detect(foot_of(HEEL_AND_TOE), Settings("peak")).rows) == (HEEL_AND_TOE[:, 0] >= 75).sum()


def test_a_method_that_lacks_its_sensors_says_so():
    study = Study.of(recording_of({"left": (TIME_S, HEEL_AND_TOE.sum(1))}))
    with pytest.raises(FootfallError, match="under the heel"):
        analyse(study.recording, Settings("heel-toe"))
    tallies = {tally.title: tally for tally in compare_methods(study.recording, study.analysis)}
    assert (tallies["Automatic"].steps, tallies["Cumulative sum"].steps) == (20, None)
    naive = tallies["Naive peak count"]
    assert (len(naive.missed_s), len(naive.extra_s)) == (0, naive.steps / 2 - 10)
    assert count_accuracy(100, 104) == pytest.approx(0.96)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_shows_its_own_signal_and_events(hallway_study, method):
    settings = Settings(method, *((2.5, 0) if method == "differential" else ()))
    study = Study(
        hallway_study.recording,
        hallway_study.survey,
        analyse(hallway_study.recording, settings, hallway_study.survey),
    )
    view = threshold_view(study, "left", (10, 20))
    assert len(view.steps) >= 8 and np.isfinite(view.thresholds["high"]).all()
    assert all(line["time_s"].between(9, 20.01).all() for line in view.lines.values())
    assert study.parameters.at["steps", "left_mean"] == len(study.analysis.steps["left"])
    assert len(study.cop_paths["left"]) or method == "peak", "it counts samples, so a stride is steady only by chance"
