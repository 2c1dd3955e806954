"""``footfall analyze`` and ``footfall report``. Neither stores anything."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import click
import orjson
import pandas as pd

from footfall.analysis.settings import Settings
from footfall.cli._printing import print_table, tell_how_read
from footfall.cli._selection import Choose, selection_flags
from footfall.cli.flags import analysis_flags, overwrite_flag, reading_flags, reference_flag
from footfall.errors import FootfallError
from footfall.findings.wording import basis_in_words
from footfall.formats import read
from footfall.formats.batch import Named, files_under, read_all
from footfall.formats.options import ReadOptions
from footfall.formats.registry import ProfileLookup
from footfall.measures.comparing.cohort import Reference
from footfall.model.recording import Recording
from footfall.model.scratch import FOLDER_PREFIX
from footfall.present import export
from footfall.present.document import document, with_remedy
from footfall.present.identity import identity_of_files
from footfall.present.own_outputs import check_output
from footfall.present.reading import if_unfamiliar
from footfall.present.selection import in_words
from footfall.present.tables import activity_cells, headlines, parameter_cells
from footfall.study import Study

_FILES = click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
_OUTPUT = click.Path(dir_okay=False, path_type=Path)


def saved_profiles() -> ProfileLookup | None:
    """The device profiles of the user's data folder, if there is one."""
    from footfall.store.records import profiles

    try:
        return profiles.in_default_folder()
    except FootfallError as error:
        click.echo(f"Device profiles are not applied. {error}", err=True)
        return None


def _study(files: tuple[Path, ...], options: ReadOptions, settings: Settings, reference: Reference | None) -> Study:
    return Study.of(read(*files, options=options, profiles=saved_profiles()), settings, reference=reference)


def _write_table(path: Path, sheets: dict[str, pd.DataFrame], main: str) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise FootfallError("The output's name must end in .csv or .xlsx.")
    path.write_bytes(export.to_xlsx(sheets) if path.suffix.lower() == ".xlsx" else export.to_csv(sheets[main]))


@click.command()
@_FILES
@click.option("--json", "as_document", is_flag=True, help="Print one JSON document.")
@click.option(
    "-o",
    "--output",
    type=_OUTPUT,
    help="Also write the strides, or a folder's cohort table, as .csv or .xlsx.",
)
@overwrite_flag
@selection_flags
@analysis_flags
@reference_flag
@reading_flags
def analyze(
    files: tuple[Path, ...],
    as_document: bool,
    output: Path | None,
    overwrite: bool,
    choose: Choose,
    settings: Settings,
    options: ReadOptions,
    reference: Reference | None = None,
) -> None:
    """Analyse FILES as one session, or every session in a folder."""
    check_output(output, files, overwrite=overwrite)
    if any(path.is_dir() for path in files) and not options.trials:
        studies = cohort_studies(
            files_under(files), options, lambda it: choose(Study.of(it, settings, reference=reference))
        )
        _cohort(studies, as_document, output)
        return
    study = choose(_study(files, options, settings, reference))
    if output:
        _write_table(output, export.session_sheets(study, identity_of_files(files, study.recording)), "Strides")
    if as_document:
        click.echo(orjson.dumps(document(study), option=orjson.OPT_INDENT_2))
    else:
        _print_answer(study)


def _print_answer(study: Study) -> None:
    if how_read := if_unfamiliar(study):
        click.echo(f"{how_read}\n")
    for doubt in study.doubts:
        click.echo(f"Doubt: {with_remedy(doubt)}\n")
    click.echo(f"{in_words(study)}. " * (not study.whole) + "\n".join(study.answer.lines) + "\n")
    for headline in headlines(study):
        click.echo(f"{headline.title + ':':24}{headline.in_words}")
    if (parameters := parameter_cells(study)).rows:
        click.echo(f"\n{basis_in_words(study.measures.scope)}", nl=False)
        print_table(parameters)
    print_table(activity_cells(study, study.activities))
    click.echo("\nIn full: " + " ".join(study.findings))
    click.echo("".join(f"\nNote: {warning}" for warning in study.caveats.warnings[len(study.doubts) :]))


