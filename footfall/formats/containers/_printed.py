"""What a device prints and a terminal logs: marks around rows or before values, or a sample over several lines."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from footfall.formats.containers.dialect import is_number, split
from footfall.formats.containers.records import Fields, Flat
from footfall.formats.containers.series import CLOCK_STAMP, Step, commonest_separator, header, names_time
from footfall.formats.names import sides_spelled_out

_PROBED_LINES = 600
_FEWEST_ROUNDS = 5
_NUMBER = r"[-+]?\d++(?:\.\d++)?"
_ROW = rf"{_NUMBER}(?: ?[,;] *+{_NUMBER}){{2,}}+[,;]?"
# Each pattern, and what a line that holds it becomes.
_WRAPPINGS = (
    (re.compile(r"\bb'([^']*?)(?:\\r)?(?:\\n)?'"), r"\1"),  # Python's way of printing bytes
    (re.compile(rf"^\s*[<\[({{$] ?({_ROW}) ?[>\])}}#*]?,?\s*$"), r"\1"),
    (re.compile(rf"^([LR])({_ROW})\s*$"), r"\1,\2"),
    (re.compile(rf"^{CLOCK_STAMP}(?<!-> )({_ROW})\s*$"), r"\1 -> \2"),
)
_MARKED = re.compile(r"(\[?\d\d?(?: *[]:=_-] *| +)|[^\W\d]{1,8}(?:\d\d? +| *))(-?\d+(?:\.\d+)?)")
_FEWEST_READINGS = 5  # different ones; fewer are labels such as S1 and S2
_RUNS = re.compile(rf"{_NUMBER}(?:,{_NUMBER}){{2,}}+(?: ?[|;] ?{_NUMBER}(?:,{_NUMBER})++)++[|;]?\s*")
_STAMPED = re.compile(CLOCK_STAMP)
_READING = re.compile(
    rf"(?<![\w.])([^\W\d][\w ]{{0,40}}?) *+[:=] *+({_NUMBER}(?:(?:, *+| *+[|/] *+| ++|\t){_NUMBER})*+)(?![\w:.]*[:x])"
)


def wrapped_rows(head: list[str]) -> Step | None:
    """Marks that stick to a row's first and last value, as in <1,2,3> or [10:00:01] 1,2,3, would make them text."""
    lines = [line for line in head[:_PROBED_LINES] if line.strip()][-60:]
    found = []
    for pattern, plain in _WRAPPINGS:
        if sum(bool(pattern.search(line)) for line in lines) > 0.6 * len(lines):
            found.append((pattern, plain))
            lines = [pattern.sub(plain, line) for line in lines]
    first = next((line for line in head if line.strip()), "")
    in_runs = bool(_RUNS.fullmatch(first)) and sum(bool(_RUNS.fullmatch(line)) for line in lines) > 0.6 * len(lines)
    if not found and not in_runs:
        return None

    def unwrapped(lines: Iterator[str], _: list[str]) -> Iterator[str]:
        for line in lines:
            for pattern, plain in found:
                line = pattern.sub(plain, line)
            yield from re.split(r"(?:\\r)?\\n|\\r$", re.sub(" ?[|;] ?", ",", line) if in_runs else line)

    return unwrapped


def marked_cells(head: list[str]) -> Step | None:
    """Each column has its own mark before every value: a channel's number, as in "03  512", or letters, as in A512."""
    lines = [line.rpartition(" -> ")[2] for line in head[: 5 * _PROBED_LINES] if line.strip(",;\t| ")]
    separator = commonest_separator(lines[-60:])
    last = [cell for line in lines[-3:] for cell in split(line, separator)]
    if 3 * sum(bool(_MARKED.fullmatch(cell)) for cell in last) <= len(last):
        return None
    rows = [split(line, separator) for line in lines]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    columns = list(zip(*(row for row in rows if len(row) == width), strict=True))
    marks = {at: mark for at, cells in enumerate(columns) if (mark := _mark(cells))}
    lively = {at for at, cells in enumerate(columns) if len(set(cells)) >= _FEWEST_READINGS}
    channels = [int(number[1]) for mark in marks.values() if (number := re.match(r"\[?(\d+)", mark))]
    if len(channels) == 1 or len(set(channels)) < len(channels) or len(set(marks.values())) < max(len(marks), 2):
        return None
    if 2 * len(lively & marks.keys()) <= len(lively):
        return None
    names = [re.sub(r"^\[?(\d+)[\W_]*", r"channel_\1", marks.get(at, f"column_{at + 1}")) for at in range(width)]

    def unmarked(lines: Iterator[str], notes: list[str]) -> Iterator[str]:
        is_named = False
        for line in lines:
            stamp, arrow, text = line.rpartition(" -> ")
            cells = split(text, separator)
            rests = {at: cells[at].removeprefix(marks[at]).strip() for at in marks if len(cells) == width}
            values = {at: rest for at, rest in rests.items() if rest != cells[at] and is_number(rest)}
            if 2 * len(values) <= len(marks):
                is_named |= len(cells) == width
                yield line
                continue
            if not is_named:
                is_named = True
                yield separator.join(["time"] * bool(arrow) + names)
            cells = [values.get(at, "nan") if at in marks else cell for at, cell in enumerate(cells)]
            yield separator.join([stamp] * bool(arrow) + cells)
        notes.append(f"Each value has its column's mark before it, such as “{marks[max(marks)]}”, which was taken off.")

    return unmarked


