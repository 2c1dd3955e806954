"""Values in base 16: a number in each cell, or the bytes of a radio packet."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial

import numpy as np

from footfall.errors import ReadError
from footfall.formats.containers.dialect import split
from footfall.formats.containers.series import Step, commonest_separator, roughness

_PROBED_LINES = 3000
_GLANCED_LINES = 200
_FEWEST_VALUES = 6  # in a column; fewer may be labels such as A and B
_SURELY_DECIMAL_VALUES = 30  # so many in base 16 would show a letter
_HIGHEST_UPPER_BYTE = 0x0F  # of a 12-bit converter
_OVERFLOWING_SHARE = 0.01  # of the rows; more than a packet counter's one in 256
_LETTERED = re.compile(r"\b(0x[\da-f]+|(?=[\da-f]*\d)[\de]*[a-df][\da-f]*)\b", re.IGNORECASE)
_WORD = re.compile(r"0x[\da-f]{1,8}|[\da-f]{1,4}", re.IGNORECASE)
_BYTE = r"(?:0x)?[\da-f]{2}"
_BYTES = re.compile(rf'(?<![\w.:-])"?({_BYTE}([ :-]?|, ?)(?:{_BYTE}\2)+{_BYTE})[ ,"]*$', re.IGNORECASE)
_PINS = re.compile(r"\bA0\W+A1\b|\bA1\W+A2\W+A3\b")  # a header, though it could be numbers
_NOTIFICATION = re.compile(r"(?:.*?(\d\d:\d\d:\d\d\.\d+))?.*\bvalue\b.*", re.IGNORECASE)  # nRF Connect, gatttool
_TEXT = re.compile(rb"[ -~\t\r\n]*")
_UNKNOWN_LAYOUT = (
    "The lines are packets of hexadecimal bytes, and the file does not show which bytes make up a reading; "
    "have the device or the logger print each reading as a decimal number."
)


def hexadecimal(head: list[str]) -> Step | None:
    lines = [line for line in head[:_PROBED_LINES] if line.strip()]
    glanced = [line[-400:] for line in lines[:: len(lines) // _GLANCED_LINES + 1]]
    if sum(bool(_LETTERED.search(line)) for line in glanced) <= 0.1 * len(glanced):
        return None
    found = [(before, packet) for before, packet in _packets_with_stamps(iter(lines)) if packet]
    packets = [_bytes_in(packet) for _, packet in found]
    is_lettered = any(re.search("[a-df]", packet.hex()) for packet in packets)
    if len(found) > 0.4 * len(lines) and is_lettered and len(set(packets)) > _FEWEST_VALUES:
        if step := _packets(packets):
            return step
        if len(re.findall(r"[,;\t]", found[-1][0])) <= 1:  # beside other columns, it may be an id
            raise ReadError(_UNKNOWN_LAYOUT)
    return _numbers_in_cells(lines)


def _bytes_in(found: re.Match[str]) -> bytes:
    return bytes.fromhex(re.sub(r"0[xX]|\W", "", found[1]))


def _packets_with_stamps(lines: Iterator[str]) -> Iterator[tuple[str, re.Match[str] | None]]:
    """What comes before each line's bytes, and the bytes. A Bluetooth tool's own remarks are left out."""
    is_tools_log = False
    for line in lines:
        found = _BYTES.search(line)
        if found and (notification := _NOTIFICATION.fullmatch(line[: found.start()])):
            is_tools_log = True
            yield f"{notification[1]} -> " if notification[1] else "", found
        elif not is_tools_log:
            yield line[: found.start()] if found else line, found


def _packets(packets: list[bytes]) -> Step | None:
    is_text = sum(bool(_TEXT.fullmatch(packet) and re.search(rb"\d", packet)) for packet in packets) > 0.9 * len(
        packets
    )
    if is_text:
        return partial(_as_text, any(b"\n" in packet for packet in packets))
    length, count = Counter(map(len, packets)).most_common(1)[0]
    table = np.array([list(packet) for packet in packets if len(packet) == length])
    if count < 0.8 * len(packets) or not (layout := _layout(table)):
        return None
    kind, start = layout

    def decimal(lines: Iterator[str], notes: list[str]) -> Iterator[str]:
        for before, found in _packets_with_stamps(lines):
            packet = _bytes_in(found) if found else b""
            if not found or len(packet) != length:
                yield found.string if found else before
                continue
            values = np.frombuffer(packet, kind, (length - start) // np.dtype(kind).itemsize, start).tolist()
            is_one_cell = before.endswith((",", ";", "\t")) and not found[2].startswith(before[-1])
            is_spaced = before.endswith(" ") and not before.endswith(("-> ", ", "))
            yield before + (f'"{values}"' if is_one_cell else (" " if is_spaced else ",").join(map(str, values)))
        size = "each byte" if kind == "u1" else f"each pair of bytes, the {'low' if '<' in kind else 'high'} one first,"
        notes.append(f"The values are hexadecimal; {size} is read as one number.")

    return decimal


def _layout(table: np.ndarray) -> tuple[str, int] | None:
    """The readings' type and first byte. The low byte of a wider reading overflows; a reading of its own does not."""
    overflows = (np.abs(np.diff(table, axis=0)) > 128).mean(axis=0) > _OVERFLOWING_SHARE
    may_be_upper = (np.percentile(table, 99, axis=0) <= _HIGHEST_UPPER_BYTE) | (np.ptp(table, axis=0) == 0)
    fitting = {}
    for start in (0, 1):
        first = np.arange(start, table.shape[1] - 1, 2)
        for kind, low, upper in (("<u2", first, first + 1), (">u2", first + 1, first)):
            is_carried = np.ptp(table[:, upper[overflows[low]]], axis=0) > 0
            if may_be_upper[upper].all() and is_carried.any():
                fitting[kind, start] = -is_carried.sum(), roughness(table[:, low] + 256 * table[:, upper])
    return min(fitting, key=fitting.__getitem__, default=None if overflows.any() else ("u1", 0))


