"""A site that was drawn in one session, measured in those that it is held against."""

from __future__ import annotations

from dataclasses import replace

from footfall.measures._sites import drawn_sites
from footfall.study import Study


def with_common_sites(studies: list[Study]) -> list[Study]:
    """Where two sessions use one name on a foot, the first says where the site lies."""
    found = [one for study in studies for one in drawn_sites(study.analysis.settings.sites)]
    common = drawn_sites(tuple(one.stored for one in found))

    def with_them(study: Study) -> Study:
        if drawn_sites(study.analysis.settings.sites) == common:
            return study
        settings = replace(study.analysis.settings, sites=tuple(one.stored for one in common))
        return replace(study, analysis=replace(study.analysis, settings=settings), part_of=study.session)

    return list(map(with_them, studies))
