"""The default method against references on real recordings."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from footfall.analysis.settings import Settings
from footfall.formats import ReadOptions, read
from footfall.formats.layout_file import load_layout
from footfall.measures.strides.parameters import statistic, variability
from footfall.study import Study
from validation import everyday
from validation.methods import alternation_pct, foot_switch_scores
from validation.scoring import Row, match, within_span

LAP_M = 71.0
MOTICON_STRIDE_M = 1.466
TWO_FOOT_WALKS = (
    *("moticon/normal.txt", "moticon/slow.txt", "moticon/with*.txt", "walkway/pass*.csv", "pedar/*.asc"),
    *("loadsol/walk.txt", "treadmill/*.gz", "physionet/*_??.txt"),
)
SPLICES = 20
# BMClab/datasets: the distance between the feet in mm, and the published velocity in mm/s and area in mm².
SWAY_TRIALS = {
    "PDS01CF1": (215, 26.0, 917),
    "PDS01OR1": (174, 8.55, 309),
    "PDS13CR1": (167, 16.6, 371),
    "PDS13OF1": (246, 30.4, 873),
}
# Read from the OptiTrack marker of miyuzn/Smart-Insole-PDR-demo.
MOCAP_STRIDES_M = {
    "walk1": [1.17, 1.13, 0.83, 1.10, 0.57],
    "walk2": [1.13, 1.08, 0.79, 1.08, 0.87],
    "walk3": [1.01, 0.97, 0.73, 1.05, 0.74, 0.87, 0.77, 1.11, 0.91, 0.51],
}


class Corpus:
    """The recordings folder, each file read and analysed once."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._studies: dict[Path, Study] = {}

    @staticmethod
    def files_of(path: Path) -> list[Path]:
        """The course keeps its motion in a file beside the pressures."""
        return [path, path.with_name(path.name.replace("plantar", "imu"))] if "plantar" in path.name else [path]

    def study(self, path: Path | str) -> Study:
        path = self.folder / path
        if path not in self._studies:
            self._studies[path] = Study.of(read(*self.files_of(path)))
        return self._studies[path]

    def studies(self, *patterns: str) -> list[Study]:
        return [
            self.study(path.relative_to(self.folder))
            for pattern in patterns
            for path in sorted(self.folder.glob(pattern))
        ]

    @cached_property
    def foot_switch(self) -> list[tuple[Study, pd.DataFrame]]:
        references = sorted(self.folder.glob("foot-switch/*.reference.csv"))
        return [(self.study(f"foot-switch/{path.name.split('.')[0]}.csv.gz"), pd.read_csv(path)) for path in references]

    @property
    def physionet(self) -> list[Study]:
        return self.studies("physionet/*_??.txt")

    def splices(self) -> list[np.ndarray]:
        """Both feet's loads, in body weights, through short pieces of the walks and stands. The seed is the index."""
        walks = [everyday.in_body_weights(study.recording) for study in self.studies(*TWO_FOOT_WALKS)]
        stands = [everyday.in_body_weights(study.recording) for study in self.studies("standing/*.csv*")]
        return [everyday.spliced(walks, stands, seed) for seed in range(SPLICES)]


def step_rows(corpus: Corpus) -> list[Row]:
    mean, worst, f1, on_ms, off_ms = foot_switch_scores(corpus.foot_switch, Settings())
    controls = [steps for study in corpus.studies("physionet/*Co*.txt") for steps in study.analysis.steps.values()]
    cv = float(np.median([variability(steps, "stride_time_s", rate_hz=100)[0] for steps in controls]))
    return [
        Row("foot-switch", "count accuracy, mean", mean, "%", 99.7, decimals=2),
        Row("foot-switch", "count accuracy, worst record", worst, "%", 96.5),
        Row("foot-switch", "contacts, F1", f1, "%", 99.5, decimals=2),
        Row("foot-switch", "contact error", on_ms, "ms", at_most=12),
        Row("foot-switch", "toe-off error", off_ms, "ms", at_most=25),
        Row(
            "physionet",
            "feet alternate",
            alternation_pct(corpus.physionet, Settings()),
            "%",
            99.8,
            decimals=2,
        ),
        Row("physionet", "controls' median stride-time CV", cv, "%", at_most=2.6, decimals=2),
    ]


