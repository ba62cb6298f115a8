package deck

import (
	"math"
	"slices"
	"strings"
	"unicode"
)

func parseRule(table value, layers *layerTable, connections []Connection) (Rule, error) {
	common := []string{"id", "kind", "description", "severity"}
	f := newFields(table, append(slices.Concat(common, searchKeys()),
		"layer", "other", "except", "min", "max", "size", "step", "window", "allowed",
		"nested", "at_corners", "nets", "gate", "thickness", "diode", "diode_raise"))
	r := Rule{ID: f.text("id"), Description: f.text("description"), Line: table.line}
	if r.ID == "" {
		f.fail("id", "the rule needs an id")
	} else if strings.ContainsFunc(r.ID, unicode.IsControl) {
		f.fail("id", "the id %.80q has a control character", r.ID)
	}
	r.Kind, r.Warning = f.kind(), f.isWarning()
	f.checkKeysOf(r, common)
	if r.Kind == Overlap || r.Kind.ForMaps() {
		f.search(&r, layers)
		return r, f.err
	}
	r.Layer, r.Other, r.Except = f.layer("layer", layers), f.layer("other", layers), f.layer("except", layers)
	r.Min, r.Max, r.Size = f.amount("min"), f.amount("max"), f.amount("size")
	r.Step, r.Window = f.amount("step"), f.amount("window")
	r.Angles = directions(f.numbers("allowed"))
	r.Nested, r.AtCorners = f.flag("nested"), f.flag("at_corners")
	r.Nets = f.nets(&r, layers, connections)
	f.checkAboveZero(r.Kind)
	if r.Kind == Density {
		f.completeDensity(&r)
	}
	return r, f.err
}

func (f *fields) kind() Kind {
	word := f.text("kind")
	if word == "" {
		f.fail("kind", "the rule needs a kind: one of %q", kinds())
	} else if !slices.Contains(kinds(), keyword(word)) {
		f.fail("kind", "%s", unknown("kind", word, kinds()))
	}
	return Kind(keyword(word))
}

func (f *fields) isWarning() bool {
	word, known := f.text("severity"), []string{"error", "warning"}
	if f.has("severity") && !slices.Contains(known, keyword(word)) {
		f.fail("severity", "%s", unknown("severity", word, known))
	}
	return keyword(word) == "warning"
}

func (f *fields) checkKeysOf(r Rule, common []string) {
	required, optional := r.Kind.keys()
	own := slices.Concat(required, optional)
	for _, v := range f.table.items {
		if key := keyword(v.key); !slices.Contains(own, key) && !slices.Contains(common, key) {
			f.failAt(v.line, "a rule of kind %s has no key %.80q; its keys are %q", r.Kind, v.key, own)
		}
	}
	for _, key := range required {
		if !f.has(key) {
			f.fail(key, "rule %.80q of kind %s needs the key %q", r.ID, r.Kind, key)
		}
	}
}

func (f *fields) layer(key string, layers *layerTable) *Expr {
	text := f.text(key)
	if f.err != nil || !f.has(key) {
		return nil
	}
	var e *Expr
	e, f.err = layers.parse(text, f.table.lineOf(key))
	return e
}

// checkAboveZero refuses a rule that could never be broken, or never be met.
func (f *fields) checkAboveZero(kind Kind) {
	keys := []string{"size", "step", "window"}
	if kind != Enclosure && kind != Density {
		keys = append(keys, "min")
	}
	for _, key := range keys {
		if f.has(key) && f.amount(key) == 0 {
			f.fail(key, "%s must be above 0 in a rule of kind %s", key, kind)
		}
	}
}

func (f *fields) completeDensity(r *Rule) {
	if !f.has("min") && !f.has("max") {
		f.fail("min", `rule %.80q of kind density needs the key "min", "max" or both`, r.ID)
	}
	for _, key := range []string{"min", "max"} {
		if x := f.amount(key); x > 1 {
			f.fail(key, "%s is %v; a density is a fraction from 0 to 1, not a percentage", key, x)
		}
	}
	if !f.has("max") {
		r.Max = 1
	}
	if r.Min > r.Max {
		f.fail("min", "min is %v, above max at %v", r.Min, r.Max)
	}
	if !f.has("step") {
		r.Step = r.Window
	}
	if steps := r.Window / r.Step; !(math.Abs(steps-math.Round(steps)) <= 1e-9*steps) {
		f.fail("step", "window is %v, which is not a multiple of step at %v", r.Window, r.Step)
	}
}

// directions reduces angles to distinct ones in [0, 180).
func directions(angles []float64) []float64 {
	for i, angle := range angles {
		if angle < 0 || angle >= 180 {
			angles[i] = math.Mod(math.Mod(angle, 180)+180, 180)
		}
	}
	slices.Sort(angles)
	return slices.Compact(angles)
}
