package geopackage

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/rectcheck/rectcheck/formats/internal/maptable/tabletest"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

const (
	// well is the point (1, 2) behind a header without an envelope.
	well   = "x'47500001346C00000101000000000000000000F03F0000000000000040'"
	schema = `PRAGMA page_size = 512;
		CREATE TABLE gpkg_spatial_ref_sys (srs_id INTEGER PRIMARY KEY, organization, organization_coordsys_id, definition);
		INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 27700, 'undefined'), (0, 'NONE', 0, 'undefined');
		CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
		INSERT INTO gpkg_geometry_columns VALUES ('we"lls', 'GEOM', 7), ('deep', 'geom', 0);
		CREATE TABLE "we""lls" (fid INTEGER PRIMARY KEY, geom BLOB, dug DATE, dry BOOLEAN, depth REAL);
		INSERT INTO "we""lls" VALUES (9007199254740993, NULL, NULL, NULL, NULL), (3, ` + well + `, '2024-01-31', 1, 12.5);
		CREATE VIEW deep AS SELECT geom FROM "we""lls" WHERE depth > 10;`
	shownWells = "line[{1 2}] fid=3 dug=\"2024-01-31\" dry=\"true\" depth=12.5\nnone fid=9007199254740993 dug=\"\" dry=\"\" depth="
)

// create returns a database that stays open, as an editor would keep it.
func create(t testing.TB, statements string) (path string, data []byte) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "a #1 100%.gpkg")
	db, err := sql.Open("sqlite", path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	if _, err = db.ExecContext(t.Context(), "PRAGMA synchronous = OFF;"+schema+statements); err == nil {
		data, err = os.ReadFile(path)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path, data
}

func showFirst(tables []*layout.Table, warnings []string, err error) string {
	return tabletest.Show(append(tables, nil)[0], warnings, err)
}

func TestTablesAndViews(t *testing.T) {
	path, data := create(t, "")
	tabletest.Expect(t, "in memory", showFirst(Read(t.Context(), data, tabletest.Options())), shownWells)
	tables, _, err := ReadFile(t.Context(), path, tabletest.Options())
	if err != nil || len(tables) != 2 {
		t.Fatal(tables, err)
	}
	tabletest.Expect(t, "the table", tabletest.Show(tables[0], nil, nil), shownWells)
	tabletest.Expect(t, "the view", tabletest.Show(tables[1], nil, nil), "line[{1 2}]")
	if tables[0].Name != `we"lls` || tables[0].CRS.Code != "EPSG:27700" || tables[1].CRS != (layout.CRS{}) {
		t.Errorf("got %+v and %+v", tables[0], tables[1])
	}
}

func TestEditsInTheLogAreSeen(t *testing.T) {
	path, data := create(t, `PRAGMA journal_mode = WAL; DELETE FROM "we""lls" WHERE fid > 3`)
	tabletest.Expect(t, "with its log", showFirst(ReadFile(t.Context(), path, tabletest.Options())), "line[{1 2}] fid=3 …depth=12.5")
	tabletest.Expect(t, "without", showFirst(Read(t.Context(), data, tabletest.Options())), shownWells)
}

func TestDamageIsRefused(t *testing.T) {
	for statements, want := range map[string]string{
		`UPDATE "we""lls" SET geom = substr(` + well + `, 1, 20) WHERE fid > 3`: `error: table "we\"lls", feature 1: the geometry is cut off`,
		`UPDATE "we""lls" SET geom = 'POINT (1 2)'`:                             `error: …feature 0: …GeoPackage's header`,
		`UPDATE gpkg_geometry_columns SET column_name = 'shape'`:                `error: …no such column…`,
		`DROP TABLE gpkg_geometry_columns`:                                      `error: this SQLite database is no GeoPackage…`,
	} {
		_, data := create(t, statements)
		tabletest.Expect(t, statements, showFirst(Read(t.Context(), data, tabletest.Options())), want)
	}
	_, data := create(t, "")
	for size := 16; size < len(data); size += 97 {
		tabletest.Expect(t, "cut off", showFirst(Read(t.Context(), slices.Clone(data[:size]), tabletest.Options())), "error: …cut off…")
	}
}

func TestOtherLayersDoNotBlock(t *testing.T) {
	_, data := create(t, `INSERT INTO gpkg_geometry_columns VALUES ('gone', 'geom', 0), ('bad', 'geom', 0);
		CREATE TABLE bad (geom); INSERT INTO bad VALUES ('junk')`)
	options := tabletest.Options()
	tabletest.Expect(t, "all", showFirst(Read(t.Context(), data, options)), `error: table "bad"…`)
	options.Tables = func(name string) bool { return name != "bad" }
	tables, warnings, err := Read(t.Context(), data, options)
	tabletest.Expect(t, "some", showFirst(tables, warnings, err), shownWells+"\nwarning: …\"gone\"…")
	if len(tables) != 3 || !tables[2].Unread {
		t.Errorf("got %+v", tables)
	}
}

func TestEndlessViewMeetsTheLimit(t *testing.T) {
	_, data := create(t, `DROP VIEW deep; CREATE VIEW deep AS WITH RECURSIVE n(geom) AS (SELECT NULL UNION ALL SELECT geom FROM n) SELECT * FROM n`)
	options := tabletest.Options()
	options.Limits.Bytes = 1 << 20
	if _, _, err := Read(t.Context(), data, options); !errors.Is(err, input.ErrLimit) {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	_, data := create(f, "")
	f.Add(data)
	f.Fuzz(func(t *testing.T, data []byte) {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
		defer cancel()
		tables, _, _ := Read(ctx, slices.Clone(data), tabletest.Options())
		for _, table := range tables {
			tabletest.CheckModel(t, table)
		}
	})
}
