"""Parses a table's body into arrays, block by block on two threads."""

from __future__ import annotations

import io
import re
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from footfall.errors import ReadError
from footfall.formats.containers.dialect import MISSING, Dialect, split, strip_serial_marks, to_numbers
from footfall.formats.containers.source import Source
from footfall.formats.tables._counts import Counts, parse_counts

_MISSING = [spelling for word in MISSING for spelling in (word, word.upper(), word.title())] + ["NaN", "NaT"]
_NUMBERS = re.compile(r"(?:^|[,;\t|])[ \"]*[-+]?\d[\d.]*[ \"]*(?:$|[,;\t|])|^[-+\d\s.,]+$")
_LARGEST = 1e19


@dataclass
class Block:
    """Wanted columns by index, and a count of what could not be read."""

    cells: pd.DataFrame
    broken_rows: int = 0
    unreadable_cells: int = 0


@dataclass(frozen=True)
class Wanted:
    """Which columns to parse. A row may end early only at a field count in ``may_end_at``."""

    numbers: list[int]
    texts: list[int]
    may_end_at: frozenset[int]


def parse_blocks(source: Source, dialect: Dialect, wanted: Wanted) -> Iterator[Block]:
    """The file's rows in order. pandas releases the interpreter while parsing, so two blocks run at once."""
    pending: deque[Future[Block]] = deque()
    with ThreadPoolExecutor(2) as pool:
        for data in _body(source, dialect):
            pending.append(pool.submit(_parse, data, dialect, wanted))
            if len(pending) > 2:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def _body(source: Source, dialect: Dialect) -> Iterator[bytes]:
    skip = dialect.start
    for data in source.blocks():
        if skip:
            *skipped, data = data.split(b"\n", skip)
            skip -= len(skipped)
        if not skip and data.strip():
            yield (strip_serial_marks(data.decode(), dialect.separator).encode() if dialect.serial_log else data)


def _parse(data: bytes, dialect: Dialect, wanted: Wanted) -> Block:
    if counts := parse_counts(data, dialect.separator, len(dialect.names)):
        return _beside_counts(counts, dialect, wanted)
    data, broken = (data, 0) if _is_regular(data, dialect) else _regularised(data, dialect, wanted)
    return replace(_parse_regular(data, dialect, wanted), broken_rows=broken)


def _beside_counts(counts: Counts, dialect: Dialect, wanted: Wanted) -> Block:
    """The general parser gets only the columns that are not counts."""
    plain = [index for index in wanted.numbers if counts.is_count[index] and index not in wanted.texts]
    cells = pd.DataFrame(counts.numbers(plain), columns=plain, copy=False)
    others = sorted({*wanted.numbers, *wanted.texts} - set(plain))
    if not others:
        return Block(cells)
    numbers, texts = ([at for at, index in enumerate(others) if index in own] for own in (wanted.numbers, wanted.texts))
    text = counts.text_of([*others, others[-1]], dialect.separator)  # a second cell keeps a blank one from being no row
    rest = _parse_regular(text, dialect, Wanted(numbers, texts, frozenset()))
    return replace(rest, cells=pd.concat([cells, rest.cells.rename(columns=dict(enumerate(others)))], axis=1))


def _parse_regular(data: bytes, dialect: Dialect, wanted: Wanted) -> Block:
    columns = [*wanted.numbers, *wanted.texts]
    if not data:
        return Block(pd.DataFrame({index: [] for index in columns}))
    settings: dict[str, object] = {
        "sep": "\t" if dialect.separator == " " else dialect.separator,
        "header": None,
        "usecols": columns,
        "skipinitialspace": b" " in data,  # it slows the parser by a third
        "keep_default_na": False,
        "na_values": _MISSING,
        "low_memory": False,
        "dtype": dict.fromkeys(wanted.texts, object),
    }
    if dialect.decimal != settings["sep"]:
        settings["decimal"] = dialect.decimal
    if dialect.decimal == "," and b"." in data:  # pandas would take 4.095 for a fraction
        settings["dtype"] = object
    try:
        cells = pd.read_csv(io.BytesIO(data), **settings)
    except (ValueError, OverflowError) as error:
        raise ReadError("The rows cannot be split into columns; look for a stray quotation mark.") from error
    unreadable = 0
    kinds = cells.dtypes
    for index in wanted.numbers:
        if kinds[index].kind not in "if" or (kinds[index].kind == "f" and dialect.decimal == settings["sep"]):
            numbers = to_numbers(cells[index], dialect.decimal)
            unreadable += int((np.isnan(numbers) & cells[index].notna().to_numpy()).sum())
            cells[index] = numbers
    return Block(cells, 0, unreadable)


def finite(values: np.ndarray) -> np.ndarray:
    """Blank out infinities and values no sensor gives."""
    wild = np.abs(values) > _LARGEST
    return np.where(wild, np.nan, values) if wild.any() else values


def _is_regular(data: bytes, dialect: Dialect) -> bool:
    """Whether every line has the same number of fields, and enough of them."""
    if dialect.separator == " " or b'"' in data or b"#" in data or not data.endswith(b"\n"):
        return False
    codes = np.frombuffer(data, np.uint8)
    starts = np.flatnonzero(codes[:-1] == 10) + 1
    counts = np.add.reduceat(codes == ord(dialect.separator), np.concatenate([[0], starts]), dtype=np.uint16)
    return bool(counts.min() == counts.max() >= len(dialect.names) - 1)


def _regularised(data: bytes, dialect: Dialect, wanted: Wanted) -> tuple[bytes, int]:
    """Drop comments and rows that have lost or gained fields, whose values would land in the wrong columns."""
    width = len(dialect.names)
    separator = "\t" if dialect.separator == " " else dialect.separator
    lines, broken = [], 0
    for line in data.decode().split("\n"):
        if not line.strip(f" {separator}") or line.lstrip().startswith(("#", "//")):
            continue
        plain = '"' not in line and dialect.separator != " "
        cells = line.split(separator) if plain else split(line, dialect.separator)
        if any(cell.strip() for cell in cells[width:]) or (len(cells) < width and len(cells) not in wanted.may_end_at):
            broken += _NUMBERS.search(line) is not None  # a message between the rows is no lost sample
            continue
        if not plain:
            cells = [f'"{c.replace(chr(34), "")}"' if separator in c else c.replace('"', "") for c in cells]
        lines.append(separator.join(cells[:width]) + separator * (width - len(cells)) + "\n")
    return "".join(lines).encode(), broken
