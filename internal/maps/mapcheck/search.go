package mapcheck

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/base/quantity"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/index/where"
	"github.com/rectcheck/rectcheck/internal/maps/coverage"
	"github.com/rectcheck/rectcheck/internal/maps/dataset"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/layout"
	"github.com/rectcheck/rectcheck/pointindex"
)

// mapSearch is one rule, or one search for overlaps, among some pairs of tables.
type mapSearch struct {
	*request.OverlapOptions
	rule     *deck.Rule // nil for a search for overlaps
	result   *result.Result
	pairs    []tablePair
	index    boxindex.Kind
	twoFiles bool // which may be the same file twice

	checked bool  // some pair had features on both sides, before any condition
	unfit   error // why a pair with features had none to check
}

// choose finds the ids and the rows to keep of each side.
func (s *mapSearch) choose(ctx context.Context) (err error) {
	var points pointindex.Kind
	if s.index, points, err = where.ParseIndex(s.Index); err != nil {
		return fault.Errorf(fault.ErrOption, "%w", err)
	}
	var firsts, seconds []*dataset.Table
	for i := range s.pairs {
		p := &s.pairs[i]
		if p.a == p.b && (s.OtherWhere != nil || s.OtherIDField != "") {
			p.b = new(*p.a)
		}
		if err := cmp.Or(p.a.CheckLocated(), p.b.CheckLocated()); err != nil {
			return err
		}
		firsts, seconds = appendNew(firsts, p.a), appendNew(seconds, p.b)
	}
	both := tablesOf(s.pairs)
	if s.OtherIDField == "" {
		err = s.findIDs("id-field", s.IDField, both)
	} else {
		err = cmp.Or(s.findIDs("id-field", s.IDField, firsts), s.findIDs("other-id-field", s.OtherIDField, seconds))
	}
	if s.OtherWhere == nil {
		return cmp.Or(err, s.keep(ctx, both, s.Where, points))
	}
	return cmp.Or(err, s.keep(ctx, firsts, s.Where, points), s.keep(ctx, seconds, s.OtherWhere, points))
}

// option spells the name of a flag, or of the key that stands for it in a rule.
func (s *mapSearch) option(flag string) string {
	if s.rule == nil {
		return "--" + flag
	}
	return strings.ReplaceAll(flag, "-", "_")
}

func (s *mapSearch) findIDs(flag, field string, tables []*dataset.Table) error {
	return dataset.FindIDs(s.result, s.option(flag), field, tables)
}

func (s *mapSearch) keep(ctx context.Context, chosen []*dataset.Table, texts []string, kind pointindex.Kind) error {
	conditions, err := where.ParseAll(texts)
	if err != nil {
		return fault.Errorf(fault.ErrOption, "%w", err)
	}
	tables := make([]*layout.Table, len(chosen))
	for i, t := range chosen {
		tables[i] = t.Table
	}
	keep, warnings, err := where.Keep(ctx, tables, conditions, kind)
	if err != nil {
		return fault.Errorf(fault.ErrOption, "%w", err)
	}
	for i := range keep {
		if chosen[i].Keep = keep[i]; chosen[i].IsEmptied() {
			warnings = append(warnings, fmt.Sprintf("%s: no feature meets %q", chosen[i].Label, texts))
		}
	}
	for _, warning := range warnings {
		s.result.WarnOnce(warning)
	}
	return nil
}

func (s *mapSearch) settings(pair tablePair) (*coverage.Settings, error) {
	system := pair.system()
	settings := &coverage.Settings{
		Touching: s.Touching, Boxes: s.Boxes, Degrees: system.Degrees, Index: s.index, Jobs: s.Jobs, Run: s.Run,
	}
	settings.OneTable = pair.a.Table == pair.b.Table && !s.twoFiles
	if s.Shard.Count > 1 {
		settings.Owns = s.Shard.Owns
	}
	var errs [5]error
	settings.MinArea, errs[0] = mapLimit(quantity.ParseArea, s.option("min-area"), s.MinArea, system)
	settings.Tolerance, errs[1] = mapLimit(quantity.ParseLength, s.option("tolerance"), s.Tolerance, system)
	if s.rule != nil {
		settings.MaxArea, errs[2] = mapLimit(quantity.ParseArea, "max_area", s.rule.Search.MaxArea, system)
	}
	var share quantity.Quantity
	share, errs[3] = quantity.ParseShare(s.option("min-share"), s.MinShare)
	settings.MinShare = share.In(1)
	settings.Filters, errs[4] = s.filters(pair)
	low, high := settings.MinArea, settings.MaxArea
	if high.Value > 0 && low.OnGlobe == high.OnGlobe && low.Value > high.Value {
		return nil, fault.Errorf(fault.ErrOption, "min_area is above max_area, so nothing could be found")
	}
	return settings, cmp.Or(errs[:]...)
}

func (s *mapSearch) filters(pair tablePair) (filters []coverage.Filter, err error) {
	for i, name := range slices.Concat(s.Same, s.Different) {
		flag, columns := "different", [2]*layout.Column{}
		if i < len(s.Same) {
			flag = "same"
		}
		for side, t := range []*dataset.Table{pair.a, pair.b} {
			if columns[side], err = t.Column(s.option(flag), name); err != nil {
				return nil, err
			}
			if slices.Contains(columns[side].Values, "") {
				s.result.WarnOnce(fmt.Sprintf("%s: some features have no %q; they count as having the same", t.Label, name))
			}
		}
		if why := whyAsText(columns); why != "" {
			s.result.WarnOnce(fmt.Sprintf("%s: %q is compared as text, in which 1 is not 1.0, since %s",
				pair.a.Label, name, why))
		}
		filters = append(filters, coverage.NewFilter(columns[0], columns[1], flag == "same"))
	}
	return filters, nil
}

