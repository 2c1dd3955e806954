"""The keywords of ``read``, ``analyze`` and ``compare``: the command line's flags, as Python spells them."""

from __future__ import annotations

import difflib
import numbers
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypedDict

import numpy as np

from footfall.analysis.settings import Settings
from footfall.errors import FootfallError
from footfall.findings.doubts.doubt import READ_AGAIN
from footfall.formats.layout_file import load_layout
from footfall.formats.options import CHOICES, ReadOptions
from footfall.vocabulary import canonical_condition


class ReadingOptions(TypedDict, total=False):
    rate: float | None
    layout: str | os.PathLike[str] | None
    time_unit: str | None
    date_order: str | None
    unit: str | None
    side: str | None
    swap_sides: bool | None
    shift_right: float | None
    inverted: bool | None
    column: Mapping[Any, str] | None
    encoding: str | None
    separator: str | None
    decimal: str | None
    trials: bool | None


class Options(ReadingOptions, total=False):
    method: str | None
    high: float | None
    low: float | None
    sensor: int | None
    distance: float | None
    mass: float | None
    scale_to_mass: bool | None
    limit_kg: float | None
    affected: str | None
    condition: str | None
    age: float | None
    stance_width: float | None
    reference: str | os.PathLike[str] | None
    swing_through: bool | None
    from_: float | None
    to: float | None
    activity: str | None


READING = tuple(ReadingOptions.__annotations__)
EVERY = tuple(Options.__annotations__)
SELECTION = ("from_", "to", "activity")

# The engine's names for those options that it calls otherwise.
_FIELDS = {
    "rate": "rate_hz",
    "shift_right": "shift_right_s",
    "column": "roles",
    "distance": "distance_m",
    "mass": "body_mass_kg",
    "limit_kg": "weight_limit",
    "affected": "affected_side",
    "age": "age_years",
    "stance_width": "stance_width_mm",
}
_NUMBERS = ("rate", "shift_right", "high", "low", "distance", "mass", "limit_kg", "age", "stance_width", "from_", "to")
_KINDS: dict[str, tuple[type | tuple[type, ...], str]] = {
    **dict.fromkeys(EVERY, (str, "text")),
    **dict.fromkeys(_NUMBERS, (numbers.Real, "a number")),
    **dict.fromkeys(("swap_sides", "inverted", "trials", "swing_through", "scale_to_mass"), (bool, "True or False")),
    "sensor": (int, "a whole number"),
    "layout": ((str, os.PathLike), "a layout's name or a path"),
    "reference": ((str, os.PathLike), "a path"),
    "column": (Mapping, 'a dict such as {5: "ignore"}'),
}


def checked(options: Mapping[str, Any], allowed: tuple[str, ...]) -> dict[str, Any]:
    """The options that are set, as plain values. A misspelt or mistyped one is a ``TypeError``, never ignored."""
    given: dict[str, Any] = {}
    for name, value in options.items():
        if name not in allowed:
            raise TypeError(_no_such_option(name, allowed))
        value = value.item() if isinstance(value, np.generic) else value
        if value is None:
            continue
        kind, kind_in_words = _KINDS[name]
        is_of_kind = isinstance(value, kind) and isinstance(value, bool) == (kind is bool)
        if not is_of_kind:
            raise TypeError(f"{name} must be {kind_in_words}, not {value!r}.")
        given[name] = float(value) if name in _NUMBERS else value
    return given


def _no_such_option(name: str, allowed: tuple[str, ...]) -> str:
    if name in EVERY:
        return f"{name} is an option of analyze()."
    other_names = (*_FIELDS.items(), ("mass", "weight"))
    by_field = {field: option for option, field in other_names if option in allowed}
    nearest = [by_field[name]] if name in by_field else difflib.get_close_matches(name, allowed, 1)
    hint = f"did you mean {nearest[0]}?" if nearest else f"choose from {', '.join(allowed)}."
    return f"There is no option called {name}; {hint}"


def read_options(given: Mapping[str, Any]) -> ReadOptions:
    fields = {_FIELDS.get(name, name): value for name, value in given.items() if name in READING}
    for name in fields.keys() & CHOICES.keys():
        by_lower_case = {choice.lower(): choice for choice in CHOICES[name]}
        fields[name] = by_lower_case.get(fields[name].lower(), fields[name])
    if "layout" in fields:
        fields["layout"] = load_layout(os.fspath(fields["layout"]))
    if not all(isinstance(number, numbers.Integral) and int(number) > 0 for number in fields.get("roles", ())):
        raise FootfallError('A file\'s columns are given by their number, from 1: column={5: "ignore"}.')
    fields["roles"] = {int(number): role for number, role in fields.get("roles", {}).items()}
    return ReadOptions(**fields)


def settings(given: Mapping[str, Any]) -> Settings:
    others = (*READING, *SELECTION, "reference")
    fields = {_FIELDS.get(name, name): value for name, value in given.items() if name not in others}
    if "sensor" in fields:
        fields["sensor"] -= 1  # users count from 1
    fields["condition"] = canonical_condition(fields.get("condition", ""))
    return Settings(**fields)


_COLUMN_FLAG = r"--column (\w+)=(\w+)"
_VALUE = r"-?\d+(?:\.\d+)?|[\w-]+(?: or [\w-]+)?"


def with_keywords(text: str) -> str:
    """The engine words a remedy as a flag, such as ``--rate HZ``. Gives the text with ``rate=HZ`` instead."""

    def columns(flags: re.Match[str]) -> str:
        roles = [f'{number}: "{role}"' for number, role in re.findall(_COLUMN_FLAG, flags[0])]
        return f"column={{{', '.join(roles)}}}"

    def keyword(flag: re.Match[str]) -> str:
        values = [value if re.fullmatch(r"[-\d.]+|[A-Z]+", value) else f'"{value}"' for value in flag[2].split(" or ")]
        return f"{flag[1].replace('-', '_')}={' or '.join(values)}"

    text = re.sub(rf"{_COLUMN_FLAG}( {_COLUMN_FLAG})*", columns, text)
    text = re.sub(rf"--(rate|layout|time-unit|date-order|unit|shift-right|method) ({_VALUE})", keyword, text)
    text = text.replace(f"under {READ_AGAIN}", "with the options for reading")
    text = text.replace("--scale-to-mass", "scale_to_mass=True")
    return text.replace("--encoding", "encoding=").replace("--overwrite", "overwrite=True")


@contextmanager
def errors_with_keywords() -> Iterator[None]:
    try:
        yield
    except FootfallError as error:
        error.args = (with_keywords(str(error)),)
        raise
