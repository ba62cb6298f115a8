"""Boxes, from whatever holds them to numbers that Go can read."""

from __future__ import annotations

import ctypes
import math
import struct
from array import array
from typing import Any, Iterable

from ._errors import UsageError
from ._native import Data

# The struct codes and item sizes that Go reads as they are.
_DIRECT = {("d", 8): b"d", ("f", 4): b"f", ("i", 4): b"i", ("l", 4): b"i", ("l", 8): b"q", ("q", 8): b"q"}


def box(numbers: Iterable[Any]) -> Data:
    """Convert numbers to floats, unless that would change an integer."""
    values = list(numbers)
    floats = array("d", values)
    for value, converted in zip(values, floats):
        if abs(converted) >= 2**53 and hasattr(value, "__index__") and abs(int(value)) > 2**53:
            raise UsageError(f"{value} is beyond ±2**53, where a float no longer holds every integer")
    return Data(floats, len(floats), b"d")


def boxes(source: Any, dims: int | None) -> tuple[Data, int]:
    """Return the numbers in a buffer or in rows, and their dimensions."""
    if not isinstance(source, (list, tuple)) and hasattr(source, "__array__"):
        source = source.__array__()  # such as a table of pandas
    try:
        view = memoryview(source)
    except TypeError:
        rows = [tuple(row) for row in source]
        widths = {len(row) for row in rows}
        data = box(value for row in rows for value in row)
    else:
        shape = view.shape or ()
        widths = {math.prod(shape[1:])} if len(shape) > 1 else set()
        data = _buffer(view)
    if dims is None:
        dims = min(widths, default=4) // 2
    if widths - {2 * dims}:
        raise UsageError(f"a box is {2 * dims} numbers, its minima and then its maxima, not {max(widths - {2 * dims})}")
    return data, dims


def _buffer(view: memoryview) -> Data:
    code = _DIRECT.get((view.format, view.itemsize))
    length = view.nbytes // view.itemsize
    if code is None:
        try:
            return box(value for item in struct.iter_unpack(view.format, view.tobytes()) for value in item)
        except struct.error:
            raise UsageError(f"a buffer of format {view.format!r} does not hold plain numbers") from None
    if length and view.c_contiguous and not view.readonly:
        if ctypes.addressof(ctypes.c_char.from_buffer(view)) % view.itemsize == 0:
            return Data(view, length, code)
    return Data(view.tobytes(), length, code)
