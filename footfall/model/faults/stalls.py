"""Tells a stalled stream, frozen or padded with zeros, from sensors that are merely at rest."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from footfall.model.arrays import Rows, block_slices, reduce_spans
from footfall.model.faults.holds import FEWEST_MISSED_UPDATES, UNLOADED_SHARE_OF_RANGE, Holds, find_holds
from footfall.model.faults.resolution import resolution
from footfall.model.faults.stretches import Fault, Spans
from footfall.model.recording import Foot

SHORTEST_SWING_S = 0.15  # even a shuffle takes longer to bring the foot forward; chosen
LONGEST_SWING_S = 2.0  # a foot that stays up for longer is resting; chosen
LOWER_QUARTILE = 25  # the percentile taken for a habit, so that the faults being sought do not set it

# Cliffs: changes that are steeper than the foot's
LEAST_CLIFF_SHARE_OF_RANGE = 0.15  # in one sample: a smaller leap may be noise, or a toe leaving the ground; chosen
CLIFF_TO_NEARBY_RATIO = 1.5  # to the steepest change nearby: one landing is much like the next; chosen
CLIFF_TO_HABIT_RATIO = 3.0  # to a swing's usual edge, which varies with where the sample falls; chosen
UNLOADING_S = 0.25  # a foot can shed all its load in this time, so a leap after such a silence is no cliff
LOADING_S = 0.12  # a walker's foot takes up its load in this time, so at slower rates every landing is a leap
FEWEST_SWINGS = 3  # fewer show no habit; chosen
NEARBY_S = 1.5  # either way, so that it takes in a whole stride's landing and lift-off
FEWEST_NEARBY_ROWS = 3  # leaves something to compare with at the slowest rates; chosen
WORKING_VALUES_PER_NEARBY_ROW = 4  # sizes the blocks, to bound memory; it changes no result

# Noise
NOISE_DIFFERENCE_ORDER = 4  # differencing so often leaves little of a smooth curve; chosen
LEAST_NOISE_GAIN_RATIO = 2.25  # two more differences multiply white noise by 3.6, and a smooth curve by less
LEAST_NOISE_TO_ROUNDING_RATIO = 1.5  # rounding alone looks like noise, yet lets readings repeat; chosen
FEWEST_LOADED_UPDATES = 30  # fewer give no steady quartile; chosen

# Silence in mid-walk
MOST_REPEATED_SHARE_OF_SWING = 0.02  # even noisy sensors repeat a row now and then by chance; chosen
LEAST_TIME_IN_SWING_S = 1.0  # two or three swings, to show that they are noisy; chosen
NEXT_STANCE_WITHIN_S = 0.75  # longer than a swing, so that in a walk it reaches the stance on either side
STANCE_SHARE_OF_RANGE = 0.5  # a stance goes higher than this, and a fidget does not; chosen

# Stillness under load
BREAK_RATIO = 3.0  # a smooth curve's change does not treble from one sample to the next; chosen
EDGE_ROWS = 3  # the changes on either side of a hold that show how it begins and ends; chosen
LEAST_ABRUPT_LEVELS = 4  # over EDGE_ROWS changes, which is more than a tick in each
SHORTEST_PAUSE_UPDATES = 3  # two equal readings may be chance; chosen
FEWEST_PAUSES = 10  # fewer do not show the size of a coarse sensor's tick; chosen
SHORTEST_NEIGHBOUR_S = 0.1  # a briefer hold may be chance, and is no sign of a dead band; chosen
SHORTEST_NEIGHBOUR_UPDATES = FEWEST_MISSED_UPDATES / 2  # likewise, at a slow rate; chosen
NEIGHBOUR_WITHIN_S = 0.1  # a dead band goes from hold to hold in a few samples; chosen

# A live link
MOST_MOTION_ROWS = 2000  # read from each hold, so that an hour of zeros costs no more than a minute; chosen
LEAST_LIVE_SHARE_OF_ROWS = 0.1  # the last digit of a motion sensor flickers more often, even on a table; chosen
FEWEST_LIVE_UPDATES = 2  # a logger's filler changes them once on the way in and once on the way out

# Saturation
HIGHEST_LOAD_SHARE_OF_RANGE = 1.3  # saturation caps the usual peaks too, so it cannot lie far above them; chosen
PINNED_SHARE_OF_RANGE = 0.01  # of a sensor's range: this near either end, it is at that end; chosen


class Motion(NamedTuple):
    """Motion readings that came over the same link as a foot's pressures, on that foot's clock."""

    time_s: np.ndarray
    values: Rows


def stalls(foot: Foot, motion: Motion | None) -> dict[Fault, Spans]:
    """The holds that no foot at rest explains: padded if they are zeros, and otherwise frozen."""
    holds = find_holds(foot)
    if not (len(holds.starts) and holds.usual_range > 0):
        return {}
    is_noisy = _is_noisy_under_load(holds, sensors=len(foot.channels))
    begins_at_cliff = _is_cliff(holds, holds.starts)
    ends_at_cliff = _is_cliff(holds, holds.stops)
    is_stall = (
        (begins_at_cliff & _cuts_in(holds, is_noisy))
        | (ends_at_cliff & _cannot_end_in_a_landing(holds, is_noisy))
        | _silent_in_mid_walk(holds)
        | _arrested_under_load(holds, is_noisy)
    )
    is_stall &= ~_is_saturated(foot, holds, among=is_stall)
    if motion:
        is_stall &= ~_link_is_alive(holds, motion, among=is_stall & holds.is_zeros & holds.outlasts_a_flight)

    is_frozen, is_padded = is_stall & ~holds.is_zeros, is_stall & holds.is_zeros
    first_false_rows = np.where(begins_at_cliff, holds.starts, holds.starts + 1)  # else the first is a real reading
    return {
        Fault.FROZEN: Spans(first_false_rows[is_frozen], holds.stops[is_frozen]),
        Fault.PADDED: Spans(holds.starts[is_padded], holds.stops[is_padded]),
    }


def _cuts_in(holds: Holds, is_noisy: bool) -> np.ndarray:
    """Whether each hold, if it begins at a cliff, is a logger's filler.

    A foot cannot shed its load between two samples. But straight after another hold, the cliff is that hold's end.
    """
    looks_like_filler = holds.is_zeros | (holds.is_long & is_noisy)
    hides_a_lift = holds.length_s > UNLOADING_S
    follows_a_hold = np.append(False, hides_a_lift[:-1] & (holds.stops[:-1] == holds.starts[1:]))
    return looks_like_filler & ~follows_a_hold


def _cannot_end_in_a_landing(holds: Holds, is_noisy: bool) -> np.ndarray:
    """Whether each hold, if it ends at a cliff, ends because the stream resumed.

    A foot can land between two samples, but only from a jump, unless the samples are far apart.
    """
    may_be_a_landing = holds.is_unloaded & (holds.rate_hz * LOADING_S < 1)
    return holds.outlasts_a_flight & (holds.is_zeros | is_noisy | _stopped_in_passing(holds)) & ~may_be_a_landing


def _silent_in_mid_walk(holds: Holds) -> np.ndarray:
    """Whether each hold is a long, unloaded silence between two stances, on sensors that are never silent in swing."""
    outlasts_a_swing = holds.is_unloaded & holds.is_long & (holds.length_s >= LONGEST_SWING_S)
    if not outlasts_a_swing.any() or not _is_noisy_in_swing(holds, apart_from=outlasts_a_swing):
        return np.zeros(len(holds.starts), bool)
    return _lies_between_stances(holds, among=outlasts_a_swing & _is_abrupt(holds))


def _arrested_under_load(holds: Holds, is_noisy: bool) -> np.ndarray:
    """Whether each hold is a sudden, lasting stillness under load.

    A loaded foot always sways a little, so only coarse sensors hold still under it, and those fade into stillness.
    Signals without noise may hold still at any time. They have frozen only if they stop in mid-movement and go on from
    somewhere else.
    """
    is_sudden_stillness = ~holds.is_unloaded & holds.is_long & _is_abrupt(holds) & ~_has_neighbouring_hold(holds)
    if is_noisy:
        return is_sudden_stillness
    return is_sudden_stillness & _stopped_in_passing(holds) & _resumes_elsewhere(holds)


def _link_is_alive(holds: Holds, motion: Motion, *, among: np.ndarray) -> np.ndarray:
    """Whether each hold is ``among`` those asked about, and new motion readings kept coming in the middle of it."""
    is_alive = np.zeros(len(holds.starts), bool)
    for hold in np.flatnonzero(among):
        first, stop = np.searchsorted(motion.time_s, holds.time_s[[holds.starts[hold], holds.stops[hold] - 1]])
        skipped = max(stop - first - MOST_MOTION_ROWS, 0) // 2
        readings = np.nan_to_num(motion.values[first + skipped : stop - skipped])
        updates = np.count_nonzero(np.diff(readings, axis=0).any(axis=1))
        is_alive[hold] = updates > max(LEAST_LIVE_SHARE_OF_ROWS * len(readings), FEWEST_LIVE_UPDATES)
    return is_alive


def _is_saturated(foot: Foot, holds: Holds, *, among: np.ndarray) -> np.ndarray:
    """Whether each hold is ``among`` those asked about, and is a load that leaves no sensor any room to vary."""
    is_plausible_load = holds.average[holds.starts] < holds.reading_at(HIGHEST_LOAD_SHARE_OF_RANGE)
    candidates = among & is_plausible_load & ~holds.is_unloaded & ~holds.is_zeros
    is_saturated = np.zeros(len(holds.starts), bool)
    if not candidates.any():
        return is_saturated
    extremes = foot.extremes["sensors"][:]
    lowest, highest = extremes.min(axis=0), extremes.max(axis=0)

    def is_pinned(row: int) -> bool:
        readings = foot.readings(slice(row, row + 1))[0]
        room = np.minimum(readings - lowest, highest - readings)
        return not (room > PINNED_SHARE_OF_RANGE * (highest - lowest)).any()

    # Holds with the same average are taken to be alike, so the sensors are read for only one of them.
    rows = holds.starts[candidates]
    _, examples, example_of = np.unique(holds.average[rows], return_index=True, return_inverse=True)
    is_saturated[candidates] = np.array([is_pinned(row) for row in rows[examples]])[example_of]
    return is_saturated


def _is_noisy_under_load(holds: Holds, *, sensors: int) -> bool:
    """Whether the loaded sensors have noise beyond their rounding, so that they cannot repeat a reading for long.

    Differencing again and again damps the smoother parts of a curve and amplifies noise.
    """
    loaded = holds.updates[holds.updates > holds.reading_at(UNLOADED_SHARE_OF_RANGE)].astype(float)
    if len(loaded) < FEWEST_LOADED_UPDATES:
        return False
    differences = np.diff(loaded, NOISE_DIFFERENCE_ORDER)
    roughness = np.percentile(np.abs(differences), LOWER_QUARTILE)
    next_roughness = np.percentile(np.abs(np.diff(differences, 2)), LOWER_QUARTILE)
    rounding = resolution(holds.updates) * np.sqrt(sensors)
    grows_like_noise = next_roughness > LEAST_NOISE_GAIN_RATIO * roughness
    return bool(grows_like_noise and roughness > LEAST_NOISE_TO_ROUNDING_RATIO * rounding)


def _is_noisy_in_swing(holds: Holds, *, apart_from: np.ndarray) -> bool:
    """Whether the unloaded sensors hardly ever repeat a row, apart from in the given holds."""
    unloaded_rows = np.count_nonzero(holds.average < holds.reading_at(UNLOADED_SHARE_OF_RANGE))
    swing_rows = unloaded_rows - holds.rows[apart_from].sum()
    repeated_rows = (holds.rows - 1)[holds.is_unloaded & ~apart_from].sum()
    has_enough_swing = swing_rows > LEAST_TIME_IN_SWING_S * holds.rate_hz
    return bool(has_enough_swing and repeated_rows < MOST_REPEATED_SHARE_OF_SWING * swing_rows)


def _lies_between_stances(holds: Holds, *, among: np.ndarray) -> np.ndarray:
    """Whether each hold is ``among`` those asked about, and has a stance's load shortly before and shortly after it."""
    reach_rows = round(NEXT_STANCE_WITHIN_S * holds.rate_hz)
    starts, stops = holds.starts[among], holds.stops[among]
    peak_before = reduce_spans(np.maximum, holds.average, starts - reach_rows, starts)
    peak_after = reduce_spans(np.maximum, holds.average, stops, stops + reach_rows)
    between_stances = np.zeros(len(holds.starts), bool)
    between_stances[among] = np.minimum(peak_before, peak_after) > holds.reading_at(STANCE_SHARE_OF_RANGE)
    return between_stances


