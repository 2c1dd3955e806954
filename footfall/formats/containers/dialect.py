"""How a table is written: its separator, decimal mark, header and first row of data."""

from __future__ import annotations

import csv
import hashlib
import math
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice, zip_longest

import numpy as np
import pandas as pd

from footfall.errors import ReadError
from footfall.formats import limits
from footfall.formats.names import sides_spelled_out
from footfall.formats.options import SEPARATORS, ReadOptions

MISSING = ("", "nan", "na", "n/a", "null", "none", "nat", "-", "--", "#n/a", "?")
# A line above a table whose lists were unfolded: device profiles are filed under the names that the file itself has.
FORMER_SIGNATURE = "# unfolded from "
BY_FORM = ":"  # in a signature, between the names and the form of a table that has no header
_CELL_UNIT = r"(?i)\s*(ms|us|µs|μs|s|kpa|pa|n|n/cm.|g|dps|mmhg|psi|m?v)$"
_NUMBER = re.compile(rf"['(]?[-+−]?(\d[\d.,'’\s]*|[.,]\d+)(e[-+]?\d+)?[-)]?({_CELL_UNIT[4:]})?", re.IGNORECASE)
_STAMP = re.compile(
    r"\d:\d\d|^\d{1,4}[-/.]\w{1,9}[-/.]\d{2,4}|^\d{1,2}\.? \w+\.?,? \d{4}|^\w+\.? \d{1,2}, \d{4}|^\d{8}T\d"
)
_UNIT = re.compile(
    r"[\[(]?(s|secs?|ms|us|µs|kpa|pa|n|n/cm.?|mmhg|psi|g|m/s.?.?|deg/s|°/s|dps|rad/s|hpa|v|-)?[\])]?", re.I
)
_PREFIX = r"(?<![\w:])([A-Za-z]\w*(?: [A-Za-z]\w*){0,2}(?: \d\d?(?= *[:=] ))?) *[:=] *(?=[-+.\d])"
_EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_COMMA = re.compile(r"[-+]?\d[\d.:'’T-]*,\d[\d.]*([eE][-+]?\d+)?")
_BESIDE_A_NUMBER = re.compile(r",[\d.]+ +-?\d[\d.,'’]*(\s|$)|\d +-?[\d.'’]+,\d")
_SEARCHED_LINES = 200  # for the header; vendors' preambles are far shorter
_CELLS_PROBED = 12  # of a row; enough to tell samples from a header, however wide the table
_LEAST_VALUE_SHARE = 0.3  # of those; the others may be labels, ids and units
_FORM_ROWS = 200  # a few strides, in which every sensor falls again
_RISING_SHARE = 0.9  # of the rows; a counter starts over now and then
_SPACED_LINES = 40  # looked at to tell decimal commas between spaces from separators
_NO_TABLE = "The file holds no table of numbers with at least two rows."


