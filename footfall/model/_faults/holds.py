"""Tells a stalled or padded stream from sensors that are merely at rest. A hold is a run of identical rows."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from footfall.model._faults.bursts import resolution
from footfall.model._faults.stretches import Fault, Spans
from footfall.model.arrays import block_slices, reduce_spans, sample
from footfall.model.recording import Foot

SHORTEST_FREEZE_S, FEWEST_MISSED_UPDATES = 0.45, 8
SWING_S, LONGEST_FLIGHT_S = (0.15, 2.0), 1.0
UNLOADED_SHARE = 0.1
CLIFF_SHARE, CLIFF_RATIO = 0.15, 1.5
MANY_LEVELS = 4
_NEARBY_S, _NEXT_TO_S = 1.5, 0.1
_HIGHEST_LOAD_SPANS = 1.3
_BREAK_RATIO, _NOISE_GAIN = 3.0, 1.5


@dataclass(frozen=True)
class Holds:
    """``level`` is the average reading in each sample; ``floor`` and ``span`` are its usual low and range."""

    time_s: np.ndarray
    level: np.ndarray
    starts: np.ndarray
    stops: np.ndarray
    zeros: np.ndarray
    rate_hz: float
    floor: float
    span: float
    updates: np.ndarray
    rows_an_update: float

    @property
    def length_s(self) -> np.ndarray:
        return (self.stops - self.starts) / self.rate_hz

    @property
    def unloaded(self) -> np.ndarray:
        return self.level[self.starts] < self.floor + UNLOADED_SHARE * self.span

    @property
    def long(self) -> np.ndarray:
        """Some loggers write each reading several times, so length is also judged in updates."""
        missed = (self.stops - self.starts) / self.rows_an_update
        return (self.length_s >= SHORTEST_FREEZE_S) & (missed >= FEWEST_MISSED_UPDATES)

    def change(self, rows: np.ndarray) -> np.ndarray:
        """The size of the change into each row, shared out over any samples lost before it; 0 beyond either end."""
        rows, before = (np.clip(one, 0, len(self.level) - 1) for one in (rows, rows - 1))
        samples = np.maximum(np.rint((self.time_s[rows] - self.time_s[before]) * self.rate_hz), 1)
        return np.abs(self.level[rows] - self.level[before]) / samples


def false_holds(foot: Foot) -> dict[Fault, Spans]:
    holds = find_holds(foot)
    if not (len(holds.starts) and holds.span > 0):
        return {}
    noisy = _is_noisy(holds, len(foot.channels))
    falls, rises = _cliffs(holds)
    false = _cut_in(holds, falls, rises, noisy) | _stiller_than_a_swing(holds) | _arrested_under_load(holds, noisy)
    within_reach = holds.level[holds.starts] < holds.floor + _HIGHEST_LOAD_SPANS * holds.span
    maybe_saturated = np.flatnonzero(false & within_reach & ~holds.unloaded & ~holds.zeros)
    false[maybe_saturated[_pinned(foot, holds.starts[maybe_saturated])]] = False
    frozen, padded = false & ~holds.zeros, false & holds.zeros
    first_is_real = ~falls[frozen]
    return {
        Fault.FROZEN: (holds.starts[frozen] + first_is_real, holds.stops[frozen]),
        Fault.PADDED: (holds.starts[padded], holds.stops[padded]),
    }


def find_holds(foot: Foot) -> Holds:
    """A single row of zeros counts as a hold too."""
    level, highest = foot.signals["average"][:], foot.signals["maximum"][:]
    repeats = np.append(False, (level[1:] == level[:-1]) & (highest[1:] == highest[:-1]))
    of_zeros = foot.zero if foot.inverted else -foot.zero
    zeros = highest == of_zeros.max()
    zeros[zeros] = np.isclose(level[zeros], of_zeros.mean(), rtol=1e-5, atol=0)
    followed = np.append(repeats[1:], False)
    starts, stops = np.flatnonzero(~repeats & (followed | zeros)), np.flatnonzero(~followed & (repeats | zeros)) + 1
    fresh = np.flatnonzero(~sample(repeats, values=200_000))
    updates = sample(level, values=200_000)[fresh]
    floor, top = np.percentile(updates, (5, 98)) if len(fresh) else (0.0, 0.0)
    rows_an_update = float(np.median(np.diff(fresh))) if len(fresh) > 1 else 1.0
    return Holds(
        foot.time_s, level, starts, stops, zeros[starts], foot.rate_hz, floor, top - floor, updates, rows_an_update
    )


def _is_noisy(holds: Holds, sensors: int) -> bool:
    """Whether the sensors have noise of their own under load, so that they cannot repeat a reading for long.

    Differencing again and again damps the smoother parts of a curve and amplifies noise, beyond what rounding leaves.
    """
    loaded = holds.updates[holds.updates > holds.floor + UNLOADED_SHARE * holds.span].astype(float)
    if len(loaded) < 30:
        return False
    fourth, fifth = (np.percentile(np.abs(np.diff(loaded, order)), 25) for order in (4, 5))
    rounding = resolution(holds.updates) * np.sqrt(sensors)
    return bool(fifth > _NOISE_GAIN * fourth and fourth > _NOISE_GAIN * rounding)


def _cliffs(holds: Holds) -> tuple[np.ndarray, np.ndarray]:
    """Whether each hold begins, and whether it ends, with a leap steeper than this foot ever loads or unloads.

    On/off switches and slow sampling make a leap of every swing, and so raise the bar.
    """
    swings = holds.unloaded & (holds.length_s > SWING_S[0]) & (holds.length_s < SWING_S[1])
    found = []
    for edge in (holds.starts, holds.stops):
        size = holds.change(edge)
        habit = np.percentile(size[swings], 25) if swings.sum() >= 3 else 0.0
        steep = size > max(CLIFF_SHARE * holds.span, 2 * CLIFF_RATIO * habit)
        steep[steep] = size[steep] > CLIFF_RATIO * _steepest_nearby(holds, edge[steep])
        found.append(steep)
    return found[0], found[1]


def _steepest_nearby(holds: Holds, rows: np.ndarray) -> np.ndarray:
    """The largest change near each row, leaving out that row's own and those into and out of zeros or a long hold."""
    reach = max(round(_NEARBY_S * holds.rate_hz), 3)
    suspects = holds.zeros | holds.long
    edges = np.concatenate([holds.starts[suspects], holds.stops[suspects]])
    steepest = np.zeros(len(rows))
    for part in block_slices(0, len(rows), 8 * reach, multiple=1):
        near = rows[part, None] + np.arange(-reach, reach + 1)
        steepest[part] = np.where(np.isin(near, edges) | (near == rows[part, None]), 0, holds.change(near)).max(axis=1)
    return steepest


