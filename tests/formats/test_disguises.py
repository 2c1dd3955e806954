"""A real walk gives the same steps or a doubt, never other steps, however its columns are written."""

import numpy as np
import pytest

from footfall.formats import ReadOptions, read
from tests.support.disguises import disguised, plainly, steps_or_doubt

pytestmark = pytest.mark.slow

DISGUISES = 6


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("physionet/GaCo01_01.txt", slice(2000)),
        ("physionet/SiPt05_01.txt", slice(2000)),
        ("moticon/slow.txt", slice(2500)),
        ("loadsol/walk.txt", slice(1500)),
        ("stappone/walk.csv", slice(1500)),
        ("foot-switch/als1.csv.gz", slice(6000, 9000)),
        ("home-made/INVERTED.CSV", slice(1200)),
        ("home-made/irregular_clock.csv", slice(None)),
        ("home-made/no_header_cr_endings.csv", slice(1200)),
    ],
)
def test_the_same_steps_or_a_doubt(recordings, write, name, rows):
    real = read(recordings / name, options=ReadOptions(rate_hz=30 if "no_header" in name else None)).feet.values()
    time_s = next(iter(real)).time_s[rows]
    feet = [foot.values[:][np.searchsorted(foot.time_s[:-1], time_s)] for foot in real]
    feet = [np.nan_to_num(values).astype(float).round(3) for values in feet]
    expected = steps_or_doubt(write(plainly(time_s, feet)))
    assert min(expected) >= 4
    doubts = 0
    for seed in range(DISGUISES):
        disguise = disguised(time_s, feet, [seed, *name.encode()])
        found = steps_or_doubt(write(disguise.text))
        assert found in (expected, None), disguise.story
        doubts += found is None
    assert doubts <= 1
