"""What an entry of the catalogue says of its measure."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from footfall.analysis._stored import usable
from footfall.gait.strides import MIN_TIMING_RATE_HZ
from footfall.measures._scope import Scope
from footfall.measures.curves import why_no_cop
from footfall.measures.parameters import Statistic

if TYPE_CHECKING:
    from footfall.measures._catalogue.lookup import Measures

BOTH = "both"
Values = Mapping[str, Statistic | float]
"""By side, or under ``BOTH`` for the walker as a whole. NaN is unknown."""


class Basis(Enum):
    """What a measure rests on."""

    EVERY_STEP = "every step, whatever the activity"
    ONE_GAIT = "every stride of one activity"
    STEADY = "the steady strides of one activity"
    STAND = "up to a minute of the longest stand"
    TEST = "the ranges marked as this test"
    TIME = "the whole time"


@dataclass(frozen=True)
class Need:
    """What a recording must offer. ``words`` follow "needs"."""

    words: str
    is_met: Callable[[Scope], object]


def _feet(test: Callable[..., object]) -> Callable[[Scope], bool]:
    return lambda scope: any(map(test, scope.recording.feet.values()))


TWO_FEET = Need("an insole on each foot", lambda scope: len(scope.recording.feet) == 2)
TIMING = Need(f"sampling at {MIN_TIMING_RATE_HZ:g} Hz or more", _feet(lambda foot: foot.rate_hz >= MIN_TIMING_RATE_HZ))
FORCE = Need("sensors calibrated in force, or in pressure with known areas", _feet(lambda foot: foot.load_unit == "N"))
PRESSURE = Need("sensors calibrated in pressure", _feet(lambda foot: foot.unit == "kPa"))
POSITIONS = Need("the sensors' positions", _feet(lambda foot: foot.layout))
COP = Need("two or more sensors and their positions", _feet(lambda foot: not why_no_cop(foot)))
GYROSCOPE = Need("an accelerometer and a gyroscope", _feet(lambda foot: foot.imu and "gyro" in foot.imu.groups))
BODY_MASS = Need("the body mass", lambda scope: usable(scope.analysis.settings, "body_mass_kg"))
COMPARABLE_LOADS = Need(
    "both insoles calibrated in one unit",
    lambda scope: (
        scope.foot.unit != "counts"
        and len({(foot.unit, foot.load_unit) for foot in scope.recording.feet.values()}) == 1
    ),
)


@dataclass(frozen=True)
class Measure:
    """ "reading" and "load" in ``unit`` stand for the insole's own units.

    ``topics`` are what it can be wrong through; a doubt names those that it undermines. A ``pooled`` measure's value
    for both feet is the mean of the two. ``style`` is "number", "duration" or "asymmetry".
    """

    key: str
    title: str
    unit: str
    decimals: int
    group: str
    meaning: str
    rests_on: Basis
    function: Callable[[Measures], Values]
    needs: tuple[Need, ...] = ()
    topics: tuple[str, ...] = ("count",)
    pooled: bool = False
    style: str = "number"
