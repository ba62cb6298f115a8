package baseline

import (
	"bufio"
	"fmt"
	"io"

	"github.com/rectcheck/rectcheck/internal/render/jsonout"
)

// Write sorts the entries and writes them as JSON, one on each line.
func (f *File) Write(w io.Writer) error {
	sortEntries(f.Entries)
	out := bufio.NewWriterSize(w, 64<<10)
	line := fmt.Appendf(nil, "{\n  \"format\": %q,\n  \"version\": %d,\n  \"command\": %q,\n", formatName, version, f.Command)
	if f.IDField != "" {
		line = append(jsonout.String(append(line, `  "id_field": `...), f.IDField), ",\n"...)
	}
	line = append(line, `  "entries": [`...)
	for i := range f.Entries {
		if i > 0 {
			line = append(line, ',')
		}
		line = f.Entries[i].appendJSON(append(line, "\n    "...))
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	if _, err := out.Write(append(line, "\n  ]\n}\n"...)); err != nil {
		return err
	}
	return out.Flush()
}

func (e *Entry) appendJSON(line []byte) []byte {
	line = jsonout.String(append(line, `{"rule": `...), e.Rule)
	if e.Top != "" {
		line = jsonout.String(append(line, `, "top": `...), e.Top)
	}
	if e.Kind != "" {
		line = jsonout.String(append(line, `, "kind": `...), e.Kind)
	}
	if e.hasIDs() {
		line = jsonout.String(append(line, `, "a": `...), e.A)
		line = jsonout.String(append(line, `, "b": `...), e.B)
	}
	if e.Content != "" {
		line = jsonout.String(append(line, `, "content": `...), e.Content)
	}
	if e.Version1 {
		line = append(line, `, "version": 1`...)
	}
	line = jsonout.Box(append(line, `, "bbox": `...), e.Box)
	if e.Kind != "" {
		line = jsonout.Number(append(line, `, "area": `...), e.Measured)
	} else if e.Measured != 0 || e.Required != 0 || e.Version1 {
		line = jsonout.Number(append(line, `, "measured": `...), e.Measured)
		line = jsonout.Number(append(line, `, "required": `...), e.Required)
	}
	line = jsonout.String(append(line, `, "reason": `...), e.Reason)
	if e.Edges != nil {
		line = appendList(append(line, `, "edges": `...), e.Edges, jsonout.Box)
	}
	if e.Outline != nil {
		line = appendList(append(line, `, "outline": `...), e.Outline, appendLines)
	}
	if e.Lines != nil {
		line = appendLines(append(line, `, "lines": `...), e.Lines)
	}
	return append(line, '}')
}

func appendLines(line []byte, lines [][]float64) []byte {
	return appendList(line, lines, func(line []byte, numbers []float64) []byte {
		return appendList(line, numbers, jsonout.Number)
	})
}

func appendList[T any](line []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	line = append(line, '[')
	for i, item := range items {
		if i > 0 {
			line = append(line, ", "...)
		}
		line = appendItem(line, item)
	}
	return append(line, ']')
}
