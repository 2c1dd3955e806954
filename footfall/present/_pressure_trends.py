"""The pressures that a patient's page follows from visit to visit."""

from __future__ import annotations

from footfall.layouts.outline import REGIONS
from footfall.measures._catalogue import Reading
from footfall.measures._catalogue.loads import region_key
from footfall.study import Study


def regional_peaks(study: Study) -> dict[str, Reading]:
    """The peak of each region that the insole resolves and of each site, by the reading's title."""
    readings = [study.measures[region_key(region, "peak")] for region in REGIONS]
    return {reading.measure.title: reading for reading in readings if reading}
