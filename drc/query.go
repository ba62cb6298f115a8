package drc

import (
	"context"
	"iter"

	"github.com/rectcheck/rectcheck/internal/base/mirror"
	"github.com/rectcheck/rectcheck/internal/chip/chipquery"
	"github.com/rectcheck/rectcheck/internal/index/queries"
	"github.com/rectcheck/rectcheck/internal/maps/mapquery"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// QueryOptions says what to find. With no window and no condition, that is everything.
type QueryOptions struct {
	Options

	Layers []string // the layers or tables to search; none means all
	// Window is x1, y1, x2, y2: two opposite corners. For a table of boxes it may instead give
	// both corners on all its axes, as in x1, y1, z1, x2, y2, z2.
	Window []float64
	Where  []string // conditions such as "height=20..", all of which a hit must meet
	// Queries, in place of Window, is a table with a query in each row: its box is the window,
	// and its column "where" holds further conditions, separated by semicolons.
	Queries *layout.File

	Touching  bool   // also find what only touches the window
	Boxes     bool   // judge bounding boxes in place of the shapes
	CountEach bool   // like CountOnly, but also count each of Queries by itself
	IDField   string // the attribute that names a map's features
}

// QueryResult is what a query found.
type QueryResult struct {
	Input   Input
	Tops    []string        // the cells that were searched; nil for a map
	Tables  []*layout.Table // the tables that were searched; nil for a chip
	Unit    string          // as in Result
	DBU     float64         // a chip's grid, in µm; 0 for a map
	CRS     layout.CRS
	IDField string

	Batch   bool    // the queries came from a table
	Queries int     // how many were answered
	Count   int64   // the sum over the queries
	Counts  []int64 // for each query; nil under CountOnly
	// Listed is how many hits Hits yields: less than Count under CountOnly and MaxFindings.
	Listed    int64
	CountOnly bool
	// Hits yields the hits by query, then by table and row, or by top cell and placement.
	// It can be ranged over many times. A chip's hits are not stored but found anew, so
	// the query's context must still be live; its error ends the list.
	Hits iter.Seq2[Hit, error] `json:"-"`

	Warnings []string
	Seconds  Seconds `json:"-"`
}

// Hit is a feature, a shape or a label that a query found. A label's Index is its position
// among the cell's labels on the layer.
type Hit struct {
	Shape
	Query      int           // zero-based row in QueryOptions.Queries
	Table      *layout.Table `json:"-"` // holds the feature's attributes; nil on a chip
	Label      *layout.Label // nil unless the hit is one
	NoGeometry bool          // the row has attributes only, and Box is zero

	drawing result.Drawing
}

// Geometry returns the hit's true shape, in the frame and the unit of its Box.
func (h *Hit) Geometry() layout.Feature {
	hit := result.Hit{Shape: result.Shape{Index: h.Index, Box: result.Box(h.Box)}, Table: h.Table, Drawing: h.drawing}
	return hit.Geometry()
}

// Query finds what shares interior with a window, or lies in it if it is a point, a line or a
// label, and meets the conditions. To ask one file many times, use a [Searcher].
func Query(ctx context.Context, file *layout.File, options QueryOptions) (*QueryResult, error) {
	return NewSearcher(file).Query(ctx, options)
}

// Searcher answers queries on one file. It builds an index once that pays, and keeps it.
// Any number of goroutines may use it at once, as long as the file does not change.
type Searcher struct {
	file   *layout.File
	source queries.Source
}

// NewSearcher does no work yet.
func NewSearcher(file *layout.File) *Searcher {
	if file.Chip == nil {
		return &Searcher{file, mapquery.New(file)}
	}
	return &Searcher{file, chipquery.New(file)}
}

// Query is the package's Query on the searcher's file.
func (s *Searcher) Query(ctx context.Context, options QueryOptions) (*QueryResult, error) {
	o, err := requestOf[request.QueryOptions](options, &options.Options)
	if err != nil {
		return nil, err
	}
	found, err := queries.Answer(ctx, s.file, s.source, *o)
	if err != nil {
		return nil, err
	}
	r := mirror.To[*QueryResult](found)
	r.Hits = func(yield func(Hit, error) bool) {
		for h, err := range found.Hits {
			if !yield(hitOf(&h), err) {
				return
			}
		}
	}
	return r, nil
}

func hitOf(h *result.Hit) Hit {
	return Hit{
		Shape: shapeOf(&h.Shape), Query: h.Query, Table: h.Table, Label: h.Label, NoGeometry: h.NoGeometry,
		drawing: h.Drawing,
	}
}
