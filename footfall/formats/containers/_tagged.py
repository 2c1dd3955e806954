"""Packets of several kinds in one log, each tagged with what it holds, and perhaps with the shoe that sent it."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from footfall.formats.containers.dialect import is_number, split
from footfall.formats.containers.records import Fields, Flat
from footfall.formats.containers.series import CLOCK_STAMP, Step, commonest_separator, header, names_time
from footfall.formats.names import side_in

_PROBED_LINES = 600
_LONGEST_LINE_CHARACTERS = 2000
_RAREST_KIND_SHARE = 0.04  # of the lines; rarer ones are messages, such as the battery's state
_LEAST_TURN_SHARE = 0.1  # of the lines; a label changes less often
_LEAST_TICKING_SHARE = 0.02  # of the packets, for a clock in whole seconds
_MOST_LATE_SHARE = 0.15  # of the ticks: packets overtake each other, but a reading falls about as often as it rises
_LEADING_FIELDS = 4  # the sender and the time are among them
_FIELD = re.compile(
    r"(?P<address>(?:[\dA-Fa-f]{2}:){5}[\dA-Fa-f]{2})|(?:\d{4}-\d\d-\d\d[T ])?\d+:\d\d:[\d.]+|"
    r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|\b(?:nan|NaN)\b|(?P<word>[^\W\d][\w-]*(?: [^\W\d]\w*)*)|(?<=[,;\t])(?=[,;\t])"
)
_PRESSURE_TAG = r"fsrs?|press(?:ure)?s?|forces?|adc"
_MOTION_TAG = r"acc(?:el(?:erometer)?)?|gyro?(?:scope)?|imu|mag"
_BEGINS_WITH_A_READING = re.compile(rf"(?:{CLOCK_STAMP})?\W*[^\W\d][\w ]*[:=] *[-+\d]")

Kind = tuple[str, ...]  # a packet's words in their places, with nothing for each value


@dataclass(frozen=True)
class _Packet:
    fields: list[str]
    words: Kind

    @classmethod
    def of(cls, line: str) -> _Packet:
        found = list(_FIELD.finditer(line))
        return cls([one[0] for one in found], tuple(one["word"] or one["address"] or "" for one in found))

    def kind(self, sender: int | None) -> Kind:
        return tuple("" if at == sender else word for at, word in enumerate(self.words))


def tagged_packets(head: list[str]) -> Step | None:
    """Lines such as "A,FSR,20,3,0" and "A,IMU,20,0,0,1" give each kind its own columns, and the sender one."""
    lines = [line for line in head[:_PROBED_LINES] if re.search(r"\d", line)]
    if not _differ_in_form(lines):
        return None
    packets = list(map(_Packet.of, lines))
    counts = Counter(packet.words for packet in packets)
    packets = [packet for packet in packets if counts[packet.words] > max(_RAREST_KIND_SHARE * len(lines), 2)]
    if len(packets) <= 0.8 * len(lines):
        return None
    sender = _sender(packets)
    by_kind = defaultdict(list)
    for packet in packets:
        by_kind[packet.kind(sender)].append(packet.fields)
    turns = sum(a.kind(sender) != b.kind(sender) for a, b in pairwise(packets))
    tags = {tuple(word for word, following in pairwise(kind) if word and not following) for kind in by_kind}
    if turns < _LEAST_TURN_SHARE * len(packets) or () in tags or len(tags) < len(by_kind):
        return None
    if any(word.lower() == "frame" for tag in tags for word in tag):  # it heads a grid, whose masks are no tags
        return None
    separator = commonest_separator(lines[-1:])
    titles = [name for name in split(head[0], separator) if names_time(name) and not re.search(r"\d", head[0])]
    clock_name = titles[0] if titles else "time"
    names = {kind: _names(kind, rows, sender, clock_name) for kind, rows in by_kind.items()}

    def rows(lines: Iterator[str]) -> Iterator[Flat]:
        """One sender's packets share a row until a kind comes again, or its clock moves on."""
        open_rows: dict[str, Flat] = {}
        for packet in map(_Packet.of, lines):
            if own_names := names.get(packet.kind(sender)):
                readings = _readings(own_names, packet.fields)
                row = open_rows.pop(who := "" if sender is None else packet.fields[sender], {})
                shared = {("device",), (clock_name,)}
                if any(key not in shared or row[key] != readings[key] for key in row.keys() & readings.keys()):
                    yield row
                    row = {}
                open_rows[who] = row | readings
        yield from open_rows.values()

    first = list(rows(iter(lines)))

    def side_by_side(lines: Iterator[str], notes: list[str]) -> Iterator[str]:
        fields = Fields(first)
        yield from header(fields.keys)
        yield from map(fields.line, rows(lines))
        listed = ", ".join(dict.fromkeys(word[:20] for tag in sorted(tags) for word in tag))
        notes.append(f"The lines are packets of several kinds ({listed}); each kind was given its own columns.")

    return side_by_side