def _is_cliff(holds: Holds, edges: np.ndarray) -> np.ndarray:
    """Whether the change at each edge, the holds' starts or their stops, is steeper than this foot ever makes.

    On/off switches and slow sampling make a leap of every swing, and so raise the bar.
    """
    if holds.rate_hz * UNLOADING_S < 1:
        return np.zeros(len(edges), bool)
    change = holds.change_into(edges)
    is_swing = holds.is_unloaded & (holds.length_s > SHORTEST_SWING_S) & (holds.length_s < LONGEST_SWING_S)
    habit = np.percentile(change[is_swing], LOWER_QUARTILE) if is_swing.sum() >= FEWEST_SWINGS else 0.0
    is_large = change > max(LEAST_CLIFF_SHARE_OF_RANGE * holds.usual_range, CLIFF_TO_HABIT_RATIO * habit)
    is_cliff = np.zeros(len(edges), bool)
    is_cliff[is_large] = change[is_large] > CLIFF_TO_NEARBY_RATIO * _steepest_nearby(holds, edges[is_large])
    return is_cliff


def _steepest_nearby(holds: Holds, rows: np.ndarray) -> np.ndarray:
    """The largest change near each row, leaving out the row itself and the edges of zeros and of long holds."""
    reach_rows = max(round(NEARBY_S * holds.rate_hz), FEWEST_NEARBY_ROWS)
    is_suspect = holds.is_zeros | holds.is_long
    suspect_edges = np.concatenate([holds.starts[is_suspect], holds.stops[is_suspect]])
    steepest = np.zeros(len(rows))
    for block in block_slices(0, len(rows), WORKING_VALUES_PER_NEARBY_ROW * 2 * reach_rows, multiple=1):
        nearby = rows[block, None] + np.arange(-reach_rows, reach_rows + 1)
        left_out = np.isin(nearby, suspect_edges) | (nearby == rows[block, None])
        steepest[block] = np.where(left_out, 0, holds.change_into(nearby)).max(axis=1)
    return steepest


