"""Calls into the shared library, whose side is python/native/main.go."""

from __future__ import annotations

import ctypes
import functools
import json
import os
import sys
import warnings
from array import array
from pathlib import Path
from typing import Any, Iterable, Mapping, NamedTuple, TypeVar

from . import _errors

_Self = TypeVar("_Self", bound="Resource")


class _Library:
    def __init__(self) -> None:
        self.process = os.getpid()
        suffix = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
        # Unlike PyDLL, CDLL gives up the interpreter lock during each call.
        dll = ctypes.CDLL(str(Path(__file__).with_name("librectcheck" + suffix)))
        handle, text, address, size = ctypes.c_size_t, ctypes.c_char_p, ctypes.c_void_p, ctypes.c_int64
        self.start = ctypes.CFUNCTYPE(handle, text, text, handle, handle, address, size, ctypes.c_char)(
            ("rectcheck_start", dll)
        )
        self.wait = ctypes.CFUNCTYPE(size, handle)(("rectcheck_wait", dll))
        self.take = ctypes.CFUNCTYPE(ctypes.c_ssize_t, handle, address, size)(("rectcheck_take", dll))
        self.release = ctypes.CFUNCTYPE(None, handle)(("rectcheck_release", dll))


# Loading waits for the first call, so that a process may import and then fork.
_library = functools.lru_cache(maxsize=None)(_Library)


class Handle:
    """A Go object, which lives as long as this does."""

    def __init__(self, library: _Library, number: int) -> None:
        self.library, self.number = library, number

    def __del__(self, process: Any = os.getpid) -> None:
        if process() == self.library.process:
            self.library.release(self.number)

    def __reduce__(self) -> Any:
        raise TypeError("an object of rectcheck cannot be copied or pickled")


class Resource:
    """Something that holds a Go object until it is closed or collected."""

    _handle: Handle | None = None

    def _open(self) -> Handle:
        handle = self._handle
        if handle is None:
            raise _errors.UsageError(f"the {type(self).__name__} is closed")
        return handle

    def close(self) -> None:
        """Give the memory back to the system now. Calls under way still finish."""
        if self._handle is not None:
            self._handle = None
            if os.getpid() == _library().process:
                call("collect")

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Data(NamedTuple):
    """Contiguous items of a type that the struct module calls code."""

    buffer: bytes | memoryview | array[float]
    length: int
    code: bytes

    @staticmethod
    def of(content: bytes) -> Data:
        return Data(content, len(content), b"B")


class Reply(NamedTuple):
    content: bytearray
    handle: Handle | None

    def json(self) -> Any:
        return json.loads(self.content)


def _pointer(buffer: Any) -> Any:
    if isinstance(buffer, bytes):
        return buffer
    return ctypes.byref(ctypes.c_char.from_buffer(buffer)) if len(buffer) else None


def _plain(value: Any) -> Any:
    """Turn a path, a NumPy value or any iterable into what JSON can hold."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else list(value)


def _encode(options: Mapping[str, Any]) -> bytes:
    given = {name.replace("_", ""): value for name, value in options.items() if value is not None}
    try:
        return json.dumps(given, default=_plain, allow_nan=False).encode() if given else b""
    except ValueError as error:
        raise _errors.UsageError(f"bad argument: {error}") from None


def call(
    operation: str,
    subject: Handle | None = None,
    other: Handle | None = None,
    data: Data = Data.of(b""),
    options: Mapping[str, Any] | None = None,
) -> Reply:
    """Run an operation of python/internal/bridge. An interrupt cancels it."""
    library = _library()
    if os.getpid() != library.process:
        raise _errors.Error("rectcheck cannot run in a fork of a process that used it: start workers with 'spawn'")
    pointer = _pointer(data.buffer)
    job = library.start(
        operation.encode(),
        _encode(options) if options else b"",
        subject.number if subject else 0,
        other.number if other else 0,
        pointer,
        data.length,
        data.code,
    )
    try:
        while (size := library.wait(job)) < 0:
            pass
        content = bytearray(size)
        number = library.take(job, _pointer(content), size)
    finally:
        library.release(job)
    if number < 0:
        failure = json.loads(content)
        error = getattr(_errors, failure["Class"])(failure["Message"])
        error.path, error.line = failure["Path"] or None, failure["Line"] or None
        raise error
    return Reply(content, Handle(library, number) if number else None)


def warn(messages: Iterable[str] | None) -> None:
    """Issue warnings in the name of the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages or ():
        warnings.warn(message, _errors.InputWarning, stacklevel=level)
