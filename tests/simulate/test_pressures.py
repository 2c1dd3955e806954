"""The simulator's pressures are those of real walkers."""

import numpy as np
import pytest

from footfall.formats import read
from footfall.measures.pressure.regions import DEFAULT_LIMIT_KPA, default_limit_applies
from footfall.model.recording import GRAVITY
from footfall.simulate import Walker, simulate_scenario
from footfall.study import Study

REGIONS = ["heel", "midfoot", "central_forefoot", "lateral_forefoot", "hallux", "toes"]


def peaks_kpa(study):
    return {side: own.regions["peak"] for side, own in study.pressures.items()}


def over_the_limit(study):
    return [(side, region) for side, own in peaks_kpa(study).items() for region in own.index[own > DEFAULT_LIMIT_KPA]]


def test_a_stand_weighs_what_the_walker_does(hallway):
    standing_n = sum(foot.signals["load"][foot.rows(1, 3)].mean() for foot in hallway.recording.feet.values())
    assert standing_n == pytest.approx(Walker().mass_kg * GRAVITY, rel=0.07), "the laces add a little"


def test_only_the_limp_overloads_a_spot(hallway_study):
    first, later = (Study.of(simulate_scenario(f"limp-{visit}-visit").recording) for visit in ("first", "later"))
    assert default_limit_applies(hallway_study.foot)
    assert [over_the_limit(study) for study in (hallway_study, first, later)] == [[], [("left", "heel")], []]


def test_a_healthy_walk_presses_as_real_ones_do(hallway_study, recordings):
    walks = [Study.of(read(recordings / name)) for name in ("pedar/walk.asc", "moticon/normal.txt")]
    real = np.array([own[REGIONS] for walk in walks for own in peaks_kpa(walk).values()])
    for own in peaks_kpa(hallway_study).values():
        assert (own[REGIONS] > 0.9 * real.min(axis=0)).all() and (own[REGIONS] < 1.1 * real.max(axis=0)).all()


def test_a_healthy_heel_carries_more_than_the_arch(hallway_study):
    for own in hallway_study.pressures.values():
        assert own.regions["load_share_pct"].idxmax() == "heel"
        assert own.regions.loc["midfoot", "load_share_pct"] < 26
