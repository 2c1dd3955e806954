"""A table's own activity labels, as stretches of time."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from footfall.formats import limits
from footfall.formats.clocks.clock import Repair, sampling_rate_hz
from footfall.formats.tables.columns import Column
from footfall.formats.tables.timing import Timing
from footfall.model.recording import Label
from footfall.vocabulary import canonical_label

_PLACEHOLDERS = ("default", "unknown", "unlabelled", "unlabeled", "undefined")
_WHOLE_NUMBER = re.compile(r"^\s*(-?\d+)[.,]0{1,2}\s*$")  # 6, as a script or spreadsheet saves it again
_SHORTEST_ACTIVITY_S = 1.0
_MOST_CHANGES = 200_000


class LabelReader:
    """Keeps the rows at which the label changes."""

    def __init__(self, columns: list[Column]) -> None:
        self.columns = columns
        self._stamps: list[np.ndarray] = []
        self._rows: list[np.ndarray] = []
        self._texts: list[str] = []
        self._seen = 0

    def add(self, cells: pd.DataFrame, stamps: np.ndarray) -> None:
        if not self.columns or len(self._texts) > _MOST_CHANGES:
            return
        codes, spellings = pd.factorize(cells[self.columns[0].index].fillna(""))
        changes = np.flatnonzero(np.diff(codes, prepend=-1))
        self._stamps.append(stamps[changes])
        self._rows.append(self._seen + changes)
        self._seen += len(codes)
        names = [canonical_label(_WHOLE_NUMBER.sub(r"\1", str(spelling))) for spelling in spellings]
        self._texts += [names[code] for code in codes[changes]]

    def finish(
        self, timing: Timing, span_s: tuple[float, float], notes: list[str], *, clock: Repair | None = None
    ) -> list[Label]:
        """``clock`` is the mended clock of the rows that were added, which labels follow through its restarts."""
        if not self._texts:
            return []
        texts, title = np.array(self._texts, object), self.columns[0].title
        if clock is None:
            starts = timing.to_seconds(np.concatenate(self._stamps))
            ends = np.append(starts[1:], span_s[1])
        else:
            starts, ends, texts = _on_clock(np.concatenate(self._rows), texts, clock)
            starts[0], ends[-1] = span_s
        changed = np.flatnonzero(np.append(True, texts[1:] != texts[:-1]))
        starts, ends, texts = starts[changed], ends[np.append(changed[1:], len(ends)) - 1], texts[changed]
        if len(texts) > 8 and np.median(ends - starts) < _SHORTEST_ACTIVITY_S:
            notes.append(f"“{title}” changes too often to name activities, so it was left out.")
            return []
        lasting_s = pd.Series(ends - starts).groupby(texts, sort=False).sum()
        kept = set(lasting_s.nlargest(limits.MAX_LABELS).index)
        if len(kept) < len(lasting_s):
            notes.append(f"“{title}” has {len(lasting_s):,} different labels; the {len(kept)} longest were kept.")
        return [
            Label(float(start), float(end), text)
            for start, end, text in zip(starts, ends, texts, strict=True)
            if text and text in kept and text.lower() not in _PLACEHOLDERS and end > start
        ]


def _on_clock(rows: np.ndarray, texts: np.ndarray, clock: Repair) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Starts, ends and texts in order of time. A label ends with its last sample, not after a gap that follows."""
    if clock.order is not None:
        stretch = np.searchsorted(rows, clock.order, "right") - 1
        rows = np.flatnonzero(np.diff(stretch, prepend=-1))
        texts = texts[stretch[rows]]
    starts, lasts = clock.time_s[rows], clock.time_s[np.append(rows[1:], len(clock.time_s)) - 1]
    following, step_s = np.append(starts[1:], lasts[-1]), 1 / sampling_rate_hz(clock.time_s)
    return starts, np.where(following - lasts > step_s + _SHORTEST_ACTIVITY_S, lasts + step_s, following), texts
