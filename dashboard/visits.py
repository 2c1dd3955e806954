"""A patient's visits in order, each with the small summary that the trends rest on."""

from __future__ import annotations

import logging
from collections import Counter
from contextlib import suppress
from dataclasses import replace

from dashboard.cache import visit_cache
from dashboard.config import store
from data_helper import cache_key, open_session, update_list
from footfall.analysis.counting import analyse
from footfall.analysis.settings import Settings
from footfall.errors import FootfallError, describe_for_log
from footfall.model.recording import Recording
from footfall.present.common_sites import common_sites, with_sites
from footfall.present.progress import History, Visit
from footfall.present.selection import label_token
from footfall.present.visit_summary import VisitSummary, summarise_visit
from footfall.store.records import patients, sessions
from footfall.store.records.visit import with_patient
from footfall.store.samples.recording_files import load_recording
from footfall.store.samples.surveys import cached_survey
from footfall.study import Study

_log = logging.getLogger("footfall")


def conditions_of(patient_id: str | None) -> tuple[str, ...]:
    own = sessions.of_patient(store(), patient_id) if patient_id else []
    return tuple(dict.fromkeys(session.settings.condition for session in own))


def visits_of(patient_id: str, condition_token: object = None) -> History:
    """A patient's visits of one condition, by default the latest visit's. Only those that are compared stay open."""
    every = in_order(sessions.of_patient(store(), patient_id))
    names = {name.casefold(): name for name in (visit.settings.condition for visit in every)}
    conditions = [names[visit.settings.condition.casefold()] for visit in every]
    named = (name for name in conditions if label_token(name) == condition_token)
    condition = next(named, conditions[-1] if conditions else "")
    ordered = [visit for visit, own in zip(every, conditions, strict=True) if own == condition]
    summaries = _summaries(patients.get(store(), patient_id), ordered, condition)
    days = {visit.id: visit.date or f"undated, no. {number}" for number, visit in enumerate(ordered, 1)}
    compared = _first_and_last_two([visit for visit in ordered if visit.id in summaries])
    return History(
        visits=[Visit(visit.id, days[visit.id], summaries.get(visit.id)) for visit in ordered],
        compared=[(days[visit.id], open_session(visit.id).study) for visit in compared],
        condition=condition,
        visits_by_condition=Counter(conditions),
    )


def _first_and_last_two(visits: list[sessions.Session]) -> list[sessions.Session]:
    return [*visits[:1], *visits[1:][-2:]]


def _summaries(patient: patients.Patient, visits: list[sessions.Session], condition: str) -> dict[str, VisitSummary]:
    """By session id, for the visits that can be read. Only a new or changed visit is analysed."""
    # No trend rests on the weight-bearing limit, and carrying it over looks through all the earlier visits.
    settings = {
        visit.id: with_patient(store(), visit, patient, replace(visit.settings, weight_limit_lifted=True))
        for visit in visits
    }
    sites, compared = common_sites(settings.values()), _first_and_last_two(visits)
    keys = {visit.id: cache_key(f"points {sites}", visit.folder, settings[visit.id]) for visit in visits}
    shelf = f"{patient.id} {label_token(condition)}" if condition else patient.id
    cached, summaries = _cached_summaries(shelf), {}
    for visit in visits:
        try:
            recording = load_recording(visit.folder)  # also for a cached summary, since this is what finds damage
            if keys[visit.id] in cached:
                summaries[visit.id] = cached[keys[visit.id]]
                continue
            study = (
                open_session(visit.id).study
                if visit in compared
                else _uncached_study(visit, recording, settings[visit.id])
            )
            summaries[visit.id] = summarise_visit(with_sites(study, sites))
        except FootfallError:
            continue
        except Exception as error:  # damaged samples can raise anything
            _log.error("Session %s cannot be read: %s", visit.id, describe_for_log(error))
    if {keys[session_id] for session_id in summaries} != cached.keys():
        # The summary comes first: the store erases only those cache files that begin with one of its classes.
        visit_cache.set(shelf, [(summary, keys[session_id]) for session_id, summary in summaries.items()])
    return summaries


def _cached_summaries(shelf: str) -> dict[str, VisitSummary]:
    with suppress(Exception):  # a damaged pickle, or an older release's, can raise anything
        return {key: summary for summary, key in visit_cache.get(shelf) or ()}
    return {}


def _uncached_study(session: sessions.Session, recording: Recording, settings: Settings) -> Study:
    """A study that no cache keeps, so that a long history does not push out the sessions that people have open."""
    survey = cached_survey(recording, session.folder)
    study = Study(recording, survey, analyse(recording, settings, survey))
    update_list(session, study)
    return study


def in_order(visits: list[sessions.Session]) -> list[sessions.Session]:
    """Oldest first; within a day the recordings' own clocks decide. An undated visit keeps its place."""
    days = Counter(visit.date for visit in visits)

    def when(visit: sessions.Session) -> tuple[str, str]:
        if days[visit.date] > 1:
            with suppress(FootfallError, OSError):  # a damaged visit comes first in its day
                return visit.date, str(load_recording(visit.folder).started)
        return visit.date, ""

    dated = iter(sorted((visit for visit in visits if visit.date), key=when))
    return [next(dated) if visit.date else visit for visit in visits]
