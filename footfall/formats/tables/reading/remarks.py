"""What to tell the user of a verdict: what was assumed, and what to doubt."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

import numpy as np

from footfall.formats.options import ReadOptions
from footfall.formats.tables.reading import naming
from footfall.formats.tables.reading.readings import Reading
from footfall.formats.tables.reading.signals import SMOOTH, Shape
from footfall.formats.tables.reading.verdict import CLEAR_SWING_SHARE, Verdict
from footfall.model.recording import OpenPoint

NO_WALK = "The file holds no steady walk, so its signals settle nothing. By its columns' names and order it is read as"
FAINT_WALK = "The file holds too unclear a walk for its signals to settle much. It is read as"
_MOST_LISTED = 4


def notes(verdict: Verdict) -> list[str]:
    best, said = verdict.best, []
    if best.foot_count > 1 and not best.named:
        first = next(best.columns[index] for index, side in best.sides.items() if side == "left")
        why = (
            "Two groups of sensors load in turn, so they are two feet"
            if verdict.walked
            else "There seem to be two feet"
        )
        said.append(f"{why}; the one with “{first.title[:40]}” is taken as the left.")
    signals = [verdict.signals[index] for index in best.sides]
    if signals and all(one.shape is Shape.SWINGS and one.smoothness > SMOOTH for one in signals):
        said.append(
            "The columns named as sensors swing both ways around zero, as piezoelectric film or an accelerometer does "
            "and a load does not, so the steps may be wrong."
        )
    return said


def open_points(verdict: Verdict, options: ReadOptions) -> list[OpenPoint]:
    """A flag is named only for a reading that was tried, and that the file speaks for as much as for this one."""
    best, rival, points = verdict.best, verdict.rival, []
    told = options.names_sensors
    if rival:
        text = f"The file is read as {in_words(best, beside=rival)}, but could be {in_words(rival, beside=best)}."
        points.append(OpenPoint("reading_close", text, flags_for(rival, best)))
    elif not told and best.sides and best.swing_share < CLEAR_SWING_SHARE and not _names_settle(best):
        points.append(OpenPoint("reading_unsettled", f"{FAINT_WALK if verdict.walked else NO_WALK} {in_words(best)}."))
    elif not told and not best.named and len(counts := set(Counter(best.sides.values()).values())) > 1:
        text = f"One foot is read with {min(counts)} sensors and the other with {max(counts)}: {in_words(best)}."
        points.append(OpenPoint("reading_uneven", text))
    if lively := verdict.lively:
        titles = ", ".join(f"“{one.title[:40]}”" for one in lively[:_MOST_LISTED]) + " and more" * (
            len(lively) > _MOST_LISTED
        )
        verb = (
            "were left out, though they move as sensors do"
            if lively[1:]
            else "was left out, though it moves as a sensor does"
        )
        points.append(OpenPoint("lively_left_out", f"{titles} {verb}."))
    return points


def _names_settle(reading: Reading) -> bool:
    """Whether every sensor's name gives its foot or its place, or the sensors are too few to be two insoles'."""
    sensors = [reading.columns[index] for index in reading.sides]
    if reading.named or (
        reading.foot_count == 1 and all(one.side != "unknown" or naming.is_placed(one) for one in sensors)
    ):
        return True
    return (
        reading.foot_count == 1
        and len(sensors) % 2 == 1
        and all(naming.trust(one) > naming.Trust.NONE for one in sensors)
    )


def in_words(reading: Reading, *, beside: Reading | None = None) -> str:
    """Such as "two feet (columns 2–5 against columns 6–9)", or whatever tells it from the reading ``beside`` it."""
    way_up = f"sensors that read {'highest' if reading.inverted else 'lowest'} when unloaded"
    if beside and beside.sides == reading.sides:
        return way_up
    groups = [
        _listed(at + 1 for at, own in reading.sides.items() if own == side)
        for side in sorted(set(reading.sides.values()))
    ]
    feet = f"{'two feet' if groups[1:] else 'one foot'} ({' against '.join(groups)})"
    return f"{feet} with {way_up}" if beside and beside.inverted != reading.inverted else feet


def roles_for(reading: Reading, instead_of: Reading) -> dict[int, str]:
    """Roles that name every sensor, and each column that only the other reading takes for one."""
    return {index + 1: reading.columns[index].role for index in sorted(reading.sides | instead_of.sides)}


def flags_for(reading: Reading, instead_of: Reading) -> str:
    """Nothing where it would take more flags than anyone types."""
    roles = roles_for(reading, instead_of) if reading.sides != instead_of.sides else {}
    flags = [f"--column {number}={role}" for number, role in roles.items()]
    if reading.inverted != instead_of.inverted:
        flags.append("--inverted" if reading.inverted else "--not-inverted")
    return " ".join(flags) if len(roles) <= 2 * _MOST_LISTED else ""


def _listed(numbers: Iterable[int]) -> str:
    """Such as "columns 2–5, 8"."""
    ordered = np.sort(list(numbers))
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    parts = [f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs]
    return (
        f"column{'s' * (len(ordered) > 1)} {', '.join(parts[:_MOST_LISTED])}{' and more' * (len(parts) > _MOST_LISTED)}"
    )
