package deck

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// Lines that set a key to something without quotes.
var (
	bareValue = regexp.MustCompile(`(?m)^([ \t]*[\w.]+[ \t]*=[ \t]*)([-+]?[.,]?\d[^\s#"'\\]*(?: +[^\s#"'\\]+)?|(?i:true|false))([ \t]*(?:#.*)?)$`)
	bareText  = regexp.MustCompile(`^[\w.]+\s*=\s*[A-Za-z(][^"']*$`)
)

// value is a TOML value that remembers its line, which the library's decoder would drop.
type value struct {
	key   string // empty for an element of a list
	kind  unstable.Kind
	text  string
	items []value // of a list or a table
	line  int
}

// readTOML returns the document's top-level keys and [tables] in order. Each [[table]] is one
// value of its own. A document that is not TOML gets a second reading with tidy.
func readTOML(text []byte) ([]value, error) {
	document, err := readStrictTOML(text)
	if err != nil {
		return readStrictTOML(tidy(text))
	}
	return document, nil
}

// tidy mends what word processors, web pages and other locales do to TOML. Lines keep their numbers.
func tidy(text []byte) []byte {
	plain := strings.NewReplacer("“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'",
		"\u00a0", " ", "\u202f", " ", "\u3000", " ", "\u200b", "", "\ufeff", "", "\x1a", "", "\f", "", "−", "-", "–", "-")
	text = []byte(plain.Replace(string(text)))
	// A bare 0,14 or .14 or 140 nm or 68/20 or True is quoted, and then read as any quoted one is.
	return bareValue.ReplaceAll(text, []byte(`$1"$2"$3`))
}

type tomlReader struct {
	parser   unstable.Parser
	newlines []int // offsets
}

func readStrictTOML(text []byte) ([]value, error) {
	var r tomlReader
	for i, c := range text {
		if c == '\n' {
			r.newlines = append(r.newlines, i)
		}
	}
	r.parser.Reset(text)
	var document []value
	inTable := false
	for r.parser.NextExpression() {
		node := r.parser.Expression()
		switch {
		case node.Kind != unstable.KeyValue:
			key, line := r.key(node)
			document = append(document, value{key: key, kind: unstable.InlineTable, line: line})
			inTable = true
		case inTable:
			table := &document[len(document)-1]
			table.items = append(table.items, r.keyValue(node))
		default:
			document = append(document, r.keyValue(node))
		}
	}
	if err := r.parser.Error(); err != nil {
		return nil, r.syntaxError(text, err)
	}
	return document, nil
}

func (r *tomlReader) lineAt(offset int) int {
	before, _ := slices.BinarySearch(r.newlines, offset)
	return before + 1
}

// key joins a dotted key, so that a layer can be named areaid.ce.
func (r *tomlReader) key(node *unstable.Node) (key string, line int) {
	var parts []string
	for it := node.Key(); it.Next(); {
		parts = append(parts, string(it.Node().Data))
		line = r.lineAt(int(it.Node().Raw.Offset))
	}
	return strings.Join(parts, "."), line
}

func (r *tomlReader) keyValue(node *unstable.Node) value {
	key, line := r.key(node)
	v := r.value(node.Value(), line)
	v.key = key
	return v
}

func (r *tomlReader) value(node *unstable.Node, line int) value {
	v := value{kind: node.Kind, text: string(node.Data), line: line}
	for it := node.Children(); it.Next(); {
		if node.Kind == unstable.InlineTable {
			v.items = append(v.items, r.keyValue(it.Node()))
			v.line = v.items[0].line
		} else {
			v.items = append(v.items, r.value(it.Node(), line))
		}
	}
	return v
}

func (r *tomlReader) syntaxError(text []byte, err error) error {
	syntax, ok := errors.AsType[*unstable.ParserError](err)
	if !ok {
		return mistake(0, "not TOML: %v", err)
	}
	offset := len(text)
	if len(syntax.Highlight) > 0 {
		offset = int(r.parser.Range(syntax.Highlight).Offset)
	}
	line := r.lineAt(offset)
	source := bytes.TrimSpace(bytes.SplitN(text, []byte("\n"), line+1)[line-1])
	hint := ""
	if bareText.Match(source) {
		hint = "; text needs quotes"
	}
	return mistake(line, "%.80q is not TOML: %+q%s", source, syntax.Message, hint)
}
