"""A table's own activity labels, as stretches of time."""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.formats import limits
from footfall.formats.tables.columns import Column
from footfall.formats.tables.timing import Timing
from footfall.model.recording import Label
from footfall.vocabulary import canonical_label

_PLACEHOLDERS = ("default", "unknown", "unlabelled", "unlabeled", "undefined")
_SHORTEST_ACTIVITY_S = 1.0
_MOST_CHANGES = 200_000


class LabelReader:
    """Keeps the rows at which the label changes."""

    def __init__(self, columns: list[Column]) -> None:
        self.columns = columns
        self._stamps: list[np.ndarray] = []
        self._texts: list[str] = []

    def add(self, cells: pd.DataFrame, stamps: np.ndarray) -> None:
        if not self.columns or len(self._texts) > _MOST_CHANGES:
            return
        timed = np.isfinite(stamps).reshape(len(stamps), -1).any(axis=1)
        codes, spellings = pd.factorize(cells[self.columns[0].index][timed].fillna(""))
        changes = np.flatnonzero(np.diff(codes, prepend=-1))
        self._stamps.append(stamps[timed][changes])
        self._texts += [canonical_label(str(spellings[code])) for code in codes[changes]]

    def finish(self, timing: Timing, span_s: tuple[float, float], notes: list[str]) -> list[Label]:
        if not self._texts:
            return []
        starts = timing.to_seconds(np.concatenate(self._stamps))
        if timing.wrap_s:
            starts = starts + timing.wrap_s * np.cumsum(np.diff(starts, prepend=starts[0]) < -1)
        texts = np.array(self._texts, object)
        if starts[0] > starts[-1] and (np.diff(starts) <= 0).all():  # newest first: a change marks a label's end
            starts, texts = np.append(span_s[0], starts[:0:-1]), texts[::-1]
        changed = np.append(True, texts[1:] != texts[:-1])
        starts, texts = np.clip(starts[changed], *span_s), texts[changed]
        ends = np.append(starts[1:], span_s[1])
        title = self.columns[0].title
        if np.isnan(starts).any() or (ends - starts < -1).any():
            notes.append(f"The labels in “{title}” were left out, because the clock jumps under them.")
            return []
        if len(set(texts)) > limits.MAX_LABELS or (len(texts) > 8 and np.median(ends - starts) < _SHORTEST_ACTIVITY_S):
            notes.append(f"“{title}” changes too often to name activities, so it was left out.")
            return []
        return [
            Label(float(start), float(end), text)
            for start, end, text in zip(starts, ends, texts, strict=True)
            if text and text.lower() not in _PLACEHOLDERS and end > start
        ]
