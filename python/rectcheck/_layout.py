"""Layouts and maps, and the calls on them."""

from __future__ import annotations

import json
import os
from typing import TYPE_CHECKING, Any, Iterable, Mapping

from . import _numbers
from ._errors import FormatError
from ._native import Data, Handle, Reply, Resource, call, warn
from ._options import CheckOptions, DiffOptions, OverlapOptions, QueryOptions, ReadOptions, RunOptions
from ._results import Hit, Result, hit

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _setting(value: object) -> str:
    """Write a script's variable as a command line would."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return str(value).lower() if isinstance(value, bool) else str(value)


class Deck(Resource):
    """Design rules: a built-in deck, a TOML file or a KLayout script.

    With text=, that is the deck itself: a script if the name ends in .drc, and otherwise TOML.
    A script's rules are known only once it runs.
    """

    def __init__(self, name: str | os.PathLike[str] = "deck", *, text: str | None = None) -> None:
        if text is None:
            reply = call("deck", data=Data.of(os.fsencode(name)))
        else:
            reply = call("deck", data=Data.of(text.encode()), options={"name": name or "deck"})
        self._handle, raw = reply.handle, reply.json()
        self.name: str = raw["Name"]
        self.rules: list[str] = raw["Rules"]
        warn(raw["Warnings"])


class Layout(Resource):
    """A chip or a map in memory, from open or one of the from_ functions.

    It never changes, and any number of threads may share it.
    """

    def __init__(self, reply: Reply, top: str | None = None) -> None:
        self._handle, raw = reply.handle, reply.json()
        self._top = top
        self.path: str = raw["Path"]
        self.format: str = raw["Format"]
        self.warnings: list[str] = raw["Warnings"] or []
        warn(self.warnings)

    def __repr__(self) -> str:
        return f"<Layout {self.path!r} ({self.format})>"

    def _call(self, operation: str, other: Handle | None, options: Mapping[str, Any], path: bytes = b"") -> Reply:
        given: dict[str, Any] = {"top": self._top, **options}
        for name in ("layers", "where", "other_where", "same", "different", "rules"):
            if isinstance(given.get(name), str):
                given[name] = [given[name]]
        for name in ("min_area", "tolerance", "min_share"):
            if given.get(name) is not None:
                given[name] = str(given[name])
        if given.get("set"):
            given["set"] = {name: _setting(value) for name, value in given["set"].items()}
        return call(operation, self._open(), other, Data.of(path), given)

    def _warn(self, messages: list[str] | None) -> None:
        warn(message for message in messages or () if message not in self.warnings)

    def _judge(self, operation: str, other: Resource | None, options: Mapping[str, Any]) -> Result:
        result = Result(self._call(operation, None if other is None else other._open(), options))
        self._warn(result.warnings)
        return result

    def _query(self, windows: Handle | None, options: Mapping[str, Any]) -> Any:
        raw = self._call("query", windows, options).json()
        self._warn(raw["Warnings"])
        return raw

    def info(self, *, area: bool = False, **options: Unpack[RunOptions]) -> dict[str, Any]:
        """Return what `rectcheck info --format json` prints."""
        return dict(self._call("info", None, {**options, "area": area}).json())

    def check(self, deck: Deck | str | os.PathLike[str], *others: Layout, **options: Unpack[CheckOptions]) -> Result:
        """Check the rules of a Deck, or of the deck with this name or path. Other maps add their layers."""
        whole = self
        for other in others:
            told = whole.warnings + other.warnings
            whole = Layout(call("group", whole._open(), other._open()), self._top)
            whole.warnings = told
        return whole._judge("check", deck if isinstance(deck, Deck) else Deck(deck), options)

    def overlaps(self, other: Layout | None = None, **options: Unpack[OverlapOptions]) -> Result:
        """Find shapes that share interior, within this layout or with another."""
        return self._judge("overlaps", other, options)

    def diff(self, new: Layout, **options: Unpack[DiffOptions]) -> Result:
        """Find what changed from this layout to a new one."""
        return self._judge("diff", new, options)

    def query(self, window: Iterable[float] | None = None, **options: Unpack[QueryOptions]) -> list[Hit]:
        """Return what lies in the window (x1, y1, x2, y2) and meets the conditions."""
        return [hit(raw) for raw in self._query(None, {**options, "window": window})["Hits"] or ()]

    def count(self, window: Iterable[float] | None = None, **options: Unpack[QueryOptions]) -> int:
        """Return the number of hits that query would."""
        return int(self._query(None, {**options, "window": window, "count_only": True})["Count"])

    def count_each(self, windows: Any, **options: Unpack[QueryOptions]) -> list[int]:
        """Count the hits of many windows, given as to from_boxes, on all cores."""
        return list(self._query(from_boxes(windows)._open(), {**options, "count_each": True})["Counts"] or ())

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> list[str]:
        """Convert to GDSII, GDS text, .lay or GeoJSON, and return what had to change."""
        return list(self._call("convert", None, {"format": format}, os.fsencode(path)).json() or ())


class Checker(Resource):
    """Remembers what its checks found, so that after an edit it works out only what that can affect.

    Its results are always those of Layout.check.
    """

    def __init__(self) -> None:
        self._handle = call("checker").handle

    def check(self, layout: Layout, deck: Deck | str | os.PathLike[str], **options: Unpack[CheckOptions]) -> Result:
        """Check a layout, as its own method does."""
        rules, paired = deck if isinstance(deck, Deck) else Deck(deck), Resource()
        paired._handle = call("checker", self._open(), rules._open()).handle
        return layout._judge("check", paired, options)


def open(path: str | os.PathLike[str], **options: Unpack[ReadOptions]) -> Layout:
    """Read a chip or a map in any format that rectcheck knows."""
    return Layout(call("open", data=Data.of(os.fsencode(path)), options=options), options.get("top"))


def from_bytes(content: bytes | bytearray | memoryview, name: str = "memory", **options: Unpack[ReadOptions]) -> Layout:
    """Read the content of a file. Messages and reports call it name."""
    return Layout(call("read", data=Data.of(bytes(content)), options={**options, "name": name}), options.get("top"))


def from_boxes(boxes: Any) -> Layout:
    """Make a map of boxes (xmin, ymin, xmax, ymax) from a buffer or from rows."""
    return Layout(call("boxes", data=_numbers.boxes(boxes, 2)[0]))


def from_shapes(shapes: Any, crs: str | None = None) -> Layout:
    """Make a map of geometries or features, such as Shapely's.

    Each is a GeoJSON mapping, has __geo_interface__, or is None. So may the whole
    collection be. Give crs="EPSG:4326" for longitude and latitude; without a crs
    the coordinates are plain numbers on a plane.
    """
    whole = getattr(shapes, "__geo_interface__", shapes)
    if isinstance(whole, Mapping):
        whole = whole["features"] if whole.get("type") == "FeatureCollection" else [whole]
    collection = {
        "type": "FeatureCollection",
        "crs": crs and {"type": "name", "properties": {"name": str(crs)}},
        "features": [_feature(shape) for shape in whole],
    }
    try:
        text = json.dumps(collection, default=_geojson, allow_nan=False)
    except ValueError as error:
        raise FormatError(f"the shapes hold a number that is not finite: {error}") from None
    return from_bytes(text.encode())


def _feature(shape: Any) -> Any:
    shape = getattr(shape, "__geo_interface__", shape)
    if shape is not None and not isinstance(shape, Mapping):
        raise TypeError(f"a {type(shape).__name__} has no __geo_interface__")
    if shape is not None and shape.get("type") == "Feature":
        return shape
    return {"type": "Feature", "geometry": shape, "properties": None}


def _geojson(value: Any) -> Any:
    if hasattr(value, "__geo_interface__"):
        return value.__geo_interface__
    if isinstance(value, Mapping):
        return dict(value)
    return value.tolist() if hasattr(value, "tolist") else str(value)
