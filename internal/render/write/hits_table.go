package write

import (
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/render/geojsonout"
	"github.com/rectcheck/rectcheck/layout"
)

// hitColumn is a flat attribute of hits that does not come from the input's own columns.
type hitColumn struct {
	name  string
	value func(*Hit) value
}

// attributeNames lists the columns of all the tables, each once.
func (l *hitList) attributeNames() (names []string) {
	for _, table := range l.query.Tables {
		for column := range attributes(table) {
			if !slices.Contains(names, column.Name) {
				names = append(names, column.Name)
			}
		}
	}
	return names
}

// hitColumns depends on the kind of input, never on the hits. A name that an attribute has gets
// "hit_" in front.
func (l *hitList) hitColumns(withBox bool) (columns []hitColumn) {
	taken := l.attributeNames()
	add := func(wanted bool, name string, of func(*Hit) value) {
		for slices.ContainsFunc(taken, func(other string) bool { return strings.EqualFold(other, name) }) {
			name = "hit_" + name
		}
		if wanted {
			columns = append(columns, hitColumn{name, of})
		}
	}
	add(l.query.Batch, "query", func(h *Hit) value { return numberIf(true, float64(h.Query)) })
	add(len(l.query.Tables) != 1, "layer", func(h *Hit) value { return value{text: h.Layer} })
	add(!l.isMap(), "path", func(h *Hit) value { return value{text: h.Path} })
	add(true, "index", func(h *Hit) value { return numberIf(true, float64(h.Index)) })
	for i, name := range []string{"xmin", "ymin", "xmax", "ymax"} {
		add(withBox, name, func(h *Hit) value { return numberIf(!h.NoGeometry, h.Box[i]) })
	}
	add(!l.isMap(), "text", func(h *Hit) value {
		if h.Label == nil {
			return value{}
		}
		return value{text: h.Label.Text}
	})
	return columns
}

func (l *hitList) writeCSV() {
	switch {
	case l.countsEach():
		l.raw("query,count\n")
		for query, count := range l.query.Counts {
			l.integer(int64(query)).raw(",").integer(count).raw("\n")
		}
	case l.query.CountOnly:
		l.raw("count\n").integer(l.query.Count).raw("\n")
	default:
		l.csvHits()
	}
}

func (l *hitList) csvHits() {
	columns, names := l.hitColumns(true), l.attributeNames()
	for i, c := range columns {
		l.separate(i, ",").raw(c.name)
	}
	for _, name := range names {
		l.raw(",").csvText(name)
	}
	l.raw("\n")
	placed := map[*layout.Table][]*layout.Column{} // each table's columns, in the order of names
	for _, table := range l.query.Tables {
		placed[table] = make([]*layout.Column, len(names))
		for column := range attributes(table) {
			placed[table][slices.Index(names, column.Name)] = column
		}
	}
	for _, hit := range l.hits() {
		for i, c := range columns {
			l.separate(i, ",")
			l.csvValue(c.value(hit))
		}
		for _, column := range placed[hit.Table] {
			if l.raw(","); column != nil {
				l.csvValue(value{text: column.Values[hit.Index]})
			}
		}
		l.raw("\n")
	}
}

// writeGeoJSON writes each hit with its true shape and its attributes.
func (l *hitList) writeGeoJSON() {
	features := geojsonout.NewWriter(l.output, "hits", l.coordinateSystem())
	columns := l.hitColumns(false)
	var properties []geojsonout.Property
	for _, hit := range l.hits() {
		properties = properties[:0]
		for _, c := range columns {
			properties = appendProperty(properties, c.name, c.value(hit))
		}
		for column := range attributes(hit.Table) {
			properties = append(properties, geojsonout.Cell(column, hit.Index))
		}
		l.fail(features.Write(hit.Geometry(), properties...))
	}
	l.fail(features.Close())
}
