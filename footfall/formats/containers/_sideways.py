"""A table on its side: a line for each sensor, with time running along it."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from footfall.formats import limits
from footfall.formats.containers.dialect import is_value, split, to_numbers
from footfall.formats.containers.series import Document, cell_text, roughness

_FEWEST_SAMPLES = 100
_SAMPLES_PER_SENSOR = 4
_PROBED_SAMPLES = 2000
_GLANCED_SAMPLES = 20  # a sensor may miss its first few; a line with no value among so many is a header


def turned_upright(pieces: Iterator[bytes]) -> Document | None:
    """The table turned upright, if its lines are few and long, and named or smooth along their length."""
    text = _if_few_and_long(pieces)
    if text is None:
        return None
    lines = [line for line in re.split(r"[\r\n]+", text) if line.strip(",;\t| ")]
    longest = max(lines, key=len)
    separator = next((mark for mark in "\t;|," if longest.count(mark) >= _FEWEST_SAMPLES - 1), " ")
    rows = _with_names_above([split(line.rstrip(separator + " "), separator) for line in lines])
    length = max(map(len, rows))
    shortest = min(length / 2, _FEWEST_SAMPLES)  # a shorter line is a title or a setting
    left_out = [row[0][:40] for row in rows if len(row) <= shortest]
    ending_early = sum(shortest < len(row) < length for row in rows)
    rows = [row + [""] * (length - len(row)) for row in rows if len(row) > shortest]
    holds_values = all(any(map(is_value, row[1:_GLANCED_SAMPLES])) for row in rows)
    if length < max(_FEWEST_SAMPLES, _SAMPLES_PER_SENSOR * len(rows)) or not holds_values:
        return None
    names = [row[0] for row in rows]
    is_named = len(set(names)) == len(names) and sum(map(is_value, names)) == 0
    if not is_named and not _runs_along_lines(rows):
        return None
    turned = ["\t".join(map(cell_text, column)) for column in zip(*rows, strict=True)]

    def upright(_: Iterator[bytes], notes: list[str]) -> Iterator[str]:
        notes.append("The file has a line for each sensor, with time running along it.")
        if ending_early:
            notes.append(f"{ending_early:,} of those lines end early; the rest of each counts as missing.")
        if left_out:
            notes.append(f"Left out (too short a line to hold samples): {', '.join(left_out[:6])}.")
        return iter(turned)

    return upright


def _with_names_above(rows: list[list[str]]) -> list[list[str]]:
    """Where every line of samples follows a line with one word, that word is its name."""
    sampled = [at for at, row in enumerate(rows) if len(row) >= _FEWEST_SAMPLES]
    if len(sampled) < 2 or not all(at and len(rows[at - 1]) == 1 and is_value(rows[at][0]) for at in sampled):
        return rows
    return [rows[at - 1] + row if at in sampled else row for at, row in enumerate(rows) if at + 1 not in sampled]


def _if_few_and_long(pieces: Iterator[bytes]) -> str | None:
    """The whole text, unless it soon shows more lines than such a table has."""
    data, widest = bytearray(), 0
    for piece in pieces:
        data += piece
        lines = max(data.count(b"\n"), data.count(b"\r"))
        if lines > limits.MAX_COLUMNS or len(data) > limits.MAX_WHOLE_BYTES:
            return None
        widest = max(data.count(mark) for mark in (b"\t", b";", b"|", b",", b" ")) // (lines + 1)
        if lines * _SAMPLES_PER_SENSOR > 2 * widest:
            return None
    return data.decode(errors="replace") if 2 * widest >= _FEWEST_SAMPLES else None


def _runs_along_lines(rows: list[list[str]]) -> bool:
    """Whether neighbours in a line are far more alike than neighbours in a column, with no clock down the first."""
    values = np.array(
        [to_numbers(pd.Series([cell.replace(",", ".") for cell in row[:_PROBED_SAMPLES]]), ".") for row in rows]
    )
    if len(rows) > 3 and (np.diff(values[:, 0]) > 0).all():
        return False
    along = roughness(values.T)
    return along > 0 and along < 0.5 * (roughness(values) if len(rows) > 1 else roughness(values.T, 10))
