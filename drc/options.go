package drc

import (
	"github.com/rectcheck/rectcheck/internal/base/mirror"
	"github.com/rectcheck/rectcheck/internal/request"
)

// Options is what all calls take. The zero value suits most uses.
type Options struct {
	Top     string // the cell to look at; needed if a chip has several top cells
	AllTops bool   // look at each top cell in turn

	Jobs    int     // the number of workers; 0 is one for each core
	Index   string  // the search structure; empty is the fastest for the job
	Tile    float64 // the side of a unit of work on a chip, in µm; 0 chooses one
	NoReuse bool    // work through repeated content each time it occurs
	Shard   Shard   // do only a share of the work

	// AllowEmpty makes it a warning, and no error, if nothing holds a shape to judge.
	AllowEmpty bool

	CountOnly   bool // count the findings without keeping them
	MaxFindings int  // if positive, list only the first findings; the counts stay whole

	// Waivers excuse findings, beside those of a deck.
	Waivers []Waiver
	// Baseline, if set, takes the findings that it accepts out of the result.
	Baseline *Baseline
	// WriteBaseline, if set, is a file to give all findings that are not waived. A baseline
	// that is there keeps its reasons; any other file is left as it is, with an error.
	WriteBaseline string

	// Progress, if set, is told how many units of the work at hand are done. Calls come
	// one at a time, from any goroutine.
	Progress func(done, total int)
}

// Shard is share Index, from 0, of Count shares of a run. The zero value is the whole run.
type Shard struct{ Index, Count int }

// requestOf checks the options of a call and puts them in the form that the engines take.
// Common is the Options within them.
func requestOf[R any, P interface {
	*R
	Common() *request.Options
}](options any, common *Options) (P, error) {
	r := P(new(mirror.To[R](options)))
	if common.Baseline != nil {
		r.Common().Baseline = &common.Baseline.baseline
	}
	return r, r.Common().Validate()
}