def _stopped_in_passing(holds: Holds) -> np.ndarray:
    """Whether each held reading follows on from those before it, as the last real one would."""
    pace_before = np.maximum(holds.change_into(holds.starts - 1), holds.change_into(holds.starts - 2))
    return holds.change_into(holds.starts) < BREAK_RATIO * pace_before


def _resumes_elsewhere(holds: Holds) -> np.ndarray:
    """Whether each hold ends in a change far larger than those after it, as if the rows between were skipped."""
    pace_after = np.maximum(holds.change_into(holds.stops + 1), holds.change_into(holds.stops + 2))
    return holds.change_into(holds.stops) > BREAK_RATIO * pace_after


def _is_abrupt(holds: Holds) -> np.ndarray:
    """Whether the signal moves by many levels just before and just after each hold. Coarse sensors tick by one."""
    is_pause = ~holds.is_unloaded & ~holds.is_long & (holds.rows >= SHORTEST_PAUSE_UPDATES * holds.rows_per_update)
    tick = 0.0
    if is_pause.sum() >= FEWEST_PAUSES:
        tick = np.percentile(holds.change_into(holds.stops[is_pause]), LOWER_QUARTILE)
    least_movement = LEAST_ABRUPT_LEVELS * max(resolution(holds.updates), tick)
    moved_before = sum(holds.change_into(holds.starts - back) for back in range(EDGE_ROWS))
    moved_after = sum(holds.change_into(holds.stops + ahead) for ahead in range(EDGE_ROWS))
    begins_abruptly = (moved_before > least_movement) | (holds.starts == 0)
    ends_abruptly = (moved_after > least_movement) | (holds.stops == len(holds.average))
    return begins_abruptly & ends_abruptly


def _has_neighbouring_hold(holds: Holds) -> np.ndarray:
    """Whether each loaded hold has another right before or after it.

    Firmware that reports only changes above a dead band goes from one hold straight to the next.
    """
    lasts = (holds.length_s > SHORTEST_NEIGHBOUR_S) & (holds.length_updates > SHORTEST_NEIGHBOUR_UPDATES)
    loaded = np.flatnonzero(~holds.is_unloaded & lasts)
    earlier, later = loaded[:-1], loaded[1:]
    adjoin = holds.starts[later] - holds.stops[earlier] <= NEIGHBOUR_WITHIN_S * holds.rate_hz
    has_neighbour = np.zeros(len(holds.starts), bool)
    has_neighbour[earlier[adjoin]] = True
    has_neighbour[later[adjoin]] = True
    return has_neighbour
