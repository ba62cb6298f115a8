package mapcheck

import (
	"context"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/geom/overlay"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

// Describe fills in the tables of a summary.
func Describe(ctx context.Context, s *result.Summary, file *layout.File, o *request.InfoOptions) error {
	if o.Top != "" {
		return fault.Errorf(fault.ErrOption, "--top is for chips, and %s is a map", file.Path)
	}
	for i, table := range file.Map.Tables {
		var r result.Result
		if r.SetCRS(table.CRS); i > 0 && r.Unit != s.Unit {
			r.Unit = ""
		}
		s.Unit = r.Unit
		summary := result.LayerSummary{
			Layer: table.Name, Shapes: int64(table.Len()), Box: tableBounds(table), CRS: table.CRS, Dimensions: table.Axes(),
		}
		for _, column := range table.Columns {
			summary.Fields = append(summary.Fields, column.Name)
		}
		if o.Area {
			summary.Area = coveredArea(table)
		}
		s.Layers = append(s.Layers, summary)
	}
	return ctx.Err()
}

func tableBounds(table *layout.Table) *result.Box {
	var all *result.Box
	for row := range table.Len() {
		switch b, ok := table.Bounds(row); {
		case !ok:
		case all == nil:
			all = new(result.Box(b))
		default:
			*all = result.Box{min(all[0], b[0]), min(all[1], b[1]), max(all[2], b[2]), max(all[3], b[3])}
		}
	}
	return all
}

func coveredArea(table *layout.Table) float64 {
	var union overlay.Builder
	for row := range table.Len() {
		shape := overlay.NewShape(table.Feature(row).Polygons)
		union.AddShape(&shape)
	}
	return union.Region().Area()
}
