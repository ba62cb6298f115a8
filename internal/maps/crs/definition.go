package crs

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"math"
	"slices"
	"strconv"
	"strings"
)

// definition is what tells one system from another. A number that is unknown is NaN.
type definition struct {
	// fingerprint is a hash of the datum, the projection and its parameters, as a .prj spells them.
	fingerprint string
	// projection is a hash of the same without the datum.
	projection string
	// name is a hash of the system's name, which tells apart codes that differ only in their axes.
	name string
	// datum is the datum's name. The registry knows its other spellings.
	datum string
	// unit is in metres; 0 stands for degrees.
	unit float64
	// The rest mean the same in every dialect of well-known text. Lengths are in metres.
	semiMajorAxis, centralMeridian, falseEasting, falseNorthing float64
	primeMeridian                                               float64
	// method is the family of the projection; "-" if that is unknown, or there is none.
	method string
	// latitudes are the parameters that are latitudes, without their signs. The dialects name
	// them differently, repeat them, and leave out those of 0 and 90, which are not here.
	latitudes []float64
	scale     float64
}

// horizontal returns the system of x and y within a definition that may add heights or a datum shift.
func horizontal(root *node) *node {
	return root.first("PROJCS", "PROJCRS", "PROJECTEDCRS", "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS",
		"LOCAL_CS", "ENGCRS", "ENGINEERINGCRS")
}

func isGeographic(system *node) bool {
	return system != nil && strings.HasPrefix(system.keyword, "GEO")
}

func unitOf(n *node) *node {
	keywords := []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT"}
	return cmp.Or(n.child(keywords...), n.child("AXIS").child(keywords...))
}

func datumOf(system *node) string {
	return strings.TrimPrefix(system.first("DATUM", "ENSEMBLE").name(), "d")
}

func isDegree(unit *node) bool { return math.Abs(unit.number()*180/math.Pi-1) < 1e-4 }

func define(system *node) definition {
	nan := math.NaN()
	d := definition{
		fingerprint: fingerprint(system, datumOf(system)), projection: fingerprint(system, ""), name: hashOf(system.name()),
		datum: cmp.Or(datumOf(system), "-"), method: familyOf(system.first("PROJECTION", "METHOD").name()),
		unit: unitOf(system).number(), primeMeridian: system.first("PRIMEM").number(),
		semiMajorAxis: nan, centralMeridian: nan, falseEasting: nan, falseNorthing: nan, scale: nan,
	}
	switch {
	case isGeographic(system) && (unitOf(system) == nil || isDegree(unitOf(system))):
		d.unit = 0
	case isGeographic(system) || d.unit <= 0:
		d.unit = nan
	}
	if ellipsoid := system.first("SPHEROID", "ELLIPSOID"); ellipsoid != nil {
		d.semiMajorAxis = ellipsoid.number() * scale(unitOf(ellipsoid), 1)
	}
	fromGreenwich := system.first("PRIMEM").number() == 0
	for _, parameter := range system.all("PARAMETER") {
		angle := parameter.number()
		if unit := cmp.Or(unitOf(parameter), unitOf(system.child("GEOGCS"))); unit != nil {
			angle *= unit.number() * 180 / math.Pi
		}
		if name := parameter.name(); strings.HasPrefix(name, "latitude") || strings.Contains(name, "standardparallel") &&
			!strings.HasPrefix(name, "scalefactor") {
			if angle = math.Abs(angle); angle > angleNoise && angle < 90-angleNoise {
				d.latitudes = append(d.latitudes, angle)
			}
		} else if strings.HasPrefix(name, "scalefactor") {
			d.scale = parameter.number() * scale(parameter.child("SCALEUNIT"), 1)
		}
		switch parameter.name() {
		case "centralmeridian", "longitudeofnaturalorigin", "longitudeoffalseorigin", "longitudeofcenter",
			"longitudeoforigin", "longitudeofprojectioncentre":
			if fromGreenwich && isDegree(cmp.Or(unitOf(parameter), unitOf(system.child("GEOGCS")))) {
				d.centralMeridian = math.Mod(parameter.number()+360, 360)
			}
		case "falseeasting", "eastingatfalseorigin":
			d.falseEasting = parameter.number() * scale(unitOf(parameter), d.unit)
		case "falsenorthing", "northingatfalseorigin":
			d.falseNorthing = parameter.number() * scale(unitOf(parameter), d.unit)
		}
	}
	return d
}

func scale(unit *node, otherwise float64) float64 {
	if unit == nil {
		return otherwise
	}
	return unit.number()
}

// familyOf names a projection so that the dialects agree.
func familyOf(method string) string {
	method = strings.Replace(method, "gausskruger", "transversemercator", 1)
	for _, family := range []string{
		"transversemercator", "albers", "azimuthalequalarea", "equidistantconic", "azimuthalequidistant", "stereographic",
		"cassini", "polyconic", "krovak", "sinusoidal", "mollweide", "robinson", "orthographic", "gnomonic",
	} {
		if strings.Contains(method, family) {
			return family
		}
	}
	switch {
	case strings.HasPrefix(method, "lambertcon"):
		return "lambertconic"
	case strings.HasPrefix(method, "mercator"):
		return "mercator"
	}
	return "-"
}

func fingerprint(system *node, datum string) string {
	projection := strings.Replace(system.first("PROJECTION", "METHOD").name(), "gausskruger", "transversemercator", 1)
	parts := []string{datum, projection, fmt.Sprintf("%.6g %.8g", system.first("PRIMEM").number(), unitOf(system).number())}
	for _, parameter := range system.all("PARAMETER") {
		// The two standard parallels may come in either order.
		parts = append(parts, fmt.Sprintf("%s=%.9g", strings.TrimRight(parameter.name(), "12"), parameter.number()))
	}
	slices.Sort(parts)
	return hashOf(fmt.Sprintf("%s %.0f", parts, system.first("SPHEROID", "ELLIPSOID").number()))
}

func hashOf(text string) string {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(text)) // a hash takes any write
	return strconv.FormatUint(hash.Sum64()%(1<<41), 36)
}

// angleNoise is what writers lose of an angle in degrees by rounding: about a metre.
const angleNoise = 1e-5

// contradicts reports whether something that both know differs by more than rounding.
func (d definition) contradicts(other definition) bool {
	apart := func(a, b, tolerance float64) bool { return math.Abs(a-b) > tolerance }
	lacks := func(some, all []float64) bool {
		return slices.ContainsFunc(some, func(a float64) bool {
			return !slices.ContainsFunc(all, func(b float64) bool { return !apart(a, b, angleNoise) })
		})
	}
	projected := d.method != "-" && other.method != "-"
	if d.method == "mercator" && (d.scale > 0 || other.scale > 0) { // a scale stands for a parallel
		d.latitudes = other.latitudes
	}
	return apart(d.unit, other.unit, 1e-6*d.unit) ||
		apart(d.semiMajorAxis, other.semiMajorAxis, 1) ||
		apart(d.centralMeridian, other.centralMeridian, angleNoise) ||
		apart(d.falseEasting, other.falseEasting, 1) ||
		apart(d.falseNorthing, other.falseNorthing, 1) ||
		apart(d.scale, other.scale, 1e-6) ||
		d.primeMeridian == 0 && math.Abs(other.primeMeridian) > 0 || other.primeMeridian == 0 && math.Abs(d.primeMeridian) > 0 ||
		projected && (d.method != other.method || lacks(d.latitudes, other.latitudes) || lacks(other.latitudes, d.latitudes))
}
