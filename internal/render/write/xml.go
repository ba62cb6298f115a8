package write

import (
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
)

const xmlHeader = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// xmlText writes text for an element, or for an attribute in double quotes.
func (o *output) xmlText(s string) *output {
	s = safetext.Line(s)
	for {
		i := strings.IndexAny(s, `<>&"`)
		if i < 0 {
			return o.raw(s)
		}
		o.raw(s[:i]).raw([]string{"&lt;", "&gt;", "&amp;", "&quot;"}[strings.IndexByte(`<>&"`, s[i])])
		s = s[i+1:]
	}
}

func (o *output) element(name, text string) *output {
	return o.raw("<").raw(name).raw(">").xmlText(text).raw("</").raw(name).raw(">")
}