def vendor_rows(corpus: Corpus) -> list[Row]:
    wrong, errors_ms, cop_mm = 0, {}, []
    for walk in ("normal", "slow"):
        study, errors = corpus.study(f"moticon/{walk}.txt"), []
        export = pd.read_csv(corpus.folder / f"moticon/{walk}.txt", sep="\t", skiprows=8)
        for side, steps in study.analysis.steps.items():
            listed = (
                pd.read_excel(corpus.folder / f"moticon/{walk}.report.xlsx", f"{side.title()} Steps")
                .iloc[:, 1:3]
                .dropna()
                .to_numpy(float)
            )
            own = steps[["on_s", "off_s"]].to_numpy()
            wanted, found = match(listed[:, 0], own[:, 0])
            wrong += 2 * len(listed) - len(match(listed[:, 1], own[found, 1])[0]) - len(wanted)
            wrong += int(within_span(listed[:, 0], own[:, 0]).sum()) - len(found)
            errors += list((own[found] - listed[wanted]).ravel())
            foot = study.recording.feet[side]
            along, across = export.filter(like=f"{side} center of pressure").dropna().to_numpy().T
            apart = np.hypot(foot.signals["cop_y"][:] - 135 - 270 * along, foot.signals["cop_x"][:] - 90 * across)
            cop_mm.append(np.nanmax(apart[(along != 0) | (across != 0)]))
        errors_ms[walk] = 1000 * float(np.mean(np.abs(errors)))
    return [
        Row("Moticon reports", "events missed or extra", wrong, "", at_most=0, decimals=0),
        Row("Moticon reports", "event error, normal walk", errors_ms["normal"], "ms", at_most=20),
        Row("Moticon reports", "event error, slow walk", errors_ms["slow"], "ms"),
        Row(
            "Moticon exports",
            "COP, largest distance from the vendor's",
            max(cop_mm),
            "mm",
            at_most=2,
            decimals=2,
        ),
    ]


def activity_rows(corpus: Corpus) -> list[Row]:
    def share(label: str, *patterns: str) -> float:
        tables = [steps for study in corpus.studies(*patterns) for steps in study.analysis.steps.values()]
        return 100 * float(np.mean(np.concatenate([steps["activity"] == label for steps in tables])))

    level = (
        "physionet/*_??.txt",
        "foot-switch/*.gz",
        "moticon/normal.txt",
        "moticon/slow.txt",
        "moticon/with*.txt",
        "pedar/*.asc",
    )
    rows = [
        Row(
            "course laps, mocap",
            "contacts labelled walking",
            share("walking", "course/lap*plantar.csv", "mocap/walk*.csv"),
            "%",
            95,
        ),
        Row("course jog", "contacts labelled running", share("running", "course/jog_plantar.csv"), "%", 85),
        Row(
            "physionet, foot-switch, Moticon, Pedar",
            "contacts labelled walking",
            share("walking", *level),
            "%",
            98,
        ),
    ]
    for right, wrong in (("up", "down"), ("down", "up")):
        name = f"course/stairs_{right}_plantar.csv"
        rows.append(Row(f"course stairs {right}", "right direction", share(f"stairs_{right}", name), "%", 50))
        rows.append(Row(f"course stairs {right}", "wrong direction", share(f"stairs_{wrong}", name), "%", at_most=5))
    return rows


