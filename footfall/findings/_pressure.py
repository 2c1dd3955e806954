"""What the pressure maps show, in sentences."""

from __future__ import annotations

from collections.abc import Iterator

from footfall.layouts.outline import REGIONS
from footfall.measures._catalogue import Measures
from footfall.measures._catalogue.loads import region_key


def pressure_findings(measures: Measures) -> Iterator[str]:
    """The highest regional peak, where pressure is calibrated."""
    peaks = [
        (measures[region_key(region, "peak")], side, region)
        for side, own in measures.scope.pressures.items()
        for region in own.regions.index
    ]
    if peaks and measures.scope.foot.unit == "kPa":
        reading, side, region = max(peaks, key=lambda one: one[0].of(one[1]).mean)
        place = f"{side} {REGIONS[region].lower()}".removeprefix("unknown ")
        yield f"The highest peak pressure is {reading.text(side, with_unit=True)}, under the {place}."


def pressure_notes(measures: Measures) -> list[str]:
    """The faulty rows and columns that maps and regions leave out."""
    return []
