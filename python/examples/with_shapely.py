"""Finds the parcels that overlap, and gives each disputed piece to the earlier one."""

import json
import sys

from shapely.geometry import shape

import rectcheck

with open(sys.argv[1], encoding="utf-8") as file:
    parcels = [shape(feature["geometry"]) for feature in json.load(file)["features"]]

overlaps = rectcheck.from_shapes(parcels, crs="EPSG:4326").overlaps()
for overlap in overlaps:
    assert overlap.a and overlap.b
    earlier, later = overlap.a.index, overlap.b.index
    centre = shape(overlap).centroid
    print(f"{earlier} and {later} share {overlap.area_m2:.1f} m² at {centre.x:.5f}, {centre.y:.5f}")
    parcels[later] = parcels[later].difference(parcels[earlier])

mended = rectcheck.from_shapes(parcels, crs="EPSG:4326").overlaps(tolerance="1mm")
print(f"{overlaps.count} overlaps before, {mended.count} after")