def cohort_studies(
    files: list[Named], options: ReadOptions, study_of: Callable[[Recording], Study]
) -> Iterator[tuple[str, Study | FootfallError]]:
    """Each session among the files, or why it cannot be analysed. A study lasts only as long as the iteration."""
    bar = click.progressbar(length=2 * len(files), label=f"{len(files)} files", file=sys.stderr)
    with tempfile.TemporaryDirectory(prefix=FOLDER_PREFIX, ignore_cleanup_errors=True) as folder, bar:
        finished = 0

        def reading(share: float) -> None:
            bar.update(round(share * len(files)) + finished - bar.pos)

        for outcome in read_all(files, options, Path(folder), profiles=saved_profiles(), progress=reading):
            result: Study | FootfallError
            try:
                result = outcome.result if isinstance(outcome.result, FootfallError) else study_of(outcome.result)
            except FootfallError as error:
                result = error
            finished += len(outcome.files)
            bar.update(len(outcome.files))
            yield " + ".join(file.name for file in outcome.files), result


def _cohort(studies: Iterator[tuple[str, Study | FootfallError]], as_document: bool, output: Path | None) -> None:
    rows: list[dict[str, Any]] = []
    documents = []
    for name, study in studies:
        entry = {"file": name, "error": str(study) if isinstance(study, FootfallError) else None}
        rows.append(entry | (export.cohort_row(study) if isinstance(study, Study) else {}))
        if as_document:
            documents.append(entry | (document(study) if isinstance(study, Study) else {}))
    table = pd.DataFrame(rows).sort_values("file").round(4).convert_dtypes()
    table = table[
        [
            *table.columns.drop(["warnings", "error", "reading"], errors="ignore"),
            *(name for name in ("error", "warnings", "reading") if name in table),
        ]
    ]
    if output:
        _write_table(output, {"Cohort": table}, "Cohort")
    if as_document:
        click.echo(orjson.dumps(sorted(documents, key=lambda one: str(one["file"])), option=orjson.OPT_INDENT_2))
    elif not output:
        click.echo(export.to_csv(table).decode("utf-8-sig"), nl=False)
    if table["error"].notna().all():
        raise FootfallError("None of the files could be read.")
    if failed := int(table["error"].notna().sum()):
        click.echo(f"{failed} of {len(table)} could not be read; the error column says why.", err=True)


@click.command()
@_FILES
@click.option("-o", "--output", type=_OUTPUT, required=True, help="The PDF to write.")
@click.option("--patient", default="", help="The patient's code or name, to print on the report.")
@click.option("--clinic", default="", help="The clinic's name, to head the report.")
@click.option("--author", default="", help="Who signs the report.")
@click.option("--notes", default="", help="The clinician's notes, for the first page.")
@click.option(
    "--before",
    multiple=True,
    type=click.Path(path_type=Path),
    help="A file of an earlier session, to compare with.",
)
@overwrite_flag
@selection_flags
@analysis_flags
@reference_flag
@reading_flags
def report(
    files: tuple[Path, ...],
    output: Path,
    overwrite: bool,
    choose: Choose,
    patient: str,
    clinic: str,
    author: str,
    notes: str,
    before: tuple[Path, ...],
    settings: Settings,
    options: ReadOptions,
    reference: Reference | None = None,
) -> None:
    """Write a PDF report on FILES, which make one session."""
    from footfall.report import comparison_report, session_report

    check_output(output, (*files, *before), overwrite=overwrite)
    study = choose(tell_how_read(_study(files, options, settings, reference), files[0].name))
    identity = {"Patient": patient} | identity_of_files(files, study.recording)
    identity |= {"Clinic": clinic, "Author": author, "Notes": notes}
    if before:
        earlier = choose(tell_how_read(_study(before, options, settings, reference), before[0].name))
        earlier_identity = {"Patient": patient} | identity_of_files(before, earlier.recording)
        output.write_bytes(comparison_report(earlier, study, (earlier_identity, identity)))
    else:
        output.write_bytes(session_report(study, identity))
