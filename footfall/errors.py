"""Errors whose message is one plain sentence, fit to show to the user."""

from __future__ import annotations

import traceback
from dataclasses import dataclass


class FootfallError(Exception):
    """Something the user asked for cannot be done; the message says why."""


class ReadError(FootfallError):
    """A file cannot be read."""

    def of_file(self, name: str) -> ReadError:
        """The same error with the file's name before it."""
        kind = UnclearColumnsError if isinstance(self, UnclearColumnsError) else ReadError
        return kind(f"{name}: {self}")


class UnclearColumnsError(ReadError):
    """A table cannot be read as it stands, though someone who knows its columns might say what they hold."""


class NotFoundError(FootfallError):
    """A session, patient, upload or stream does not exist."""


class ConflictError(FootfallError):
    """Someone else changed the same thing first."""


@dataclass(frozen=True)
class Question:
    """What a file leaves open. ``option`` names the field of ``ReadOptions`` that answers it."""

    option: str
    problem: str
    flag: str

    def __str__(self) -> str:
        return f"{self.problem}; pass {self.flag}."


class NeedsAnswerError(ReadError):
    """A file can be read once the user has answered a question."""

    def __init__(self, question: Question) -> None:
        super().__init__(str(question))
        self.question = question


def describe_for_log(error: BaseException) -> str:
    """An error's type and place. Its message is left out, since it may quote patient data."""
    return f"{type(error).__name__}\n{''.join(traceback.format_tb(error.__traceback__))}"
