"""Find overlaps and design-rule violations in chip layouts and map data.

    chip = rectcheck.open("chip.gds")
    for finding in chip.check("sky130"):
        print(finding.rule, finding.bbox)

Calls run in Go, in this process, and let other threads run meanwhile.
"""

from ._errors import (
    DeckError,
    Error,
    FormatError,
    InputWarning,
    LimitError,
    MissingFileError,
    UsageError,
)
from ._index import Index, Pairs
from ._layout import Checker, Deck, Layout, from_boxes, from_bytes, from_shapes, open
from ._results import Finding, Hit, Result, Rule, Shape

__version__ = "0.1.0"

__all__ = [
    "Checker",
    "Deck",
    "DeckError",
    "Error",
    "Finding",
    "FormatError",
    "Hit",
    "Index",
    "InputWarning",
    "Layout",
    "LimitError",
    "MissingFileError",
    "Pairs",
    "Result",
    "Rule",
    "Shape",
    "UsageError",
    "from_boxes",
    "from_bytes",
    "from_shapes",
    "open",
]
