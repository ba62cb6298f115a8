// Package gpkgout writes a GeoPackage, version 1.3, with one table of features.
package gpkgout

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strconv"
	"strings"

	_ "modernc.org/sqlite" // the driver

	"github.com/rectcheck/rectcheck/layout"
)

// Table is what to write. Its names are the program's own, and need no escaping.
type Table struct {
	Name    string
	CRS     layout.CRS
	Columns []Column
	Rows    iter.Seq2[layout.Feature, []any] // with a value for each column; nil is NULL
}

// Column is an attribute, whose Type is TEXT, INTEGER or REAL.
type Column struct{ Name, Type string }

// schema has the tables that the standard requires. The time of the last change is fixed, so that
// the same findings give the same file.
const schema = `PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10300;
CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
	organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
	description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
	min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
	column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
	srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
	PRIMARY KEY (table_name, column_name));
INSERT INTO gpkg_spatial_ref_sys VALUES
	('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
	('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
	('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' ||
		'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);`

// Write builds the database in a temporary file, since SQLite cannot stream, and copies that to w.
func Write(ctx context.Context, w io.Writer, table *Table) error {
	file, err := os.CreateTemp("", "rectcheck-*.gpkg")
	if err != nil {
		return err
	}
	defer func() { _, _ = file.Close(), os.Remove(file.Name()) }() // it is only read, and of no further use
	db, err := sql.Open("sqlite", file.Name()+"?_pragma=journal_mode(OFF)&_pragma=synchronous(OFF)")
	if err != nil {
		return err
	}
	if err := errors.Join(fill(ctx, db, table), db.Close()); err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	_, err = io.Copy(w, file)
	return err
}

func fill(ctx context.Context, db *sql.DB, table *Table) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // it fails after a commit
	s := systemOf(table.CRS)
	columns := "fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom GEOMETRY"
	for _, c := range table.Columns {
		columns += fmt.Sprintf(", %q %s", c.Name, c.Type)
	}
	exec := func(statement string, arguments ...any) {
		if err == nil {
			_, err = tx.ExecContext(ctx, statement, arguments...)
		}
	}
	exec(schema + fmt.Sprintf("CREATE TABLE %q (%s)", table.Name, columns))
	exec(`INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)`,
		s.name, s.id, s.authority, s.id, s.definition)
	exec(`INSERT INTO gpkg_contents (table_name, data_type, identifier, last_change, srs_id)
		VALUES (?1, 'features', ?1, '1970-01-01T00:00:00.000Z', ?2)`, table.Name, s.id)
	exec(`INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 'GEOMETRY', ?, 0, 0)`, table.Name, s.id)
	if err != nil {
		return err
	}
	insert, err := tx.PrepareContext(ctx,
		fmt.Sprintf("INSERT INTO %q VALUES (NULL, ?%s)", table.Name, strings.Repeat(", ?", len(table.Columns))))
	if err != nil {
		return err
	}
	for feature, values := range table.Rows {
		if _, err := insert.ExecContext(ctx, append([]any{blobOf(feature, s.id)}, values...)...); err != nil {
			return err
		}
	}
	return tx.Commit()
}

// system is a row of gpkg_spatial_ref_sys.
type system struct {
	id                          int32
	name, authority, definition string
}

// systemOf leaves a code without a definition for the reader to look up.
func systemOf(crs layout.CRS) system {
	const undefined, wgs84, own = -1, 4326, 100000
	s := system{own, cmp.Or(crs.Code, "unnamed"), "NONE", cmp.Or(crs.WKT, "undefined")}
	authority, digits, _ := strings.Cut(crs.Code, ":")
	switch code, err := strconv.ParseInt(digits, 10, 32); {
	case err == nil && code > 0:
		s.id, s.authority = int32(code), authority
	case crs.WKT != "":
	case crs.Degrees:
		s.id = wgs84
	case crs.Metres > 0:
		s.definition = fmt.Sprintf(`LOCAL_CS["unknown",UNIT["unit",%v]]`, crs.Metres)
	default:
		s.id = undefined
	}
	return s
}
