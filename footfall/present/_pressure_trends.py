"""The pressures that a patient's page follows from visit to visit."""

from __future__ import annotations

from footfall.layouts.outline import REGIONS
from footfall.measures._catalogue import Reading
from footfall.measures._catalogue.places import Place, reading_at, sites_of
from footfall.study import Study


def regional_peaks(study: Study) -> dict[str, Reading]:
    """The peak of each site, and then of each region that the insole resolves, by the reading's title."""
    places: list[Place] = [*sites_of(study.measures.scope), *REGIONS]
    readings = [reading_at(study.measures, place, "peak") for place in places]
    return {reading.measure.title: reading for reading in readings if reading}
