"""Arrays that may be larger than memory: written block by block, read slice by slice.

An array on disk behaves as one in memory does: nothing writes over it, and it lasts for as long as anything holds it.

Slices are read from the file and not mapped, so a pass over a day leaves nothing resident.
"""

from __future__ import annotations

import errno
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from footfall.model.scratch import ScratchFile

BLOCK_VALUES = 1 << 21


@dataclass(frozen=True)
class DiskArray:
    """A raw little-endian array in a file.

    Slices are read, not mapped, so a pass over a day's recording leaves nothing resident.
    """

    path: Path
    dtype: str
    shape: tuple[int, ...]
    _kept_file: ScratchFile | None = field(default=None, compare=False, repr=False)

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, rows: slice) -> np.ndarray:
        start, stop, _ = rows.indices(len(self))
        return self._stretches([start], max(stop - start, 0))

    def _stretches(self, starts: Sequence[int], length: int) -> np.ndarray:
        """So many rows from each start, joined, for one opening of the file."""
        parts = np.empty((len(starts), length, *self.shape[1:]), self.dtype)
        with self.path.open("rb") as file:
            for start, part in zip(starts, parts, strict=True):
                file.seek(start * math.prod(self.shape[1:]) * parts.itemsize)
                if file.readinto(part.data) < part.nbytes:
                    raise OSError(errno.EIO, "it ends early", str(self.path))
        return parts.reshape(len(starts) * length, *self.shape[1:])

    def mapped(self) -> np.ndarray:
        """The whole array, memory-mapped: for searching, which touches few pages."""
        return np.asarray(np.memmap(self.path, self.dtype, "r", shape=self.shape))


Rows = np.ndarray | DiskArray


class Spool:
    """Collects blocks of rows into a new file in ``folder``, or in memory when there is no folder."""

    def __init__(self, folder: Path | None, name: str, dtype: str = "<f4") -> None:
        self._file = ScratchFile(folder, name) if folder else None
        self._dtype = dtype
        self._blocks: list[np.ndarray] = []
        self._row_shape: tuple[int, ...] = ()
        self.rows = 0

    def append(self, block: np.ndarray) -> None:
        block = np.ascontiguousarray(block, self._dtype)
        self._row_shape = block.shape[1:]
        self.rows += len(block)
        if self._file is None:
            self._blocks.append(block)
        elif block.size:
            with self._file.path.open("ab") as file:
                file.write(block.data)

    def finish(self) -> Rows:
        if self._file:
            return DiskArray(self._file.path, self._dtype, (self.rows, *self._row_shape), self._file)
        return np.concatenate(self._blocks) if self._blocks else np.empty(0, self._dtype)


def spooled(folder: Path | None, name: str, values: np.ndarray, dtype: str = "<f4") -> Rows:
    """Put a whole array where ``Spool`` would."""
    spool = Spool(folder, name, dtype)
    spool.append(values)
    return spool.finish()


def block_slices(start: int, stop: int, width: int = 1, multiple: int = 256) -> Iterator[slice]:
    """Cut a range of rows into pieces of a few megabytes, each a ``multiple`` of rows but the last."""
    step = max(BLOCK_VALUES // max(width, 1) // multiple, 1) * multiple
    for first in range(start, stop, step):
        yield slice(first, min(first + step, stop))


def take(rows: Rows, index: np.ndarray, folder: Path | None, name: str) -> Rows:
    """``rows[index]`` for an index whose neighbours lie near each other."""
    spool = Spool(folder, name, np.dtype(rows.dtype).str)
    for part in block_slices(0, len(index), math.prod(rows.shape[1:])):
        wanted = index[part]
        first = int(wanted.min())
        spool.append(rows[first : int(wanted.max()) + 1][wanted - first])
    return spool.finish()


def sample(rows: Rows, *, values: int = 4_000_000) -> np.ndarray:
    """All rows, or unbroken stretches spread evenly over an array of more than ``values`` numbers."""
    budget = max(values // math.prod(rows.shape[1:]), 1024)
    if len(rows) <= budget:
        return rows[:]
    length = 256
    starts = np.linspace(0, len(rows) - length, budget // length).astype(int)
    if isinstance(rows, DiskArray):
        return rows._stretches(starts.tolist(), length)
    return np.concatenate([rows[start : start + length] for start in starts])


def listed(values: np.ndarray) -> list[Any]:
    """As JSON wants it: plain numbers, with None for NaN."""
    cells = values.astype(object)
    cells[np.isnan(values)] = None
    return cells.tolist()


def runs(mask: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Starts and half-open ends of the stretches where ``mask`` holds."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def reduce_spans(ufunc: np.ufunc, values: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    """``ufunc.reduce(values[start:stop])`` for each span; an empty span gives its first value."""
    if not len(starts):
        return np.empty((0, *values.shape[1:]), values.dtype)
    last = len(values) - 1
    bounds = np.clip(np.column_stack([starts, stops]).ravel(), 0, last)
    result = ufunc.reduceat(values, bounds)[::2]
    to_end = (stops > last) & (starts < last)
    result[to_end] = ufunc(result[to_end], values[last])
    return result