// whyAsText is empty unless columns that seem to hold numbers will not be compared as such.
func whyAsText(columns [2]*layout.Column) string {
	isNumber := func(text string) bool {
		_, err := strconv.ParseFloat(text, 64)
		return err == nil
	}
	for _, column := range columns {
		if column.Numeric || !slices.ContainsFunc(column.Values, isNumber) {
			continue
		}
		if at := slices.IndexFunc(column.Values, func(text string) bool { return text != "" && !isNumber(text) }); at >= 0 {
			return fmt.Sprintf("feature %d has %.40q", at, column.Values[at])
		}
		if columns[0].Numeric != columns[1].Numeric {
			return "one side stores it so"
		}
	}
	return ""
}

// mapLimit reads a bare number as metres on a map in degrees, and otherwise in the map's unit.
func mapLimit(
	parse func(flag, text string) (quantity.Quantity, error), flag, text string, system layout.CRS,
) (none coverage.Limit, err error) {
	const metre = 1e9
	switch q, err := parse(flag, text); {
	case err != nil:
		return none, err
	case system.Degrees:
		return coverage.Limit{Value: q.In(metre), OnGlobe: !q.Degrees}, nil
	case q.Degrees:
		return none, fault.Errorf(fault.ErrOption, "%s %s: the map is not known to be in degrees", flag, text)
	case q.Nanometres > 0 && system.Metres == 0:
		return none, fault.Errorf(fault.ErrOption,
			"%s %s: the map does not state its unit; give a bare number, in that unit, or --crs", flag, text)
	default:
		return coverage.Limit{Value: q.In(system.Metres * metre)}, nil
	}
}

// review warns of what is odd in the sides of a pair, and notes whether they leave anything to check.
// The first so many of them are needed for that.
func (s *mapSearch) review(pair tablePair, search coverage.Search, needed int) error {
	checked := true
	for i, l := range []*coverage.Layer{search.A, search.B} {
		t := []*dataset.Table{pair.a, pair.b}[i]
		t.WarnOf(s.result, l)
		if search.Degrees && s.hasLimit() && l.PassesPoles() {
			return fault.Errorf(fault.ErrMismatch, "%s is said to be in degrees, but its latitudes pass the poles, so "+
				"nothing can be measured on it; name its system with --crs", t.Label)
		}
		if i >= needed {
			continue
		}
		if unfit := l.Len() == 0 && len(l.Arealess) > 0; unfit {
			s.unfit = fault.Errorf(fault.ErrLayer, "%s has no %s, so nothing would be checked%s", t.Label, l.Parts, s.advice())
			if named := i == 0 && len(s.Layers) > 0 || i == 1 && s.Against != ""; named && !s.AllowEmpty {
				return s.unfit
			}
			checked = false
		}
		checked = checked && t.Len() > 0
	}
	if err := s.checkBothSidesStay(pair); err != nil {
		s.unfit, checked = err, false
	}
	s.checked = s.checked || checked
	return nil
}

// checkBothSidesStay refuses conditions that leave nothing of just one side, by a column that both
// sides have: they were most likely meant for the other side alone.
func (s *mapSearch) checkBothSidesStay(pair tablePair) error {
	if s.OtherWhere != nil || pair.a.IsEmptied() == pair.b.IsEmptied() {
		return nil
	}
	conditions, _ := where.ParseAll(s.Where) // choose has accepted them
	for _, column := range pair.a.Columns {
		if _, err := pair.b.Column("", column.Name); err == nil && pair.b.Len() > 0 && pair.a.Len() > 0 &&
			where.Mentions(conditions, column.Name) {
			return fault.Errorf(fault.ErrOption, "both %s and %s have the column %q, and %s leaves nothing of one of "+
				"them; give the second its own conditions with %s",
				pair.a.Label, pair.b.Label, column.Name, s.option("where"), s.option("other-where"))
		}
	}
	return nil
}

func (s *mapSearch) hasLimit() bool {
	return s.Tolerance+s.MinArea != "" || s.rule != nil && s.rule.Search.Min+s.rule.Search.MaxArea != ""
}

func (s *mapSearch) advice() string {
	if s.rule != nil && s.rule.Kind != deck.Overlap {
		return ""
	}
	return "; for lines and points, check has the rules crossing, distance, covered_by and duplicate"
}

// checkSomethingRan refuses a run that would look clean only because there was nothing to look at.
func checkSomethingRan(r *result.Result, o *request.Options, searches ...*mapSearch) error {
	for _, s := range searches {
		if s.checked || s.unfit == nil {
			continue
		}
		if err := o.RefuseEmpty(r, s.inRule(s.unfit)); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(searches, func(s *mapSearch) bool { return s.checked }) {
		return nil
	}
	return o.RefuseEmpty(r, fault.Errorf(fault.ErrLayer, "%s: nothing would be checked, since there is no feature in %s",
		r.Inputs[0].Path, cmp.Or(fault.List(r.EmptyLayers), "any other layer")))
}

// inRule adds the rule to an error about it.
func (s *mapSearch) inRule(err error) error {
	if err == nil || s.rule == nil {
		return err
	}
	return fmt.Errorf("%s, line %d, rule %q: %w", s.result.Deck, s.rule.Line, s.rule.ID, err)
}
