package drc_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
)

// TestBuiltinDecksFlagWhatTheFoundryFlags runs each built-in deck beside the foundry's scripts on a soup of
// random shapes, and on any files DECK-* in the folder RECTCHECK_TEST_SOUPS. With -v it prints the counts,
// and -artifacts keeps the soup.
func TestBuiltinDecksFlagWhatTheFoundryFlags(t *testing.T) {
	root := os.Getenv("RECTCHECK_TEST_FOUNDRY")
	if root == "" {
		t.Skip("RECTCHECK_TEST_FOUNDRY does not name a folder with the foundries' scripts")
	}
	for _, name := range builtinDecks {
		t.Run(name, func(t *testing.T) {
			p := readProcess(t, name)
			paths := []string{filepath.Join(t.ArtifactDir(), "soup.lay")}
			if err := os.WriteFile(paths[0], []byte(p.soup(1)), 0o600); err != nil {
				t.Fatal(err)
			}
			if folder := os.Getenv("RECTCHECK_TEST_SOUPS"); folder != "" {
				more, _ := filepath.Glob(filepath.Join(folder, name+"-*"))
				paths = append(paths, more...)
			}
			for _, path := range paths {
				chip, err := formats.Open(t.Context(), path, formats.Options{})
				if err != nil {
					t.Fatal(err)
				}
				p.compare(t, root, chip)
			}
		})
	}
}

var builtinDecks = []string{"sky130", "gf180mcu", "ihp-sg13g2"}

// A rule that is missing from its deck's table would never be compared.
func TestEveryBuiltinRuleIsInItsTable(t *testing.T) {
	for _, name := range builtinDecks {
		p := readProcess(t, name)
		var listed []string
		for _, c := range p.counterparts {
			listed = append(listed, c.ours...)
		}
		listed = slices.Compact(slices.Sorted(slices.Values(listed)))
		if ids := slices.Sorted(slices.Values(p.deck.RuleIDs())); !slices.Equal(listed, ids) {
			t.Errorf("%s has the rules\n%q, and its table\n%q", name, ids, listed)
		}
		for key, o := range p.omissions {
			if !strings.Contains(p.deck.Note(), o.words) {
				t.Errorf("%s: the note does not name the omission %s: %q", name, key, o.words)
			}
		}
	}
}

// process is a file of testdata/rules/foundry, whose README gives the format.
type process struct {
	deck                 *drc.Deck
	scripts              []string
	set                  map[string]string
	stack, markers, cuts []string
	omissions            map[string]omission
	counterparts         []counterpart
}

type omission struct{ words, where string }

type counterpart struct{ ours, theirs, omissions []string }

func readProcess(t *testing.T, name string) *process {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", "rules", "foundry", name+".txt"))
	if err != nil {
		t.Fatal(err)
	}
	p := process{set: map[string]string{}, omissions: map[string]omission{}}
	if p.deck, err = drc.LoadDeck(name); err != nil {
		t.Fatal(err)
	}
	lists := map[string]*[]string{"script": &p.scripts, "stack": &p.stack, "markers": &p.markers, "cuts": &p.cuts}
	for line := range strings.Lines(string(text)) {
		switch words := strings.Fields(line); {
		case len(words) == 0:
		case lists[words[0]] != nil:
			*lists[words[0]] = append(*lists[words[0]], words[1:]...)
		case words[0] == "set":
			p.set[words[1]] = words[2]
		case words[0] == "omission":
			parts := strings.Split(line, `"`)
			p.omissions[words[1]] = omission{parts[1], strings.TrimSpace(parts[2])}
		default:
			ours, rest, _ := strings.Cut(line, "=")
			theirs, omissions, _ := strings.Cut(rest, "!")
			p.counterparts = append(p.counterparts,
				counterpart{strings.Fields(ours), strings.Fields(theirs), strings.Fields(omissions)})
		}
	}
	return &p
}

func (p *process) compare(t *testing.T, root string, chip *layout.File) {
	ours, theirs := placesOf(t, chip, p.deck, nil), map[string][]drc.Box{}
	for _, path := range p.scripts {
		script, err := drc.LoadDeck(filepath.Join(root, path))
		if err != nil {
			t.Fatal(err)
		}
		for id, boxes := range placesOf(t, chip, script, p.set) {
			theirs[id] = append(theirs[id], boxes...)
		}
	}
	omitted := p.omittedPlaces(t, chip)
	var total, flagged, rules int
	excused := map[string]int{}
	for _, c := range p.counterparts {
		for _, id := range c.theirs {
			if _, ok := theirs[id]; !ok {
				t.Errorf("the scripts have no rule %s", id)
			}
			total, rules = total+len(theirs[id]), rules+min(len(theirs[id]), 1)
			for _, box := range theirs[id] {
				if firstAt(box, ours, c.ours) != "" {
					flagged++
				} else if key := firstAt(box, omitted, c.omissions); key != "" {
					excused[key]++
				} else {
					t.Errorf("%s: %s at %v is not flagged by %s", chip.Path, id, box, c.ours)
				}
			}
		}
	}
	if total == 0 {
		t.Errorf("%s breaks none of the foundry's rules", chip.Path)
	}
	t.Logf("%s: %d markers of %d rules, %d flagged, omitted: %v", chip.Path, total, rules, flagged, excused)
}

