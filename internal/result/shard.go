package result

import "github.com/go-json-experiment/json/jsontext"

// Shard is share Index, from 0, of Count shares of a run. The zero value is the whole run.
type Shard struct{ Index, Count int }

// Owns reports whether a job falls to this shard. The shards take turns, so that
// neighbouring tiles, which cost about the same, go to different shards.
func (s Shard) Owns(job int) bool { return s.Count == 0 || job%s.Count == s.Index }

// run is all that decides how the work is divided and what is found.
type run struct {
	Program  string   `json:"program"`
	Inputs   []string `json:"inputs"`   // a digest of each
	Settings string   `json:"settings"` // a digest of the deck, or of the call's own options
	Tile     float64  `json:"tile"`
	NoReuse  bool     `json:"no_reuse"`
	// Decks is a digest of each file of rules, by its path.
	Decks map[string]string `json:"decks"`
}

// Part is what a Result knows beyond its exported fields if it is a share of a run.
type Part struct {
	Run       run
	Shard     Shard
	Fragments jsontext.Value
}
