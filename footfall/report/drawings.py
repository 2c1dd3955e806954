"""The report's figures."""

from __future__ import annotations

import numpy as np
from reportlab.graphics.shapes import Drawing, Rect

from footfall.gait.steps.methods import METHODS
from footfall.gait.walks.timeline import coarsened
from footfall.measures.day.patterns import cadence_over_time
from footfall.model.recording import Foot
from footfall.present import palette
from footfall.present.cadences import cadences, ribbon_names
from footfall.present.maps import Scale, map_top, maps_of
from footfall.present.palette import SIDE_COLOURS, activity_colour
from footfall.present.playback import geometry
from footfall.present.series import readable_window, signal_series, threshold_view
from footfall.report._maps import map_row
from footfall.report.plot import Plot, padded, tint
from footfall.report.typeset import WIDTH
from footfall.study import Study
from footfall.vocabulary import SIDE_TITLES, activity_title, number, shorten

_KEYS_A_LINE = 6
_LEFT, _BOTTOM = 40, 24


def _rows(study: Study, height: float) -> tuple[Drawing, dict[str, tuple[float, float, float, float]]]:
    """A drawing with a strip for each foot, the left on top."""
    sides = list(study.recording.feet)[::-1]
    each = (height - _BOTTOM) / len(sides)
    return Drawing(WIDTH, height), {
        side: (_LEFT, _BOTTOM + n * each, WIDTH - _LEFT - 12, each - 8) for n, side in enumerate(sides)
    }


def pressure_over_time(study: Study) -> Drawing:
    drawing, boxes = _rows(study, 135)
    span_s = study.analysis.span_s
    lines = {side: signal_series(foot, "average", span_s, bins=600) for side, foot in study.recording.feet.items()}
    y_span = padded(*(line["value"] for line in lines.values()), from_zero=True)
    for row, (side, box) in enumerate(boxes.items()):
        plot = Plot(drawing, box, span_s, y_span)
        for bout in coarsened(study.analysis.bouts).itertuples():
            plot.box_at((bout.start_s, bout.end_s), y_span, tint(activity_colour(bout.label), 0.2))
            title = activity_title(bout.label)
            if row == len(boxes) - 1 and np.ptp(plot.x((bout.start_s, bout.end_s))) > 3.7 * len(title):
                plot.write(plot.x((bout.start_s + bout.end_s) / 2), box[1] + box[3] + 2, title)
        plot.axes(None if row else "Time (s)", f"{SIDE_TITLES[side]} ({study.foot.unit})")
        plot.line(lines[side]["time_s"], lines[side]["value"], tint(SIDE_COLOURS[side]), 0.5)
    return drawing


def differential(study: Study) -> Drawing:
    drawing, boxes = _rows(study, 140)
    window_s = readable_window(study)
    unit = METHODS[study.analysis.settings.method].unit.replace("reading", study.foot.unit).removesuffix("/sample")
    for row, (side, box) in enumerate(boxes.items()):
        view, colour = threshold_view(study, side, window_s), SIDE_COLOURS[side]
        levels = view.thresholds[["high", "low"]].to_numpy(float)
        plot = Plot(drawing, box, window_s, padded(levels, *(line["value"] for line in view.lines.values())))
        plot.axes(None if row else "Time (s)", f"{SIDE_TITLES[side]} ({unit})")
        for order, line in enumerate(view.lines.values()):
            plot.line(line["time_s"], line["value"], tint(colour, 0.45 if order else 1))
        for name, symbol, ink, lift in (("high", "Γ", palette.HIGH, 0), ("low", "γ", palette.LOW, -5)):
            for level in view.thresholds.dropna(subset=name).itertuples():
                plot.line((level.start_s, level.end_s), [getattr(level, name)] * 2, tint(ink), dashed=True)
                if level.end_s >= window_s[1]:
                    plot.write(box[0] + box[2] + 6, plot.y(getattr(level, name)) + lift, symbol, colour=ink)
        plot.dots(view.steps["time_s"], view.steps["value"], tint(colour))
        plot.dots(view.rejected["time_s"], view.rejected["value"], tint(palette.MUTED), hollow=True)
        for is_counted, falls in view.falls.groupby("counted"):
            plot.triangles(falls["time_s"], falls["value"], tint(colour), hollow=not is_counted)
    return drawing


def _insole(drawing: Drawing, foot: Foot, left: float, height: float) -> Plot:
    """An outline, true to scale, with its side written underneath."""
    plot = Plot(drawing, (left, _BOTTOM - 8, height * 100 / 280, height), (-50, 50), (-5, 275))
    x, y = np.transpose(geometry(foot)["outline"])
    plot.area(x, y, tint(palette.PAPER), tint(palette.MUTED, 0.7))
    plot.write(plot.x(0), 6, SIDE_TITLES[foot.side], colour=SIDE_COLOURS[foot.side])
    return plot