// omittedPlaces gives the border of each omission's layer, or for one that holds inside it, the layer's pieces.
func (p *process) omittedPlaces(t *testing.T, chip *layout.File) map[string][]drc.Box {
	// The first rule keeps a chip without markers from being refused as empty. Every edge breaks a rule of 1°.
	text := fmt.Sprintf("[[rule]]\nid = 'any'\nkind = 'grid'\nstep = 0.001\nlayer = '%s'\n", strings.Join(p.stack, "|"))
	for key, o := range p.omissions {
		text += fmt.Sprintf("[[rule]]\nid = %q\n", key)
		if layer, ok := strings.CutPrefix(o.where, "at the border of "); ok {
			text += fmt.Sprintf("kind = 'angle'\nallowed = [1]\nlayer = %q\n", layer)
		} else {
			text += fmt.Sprintf("kind = 'forbidden'\nlayer = %q\n", strings.TrimPrefix(o.where, "in "))
		}
	}
	deck, err := drc.ParseDeck("omissions", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return placesOf(t, chip, deck, nil)
}

// firstAt returns the first of the ids that has a place which touches the box.
func firstAt(box drc.Box, places map[string][]drc.Box, ids []string) string {
	for _, id := range ids {
		if slices.ContainsFunc(places[id], func(b drc.Box) bool { return boxesTouch(b, box) }) {
			return id
		}
	}
	return ""
}

// placesOf has an entry for each rule that ran.
func placesOf(t *testing.T, chip *layout.File, deck *drc.Deck, set map[string]string) map[string][]drc.Box {
	t.Helper()
	result, err := drc.Check(t.Context(), chip, deck, drc.CheckOptions{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	places := map[string][]drc.Box{}
	for _, rule := range result.Rules {
		places[rule.ID] = nil
	}
	for finding, err := range result.Findings {
		if err != nil {
			t.Fatal(err)
		}
		places[finding.Rule] = append(places[finding.Rule], finding.Box)
	}
	return places
}

// soup draws islands, each on a few neighbouring layers of the stack, with markers, wide plates and arrays of cuts.
func (p *process) soup(seed uint64) string {
	const side, pitch = 16, 50_000 // lengths are nm
	rng := rand.New(rand.NewPCG(seed, 0))
	between := func(low, high int) int { return low + 5*rng.IntN((high-low)/5+1) }
	length := func() int {
		return []int{between(100, 300), between(100, 300), between(300, 2000), between(300, 6000)}[rng.IntN(4)]
	}
	var text strings.Builder
	for island := range side * side {
		rect := func(layer string, x, y, width, height int) {
			x, y = x+island%side*pitch, y+island/side*pitch
			fmt.Fprintf(&text, "rect %s %.3f %.3f %.3f %.3f\n", layer,
				float64(x)/1000, float64(y)/1000, float64(x+width)/1000, float64(y+height)/1000)
		}
		first := rng.IntN(len(p.stack)+2) - 2
		layers := p.stack[max(first, 0):min(first+4, len(p.stack))]
		for _, layer := range layers {
			for range 2 + rng.IntN(6) {
				rect(layer, between(-1500, 1500), between(-1500, 1500), length(), length())
			}
		}
		for range rng.IntN(3) {
			marker := p.markers[rng.IntN(len(p.markers))]
			rect(marker, between(-4000, 0), between(-4000, 0), between(1000, 8000), between(1000, 8000))
		}
		plate, size := layers[rng.IntN(len(layers))], []int{between(2900, 3500), between(9900, 11000)}[rng.IntN(2)]
		rect(plate, -size, 10_000, size, size)
		for range 4 {
			rect(plate, between(-100, 600), between(9000, 13_000), length(), length())
		}
		for _, cut := range p.cuts {
			layer, rest, _ := strings.Cut(cut, ":")
			var size, space int
			if _, err := fmt.Sscanf(rest, "%d:%d", &size, &space); err != nil || !slices.Contains(layers, layer) {
				continue
			}
			for range 6 {
				rect(layer, between(-1500, 2500), between(-1500, 2500), size, size)
			}
			columns, stepX, stepY := 3+rng.IntN(4), size+space+between(0, space/2), size+space+between(0, space/2)
			for i := range columns * (3 + rng.IntN(4)) {
				x, y := 10_000+i%columns*stepX, i/columns*stepY
				if rng.IntN(20) == 0 {
					x += between(-70, 70)
				}
				rect(layer, x, y, size, size)
			}
		}
	}
	return text.String()
}
