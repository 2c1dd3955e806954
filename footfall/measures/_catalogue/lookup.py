"""The catalogue's values on one session or part of it, each worked out once."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from footfall.measures._catalogue.entry import BOTH, Measure
from footfall.measures._scope import Scope
from footfall.measures.parameters import Statistic
from footfall.vocabulary import ABSENT, duration, number

Found = TypeVar("Found")
EXPORTED_DECIMALS = 6
_SMALL = 10  # an insole's own unit may be any size, and values under this get two more decimals


def spelled_duration(seconds: float) -> str:
    """To a tenth under a minute, so that steps, distance and speed divide out as printed."""
    return number(seconds, 1, "s") if seconds < 59.95 else duration(seconds)


def spelled_asymmetry(value_pct: float) -> str:
    """Signed, with the foot that has the greater value."""
    if not math.isfinite(value_pct) or not round(value_pct):
        return number(value_pct, 0, "%")
    return f"{number(value_pct, 0, '%', signed=True)} ({'left' if value_pct > 0 else 'right'} higher)"


@dataclass(frozen=True)
class Reading:
    """One measure's values. ``lacks`` is what the recording would need for it."""

    measure: Measure
    unit: str
    decimals: int
    values: dict[str, Statistic]
    lacks: str | None = None

    def __bool__(self) -> bool:
        return bool(self.values)

    def of(self, side: str = BOTH) -> Statistic:
        return self.values.get(side, Statistic())

    @property
    def both(self) -> float:
        return self.of().mean

    @property
    def heading(self) -> str:
        plain = self.unit and self.measure.style == "number"
        return f"{self.measure.title} ({self.unit})" if plain else self.measure.title

    def spelled(self, value: float, *, with_unit: bool = False) -> str:
        if not math.isfinite(value):
            return ABSENT
        value = round(float(value), EXPORTED_DECIMALS)  # so that an exported value rounds as the printed one does
        if self.measure.style != "number":
            return (spelled_duration if self.measure.style == "duration" else spelled_asymmetry)(value)
        return number(value, self.decimals, self.unit if with_unit else "")

    def text(self, side: str = BOTH, *, with_unit: bool = False) -> str:
        return self.spelled(self.of(side).mean, with_unit=with_unit)


class Measures(Mapping[str, Reading]):
    """By key. A reading that the recording cannot support is empty, and so false."""

    def __init__(self, scope: Scope, catalogue: Mapping[str, Measure]) -> None:
        self.scope, self._catalogue = scope, catalogue
        self._found: dict[str, Reading] = {}
        self._shared: dict[object, Any] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._catalogue)

    def __len__(self) -> int:
        return len(self._catalogue)

    def __getitem__(self, key: str) -> Reading:
        if key not in self._found:
            self._found[key] = self._read(self._catalogue[key])
        return self._found[key]

    def shared(self, derive: Callable[[Scope], Found]) -> Found:
        """What several measures are read from, worked out once."""
        if derive not in self._shared:
            self._shared[derive] = derive(self.scope)
        return self._shared[derive]

    def in_groups(self, *groups: str) -> list[Reading]:
        """Those that have a value."""
        return list(filter(None, (self[key] for key, one in self._catalogue.items() if one.group in groups)))

    def _read(self, measure: Measure) -> Reading:
        foot, sides = self.scope.foot, self.scope.recording.feet
        lacks = next((need.words for need in measure.needs if not need.is_met(self.scope)), None)
        given = {} if lacks else measure.function(self)
        values = {side: one if isinstance(one, Statistic) else Statistic(float(one)) for side, one in given.items()}
        values = {side: one for side, one in values.items() if math.isfinite(one.mean)}
        if BOTH not in given and values.keys() == sides.keys() and (measure.pooled or len(sides) == 1):
            values[BOTH] = Statistic(sum(one.mean for one in values.values()) / len(values))
        unit = measure.unit.replace("reading", foot.unit).replace("load", foot.load_unit)
        small = unit != measure.unit and all(abs(one.mean) < _SMALL for one in values.values())
        return Reading(measure, unit, measure.decimals + 2 * small, values, lacks)