def _cut_in(holds: Holds, falls: np.ndarray, rises: np.ndarray, noisy: bool) -> np.ndarray:
    """A foot cannot shed its load between two samples. It can land that fast, but only from a jump."""
    filler = holds.zeros | (holds.long & noisy)
    resumes = rises & (holds.length_s > LONGEST_FLIGHT_S) & (holds.zeros | noisy | _stopped_in_passing(holds))
    after_a_stall = np.append(False, holds.long[:-1] & (holds.stops[:-1] == holds.starts[1:]))
    return (falls & filler & ~after_a_stall) | resumes


def _stiller_than_a_swing(holds: Holds) -> np.ndarray:
    """Sensors whose noise shows in every swing do not fall silent all at once between one step and the next."""
    lasting = holds.unloaded & holds.long & (holds.length_s >= SWING_S[1])
    if not lasting.any():
        return lasting
    repeated = (holds.stops - holds.starts - 1)[holds.unloaded & ~lasting].sum()
    unloaded = np.count_nonzero(holds.level < holds.floor + UNLOADED_SHARE * holds.span)
    swinging = unloaded - (holds.stops - holds.starts)[lasting].sum()
    lasting &= _abrupt(holds) & (repeated < 0.02 * swinging) & (swinging > holds.rate_hz)
    reach = round(_NEARBY_S / 2 * holds.rate_hz)
    starts, stops = holds.starts[lasting], holds.stops[lasting]
    around = [reduce_spans(np.maximum, holds.level, first, first + reach) for first in (starts - reach, stops)]
    lasting[lasting] = np.minimum(*around) > holds.floor + 0.5 * holds.span
    return lasting


def _arrested_under_load(holds: Holds, noisy: bool) -> np.ndarray:
    """A loaded foot always sways a little, so only coarse sensors hold still under it, and those fade into stillness.

    Signals without noise may hold still at any time. They have frozen only if they stop in mid-movement and go on from
    somewhere else.
    """
    after = np.maximum(holds.change(holds.stops + 1), holds.change(holds.stops + 2))
    skips = _stopped_in_passing(holds) & (holds.change(holds.stops) > _BREAK_RATIO * after)
    return ~holds.unloaded & holds.long & _abrupt(holds) & _alone(holds) & (noisy | skips)


def _stopped_in_passing(holds: Holds) -> np.ndarray:
    """The held reading follows on from those before it, as the last real one would."""
    before = np.maximum(holds.change(holds.starts - 1), holds.change(holds.starts - 2))
    return holds.change(holds.starts) < _BREAK_RATIO * before


def _abrupt(holds: Holds) -> np.ndarray:
    """The signal moves by many of its levels just before and just after, where coarse sensors would tick by one."""
    pauses = ~holds.unloaded & ~holds.long & (holds.stops - holds.starts >= 3 * holds.rows_an_update)
    tick = np.percentile(holds.change(holds.stops[pauses]), 25) if pauses.sum() >= 10 else 0.0
    least = MANY_LEVELS * max(resolution(holds.updates), tick)
    before = sum(holds.change(holds.starts - back) for back in range(3))
    after = sum(holds.change(holds.stops + ahead) for ahead in range(3))
    return ((before > least) | (holds.starts == 0)) & ((after > least) | (holds.stops == len(holds.level)))


def _alone(holds: Holds) -> np.ndarray:
    """Firmware that reports only changes above a dead band goes from one hold straight to the next."""
    updates = (holds.stops - holds.starts) / holds.rows_an_update
    notable = np.flatnonzero(~holds.unloaded & (holds.length_s > _NEXT_TO_S) & (updates > FEWEST_MISSED_UPDATES / 2))
    close = holds.starts[notable[1:]] - holds.stops[notable[:-1]] <= _NEXT_TO_S * holds.rate_hz
    alone = np.ones(len(updates), bool)
    alone[notable[1:][close]] = alone[notable[:-1][close]] = False
    return alone


def _pinned(foot: Foot, rows: np.ndarray) -> np.ndarray:
    """Rows in which every sensor is at the bottom or the top of its range, where it has no way to vary."""
    if not len(rows):
        return np.zeros(0, bool)
    extremes = foot.extremes["sensors"][:]
    low, high = extremes.min(axis=0), extremes.max(axis=0)
    pinned = np.zeros(len(rows), bool)
    _, examples, same = np.unique(foot.signals["average"][:][rows], return_index=True, return_inverse=True)
    for number, row in enumerate(rows[examples]):
        readings = foot.readings(slice(row, row + 1))[0]
        pinned[number] = not (np.minimum(readings - low, high - readings) > 0.01 * (high - low)).any()
    return pinned[same]
