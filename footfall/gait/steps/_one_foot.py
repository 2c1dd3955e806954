"""Rules for what support leaves open: one insole, shuffling, slow rates, uncalibrated sensors.

Each takes one foot's contacts and gives a mask over them. Neighbours count only within the same bout.
A comment says why its limit is there. The exact values were chosen on the development recordings, not derived.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from footfall.gait._neighbours import MAX_STRIDE_S, bout_median, bout_numbers, holds_for_half
from footfall.gait.contacts.troughs import BOWL_ROUNDNESS, INSTANT_S, MIN_SHAPE_RATE_HZ, NOISE_SAMPLES, longest_stride_s
from footfall.gait.filters import running_median, shifted
from footfall.gait.steps._columns import Contacts
from footfall.model.recording import Foot

# Rhythm. Unevenness is the usual change from one stride's time to the next, as the logarithm of their ratio.
SHORTEST_STANCE_S = 0.09  # just under a sprinter's
SHORTEST_STRIDE_S = 0.33  # no leg strides three times a second
STEADY_LOG_RATIO = 0.15  # strides within 16% of each other: a beat that noise does not keep
UNEVEN_LOG_RATIO = 0.3  # 35% apart: too uneven, if the cycles have no common floor either
ERRATIC_LOG_RATIO = 0.45  # 57% apart: too uneven even with one
FEWEST_SAMPLES_A_CYCLE = 2.5  # noise alone can turn round at every second sample
WHITE_NOISE_SAMPLES = 100  # so many correlate by about 0.1 by chance
WHITE_NOISE_LAGS = (1, 2, 3, 4)  # samples; a rhythm of any length shows at one of these
MOST_WHITE_CORRELATION = 0.4  # four times what chance gives
FAINTEST_STEP_SHARE = 0.2  # of the highest run of cycles; even a run's steps are under three times a walk's
CLEAR_SWING_S = 0.15  # with no load for this long, a cycle needs no rhythm to vouch for it

# An insole that nobody wears
FAINT_N = 40.0  # about the weight of a foot and a shin
FAINT_CONVERTER_STEPS = 10  # an idle converter flickers by a few
RAGGED_ROUNDNESS = 0.36  # rounder even than a sway's third: the troughs have no floor at all

# Taking up load, in the contact's own heights a second
BRISK_HEIGHTS_PER_S = 2.2  # a sway reaches this only if it goes to and fro within 1.4 s
SUDDEN_HEIGHTS_PER_S = 5.0  # no sway reaches this: it would have to go to and fro in 0.6 s
AS_BRISK_SHARE = 0.6  # of the neighbours' rate: a first step is gentler than the rest, and standing up far more so
PART_LOADED_BODY_WEIGHTS = 0.1  # with more than this in the trough, the foot may never have lifted
HEEL_TO_TOE_ROLL_MM = 60.0  # over a fifth of the foot's length; a sideways sway moves the pressure less

# Taps
IDLE_END_SHARE = 0.12  # of the other end's range: so little comes through the sole without touching the ground
TAP_BODY_WEIGHTS = 0.45  # under the half that a foot bears in standing; a tiptoe step bears it all
TAP_N = 300.0  # the same for a 68 kg body, since a recording of taps alone shows no weight
TAP_CYCLE_S = 0.55  # quicker than a tiptoe stride
TRUSTED_GROUP_SENSORS = 3  # so many under one end of the foot are unlikely all to be dead

# Travel, by the IMU
STILL_M = 0.05  # within a stride's drift of not having moved
ON_THE_SPOT_M = 0.12  # under half a foot's length
TRAVELLED_M = 0.25  # about a foot's length: this stride went somewhere, whatever its neighbours did

# Bounces
HUMP_MEAN_HEIGHTS = 0.73  # half a sine wave averages 0.64 of its height; a walk's two humps are fuller
ON_TOES_HEEL_SHARE = 0.2  # of the forefoot's range: the heel may brush the ground
LONGEST_BOUNCE_S = 0.9  # from one landing to the next; slower jumps sink onto the heels between
BOUNCE_STANCE_SHARE = 0.48  # of the cycle: a runner's foot is down for less, since it waits out the other's turn

# How many contacts make "usual". Few follow a change of activity; many are not swayed by chance.
TAP_END_NEIGHBOURS = 3  # one flat-footed contact does not end a run of taps
CLOSE_NEIGHBOURS = 5  # two each way, which even a short walk has
BOUNCE_NEIGHBOURS = 7  # a few humped steps in a run are outvoted
LOADING_NEIGHBOURS = 9  # reaches past the gentle first steps of a walk
TREMOR_NEIGHBOURS = 11  # a stumble's few quick steps are outvoted
NOISE_NEIGHBOURS = 31  # noise can look regular for a few cycles, but not for so many


def too_brief(contacts: Contacts) -> np.ndarray:
    """On the ground for less time than a sprinter's foot."""
    return contacts.stance_s < SHORTEST_STANCE_S


