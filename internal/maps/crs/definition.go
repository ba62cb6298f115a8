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
	// unit is in metres; 0 stands for degrees.
	unit float64
	// The rest mean the same in every dialect of well-known text. Lengths are in metres.
	semiMajorAxis, centralMeridian, falseEasting, falseNorthing float64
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
	d := definition{fingerprint(system), unitOf(system).number(), nan, nan, nan, nan}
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
		switch parameter.name() {
		case "centralmeridian", "longitudeofnaturalorigin", "longitudeoffalseorigin":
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

func fingerprint(system *node) string {
	projection := strings.Replace(system.first("PROJECTION", "METHOD").name(), "gausskruger", "transversemercator", 1)
	parts := []string{datumOf(system), projection, fmt.Sprintf("%.6g %.8g", system.first("PRIMEM").number(), unitOf(system).number())}
	for _, parameter := range system.all("PARAMETER") {
		// The two standard parallels may come in either order.
		parts = append(parts, fmt.Sprintf("%s=%.9g", strings.TrimRight(parameter.name(), "12"), parameter.number()))
	}
	slices.Sort(parts)
	hash := fnv.New64a()
	_, _ = fmt.Fprint(hash, parts, fmt.Sprintf("%.0f", system.first("SPHEROID", "ELLIPSOID").number())) // a hash takes any write
	return strconv.FormatUint(hash.Sum64()%(1<<46), 36)
}

// contradicts reports whether a number that both know differs by more than rounding.
func (d definition) contradicts(other definition) bool {
	apart := func(a, b, tolerance float64) bool { return math.Abs(a-b) > tolerance }
	return apart(d.unit, other.unit, 1e-4*d.unit) ||
		apart(d.semiMajorAxis, other.semiMajorAxis, 1) ||
		apart(d.centralMeridian, other.centralMeridian, 1e-3) ||
		apart(d.falseEasting, other.falseEasting, 1) ||
		apart(d.falseNorthing, other.falseNorthing, 1)
}
