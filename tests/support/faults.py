"""A generated walk with noise and uneven strides, and the means to spoil it."""

from dataclasses import replace

import numpy as np

from footfall.analysis.settings import Settings
from footfall.formats.capture import Capture, Stream
from footfall.formats.joining.assemble import assemble
from footfall.formats.options import ReadOptions
from footfall.study import Study
from tests.support.samples import lines

WEIGHT_N = 700.0
NAMES = ("heel", "arch", "ball", "toe")


def walk(
    seconds=24.0, rate_hz=50.0, *, stride_s=1.1, stance=(0.62, 0.62), phase=0.5, unevenness=0.0, noise=1.0, seed=0
):
    """A left and a right stream of four sensors in newtons. The right lands ``phase`` of a stride after the left."""
    rng = np.random.default_rng(seed)
    time_s = np.arange(round(seconds * rate_hz)) / rate_hz
    landings_s = np.cumsum(stride_s * (1 + unevenness * rng.uniform(-1, 1, int(2 * seconds / stride_s) + 6)))
    strides = np.interp(time_s, landings_s - landings_s[1] + 0.31, np.arange(len(landings_s)))
    streams = []
    for side, lag, share in zip(("left", "right"), (0, phase), stance, strict=True):
        through = (strides - lag) % 1 / share
        load = np.sin(np.pi / 2 * np.clip(np.minimum(through, 1 - through) / 0.18, 0, 1)) ** 2
        load *= 1 + 0.1 * np.cos(4 * np.pi * (through - 0.25))
        spread = np.exp(-(((through[:, None] - np.linspace(0.1, 0.9, 4)) / 0.3) ** 2)) + 1e-9
        values = WEIGHT_N * load[:, None] * spread / spread.sum(axis=1, keepdims=True)
        values = np.maximum(values + noise * rng.normal(1, 1, values.shape), 0).round(1).astype(np.float32)
        streams.append(Stream(side, time_s.copy(), values, ("p1", "p2", "p3", "p4"), "N"))
    return streams


def during(stream, start_s, end_s):
    return np.flatnonzero((stream.time_s >= start_s) & (stream.time_s < end_s))


def freeze(stream, start_s, end_s):
    rows = during(stream, start_s, end_s)
    stream.values[rows] = stream.values[rows[0]]


def part(stream, start_s, end_s=np.inf, later_s=0.0):
    rows = during(stream, start_s, end_s)
    return replace(stream, time_s=stream.time_s[rows] + later_s, values=stream.values[rows])


def joined(streams, folder=None, **options):
    return assemble([Capture("table", streams)], ReadOptions(**options), folder)


def studied(streams, settings=None, **options):
    return Study.of(joined(streams, **options), Settings(**(settings or {})))


def kinds(study):
    return [doubt.kind for doubt in study.doubts]


def as_csv(streams, names=None):
    """Streams on one clock as a table."""
    header = [f"{one.side}_{name} [N]" for one in streams for name in names or one.channels]
    table = np.column_stack([streams[0].time_s, *(one.values.astype(float).round(1) for one in streams)])
    return lines([["time", *header], *table])


def median(study, column):
    return float(np.nanmedian(np.concatenate([steps[column] for steps in study.analysis.steps.values()])))
