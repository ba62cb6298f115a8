package crs

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/rectcheck/rectcheck/layout"
)

// likeness is how two systems relate.
type likeness int

const (
	same      likeness = iota
	near               // only the datums differ, by about 2 m at most
	uncertain          // nothing that both state differs, but that is not all
	different
)

// Differ reports whether two systems are known to differ, however slightly.
func Differ(a, b layout.CRS) bool {
	l := compare(a, b)
	return l == near || l == different
}

// FarApart is Differ, but passes over datums that are within about 2 m of each other.
func FarApart(a, b layout.CRS) bool { return compare(a, b) == different }

func compare(a, b layout.CRS) likeness {
	if a == b || a.Code != "" && a.Code == b.Code {
		return same
	}
	if a.Degrees && b.Planar || a.Planar && b.Degrees {
		return different
	}
	first, firstListed := definitionOf(a)
	second, secondListed := definitionOf(b)
	if first.contradicts(second) || firstListed && secondListed && first.projection != second.projection {
		return different
	}
	one, other := datumNamed(first.datum), datumNamed(second.datum)
	switch known := one.name != "" && other.name != ""; {
	case known && one != other && (!one.nearWGS84 || !other.nearWGS84):
		return different
	case first.fingerprint == second.fingerprint && first.datum != "-":
		return same
	case !known || first.projection != second.projection && !a.Degrees:
		return uncertain
	case one != other:
		return near
	}
	return same
}

func definitionOf(system layout.CRS) (d definition, listed bool) {
	if d, listed = lookUp(system.Code); listed {
		return d, true
	}
	d = define(horizontal(parseWKT(system.WKT)))
	if system.Metres > 0 {
		d.unit = system.Metres
	}
	return d, false
}

// Side is one of two layers that are to be laid over each other.
type Side struct {
	Label string // for messages
	File  *layout.File
	Table *layout.Table
}

// system takes GeoJSON that names none for WGS 84, as its standard says.
func (s Side) system() layout.CRS {
	if s.File != nil && s.File.Format == "geojson" && s.Table.CRS == (layout.CRS{Degrees: true}) {
		return layout.CRS{Code: wgs84, Degrees: true}
	}
	return s.Table.CRS
}

func isStated(system layout.CRS) bool { return system.Code != "" || system.WKT != "" }

// Match returns an error if the coordinates of two layers cannot be compared, and a warning if
// that is in doubt.
func Match(a, b Side) (warning string, err error) {
	if a.Table == b.Table {
		return "", nil
	}
	first, second := a.system(), b.system()
	l := compare(first, second)
	if l == different {
		return "", fmt.Errorf("%s is in %s, but %s is in %s; %s", a.Label, Describe(first), b.Label, Describe(second), remedy(a, b))
	}
	if l != same || !first.Planar {
		if err := checkMagnitudes(a, b); err != nil {
			return "", err
		}
	}
	both := fmt.Sprintf("%s is in %s, and %s in %s", a.Label, inWords(first), b.Label, inWords(second))
	switch {
	case l == near:
		return both + ": their datums are within about 2 m of each other, and are taken as the same", nil
	case l == uncertain && (isStated(first) || isStated(second) || first.Degrees != second.Degrees):
		return both + ": they are taken as the same; if they are, say so with --crs", nil
	}
	return "", nil
}

func inWords(system layout.CRS) string {
	if system == (layout.CRS{}) {
		return "an unknown coordinate system"
	}
	return Describe(system)
}

// checkMagnitudes refuses coordinates that can only be degrees beside some that cannot be.
func checkMagnitudes(a, b Side) error {
	const far = 10_000 // from the origin: too far for a drawing that is small enough to pass for degrees
	sides := [2]Side{a, b}
	reaches := [2]reach{reachOf(a.Table), reachOf(b.Table)}
	for i, small := range sides {
		large, system := sides[1-i], small.system()
		if !reaches[i].any || !reaches[1-i].any || system.Planar {
			continue
		}
		if reaches[i].degrees && (reaches[1-i].least > far || system.Degrees && !reaches[1-i].nearlyDegrees) {
			return fmt.Errorf("the coordinates of %s look like degrees, but those of %s cannot be; %s",
				small.Label, large.Label, remedy(large, small))
		}
	}
	return nil
}

// reach is how far a table's coordinates are from the origin.
type reach struct {
	any           bool
	degrees       bool    // all could be longitude and latitude
	nearlyDegrees bool    // most could, were the axes in either order
	least         float64 // the distance that most exceed
}

// reachOf looks at a sample of the rows, and is not swayed by a few strays at the origin.
func reachOf(table *layout.Table) reach {
	const samples = 1000
	var distances []float64
	r := reach{degrees: true}
	for row := 0; row < table.Len(); row += 1 + table.Len()/samples {
		if box, ok := table.Bounds(row); ok {
			x, y := max(-box[0], box[2]), max(-box[1], box[3])
			r.degrees = r.degrees && x <= 361 && y <= 91
			distances = append(distances, math.Max(x, y))
		}
	}
	if r.any = len(distances) > 0; r.any {
		slices.Sort(distances)
		r.least = distances[len(distances)/2]
		r.nearlyDegrees = r.least <= 361
	}
	return r
}

// remedy gives the command that brings one side into the system of the other.
func remedy(from, to Side) string {
	if to.system().Code == "" && from.system().Code != "" {
		from, to = to, from
	}
	source, target := from.system(), to.system()
	if target.Degrees && !isStated(target) {
		target.Code = wgs84
	}
	command, unknown := "ogr2ogr", "EPSG:CODE"
	if source.Degrees && !isStated(source) {
		command += " -s_srs " + wgs84
	} else if !isStated(source) || source.Degrees && !reachOf(from.Table).nearlyDegrees {
		command += " -s_srs " + unknown
	}
	path := "FILE"
	if from.File != nil {
		path = from.File.Path
	}
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	command += " -t_srs " + shellWord(cmp.Or(target.Code, target.WKT, unknown)) +
		" " + shellWord(stem+"-reprojected.gpkg") + " " + shellWord(path)
	if from.File != nil && len(from.File.Map.Tables) > 1 {
		command += " " + shellWord(from.Table.Name)
	}
	return "if they are in one system, name it with --crs; if not, reproject: " + command
}

func shellWord(text string) string {
	plain := func(char rune) bool {
		return unicode.IsLetter(char) || unicode.IsDigit(char) || strings.ContainsRune("_-./:", char)
	}
	if strings.TrimFunc(text, plain) == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
