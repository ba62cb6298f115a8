package csv

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/wellknown"
	"github.com/rectcheck/rectcheck/internal/base/input"
)

const (
	delimiters = ",;\t|"
	sampleRows = 1000 // that show the delimiter, the header and the decimal mark
	titleRows  = 100  // that may stand above the header
)

// record is one of the first rows of a file that are not blank.
type record struct {
	fields    [][]byte
	line, end int
}

// header is the row that names the columns, with what it and the rows below it show.
type header struct {
	delimiter byte
	record
	names  []string
	titles int      // rows above it
	sample []record // rows below it
	fit    float64  // the share of sample that has its width
	geometry
	problem error // why a header with coordinates cannot be used
}

// findHeader tries each delimiter on the start of a file. A header that names geometry wins,
// and then the one that fits the most rows. It returns nil if text holds no table.
func findHeader(text []byte) *header {
	candidates, start := delimiters, 0
	if hint, ok := bytes.CutPrefix(text, []byte("sep=")); ok && len(hint) > 1 && hint[1] == '\n' { // Excel's own
		candidates, start = string(hint[:1]), len("sep=;\n")
	}
	var best *header
	for _, delimiter := range []byte(candidates) {
		s := splitter{delimiter: delimiter, text: text, at: start, line: 1 + min(start, 1)}
		if h := headerAmong(s.sample(), delimiter); h != nil && (best == nil || h.score() > best.score()) {
			best = h
		}
	}
	return best
}

func (h *header) score() float64 {
	score := h.fit
	// Below the first row, cells such as 1,5 or a=1;b=2 are values that the wrong delimiter has cut.
	isValue := func(cell []byte) bool { return isNumber(cell) || bytes.Contains(cell, []byte{'='}) }
	if len(h.names) > 1 && (h.titles == 0 || !slices.ContainsFunc(h.fields, isValue)) {
		score += 0.5 + float64(len(h.names))*1e-9
	} else if h.titles > 0 {
		score -= 0.25
	}
	if h.kind != noGeometry || h.problem != nil {
		score += 2
	}
	if h.cutsText() {
		score -= 1.25
	}
	return score
}

// cutsText reports whether the delimiter falls within well-known text, as a comma does without quotes.
func (h *header) cutsText() bool {
	isCut := func(cell []byte) bool {
		return wellknown.IsText(cell) && bytes.Count(cell, []byte{'('}) > bytes.Count(cell, []byte{')'})
	}
	return slices.ContainsFunc(h.sample, func(r record) bool { return slices.ContainsFunc(r.fields, isCut) })
}

func (s *splitter) sample() (records []record) {
	for !s.done() && len(records) < sampleRows {
		line := s.line
		if s.record() != nil { // a title's quotes follow no rules; an error in the table shows later
			s.at += len(firstLine(s.text[min(s.at, len(s.text)):])) + 1
			s.line++
		} else if filled(s.fields) > 0 {
			records = append(records, record{slices.Clone(s.fields), line, min(s.at, len(s.text))})
		}
	}
	return records
}

func firstLine(text []byte) []byte {
	line, _, _ := bytes.Cut(text, []byte{'\n'})
	return line
}

func headerAmong(records []record, delimiter byte) *header {
	width := usualWidth(records)
	var plain *header
	for i, r := range records[:min(len(records), titleRows)] {
		h := newHeader(delimiter, records, i)
		full := len(r.fields) >= width && filled(r.fields) >= min(width, 2)
		switch {
		case h.named, plain == nil && full && (h.kind != noGeometry || h.problem != nil):
			return h
		case plain == nil && full && !bytes.HasPrefix(r.fields[0], []byte("# ")) && !h.groupsColumns():
			plain = h
		}
	}
	return plain
}

// groupsColumns reports whether the row is the upper of two headers: it has gaps, the next
// row has only words, and the row after that has numbers.
func (h *header) groupsColumns() bool {
	empty := func(cell []byte) bool { return len(cell) == 0 }
	return len(h.sample) > 1 && slices.ContainsFunc(h.fields[1:], empty) && !slices.ContainsFunc(h.sample[0].fields, empty) &&
		!slices.ContainsFunc(h.sample[0].fields, isNumber) && slices.ContainsFunc(h.sample[1].fields, isNumber)
}

// usualWidth is the most common number of filled fields; of two that are as common, the larger.
func usualWidth(records []record) (width int) {
	counts := map[int]int{}
	for _, r := range records {
		n := filled(r.fields)
		if counts[n]++; counts[n] > counts[width] || counts[n] == counts[width] && n > width {
			width = n
		}
	}
	return width
}

func newHeader(delimiter byte, records []record, position int) *header {
	h := &header{delimiter: delimiter, record: records[position], titles: position, sample: records[position+1:], fit: 1}
	taken := map[string]bool{}
	var written []string
	for i, field := range h.fields[:filled(h.fields)] {
		written = append(written, strings.TrimLeft(string(field), "# "))
		name := string(field)
		for name == "" || taken[name] {
			name = fmt.Sprintf("%s_%d", cmp.Or(name, "field"), i+1)
		}
		taken[name] = true
		h.names = append(h.names, name)
	}
	for _, r := range h.sample {
		if !h.fits(r.fields) {
			h.fit -= 1 / float64(len(h.sample))
		}
	}
	h.geometry, h.problem = findGeometry(written, h.sample)
	return h
}

// fits reports whether a row has a cell for each column, and nothing beyond.
func (h *header) fits(fields [][]byte) bool {
	return len(fields) >= len(h.names) && filled(fields) <= len(h.names)
}

// check refuses a header that is a row of data, or whose geometry is unclear.
func (h *header) check() error {
	if h.problem != nil {
		return input.From(h.problem).AtLine(h.line)
	}
	numbers := 0
	for _, field := range h.fields {
		if isNumber(field) {
			numbers++
		}
	}
	if h.kind == noGeometry && numbers >= min(len(h.names), 4) && numbers >= len(h.names)-2 {
		return input.Malformed("the first row holds numbers, not the names of the columns: " +
			"add a header such as xmin,ymin,xmax,ymax").AtLine(h.line)
	}
	return nil
}
