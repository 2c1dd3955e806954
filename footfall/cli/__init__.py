"""The ``footfall`` command. Each subcommand's module is loaded only when it is run."""

from __future__ import annotations

import atexit
import gc
import importlib
import os
import sqlite3
import sys
from functools import cache
from types import ModuleType
from typing import NamedTuple

import click

from footfall import __version__
from footfall.errors import FootfallError

_REUSED_BYTES = 31 << 20  # just under the most that glibc will keep


class _Command(NamedTuple):
    """The summary stands here, so that ``--help`` lists it without loading the command and its libraries."""

    home: str
    summary: str


_COMMANDS = {
    "serve": _Command("serve:serve", "Serve the dashboard."),
    "analyze": _Command("analyze:analyze", "Analyse one session, or every session in a folder."),
    "report": _Command("analyze:report", "Write a PDF report on one session."),
    "compare": _Command("_compare:compare", "Say what has really changed between two sessions."),
    "reference": _Command("_reference:reference", "Make ranges from a folder of healthy people's walks."),
    "import": _Command("data:import_files", "Add recordings to the dashboard."),
    "stream": _Command("stream:stream", "Send live samples to a server."),
    "simulate": _Command("simulate:simulate", "Write a simulated recording."),
    "user": _Command("admin:user", "Manage who may log in."),
    "device": _Command("admin:device", "Manage the tokens that devices stream with."),
    "profile": _Command("_profile:profile", "Manage the device profiles."),
    "audit": _Command("admin:audit_log", "Print who viewed, exported, changed or deleted what."),
    "backup": _Command("_backups:backup", "Write everything stored to an archive."),
    "verify": _Command("_backups:verify", "Check a backup without restoring it."),
    "restore": _Command("_backups:restore", "Make the data folder what a backup holds."),
    "check": _Command("_check:check", "Verify the data folder."),
}


@cache
def _loaded(module: str) -> ModuleType:
    """What loading makes is kept to the end, so the garbage collector need not go through it, now or later."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each foot has a thread, beside which BLAS's own only spin
    gc.disable()
    try:
        return importlib.import_module(f"footfall.cli.{module}")
    finally:
        gc.freeze()
        gc.enable()


def _reuse_freed_memory() -> None:
    """Once glibc has freed a piece of some size, it reuses smaller ones, and spares each block's arrays fresh pages."""
    bytes(_REUSED_BYTES)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, name = _COMMANDS[cmd_name].home.split(":")
        return getattr(_loaded(module), name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, command.summary) for name, command in _COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except FootfallError as error:
            problem = str(error)
        except sqlite3.DatabaseError as error:
            problem = f"The data folder's index cannot be used ({error}); `footfall check` says more."
        except BrokenPipeError:
            raise
        except OSError as error:
            from footfall.cli._failures import in_words  # it loads the store, which `--help` must not wait for

            problem = in_words(error)
        click.echo(" ".join(problem.split()), err=True)
        sys.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="footfall")
def main() -> None:
    """Steps, pressure and gait from smart-insole recordings."""
    atexit.register(gc.freeze)  # or the interpreter spends tenths of a second taking the libraries' objects apart
    _reuse_freed_memory()
