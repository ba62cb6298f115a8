// Package crs recognises coordinate systems and tells whether two differ. It never reprojects.
package crs

import (
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/layout"
)

const (
	wgs84 = "EPSG:4326"
	// unknownSystem keeps GDAL from taking coordinates for degrees, as it does under "crs": null.
	unknownSystem = `LOCAL_CS["unknown",UNIT["unknown",0]]`
)

// GeoJSONName is the name in the "crs" member with which GDAL opens a file in that system.
// It is empty for WGS 84 and for degrees of no stated datum, which need no such member.
func GeoJSONName(system layout.CRS) string {
	authority, code, isCode := strings.Cut(system.Code, ":")
	switch {
	case system.Code == wgs84:
		return ""
	case system.Code == local:
		return unknownSystem
	case isCode && (authority == "EPSG" || system.WKT == ""):
		return "urn:ogc:def:crs:" + authority + "::" + code
	case system.WKT != "":
		return system.WKT
	case system.Code != "" || system.Degrees:
		return system.Code
	case system.Metres > 0:
		return `LOCAL_CS["unknown",UNIT["unit",` + strconv.FormatFloat(system.Metres, 'g', -1, 64) + `]]`
	}
	return unknownSystem
}
