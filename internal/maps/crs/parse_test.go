package crs

import (
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/layout"
)

const (
	esriDegrees = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
	esriZone18  = `PROJCS["WGS_1984_UTM_Zone_18N",` + esriDegrees + `,PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],` +
		`PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-75.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`
	secondEditionZone18 = `PROJCRS["mine",BASEGEOGCRS["x",DATUM["y",ELLIPSOID["z",6378.137,298.257223563,LENGTHUNIT["km",1000]]],PRIMEM["Greenwich",0]],
		CONVERSION["c",METHOD["Transverse Mercator"],PARAMETER["Longitude of natural origin",285,ANGLEUNIT["degree",0.0174532925199433]],
		PARAMETER["False easting",500,LENGTHUNIT["km",1000]]],CS[Cartesian,2],AXIS["E",east,LENGTHUNIT["metre",1]]]`
)

func TestParse(t *testing.T) {
	degrees := layout.CRS{Code: "EPSG:4326", Degrees: true}
	zone18 := layout.CRS{Code: "EPSG:32618", Planar: true, Metres: 1}
	for text, want := range map[string]layout.CRS{
		"":                               {},
		unknownSystem:                    {},
		"Mars":                           {Code: "Mars"},
		"urn:ogc:def:crs:OGC:1.3:CRS84":  degrees,
		esriDegrees:                      degrees,
		"epsg:4269":                      {Code: "EPSG:4269", Degrees: true},
		"EPSG:4807":                      {Code: "EPSG:4807", Planar: true}, // in grads
		"EPSG:2263":                      {Code: "EPSG:2263", Planar: true, Metres: 0.304800609601219},
		"EPSG:900913":                    {Code: "EPSG:3857", Planar: true, Metres: 1},
		"urn:ogc:def:crs:EPSG:6.6:32618": zone18,
		"http://www.opengis.net/def/crs/EPSG/0/32618":    zone18,
		"urn:ogc:def:crs,crs:EPSG::32618,crs:EPSG::5703": zone18,
		esriZone18: zone18,
		esriZone18 + `,VERTCS["h",UNIT["Foot",0.3048]]`: zone18,
		secondEditionZone18:                             {Planar: true, Metres: 1},
	} {
		got := Parse(text)
		if got.WKT = ""; got != want {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

func TestDiffer(t *testing.T) {
	ownDatum := strings.Replace(esriZone18, "D_WGS_1984", "D_Mine", 1)
	for _, c := range []struct {
		a, b   string
		differ bool
	}{
		{esriZone18, "EPSG:32618", false},
		{esriDegrees, "OGC:CRS84", false},
		{secondEditionZone18, "EPSG:32618", false},
		{ownDatum, secondEditionZone18, false},
		{"EPSG:31467", "EPSG:5677", false}, // only the order of the axes
		{"EPSG:27700", "EPSG:7405", false}, // only a height
		{"", "EPSG:27700", false},
		{"Mars", "EPSG:27700", false},
		{esriZone18, "EPSG:32617", true},
		{esriZone18, "EPSG:26918", true},
		{ownDatum, "EPSG:32718", true},
		{secondEditionZone18, "EPSG:32617", true},
		{secondEditionZone18, esriDegrees, true},
		{"EPSG:3857", "EPSG:3395", true},
		{`LOCAL_CS["a",UNIT["foot",0.3048]]`, "EPSG:27700", true},
	} {
		if a, b := Parse(c.a), Parse(c.b); Differ(a, b) != c.differ || Differ(b, a) != c.differ {
			t.Errorf("%s and %s: want %v", Describe(a), Describe(b), c.differ)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"urn:ogc:def:crs:EPSG::27700", esriZone18, secondEditionZone18} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		system := Parse(text)
		if system.Degrees && system.Planar || !(system.Metres >= 0) || Describe(system) == "" {
			t.Fatalf("got %+v", system)
		}
		Differ(system, Parse(GeoJSONName(system)))
	})
}
