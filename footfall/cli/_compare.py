"""``footfall compare``."""

from __future__ import annotations

from pathlib import Path

import click
import orjson

from footfall.analysis.settings import Settings
from footfall.cli._printing import print_table, tell_how_read
from footfall.cli._selection import Choose, selection_flags
from footfall.cli.analyze import saved_profiles
from footfall.cli.flags import analysis_flags, reading_flags, reference_flag
from footfall.findings.changed import WITHIN_A_WALK
from footfall.formats import ReadOptions, read
from footfall.formats.batch import files_under
from footfall.measures.comparing.cohort import Reference
from footfall.present import comparison
from footfall.present.change_cells import change_cells, comparison_document
from footfall.study import Study


@click.command()
@click.argument("before", type=click.Path(path_type=Path))
@click.argument("after", type=click.Path(path_type=Path))
@click.option("--json", "as_document", is_flag=True, help="Print one JSON document.")
@selection_flags
@analysis_flags
@reference_flag
@reading_flags
def compare(
    before: Path,
    after: Path,
    as_document: bool,
    choose: Choose,
    settings: Settings,
    options: ReadOptions,
    reference: Reference | None,
) -> None:
    """Say what has really changed from BEFORE to AFTER. Each is a file, or a folder with one session's files.

    With --trials, each is a folder of passes.
    """

    def study(path: Path) -> Study:
        files = [file.path for file in files_under((path,))]
        recording = read(*files, options=options, profiles=saved_profiles())
        return choose(tell_how_read(Study.of(recording, settings, reference=reference), files[0].name))

    found = comparison.compare(study(before), study(after))
    if as_document:
        click.echo(orjson.dumps(comparison_document(found), option=orjson.OPT_INDENT_2))
        return
    click.echo("\n".join([*(f"Note: {warning}" for warning in found.warnings), " ".join(found.findings)]))
    print_table(change_cells(found.leading))
    click.echo(f"\n{WITHIN_A_WALK}")
