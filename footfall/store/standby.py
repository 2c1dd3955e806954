"""A process that waits with the libraries loaded, and forks whenever it is called, so that work starts at once.

It is called through a pipe, and ends when that closes: as soon as its server and all the server's workers have gone,
however they went. It does no work itself, so whatever a piece of work uses, leaks or breaks ends with that piece.
"""

from __future__ import annotations

import importlib
import os
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

_CALLS_AT_ONCE = 4096  # one fork answers all the calls that have piled up


@dataclass(frozen=True)
class Standby:
    """Any process that was forked from the one that started it may call it."""

    pipe: int

    @classmethod
    def start(cls, work: Callable[[], object], *, libraries: Sequence[str] = ()) -> Standby:
        """Copy this process, which must have no threads yet and hold no lock or connection.

        ``libraries`` are loaded in the copy, so that neither the caller nor the work waits for them.
        """
        listening, calling = os.pipe()
        _fork(partial(_answer_calls, listening, calling, work, libraries))
        os.close(listening)
        os.set_blocking(calling, False)
        return cls(calling)

    def call(self) -> bool:
        """Ask for the work to be done. False if the process has died or hangs."""
        try:
            return bool(os.write(self.pipe, b"."))
        except OSError:
            return False


def _answer_calls(listening: int, calling: int, work: Callable[[], object], libraries: Sequence[str]) -> None:
    os.close(calling)
    for library in libraries:
        importlib.import_module(library)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # nobody waits for the forks, and they must leave no zombies

    def start_work() -> None:
        os.close(listening)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        work()

    while os.read(listening, _CALLS_AT_ONCE):
        with suppress(OSError):  # out of memory or processes; the caller will call again
            _fork(start_work)


def _fork(task: Callable[[], object]) -> None:
    """The copy never returns into the code of the original, nor runs its exit handlers."""
    if os.fork() == 0:
        try:
            task()
        finally:
            os._exit(0)
