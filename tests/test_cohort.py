"""The package's reference ranges are those that the cohort gives today."""

from dataclasses import astuple

import pytest

from footfall.measures._cohort import cohort
from validation.cohort import cohort_rows, walks_of
from validation.real import Corpus


@pytest.fixture(scope="module")
def corpus(recordings):
    return Corpus(recordings)


def test_the_data_file_has_not_drifted(corpus):
    """If it has, run ``python -m validation.cohort RECORDINGS``."""
    stored, fresh = cohort(), walks_of(corpus).cohort()
    assert (stored.in_words, stored.women, stored.repeats) == (fresh.in_words, fresh.women, fresh.repeats)
    for name in ("ranges", "noise"):
        assert getattr(stored, name).keys() == getattr(fresh, name).keys()
        for key, one in getattr(stored, name).items():
            assert astuple(one) == pytest.approx(astuple(getattr(fresh, name)[key]), rel=0.005, abs=0.002), key


def test_the_targets_hold_with_each_person_left_out(corpus):
    assert [row for row in cohort_rows(corpus) if not row.met] == []