def _mark(cells: tuple[str, ...]) -> str:
    """What nearly every cell of a column begins with. 1 023 is one number, and 00:12 a time."""
    found = [one for one in map(_MARKED.fullmatch, cells) if one]
    marks = Counter(one[1].strip() for one in found)
    is_grouped = all(re.fullmatch(r"[1-9]\d? \d{3}(\.\d+)?", one[0]) for one in found)
    return "" if is_grouped or max(marks.values()) < 0.9 * len(cells) else marks.most_common(1)[0][0]


def readings_under_a_foot(head: list[str]) -> Step | None:
    """Lines such as "LEFT FOOT" and "RIGHT FOOT" take turns, and each names the foot of the readings below it."""
    headings = [side for line in head[:_PROBED_LINES] if (side := _heading(line))]
    if sum(one != following for one, following in pairwise(headings)) < 2 * _FEWEST_ROUNDS:
        return None

    def named(lines: Iterator[str], _: list[str]) -> Iterator[str]:
        side = ""
        for line in lines:
            side = _heading(line) or side
            stamp, arrow, text = line.rpartition(" -> ")
            yield stamp + arrow + _READING.sub(rf"{side} \g<0>", text)

    return named


def _heading(line: str) -> str:
    """The one foot that a line without numbers names, or ""."""
    text = line.rpartition(" -> ")[2]
    sides = [] if re.search(r"\d", text) else sides_spelled_out(text[:80])
    return sides[0] if len(sides) == 1 else ""


def line_per_reading(head: list[str]) -> Step | None:
    """Lines such as "heel: 512" and "toe: 20" that take turns, or named lists such as "L: 1,2,3 R: 4,5,6"."""
    lines = [line for line in head[:_PROBED_LINES] if re.search(r"\d", line)]
    if sum(bool(re.search(r"[^\W\d] ?\d* *[:=]", line[:200])) for line in lines) <= 0.6 * len(lines):
        return None
    readings = [_readings(line)[1] for line in lines]
    kinds = Counter(tuple(one) for one in readings if one)
    usual = [kind for kind, count in kinds.items() if count >= max(_FEWEST_ROUNDS, 0.3 * max(kinds.values()))]
    if sum(kinds[kind] for kind in usual) <= 0.6 * len(lines):
        return None
    names = [name for kind in usual for name in kind]
    lists = [one for one in readings if len(one) > 1 and any(isinstance(value, list) for value in one.values())]
    if len(usual) < 2 and len(lists) <= 0.6 * len(lines):
        return None
    order = {name: number for number, name in enumerate(dict.fromkeys(names))}
    shared = {name for name, count in Counter(names).items() if count > 1}
    if len(order) - len(shared) < 2 or any(names.count(name) > 1 and not names_time(name) for name in order):
        return None
    first = list(_rounds(iter(head[:_PROBED_LINES]), order, shared))

    def joined(lines: Iterator[str], notes: list[str]) -> Iterator[str]:
        fields = Fields(first)
        yield from header(fields.keys)
        yield from map(fields.line, _rounds(lines, order, shared))
        fields.report(notes)
        notes += ["The file has a line for each reading; those of one round were put side by side."] * (len(usual) > 1)

    return joined


def _readings(line: str) -> tuple[str, dict[str, str | list[str]]]:
    """A line's stamp, and its values by name."""
    stamp = _STAMPED.match(line)
    found = {
        name.strip(): re.findall(_NUMBER, text) for name, text in _READING.findall(line, stamp.end() if stamp else 0)
    }
    return stamp[1] if stamp else "", {name: values if len(values) > 1 else values[0] for name, values in found.items()}


def _rounds(lines: Iterator[str], order: dict[str, int], shared: set[str]) -> Iterator[Flat]:
    """A round ends when a name comes that belongs no later than the last, so a lost line shifts no other."""
    sample: Flat = {}
    last = -1
    for line in lines:
        stamp, readings = _readings(line)
        places = [order[name] for name in readings if name in order and name not in shared]
        if not places:
            continue
        if places[0] <= last:
            yield sample
            sample = {}
        if stamp and not sample:
            sample["time",] = stamp
        sample = sample | {
            (name,): value for name, value in readings.items() if name in order and (name,) not in sample
        }
        last = places[-1]
    if sample:
        yield sample
