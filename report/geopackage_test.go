package report

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
)

func TestGDALOpensTheGeoPackage(t *testing.T) {
	if _, err := exec.LookPath("ogrinfo"); err != nil {
		t.Skip("GDAL's ogrinfo is not installed")
	}
	const ownSystem = `PROJCS["mine",GEOGCS["g",DATUM["d",SPHEROID["s",6377397.155,299.1528128]],PRIMEM["Greenwich",0],` +
		`UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],` +
		`PARAMETER["central_meridian",11.5],UNIT["metre",1]]`
	triangle := [][][][2]float64{{{{0, 0}, {1, 0}, {0, 1}, {0, 0}}}}
	for system, want := range map[string]string{
		"EPSG:4326": `ID["EPSG",4326]]`, "EPSG:25832": `ID["EPSG",25832]]`,
		ownSystem: `origin",11.5`, "": "Undefined Cartesian",
	} {
		r := withFindings(&drc.Result{Command: "check", CRS: crs.Parse(system), Rules: []drc.RuleSummary{{ID: "r"}}},
			drc.Finding{Rule: "r", Kind: "gap", Area: 0.5, Outline: triangle,
				Neighbours: []drc.Shape{{ID: "a'); --"}, {Index: 3}}},
			drc.Finding{Rule: "r", Kind: "invalid", Reason: "why", Box: drc.Box{1, 2, 1, 2}, A: &drc.Shape{Index: 7}},
			drc.Finding{Rule: "r", Kind: "crossing", Lines: [][][2]float64{{{1, 2}}, {{3, 4}}}},
			drc.Finding{Rule: "r", Kind: "uncovered", Outline: triangle, Lines: [][][2]float64{{{1, 2}, {3, 4}}}})
		path := filepath.Join(t.TempDir(), "a.gpkg")
		check(t, WriteFile(t.Context(), path, "geopackage", r, Options{}))
		output, err := exec.CommandContext(t.Context(), "ogrinfo", "-al", path).CombinedOutput()
		check(t, err)
		wantNone(t, string(output), "Warning", "ERROR")
		wantText(t, string(output), want, "POLYGON ((0 0,1 0,0 1,0 0))", "area (Real) = 0.5", "= a'); --, #3", "POINT (1 2)",
			"reason (String) = why", "a_index (Integer64) = 7", "MULTIPOINT ((1 2),(3 4))", "0 0)),LINESTRING (1 2,3 4))")
	}
}
