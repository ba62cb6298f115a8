package report

import (
	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/base/mirror"
	"github.com/rectcheck/rectcheck/internal/render/write"
	"github.com/rectcheck/rectcheck/internal/result"
)

// The writers read the internal twins of package drc's types. Findings and hits are copied by
// hand, because package mirror is too slow for millions of them.

func resultOf(public *drc.Result) *result.Result {
	r := mirror.To[*result.Result](public)
	if public.Findings == nil {
		return r
	}
	r.Findings = func(yield func(result.Finding, error) bool) {
		for f, err := range public.Findings {
			if !yield(findingOf(&f), err) {
				return
			}
		}
	}
	return r
}

func findingOf(f *drc.Finding) result.Finding {
	return result.Finding{
		Rule: f.Rule, Kind: f.Kind, Box: result.Box(f.Box), Top: f.Top, Measured: f.Measured, Required: f.Required,
		Cell: f.Cell, Parents: f.Parents, CellBox: result.Box(f.CellBox), Line: f.Line,
		A: shapeOrNil(f.A), B: shapeOrNil(f.B), Area: f.Area, AreaM2: f.AreaM2, Volume: f.Volume, Share: f.Share,
		Changed: f.Changed, Content: f.Content, Outline: f.Outline, Edges: f.Edges, Lines: f.Lines,
		Reason: f.Reason, Neighbours: shapesOf(f.Neighbours),
	}
}

func shapesOf(all []drc.Shape) []result.Shape {
	if all == nil {
		return nil
	}
	shapes := make([]result.Shape, len(all))
	for i := range all {
		shapes[i] = shapeOf(&all[i])
	}
	return shapes
}

func shapeOf(s *drc.Shape) result.Shape {
	return result.Shape{
		Index: s.Index, ID: s.ID, Layer: s.Layer, Path: s.Path, Line: s.Line, Box: result.Box(s.Box), Input: s.Input,
	}
}

func shapeOrNil(s *drc.Shape) *result.Shape {
	if s == nil {
		return nil
	}
	return new(shapeOf(s))
}

func queryOf(public *drc.QueryResult) write.Query {
	hits := func(yield func(*write.Hit, error) bool) {
		var current drc.Hit
		hit := write.Hit{Geometry: current.Geometry}
		for h, err := range public.Hits {
			current, hit.Hit = h, hitOf(&h)
			if !yield(&hit, err) {
				return
			}
		}
	}
	return write.Query{QueryResult: mirror.To[*result.QueryResult](public), Hits: hits}
}

func hitOf(h *drc.Hit) result.Hit {
	return result.Hit{Shape: shapeOf(&h.Shape), Query: h.Query, Table: h.Table, Label: h.Label, NoGeometry: h.NoGeometry}
}
