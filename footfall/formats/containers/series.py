"""Named columns of samples, which every nested shape comes down to, and their lines as a plain table."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import orjson

from footfall.errors import ReadError
from footfall.formats import _units, limits
from footfall.formats.names import side_in, words

Key = tuple[str, ...]
# Each gives the lines of a table, from a file's lines or from its bytes, and adds to a list of notes.
Step = Callable[[Iterator[str], list[str]], Iterator[str]]
Document = Callable[[Iterator[bytes], list[str]], Iterator[str]]
FEWEST_SAMPLES = 20
# The time of day that a terminal writes before each line.
CLOCK_STAMP = r"\[?((?:\d{4}-\d\d-\d\d[T ])?\d\d?:\d\d:\d\d(?:[.:]\d++)?)\]?(?: ?(?:->|[:>]))?\s++"
_TIME_WORD = re.compile(
    r"time\w*|\w*time|stamps?|ts|t|millis\w*|micros\w*|ms|us|secs?|seconds?|elapsed|epoch|zeit\w*|temps|tiempo|tempo"
)
_AXES = re.compile(r"acc\w*|gyr\w*|mag|magn\w*|angular")
_VALUES_AT_ONCE = 100_000


@dataclass
class Series:
    """``values`` is samples × columns, of numbers or of any objects. A key is the way to a column from ``path``."""

    path: Key
    keys: list[Key]
    values: np.ndarray

    def __len__(self) -> int:
        return len(self.values)

    @property
    def columns(self) -> list[Key]:
        return [self.path + key for key in self.keys]

    @property
    def clock(self) -> int | None:
        return next((index for index, key in enumerate(self.columns) if key and names_time(key[-1])), None)

    def lines(self) -> Iterator[str]:
        if self.values.dtype == object:
            yield from ("\t".join(map(cell_text, row)) for row in self.values)
            return
        step = max(_VALUES_AT_ONCE // max(self.values.shape[1], 1), 1)
        for first in range(0, len(self), step):
            part = self.values[first : first + step]
            part = np.ascontiguousarray(part, np.float32 if part.dtype == np.float32 else float)
            text = orjson.dumps(part, option=orjson.OPT_SERIALIZE_NUMPY)[2:-2].decode()
            yield from text.replace("null", "").replace(",", "\t").split("]\t[")


@lru_cache(maxsize=4096)
def names_time(name: str) -> bool:
    found = words(name)
    return any(_TIME_WORD.fullmatch(word) for word in found) and not found[-1].isdigit()


def commonest_separator(lines: list[str]) -> str:
    """For lines that are no table yet; a space if they have no other."""
    text = "".join(lines)
    separator = max(",;\t|", key=text.count)
    return separator if 2 * text.count(separator) > len(lines) else " "


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return " ".join(value.replace('"', "").split())
    return "" if value is None else str(value)


def numbered(name: Key, shape: Sequence[int]) -> list[Key]:
    """The keys of an array's elements, from 1. The three of a motion sensor are its axes."""
    if int(np.prod(shape)) > limits.MAX_COLUMNS:
        raise ReadError(f"A sample has more than the limit of {limits.MAX_COLUMNS} values.")
    if tuple(shape) == (3,) and name and any(_AXES.fullmatch(word) for word in words(name[-1])):
        return [("x",), ("y",), ("z",)]
    return [tuple(str(number + 1) for number in place) for place in np.ndindex(*shape)]


def header(columns: list[Key]) -> list[str]:
    """The line of names, such as left_1; no line where the keys are mere positions.

    What all keys begin with says nothing, unless it is a foot or a unit.
    """
    while all(len(key) > 1 and key[0] == columns[0][0] for key in columns) and not _tells(columns[0][0]):
        columns = [key[1:] for key in columns]
    if all(len(key) <= 1 and "".join(key).isdecimal() for key in columns) or not any(columns):
        return []
    return ["\t".join(map(title, columns))]


def title(key: Key) -> str:
    """A unit moves to the end, where readers look for it: pressure_kPa and 1 give "pressure_1 [kPa]"."""
    parts = [_units.split_name(part) if part is not key[-1] else (part, "") for part in key]
    unit = next((f" [{unit}]" for _, unit in parts if unit), "")
    name = "_".join(part for part, _ in parts if part)
    return cell_text(f"value_{name}" if name.replace("_", "").isdecimal() else name) + unit


def roughness(values: np.ndarray, lag: int = 1) -> float:
    """The mean change from one row to the row ``lag`` below. Load changes little from one sample to the next."""
    with np.errstate(all="ignore"):
        changes = np.abs(np.subtract(values[lag:], values[:-lag], dtype=float))
        changes = changes[np.isfinite(changes)]
        return float(changes.mean()) if len(changes) else 0.0


def _tells(part: str) -> bool:
    return side_in(part) != "unknown" or bool(_units.split_name(part)[1])
