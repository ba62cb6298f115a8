"""Applies a deck of map rules with Shapely 1.8 or 2.

rules.py find DECK MAP...    prints the findings. Each MAP is GeoJSON, and is the layer of its file's name.
                             Lengths are the map's own, or end in "deg".
rules.py compare OURS THEIRS fails if rectcheck's JSON report differs from those findings.
"""

from __future__ import annotations

import json
import sys
import tomllib
import warnings
from collections import Counter
from functools import cached_property
from pathlib import Path
from typing import Any, Iterator

import shapely
from shapely.geometry import LineString, Point, box, shape
from shapely.ops import unary_union
from shapely.prepared import prep
from shapely.strtree import STRtree

# What tells a finding from its rule's others, and its area, length, distance or number of points.
Findings = Iterator[tuple[tuple[Any, ...], float]]
NOISE = 1e-9  # of a length: what GEOS's rounding may add or lose


class Layer:
    def __init__(self, path: Path) -> None:
        features = json.loads(path.read_bytes())["features"]
        self.shapes = {i: shape(f["geometry"]) for i, f in enumerate(features) if f["geometry"]}
        self.rows = list(self.shapes)

    @cached_property
    def tree(self) -> Any:
        return STRtree(list(self.shapes.values()))

    def near(self, geometry: Any, reach: float = 0) -> list[int]:
        if reach:
            x1, y1, x2, y2 = geometry.bounds
            geometry = box(x1 - reach, y1 - reach, x2 + reach, y2 + reach)
        query = self.tree.query_items if shapely.__version__ < "2" else self.tree.query
        return sorted(self.rows[i] for i in query(geometry))

    def pairs(self, other: Layer, reach: float = 0) -> Iterator[tuple[int, int]]:
        for i, a in self.shapes.items():
            yield from ((i, j) for j in other.near(a, reach) if other is not self or i < j)


def parts(geometry: Any) -> list[Any]:
    if hasattr(geometry, "geoms"):
        return [part for member in geometry.geoms for part in parts(member)]
    return [] if geometry.is_empty else [geometry]


def rounded(numbers: Any) -> tuple[float, ...]:
    return tuple(round(float(x), 7) + 0 for x in numbers)


def valid(layer: Layer, other: Layer, least: float) -> Findings:
    return (((i,), 1) for i, a in layer.shapes.items() if not a.is_valid)


def gap(layer: Layer, other: Layer, least: float) -> Findings:
    union = unary_union(list(layer.shapes.values()))
    frame = union.envelope.buffer(1).envelope
    for empty in parts(frame.difference(union)):
        if empty.bounds == frame.bounds:
            continue
        rings = [list(ring.coords) for ring in [empty.exterior, *empty.interiors]]
        middles = [LineString(ends).centroid for ring in rings for ends in zip(ring, ring[1:])]
        sides = [{j for j in layer.near(p, NOISE) if layer.shapes[j].distance(p) < NOISE / 1000} for p in middles]
        if not set.intersection(*sides):  # or else one feature encloses it alone
            yield (rounded(empty.bounds), *sorted(set.union(*sides))), empty.area


def covered_by(layer: Layer, other: Layer, least: float) -> Findings:
    prepared = {j: prep(b) for j, b in other.shapes.items()}
    for i, a in layer.shapes.items():
        near = other.near(a)
        if not any(prepared[j].covers(a) for j in near):
            a = a.difference(unary_union([other.shapes[j] for j in near])) if near else a
            if not a.is_empty:
                yield (i,), a.area or unary_union(a).length or len(parts(a))


def duplicate(layer: Layer, other: Layer, least: float) -> Findings:
    for i, a in layer.shapes.items():
        earlier = [j for j in other.near(a) if (other is not layer or j < i) and a.equals(other.shapes[j])]
        if earlier:
            yield (i, earlier[0]), 1


def distance(layer: Layer, other: Layer, least: float) -> Findings:
    for i, j in layer.pairs(other, least):
        if (apart := layer.shapes[i].distance(other.shapes[j])) < least * (1 - NOISE):
            yield (i, j), apart


def crossing(layer: Layer, other: Layer, least: float) -> Findings:
    for i, j in layer.pairs(other):
        a, b = layer.shapes[i], other.shapes[j]
        if b.area:
            if a.relate_pattern(b, "T********"):
                yield (i, j), a.intersection(b).difference(b.boundary).length
            continue
        points = [p for p in parts(a.intersection(b)) if not p.length]
        if count := sum(not a.boundary.intersects(p) and not b.boundary.intersects(p) for p in points):
            yield (i, j), count


def dangle(layer: Layer, other: Layer, least: float) -> Findings:
    for i, a in layer.shapes.items():
        lines = parts(a)
        for k, line in enumerate(lines):
            for end in [] if line.is_closed else [Point(line.coords[0]), Point(line.coords[-1])]:
                others = lines[:k] + lines[k + 1:] + [layer.shapes[j] for j in layer.near(end, least) if j != i]
                if not any(b.distance(end) <= least if least else b.intersects(end) for b in others):
                    yield (i, rounded(end.coords[0])), 1


def reported(kind: str, found: dict[str, Any]) -> tuple[tuple[Any, ...], float]:
    if kind == "gap":
        return (rounded(found["bbox"]), *(n["index"] for n in found["neighbours"])), found["area"]
    key = tuple(found[side]["index"] for side in "ab" if side in found)
    if kind == "dangle":
        return (*key, rounded(found["bbox"][:2])), 1
    return key, 1 if kind in ("valid", "duplicate") else found["measured"]


def differences(kind: str, theirs: list[Any], ours: list[Any]) -> Iterator[str]:
    """A finding that only one side has is no difference if it is within the noise of nothing."""
    sums: list[Counter[Any]] = [Counter(), Counter()]
    for total, findings in zip(sums, [theirs, ours]):
        for key, value in findings:
            total[json.dumps(key)] += value + (kind == "distance")
    for key in sums[0] | sums[1]:
        if abs(sums[0][key] - sums[1][key]) > max(1e-6 * sums[0][key], NOISE / 1000):
            yield f"{key}: Shapely finds {sums[0].get(key)}, and rectcheck {sums[1].get(key)}"


def find(deck: Path, *maps: Path) -> None:
    warnings.simplefilter("ignore")
    layers = {path.stem: Layer(path) for path in maps}
    kinds = {f.__name__: f for f in [valid, gap, covered_by, duplicate, distance, crossing, dangle]}
    found = {}
    for rule in tomllib.loads(deck.read_text())["rule"]:
        layer = layers[rule["layer"]]
        least = float(str(rule.get("min", rule.get("tolerance", 0))).removesuffix("deg"))
        found[rule["id"]] = list(kinds[rule["kind"]](layer, layers.get(rule.get("other"), layer), least))
    print(json.dumps(found))


def compare(ours: Path, theirs: Path) -> None:
    report, found = json.loads(ours.read_bytes()), json.loads(theirs.read_bytes())
    wrong = []
    for rule in report["rules"]:
        own = [reported(rule["kind"], f) for f in report["violations"] if f["rule"] == rule["id"]]
        wrong += [f"{rule['id']} {text}" for text in differences(rule["kind"], found[rule["id"]], own)]
    if wrong:
        sys.exit("\n".join([f"{len(wrong)} findings differ:", *wrong[:20]]))


if sys.argv[1] == "find":
    find(*map(Path, sys.argv[2:]))
else:
    compare(*map(Path, sys.argv[2:]))
