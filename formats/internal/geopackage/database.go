package geopackage

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	_ "modernc.org/sqlite" // the driver

	"github.com/rectcheck/rectcheck/formats/internal/maptable"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// ReadFile reads the GeoPackage at path, together with the changes that an editor has so far
// saved only in its write-ahead log. It returns the tables and their warnings.
func ReadFile(ctx context.Context, path string, options maptable.Options) ([]*layout.Table, []string, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		return nil, nil, err
	}
	// As immutable, the file needs no lock and gets no other files beside it.
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: "mode=ro&immutable=1"}
	for _, suffix := range []string{"-wal", "-journal"} {
		if log, err := os.Stat(path + suffix); err == nil && log.Size() > 0 {
			address.RawQuery = "mode=ro&_pragma=busy_timeout(5000)"
		}
	}
	return read(ctx, address.String(), nil, options)
}

// Read is ReadFile for a GeoPackage in memory, whose header it changes.
func Read(ctx context.Context, data []byte, options maptable.Options) ([]*layout.Table, []string, error) {
	const versionsAt, withoutLog = 18, "\x01\x01"
	if len(data) > versionsAt {
		copy(data[versionsAt:], withoutLog)
	}
	options.Size = int64(len(data))
	return read(ctx, ":memory:", data, options)
}

func read(ctx context.Context, address string, data []byte, options maptable.Options) ([]*layout.Table, []string, error) {
	pool, err := sql.Open("sqlite", address)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = pool.Close() }() // nothing was written
	connection, err := pool.Conn(ctx)
	if err != nil {
		return nil, nil, damaged(err)
	}
	defer func() { _ = connection.Close() }()
	r := reader{connection: connection, options: options}
	if err := r.prepare(ctx, data); err != nil {
		return nil, nil, damaged(err)
	}
	tables, err := r.tables(ctx)
	if err != nil {
		return nil, nil, damaged(err)
	}
	return tables, r.warnings, nil
}

func (r *reader) prepare(ctx context.Context, data []byte) error {
	if data != nil {
		err := r.connection.Raw(func(driver any) error {
			loader, ok := driver.(interface{ Deserialize([]byte) error })
			if !ok {
				return errors.ErrUnsupported
			}
			return loader.Deserialize(data)
		})
		if err != nil {
			return err
		}
	}
	// These are SQLite's advice for a file of unknown origin.
	_, err := r.connection.ExecContext(ctx, "PRAGMA cell_size_check = ON; PRAGMA trusted_schema = OFF")
	return err
}

// damaged words an error of SQLite's.
func damaged(err error) *input.Error {
	if _, ours := errors.AsType[*input.Error](err); ours || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return input.From(err)
	}
	return input.Malformed("the GeoPackage is cut off or damaged: %v", err)
}

// query calls visit with each row, whose values are nil, int64, float64, string or []byte.
func (r *reader) query(ctx context.Context, visit func(values []any) error, statement string, arguments ...any) error {
	rows, err := r.connection.QueryContext(ctx, statement, arguments...)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }() // Err has the same error
	names, err := rows.Columns()
	if err != nil {
		return err
	}
	values, targets := make([]any, len(names)), make([]any, len(names))
	for i := range values {
		targets[i] = &values[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		if err := visit(values); err != nil {
			return err
		}
	}
	return rows.Err()
}

// texts returns the rows of a small query, with an empty string for NULL.
func (r *reader) texts(ctx context.Context, statement string, arguments ...any) (rows [][]string, err error) {
	err = r.query(ctx, func(values []any) error {
		row := make([]string, len(values))
		for i, value := range values {
			text, _ := maptable.AppendValue(nil, value)
			row[i] = string(text)
		}
		rows = append(rows, row)
		return r.spend(values)
	}, statement, arguments...)
	return rows, err
}

func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
