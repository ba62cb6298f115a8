"""Print each EPSG and ESRI system that GDAL knows: its code, and its WKT in three dialects.

Current systems come before deprecated ones, and two-dimensional ones before the rest.
"""
from osgeo import gdal, osr

PLANE = (osr.OSR_CRS_TYPE_GEOGRAPHIC_2D, osr.OSR_CRS_TYPE_PROJECTED)
WITH_HEIGHT = (osr.OSR_CRS_TYPE_GEOGRAPHIC_3D, osr.OSR_CRS_TYPE_COMPOUND)


def dialects(code: str) -> list[str]:
    system = osr.SpatialReference()
    system.SetFromUserInput(code)
    system.DemoteTo2D()
    return [system.ExportToWkt([f"FORMAT={name}"]) or "" for name in ("WKT1_ESRI", "WKT1", "WKT2_2019")]


gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
gdal.PushErrorHandler("CPLQuietErrorHandler")
for authority in ("EPSG", "ESRI"):
    known = [i for i in osr.GetCRSInfoListFromDatabase(authority) if i.type in PLANE + WITH_HEIGHT]
    for info in sorted(known, key=lambda i: (i.deprecated, i.type not in PLANE, int(i.code))):
        name = f"{authority}:{info.code}"
        print(name, *dialects(name), sep="\t")
