"""Prints the table of docs/performance.md, or parts of it."""

from __future__ import annotations

import compileall
import tempfile
from pathlib import Path

import click

from benchmarks import commands, served
from benchmarks.inputs import Inputs
from tests.support.serving import ROOT

PARTS = {
    "start": commands.start,
    "hour": commands.hour,
    "article": commands.article,
    "day": commands.day,
    "drop": served.drop,
    "sessions": served.sessions,
    "list": served.session_list,
}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option(
    "--hours", default=24.0, show_default=True, help="The long recording's length. A day needs 25 GB of scratch disk."
)
@click.option(
    "--recordings",
    type=click.Path(path_type=Path),
    envvar="FOOTFALL_RECORDINGS",
    default=ROOT.parent / "shared" / "recordings",
    help="The folder of public recordings, for `hour` and `drop`.",
)
def main(parts: tuple[str, ...], hours: float, recordings: Path) -> None:
    """Measure speed and memory: the parts named, or all."""
    for package in ("footfall", "dashboard"):
        compileall.compile_dir(ROOT / package, quiet=1)  # as installing does, and has done for pandas
    with tempfile.TemporaryDirectory(prefix="footfall-benchmark-") as scratch:
        inputs = Inputs(Path(scratch), recordings, hours)
        click.echo("| Work | Measured | Target |\n| --- | --- | --- |")
        for part in parts or PARTS:
            for row in PARTS[part](inputs):
                click.echo(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main()
