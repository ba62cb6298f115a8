package write

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// hitList is the result of a query on its way to one output. Its document has what such a
// result shares with any other.
type hitList struct {
	*document
	query Query
}

// Query is the result of a query. Its Hits take the place of those of the QueryResult.
type Query struct {
	*result.QueryResult
	Hits iter.Seq2[*Hit, error]
}

// Hit is a hit with a way to get its true shape. It is valid until the next.
type Hit struct {
	result.Hit
	Geometry func() layout.Feature
}

// Hits streams the result of a query to w as "text", "json", "csv" or "geojson".
func Hits(ctx context.Context, w io.Writer, formatName string, query Query, options Options) error {
	shared := &result.Result{
		Command: "query", Inputs: []result.Input{query.Input}, Tops: query.Tops, Unit: query.Unit, DBU: query.DBU,
		CRS: query.CRS, IDField: query.IDField,
	}
	l := &hitList{&document{newOutput(ctx, w), shared, options}, query}
	switch strings.ToLower(formatName) {
	case "text":
		l.writeText()
	case "json":
		l.writeJSON()
	case "csv":
		l.writeCSV()
	case "geojson":
		if query.CountOnly {
			return errors.New("geojson needs the list of hits, which --count leaves out")
		}
		l.writeGeoJSON()
	default:
		return fmt.Errorf("%w %q for a query: choose from text, json, csv, geojson", ErrFormat, formatName)
	}
	return l.close()
}

// hits yields each hit, valid until the next, after its position. It ends once the output has failed.
func (l *hitList) hits() iter.Seq2[int, *Hit] {
	return func(yield func(int, *Hit) bool) {
		position := 0
		for hit, err := range l.query.Hits {
			if l.fail(err); l.err != nil {
				return
			}
			if !yield(position, hit) {
				return
			}
			position++
		}
	}
}

// countsEach reports whether the count of each query stands in for the hits.
func (l *hitList) countsEach() bool { return l.query.CountOnly && l.query.Counts != nil }

// attributes yields the columns of a table that were read. A nil table has none.
func attributes(table *layout.Table) iter.Seq[*layout.Column] {
	return func(yield func(*layout.Column) bool) {
		for i := 0; table != nil && i < len(table.Columns); i++ {
			if table.Columns[i].Values != nil && !yield(&table.Columns[i]) {
				return
			}
		}
	}
}

func (l *hitList) writeText() {
	r := l.query
	l.line(bold, l.title())
	if scope := l.scope(); scope != "" {
		l.line("", scope)
	}
	var list table
	for position, hit := range l.hits() {
		if position == l.examples() {
			break
		}
		list.add(l.textCells(hit)...)
	}
	left := r.Count - int64(len(list.rows))
	if l.countsEach() {
		list.rightAligned, left = []bool{false, true}, 0
		for query, count := range r.Counts {
			list.add("query "+strconv.Itoa(query), commas(count))
		}
	}
	if len(list.rows) > 0 {
		l.raw("\n")
		list.write(l.output, "  ")
		if left > 0 {
			l.line(faint, "  and "+commas(left)+" more, left out here; --format csv, json or geojson lists them")
		}
	}
	l.raw("\n")
	l.textSeconds(l.options, r.Seconds)
	summary := counted(r.Count, "hit")
	switch {
	case r.Batch && r.Queries == 1:
		summary += " in 1 query"
	case r.Batch:
		summary += " in " + commas(int64(r.Queries)) + " queries"
	}
	l.line(bold, summary+".")
}

func (l *hitList) textCells(hit *Hit) []string {
	const mostAttributes, longestValue = 6, 40
	query, name, place, details := "", l.shapeName(&hit.Shape), "", []string{}
	if l.query.Batch {
		query = "query " + strconv.Itoa(hit.Query)
	}
	if len(l.query.Tables) > 1 {
		name = hit.Layer + " " + name
	}
	if !hit.NoGeometry {
		place = "at " + window(hit.Box)
	}
	if hit.Label != nil {
		details = append(details, "label "+strconv.Quote(hit.Label.Text))
	}
	for column := range attributes(hit.Table) {
		if value := []rune(column.Values[hit.Index]); len(value) > longestValue {
			details = append(details, column.Name+"="+string(value[:longestValue])+"…")
		} else if len(value) > 0 {
			details = append(details, column.Name+"="+string(value))
		}
	}
	if len(details) > mostAttributes {
		details = slices.Replace(details, mostAttributes, len(details), "…")
	}
	return []string{query, name, place, strings.Join(details, ", ")}
}
