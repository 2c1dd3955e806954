"""What ``analyze`` gives."""

from __future__ import annotations

import difflib
import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import orjson
import pandas as pd

from footfall.api import _options, _tidy
from footfall.api._options import errors_with_keywords, with_keywords
from footfall.errors import FootfallError
from footfall.model.recording import Recording
from footfall.present.document import document
from footfall.present.identity import identity_of_files
from footfall.present.own_outputs import check_output
from footfall.present.reading import if_unfamiliar
from footfall.present.selection import chosen, in_words
from footfall.study import Study


@dataclass(frozen=True)
class Value:
    """One measure. What is unknown is NaN, and ``needs`` is what the recording lacks for it, if anything.

    A margin is half the 95% interval.
    """

    key: str
    title: str
    unit: str
    left: float
    right: float
    both: float
    needs: str | None
    margin_left: float = math.nan
    margin_right: float = math.nan
    margin_both: float = math.nan


@dataclass(frozen=True)
class Doubt:
    """A reason to distrust some of a result. ``remedy`` is the option that may settle it, if there is one."""

    kind: str
    text: str
    remedy: str | None

    def __str__(self) -> str:
        return f"{self.text} Try {self.remedy}." if self.remedy else self.text


class Result:
    """An analysed session, or a part of one. It prints as its findings, with any doubt first.

    Every table is the caller's own copy. ``result["cadence_spm"]`` is one measure.
    """

    def __init__(self, study: Study, files: Sequence[Path] = ()) -> None:
        self._study = study
        self._files = tuple(files)

    def __repr__(self) -> str:
        about = [in_words(self._study), "Simulated data" if self.recording.simulated else ""]
        findings = [f"{words}." for words in about if words] + self.findings
        lines = [*(f"Doubt: {doubt}" for doubt in self.doubts), " ".join(findings), if_unfamiliar(self._study)]
        return "\n".join(filter(None, lines))

    def __getitem__(self, key: str) -> Value:
        measures = self._study.measures
        if key not in measures:
            nearest = difflib.get_close_matches(str(key), list(measures))
            hint = f"the nearest are {', '.join(nearest)}" if nearest else "result.measures lists them"
            raise KeyError(f"There is no measure called {key}; {hint}.")
        return Value(**_tidy.measure_row(self._study, key))

    def __contains__(self, key: object) -> bool:
        return key in self._study.measures

    __iter__ = None  # or Python would iterate by asking for result[0]

    @property
    def recording(self) -> Recording:
        return self._study.recording

    @property
    def answer(self) -> list[str]:
        return self._study.answer.lines

    @property
    def findings(self) -> list[str]:
        return list(self._study.findings)

    @property
    def doubts(self) -> list[Doubt]:
        return [
            Doubt(doubt.kind, with_keywords(doubt.text), with_keywords(doubt.flag) or None)
            for doubt in self._study.doubts
        ]

    @property
    def warnings(self) -> list[str]:
        """The doubts, then the data's faults, what was assumed, and what cannot be told."""
        others = self._study.caveats.warnings[len(self._study.doubts) :]
        return [*map(str, self.doubts), *map(with_keywords, others)]

    @property
    def steps(self) -> pd.DataFrame:
        """A row for each counted contact of either foot, in order of time."""
        return _tidy.steps(self._study)

    @property
    def strides(self) -> pd.DataFrame:
        """A row for each complete cycle of one foot, from a landing to its next."""
        return _tidy.strides(self._study)

    @property
    def activities(self) -> pd.DataFrame:
        """A row for each bout of one activity."""
        return _tidy.activities(self._study)

    @property
    def measures(self) -> pd.DataFrame:
        """A row for each measure, indexed by its key, with the fields of ``Value``."""
        return _tidy.measures(self._study)

    @property
    def reference(self) -> pd.DataFrame:
        """A row for each measure that is held against healthy walkers, with its verdict."""
        return _tidy.reference(self._study)

    def select(self, *, from_: float | None = None, to: float | None = None, activity: str | None = None) -> Result:
        """The result for a range of seconds, an activity, or both. Doubts and warnings stay the whole session's."""
        _options.checked({"from_": from_, "to": to, "activity": activity}, _options.SELECTION)
        return Result(chosen(self._study, from_, to, activity), self._files)

    def to_dict(self) -> dict[str, Any]:
        """What ``footfall analyze --json`` prints."""
        return plain(document(self._study))

    def to_pdf(
        self,
        path: str | os.PathLike[str],
        *,
        patient: str = "",
        clinic: str = "",
        author: str = "",
        notes: str = "",
        overwrite: bool = False,
    ) -> None:
        """Write the report. A file that Footfall did not write is only replaced with ``overwrite``."""
        from footfall.report import session_report  # ReportLab is slow to load

        identity = self._identity(patient, clinic, author, notes)
        write_pdf(path, lambda: session_report(self._study, identity), self._files, overwrite=overwrite)

    def _identity(self, patient: str, clinic: str = "", author: str = "", notes: str = "") -> dict[str, str]:
        about = identity_of_files(self._files, self.recording)
        return {"Patient": str(patient)} | about | {"Clinic": clinic, "Author": author, "Notes": notes}


def plain(printed: dict[str, Any]) -> dict[str, Any]:
    """A document with only JSON's own types in it."""
    return orjson.loads(orjson.dumps(printed))


def write_pdf(
    path: str | os.PathLike[str], draw: Callable[[], bytes], recordings: Sequence[Path], *, overwrite: bool
) -> None:
    path = Path(path).expanduser()
    with errors_with_keywords():
        check_output(path, recordings, overwrite=overwrite)
    report = draw()
    try:
        path.write_bytes(report)
    except OSError as error:
        raise FootfallError(f"{path} cannot be written ({error.strerror}).") from error
