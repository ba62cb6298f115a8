package write

import (
	"cmp"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// writeLyrdb writes KLayout's marker database: a category for each rule, and an item for each
// finding in its top cell's frame. KLayout needs the categories and cells before the items.
func writeLyrdb(d *document) {
	tops := d.result.Tops
	if len(tops) == 0 {
		tops = []string{""}
	}
	d.raw(xmlHeader+"<report-database>\n").element("description", strings.Join(append([]string{d.title() + ".", d.summary()}, d.remarks()...), " "))
	d.raw("\n").element("original-file", d.subject().Path).raw("\n").element("generator", "rectcheck")
	d.raw("\n").element("top-cell", lyrdbCell(tops[0])).raw("\n<tags/>\n<categories>\n")
	categories := make([]string, len(d.result.Rules))
	for i, rule := range d.result.Rules {
		name := cmp.Or(rule.ID, rule.Kind)
		categories[i] = lyrdbQuote(name)
		d.raw(" <category>").element("name", name).element("description", about(&rule)).raw("</category>\n")
	}
	d.raw("</categories>\n<cells>\n")
	for _, top := range tops {
		d.raw(" <cell>").element("name", lyrdbCell(top)).raw("</cell>\n")
	}
	d.raw("</cells>\n<items>\n")
	for rule, f := range d.findings() {
		d.raw(" <item>").element("category", categories[rule]).element("cell", lyrdbCell(cmp.Or(f.Top, tops[0])))
		d.raw("<visited>false</visited><multiplicity>1</multiplicity><values>")
		d.lyrdbMarker(f)
		d.element("value", "text: "+lyrdbQuote(d.message(&d.result.Rules[rule], f))).raw("</values></item>\n")
	}
	d.raw("</items>\n</report-database>\n")
}

func lyrdbCell(name string) string { return cmp.Or(name, "TOP") }

// lyrdbQuote keeps KLayout from reading a dot in a name as a step to a sub-category.
func lyrdbQuote(s string) string {
	s = strings.ReplaceAll(safetext.Line(s), `\`, `\\`)
	return "'" + strings.ReplaceAll(s, "'", `\'`) + "'"
}

func (d *document) lyrdbMarker(f *result.Finding) {
	if len(f.Edges) > 0 {
		d.raw("<value>").raw(strings.ReplaceAll(markerKind(f), " ", "-")).raw(": ")
		for i, edge := range f.Edges {
			d.separate(i, "/").raw("(")
			d.lyrdbPoints(ringOf(edge[:]))
			d.raw(")")
		}
		d.raw("</value>")
		return
	}
	if len(f.Outline) == 0 {
		d.raw("<value>box: (")
		d.lyrdbPoints(layout.Ring{{X: f.Box[0], Y: f.Box[1]}, {X: f.Box[2], Y: f.Box[3]}})
		d.raw(")</value>")
		return
	}
	for _, polygon := range markerOf(f).Polygons {
		d.raw("<value>polygon: (")
		for i, ring := range polygon {
			d.separate(i, "/")
			d.lyrdbPoints(ring)
		}
		d.raw(")</value>")
	}
}

func (d *document) lyrdbPoints(points layout.Ring) {
	for i, p := range points {
		d.separate(i, ";").number(p.X).raw(",").number(p.Y)
	}
}
