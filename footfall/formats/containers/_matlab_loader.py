"""A program that turns a MATLAB file on standard input into pickled dicts, lists and arrays on standard output.

SciPy's reader can crash the interpreter on a damaged file, so it runs in a process of its own. The one argument is how
many bytes the sparse matrices may fill; beyond that the output is None.
"""

from __future__ import annotations

import io
import itertools
import math
import pickle
import sys
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse

_FEWEST_PACKED_RECORDS = 1000  # fewer cost little as dicts, and may be trials or sensors
_LONGEST_TEXT = 80  # characters, which every record is then given room for
_MOST_KINDS = 8  # of record, such as pressure and motion, which take turns
_PACKETS = ("samples", "frames", "batch", "packets")  # fields that hold several samples


class _Simplifier:
    def __init__(self, room_bytes: int) -> None:
        self.room_bytes = room_bytes

    def plain(self, node: Any) -> Any:
        if scipy.sparse.issparse(node):
            self.room_bytes -= math.prod(node.shape) * node.dtype.itemsize
            return node.toarray() if self.room_bytes >= 0 else None
        if isinstance(node, scipy.io.matlab.MatlabOpaque | scipy.io.matlab.MatlabFunction):
            return None
        if isinstance(node, np.void) or (isinstance(node, np.ndarray) and node.dtype.names and not node.ndim):
            return dict(zip(node.dtype.names or (), map(self.plain, node.item()), strict=True))
        if not isinstance(node, np.ndarray) or not node.dtype.hasobject or not node.ndim:
            return node
        packed = _column(node) if node.ndim == 1 and len(node) >= _FEWEST_PACKED_RECORDS else None
        return [self.plain(one) for one in node] if packed is None else packed


def _column(items: np.ndarray) -> np.ndarray | None:
    """Records as one array with a field for each of theirs, at a tenth of the memory; None if they are not alike."""
    if items.dtype.names:
        columns = {name: None if name.lower() in _PACKETS else _column(items[name]) for name in items.dtype.names}
        whole = {name: column for name, column in columns.items() if column is not None}
        if len(whole) < len(columns):
            return None
        packed = np.empty(len(items), [(name, column.dtype, column.shape[1:]) for name, column in whole.items()])
        for name, column in whole.items():
            packed[name] = column
        return packed
    if all(isinstance(one, str) and len(one) <= _LONGEST_TEXT for one in items):
        takes_turns = sum(a != b for a, b in itertools.pairwise(items)) > 0.1 * len(items)
        return None if takes_turns and len(set(items)) <= _MOST_KINDS else items.astype(str)
    filled = np.flatnonzero(list(map(np.size, items)))
    forms = {(np.shape(one), np.asarray(one).dtype) for one in items[filled]}
    shapes, types = {shape for shape, _ in forms}, {dtype for _, dtype in forms}
    if shapes == {()} and len(types) == 1 and min(types).names and len(filled) == len(items):
        return _column(np.array([one.item() for one in items], min(types)))
    if len(shapes) > 1 or 0 < len(filled) < len(items) / 10 or any(dtype.kind not in "biuf" for dtype in types):
        return None
    column = np.full((len(items), *min(shapes, default=())), np.nan)
    for row in filled:
        column[row] = items[row]
    return column


if __name__ == "__main__":
    variables = scipy.io.loadmat(io.BytesIO(sys.stdin.buffer.read()), squeeze_me=True)
    simplifier = _Simplifier(int(sys.argv[1]))
    tree = {name: simplifier.plain(variables.pop(name)) for name in list(variables)}
    pickle.dump(tree if simplifier.room_bytes >= 0 else None, sys.stdout.buffer, protocol=5)
