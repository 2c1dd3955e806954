"""Tables as text cells, so that the page and the report show the same figures in the same words."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd

from footfall.findings.pressure import gait_in_words
from footfall.layouts.outline import REGIONS
from footfall.measures.catalogue import CATALOGUE, strides
from footfall.measures.catalogue.loads import REGIONAL, region_key
from footfall.measures.catalogue.places import reading_at, site_title, sites_of
from footfall.measures.comparing.judge import Verdict
from footfall.measures.comparing.reference import STANCE_ASYMMETRY, mark_of
from footfall.present.cells import Headline, Table, cell, explained, grouped, tile
from footfall.study import Study
from footfall.vocabulary import SIDE_TITLES, activity_title, number

__all__ = ["Headline", "Table"]

_ASYMMETRY = {"Asymmetry": CATALOGUE["stance_time_asymmetry_pct"].meaning}


def headlines(study: Study) -> list[Headline]:
    """Steps, and those that are known of cadence, speed, time moving, and left against right."""
    measures = study.measures
    steps, scope = measures["steps"], measures.scope
    gait = gait_in_words(scope) if scope.gait and len(scope.steps_by_gait) > 1 else ""
    has_steady_speed = "both" in measures["steady_speed_m_s"].values
    speed = {"steady_speed_m_s": gait} if has_steady_speed else {"average_speed_m_s": "with starts and stops"}
    details = {
        "cadence_spm": ", ".join(filter(None, ["steps a minute", gait])),
        **speed,
        "time_stepping_s": f"of {measures['duration_s'].text()}",
    }
    tiles = [tile(study, "steps", _steps_by_foot(study))]
    if steps.both:
        known = [key for key in details if "both" in measures[key].values]
        tiles += [tile(study, key, details[key], with_unit=key != "cadence_spm") for key in known]
        tiles += [_stance_tile(study)] if "both" in measures[STANCE_ASYMMETRY.key].values else []
    return tiles


def _steps_by_foot(study: Study) -> str:
    steps, sides = study.measures["steps"], list(study.recording.feet)
    if not steps.both:
        return "none found"
    if len(sides) == 1:
        return f"estimated from {steps.text(sides[0])} on one foot"
    return ", ".join(f"{steps.text(side)} {side}" for side in sides)


def _stance_tile(study: Study) -> Headline:
    """Its small print is the verdict, so a foot is named only where the difference is sure."""
    mark = mark_of(STANCE_ASYMMETRY, study.measures, study.own_reference)
    verdicts = {
        Verdict.OUTSIDE: f"{'left' if mark.value > 0 else 'right'} stays down longer",
        Verdict.WITHIN: "about even",
        Verdict.CANNOT_TELL: "too unsure to judge",
    }
    plain = tile(study, STANCE_ASYMMETRY.key, "")
    return replace(plain, detail="in doubt" if plain.doubted else verdicts[mark.verdict])


def titled(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _asymmetry(study: Study, key: str) -> str:
    reading = study.measures.get(strides.asymmetry_key(key))
    return reading.text() if reading else ""


def parameter_cells(study: Study) -> Table:
    sides, readings = list(study.recording.feet), study.measures.in_groups(*strides.GROUPS)
    paired = len(sides) == 2
    rows = [
        [one.heading, *(cell(one, side) for side in sides), *[_asymmetry(study, one.measure.key)] * paired]
        for one in readings
    ]
    return Table(
        ["Parameter", *(SIDE_TITLES[side] for side in sides), *["Asymmetry"] * paired],
        grouped((one.measure.group for one in readings), rows),
        _ASYMMETRY | {one.heading: one.measure.meaning for one in readings},
    )


def region_cells(study: Study) -> Table:
    """One row a region, each cell holding left / right; then one for each site that the user drew."""
    measures, sides = study.measures, list(study.recording.feet)
    regions = [region for region in REGIONS if measures[region_key(region, "peak")]]
    endings = [ending for ending in REGIONAL if any(measures[region_key(region, ending)] for region in regions)]
    paired = any(_asymmetry(study, region_key(region, "peak")) for region in regions)
    rows = [
        [
            REGIONS[region],
            *(" / ".join(map(measures[region_key(region, ending)].text, sides)) for ending in endings),
            *[_asymmetry(study, region_key(region, "peak"))] * paired,
        ]
        for region in regions
    ]
    rows += [
        [site_title(site), *(reading_at(measures, site, ending).text(site.side) for ending in endings), *[""] * paired]
        for site in sites_of(measures.scope)
    ]
    meanings = {
        titled(REGIONAL[ending][1], measures[region_key("heel", ending)].unit): REGIONAL[ending][-1]
        for ending in endings
    }
    meanings |= {"Peak asymmetry": _ASYMMETRY["Asymmetry"]} if paired else {}
    return Table(["Region", *meanings], rows, meanings)


def activity_cells(study: Study, table: pd.DataFrame) -> Table:
    """``table`` is the study's activities, or some of its bouts. A row shows what choosing it would."""
    sides, bouts = list(study.recording.feet), "start_s" in table
    keys = ["duration_s", "time_stepping_s", "steps", "cadence_spm", "peak_pressure", "met", "energy_kcal"]
    shown = [study.measures[key] for key in keys if not study.measures[key].lacks]
    by_foot = {"peak_pressure": sides}
    rows = []
    for row in table.itertuples():
        own = study.select(window_s=(row.start_s, row.end_s) if bouts else None, activity=row.label).measures
        cells = [" / ".join(map(own[one.measure.key].text, by_foot.get(one.measure.key, ["both"]))) for one in shown]
        rows.append([activity_title(row.label), *([number(row.start_s, 1)] if bouts else []), *cells])
    meanings = {
        one.heading + ", left / right" * (len(by_foot.get(one.measure.key, ())) == 2): explained(one) for one in shown
    }
    return Table(["Activity", *["From (s)"] * bouts, *meanings], rows, meanings)
