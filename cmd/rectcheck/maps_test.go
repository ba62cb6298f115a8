package main

import (
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestALayerThatNobodyAskedForBlocksNothing(t *testing.T) {
	folder := samples(t)
	rectcheck(t, folder, "overlaps", "parcels.geojson", "--output", "two.gpkg").wantExit(t, 1)
	db, err := sql.Open("sqlite", filepath.Join(folder, "two.gpkg"))
	must(t, err)
	_, err = db.ExecContext(t.Context(), `CREATE TABLE broken (fid INTEGER PRIMARY KEY, geom BLOB);
		INSERT INTO broken VALUES (1, x'4750ff');
		INSERT INTO gpkg_geometry_columns VALUES ('broken', 'geom', 'GEOMETRY', -1, 0, 0)`)
	must(t, err)
	must(t, db.Close())
	must(t, os.WriteFile(filepath.Join(folder, "d.toml"), []byte("[[rule]]\nid='v'\nkind='valid'\nlayer='overlaps'"), 0o600))
	for line, want := range map[string]int{
		"overlaps two.gpkg": 2,
		"overlaps two.gpkg --layer overlaps --against broken":  2,
		"overlaps parcels.geojson two.gpkg --against overlaps": 1,
		"overlaps two.gpkg parcels.geojson --layer Overlaps":   1,
		"check two.gpkg --rules d.toml":                        0,
		"query two.gpkg --layer overlaps":                      0,
		"diff two.gpkg two.gpkg --layer overlaps":              0,
		"convert two.gpkg --layer overlaps":                    0,
	} {
		rectcheck(t, folder, strings.Fields(line)...).wantExit(t, want)
	}
}
