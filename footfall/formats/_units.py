"""Every unit of pressure or force that a file can name, with the factor that converts it to kPa or N.

Vendors' readers use ``stated`` for the unit in a banner. Generic column names may use the same table, through
``in_name``.
"""

from __future__ import annotations

import re
import unicodedata

Unit = tuple[str, float]
COUNTS: Unit = ("counts", 1.0)

_KGF_N = 9.80665
_LBF_N = 0.45359237 * _KGF_N
_FORCES_N = {
    r"n|newtons?": 1.0,
    r"dan": 10.0,
    r"kn|kilonewtons?": 1000.0,
    r"kgf?|kgs|kp|kilos?|kilograms?": _KGF_N,
    r"gf?|gr|grams?": _KGF_N / 1000,
    r"lbf?|lbs|pounds?": _LBF_N,
    r"ozf?|ounces?": _LBF_N / 16,
}
_AREAS_MM2 = {"mm": 1.0, "cm": 100.0, "m": 1e6, "in": 25.4**2, "inch": 25.4**2, "ft": 304.8**2}
_PRESSURES_KPA = {
    r"pa|pascals?": 0.001,
    r"hpa|mbar|millibars?": 0.1,
    r"kpa|kilopascals?": 1.0,
    r"mpa|megapascals?": 1000.0,
    r"bars?": 100.0,
    r"atm|atmospheres?": 101.325,
    r"psi": 6.894757,
    r"psf": 6.894757 / 144,
    r"mmhg|torr": 0.133322,
    r"cmhg": 1.33322,
    r"inhg": 3.386389,
    r"mmh2o": _KGF_N / 1000,
    r"cmh2o": _KGF_N / 100,
    r"inh2o": _KGF_N * 0.0254,
    r"ncm2?": 10.0,
}
_UNCALIBRATED = r"raw(sum|data|values?)?|counts?|adc|bits?|digits?|levels?|a\.?u\.?|none|uncalibrated|"
# The ² is often lost, or mangled by a change of code page.
_PER_AREA = re.compile(r"(\w+?)(?:/|per|_)(?:sq\.?|square)?(mm|cm|m|inch|in|ft)(?:\^?2|â2|\W*)")
# At the end of a name these are more often something else: an acceleration, a direction, a person.
_ONLY_IN_BRACKETS = r"gr|kp|dan|kn|bars?|atm|oz|lb|kilos?"
_NEVER_IN_NAMES = r"g|hpa|mbar"


def known(text: str) -> Unit | None:
    """The unit that ``text`` spells, and nothing else: "kg/cm²" gives ("kPa", 98.0665)."""
    text = _plain(text)
    if re.fullmatch(_UNCALIBRATED, text):
        return COUNTS
    if factor := _factor(_PRESSURES_KPA, text):
        return "kPa", factor
    if factor := _factor(_FORCES_N, text):
        return "N", factor
    if (found := _PER_AREA.fullmatch(text)) and (factor := _factor(_FORCES_N, found[1])):
        return "kPa", 1000 * factor / _AREAS_MM2[found[2]]
    return None


def stated(text: str, notes: list[str]) -> Unit:
    """The unit that an export states. One that is missing or unknown gives counts, and a note says so."""
    unit = known(text) if text.strip() else None
    if unit is None:
        cause = f"The unit “{text.strip()[:30]}” is not known" if text.strip() else "The file states no unit"
        notes.append(f"{cause}, so the values are shown as uncalibrated counts.")
    return unit or COUNTS


def split_name(name: str) -> tuple[str, str]:
    """A column's name without the unit of pressure or force at its end, and that unit as it is written."""
    name = name.strip()
    bracketed = re.fullmatch(r"(.*?)[ _]*[\[(]([^\[\]()]+)[\])]", name)
    cuts = [0, *(found.end() for found in re.finditer(r"[ _]", name))][-4:]
    ends = [(bracketed[1], bracketed[2])] if bracketed else [(name[:cut].rstrip(" _"), name[cut:]) for cut in cuts]
    doubtful = _NEVER_IN_NAMES if bracketed else f"{_NEVER_IN_NAMES}|{_ONLY_IN_BRACKETS}"
    for rest, unit in ends:
        if known(unit) not in (None, COUNTS) and not re.fullmatch(doubtful, _plain(unit)):
            return rest, unit
    return name, ""


def in_name(name: str) -> Unit:
    """The unit at the end of a column's name, as in "heel [kg/cm²]" or "heel_kPa"; otherwise counts."""
    return known(split_name(name)[1]) or COUNTS


def _plain(text: str) -> str:
    return re.sub(r"[\s\[\]()\"']", "", unicodedata.normalize("NFKC", text).lower()).strip(".,;:_")


def _factor(table: dict[str, float], text: str) -> float | None:
    return next((factor for spellings, factor in table.items() if re.fullmatch(spellings, text)), None)
