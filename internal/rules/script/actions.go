package script

import (
	"fmt"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/layout"
)

// actions holds what Ruby can ask of Go.
var actions = map[string]action{
	"node":        told((*run).addNode),
	"empty":       asked((*run).isEmpty),
	"quick_count": asked((*run).quickCount),
	"counts":      asked((*run).counts),
	"objects":     asked((*run).objects),
	"bounds":      asked((*run).bounds),
	"area":        asked((*run).area),
	"length":      asked((*run).length),
	"twisted":     asked((*run).twisted),
	"outline":     asked(func(_ *run, path layout.Path) ([]layout.Point, error) { return path.Outline(), nil }),

	"layout":      asked((*run).openLayout),
	"properties":  asked((*run).reopenWithProperties),
	"source":      told((*run).vetSource),
	"top":         asked((*run).top),
	"tops":        asked((*run).tops),
	"cell_bounds": asked((*run).cellBounds),
	"shapes":      asked((*run).shapes),
	"view":        asked((*run).addView),
	"warn":        told(func(r *run, f struct{ Text string }) error { r.warn("%s", f.Text); return nil }),
	"grid":        told((*run).setGrid),

	"unit":  told((*run).setUnit),
	"cell":  told((*run).addCell),
	"layer": told((*run).addLayer),
	"place": told((*run).addPlacement),
	"draw":  told((*run).draw),
	"write": asked((*run).write),

	"report":      asked((*run).addReport),
	"report_cell": told((*run).setReportCell),
	"output":      told((*run).addOutput),
	"done":        asked((*run).finish),
	"fail":        told(func(_ *run, f struct{ Cause string }) error { return scriptError(f.Cause) }),
}

func (r *run) setGrid(f struct{ DBU float64 }) error {
	r.outcome.DBU = f.DBU
	return vetUnit(f.DBU)
}

func vetUnit(dbu float64) error {
	if dbu < 1e-9 || dbu > 1e6 {
		return mistake("%g µm cannot be a database unit", dbu)
	}
	return nil
}

// vetSource compares what the script names as its source with the file that is checked.
func (r *run) vetSource(f struct{ Path, Name string }) error {
	if r.File == nil {
		return nil
	}
	if r.Top != nil && f.Name != "" && f.Name != r.Top.Name {
		return fault.Errorf(fault.ErrTop, "the script asks for cell %q, but the cell to check is %q", f.Name, r.Top.Name)
	}
	if f.Path != "" && !samePath(f.Path, r.File.Path) {
		r.warn("%s is checked in place of %s, which the script names", r.File.Path, f.Path)
	}
	return nil
}

func (r *run) warn(format string, args ...any) {
	warning := fmt.Sprintf("%s:%d: ", r.place.File, r.place.Line) + fmt.Sprintf(format, args...)
	if !slices.Contains(r.outcome.Warnings, warning) {
		r.outcome.Warnings = append(r.outcome.Warnings, warning)
	}
}

func (r *run) addReport(f struct{ Description, Path string }) (int, error) {
	r.outcome.Reports = append(r.outcome.Reports, &Report{Description: f.Description, Path: f.Path})
	return len(r.outcome.Reports) - 1, nil
}

func (r *run) setReportCell(f struct {
	cellNumber
	Report int
}) error {
	report, err := numbered(r.outcome.Reports, f.Report, "report")
	if err != nil {
		return err
	}
	b, cell, err := r.cell(f.cellNumber)
	if err == nil {
		report.File, report.Top = b.file, cell
	}
	return err
}

func (r *run) addOutput(f struct {
	cellNumber
	Report, Node    int // the report is -1 for a layer of a layout
	ID, Description string
}) error {
	h, err := numbered(r.handles, f.Node, "node")
	if err != nil {
		return err
	}
	_, top, err := r.cell(f.cellNumber)
	if err != nil {
		return err
	}
	output := &Output{ID: f.ID, Description: f.Description, Place: r.place, Top: top, Node: h.node, Layers: h.layers}
	if f.Report == -1 {
		r.outcome.Drawn = append(r.outcome.Drawn, output)
		return nil
	}
	report, err := numbered(r.outcome.Reports, f.Report, "report")
	if err == nil {
		report.Outputs = append(report.Outputs, output)
	}
	return err
}

func (r *run) finish(f struct {
	Status               int
	Unset, Unread, Files []string
}) (bool, error) {
	o := &r.outcome
	o.Status, o.Unset, o.Unread, o.Files = f.Status, f.Unset, f.Unread, slices.Concat(r.script.Files, f.Files)
	r.done = true
	return true, nil
}
