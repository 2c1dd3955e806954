"""Tables with a row for each sensor at each moment, turned into a row for each moment."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.containers._series import Step, cell_text, names_time, roughness, title
from footfall.formats.containers.dialect import Dialect, is_number, is_value, sniff, split, strip_serial_marks
from footfall.formats.names import side_in, words
from footfall.formats.options import ReadOptions

_WIDEST = 16
_GLANCED_LINES = 600
_FEWEST_ROUNDS = 5
_SENSOR_KEY = re.compile(r"(sensor|channel|ch|cell|pin|fsr|variable|position|location)( (id|no|nr|name|index|number))?")
_NUMBERING = re.compile(r"\b(id|index|idx|no|nr|number|col|column|node|device)$")
_PLACE_KEY = re.compile(r"(side|foot|insole|sole|device|node)( (id|no|nr|name|index))?")

Sensor = tuple[str, ...]


@dataclass(frozen=True)
class _Long:
    """``keys`` together say whose reading a row holds. ``shared`` columns, such as the time, hold for a moment."""

    dialect: Dialect
    keys: list[int]
    values: list[int]
    shared: list[int]
    clock: int | None

    def sensor(self, cells: list[str]) -> Sensor:
        return tuple(cells[index] for index in self.keys)

    def rows(self, lines: Iterator[str]) -> Iterator[list[str]]:
        dialect, width = self.dialect, len(self.dialect.names)
        for line in itertools.islice(lines, dialect.start, None):
            cells = split(
                strip_serial_marks(line, dialect.separator) if dialect.serial_log else line, dialect.separator
            )
            if len(cells) >= width and not any(cells[width:]):
                yield cells if line.isascii() else [unicodedata.normalize("NFKC", cell) for cell in cells]

    def header(self, sensors: list[Sensor]) -> str:
        names = self.dialect.names
        titles = [
            title((*self._parts(sensor), names[index]) if len(self.values) > 1 else self._single(sensor))
            for sensor in sensors
            for index in self.values
        ]
        return "\t".join([names[index] or "time" * (index == self.clock) for index in self.shared] + titles)

    def line(self, moment: dict[Sensor, list[str]], sensors: list[Sensor]) -> str:
        first, blank = next(iter(moment.values())), [""] * len(self.dialect.names)
        readings = [moment.get(sensor, blank)[index] for sensor in sensors for index in self.values]
        return "\t".join(map(cell_text, [first[index] for index in self.shared] + readings))

    def _parts(self, sensor: Sensor) -> Sensor:
        names = [self.dialect.names[index] for index in self.keys]
        if set(self.keys[-2:]) == set(_grid_keys(self.dialect)):
            return (*sensor[:-2], "cell", *sensor[-2:])
        return tuple(
            f"{words(name or 'sensor')[0]}_{part}" if is_number(part) and words(name or "sensor") else part
            for name, part in zip(names, sensor, strict=True)
        )

    def _single(self, sensor: Sensor) -> Sensor:
        """The one value column's name is kept for its unit only."""
        name = title((self.dialect.names[self.values[0]], "_".join(self._parts(sensor))))
        return ("_".join(self._parts(sensor)) + "".join(re.findall(r" \[.*\]$", name)),)


def row_per_sensor(head: list[str]) -> Step | None:
    probe = [line for line in head[:300] if line.strip()][-20:]
    if not probe or min(len(re.findall(r"[^\s,;|]+", line)) for line in probe) > 2 * _WIDEST:
        return None
    try:
        glance = sniff(head[:_GLANCED_LINES], ReadOptions())
        if len(glance.names) > _WIDEST or not (_taking_turns(glance) or _named_keys(glance)):
            return None
        dialect = sniff(head, ReadOptions())
    except ReadError:
        return None
    if key := _taking_turns(dialect):
        long = _described(dialect, key[0])
        may_be_feet = len(long.values) > 1 and len({long.sensor(row) for row in dialect.rows}) == 2
        return partial(_by_moment, long) if long.values and not may_be_feet else None
    return _one_after_another(dialect)


def _name(dialect: Dialect, index: int) -> str:
    return " ".join(words(dialect.names[index]))


def _named_keys(dialect: Dialect) -> list[int]:
    return [index for index in range(len(dialect.names)) if _SENSOR_KEY.fullmatch(_name(dialect, index))]


def _grid_keys(dialect: Dialect) -> list[int]:
    """Two columns that give a cell's place."""
    names = [_name(dialect, index) for index in range(len(dialect.names))]
    pairs = (pair for pair in (("row", "col"), ("row", "column"), ("x", "y")) if set(pair) <= set(names))
    return [names.index(name) for name in next(pairs, ())]


def _taking_turns(dialect: Dialect) -> list[int]:
    """Columns that go round a few values, where a reading is more like that of a round ago than of the row before.

    In an ordinary table with a packet counter it is the other way about. Two feet in turn are no such shape.
    """
    found = []
    columns = list(zip(*dialect.rows, strict=True))
    for index, cells in enumerate(columns):
        count, is_named = len(set(cells)), index in _named_keys(dialect) + _grid_keys(dialect)
        if not 3 - is_named <= count <= len(cells) / _FEWEST_ROUNDS or names_time(dialect.names[index]):
            continue
        turns = Counter(pair for pair in itertools.pairwise(cells) if pair[0] != pair[1])
        if sum(times for _, times in turns.most_common(count)) < 0.7 * len(cells):
            continue
        is_numbering = not dialect.names[index] or _NUMBERING.search(_name(dialect, index))
        if index in _grid_keys(dialect) and _named_keys(dialect):
            continue
        if is_named or not any(map(is_value, cells)) or (is_numbering and _repeats_each_round(dialect, index, count)):
            found.append(index)
    return found


