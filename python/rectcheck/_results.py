"""What checks and queries find."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Any, Iterator, Tuple

from ._native import Data, Reply, Resource, call

# xmin, ymin, xmax, ymax: in µm and the top cell's frame, or in a map's own unit.
Box = Tuple[float, float, float, float]


def _box(numbers: list[float]) -> Box:
    return float(numbers[0]), float(numbers[1]), float(numbers[2]), float(numbers[3])


@dataclass(frozen=True)
class Shape:
    """A feature of a map, or a shape of a chip."""

    index: int  # the position in the table, or among the cell's shapes on the layer
    id: str  # the feature's value in id_field
    layer: str
    path: str  # the placements from the top cell down to the shape
    line: int  # in a text file; otherwise 0
    bbox: Box


def _shape_fields(raw: dict[str, Any]) -> tuple[int, str, str, str, int, Box]:
    return raw["Index"], raw["ID"], raw["Layer"], raw["Path"], raw["Line"], _box(raw["Box"])


@dataclass(frozen=True)
class Hit(Shape):
    """What a query found. A row that has no geometry has a bbox of zeros."""

    label: str | None  # the text, if the hit is a label
    attributes: dict[str, str] = field(hash=False)  # of a feature, as written in its file


def hit(raw: dict[str, Any]) -> Hit:
    return Hit(*_shape_fields(raw), raw.get("Label"), raw.get("Attributes", {}))


@dataclass(frozen=True)
class Finding:
    """A violation of a rule, an overlap or a difference."""

    rule: str  # the rule's id; for an overlap or a difference, the layer
    kind: str  # such as "partial", "duplicate" or "added"; empty for most violations
    bbox: Box
    measured: float
    required: float
    area: float
    area_m2: float  # on the globe, for longitude and latitude; otherwise 0
    a: Shape | None  # with b, the shapes of an overlap, or the old and the new feature
    b: Shape | None
    top: str  # the top cell, if several were checked
    cell: str  # the deepest cell that holds the shapes involved
    line: int  # in a text file; otherwise 0
    _outline: list[Any] | None = field(repr=False, hash=False)
    reason: str = ""  # why a geometry is invalid
    neighbours: tuple[Shape, ...] = ()  # the features that border a gap
    _lines: list[Any] | None = field(default=None, repr=False, hash=False)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The finding's own polygons, lines and points, or else its box."""
        closed = [[ring if ring[0] == ring[-1] else ring + ring[:1] for ring in part] for part in self._outline or ()]
        parts = {
            "MultiPolygon": closed,
            "MultiLineString": [line for line in self._lines or () if len(line) > 1],
            "MultiPoint": [line[0] for line in self._lines or () if len(line) == 1],
        }
        drawn = [{"type": kind, "coordinates": coordinates} for kind, coordinates in parts.items() if coordinates]
        if drawn:
            return drawn[0] if len(drawn) == 1 else {"type": "GeometryCollection", "geometries": drawn}
        x1, y1, x2, y2 = self.bbox
        if x1 == x2 and y1 == y2:
            return {"type": "Point", "coordinates": [x1, y1]}
        if x1 == x2 or y1 == y2:
            return {"type": "LineString", "coordinates": [[x1, y1], [x2, y2]]}
        return {"type": "Polygon", "coordinates": [[[x1, y1], [x2, y1], [x2, y2], [x1, y2], [x1, y1]]]}


def _finding(raw: dict[str, Any]) -> Finding:
    a, b = (raw[side] and Shape(*_shape_fields(raw[side])) for side in "AB")
    return Finding(
        raw["Rule"], raw["Kind"], _box(raw["Box"]), raw["Measured"], raw["Required"], raw["Area"], raw["AreaM2"],
        a, b, raw["Top"], raw["Cell"], raw["Line"], raw["Outline"],
        raw["Reason"], tuple(Shape(*_shape_fields(s)) for s in raw["Neighbours"] or ()), raw["Lines"],
    )


@dataclass(frozen=True)
class Rule:
    """A rule that ran, or a layer that was searched or compared."""

    id: str
    kind: str
    description: str
    warning: bool  # its findings do not fail the result
    count: int


class Result(Resource):
    """The outcome of a check, a search for overlaps or a diff.

    Iterate over it, as often as needed, for the findings. They come in batches,
    so a long list is never in memory at once.
    """

    def __init__(self, reply: Reply) -> None:
        self._handle, raw = reply.handle, reply.json()
        self.passed: bool = raw["Passed"]
        self.count: int = raw["Count"]
        self.waived: int = raw["Waived"]
        self.accepted: int = raw["Accepted"]  # by the baseline
        self.rules = [
            Rule(r["ID"], r["Kind"], r["Description"], r["Warning"], r["Count"]) for r in raw["Rules"] or ()
        ]
        self.empty_layers: list[str] = raw["EmptyLayers"] or []
        self.notes: list[str] = raw["Notes"] or []
        self.warnings: list[str] = raw["Warnings"] or []

    def __iter__(self) -> Iterator[Finding]:
        result = self._open()
        cursor = call("cursor", result).handle
        while batch := call("next", cursor).json():
            yield from map(_finding, batch)

    def __bool__(self) -> bool:
        raise TypeError("a Result is neither true nor false: use .passed or .count")

    def __repr__(self) -> str:
        return f"<Result passed={self.passed} count={self.count}>"

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write a report, in the format of the path's extension unless one is named."""
        call("report", self._open(), None, Data.of(os.fsencode(path)), {"format": format})
