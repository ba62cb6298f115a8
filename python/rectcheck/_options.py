"""The keyword arguments that several calls share, for type checkers.

Each means what the command's flag of the same name does.
"""

from __future__ import annotations

import os
from typing import Iterable, Mapping, TypedDict


class ReadOptions(TypedDict, total=False):
    top: str  # the only cell that will be used; cells outside it may be undefined
    encoding: str
    crs: str
    allow_undefined: bool
    max_nesting: int
    max_vertices: int
    max_shapes: int
    max_bytes: int


class RunOptions(TypedDict, total=False):
    top: str
    all_tops: bool
    jobs: int
    index: str


class QueryOptions(RunOptions, total=False):
    layers: str | Iterable[str]
    where: str | Iterable[str]
    touching: bool
    boxes: bool
    id_field: str


class VerdictOptions(RunOptions, total=False):
    tile: float
    allow_empty: bool
    count_only: bool
    max_findings: int
    id_field: str
    waivers: str | os.PathLike[str]
    baseline: str | os.PathLike[str]
    write_baseline: str | os.PathLike[str]


class CheckOptions(VerdictOptions, total=False):
    rules: str | Iterable[str]  # the ids of the rules to run
    set: Mapping[str, str | bool | float | os.PathLike[str]]  # a script's variables
    verbose: bool


class DiffOptions(VerdictOptions, total=False):
    layers: str | Iterable[str]
    labels: bool


class OverlapOptions(VerdictOptions, total=False):
    layers: str | Iterable[str]
    against: str
    where: str | Iterable[str]
    touching: bool
    boxes: bool
    gaps: bool
    min_area: float | str
    tolerance: float | str
    min_share: float | str
    same: str | Iterable[str]
    different: str | Iterable[str]
    other_where: str | Iterable[str]
    other_id_field: str
    flat: bool