def _repeats_each_round(dialect: Dialect, key: int, count: int) -> bool:
    if np.ptp(dialect.numbers(key)) != count - 1:
        return False
    readings = [dialect.numbers(index) for index in range(len(dialect.names)) if index != key]
    moving = [one for one in readings if (np.diff(one) < 0).mean() > 0.1]
    rounds = [count, 2 * count]
    return bool(moving) and all(min(roughness(one, lag) for lag in rounds) < 0.7 * roughness(one) for one in moving)


def _described(dialect: Dialect, key: int) -> _Long:
    columns = [[cell for cell in cells if cell] for cells in zip(*dialect.rows, strict=True)]
    places = [
        index
        for index, cells in enumerate(columns)
        if index != key
        and len(set(cells)) <= 64
        and (_PLACE_KEY.fullmatch(_name(dialect, index)) or _are_sides(cells) or {index, key} == {*_grid_keys(dialect)})
        and (_are_sides(cells) or sum(a != b for a, b in itertools.pairwise(cells)) > _FEWEST_ROUNDS)
    ]
    keys, values, shared, clocks = [*places, key], [], [], []
    sensors = [tuple(row[index] for index in keys) for row in dialect.rows]
    for index, cells in enumerate(columns):
        if index in keys or not cells:
            continue
        is_numeric = sum(map(is_number, cells)) > 0.6 * len(cells)
        varies = len(set(zip(sensors, (row[index] for row in dialect.rows), strict=True))) > len(set(sensors))
        steps = np.diff(dialect.numbers(index)) if is_numeric else np.zeros(1)
        rises = (steps < 0).mean() < 0.02 and (steps > 0).sum() >= _FEWEST_ROUNDS - 1
        if names_time(dialect.names[index]) or rises or not is_numeric:
            shared += [index] if varies or len(set(cells)) == 1 else []
            clocks += [index] if varies and is_value(cells[0]) else []
        elif varies:
            values.append(index)
    clock = max(clocks, key=lambda index: names_time(dialect.names[index]), default=None)
    return _Long(dialect, keys, values, shared, clock)


def _are_sides(cells: list[str]) -> bool:
    kinds = set(cells)
    return 0 < len(kinds) <= 2 and all(side_in(cell) != "unknown" for cell in kinds)


def _by_moment(long: _Long, lines: Iterator[str], notes: list[str]) -> Iterator[str]:
    """A moment ends when its stamp does or, where each reading has a stamp of its own, when the round starts again."""
    rows = long.rows(lines)
    first = list(itertools.islice(rows, 20_000))
    seen = Counter(map(long.sensor, first))
    sensors = [sensor for sensor, times in seen.items() if times > 0.1 * max(seen.values())]
    if len(sensors) * len(long.values) > limits.MAX_COLUMNS:
        raise ReadError(f"The table has more than the limit of {limits.MAX_COLUMNS} sensors.")
    order = {sensor: number for number, sensor in enumerate(sensors)}
    clock = long.clock
    shares_stamps = clock is not None and len({row[clock] for row in first}) <= 0.6 * len(first)
    shares_stamps &= clock is not None and len({row[clock] for row in first}) <= 2.2 * max(seen.values(), default=0)
    sensors.sort(key=lambda sensor: [re.sub(r"\d+", lambda digits: digits[0].zfill(9), part) for part in sensor])
    notes.append("The file has a row for each sensor; those of one moment were put side by side.")
    yield long.header(sensors)
    moment: dict[Sensor, list[str]] = {}
    last: list[str] = []
    strangers = 0
    for row in itertools.chain(first, rows):
        sensor = long.sensor(row)
        if sensor not in order:
            strangers += 1
            continue
        if moment and (
            sensor in moment
            or (row[clock or 0] != last[clock or 0] if shares_stamps else order[sensor] < order[long.sensor(last)])
        ):
            yield long.line(moment, sensors)
            moment = {}
        moment[sensor], last = row, row
    if moment:
        yield long.line(moment, sensors)
    if strangers:
        notes.append(f"{strangers:,} row(s) named a sensor that the first rows do not have, and were dropped.")


def _one_after_another(dialect: Dialect) -> Step | None:
    """All of one sensor's readings and then all of the next's, with a column that names them."""
    keys = _named_keys(dialect)
    if len(keys) != 1 or len(dialect.names) > 5:
        return None
    cells = [row[keys[0]] for row in dialect.rows]
    long = _described(dialect, keys[0])
    if len(long.values) != 1 or sum(a != b for a, b in itertools.pairwise(cells)) > len(cells) / 20:
        return None

    def side_by_side(lines: Iterator[str], notes: list[str]) -> Iterator[str]:
        kept, size = [], 0
        for line in lines:
            kept.append(line)
            size += len(line)
            if size > limits.MAX_WHOLE_BYTES:
                raise ReadError(
                    f"A table that lists one sensor after another is limited to {limits.MAX_WHOLE_BYTES >> 20} MiB; "
                    "give each sensor a column of its own."
                )
        own: dict[Sensor, list[int]] = {}
        for number, line in enumerate(kept[dialect.start :], dialect.start):
            for row in long.rows(iter([""] * dialect.start + [line])):
                own.setdefault(long.sensor(row), []).append(number)
        if len(own) < 2:
            yield from kept
            return
        if len(own) > limits.MAX_COLUMNS or len({len(numbers) for numbers in own.values()}) > 1:
            raise ReadError("The sensors follow one another with different numbers of rows; give each a column.")
        notes.append("The file lists one sensor after another; they were put side by side.")
        yield long.header(list(own))
        for numbers in zip(*own.values(), strict=True):
            rows = long.rows(iter([""] * dialect.start + [kept[number] for number in numbers]))
            yield long.line(dict(zip(own, rows, strict=True)), list(own))

    return side_by_side
