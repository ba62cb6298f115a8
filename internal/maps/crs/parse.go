package crs

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/rectcheck/rectcheck/layout"
)

const (
	webMercator = "EPSG:3857"
	local       = "local" // the Code of a plane that a user vouches for
)

// Parse recognises well-known text of any dialect, PROJJSON, or a code such as "EPSG:27700" in any of
// its spellings as a URN or an address. Another name is kept as the Code.
func Parse(text string) layout.CRS {
	if text = strings.TrimSpace(text); strings.HasPrefix(text, "{") {
		text = wktOfJSON(text)
	}
	if system := horizontal(parseWKT(text)); system != nil {
		return fromWKT(system, text)
	}
	code := plainCode(text)
	if code == wgs84 {
		return layout.CRS{Code: code, Degrees: true}
	}
	if d, ok := lookUp(code); ok {
		return withUnit(layout.CRS{Code: code}, d.unit)
	}
	return layout.CRS{Code: code}
}

// Declared is the system of a file that gives both a code and a definition; either may be empty.
func Declared(code, wkt string) layout.CRS {
	named := Parse(code)
	system := horizontal(parseWKT(wkt))
	if system == nil {
		return named
	}
	defined := fromWKT(system, wkt)
	if named.Degrees || named.Planar {
		defined.Code = named.Code
	}
	return defined
}

// Asserted is the system that a user named, which must be a known one. "local" is a plane of unknown unit.
func Asserted(text string) (layout.CRS, error) {
	if text = strings.TrimSpace(text); strings.EqualFold(text, local) {
		return layout.CRS{Code: local, Planar: true}, nil
	}
	if strings.Trim(text, "0123456789") == "" {
		text = "EPSG:" + text
	}
	system := Parse(text)
	if !system.Degrees && !system.Planar {
		return system, fmt.Errorf("--crs %.80q is no known coordinate system; give a code such as EPSG:25832, or local", text)
	}
	return system, nil
}

func withUnit(system layout.CRS, unit float64) layout.CRS {
	system.Degrees, system.Planar = unit == 0, unit != 0
	if !math.IsNaN(unit) {
		system.Metres = unit
	}
	return system
}

func fromWKT(system *node, text string) layout.CRS {
	d := define(system)
	// GDAL carries a GeoPackage's "undefined" into other formats as a system of that name.
	if text == unknownSystem || strings.Contains(system.name(), "undefinedgeographicsrs") {
		return layout.CRS{}
	}
	var code string
	switch id, datum := system.child("AUTHORITY", "ID"), datumOf(system); {
	case id != nil:
		code = plainCode(id.value(0) + ":" + id.value(1))
	case d.unit == 0 && system.first("PRIMEM").number() == 0 &&
		(datum == "wgs1984" || datum == "wgs84" || strings.TrimSuffix(datum, "ensemble") == "worldgeodeticsystem1984"):
		code = wgs84
	case strings.HasPrefix(system.name(), "wgs") && strings.Contains(strings.Replace(system.name(), "pseudo", "web", 1), "webmercator"):
		code = webMercator // some writers give it the parameters of the true Mercator projection
	default:
		code = plainCode(identify(d))
	}
	return withUnit(layout.CRS{Code: code, WKT: text}, d.unit)
}

// plainCode turns "urn:ogc:def:crs:EPSG::27700" and its like into "EPSG:27700".
func plainCode(name string) string {
	// A compound URN names the horizontal system first.
	upper, _, _ := strings.Cut(strings.Replace(strings.ToUpper(name), "CRS,CRS", "CRS", 1), ",")
	upper, _, _ = strings.Cut(strings.TrimPrefix(upper, "+INIT="), "+")
	words := strings.FieldsFunc(upper, func(char rune) bool { return strings.ContainsRune(":/# ", char) })
	if len(words) == 0 {
		return name
	}
	number := words[len(words)-1]
	switch number {
	case "CRS84", "CRS84H", "WGS84", "4326", "4979":
		return wgs84
	case "CRS83":
		return "EPSG:4269"
	case "CRS27":
		return "EPSG:4267"
	case "900913", "3785", "102100", "102113":
		return webMercator
	}
	for _, authority := range []string{"EPSG", "ESRI"} {
		if strings.Contains(upper, authority) && strings.Trim(number, "0123456789") == "" {
			return authority + ":" + number
		}
	}
	return name
}

// Describe names a system for a message.
func Describe(system layout.CRS) string {
	name := horizontal(parseWKT(system.WKT)).value(0)
	switch {
	case system.Code == "" && system.Metres > 0 && (name == "" || name == "unknown"):
		return fmt.Sprintf("plane coordinates in units of %g m", system.Metres)
	case system.Code != "" && name != "":
		return system.Code + " (" + name + ")"
	case system.Code != "" || name != "":
		return cmp.Or(system.Code, name)
	case system.Degrees:
		return "longitude and latitude"
	case system.Planar:
		return "plane coordinates"
	}
	return "unknown"
}
