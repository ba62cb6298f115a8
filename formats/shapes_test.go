package formats_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/paulmach/orb"
	orbtext "github.com/paulmach/orb/encoding/wkt"
	"github.com/twpayne/go-geom"
	geomtext "github.com/twpayne/go-geom/encoding/wkt"

	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/formats/internal/maptable/tabletest"
)

func ExampleFromOrb() {
	file, err := formats.FromOrb([]orb.Polygon{
		{{{0, 0}, {4, 0}, {0, 3}, {0, 0}}},
		{{{1, 1}, {5, 1}, {5, 2}, {1, 1}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Map.Tables[0].Bounds(1))
	// Output: [1 1 5 2] true
}

func ExampleFromGeom() {
	plot := geom.NewPolygonFlat(geom.XY, []float64{0, 0, 4, 0, 0, 3, 0, 0}, []int{8}).SetSRID(27700)
	file, err := formats.FromGeom([]geom.T{plot})
	if err != nil {
		log.Fatal(err)
	}
	table := file.Map.Tables[0]
	fmt.Println(table.CRS.Code, table.Feature(0).Polygons)
	// Output: EPSG:27700 [[[{0 0} {4 0} {0 3}]]]
}

func ExampleFromBoxes() {
	dies := []float64{
		0, 0, 0, 8, 6, 1, // xmin, ymin, zmin, xmax, ymax, zmax
		2, 2, 1, 7, 5, 2,
	}
	file, err := formats.FromBoxes(dies, "z")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Map.Tables[0].Bounds(1))
	// Output: [2 2 7 5] true
}

func TestShapesInMemoryEqualThoseInAFile(t *testing.T) {
	const text = "GEOMETRYCOLLECTION(POINT(1 2),MULTIPOINT((3 4),(5 6)),LINESTRING(0 0,1 1),MULTILINESTRING((2 2,3 3))," +
		"MULTIPOLYGON(((0 0,9 0,0 9,0 0),(1 1,2 1,1 2,1 1)),((7 7,8 7,7 8,7 7))))"
	want := showMap(readMapBytes(t, []byte("wkt;\n"+text+";\nPOINT EMPTY;\n"), formats.Options{}))
	fromOrb, orbErr := orbtext.Unmarshal(text)
	fromGeom, geomErr := geomtext.Unmarshal(text)
	if orbErr != nil || geomErr != nil {
		t.Fatal(orbErr, geomErr)
	}
	tabletest.Expect(t, "orb", showMap(formats.FromOrb([]orb.Geometry{fromOrb, nil})), want)
	tabletest.Expect(t, "go-geom", showMap(formats.FromGeom([]geom.T{fromGeom, (*geom.Polygon)(nil)})), want)
	tabletest.Expect(t, "a bound", showMap(formats.FromOrb([]orb.Bound{{Max: orb.Point{2, 1}}})), "polygon[[{0 0} {2 0} {2 1} {0 1}]]")
	tabletest.Expect(t, "with z", showMap(formats.FromGeom([]geom.T{geom.NewLineStringFlat(geom.XYZ, []float64{1, 2, 9, 3, 4, 9})})), "line[{1 2} {3 4}]")
}

func TestBadShapesInMemoryAreRefused(t *testing.T) {
	at := func(srid int) *geom.Point { return geom.NewPointFlat(geom.XY, []float64{1, 2}).SetSRID(srid) }
	for want, got := range map[string]string{
		"error: feature 1: …not finite":    showMap(formats.FromOrb([]orb.Point{{}, {math.NaN(), 0}})),
		"error: …EPSG:4326 and EPSG:27700": showMap(formats.FromGeom([]*geom.Point{at(4326), at(27700)})),
		"error: a box has 4 numbers…":      showMap(formats.FromBoxes([]float64{0, 0, 1})),
		"error: box 1: 3 to 2 is not…":     showMap(formats.FromBoxes([]float64{0, 0, 1, 1, 0, 3, 1, 2})),
		"error: box 0: 0 to +Inf is not…":  showMap(formats.FromBoxes([]float64{0, 0, math.Inf(1), 1})),
	} {
		tabletest.Expect(t, want, got, want)
	}
}
