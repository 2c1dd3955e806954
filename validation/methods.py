"""Every counting method on the same recordings, real and simulated."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from footfall.analysis.agreement import contenders, count_accuracy
from footfall.analysis.counting import analyse
from footfall.analysis.settings import Settings
from footfall.errors import FootfallError
from footfall.gait.filters import shifted
from footfall.study import Study
from validation.scoring import match, within_span

METHODS = {"Automatic": Settings(), **contenders()}


@dataclass(frozen=True)
class Column:
    title: str
    unit: str
    decimals: int = 1


def steps_by(study: Study, settings: Settings) -> dict[str, pd.DataFrame]:
    return analyse(study.recording, settings, study.survey).steps


def foot_switch_scores(records: list[tuple[Study, pd.DataFrame]], settings: Settings) -> list[float]:
    """Mean and worst count accuracy and F1 in percent; contact and toe-off error in ms. Left foot only."""
    accuracy, pairs, events, on_errors, off_errors = [], 0, 0, [], []
    for study, reference in records:
        steps = steps_by(study, settings)["left"]
        true_s, on_s = reference["contact_s"].to_numpy(), steps["on_s"].to_numpy()
        inside = within_span(true_s, on_s)
        accuracy.append(max(count_accuracy(len(true_s), int(inside.sum())), 0))
        wanted, found = match(true_s, on_s)
        pairs, events = pairs + len(wanted), events + len(true_s) + int(inside.sum())
        on_errors += list(on_s[found] - true_s[wanted])
        off_errors += list(
            shifted(steps["off_s"].to_numpy(), 1)[found] - (true_s - reference["swing_time_s"].to_numpy())[wanted]
        )
    errors_ms = [1000 * pd.Series(errors, dtype=float).abs().mean() for errors in (on_errors, off_errors)]
    return [100 * float(np.mean(accuracy)), 100 * min(accuracy), 200 * pairs / events, *errors_ms]


def alternation_pct(studies: list[Study], settings: Settings) -> float:
    turns = []
    for study in studies:
        steps = steps_by(study, settings)
        order = np.argsort(np.concatenate([steps["left"]["on_s"], steps["right"]["on_s"]]), kind="stable")
        turns += list(np.diff(order >= len(steps["left"])))
    return 100 * float(np.mean(turns)) if turns else np.nan


def table_rows(scores: Sequence[Callable[[Settings], list[float]]], columns: list[list[Column]]) -> list[list[str]]:
    """A row a method; ``scores`` give the values of each group of ``columns``."""
    rows = []
    for title, settings in METHODS.items():
        row = [title]
        for score, group in zip(scores, columns, strict=True):
            try:
                values = zip(score(settings), group, strict=True)
                row += ["–" if np.isnan(value) else f"{value:.{one.decimals}f}{one.unit}" for value, one in values]
            except FootfallError:
                row += ["lacks sensors"] + [""] * (len(group) - 1)
        rows.append(row)
    return rows
