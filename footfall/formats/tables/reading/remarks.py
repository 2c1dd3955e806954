"""What to tell the user of a verdict: what was assumed, and what to doubt."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

import numpy as np

from footfall.formats.options import ReadOptions
from footfall.formats.tables.columns import titles
from footfall.formats.tables.reading import naming
from footfall.formats.tables.reading.readings import Reading
from footfall.formats.tables.reading.signals import SMOOTH, Shape
from footfall.formats.tables.reading.verdict import CLEAR_SWING_SHARE, Verdict
from footfall.model.recording import OpenPoint

NO_WALK = "The file holds no steady walk, so its signals settle nothing. By its columns' names and order it is read as"
FAINT_WALK = "The file holds too unclear a walk for its signals to settle much. It is read as"
_MOST_LISTED = 4


def notes(verdict: Verdict, *, known: bool) -> list[str]:
    best, said = verdict.best, []
    if best.foot_count > 1 and not best.named:
        first = next(best.columns[index] for index, side in best.sides.items() if side == "left")
        why = "Two groups of sensors load in turn, so they are" if verdict.walked else "There seem to be"
        said.append(f"{why} two feet; the one with “{first.title[:40]}” is taken as the left.")
    if not (known or verdict.walked) and _names_settle(verdict):
        said.append(f"{NO_WALK} {in_words(best)}.")
    signals = [verdict.signals[index] for index in best.sides]
    if signals and all(one.shape is Shape.SWINGS and one.smoothness > SMOOTH for one in signals):
        said.append(
            "The columns named as sensors swing both ways around zero, as piezoelectric film or an accelerometer does "
            "and a load does not, so the steps may be wrong."
        )
    return said


def open_points(verdict: Verdict, options: ReadOptions) -> list[OpenPoint]:
    """None names a flag: a reading that did better would have been taken, and one that is forced is never doubted."""
    best, rival, points = verdict.best, verdict.rival, []
    told = options.names_sensors
    if rival:
        text = f"The file is read as {in_words(best, beside=rival)}, but could be {in_words(rival, beside=best)}."
        points.append(OpenPoint("reading_close", text))
    elif not told and best.sides and best.swing_share < CLEAR_SWING_SHARE and not _names_settle(verdict):
        points.append(OpenPoint("reading_unsettled", f"{FAINT_WALK if verdict.walked else NO_WALK} {in_words(best)}."))
    elif not told and not best.named and len(counts := set(Counter(best.sides.values()).values())) > 1:
        text = f"One foot is read with {min(counts)} sensors and the other with {max(counts)}: {in_words(best)}."
        points.append(OpenPoint("reading_uneven", text))
    if lively := verdict.lively:
        were, move = ("were", "they move as sensors do") if lively[1:] else ("was", "it moves as a sensor does")
        points.append(OpenPoint("lively_left_out", f"{titles(lively, '“{}”')} {were} left out, though {move}."))
    return points


def _names_settle(verdict: Verdict) -> bool:
    """Whether every sensor's name gives its foot or its place, or the sensors cannot be two like insoles'."""
    best = verdict.best
    sensors = [best.columns[index] for index in best.sides]
    placed = all(one.side != "unknown" or naming.is_placed(one) for one in sensors)
    enough = naming.Trust.CHANNEL if sensors[1:] else naming.Trust.PRESSURE  # a lone "value" may be anything
    odd = len(sensors) % 2 == 1 and all(naming.trust(one) >= enough for one in sensors)
    are_flags = all(verdict.signals[index].stepped for index in best.sides)
    return not are_flags and (best.named or (best.foot_count == 1 and (placed or odd)))


def in_words(reading: Reading, *, beside: Reading | None = None) -> str:
    """Such as "two feet (columns 2–5 against columns 6–9)", or whatever tells it from the reading ``beside`` it."""
    way_up = f"sensors that read {'highest' if reading.inverted else 'lowest'} when unloaded"
    if beside and beside.sides == reading.sides:
        return way_up
    by_side = {side: [at + 1 for at, own in reading.sides.items() if own == side] for side in reading.sides.values()}
    groups = [_listed(by_side[side]) for side in sorted(by_side)]
    feet = f"{'two feet' if groups[1:] else 'one foot'} ({' against '.join(groups)})"
    return f"{feet} with {way_up}" if beside and beside.inverted != reading.inverted else feet


def _listed(numbers: Iterable[int]) -> str:
    """Such as "columns 2–5, 8"."""
    ordered = np.sort(list(numbers))
    runs = np.split(ordered, np.flatnonzero(np.diff(ordered) > 1) + 1)
    parts = [f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs]
    more = " and more" * (len(parts) > _MOST_LISTED)
    return f"column{'s' * (len(ordered) > 1)} {', '.join(parts[:_MOST_LISTED])}{more}"
