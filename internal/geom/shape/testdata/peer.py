"""Answers the questions of klayout_test.go: klayout -b -r peer.py -rd questions=FILE -rd answers=FILE

A question is a Python expression on the layers a and b. Objects are spelled as KLayout prints them.
"""
import json
from typing import Any

import pya

KINDS = {
    "polygons": (pya.Region, pya.Polygon), "raw polygons": (pya.Region, pya.Polygon), "edges": (pya.Edges, pya.Edge),
    "edge pairs": (pya.EdgePairs, pya.EdgePair), "texts": (pya.Texts, pya.Text),
}
NAMES = dict(vars(pya))


def layer(kind: str, objects: list[str], apart: bool) -> Any:
    collection, element = KINDS[kind]
    made = collection()
    for text in objects:
        made.insert(element.from_s(text))
    if collection is pya.Region:
        made.merged_semantics = kind == "polygons"
        made.min_coherence = apart
    return made


def answer(question: dict[str, Any]) -> list[str]:
    for name, operand in zip("ab", question["Operands"]):
        NAMES[name] = layer(operand["Kind"], operand["Objects"] or [], question["Apart"])
    return [one.to_s() for one in eval(question["Expression"], NAMES).each()]


with open(globals()["questions"]) as source, open(globals()["answers"], "w") as target:
    target.write(json.dumps([answer(question) for question in json.load(source)]))