def _differ_in_form(lines: list[str]) -> bool:
    """A table's rows have as many cells and the same names in them. Named readings and objects are other shapes."""
    lines = lines[-_PROBED_LINES // 10 :]
    if any(len(line) > _LONGEST_LINE_CHARACTERS or "{" in line for line in lines):
        return False
    separator = commonest_separator(lines).replace("|", r"\|").replace(" ", r"\d\s")  # a label may have spaces
    forms = Counter((len(re.findall(separator, line)), *re.findall(r"\b[^\W\d]++ ?[:=]", line)) for line in lines)
    is_mixed = max(forms.values(), default=0) < (1 - _RAREST_KIND_SHARE) * len(lines)
    is_mixed |= _often_leads_values(_PRESSURE_TAG, lines) and _often_leads_values(_MOTION_TAG, lines)
    return is_mixed and 2 * sum(bool(_BEGINS_WITH_A_READING.match(line)) for line in lines) < len(lines)


def _often_leads_values(tag: str, lines: list[str]) -> bool:
    """Three pressures are as many cells as three axes, so then only the tags tell the packets apart."""
    tagged = re.compile(rf"\b(?:{tag})(?:[,;\t| ]++[-+]?[\d.]++){{3}}", re.IGNORECASE)
    return sum(bool(tagged.search(line)) for line in lines) > _RAREST_KIND_SHARE * len(lines)


def _sender(packets: list[_Packet]) -> int | None:
    """The field with two values, each of which sends every kind of packet."""
    found = []
    for at in range(min(_LEADING_FIELDS, *(len(packet.fields) for packet in packets))):
        senders = {packet.fields[at] for packet in packets}
        kinds = {packet.kind(at) for packet in packets}
        pairs = {(packet.fields[at], packet.kind(at)) for packet in packets}
        names_a_kind = any(re.fullmatch(f"{_PRESSURE_TAG}|{_MOTION_TAG}", one, re.IGNORECASE) for one in senders)
        if len(senders) == 2 and not names_a_kind and len(kinds) > 1 and len(pairs) == 2 * len(kinds):
            found.append(at)
    return min(found, key=lambda at: side_in(packets[0].fields[at]) == "unknown", default=None)


def _names(kind: Kind, rows: list[list[str]], sender: int | None, clock_name: str) -> list[str]:
    """Each value is named by the word before it. Words, a second clock and a constant code get no name."""
    columns = list(zip(*rows, strict=True))
    senders = np.array(columns[sender] if sender is not None else [""] * len(rows))
    rises = {
        at: _rise(np.array(cells)[senders == senders[0]].tolist())
        for at, cells in enumerate(columns[:_LEADING_FIELDS])
        if not kind[at] and at != sender
    }
    clock = max((at for at in rises if rises[at]), key=rises.__getitem__, default=None)
    names, tag = [], ""
    for at, word in enumerate(kind):
        tag = word or tag
        own = "" if word or ":" in columns[at][0] else tag or "value" * (len(set(columns[at])) > 1)
        names.append("device" if at == sender else clock_name if at == clock else own)
    return names


def _rise(cells: list[str]) -> float:
    """How far a clock goes; 0 for anything else. A packet counter goes less far than the clock beside it."""
    if not all(map(is_number, cells)):
        return np.inf if ":" in cells[0] else 0.0
    steps = np.diff(np.array(cells, float))
    rises, falls = steps[steps > 0], steps[steps < 0]
    is_clock = len(rises) > _LEAST_TICKING_SHARE * len(steps) and len(falls) < _MOST_LATE_SHARE * len(rises)
    return float(rises.sum()) if is_clock else 0.0


def _readings(names: list[str], fields: list[str]) -> Flat:
    values = defaultdict(list)
    for name, field in zip(names, fields, strict=True):
        values[name].append(field)
    return {(name,): own if len(own) > 1 else own[0] for name, own in values.items() if name}
