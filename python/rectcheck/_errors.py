"""Exceptions and warnings."""

from __future__ import annotations


class Error(Exception):
    """A call failed. If a file is to blame, path and line may say where."""

    path: str | None = None
    line: int | None = None


class MissingFileError(Error, FileNotFoundError):
    """A file or a folder does not exist."""


class FormatError(Error, ValueError):
    """An input is damaged, or in no format that rectcheck reads."""


class LimitError(Error):
    """An input passes a limit, which an argument of open can raise."""


class DeckError(Error, ValueError):
    """A deck or a file of waivers has a mistake."""


class UsageError(Error, ValueError):
    """An argument is bad, or names a layer or a cell that is not there."""


class InputWarning(UserWarning):
    """An input is odd, but was used."""