def distance_rows(corpus: Corpus) -> list[Row]:
    laps = [abs(study.summary.distance_m / LAP_M - 1) for study in corpus.studies("course/lap*plantar.csv")]
    moticon = [
        statistic(steps, "length_m").mean for steps in corpus.study("moticon/normal.txt").analysis.steps.values()
    ]
    errors = [
        corpus.study(f"mocap/{walk}.csv").analysis.steps["unknown"]["stride_length_m"].to_numpy() - true
        for walk, true in MOCAP_STRIDES_M.items()
    ]
    return [
        Row("course laps", "distance, worst lap's error", 100 * max(laps), "%", at_most=6),
        Row(
            "Moticon normal walk",
            "mean stride length, error",
            100 * abs(np.mean(moticon) / MOTICON_STRIDE_M - 1),
            "%",
            at_most=5,
        ),
        Row(
            "mocap",
            "stride length error",
            100 * float(np.abs(np.concatenate(errors)).mean()),
            "cm",
            at_most=10,
        ),
    ]


def treadmill_rows(corpus: Corpus) -> list[Row]:
    missed, extra, errors_s = 0, 0, []
    for speed in ("slow", "preferred", "fast"):
        reference = pd.read_csv(corpus.folder / f"treadmill/{speed}.reference.csv")
        feet = corpus.study(f"treadmill/{speed}.csv.gz").analysis.steps
        for side, steps in feet.items():
            true_s, on_s = reference["on_s"][reference["side"] == side].to_numpy(), steps["on_s"].to_numpy()
            wanted, found = match(true_s, on_s)
            missed, extra = missed + len(true_s) - len(wanted), extra + within_span(true_s, on_s).sum() - len(found)
            errors_s += list(on_s[found] - true_s[wanted])
    return [
        Row("treadmill", "landings missed", missed, "", at_most=0, decimals=0),
        Row("treadmill", "landings extra", extra, "", at_most=0, decimals=0),
        Row("treadmill", "landing scatter, SD", 1000 * float(np.std(errors_s)), "ms"),
    ]


def support_rows(corpus: Corpus) -> list[Row]:
    """Every recording of two calibrated feet but the cohort, whole and in spliced pieces."""

    def scored(loads: np.ndarray, study: Study) -> everyday.Score:
        return everyday.score(loads, [study.analysis.steps[side]["on_s"].to_numpy() for side in everyday.SIDES])

    def rows(on: str, scores: list[everyday.Score]) -> list[Row]:
        total = sum(scores, everyday.Score())
        return [
            Row(on, f"unmistakable steps counted, of {total.unmistakable:,}", total.found_pct, "%", 98, decimals=2),
            Row(on, "counted steps from a foot that kept its load", total.kept_load_pct, "%", at_most=0.5, decimals=2),
        ]

    studies = corpus.studies(*TWO_FOOT_WALKS)
    walks = [everyday.in_body_weights(study.recording) for study in studies]
    splices = corpus.splices()
    return [
        *rows("whole walks", [scored(loads, study) for loads, study in zip(walks, studies, strict=True)]),
        *rows("spliced bouts", [scored(one, Study.of(everyday.worn(one, seed))) for seed, one in enumerate(splices)]),
    ]


def sway_rows(corpus: Corpus) -> list[Row]:
    options, errors = ReadOptions(layout=load_layout(str(corpus.folder / "sway/corners.json"))), []
    for name, (width_mm, *published) in SWAY_TRIALS.items():
        study = Study.of(read(corpus.folder / f"sway/{name}.csv", options=options), Settings(stance_width_mm=width_mm))
        errors.append(np.divide([study.measures[key].both for key in ("sway_speed_mm_s", "sway_area_mm2")], published))
    velocity_pct, area_pct = 100 * np.abs(np.array(errors) - 1).max(axis=0)
    return [
        Row("sway", "velocity, worst trial's error", velocity_pct, "%", at_most=10),
        Row("sway", "area, worst trial's error", area_pct, "%", at_most=10),
    ]


SECTIONS = (step_rows, vendor_rows, activity_rows, distance_rows, treadmill_rows, support_rows, sway_rows)
