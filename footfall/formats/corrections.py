"""The likely corrections of an unfamiliar table, each tried on the file before it is offered."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from footfall.errors import ReadError
from footfall.formats import preview as previews
from footfall.formats._files import captures_in
from footfall.formats.batch import Named, signatures_among
from footfall.formats.containers.source import Source
from footfall.formats.joining.assemble import assemble
from footfall.formats.options import ReadOptions
from footfall.formats.plans import in_role
from footfall.formats.preview import Preview
from footfall.formats.tables.in_memory import read_rows
from footfall.formats.tables.reading.readings import Reading
from footfall.model.recording import Recording

LEAST_SAMPLED_SHARE = 0.1  # of the rows: ten times a sample is still read in about a second


@dataclass(frozen=True)
class Correction:
    """``recording`` is what ``options`` make of the file, or of its sampled rows if it is long."""

    title: str
    options: ReadOptions
    recording: Recording


@dataclass(frozen=True)
class Shown:
    """A session's first table as ``options`` read it. ``signatures`` has an entry for each of its unfamiliar tables."""

    preview: Preview | None
    options: ReadOptions
    signatures: list[str]
    files: Sequence[Named]

    @classmethod
    def of(cls, files: Sequence[Named], options: ReadOptions) -> Shown:
        first = Source(files[0].path, files[0].name, encoding=options.encoding)
        return cls(previews.of(first, options), options, signatures_among(files, options), files)

    @property
    def is_whole(self) -> bool:
        """Whether the session is one table, short enough to be read whole for each correction."""
        share = self.preview.sample.share if self.preview else None
        return (share or 0) >= LEAST_SAMPLED_SHARE and len(self.signatures) == len(self.files) == 1

    @property
    def _has_one_set_of_columns(self) -> bool:
        return len(set(self.signatures)) == 1

    def pinned(self) -> ReadOptions:
        """Options that hold the device to this reading. Without a walk, its polarity stays open."""
        if not (verdict := self.preview and self.preview.verdict):
            return self.options
        roles = _roles_for(verdict.best, verdict.best) | {one.index + 1: "ignore" for one in verdict.lively}
        return replace(
            self.options,
            roles=(roles if self._has_one_set_of_columns else {}) | self.options.roles,
            inverted=verdict.best.inverted if verdict.walked else self.options.inverted,
        )

    def likely_corrections(self) -> list[Correction]:
        if not (verdict := self.preview and self.preview.verdict):
            return []
        found = []
        for reading in verdict.others:
            if reading.sides == verdict.best.sides or self._may_change_columns(reading, verdict.best):
                options = self._options_for(reading, verdict.best)
                with suppress(ReadError):
                    found.append(Correction(_title(reading, verdict.best), options, self.tried(options)))
        return found

    def tried(self, options: ReadOptions) -> Recording:
        """What the table gives with other roles or another polarity."""
        if self.preview is None:
            raise ReadError("These settings do not split the file into a table.")
        if self.is_whole:
            source = Source(self.files[0].path, self.files[0].name, encoding=options.encoding)
            return assemble(captures_in(source, options, None, None)[0], options, None)
        plan, table = self.preview.plan, self.preview.sample.dialect
        columns = [in_role(one, options.roles.get(one.index + 1)) for one in plan.columns]
        capture = read_rows(replace(plan, columns=columns, layouts={}), table.names, table.rows, options)
        return assemble([replace(capture, inverted=self.preview.inverted)], options, None)

    def _may_change_columns(self, reading: Reading, best: Reading) -> bool:
        """Where each foot has a file or rows of its own, the number of feet is not open."""
        feet_are_open = len(self.signatures) == 1 and not any(one.kind == "side" for one in best.columns)
        return self._has_one_set_of_columns and (feet_are_open or reading.foot_count == best.foot_count)

    def _options_for(self, reading: Reading, best: Reading) -> ReadOptions:
        options = self.pinned()
        if reading.inverted != best.inverted:
            options = replace(options, inverted=reading.inverted)
        if reading.sides != best.sides:
            side = options.side if reading.foot_count == 1 else None
            options = replace(options, roles=options.roles | _roles_for(reading, best), layout=None, side=side)
        return options


def _roles_for(reading: Reading, instead_of: Reading) -> dict[int, str]:
    """Roles that name every sensor, and each column that only the other reading takes for one."""
    return {index + 1: reading.columns[index].role for index in sorted(reading.sides | instead_of.sides)}


def _title(reading: Reading, best: Reading) -> str:
    added = len(reading.sides.keys() - best.sides.keys())
    if reading.foot_count != best.foot_count:
        change = "as two feet" if reading.foot_count > 1 else "as one foot"
    elif added and best.sides.items() <= reading.sides.items():
        change = f"with the {added} columns that were left out" if added > 1 else "with the column that was left out"
    else:
        change = "with other columns for the feet" if reading.foot_count > 1 else "with other columns"
    changes = ["the other way up"] * (reading.inverted != best.inverted) + [change] * (reading.sides != best.sides)
    return ", ".join(changes).capitalize()
