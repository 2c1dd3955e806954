"""The catalogue: every number that a user can see is one entry. Pages, sentences and exports only look values up.

Start at ``entry``. An entry says what it has ``need`` of, and lies in the module of its subject, such as ``totals``,
``strides`` or ``loads``.

A mean over strides needs only a column of the steps table and a line in ``measures.strides.parameters``. Any other
measure is a function and an entry, listed in its module's ``MEASURES``::

    def _longest_stride(measures: Measures) -> Values:
        return {side: steps["stride_time_s"].max() for side, steps in measures.scope.analysis.steps.items()}

    LONGEST_STRIDE = Measure(
        "longest_stride_s", "Longest stride", "s", 2, TOTALS, "The slowest stride.", Basis.EVERY_STEP, _longest_stride
    )

Its ``needs`` name what the recording must offer, and its ``topics`` which doubts hold it back. If the insoles can bias
it, name it in ``measures.comparing.margins`` too.
"""

from __future__ import annotations

import copyreg
import pickle
from typing import Any

from footfall.measures.catalogue import day, loads, pattern, standing, strides, timed, totals
from footfall.measures.catalogue.entry import BOTH, Basis, Measure, Measures, Reading
from footfall.measures.catalogue.places import site_entries
from footfall.measures.scope import Scope

__all__ = ["BOTH", "CATALOGUE", "Basis", "Measure", "Measures", "Reading", "measures_of"]

CATALOGUE = {one.key: one for part in (timed, totals, day, strides, pattern, loads, standing) for one in part.MEASURES}


def measures_of(scope: Scope) -> Measures:
    return Measures(scope, CATALOGUE | site_entries(scope))


def _pickled_by_key(measure: Measure) -> str | tuple[Any, ...]:
    """An entry holds functions that have no name to be pickled under, and a comparison holds entries."""
    return (_entry, (measure.key,)) if measure.key in CATALOGUE else measure.__reduce_ex__(pickle.DEFAULT_PROTOCOL)


def _entry(key: str) -> Measure:
    return CATALOGUE[key]


copyreg.pickle(Measure, _pickled_by_key)