def _as_text(has_line_ends: bool, lines: Iterator[str], notes: list[str]) -> Iterator[str]:
    rest = ""
    for before, found in _packets_with_stamps(lines):
        if found:
            *whole, rest = (rest + _bytes_in(found).decode("ascii", "replace") + "\n" * (not has_line_ends)).split("\n")
            yield from (before + line.strip() for line in whole)
    notes.append("The file holds the device's text as hexadecimal bytes, which were decoded.")


def _numbers_in_cells(lines: list[str]) -> Step | None:
    """One such column among many is an id or a checksum. A clock beside them may well be decimal."""
    separator = commonest_separator(lines[-_GLANCED_LINES:])
    rows = [split(line.rpartition(" -> ")[2], separator) for line in lines]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    columns = [set(cells) for cells in zip(*[row for row in rows if len(row) == width][1:], strict=True)]
    fitting = {at for at, cells in enumerate(columns) if sum(map(bool, map(_WORD.fullmatch, cells))) > 0.9 * len(cells)}
    lettered = {at for at in fitting if len(columns[at]) >= _FEWEST_VALUES and any(map(_LETTERED.match, columns[at]))}
    is_marked = all(all(re.match(r"[A-F]\d+$", cell) for cell in columns[at]) for at in lettered)  # as in A512,B300
    if len(lettered) < min(2, width / 2) or is_marked:
        return None
    is_prefixed = any(cell.lower().startswith("0x") for at in lettered for cell in columns[at])
    quiet = {at for at in fitting if at > min(lettered) and len(columns[at]) < _SURELY_DECIMAL_VALUES}
    chosen = lettered if is_prefixed else lettered | quiet

    def decimal(lines: Iterator[str], notes: list[str]) -> Iterator[str]:
        for line in lines:
            stamp, arrow, text = line.rpartition(" -> ")
            cells = split(text, separator)
            is_row = len(cells) == width and 2 * sum(bool(_WORD.fullmatch(cells[at])) for at in chosen) > len(chosen)
            if is_row and not _PINS.search(text):
                for at, cell in enumerate(cells):
                    if (at in chosen or cell.startswith("0x")) and _WORD.fullmatch(cell):
                        cells[at] = str(int(cell, 16))
                line = stamp + arrow + separator.join(cells)
            yield line
        notes.append("The values are hexadecimal, and were read as such.")

    return decimal
