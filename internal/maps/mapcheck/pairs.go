package mapcheck

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/internal/maps/dataset"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// tablePair is two tables to compare, or the same one twice.
type tablePair struct{ a, b *dataset.Table }

func (p tablePair) layers() []string { return slices.Compact([]string{p.a.Name, p.b.Name}) }

func (p tablePair) name() string { return strings.Join(p.layers(), " & ") }

// system is the first table's, unless that does not know what its unit is.
func (p tablePair) system() layout.CRS {
	if a := p.a.CRS; a.Code == "" && a.WKT == "" && !a.Degrees && a.Metres == 0 && p.b.CRS != (layout.CRS{}) {
		return p.b.CRS
	}
	return p.a.CRS
}

// pairTables pairs each chosen table with itself, with the one to go against, or with those
// of the other file: its namesake if layers are chosen and there are several.
func pairTables(file, other *layout.File, o *request.OverlapOptions) (pairs []tablePair, err error) {
	chosen, err := dataset.Choose(file, o.Layers)
	if err != nil {
		return nil, err
	}
	first := dataset.Wrap(file, chosen)
	if other == nil && o.Against == "" {
		for _, t := range first {
			pairs = append(pairs, tablePair{t, t})
		}
		return pairs, nil
	}
	opposite := cmp.Or(other, file)
	var names []string
	namesakes := o.Against == "" && len(o.Layers) > 0 && len(opposite.Map.Tables) > 1
	if o.Against != "" {
		names = []string{o.Against}
	} else if namesakes {
		names = o.Layers
	}
	if chosen, err = dataset.Choose(opposite, names); err != nil {
		return nil, err
	}
	for _, b := range dataset.Wrap(opposite, chosen) {
		for _, a := range first {
			switch itself := other == nil && a.Table == b.Table; {
			case itself && (len(o.Layers) > 0 || len(first) == 1):
				pairs = append(pairs, tablePair{a, a})
			case !itself && (!namesakes || strings.EqualFold(a.Name, b.Name)):
				pairs = append(pairs, tablePair{a, b})
			}
		}
	}
	return pairs, nil
}

// tablesOf lists each table of the pairs once.
func tablesOf(pairs []tablePair) (tables []*dataset.Table) {
	for _, pair := range pairs {
		for _, t := range []*dataset.Table{pair.a, pair.b} {
			if !slices.Contains(tables, t) {
				tables = append(tables, t)
			}
		}
	}
	return tables
}

// describeTables records the coordinate system and the id field, and refuses a pair of
// tables whose systems are known to differ.
func describeTables(r *result.Result, pairs []tablePair, idField string) error {
	mixed := false
	for _, p := range pairs {
		if crs.Differ(p.a.CRS, p.b.CRS) {
			return fault.Errorf(fault.ErrMismatch, "%s is in %s, but %s is in %s; reproject one of them, as with ogr2ogr -t_srs",
				p.a.Label, crs.Describe(p.a.CRS), p.b.Label, crs.Describe(p.b.CRS))
		}
		mixed = mixed || crs.Differ(p.system(), pairs[0].system())
	}
	if mixed {
		r.WarnOnce("the layers are in different coordinate systems, and each finding is in that of its layer; choose one with --layer")
	} else if len(pairs) > 0 {
		r.SetCRS(pairs[0].system())
	}
	if idField == "" {
		return nil
	}
	r.IDField = idField
	return dataset.FindIDs(r, tablesOf(pairs))
}
