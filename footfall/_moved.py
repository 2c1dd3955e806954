"""Keeps released import paths working after their modules have moved. Nothing in the project uses them."""

from __future__ import annotations

import importlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# The package that modules left, the one that they went to, and their names.
_MOVES = (
    ("footfall", "footfall.model", "arrays recording reduce signals"),
    ("footfall", "footfall.analysis", "agreement settings survey"),
    ("footfall", "footfall.findings", "caveats"),
    ("footfall", "footfall.present", "comparison export palette playback series tables"),
    ("footfall.gait", "footfall.measures", "curves daily energy limits parameters regions sway"),
    ("footfall.formats", "footfall.formats.clocks", "clock stamps"),
    ("footfall.formats", "footfall.formats.containers", "dialect source workbook"),
    ("footfall.formats", "footfall.formats.joining", "assemble grouping inversion motion_units"),
    ("footfall.formats", "footfall.formats.tables", "cells columns generic labels table timing"),
    ("footfall.formats", "footfall.formats.vendors", "fscan grids loadsol lookalikes moticon pedar physionet"),
    ("footfall.formats", "footfall.formats.vendors", "stappone xsensor"),
)
MOVED = {f"{old}.{name}": f"{new}.{name}" for old, new, names in _MOVES for name in names.split()}
# Modules that were split, and where their parts went.
SPLIT = {"footfall.summary": ("footfall.measures.summary", "footfall.measures._table", "footfall.present._document")}


class Forwarder(MetaPathFinder, Loader):
    """Answers an old path with the module itself, so that both paths give the same classes."""

    def find_spec(self, fullname: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in MOVED or fullname in SPLIT else None

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in MOVED:
            sys.modules[module.__name__] = importlib.import_module(MOVED[module.__name__])
        for part in map(importlib.import_module, SPLIT.get(module.__name__, ())):
            vars(module).update({name: value for name, value in vars(part).items() if not name.startswith("_")})
