"""Draws wires with KLayout's module, checks them, and draws the violations on a layer."""

import sys
import tempfile
from pathlib import Path

import klayout.db as db

import rectcheck

DECK = rectcheck.Deck(text="""
[[rule]]
id = "m1.2"
kind = "space"
layer = "68/20"
min = 0.14
""")

layout = db.Layout()
top, metal = layout.create_cell("top"), layout.layer(68, 20)
for y in (0, 0.3, 0.55):
    top.shapes(metal).insert(db.DBox(0, y, 5, y + 0.14))

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder, "wires.oas")
    layout.write(str(path))
    chip = rectcheck.open(path)

for violation in chip.check(DECK):
    print(f"{violation.rule}: {violation.measured:g} < {violation.required:g} at {violation.bbox}")
    top.shapes(layout.layer(999, 0)).insert(db.DBox(*violation.bbox))
layout.write(sys.argv[1])
