"""Tables that hold several values in one cell: a whole row in quotes, or a list, matrix or object in a column."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import orjson

from footfall.errors import ReadError
from footfall.formats.containers.dialect import FORMER_SIGNATURE, MISSING, is_number, is_value, sniff, split
from footfall.formats.containers.records import Fields, Flat, samples
from footfall.formats.containers.series import Step, cell_text, title
from footfall.formats.options import ReadOptions

_PROBED_LINES = 300
_MOST_LINES_IN_A_CELL = 200
_SEPARATORS = ("\t", " -> ", ",", ";", "|", " ")
_WRAPPED = re.compile(r'\s*"((?:[^"]++|"")*+)"[,;\t ]*')
_NUMBER = r"[-+]?(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?|nan|NaN|null|None"
_BARE_LIST = re.compile(rf"(?:{_NUMBER})(?:(?:\s*+[,;|]\s*+|\s++)(?:{_NUMBER})){{2,}}+[,;|]?")
_BRACKETED = re.compile(r"(?:([A-Za-z]\w*) ?[:=] ?|array\()?([\[({].*[\])}])", re.DOTALL)
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}([, ]\d{3})+([.,]\d+)?")
_WITH_DECIMAL_COMMA = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")
_NEGATIVE = re.compile(rf"\(({_THOUSANDS.pattern}|[\d.]+,\d+)\)")  # as spreadsheets write one
_NUMPY_WORDS = re.compile(r"(np\.\w+|array|tensor)\(|dtype=[\w.]+")


def quoted_rows(head: list[str]) -> Step | None:
    """A spreadsheet that opened a file with the wrong separator saves each row as one quoted cell."""
    lines = [line for line in head[:_PROBED_LINES] if line.strip(',;\t "')]
    inner = [found[1] for line in lines if (found := _WRAPPED.fullmatch(line))]
    if len(inner) <= 0.8 * len(lines) or not any(mark in inner[-1] for mark in ",;\t|"):
        return None
    if all(map(is_number, inner[1:])) and not re.search(r"[,;\t|]", lines[0]):  # one column with decimal commas
        return None

    def unwrapped(lines: Iterator[str], _: list[str]) -> Iterator[str]:
        for line in lines:
            found = _WRAPPED.fullmatch(line)
            yield found[1].replace('""', '"') if found else line

    return unwrapped


@dataclass(frozen=True)
class _Folding:
    """``start`` counts the rows before the data, and ``lists`` are the columns that hold several values."""

    separator: str
    start: int
    names: list[str]
    lists: list[int]
    has_decimal_commas: bool

    def with_points(self, cell: str) -> str:
        """0,5 and [1,5 2,5] have decimal commas. [1,2,3] and (1,2) have none."""
        if not self.has_decimal_commas or "," not in cell:
            return cell
        items = re.split(r", +|[;|] *| +", cell[1:-1].strip() if cell[0] in "[({" else cell)
        is_pair = len(items) == 1 and cell[0] in "[({"
        if is_pair or not all(map(_WITH_DECIMAL_COMMA.fullmatch, items)):
            return cell
        return " ".join(items).replace(",", ".")

    def sample(self, cells: list[str]) -> Flat:
        record = {}
        for index in self.lists:
            label, value = _unfolded(self.with_points(cells[index]))
            record[self.names[index] or label or ("value" if len(self.lists) == 1 else f"list_{index + 1}")] = value
        return next(samples([record]))


def lists_in_cells(head: list[str]) -> Step | None:
    """Plain columns keep their numbers, and the lists' values follow them."""
    rows = list(itertools.islice(_whole_rows(iter(head)), _PROBED_LINES))
    folding = next(filter(None, (_folding(rows, separator) for separator in _SEPARATORS)), None)
    if folding is None:
        return None
    width = len(folding.names)
    plain = max((index + 1 for index in range(width) if index not in folding.lists), default=0)
    banner = [f"# {row}" for row in rows[: max(folding.start - 1, 0)]]
    with suppress(ReadError):
        banner.append(FORMER_SIGNATURE + sniff(head, ReadOptions()).signature)

    def kept(cells: list[str]) -> list[str]:
        return [
            "" if index in folding.lists else cell_text(folding.with_points(cells[index])) for index in range(plain)
        ]

    def unfolded(lines: Iterator[str], notes: list[str]) -> Iterator[str]:
        body = (row for row in itertools.islice(_whole_rows(lines), folding.start, None) if row.strip())
        table = (_cells(row, folding.separator) for row in body)
        first = list(itertools.islice(table, _PROBED_LINES))
        fields = Fields([folding.sample(cells) for cells in first if len(cells) == width])
        yield from banner
        yield "\t".join(kept(folding.names) + [title(key) for key in fields.keys])
        for cells in itertools.chain(first, table):
            if len(cells) != width:
                yield "\t".join(["0"] * (plain + len(fields.keys) + 1))  # dropped and counted with other broken rows
            elif cells != folding.names:
                yield "\t".join([*kept(cells), fields.line(folding.sample(cells))])
        fields.report(notes)

    return unfolded


