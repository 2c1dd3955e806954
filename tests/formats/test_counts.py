"""The fast path for raw counts gives what the general parser does."""

import random

import numpy as np
import pytest

from footfall.formats.containers.dialect import Dialect
from footfall.formats.tables import _counts, cells

ODD = ["", "-3", "12345", "1.5", " 7", "x", "1e3", "nan", "1700000000020", "é", "7 "]


@pytest.mark.parametrize("seed", range(20))
def test_both_parsers_agree(monkeypatch, seed):
    rng, separator = random.Random(seed), ",;\t"[seed % 3]
    odd = rng.sample(range(20), seed % 4)
    rows = [
        [
            rng.choice(ODD) if index in odd and row else str(rng.randrange(10 ** rng.randint(1, 4)))
            for index in range(20)
        ]
        for row in range(60)
    ]
    for row in rng.sample(rows[1:], 5):
        row[seed % 10 : seed % 10 + 11] = [""] * len(row[seed % 10 : seed % 10 + 11])
    data = "".join(separator.join(row) + "\n" for row in rows).encode()
    dialect = Dialect(separator, ".", 0, ("",) * 20, False, (), rows)
    texts = [19] * (seed % 2)
    wanted = cells.Wanted(list(range(seed % 5, 19)), texts, frozenset())
    monkeypatch.setattr(_counts, "_CACHED_BYTES", 97)
    assert _counts.parse_counts(data, separator, 20) is not None
    fast, general = cells._parse(data, dialect, wanted), cells._parse_regular(data, dialect, wanted)
    np.testing.assert_array_equal(*(block.cells[wanted.numbers].to_numpy(float) for block in (fast, general)))
    assert fast.cells[texts].equals(general.cells[texts])
    assert fast.unreadable_cells == general.unreadable_cells


def test_an_insole_that_drops_out_leaves_its_columns_to_the_fast_path():
    counts = _counts.parse_counts(b"7," * 10 + b"," * 9 + b"\n" + b"8," * 19 + b"8\n", ",", 20)
    assert counts.is_count.all()
    np.testing.assert_array_equal(counts.numbers([9, 10, 19]), [[7, np.nan, np.nan], [8, 8, 8]])


def test_a_cell_that_moved_to_the_next_row_is_noticed():
    assert _counts.parse_counts(b"1," * 9 + b"1\n" + b"1," * 8 + b"1\n" + b"1," * 10 + b"1\n", ",", 10) is None
