"""Finds the samples in a nest of objects and arrays, such as a JSON document or a MATLAB workspace."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from footfall.formats.containers.dialect import is_number, is_value
from footfall.formats.containers.records import has_time, own_name, series_of
from footfall.formats.containers.series import FEWEST_SAMPLES, Key, Series, names_time, numbered, roughness
from footfall.formats.names import words
from footfall.formats.options import MAX_RATE_HZ

_RATE = re.compile(
    r"(fs|fps|(sampl(e|ing)|frame) ?(rate|freq\w*)|rate(?= hz)|freq\w*(?= hz))( hz)?|"
    r"(?P<interval>(sampl(e|ing) )?(interval|period) ms)"
)
_MOST_SENSOR_RECORDS = 256
_LONG_ENOUGH_FOR_TIME = 50
_DEEPEST = 12


@dataclass
class Found:
    series: list[Series] = field(default_factory=list)
    rates_hz: set[float] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)


def search(tree: Any) -> Found:
    found = Found()
    _visit(tree, (), {}, found)
    return found


def _visit(node: Any, path: Key, siblings: dict[str, Any], found: Found) -> None:
    if len(path) > _DEEPEST:
        return
    if isinstance(node, np.ndarray) and node.dtype.names:
        found.series += _fields(node, path)
        return
    if isinstance(node, np.ndarray) and (node.dtype.kind not in "biuf" or not node.ndim):
        node = node.tolist()
    if isinstance(node, dict):
        if _is_keyed_by_sample(node):
            _keyed(node, path, found)
        else:
            for name, inner in node.items():
                _visit(inner, (*path, str(name)), node, found)
    elif isinstance(node, list | np.ndarray):
        if len(node):
            _sequence(node, path, siblings, found)
    elif path and (stated := _RATE.fullmatch(" ".join(words(path[-1])))):
        with suppress(TypeError, ValueError, ArithmeticError):
            rate_hz = 1000 / float(node) if stated["interval"] else float(node)
            found.rates_hz |= {rate_hz} if 1 <= rate_hz <= MAX_RATE_HZ else set()


def _fields(records: np.ndarray, path: Key) -> Iterator[Series]:
    """Records that are packed in one array, as a series for each field that tells anything."""
    if records.dtype.names:
        for name in records.dtype.names:
            yield from _fields(records[name], (*path, name))
    elif records.dtype.kind == "U":
        yield Series(path, [()], records.astype(object)[:, None])
    elif not np.isnan(records).all():
        yield Series(path, numbered(path, records.shape[1:]), records.reshape(len(records), -1))


def _sequence(items: Any, path: Key, siblings: dict[str, Any], found: Found) -> None:
    if _lists_sensors_or_trials(items):
        names = [str(item.get(own_name(item), "")) if isinstance(item, dict) else "" for item in items]
        if not all(names) or len(set(names)) < len(names):
            names = [str(number + 1) for number in range(len(items))]
        for name, item in zip(names, items, strict=True):
            _visit(item, (*path, name) if len(items) > 1 or not name.isdecimal() else path, {}, found)
    elif isinstance(items[0], list) and _is_names(items[0]) and len(items) > 2:
        _sequence(items[1:], path, {"columns": items[0]}, found)
    elif (array := _numbers(items)) is not None:
        array = np.moveaxis(array, _time_axis(array, siblings), 0)
        if array.size and len(array) > 1:
            keys = numbered(path, array.shape[1:])
            found.series.append(_with_names(Series(path, keys, array.reshape(len(array), -1)), siblings))
    elif (series := series_of(path, items, found.notes)).keys:
        found.series.append(_with_names(series, siblings))


def _numbers(items: Any) -> np.ndarray | None:
    try:
        array = items if isinstance(items, np.ndarray) else np.array(items, float)
    except (TypeError, ValueError, OverflowError):
        return None
    return array.squeeze() if array.size > 1 else None


def _longest(node: Any, depth: int = 4) -> int:
    """The length of the longest array within an object."""
    if isinstance(node, np.ndarray):
        return max(node.shape, default=0)
    inner = list(node.values()) if isinstance(node, dict) else node[:1] if isinstance(node, list) else []
    own = len(node) if isinstance(node, list) else 0
    return max([own, *(_longest(one, depth - 1) for one in inner[:50] if depth)])


def _lists_sensors_or_trials(items: Any) -> bool:
    """A few items that each hold something far longer are not samples: the samples are inside them."""
    if isinstance(items, np.ndarray) or len(items) > _MOST_SENSOR_RECORDS:
        return False
    if not any(isinstance(item, dict) for item in items) and _numbers(items) is not None:
        return False
    longest = max(map(_longest, items))
    if len(items) < FEWEST_SAMPLES:
        return longest >= FEWEST_SAMPLES
    return longest > 4 * len(items) and not has_time(items[0])


def _time_axis(array: np.ndarray, siblings: dict[str, Any]) -> int:
    """The axis as long as a clock beside the array; else the longest, or of two long ones the smoother."""
    clocks = [len(one) for name, one in siblings.items() if names_time(name) and _longest(one) > 1]
    if matching := [axis for axis, length in enumerate(array.shape) if length in clocks]:
        return matching[0]
    if array.ndim == 2 and min(array.shape) >= _LONG_ENOUGH_FOR_TIME and max(array.shape) < 20 * min(array.shape):
        corner = array[:2000, :2000]
        return int(roughness(corner.T) < roughness(corner))
    return int(np.argmax(array.shape))


def _is_names(items: Any) -> bool:
    if not isinstance(items, list | np.ndarray) or not getattr(items, "ndim", 1) or len(items) < 2:
        return False
    return all(isinstance(one, str) and not is_value(one) for one in items) and len(set(items)) == len(items)


def _with_names(series: Series, siblings: dict[str, Any]) -> Series:
    """A list of as many names beside a matrix names its columns."""
    if all(len(key) == 1 and key[0].isdecimal() for key in series.keys):
        for names in siblings.values():
            if _is_names(names) and len(names) == len(series.keys):
                return Series(series.path, [(str(name).strip(),) for name in names], series.values)
    return series


def _is_keyed_by_sample(node: dict[str, Any]) -> bool:
    """Many entries under a number, a time or a database's generated key, and none of them long."""
    if len(node) < FEWEST_SAMPLES:
        return False
    if all(map(is_value, node)):
        return True
    nested = all(isinstance(one, dict | list) for one in node.values())
    longest = max(map(_longest, list(node.values())[:50]))
    return nested and (longest < len(node) or has_time(next(iter(node.values()))))


def _keyed(node: dict[str, Any], path: Key, found: Found) -> None:
    """Keys that were sorted as text are put in order, and keys that are times become the clock."""
    keys = list(node)
    if len({re.sub(r"[\d.]+", "", key) for key in keys}) == 1 and all(map(_number_in, keys)):
        keys.sort(key=lambda key: _number_in(key)[0])
    before = len(found.series)
    _sequence([node[key] for key in keys], path, {}, found)
    own = found.series[before:]
    if len(own) == 1 and len(own[0]) == len(keys) and own[0].clock is None and _are_times(keys):
        values = np.column_stack([np.array(keys, object), own[0].values])
        found.series[before] = Series(path, [("time",), *own[0].keys], values)


def _number_in(key: str) -> list[float]:
    numbers = re.findall(r"\d{1,20}(?:\.\d+)?", key)
    return [float(numbers[0])] if len(numbers) == 1 else []


def _are_times(keys: list[str]) -> bool:
    if not all(map(is_value, keys)):
        return False
    if not all(is_number(key) and _number_in(key) for key in keys):
        return True
    return not math.isclose(np.median(np.diff([_number_in(key)[0] for key in keys])), 1)