def _whole_rows(lines: Iterator[str]) -> Iterator[str]:
    """NumPy prints a long array over several lines, inside one cell."""
    for line in lines:
        for _ in range(_MOST_LINES_IN_A_CELL):
            if not (line.count('"') % 2 and line.count("[") > line.count("]")):
                break
            line += " " + next(lines, '"')
        yield line


def _cells(row: str, separator: str) -> list[str]:
    """Split a row, but not inside quotes or brackets."""
    row = row.strip(" ") if separator == "\t" else row.strip().removesuffix(separator)
    if len(separator) == 1 and separator != " " and re.search(rf'(^|\{separator}) *"', _outside_brackets(row)):
        return split(row, separator)
    cuts = [found.span() for found in re.finditer(" +" if separator == " " else re.escape(separator), _masked(row))]
    starts, ends = [0, *(end for _, end in cuts)], [*(start for start, _ in cuts), len(row)]
    return [row[start:end].strip() for start, end in zip(starts, ends, strict=True)]


def _outside_brackets(row: str) -> str:
    return _masked(row) if "{" in row else row


def _masked(row: str) -> str:
    """The row with everything in brackets blotted out, so that its separators are the table's own."""
    count = 1
    while count:
        row, count = re.subn(r"[\[({][^\[\](){}]*[\])}]", lambda found: "_" * len(found[0]), row)
    return row


def _folding(rows: list[str], separator: str) -> _Folding | None:
    probe = [row for row in rows if row.strip()][-40:]
    if not probe or (separator not in probe[len(probe) // 2] and separator != " "):
        return None
    table = [_cells(row, separator) for row in probe]
    width = Counter(map(len, table)).most_common(1)[0][0]
    body = [cells for cells in table if len(cells) == width]
    lists = [index for index in range(width) if _holds_lists([cells[index] for cells in body])]
    if not lists or len(body) < 0.6 * len(table):
        return None
    table = [_cells(row, separator) for row in rows]
    start = next(n for n, cells in enumerate(table) if len(cells) == width and any(_is_list(cells[i]) for i in lists))
    named = [
        (number, cells)
        for number, cells in enumerate(table[:start])
        if len(cells) == width and all(_is_name(cells[index]) for index in lists)
    ]
    quoted = {cell.strip() for row in probe for cell in row.split('"')[1::2]}
    is_marked = all(any(_BRACKETED.fullmatch(cells[i]) or cells[i] in quoted for cells in body) for i in lists)
    plain = (cell for cells in body for index, cell in enumerate(cells) if index not in lists and "," in cell)
    has_decimal_commas = separator == ";" or any(is_number(cell) and not _THOUSANDS.fullmatch(cell) for cell in plain)
    if named and (is_marked or width > 1):
        number, names = named[-1]
        names = [f"{name}_{i + 1}" if i in lists and names.count(name) > 1 else name for i, name in enumerate(names)]
        return _Folding(separator, number + 1, names, lists, has_decimal_commas)
    return _Folding(separator, start, [""] * width, lists, has_decimal_commas) if is_marked else None


def _is_name(cell: str) -> bool:
    """A name has a letter. 980;203 is a piece of a row that was cut at its decimal commas."""
    return any(map(str.isalpha, cell)) and not is_value(cell)


def _is_list(cell: str) -> bool:
    if _BARE_LIST.fullmatch(cell):
        return True
    found = _BRACKETED.fullmatch(cell)
    if not found or ("{" not in cell and re.search(r"[a-df-z:]", re.sub(_NUMBER, "", _NUMPY_WORDS.sub("", found[2])))):
        return False
    return len(re.findall(_NUMBER, found[2])) > 1 and not _NEGATIVE.fullmatch(cell)


def _holds_lists(cells: list[str]) -> bool:
    """1,234,567 is one number; a longer row of three-digit values is a list, unless a group begins with 0."""
    cells = [cell for cell in cells if cell.lower() not in MISSING and cell != "[]"]
    lists = [cell for cell in cells if _is_list(cell)]
    if len(lists) < max(0.8 * len(cells), 2):
        return False
    if all(
        sorted(set(numbers := re.findall(_NUMBER, cell))) == ["0", "1"] and numbers.count("1") == 1 for cell in lists
    ):
        return False  # a class, written as 0,1,0
    if all(_THOUSANDS.fullmatch(cell) for cell in lists):
        return all(len(re.findall(r"\d+", cell)) > 3 and not re.search(r"[, ]0\d", cell) for cell in lists)
    return True


def _unfolded(cell: str) -> tuple[str, Any]:
    """What a cell calls itself, as in L:[1,2], and its values."""
    found = _BRACKETED.fullmatch(cell)
    label, text = (found[1] or "", found[2]) if found else ("", cell)
    if found:
        with suppress(orjson.JSONDecodeError):
            return label, orjson.loads(text)
        with suppress(orjson.JSONDecodeError):
            python = re.sub(r"\b(None|nan|True|False)\b", "null", text).replace("'", '"')
            return label, orjson.loads(python.replace("(", "[").replace(")", "]"))
    if "{" in text or cell.lower() in MISSING:
        return label, None
    return label, re.findall(r"[^\s,;|\[\]()']+", _NUMPY_WORDS.sub("", text)) or None
