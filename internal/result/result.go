// Package result holds what the engines find, as they make it and as the report writers read it.
// Package drc declares the same types for its callers. A field that is added here is added there too.
package result

import (
	"io"
	"iter"
	"slices"
	"time"

	"github.com/rectcheck/rectcheck/layout"
)

// Result is what a check, a search for overlaps or a diff found. Close it when done.
type Result struct {
	Command string   // "check", "overlaps" or "diff"
	Inputs  []Input  // one file, or two that were compared
	Deck    string   // the name or path of a check's deck
	Tops    []string // the cells that were looked at; nil for a map
	Unit    string   // of boxes: "µm" for a chip; "°", "m" or empty (unknown) for a map
	DBU     float64  // a chip's grid, in µm; 0 for a map
	CRS     layout.CRS
	IDField string // the attribute that gave Shape.ID
	Partial bool   // options chose only some of the rules, layers or shapes

	Rules []RuleSummary // in the order of the findings
	Count int64         // the sum over Rules
	// Listed is how many findings Findings yields: less than Count under CountOnly and MaxFindings.
	Listed    int64
	CountOnly bool
	// Findings yields the findings by rule, then top cell, then place or pair of features.
	// It can be ranged over many times, also at once. A long list is read back from a temporary
	// file, and an error from that ends it.
	Findings iter.Seq2[Finding, error] `json:"-"`

	Warnings    []string // oddities of the inputs, their readers' warnings included
	EmptyLayers []string // layers that were asked for and hold nothing
	Notes       []string // what a reader of the report should know, such as what a deck leaves out
	Seconds     Seconds  `json:"-"`
	Work        Work     `json:"-"`
	Read        []string `json:"-"` // the files that a script included, loaded or opened

	LayerNames map[string]string // what a deck calls the layers of the file, such as "met1" for "68/20"

	Waivers []Waiver // those of the deck, and then those of the options
	Gate    Gate     `json:"-"`

	List io.Closer `json:"-"` // holds the findings; may be nil
	Part Part      `json:"-"`
}

// Input is a file that a result is about.
type Input struct {
	Path, Format string
	File         *layout.File `json:"-"` // nil in a result merged from parts
	SHA256       string       // of the file that the shards read, in a merged result; otherwise empty
}

// Seconds is the wall time of each stage. Read is for whoever opened the files to fill in.
type Seconds struct{ Read, Index, Search float64 }

// Work is how the rule engine spent its time on a chip.
type Work struct {
	// Reused and Done count the results of one rule on one tile: those that were at hand, from a
	// tile with the same content or from an earlier check, and those that were worked out.
	Reused, Done int64
	// Seconds is the time of all workers, for each of Rules. Rules that share a layer share its time evenly.
	Seconds []float64
}

// Failed reports whether there is a finding other than a warning. A run that only records
// a baseline has accepted them all.
func (r *Result) Failed() bool {
	if r.Gate.Written != "" && r.Gate.Baseline == "" {
		return false
	}
	return slices.ContainsFunc(r.Rules, func(rule RuleSummary) bool { return rule.Count > 0 && !rule.Warning })
}

// Close removes the temporary file of a long list.
func (r *Result) Close() error {
	if r.List == nil {
		return nil
	}
	return r.List.Close()
}

// New describes the inputs. The caller adds Tops and Rules and then starts a collector.
func New(command string, files ...*layout.File) *Result {
	r := &Result{Command: command}
	for _, file := range files {
		r.Inputs = append(r.Inputs, Input{Path: file.Path, Format: file.Format, File: file})
		r.Warnings = append(r.Warnings, file.Warnings...)
	}
	if chip := files[0].Chip; chip != nil {
		r.Unit, r.DBU = "µm", chip.DBU
	}
	return r
}

// SetCRS records the coordinate system of a map, and with it the unit.
func (r *Result) SetCRS(crs layout.CRS) {
	r.CRS = crs
	switch {
	case crs.Degrees:
		r.Unit = "°"
	case crs.Metres == 1:
		r.Unit = "m"
	}
}

func AddTime(seconds *float64, start time.Time) { *seconds += time.Since(start).Seconds() }

func (r *Result) WarnOnce(text string) {
	if !slices.Contains(r.Warnings, text) {
		r.Warnings = append(r.Warnings, text)
	}
}