@dataclass(frozen=True)
class Dialect:
    """``start`` counts the lines before the data. ``rows`` is a sample of the data, as text."""

    separator: str
    decimal: str
    start: int
    names: tuple[str, ...]
    has_header: bool
    banner: tuple[str, ...]
    rows: list[list[str]]
    serial_log: bool = False

    @property
    def signature(self) -> str:
        """The same for every file from one device: its names, and where it has none, the form of its rows too."""
        if self.banner and self.banner[-1].startswith(FORMER_SIGNATURE):
            return self.banner[-1].removeprefix(FORMER_SIGNATURE)
        by_names = hashlib.sha256("\n".join(name.casefold() for name in self.names).encode()).hexdigest()[:32]
        return by_names if any(self.names) else f"{by_names}{BY_FORM}{self._form()}"

    def _form(self) -> str:
        """Which of the first columns keep rising, as a clock does, and whether the others have decimals."""
        rising, decimals = [], False
        for index in range(min(len(self.names), _CELLS_PROBED)):
            cells = self.column(index)[:_FORM_ROWS]
            values = to_numbers(cells, self.decimal)
            steps = np.diff(values[np.isfinite(values)])
            if len(steps) and (steps > 0).mean() > _RISING_SHARE:
                rising.append(str(index + 1))
            elif len(steps):
                decimals |= any(self.decimal in cell for cell in cells)
        return "-".join([*rising, "decimal" if decimals else "whole"])

    @property
    def doubt(self) -> str | None:
        """What was assumed of values such as 1,234, when nothing else in the file settles it."""
        cells = (cell for row in self.rows[:: len(self.rows) // 300 + 1] for cell in row[:200])
        marked = (cell for cell in cells if ("," in cell or "." in cell) and is_number(cell))
        first = next(marked, "")
        if not all(map(_EITHER_WAY.fullmatch, chain([first], marked))) or (self.decimal == "." and "." in first):
            return None
        return f"Values such as {first} are read as {to_numbers(pd.Series([first]), self.decimal)[0]:g}."

    def column(self, index: int) -> pd.Series:
        return pd.Series([row[index] for row in self.rows], dtype=object)

    def numbers(self, index: int) -> np.ndarray:
        return to_numbers(self.column(index), self.decimal)


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return line.split()
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if '"' in line else None
    except csv.Error:
        cells = None
    return list(map(str.strip, cells or line.split(separator)))


def is_number(cell: str) -> bool:
    return cell.isdecimal() or bool(_NUMBER.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Whether a cell is a number or a time stamp."""
    return is_number(cell) or bool(_STAMP.search(cell))


def to_numbers(cells: pd.Series, decimal: str) -> np.ndarray:
    """Numbers as a spreadsheet may show them (grouped thousands, a unit, brackets for a minus); else NaN."""
    if decimal == ".":
        with suppress(ValueError):
            return cells.replace("", "nan").to_numpy(float)
    grouping = r"\." if decimal == "," else ","
    text = cells.astype("str").str.normalize("NFKC").str.replace("−", "-").str.strip().str.lstrip("'")
    text = text.str.replace(_CELL_UNIT, "", regex=True).str.replace(r"^\((.*)\)$|^(.*)-$", r"-\1\2", regex=True)
    text = text.str.replace(rf"(?<=\d)[{grouping}'’\s](?=\d{{3}}(?!\d))", "", regex=True).str.replace(decimal, ".")
    return pd.to_numeric(text, errors="coerce").to_numpy(float, na_value=np.nan)


def strip_serial_marks(text: str, separator: str) -> str:
    """Drop what a serial monitor adds: the arrow after its time stamp, and ``name:`` before each value."""
    return re.sub(_PREFIX, "", text.replace(" -> ", separator))


def sniff(head: list[str], options: ReadOptions, *, header_line: int | None = None) -> Dialect:
    """Work out a table's dialect from its first lines. A vendor's reader may know the ``header_line``."""
    probe = [line for line in head[header_line or 0 :][:600] if line.strip()][-120:]
    if not probe:
        raise ReadError(_NO_TABLE)
    serial_log = sum(" -> " in line or len(re.findall(_PREFIX, line)) > 0 for line in probe) > 0.6 * len(probe)
    is_unfolded = any(line.startswith(FORMER_SIGNATURE) for line in head[:_SEARCHED_LINES])
    separator = (
        SEPARATORS[options.separator] if options.separator and not is_unfolded else _separator(probe, serial_log)
    )
    lines = head[: (header_line or 0) + 3000]
    if max(line.count(separator) for line in probe) >= limits.MAX_COLUMNS * (4 if separator == " " else 1):
        raise ReadError(f"The table has more than the limit of {limits.MAX_COLUMNS} columns.")
    table = [split(strip_serial_marks(line, separator) if serial_log else line, separator) for line in lines]
    below = 0 if header_line is None else header_line + 1
    data = {number: row for number, row in enumerate(table[below:], below) if _is_data(row)}
    body = list(data.values())
    if len(body) < 2:
        raise ReadError(_NO_TABLE)
    usual = Counter(map(len, body)).most_common(1)[0][0]
    body = [row for row in body if len(row) == usual]
    used = [index for index in range(usual) if any(row[index] for row in body)]
    if header_line is None:
        header_line = _find_header(table, used)
    if header_line is None:
        start = next(number for number, row in data.items() if len(row) == usual)
        names = _serial_names(lines[start], usual) if serial_log else []
    else:
        start, names = header_line + 1, _header_names(table, header_line)
    width = max(used[-1] + 1, max((index + 1 for index, name in enumerate(names) if name), default=0))
    rows = [(row + [""] * width)[:width] for number, row in data.items() if number >= start and len(row) == usual]
    if not rows:
        raise ReadError("The file has a header but no rows of numbers below it.")
    decimal = {"point": ".", "comma": ",", None: _decimal(rows, separator)}[options.decimal]
    return Dialect(
        separator,
        decimal,
        start,
        tuple((names + [""] * width)[:width]),
        bool(names),
        tuple(lines[: start - (header_line is not None)]),
        rows,
        serial_log,
    )


def _is_data(row: list[str]) -> bool:
    probe = list(islice((cell for cell in row if cell.lower() not in MISSING), _CELLS_PROBED))
    if not probe or probe[0].startswith(("#", "//")):
        return False
    needed = math.ceil(_LEAST_VALUE_SHARE * len(probe))
    return len(list(islice(filter(is_value, probe), needed))) == needed


def _separator(lines: list[str], serial_log: bool) -> str:
    """The first separator, in order of trust, that cuts most lines into the same number of values."""
    best, best_score = ",", 0.0
    for separator, trust in (("\t", 1.0), (";", 0.99), ("|", 0.98), (",", 0.6), (" ", 0.5)):
        rows = [
            split(re.sub(_PREFIX, "", line.rpartition(" -> ")[2]) if serial_log else line, separator) for line in lines
        ]
        widths = Counter(len(row) for row in rows if len(row) > 1 and _is_data(row))
        score = trust * max(widths.values(), default=0) / len(lines)
        if separator == "," and _commas_lie_in_numbers(lines[-_SPACED_LINES:]):
            score = 0
        if score > max(best_score, 0.15):
            best, best_score = separator, score
    return best


def _commas_lie_in_numbers(lines: list[str]) -> bool:
    """As in 2,58 0,0 152,9: no word has a comma but within a number, and such numbers have others beside them."""
    words = (word for line in lines for word in line.split() if "," in word)
    return all(map(_WITH_COMMA.fullmatch, words)) and any(map(_BESIDE_A_NUMBER.search, lines))


def _find_header(table: list[list[str]], used: list[int]) -> int | None:
    """The last line that names most of the columns before the data settles in."""
    found, streak = None, 0
    for number, row in enumerate(table[:_SEARCHED_LINES]):
        cells = [row[index].lstrip("#/ ") for index in used if index < len(row)]
        named = [cell for cell in cells if cell]
        words = sum(not is_value(cell) and cell.lower() not in MISSING for cell in named)
        numbered = words == 1 and len(named) > 2 and named[1:] in (_count_from(0, named), _count_from(1, named))
        if len(named) >= 0.5 * len(used) and (words >= 0.75 * len(named) or numbered):
            if len(named) > 1 or len(used) == 1 or found is None:
                found = number if found is None or row != table[found] else found
            streak = 0
        elif len(cells) == len(used) and _is_data(row):
            streak += 1
            if streak > 5:
                break
    return found


def _count_from(first: int, named: list[str]) -> list[str]:
    return [str(first + offset) for offset in range(len(named) - 1)]


def _header_names(table: list[list[str]], line: int) -> list[str]:
    """The header's names, joined to their units where those have a row of their own."""
    names = table[line]
    if line and len(table[line - 1]) == len(names) > 2 and all(_UNIT.fullmatch(name) for name in names):
        units = [name.strip("[]()-") for name in names]
        names = [f"{name} [{unit}]" if unit else name for name, unit in zip(table[line - 1], units, strict=True)]
    elif line and len(table[line - 1]) <= len(names) > len({name.lower() for name in names}):
        names = _under_sides(table[line - 1], names)
    if names[0] == "#" and len(table) > line + 1 and len(names) > len(table[line + 1]):
        names = names[1:]
    return [" ".join(name.lstrip("#/ ").replace("\u200b", "").split()) for name in names]


def _under_sides(above: list[str], names: list[str]) -> list[str]:
    """Join each name to the Left or Right written over it, or over the first of its run."""
    if {side for cell in above for side in sides_spelled_out(cell)} != {"left", "right"}:
        return names
    joined, side = [], ""
    for cell, name in zip_longest(above, names, fillvalue=""):
        side = " ".join(sides_spelled_out(cell)) if cell else side
        joined.append(f"{side} {name}" if name else name)
    return joined


def _serial_names(line: str, width: int) -> list[str]:
    names = ["time"] * (" -> " in line) + re.findall(_PREFIX, line)
    return names if len(names) == width else ["time"] + [""] * (width - 1) if " -> " in line else []


def _decimal(rows: list[list[str]], separator: str) -> str:
    """The decimal mark. In 1,234 and 1.234 the mark may group thousands, so other values decide first."""
    seen = Counter(cell for row in rows[:: len(rows) // 300 + 1] for cell in row[:200])
    numbers = list(filter(is_number, seen))
    sure = {",": 0, ".": 0}
    for cell in numbers:
        last = max(cell.rfind(","), cell.rfind("."))
        if last >= 0 and cell.count(cell[last]) == 1 and not _EITHER_WAY.fullmatch(cell):
            sure[cell[last]] += seen[cell]
    if any(sure.values()):
        return max(sure, key=sure.__getitem__)
    if any("," in cell for cell in numbers):
        return "." if separator == "," or _groups(",", numbers) else ","
    if separator == ";":
        return "," if any("." in cell for cell in numbers) and _groups(".", numbers) else "."
    columns = islice(zip(*rows[:: len(rows) // 300 + 1], strict=False), 200)
    dotted = (own for own in columns if any(map(_EITHER_WAY.fullmatch, own)))
    return "," if any(_groups(".", list(filter(is_number, own))) for own in dotted) else "."


def _groups(mark: str, numbers: list[str]) -> bool:
    """Whether a mark groups thousands: it stands twice in a value, or three-digit values go without it."""
    return any(cell.count(mark) > 1 or re.fullmatch(r"\d{3}", cell) for cell in numbers)
