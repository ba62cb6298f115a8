"""An index of plain boxes."""

from __future__ import annotations

import sys
import threading
from typing import Any, Iterable, Iterator, Literal, Sequence, overload

from . import _numbers
from ._native import Reply, Resource, call


class Pairs(Sequence["tuple[int, int]"]):
    """Pairs of ids. numpy.asarray(pairs) is an n × 2 array of them, without a copy."""

    def __init__(self, content: bytearray) -> None:
        self._ids = memoryview(content).cast("i")

    @property
    def __array_interface__(self) -> dict[str, Any]:
        order = "<" if sys.byteorder == "little" else ">"
        return {"version": 3, "shape": (len(self), 2), "typestr": order + "i4", "data": self._ids}

    def __len__(self) -> int:
        return len(self._ids) // 2

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return zip(self._ids[::2], self._ids[1::2])

    @overload
    def __getitem__(self, position: int) -> tuple[int, int]:
        ...

    @overload
    def __getitem__(self, position: slice) -> list[tuple[int, int]]:
        ...

    def __getitem__(self, position: int | slice) -> tuple[int, int] | list[tuple[int, int]]:
        if isinstance(position, slice):
            return list(zip(self._ids[::2][position], self._ids[1::2][position]))
        return self._ids[::2][position], self._ids[1::2][position]

    def __repr__(self) -> str:
        return f"<{len(self)} pairs>"


class Index(Resource):
    """Boxes in any number of dimensions, each its minima and then its maxima.

    The boxes come from any buffer, such as a NumPy array with a row for each,
    or from an iterable of rows. A flat buffer is 2-D boxes unless dims is given.
    They are copied, and the id of a box is its position.

    Boxes overlap if a.min < b.max and b.min < a.max on every axis; touching=True
    makes that ≤. Any number of threads may share an index. A jobs of 0 uses
    every core.
    """

    def __init__(
        self,
        boxes: Any = (),
        *,
        dims: int | None = None,
        structure: Literal["trie2k", "mdinterval"] = "trie2k",
        jobs: int = 0,
    ) -> None:
        data, self.dims = _numbers.boxes(boxes, dims)
        options = {"dims": self.dims, "structure": structure, "jobs": jobs}
        self._handle = call("index", data=data, options=options).handle
        self._length = data.length // (2 * self.dims)
        self._counting = threading.Lock()

    def __len__(self) -> int:
        return self._length

    def search(self, window: Iterable[float], *, touching: bool = False) -> list[int]:
        """Return the ids of the boxes that overlap the window, in order."""
        reply = call("search", self._open(), None, _numbers.box(window), {"touching": True} if touching else None)
        return memoryview(reply.content).cast("i").tolist()

    def count(self, window: Iterable[float], *, touching: bool = False) -> int:
        """Return the number of boxes that overlap the window."""
        options = {"touching": touching, "count_only": True}
        return int(call("search", self._open(), None, _numbers.box(window), options).content)

    def pairs(
        self, other: Index | None = None, *, touching: bool = False, ordered: bool = False, jobs: int = 0
    ) -> Pairs:
        """Return each pair of overlapping boxes, the lower id first.

        With another index, a pair is a box of this one and a box of that one;
        this is also the fast way to search many windows. The order of the pairs
        varies from call to call unless ordered is set.
        """
        return Pairs(self._join(other, touching=touching, ordered=ordered, jobs=jobs).content)

    def count_pairs(self, other: Index | None = None, *, touching: bool = False, jobs: int = 0) -> int:
        """Return the number of pairs without listing them."""
        return int(self._join(other, touching=touching, count_only=True, jobs=jobs).content)

    def _join(self, other: Index | None, **options: int) -> Reply:
        return call("join", self._open(), None if other is None else other._open(), options=options)

    def insert(self, box: Iterable[float]) -> int:
        """Add a box and return its id, the next that was never used."""
        new = int(call("edit", self._open(), None, _numbers.box(box)).content)
        with self._counting:
            self._length += 1
        return new

    def delete(self, id: int, box: Iterable[float]) -> None:
        """Remove the box that has this id and these coordinates, or raise KeyError."""
        if not call("edit", self._open(), None, _numbers.box(box), {"delete": int(id)}).json():
            raise KeyError(id)
        with self._counting:
            self._length -= 1
