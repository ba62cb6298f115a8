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
	first := dataset.Wrap(file, 0, chosen)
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
	for _, b := range dataset.Wrap(opposite, 0, chosen) {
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

// pairForRule is pairTables for a rule, whose layers may be in any of several files.
func pairForRule(files []*layout.File, o *request.OverlapOptions) (pairs []tablePair, err error) {
	var first []*dataset.Table
	var against *dataset.Table
	if o.Against != "" {
		if against, err = dataset.Find(files, o.Against); err != nil {
			return nil, err
		}
	}
	if len(o.Layers) > 0 {
		t, err := dataset.Find(files, o.Layers[0])
		if first = append(first, t); err != nil {
			return nil, err
		}
	} else {
		for input, file := range files {
			tables, _ := dataset.Choose(file, nil) // only a name can be wrong
			first = append(first, dataset.Wrap(file, input, tables)...)
		}
	}
	for _, t := range first {
		switch {
		case against != nil && against.Table != t.Table:
			pairs = append(pairs, tablePair{t, against})
		case against == nil || len(first) == 1:
			pairs = append(pairs, tablePair{t, t})
		}
	}
	return pairs, nil
}

// tablesOf lists each table of the pairs once.
func tablesOf(pairs []tablePair) (tables []*dataset.Table) {
	for _, pair := range pairs {
		tables = appendNew(appendNew(tables, pair.a), pair.b)
	}
	return tables
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// describeTables records the coordinate system, and refuses a pair of tables that cannot be laid
// over each other.
func describeTables(r *result.Result, pairs []tablePair) error {
	mixed := false
	for _, p := range pairs {
		if p.a.Unread || p.b.Unread {
			return fault.Errorf(fault.ErrLayer, "the layer %q was not read", p.name())
		}
		if p.a.Len() > 0 && p.b.Len() > 0 {
			warning, err := crs.Match(p.a.Side(), p.b.Side())
			if err != nil {
				return fault.Errorf(fault.ErrMismatch, "%w", err)
			}
			if warning != "" {
				r.WarnOnce(warning)
			}
		}
		mixed = mixed || crs.FarApart(p.system(), pairs[0].system())
	}
	if mixed {
		r.WarnOnce("the layers are in different coordinate systems, and each finding is in that of its layer; " +
			"choose one with --layer or --rule")
	} else if len(pairs) > 0 {
		r.SetCRS(pairs[0].system())
	}
	return nil
}
