package write

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/render/jsonout"
)

const outputBlock = 64 << 10

// output gathers a report into blocks. After the first failure, or once the context has
// ended, it writes nothing more: long loops watch err, and close returns it.
type output struct {
	ctx context.Context
	w   io.Writer
	buf []byte
	err error
}

func newOutput(ctx context.Context, w io.Writer) *output {
	return &output{ctx: ctx, w: w, buf: make([]byte, 0, 2*outputBlock)}
}

func (o *output) fail(err error) {
	if o.err == nil {
		o.err = err
	}
}

func (o *output) flush() {
	o.fail(o.ctx.Err())
	if o.err == nil {
		_, o.err = o.w.Write(o.buf)
	}
	o.buf = o.buf[:0]
}

func (o *output) close() error {
	o.flush()
	return o.err
}

// Write lets an encoder write to the report.
func (o *output) Write(p []byte) (int, error) {
	o.buf = append(o.buf, p...)
	return len(p), o.raw("").err
}

// raw writes the report's own text, which needs no escaping.
func (o *output) raw(s string) *output {
	o.buf = append(o.buf, s...)
	if len(o.buf) >= outputBlock {
		o.flush()
	}
	return o
}

func (o *output) printf(format string, values ...any) {
	o.buf = fmt.Appendf(o.buf, format, values...)
	o.raw("")
}

func (o *output) integer(n int64) *output {
	o.buf = strconv.AppendInt(o.buf, n, 10)
	return o
}

// number writes the fewest digits that read back as v.
func (o *output) number(v float64) *output {
	o.buf = jsonout.Number(o.buf, v)
	return o
}

func (o *output) jsonString(s string) *output {
	o.buf = jsonout.String(o.buf, s)
	return o
}

func (o *output) jsonBox(box [4]float64) *output {
	o.buf = jsonout.Box(o.buf, box)
	return o
}

func (o *output) jsonStrings(list []string) *output {
	o.raw("[")
	for i, s := range list {
		o.separate(i, ", ").jsonString(s)
	}
	return o.raw("]")
}

// separate writes the separator before each item of a list but the first.
func (o *output) separate(item int, separator string) *output {
	if item > 0 {
		o.raw(separator)
	}
	return o
}

// csvText writes one field of text. What a spreadsheet would take for a formula gets an
// apostrophe in front; a plain number such as -5 is no formula.
func (o *output) csvText(s string) *output {
	s = safetext.Line(s)
	if start := strings.TrimSpace(s); strings.IndexAny(start, "=+-@") == 0 && !isDecimal(start) {
		s = "'" + s
	}
	if strings.ContainsAny(s, `,;"`) {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return o.raw(s)
}

func isDecimal(s string) bool {
	_, err := strconv.ParseFloat(s, 64)
	return err == nil && strings.Trim(s, "+-.0123456789eE") == ""
}

// table is text in aligned columns. Its cells may come from the input.
type table struct {
	rightAligned []bool // for each column; left if absent
	rows         [][]string
}

func (t *table) add(cells ...string) {
	for i, cell := range cells {
		cells[i] = safetext.Line(cell)
	}
	t.rows = append(t.rows, cells)
}

// lines returns the rows, padded. A column that is empty throughout takes no room.
func (t *table) lines() []string {
	widths := map[int]int{}
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	lines := make([]string, len(t.rows))
	for n, row := range t.rows {
		var cells []string
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			switch {
			case widths[i] == 0:
			case i < len(t.rightAligned) && t.rightAligned[i]:
				cells = append(cells, padding+cell)
			default:
				cells = append(cells, cell+padding)
			}
		}
		lines[n] = strings.TrimRight(strings.Join(cells, "  "), " ")
	}
	return lines
}

func (t *table) write(o *output, indent string) {
	for _, line := range t.lines() {
		o.raw(indent).raw(line).raw("\n")
	}
}

// commas gives 262144 as "262,144".
func commas(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// counted gives "1 rule" or "2 rules".
func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return commas(n) + " " + noun
}
