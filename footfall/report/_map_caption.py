"""What the report says of its pressure maps."""

from __future__ import annotations

from footfall.measures.regions import pressure_limit_kpa
from footfall.study import Study


def map_caption(study: Study) -> str:
    limit = pressure_limit_kpa(study.foot, study.analysis.settings.pressure_limit_kpa)
    hot = f" A red dot marks a peak over {limit:g} kPa." if limit else ""
    return f"Each sensor's peak and mean in a step, averaged over steps.{hot}"
