package deck

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/rectcheck/rectcheck/internal/base/quantity"
)

// The kinds of rule that only run on maps.
const (
	Valid     Kind = "valid"
	Gap       Kind = "gap"
	CoveredBy Kind = "covered_by"
	Duplicate Kind = "duplicate"
	Distance  Kind = "distance"
	Crossing  Kind = "crossing"
	Dangle    Kind = "dangle"
)

// MapKinds lists those kinds.
func MapKinds() []string {
	return []string{
		string(Valid), string(Gap), string(CoveredBy), string(Duplicate), string(Distance), string(Crossing),
		string(Dangle),
	}
}

// ForMaps reports whether only a map can be checked by the kind. Overlap serves chips too.
func (k Kind) ForMaps() bool { return slices.Contains(MapKinds(), string(k)) }

// Search is the keys of a rule that takes shapes as drawn: one of kind Overlap, or one for maps.
// Amounts stay as text, since what "5cm" comes to depends on the file.
type Search struct {
	Min, MinArea, MaxArea, Tolerance, MinShare string

	Where, OtherWhere     []string
	Same, Different       []string
	IDField, OtherIDField string
}

// searchKeys lists the keys that no rule on a chip's merged layers has.
func searchKeys() []string {
	return []string{
		"min_area", "max_area", "tolerance", "min_share",
		"where", "other_where", "same", "different", "id_field", "other_id_field",
	}
}

// keysOfSearch is keys for Overlap and the kinds for maps.
func (k Kind) keysOfSearch() (required, optional []string) {
	single := []string{"layer", "where", "id_field"}
	paired := slices.Concat(single, []string{"other", "other_where", "other_id_field", "same", "different"})
	switch k {
	case Overlap:
		return nil, append(paired, "min_area", "tolerance", "min_share")
	case CoveredBy:
		return []string{"other"}, append(slices.Delete(paired, 3, 4), "min_area", "tolerance", "min_share")
	case Gap:
		return nil, append(single, "other", "other_where", "other_id_field", "min_area", "max_area", "tolerance")
	case Distance:
		return []string{"min"}, paired
	case Dangle:
		return nil, append(paired, "tolerance")
	case Duplicate, Crossing:
		return nil, paired
	default:
		return nil, single
	}
}

// search completes a rule of kind Overlap, or one for maps.
func (f *fields) search(r *Rule, layers *layerTable) {
	r.Layer, r.Other = f.drawnLayer("layer", r.Kind, layers), f.drawnLayer("other", r.Kind, layers)
	r.Search = Search{
		Min: f.quantity("min", quantity.ParseLength), Tolerance: f.quantity("tolerance", quantity.ParseLength),
		MinArea: f.quantity("min_area", quantity.ParseArea), MaxArea: f.quantity("max_area", quantity.ParseArea),
		MinShare: f.quantity("min_share", quantity.ParseShare),
		Where:    f.texts("where"), OtherWhere: f.texts("other_where"),
		Same: f.texts("same"), Different: f.texts("different"),
		IDField: f.text("id_field"), OtherIDField: f.text("other_id_field"),
	}
	for _, key := range []string{"other_where", "other_id_field"} {
		if f.has(key) && !f.has("other") {
			f.fail(key, `%s needs the key "other"`, key)
		}
	}
}

// drawnLayer reads the name of one layer. A map has no expressions, so there "flood-zones" is a name.
func (f *fields) drawnLayer(key string, kind Kind, layers *layerTable) (e *Expr) {
	if name := strings.Trim(f.text(key), "'"); kind.ForMaps() && name != "" && f.err == nil {
		e, f.err = layers.named(name, f.table.lineOf(key))
	} else {
		e = f.layer(key, layers)
	}
	if e != nil && e.Op != Input {
		f.fail(key, "a rule of kind %s takes shapes as drawn, so %s must be one layer, not an expression; "+
			"put a name with signs or spaces in 'single quotes'", kind, key)
	}
	return e
}

// quantity reads a number with or without a unit, and spells it as a flag takes it.
func (f *fields) quantity(key string, parse func(name, text string) (quantity.Quantity, error)) string {
	if !f.has(key) {
		return ""
	}
	v := f.values[key]
	var unit string
	if v.kind == unstable.String {
		v.text, unit = quantity.SplitUnit(v.text)
	}
	if v.text == "" && unit != "" {
		f.fail(key, "%s is %.80q; it must be a number, with or without a unit", key, unit)
	}
	x := f.number(key, v)
	if x < 0 {
		f.fail(key, "%s is %v; it must not be negative", key, x)
	} else if x == 0 && (key == "min" || key == "max_area") {
		f.fail(key, "%s must be above 0", key)
	}
	text := strconv.FormatFloat(x, 'g', -1, 64) + unit
	if _, err := parse(key, text); err != nil {
		f.fail(key, "%v", err)
	}
	return text
}

// texts reads one text, or a list of them. It is nil only if the key is absent.
func (f *fields) texts(key string) []string {
	if !f.has(key) {
		return nil
	}
	items := []value{f.values[key]}
	if items[0].kind == unstable.Array {
		items = items[0].items
	}
	list := []string{}
	for _, item := range items {
		if list = append(list, strings.TrimSpace(item.text)); !item.isText() || list[len(list)-1] == "" {
			f.fail(key, "%s must be text in quotes, or a list of such", key)
		}
	}
	return list
}

// Attributes lists what the rules name of a map's attributes: plain names, and conditions on them.
func (d *Deck) Attributes() (names, conditions []string) {
	for _, r := range d.Rules {
		s := &r.Search
		names = slices.Concat(names, s.Same, s.Different, []string{s.IDField, s.OtherIDField})
		conditions = slices.Concat(conditions, s.Where, s.OtherWhere)
	}
	return names, conditions
}