def cop_paths(studies: list[Study]) -> Drawing:
    """The last study's paths in colour with their velocity, and an earlier one's mean path dashed in grey."""
    study, drawing = studies[-1], Drawing(WIDTH, 175)
    means = [
        {side: paths.groupby("stance_pct").mean() for side, paths in one.cop_paths.items() if len(paths)}
        for one in studies
    ]
    speed = Plot(
        drawing,
        (215, _BOTTOM, WIDTH - 227, 140),
        (0, 100),
        padded(0, *(m["speed_mm_s"] for one in means for m in one.values()), from_zero=True),
    )
    speed.axes("Share of the time on the ground (%)", "COP velocity (mm/s)")
    for place, (side, foot) in enumerate(study.recording.feet.items()):
        plot, colour = _insole(drawing, foot, 20 + 70 * place, 156), SIDE_COLOURS[side]
        sensors = np.array(geometry(foot)["sensors"]).reshape(-1, 4)
        plot.dots(sensors[:, 0], sensors[:, 1], tint(palette.RULE), 1.2 if len(sensors) < 200 else 0.2)
        for _, path in study.cop_paths[side].groupby("step") if len(studies) == 1 else ():
            plot.line(path["x_mm"], path["y_mm"], tint(colour, 0.25), 0.3)
        for order, one in enumerate(means):
            if side in one:
                earlier, mean = order < len(means) - 1, one[side]
                ink = tint(palette.MUTED if earlier else colour)
                plot.line(mean["x_mm"], mean["y_mm"], ink, 1.5, dashed=earlier)
                plot.dots(mean["x_mm"].iloc[:1], mean["y_mm"].iloc[:1], ink, hollow=True)
                plot.dots(mean["x_mm"].iloc[-1:], mean["y_mm"].iloc[-1:], ink)
                speed.line(mean.index, mean["speed_mm_s"], tint(colour, 0.6 if earlier else 1), 1.1, dashed=earlier)
    return drawing


def _ribbon(drawing: Drawing, study: Study, bottom: float) -> None:
    """What the person did, under a key of up to two lines."""
    plot = Plot(drawing, (0, bottom, WIDTH - 12, 12), study.analysis.span_s, (0, 1))
    for bout in coarsened(study.analysis.bouts).itertuples():
        plot.box_at((bout.start_s, bout.end_s), (0, 1), tint(activity_colour(bout.label)))
    for place, (label, name) in enumerate(list(ribbon_names(study).items())[: 2 * _KEYS_A_LINE]):
        x, y = place % _KEYS_A_LINE * WIDTH / _KEYS_A_LINE, bottom + 28 - 10 * (place // _KEYS_A_LINE)
        drawing.add(Rect(x, y, 6, 6, fillColor=tint(activity_colour(label)), strokeColor=None))
        plot.write(x + 8, y, shorten(name, 22), anchor="start")


def cadence(study: Study) -> Drawing:
    drawing = Drawing(WIDTH, 175)
    _ribbon(drawing, study, 135)
    table = cadences(study).nlargest(6, "steps").sort_index()
    bars = Plot(drawing, (62, _BOTTOM, 190, 95), (0, 2.3 * table["high_spm"].max()), (-max(len(table), 3), 0))
    for place, row in enumerate(table.itertuples()):
        bars.box_at((0, row.cadence_spm), (-place - 0.8, -place - 0.2), tint(activity_colour(row.label)))
        middle = bars.y(-place - 0.5) - 2.5
        bars.write(58, middle, activity_title(row.label)[:17], anchor="end", colour=palette.INK)
        bars.line((row.low_spm, row.high_spm), [-place - 0.5] * 2, tint(palette.INK), 0.7)
        bars.write(bars.x(row.high_spm) + 3, middle, f"{number(row.cadence_spm)}/min · {row.words}", anchor="start")
    line = cadence_over_time(study.analysis.steps)
    plot = Plot(
        drawing,
        (320, _BOTTOM, WIDTH - 332, 95),
        study.analysis.span_s,
        padded(line["cadence_spm"], 1.15 * line["cadence_spm"], from_zero=True),
    )
    plot.axes("Time (s)", "Cadence (steps/min)")
    plot.line(line["time_s"], line["cadence_spm"], tint(palette.ACCENT), 1.1)
    return drawing


def load_curves(before: Study, after: Study) -> Drawing:
    drawing = Drawing(WIDTH, 150)
    curves = [(side, curve, study is before) for study in (before, after) for side, curve in study.load_curves.items()]
    plot = Plot(
        drawing,
        (_LEFT, _BOTTOM, WIDTH - _LEFT - 12, 120),
        (0, 100),
        padded(0, *(curve["mean"] for _, curve, _ in curves), from_zero=True),
    )
    plot.axes("Share of the stride (%)", f"Load ({after.foot.load_unit})")
    for side, curve, earlier in curves:
        plot.line(
            curve["cycle_pct"],
            curve["mean"],
            tint(SIDE_COLOURS[side], 0.6 if earlier else 1),
            1.2,
            dashed=earlier,
        )
    return drawing


def pressure_maps(panels: list[tuple[str, Study, str]], *, height: float = 260) -> Drawing:
    """Each panel is a title, a study, and "peak", "mean" or "stand"; all share one scale, which is the page's."""
    scale = Scale(map_top(*(study for _, study, _ in panels)) or 1.0, panels[0][1].foot.unit)
    return map_row([(title, maps_of(study, kind), scale) for title, study, kind in panels], height=height)