def aliased(contacts: Contacts) -> np.ndarray:
    """Cycles of two samples, of no fixed length, amid noise or faint. With no shape to go by, these are chance."""
    rate_hz = contacts.foot.rate_hz
    longest_s = longest_stride_s(rate_hz)
    bouts = bout_numbers(contacts.landing_s, longest_s)
    usual_stride_s = bout_median(_stride_s(contacts, longest_s), bouts, NOISE_NEIGHBOURS)
    resolved = usual_stride_s * rate_hz > FEWEST_SAMPLES_A_CYCLE
    erratic = _unevenness(contacts, longest_s) > ERRATIC_LOG_RATIO
    return ~resolved | erratic | _amid_white_noise(contacts) | _far_below_the_highest(contacts)


def _far_below_the_highest(contacts: Contacts) -> np.ndarray:
    """Too faint to have borne the body. Mains hum, sampled slowly, keeps as steady a beat as any walk."""
    highest = running_median(contacts.height, CLOSE_NEIGHBOURS).max(initial=0)
    return contacts.height < FAINTEST_STEP_SHARE * highest


def _amid_white_noise(contacts: Contacts) -> np.ndarray:
    """Whether no reading around each landing tells anything of the next few, as it does in any rhythm."""
    load = pd.Series(contacts.foot.signals["load"][:], dtype=float)
    around = load.rolling(WHITE_NOISE_SAMPLES, center=True, min_periods=WHITE_NOISE_SAMPLES // 2)
    likeness = pd.concat([around.corr(load.shift(lag)).abs() for lag in WHITE_NOISE_LAGS], axis=1).max(axis=1)
    rows = np.searchsorted(contacts.foot.time_s, contacts.landing_s).clip(max=len(load) - 1)
    return likeness.to_numpy()[rows] < MOST_WHITE_CORRELATION


def unworn(contacts: Contacts) -> np.ndarray:
    """Cycles with no steady beat that span a few newtons or steps of the converter, or never come to rest.

    Uncalibrated noise can be of any size, but it has no floor to lie flat on, as a foot in the air has.
    """
    foot = contacts.foot
    looks_like_noise = contacts.height < _faint_height(contacts)
    if not contacts.is_calibrated and foot.rate_hz >= MIN_SHAPE_RATE_HZ:
        looks_like_noise |= contacts.usual(contacts.trough_roundness, NOISE_NEIGHBOURS) > RAGGED_ROUNDNESS
    steady_beat = _unevenness(contacts) < STEADY_LOG_RATIO
    return looks_like_noise & ~steady_beat


def too_quick(contacts: Contacts) -> np.ndarray:
    """Three cycles a second or more, which is a tremor or a vibration."""
    return contacts.usual(_stride_s(contacts), TREMOR_NEIGHBOURS) < SHORTEST_STRIDE_S


def no_rhythm(contacts: Contacts) -> np.ndarray:
    """Uneven cycles that show no clear swing at one level."""
    clear_swing = contacts.floor_is_known & (contacts.unloaded_s > CLEAR_SWING_S)
    bears_the_body = contacts.height_body_weights > TAP_BODY_WEIGHTS
    uneven = _unevenness(contacts) > np.where(contacts.floor_is_known, ERRATIC_LOG_RATIO, UNEVEN_LOG_RATIO)
    return uneven & ~(clear_swing & bears_the_body)


def as_brisk_as_neighbours(contacts: Contacts) -> np.ndarray:
    """Loaded about as quickly as the contacts around it. Standing up is far slower than the steps that follow."""
    loading = contacts.loading_heights_per_s
    return loading >= AS_BRISK_SHARE * contacts.usual(loading, LOADING_NEIGHBOURS)


def gradual(contacts: Contacts) -> np.ndarray:
    """Loaded smoothly, as weight moves onto a standing foot. A landing is brisk, or rolls from heel to toes.

    The less the trough looks like a swing, the more it takes to show that the foot was lifted.
    """
    loading = contacts.loading_heights_per_s
    part_loaded = contacts.lowest_load_body_weights > PART_LOADED_BODY_WEIGHTS
    like_a_sway = (part_loaded | ~contacts.floor_is_known) & (contacts.trough_roundness > BOWL_ROUNDNESS)
    stood_still = contacts.stride_length_m < STILL_M
    not_sudden = loading < SUDDEN_HEIGHTS_PER_S
    not_brisk_for_its_size = loading * np.minimum(contacts.height_body_weights, 1) < BRISK_HEIGHTS_PER_S
    not_brisk = loading < BRISK_HEIGHTS_PER_S
    return np.select(
        [like_a_sway, part_loaded],
        [not_sudden | stood_still, not_brisk_for_its_size | stood_still],
        default=not_brisk & ~_amid_brisk_steps(contacts) & ~_rolls_to_the_toes(contacts),
    )


def taps(contacts: Contacts) -> np.ndarray:
    """Only the heel is loaded, or only the forefoot and that lightly or quickly. Tiptoe steps bear the body."""
    heel, forefoot = contacts.heel_range, contacts.forefoot_range
    if not (_can_show_idleness(contacts.foot, "heel", heel) and _can_show_idleness(contacts.foot, "fore", forefoot)):
        return np.zeros(len(contacts), bool)
    heel_only = forefoot < IDLE_END_SHARE * heel
    forefoot_only = heel < IDLE_END_SHARE * forefoot
    usual_end = contacts.usual(np.select([heel_only, forefoot_only], [-1, 1], default=0), TAP_END_NEIGHBOURS)
    usually_heel, usually_forefoot = usual_end < 0, usual_end > 0

    light = (contacts.height_body_weights < TAP_BODY_WEIGHTS) | (contacts.is_in_newtons & (contacts.height < TAP_N))
    quick = contacts.usual(_cycle_s(contacts), CLOSE_NEIGHBOURS) < TAP_CYCLE_S
    return (heel_only | forefoot_only) & (usually_heel | (usually_forefoot & (light | quick)))


def on_the_spot(contacts: Contacts) -> np.ndarray:
    """The IMU shows that the foot went nowhere, or the load shows bounces."""
    usually_stays = contacts.usual(contacts.travel_m, CLOSE_NEIGHBOURS) < ON_THE_SPOT_M
    travelled = contacts.travel_m > TRAVELLED_M
    return (usually_stays & ~travelled) | _bounces(contacts)


def lone_s(steps_s: dict[str, np.ndarray], duration_s: float, *, together_s: float) -> np.ndarray:
    """The landings that are part of no walk, from each foot's.

    A walk has at least three steps, or two of one foot; landings within ``together_s`` make only one.
    A recording too short for more than a stride is excused.
    """
    landings_s = np.sort(np.concatenate(list(steps_s.values())))
    if duration_s < MAX_STRIDE_S:
        return landings_s[:0]
    stepping_feet = [side for side, foot_steps_s in steps_s.items() if len(foot_steps_s)]
    bouts, follows_in_turn = bout_numbers(landings_s), np.diff(landings_s, prepend=-np.inf) > together_s
    return landings_s[np.bincount(bouts, weights=follows_in_turn)[bouts] <= len(stepping_feet)]


def _faint_height(contacts: Contacts) -> float:
    """The rise in load under which a cycle may be the electronics' own."""
    if contacts.is_in_newtons:
        return FAINT_N
    if contacts.foot.rate_hz < MIN_SHAPE_RATE_HZ:  # the smallest change between such samples may be a whole landing
        return 0.0
    changes = np.abs(np.diff(contacts.foot.signals["load"][:NOISE_SAMPLES]))
    converter_step = changes[changes > 0].min(initial=np.inf)
    return FAINT_CONVERTER_STEPS * converter_step


def _amid_brisk_steps(contacts: Contacts) -> np.ndarray:
    """The foot lands soon before and soon after, and usually briskly."""
    closely_flanked = shifted(contacts.landing_s, -1) - shifted(contacts.landing_s, 1) < MAX_STRIDE_S
    return closely_flanked & (contacts.usual(contacts.loading_heights_per_s, CLOSE_NEIGHBOURS) >= BRISK_HEIGHTS_PER_S)


def _rolls_to_the_toes(contacts: Contacts) -> np.ndarray:
    """The pressure rolls forward, in this contact and in those around it."""
    usual_roll_mm = contacts.usual(contacts.roll_mm, CLOSE_NEIGHBOURS)
    return (contacts.roll_mm > HEEL_TO_TOE_ROLL_MM) & (usual_roll_mm > HEEL_TO_TOE_ROLL_MM)


def _can_show_idleness(foot: Foot, group: str, ranges: np.ndarray) -> bool:
    """Whether silence from a group of sensors means no load. If they are few and never move, they may be dead."""
    if foot.layout is None:
        return False
    return len(foot.layout.group(group)) >= TRUSTED_GROUP_SENSORS or bool((ranges > 0).any())


def _bounces(contacts: Contacts) -> np.ndarray:
    """Jumps as one insole shows them: quick single humps on the forefoot, but longer on the ground than in running."""
    cycle_s = _cycle_s(contacts)
    single_hump = contacts.mean_height < HUMP_MEAN_HEIGHTS * contacts.height
    on_toes = contacts.heel_range < ON_TOES_HEEL_SHARE * contacts.forefoot_range
    travelled = contacts.stride_length_m > TRAVELLED_M
    quick = cycle_s < LONGEST_BOUNCE_S
    long_on_the_ground = contacts.stance_s > BOUNCE_STANCE_SHARE * cycle_s
    bounce = single_hump & on_toes & ~travelled & quick & long_on_the_ground
    return holds_for_half(bounce, bout_numbers(contacts.landing_s, LONGEST_BOUNCE_S), BOUNCE_NEIGHBOURS)


def _stride_s(contacts: Contacts, longest_s: float = MAX_STRIDE_S) -> np.ndarray:
    """The time of the stride that ends at each contact; NaN after a pause."""
    stride_s = contacts.since_last_landing_s.clip(min=INSTANT_S)
    return np.where(stride_s > longest_s, np.nan, stride_s)


def _unevenness(contacts: Contacts, longest_s: float = MAX_STRIDE_S) -> np.ndarray:
    """The usual change from one stride's time to the next, as the logarithm of their ratio."""
    log_ratio = np.abs(np.diff(np.log(_stride_s(contacts, longest_s)), prepend=np.nan))
    return bout_median(log_ratio, bout_numbers(contacts.landing_s, longest_s), NOISE_NEIGHBOURS)


def _cycle_s(contacts: Contacts) -> np.ndarray:
    """The time to the nearer neighbouring contact of the same foot."""
    return np.fmin(contacts.since_last_landing_s, shifted(contacts.since_last_landing_s, -1))
