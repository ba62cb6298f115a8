// Package tile is the rule engine. It cuts a chip into tiles, pulls each tile's shapes down the
// hierarchy, merges them and applies the rules, and joins the markers that cross tile borders.
// Tiles with the same content are worked out once. The findings do not depend on the tiles.
package tile

import (
	"github.com/rectcheck/rectcheck/internal/chip/hierarchy"
	"github.com/rectcheck/rectcheck/internal/index/boxindex"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
)

// Job is a set of rules on one chip, or on two that share a frame. Lengths are database units.
type Job struct {
	Sources []Source
	Rules   []Rule

	Jobs    int
	Index   boxindex.Kind
	Side    int64 // of a tile; 0 lets the tiles follow the content
	NoReuse bool
	// Shard, from 0, is the share of the tiles to do, if Shards is positive.
	Shard, Shards int
	NoCells       bool // leave out where in the hierarchy a finding lies
	Progress      func(done, total int)
}

// Source is a chip.
type Source struct {
	Tree *hierarchy.Tree
	// Slots numbers the tree's layers for Layer.Slots. Two sources give the same layer the same
	// slot. A layer that no rule reads has -1.
	Slots []int
}

// Layer is drawn shapes, or what an operation makes of other layers. A layer that several rules
// share should be one pointer, so that it is worked out once.
type Layer struct {
	Op       deck.Op
	Source   int   // of an input
	Slots    []int // of an input: the union of these
	A, B     *Layer
	Distance int64 // to grow or shrink by
}

// Test is what a rule asks of its layer.
type Test uint8

// The tests. Those up to Enclosure and Angle mark edges, Grid marks points, and the rest pieces.
const (
	Width        Test = iota // edges closer than Limit across the layer
	Space                    // the same across empty space
	Separation               // the same between Layer and Other
	Enclosure                // an edge of Layer closer than Limit to one of Other around it
	Angle                    // an edge whose direction is not among Angles
	Grid                     // a vertex that is not on a multiple of Limit
	HoleArea                 // a hole smaller than Limit
	Area                     // a piece smaller than Limit
	Size                     // a piece that is not a square of side Limit
	EndEnclosure             // a piece with less than Limit of Other beside it in both x and y
	Present                  // any piece, measured by its area
	Uncovered                // any piece, measured as 0
	covered                  // no finding: the area of the layer in the core
)

// Rule is one test of one layer.
type Rule struct {
	Test         Test
	Layer, Other *Layer
	Except       *Layer // a marker whose edges all lie in this layer is dropped
	Limit        float64
	Angles       []float64 // degrees in [0, 180)
	AtCorners    bool      // of EndEnclosure: two adjacent sides fall short only if they do at their common corner
	Nested       bool      // also judge a hole that lies within another hole, or meets a large one at a corner

	// Report and Label are handed on to the findings.
	Report int
	Label  string
}

// Finding is a violation, whole.
type Finding struct {
	Report          int
	Label           string
	Box             hierarchy.Box // in the top's frame, rounded outward
	Measured, Limit float64       // database units, their squares, or degrees

	Cells   []string      // from below the top down to the deepest that holds the shapes involved
	CellBox hierarchy.Box // Box in the frame of the last of Cells
	Line    int
}
