package write

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/maps/crs"
	"github.com/rectcheck/rectcheck/internal/result"
)

// Info writes a summary of a file as "text" or "json".
func Info(ctx context.Context, w io.Writer, formatName string, summary *result.Summary, options Options) error {
	info := infoReport{newOutput(ctx, w), summary, options}
	switch strings.ToLower(formatName) {
	case "text":
		info.text()
	case "json":
		info.json()
	default:
		return fmt.Errorf("%w %q: choose from text, json", ErrFormat, formatName)
	}
	return info.close()
}

type infoReport struct {
	*output
	*result.Summary
	options Options
}

func (r infoReport) isChip() bool { return r.DBU != 0 }

func (r infoReport) text() {
	r.printf("%s: %s", safetext.Line(r.Input.Path), r.Input.Format)
	if r.isChip() {
		r.printf(", %s, grid %s µm\n", counted(int64(r.Cells), "cell"), rounded(r.DBU, 12))
		r.textChip()
	} else {
		r.printf(", %s\n", counted(int64(len(r.Layers)), "layer"))
		for i := range r.Layers {
			r.textTable(&r.Layers[i])
		}
	}
	r.textSeconds(r.options, r.Seconds)
}

func (r infoReport) textChip() {
	if len(r.Tops) > 1 && r.Top == "" {
		r.printf("\n%s:\n", counted(int64(len(r.Tops)), "top cell"))
		tops := table{rightAligned: []bool{false, true}}
		tops.add("Cell", "Shapes", "Box (µm)")
		for _, top := range r.Tops {
			tops.add(top.Name, commas(top.Shapes), boxOrDash(top.Box))
		}
		tops.write(r.output, "  ")
		if len(r.Layers) == 0 {
			r.raw("\nGive --top CELL or --all-tops to see the layers.\n")
		}
	}
	if r.Top != "" && len(r.Layers) == 0 {
		r.printf("\nCell %s is empty.\n", safetext.Line(r.Top))
	}
	for rest := r.Layers; len(rest) > 0; {
		n := slices.IndexFunc(rest, func(l result.LayerSummary) bool { return l.Top != rest[0].Top })
		if n < 0 {
			n = len(rest)
		}
		r.textLayers(rest[:n])
		rest = rest[n:]
	}
}

func (r infoReport) textLayers(layers []result.LayerSummary) {
	var shapes int64
	header := []string{"Layer", "", "Shapes", "Labels", "", "Box (µm)"}
	rows := table{rightAligned: []bool{false, false, true, true, true}, rows: [][]string{header}}
	for _, layer := range layers {
		var area string
		if r.HasArea {
			header[4], area = "Area (µm²)", rounded(layer.Area, 10)
		}
		if layer.Name != "" {
			header[1] = "Name"
		}
		shapes += layer.Shapes
		rows.add(layer.Layer, layer.Name, commas(layer.Shapes), commas(layer.Labels), area, boxOrDash(layer.Box))
	}
	r.printf("\nCell %s holds %s on %s:\n", safetext.Line(layers[0].Top), counted(shapes, "shape"), counted(int64(len(layers)), "layer"))
	rows.write(r.output, "  ")
}

func (r infoReport) textTable(layer *result.LayerSummary) {
	r.printf("\n%s: %s\n", safetext.Line(layer.Layer), counted(layer.Shapes, "feature"))
	var facts table
	facts.add("Box", boxOrDash(layer.Box))
	if r.HasArea {
		unit := ""
		if r.Unit != "" {
			unit = r.Unit + "²"
		}
		facts.add("Area", withUnit(rounded(layer.Area, 10), unit))
	}
	if layer.Dimensions > 2 {
		facts.add("Dimensions", commas(int64(layer.Dimensions)))
	}
	facts.add("Coordinates", crs.Describe(layer.CRS))
	if len(layer.Fields) > 0 {
		facts.add("Fields", strings.Join(layer.Fields, ", "))
	}
	facts.write(r.output, "  ")
}

func boxOrDash(box *result.Box) string {
	if box == nil {
		return "-"
	}
	return window(*box)
}
