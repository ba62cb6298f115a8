package deck

import (
	"cmp"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/internal/base/textfile"
)

// maxBytes is the size of the largest deck or file of waivers.
const maxBytes = 16 << 20

// Parse reads a deck. Messages call it path.
func Parse(path string, data []byte) (*Deck, error) {
	s, err := readSections(data)
	if err != nil {
		return nil, inFile(path, err)
	}
	d := &Deck{Path: path, Name: cmp.Or(s.name, path), Note: s.note, Warnings: s.warningsIn(path)}
	if err := d.addRules(s); err != nil {
		return nil, inFile(path, err)
	}
	if d.Waivers, err = parseWaivers(s.waivers); err != nil {
		return nil, inFile(path, err)
	}
	return d, nil
}

func (d *Deck) addRules(s *sections) error {
	layers, err := newLayerTable(s.layers)
	if err != nil {
		return err
	}
	connections, err := parseConnections(s.connections, layers)
	if err != nil {
		return err
	}
	lines := make(map[string]int)
	for _, table := range s.rules {
		r, err := parseRule(table, layers, connections)
		if err != nil {
			return err
		}
		line := table.lineOf("id")
		if first, repeated := lines[r.ID]; repeated {
			return mistake(line, "repeated id %.80q: it is already used on line %d", r.ID, first)
		}
		lines[r.ID] = line
		d.Rules = append(d.Rules, r)
	}
	if len(d.Rules) == 0 {
		return mistake(0, "the deck has no rules; each one starts with a [[rule]] line")
	}
	d.layerNames, d.layers, d.undefined = layers.names, layers.resolved, layers.undefined
	return nil
}

// sections is a document sorted by its top-level keys.
type sections struct {
	name, note, warning    string
	layers, rules, waivers []value
	connections            []value
}

func (s *sections) warningsIn(path string) []string {
	if s.warning == "" {
		return nil
	}
	return []string{path + ": " + s.warning}
}

func readSections(data []byte) (*sections, error) {
	if len(data) > maxBytes {
		return nil, mistake(0, "larger than %d MiB, so not a deck", maxBytes>>20)
	}
	text, warning, err := textfile.Decode(data, "")
	if err != nil {
		return nil, mistake(0, "%v", err)
	}
	document, err := readTOML(text)
	if err != nil {
		if foreign := input.Foreign(data, string(text[:min(len(text), 4096)])); foreign != nil {
			return nil, mistake(0, "%v", foreign)
		}
		return nil, err
	}
	s := sections{warning: warning}
	var header value
	for _, v := range document {
		switch key := keyword(v.key); {
		case key == "rule":
			s.rules, err = appendTables(s.rules, v)
		case key == "connect":
			s.connections, err = appendTables(s.connections, v)
		case key == "waiver":
			s.waivers, err = appendTables(s.waivers, v)
		case key == "layers" && v.kind == unstable.InlineTable:
			s.layers = append(s.layers, v.items...)
		case key == "layers":
			err = mistake(v.line, "layers must be a table that starts with a [layers] line")
		case strings.HasPrefix(key, "layers."):
			_, v.key, _ = strings.Cut(v.key, ".")
			s.layers = append(s.layers, v)
		default:
			header.items = append(header.items, v)
		}
		if err != nil {
			return nil, err
		}
	}
	f := newFields(header, []string{"version", "name", "note", "layers", "rule", "waiver", "connect"})
	s.name, s.note = f.text("name"), f.text("note")
	if f.has("version") && f.amount("version") != 1 {
		f.fail("version", "the deck is written in version %v of the format, and this rectcheck reads version 1", f.amount("version"))
	}
	return &s, f.err
}

// appendTables takes one [[table]], or a list of inline ones.
func appendTables(tables []value, v value) ([]value, error) {
	items := []value{v}
	if v.kind == unstable.Array {
		items = v.items
	}
	for _, item := range items {
		if item.kind != unstable.InlineTable {
			return nil, mistake(item.line, "each %s must be a table that starts with a [[%[1]s]] line", keyword(v.key))
		}
	}
	return append(tables, items...), nil
}
