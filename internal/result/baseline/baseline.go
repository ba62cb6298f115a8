// Package baseline reads, writes and matches lists of accepted findings.
// docs/ci-gate.md describes the file and the rules of matching.
package baseline

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/result"
)

const (
	formatName = "rectcheck-baseline"
	version    = 2
)

// File is the content of a baseline.
type File struct {
	Command string // "check", "overlaps" or "diff"
	IDField string // the field that A and B come from; empty if there is none
	Entries []Entry
}

// Entry is a finding, less all that saving, reordering or converting the input can change.
type Entry struct {
	Rule string
	Top  string // the top cell, if the run had several
	Kind string // empty for a violation; "overlap" for any overlap; otherwise as in the finding
	A, B string // the ids of one or two features, or empty
	// Content tells apart differences that have the same marker, such as two labels on one point.
	Content string
	Box     result.Box
	Marker
	// Measured is the area, and Required is 0, for an entry that has a Kind. Both are 0 if the
	// rule measures nothing.
	Measured, Required float64
	Reason             string
	Version1           bool // it has no Marker and no Content, and is matched by the rules of that version
}

func (e *Entry) hasIDs() bool { return e.A != "" || e.B != "" }

// badness is how far the finding is from passing.
func (e *Entry) badness() float64 { return math.Abs(e.Measured - e.Required) }

// side tells a value under its minimum from one over its maximum.
func (e *Entry) side() int {
	if e.Measured < e.Required {
		return -1
	}
	return 1
}

// placed reports whether the entry's place is a part of its identity. In version 1 the ids suffice.
func (e *Entry) placed() bool { return !e.Version1 || !e.hasIDs() }

// compareIdentity orders entries by what makes a finding the same one.
func compareIdentity(a, b *Entry) int {
	if order := compareSubject(a, b); order != 0 {
		return order
	}
	if a.Version1 != b.Version1 {
		if a.Version1 {
			return -1
		}
		return 1
	}
	if a.placed() {
		for i, v := range a.Box {
			if v != b.Box[i] {
				return cmp.Compare(v, b.Box[i])
			}
		}
	}
	return cmp.Or(a.compare(&b.Marker), strings.Compare(a.Content, b.Content), a.side()-b.side())
}

func compareSubject(a, b *Entry) int {
	switch {
	case a.Rule != b.Rule:
		return strings.Compare(a.Rule, b.Rule)
	case a.Top != b.Top:
		return strings.Compare(a.Top, b.Top)
	case a.Kind != b.Kind:
		return strings.Compare(a.Kind, b.Kind)
	case a.A != b.A:
		return strings.Compare(a.A, b.A)
	}
	return strings.Compare(a.B, b.B)
}

// compare is the order of a file: by identity, and the least bad first.
func compare(a, b *Entry) int {
	if order := compareIdentity(a, b); order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(a.badness(), b.badness()), slices.Compare(a.Box[:], b.Box[:]),
		cmp.Compare(a.Measured, b.Measured), strings.Compare(a.Reason, b.Reason))
}

// sortEntries copies no entry if they are in order, as those of a file nearly always are.
func sortEntries(entries []Entry) {
	for i := 1; i < len(entries); i++ {
		if compare(&entries[i-1], &entries[i]) > 0 {
			slices.SortFunc(entries, func(a, b Entry) int { return compare(&a, &b) })
			return
		}
	}
}
