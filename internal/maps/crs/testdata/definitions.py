"""Print each EPSG and ESRI system that GDAL knows.

A line has its code, its distance from WGS 84, and its WKT in three dialects.
Current systems come before deprecated ones, and two-dimensional ones before the rest.
"""
import math

from osgeo import gdal, osr

PLANE = (osr.OSR_CRS_TYPE_GEOGRAPHIC_2D, osr.OSR_CRS_TYPE_PROJECTED)
WITH_HEIGHT = (osr.OSR_CRS_TYPE_GEOGRAPHIC_3D, osr.OSR_CRS_TYPE_COMPOUND)


def dialects(code: str) -> list[str]:
    system = osr.SpatialReference()
    system.SetFromUserInput(code)
    system.DemoteTo2D()
    return [system.ExportToWkt([f"FORMAT={name}"]) or "" for name in ("WKT1_ESRI", "WKT1", "WKT2_2019")]


def shift(code: str, info: osr.CRSInfo) -> float:
    """Return the metres by which the datum moves a point in the middle of its area, or NaN if PROJ cannot say."""
    system, world = osr.SpatialReference(), osr.SpatialReference()
    system.SetFromUserInput(code)
    system.DemoteTo2D()
    world.ImportFromEPSG(4326)
    if not system.IsGeographic() or system.GetAngularUnitsName().lower() != "degree":
        return math.nan
    for each in (system, world):
        each.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    west, east = info.west_lon_degree, info.east_lon_degree
    x = (west + (east - west) % 360 / 2 + 180) % 360 - 180
    y = (info.south_lat_degree + info.north_lat_degree) / 2
    try:
        moved = osr.CoordinateTransformation(system, world).TransformPoint(x, y)
        return 111_000 * math.hypot((moved[0] - x) * math.cos(math.radians(y)), moved[1] - y)
    except (TypeError, ValueError):
        return math.nan


gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
gdal.PushErrorHandler("CPLQuietErrorHandler")
for authority in ("EPSG", "ESRI"):
    known = [i for i in osr.GetCRSInfoListFromDatabase(authority) if i.type in PLANE + WITH_HEIGHT]
    for info in sorted(known, key=lambda i: (i.deprecated, i.type not in PLANE, int(i.code))):
        name = f"{authority}:{info.code}"
        print(name, shift(name, info), *dialects(name), sep="\t")
