"""Time stamps written as text: ISO 8601, local date spellings, and clock times."""

from __future__ import annotations

import re
from datetime import datetime

import numpy as np
import pandas as pd
from dateutil import parser

_EPOCH = datetime(1970, 1, 1)
_ISO = re.compile(r"\d{4}-?\d\d-?\d\d[T ]\d\d:?\d\d", re.IGNORECASE)
_YEAR_LAST = re.compile(r" (\d\d?:\d\d:[\d.]+)(?: [A-Z]{3,4})? (\d{4})$", re.MULTILINE)
_PARTS = (
    r"(?i)^(?P<date>.*?)[\sT,_]*(?<![\d:])(?:(?P<h>\d{1,3}):)?(?P<m>\d{1,2}):(?P<s>\d\d(?:[.,]\d+)?)(?::(?P<ms>\d{1,3}))?"
    r"\s*(?P<half>[ap])?(?:\.?\s?m\.?)?\s*(?:Z|UTC|GMT|[A-Z]{3,4})?(?:[-+]\d\d:?\d\d)?$"
)


def parse_stamps(cells: pd.Series) -> np.ndarray:
    """Seconds since 1970 (or since midnight, without a date), as two columns: day first and month first.

    A stamp that cannot be read one way is NaN in that column. Offsets from UTC are applied.
    """
    text = cells.astype("str").str.strip().str.lstrip("'")
    seconds = np.full((len(text), 2), np.nan)
    if any(_ISO.match(cell) for cell in text.dropna().iloc[:20]):
        iso = text.where(text.str.len() > 12).str.replace(",", ".").str.upper()
        moments = pd.to_datetime(iso, format="ISO8601", errors="coerce", utc=True).dt.tz_localize(None)
        seconds[:] = ((moments - _EPOCH) / pd.Timedelta(seconds=1)).to_numpy(float)[:, None]
    rest = np.isnan(seconds[:, 0]) & text.notna().to_numpy()
    if rest.any():
        seconds[rest] = _parse_spelled(text[rest])
    return seconds


def utc_offset_s(stamp: str) -> float:
    """How far an ISO stamp's own clock is ahead of UTC."""
    found = re.search(r"([-+])(\d\d):?(\d\d)$", stamp) if _ISO.match(stamp) else None
    return float(f"{found[1]}1") * (int(found[2]) * 3600 + int(found[3]) * 60) if found else 0.0


def wrap_period_s(stamp: str) -> float | None:
    """When a clock without a date starts again: after a day, or after an hour for mm:ss."""
    found = re.match(_PARTS, _YEAR_LAST.sub(r" \2 \1", stamp))
    return None if not found or found["date"] else 86400.0 if found["h"] else 3600.0


def parse_moment(text: str) -> datetime | None:
    """A date and time from a file's header, or None if it is unreadable or could be either of two days."""
    seconds = parse_stamps(pd.Series([" ".join(text.split())]))[0]
    known = set(seconds[np.isfinite(seconds) & (seconds > 86400)].tolist())
    return as_moment(known.pop()) if len(known) == 1 else None


def as_moment(seconds: float) -> datetime | None:
    """The calendar time of a stamp, if it lies between 1990 and 2100."""
    return (_EPOCH + pd.Timedelta(seconds=round(seconds))) if 6.3e8 < seconds < 4.1e9 else None


def _parse_spelled(text: pd.Series) -> np.ndarray:
    parts = _year_first(text).str.extract(_PARTS)
    hours, minutes, millis = (pd.to_numeric(parts[name]).to_numpy(float) for name in ("h", "m", "ms"))
    seconds = pd.to_numeric(parts["s"].str.replace(",", ".")).to_numpy(float)
    dates = parts["date"].fillna("")
    seconds = _mend_unpadded(seconds, parts["s"].str[3:])
    hours_minutes = np.isnan(hours) & (dates != "").to_numpy()  # after a date, 10:05 is hours and minutes
    hours = np.where(hours_minutes, minutes, np.nan_to_num(hours))
    minutes, seconds = np.where(hours_minutes, seconds, minutes), np.where(hours_minutes, 0, seconds)
    half = parts["half"].str.lower()
    hours = np.where(half.notna(), hours % 12 + 12 * (half == "p").to_numpy(), hours)
    clock = hours * 3600 + minutes * 60 + seconds + np.nan_to_num(millis) / 1000
    clock[(minutes >= 60) & (hours > 0) | (seconds >= 61)] = np.nan
    codes, spellings = pd.factorize(dates)
    days = np.array([_day_starts(spelling) for spelling in spellings])
    if (spellings != "").any():
        days[spellings == ""] = np.nan
    return days[codes] + clock[:, None]


def _year_first(text: pd.Series) -> pd.Series:
    """C, Python and Java print the year last: Mon Sep 26 15:14:39 2016."""
    return text.str.replace(_YEAR_LAST, r" \2 \1", regex=True) if _YEAR_LAST.search("\n".join(text[:20])) else text


def _mend_unpadded(seconds: np.ndarray, fractions: pd.Series) -> np.ndarray:
    """Some loggers print 20 ms as .20 and not .020. Theirs is the reading under which time keeps rising."""
    lengths = fractions.str.len()
    if lengths.max() != 3 or lengths.nunique() < 2 or fractions.str.match(r"0\d").any():
        return seconds
    unpadded = np.floor(seconds) + np.nan_to_num(pd.to_numeric(fractions, errors="coerce").to_numpy(float)) / 1000
    return unpadded if (np.diff(unpadded) < 0).sum() < (np.diff(seconds) < 0).sum() else seconds


def _day_starts(date: str) -> tuple[float, float]:
    """Midnight of a date, read day first and month first. Only 01/02/2024 and 01-02-2024 can be both."""
    if not date:
        return 0.0, 0.0
    numeric = re.fullmatch(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})\.?", date)
    if numeric:
        first, second, year = int(numeric[1]), int(numeric[3]), int(numeric[4])
        year += 2000 * (year < 100)
        day_first = _midnight(year, second, first)
        return day_first, day_first if numeric[2] == "." else _midnight(year, first, second)
    try:
        moment = parser.parse(date, default=datetime(1, 1, 1), ignoretz=True)
    except (ValueError, OverflowError):
        return np.nan, np.nan
    start = _midnight(moment.year, moment.month, moment.day) if moment.year > 1 else np.nan
    return start, start


def _midnight(year: int, month: int, day: int) -> float:
    try:
        return (datetime(year, month, day) - _EPOCH).total_seconds()
    except ValueError:
        return np.nan
