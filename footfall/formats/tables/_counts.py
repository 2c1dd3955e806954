"""Parses columns of raw counts, whole numbers of up to four digits or blanks, faster than a general parser."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

_BLANK, _NOT_A_COUNT = 0xFFFE, 0xFFFF
_LEAST_SHARE = 0.7
_FEWEST_COLUMNS = 8
_LINE_END = ord("\n")
_CACHED_BYTES = 1 << 18


@dataclass(frozen=True)
class Counts:
    """``values`` is rows × columns, and valid in the columns where ``is_count``. ``ends`` are the cells' ends."""

    values: np.ndarray
    is_count: np.ndarray
    codes: np.ndarray
    ends: np.ndarray

    def numbers(self, columns: list[int]) -> np.ndarray:
        """These columns of counts, with NaN for a blank cell."""
        counts = self.values.take(columns, axis=1)
        numbers = counts.astype(np.float32)
        numbers[counts == _BLANK] = np.nan
        return numbers

    def text_of(self, columns: list[int], separator: str) -> bytes:
        """The table with only these columns, which must be in order."""
        places = (np.arange(len(self.values))[:, None] * self.values.shape[1] + columns).ravel()
        ends = self.ends[places] + 1
        lengths = ends - np.where(places > 0, self.ends[places - 1] + 1, 0)
        stops = np.cumsum(lengths)
        text = self.codes[np.repeat(ends - stops, lengths) + np.arange(stops[-1])]
        text[stops - 1] = ord(separator)
        text[stops[len(columns) - 1 :: len(columns)] - 1] = _LINE_END
        return text.tobytes()


def parse_counts(data: bytes, separator: str, width: int) -> Counts | None:
    """None unless most columns hold counts, and every line has the same number of cells, ``width`` at least."""
    first = data[: data.find(b"\n")].split(separator.encode())
    short = sum(cell.isdigit() and len(cell) <= 4 for cell in first)
    if len(first) < width or short < max(_LEAST_SHARE * (len(first) - first.count(b"")), _FEWEST_COLUMNS):
        return None
    if separator == " " or b'"' in data or b"#" in data or not data.endswith(b"\n"):
        return None
    padded = np.frombuffer(b"\n" * 5 + data, np.uint8)
    parts = [
        _cells_ending_in(padded[start : start + _CACHED_BYTES + 5], ord(separator), start)
        for start in range(0, len(data), _CACHED_BYTES)
    ]
    ends, values = (np.concatenate(one) for one in zip(*parts, strict=True))
    codes, rows = padded[5:], np.count_nonzero(padded[5:] == _LINE_END)
    if len(ends) != rows * len(first) or (codes[ends[len(first) - 1 :: len(first)]] != _LINE_END).any():
        return None
    values = values.reshape(rows, -1)
    is_count = values.max(axis=0) < _NOT_A_COUNT
    return Counts(values, is_count, codes, ends) if is_count.mean() >= _LEAST_SHARE else None


def _cells_ending_in(codes: np.ndarray, separator: int, offset: int) -> tuple[np.ndarray, np.ndarray]:
    """The ends and values of the cells that end after the first five bytes.

    Every byte is treated as if it ended a cell, since arithmetic on whole arrays costs less than finding the digits.
    """

    def back(array: np.ndarray, places: int) -> np.ndarray:
        return array[5 - places : len(array) - places]

    digits = codes - np.uint8(ord("0"))
    is_digit, is_end = digits < 10, (codes == separator) | (codes == _LINE_END)
    digits *= is_digit
    two = back(is_digit, 1) & back(is_digit, 2)
    three = two & back(is_digit, 3)
    is_whole = back(is_digit, 1) & back(is_end, 2) | two & back(is_end, 3) | three & back(is_end, 4)
    is_whole |= three & back(is_digit, 4) & back(is_end, 5)
    values = ((back(digits, 3) + back(digits, 4) * np.uint8(10)) * three).astype(np.uint16) * np.uint16(100)
    values += back(digits, 1) + back(digits, 2) * np.uint8(10)
    values |= (~is_whole).astype(np.uint16) * np.uint16(_NOT_A_COUNT)
    values -= back(is_end, 1)  # a cell that ends where it begins is _BLANK
    ends = np.flatnonzero(back(is_end, 0))
    return (ends + offset).astype(np.int32), values.take(ends)
