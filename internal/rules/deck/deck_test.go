package deck

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

const sample = `name = "demo"
note = "no wells"

[layers]
wide = "grow(shrink(met1, 1.5), 1.5)"
met1 = "68/20"
metal = "34/0 | 34/4"

[[rule]]
id = "m1.4"
kind = "enclosure"
layer = "67/44"
other = "met1"
min = 0.03
description = "0.03 µm around mcon"

[[rule]]
id = "wide"
kind = "separation"
layer = "wide"
other = "met1 - grow(shrink(68/20, 1.5), 1.5)"
except = "metal"
min = 0.28
severity = "warning"

[[waiver]]
rule = "wide"
region = [4, 3, 1, 2]
reason = "agreed"
`

func parse(t *testing.T, text string) *Deck {
	t.Helper()
	d, err := Parse("d.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// oneRule starts a deck whose first own key is on line 3.
func oneRule(keys ...string) string {
	return "[[rule]]\nid = 'r'\n" + strings.Join(keys, "\n") + "\n"
}

func forbidden(layer string) string {
	return oneRule("kind = 'forbidden'", `layer = "`+layer+`"`)
}

func TestParse(t *testing.T) {
	d := parse(t, sample)
	met1 := &Expr{Layer: "68/20", Alias: "met1"}
	want := Rule{
		ID: "m1.4", Description: "0.03 µm around mcon", Kind: Enclosure,
		Layer: &Expr{Layer: "67/44"}, Other: met1, Min: 0.03, Line: 9,
	}
	if !reflect.DeepEqual(d.Rules[0], want) {
		t.Errorf("got %+v, want %+v", d.Rules[0], want)
	}
	wide := d.Rules[1]
	if !wide.Warning || wide.Other.B != wide.Layer || wide.Other.A != d.Rules[0].Other {
		t.Errorf("equal expressions are not one pointer, or the severity is lost: %+v", wide)
	}
	if want := []Waiver{{Rule: "wide", Region: &[4]float64{1, 2, 4, 3}, Reason: "agreed"}}; !reflect.DeepEqual(d.Waivers, want) {
		t.Errorf("waivers: %+v", d.Waivers)
	}
	if d.Name != "demo" || d.Note != "no wells" {
		t.Errorf("name %q, note %q", d.Name, d.Note)
	}
	if want := []string{"34/0", "34/4", "67/44", "68/20", "met1"}; !slices.Equal(d.Layers(), want) {
		t.Errorf("layers: %q", d.Layers())
	}
}

func TestExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"a-b-c":                      "(a - b) - c",
		"a - (b ^ c)":                "a - (b ^ c)",
		" 068 / 20&((b)) ":           "68/20 & b",
		"GROW ( a|b , .5 )":          "grow(a | b, 0.5)",
		"shrink(a, 0)":               "a",
		"'land use' | areaid.ce | é": "(land use | areaid.ce) | é",
	} {
		if got := parse(t, forbidden(text)).Rules[0].Layer.String(); got != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
}

func TestEveryNameOfALayerIsKept(t *testing.T) {
	d := parse(t, "[layers]\na = '1/0'\nb = '1/0'\nmet1 = 'MET1'\n"+forbidden("a | b | Met1"))
	if want := []string{"1/0", "MET1", "a", "b", "met1"}; !slices.Equal(d.Layers(), want) {
		t.Errorf("layers: %q", d.Layers())
	}
}

func TestDefaults(t *testing.T) {
	density := parse(t, oneRule("kind = 'density'", "layer = 'a'", "window = 50", "min = 0.2")).Rules[0]
	if density.Step != 50 || density.Max != 1 {
		t.Errorf("density: %+v", density)
	}
	angle := parse(t, oneRule("kind = 'angle'", "layer = 'a'", "allowed = [270, -45, 180, 0, 22.5]")).Rules[0]
	if !slices.Equal(angle.Angles, []float64{0, 22.5, 90, 135}) {
		t.Errorf("angles: %v", angle.Angles)
	}
}

func TestSomeRulesNeedEveryLayer(t *testing.T) {
	for _, keys := range []string{"kind = 'overlap'", "kind = 'density'\nlayer = 'a'\nwindow = 5\nmax = 0.5"} {
		if layers := parse(t, oneRule(keys)).Layers(); layers != nil {
			t.Errorf("%q reads only %q", keys, layers)
		}
	}
}

func TestUntidyDecksMeanTheSame(t *testing.T) {
	wideText := []byte{0xff, 0xfe}
	for _, c := range utf16.Encode([]rune(sample)) {
		wideText = append(wideText, byte(c), byte(c>>8))
	}
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(sample) }
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + sample,
		"UTF-16":          string(wideText),
		"Windows-1252":    replace("µ", "\xb5"),
		"CRLF":            replace("\n", "\r\n"),
		"CR":              replace("\n", "\r"),
		"letter case":     replace("[[rule", "[[Rule", "kind", "KIND", "enclosure", "Enclosure", `other = "met1`, `other = "MET1`),
		"spaces":          replace("\n", " \n\n\t", `"67/44"`, `" 67/44 "`, `"m1.4"`, `"m1.4 "`),
		"no-break spaces": replace(" = ", "\u00a0=\u00a0"),
		"curly quotes":    replace(`"agreed"`, "“agreed”"),
		"en dash":         replace("met1 - ", "met1 – "),
		"decimal comma":   replace("min = 0.03", "min = 0,03 # mcon"),
		"quoted number":   replace("0.28", `"0.28"`),
		"no leading zero": replace("0.28", ".28"),
		"unquoted layer":  replace(`"68/20"`, "68/20"),
		"dotted keys":     replace("[layers]\nwide", "layers.wide", "\nmet1", "\nlayers.met1", "\nmetal", "\nlayers.metal"),
	} {
		t.Run(name, func(t *testing.T) {
			d := parse(t, text)
			if d.Digest() != parse(t, sample).Digest() {
				t.Errorf("read as %+v", d)
			}
			if guessed := name == "Windows-1252"; guessed != (len(d.Warnings) > 0) {
				t.Errorf("warnings: %q", d.Warnings)
			}
		})
	}
}

func TestDigestFollowsTheMeaning(t *testing.T) {
	for old, changed := range map[string]string{
		"min = 0.03": "min = 0.031", "67/44": "67/45", "34/4": "34/5", "1.5)": "1.6)", "warning": "error",
		"[4, 3": "[5, 3", "separation": "enclosure", "met1 - ": "met1 ^ ", "met1": "m1",
	} {
		if parse(t, strings.ReplaceAll(sample, old, changed)).Digest() == parse(t, sample).Digest() {
			t.Errorf("the digest misses a change from %q to %q", old, changed)
		}
	}
}

func TestSelect(t *testing.T) {
	d := parse(t, sample)
	part, err := d.Select([]string{"m1.4"})
	if err != nil || !slices.Equal(part.RuleIDs(), []string{"m1.4"}) || len(part.Waivers) != 0 || len(d.Rules) != 2 {
		t.Errorf("got %+v, %v", part, err)
	}
	_, err = d.Select([]string{"m1.5"})
	expectMistake(t, err, 0, `did you mean "m1.4"?`)
}

func TestCheckLayers(t *testing.T) {
	d := parse(t, "[layers]\nmet1 = '68/20'\nunused = 'nowhere'\n"+forbidden("met1 & mte1"))
	expectMistake(t, d.CheckLayers([]string{"68/20"}), 7, `unknown layer "mte1"`, `did you mean "met1"?`)
	if err := d.CheckLayers([]string{"MTE1"}); err != nil {
		t.Error(err)
	}
}

func TestBuiltinDecks(t *testing.T) {
	files, err := builtinFiles.ReadDir("builtin")
	if err != nil || len(files) != len(BuiltinNames()) {
		t.Fatalf("%d files for %q: %v", len(files), BuiltinNames(), err)
	}
	for _, name := range BuiltinNames() {
		d, err := Load(strings.ToUpper(name))
		if err != nil {
			t.Fatal(err)
		}
		if err := d.CheckLayers(nil); err != nil {
			t.Error(err)
		}
		if d.Name != name || len(d.Rules) <= 40 || !strings.Contains(d.Note, "sign-off") {
			t.Errorf("%s is named %q, has %d rules and the note %q", name, d.Name, len(d.Rules), d.Note)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte(oneRule("kind = 'density'", "layer = 'a'", "window = 50", "step = 0,5", "min = 0.2")))
	f.Add([]byte(`rule = [{id = "a", kind = "angle", layer = "'x y' ^ 1/0", allowed = [0, 90]}]`))
	f.Add([]byte("[[waiver]]\ncell = 'c*'\nreason = '''why'''"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, _, err := ParseWaivers("d.toml", data); err != nil {
			expectMistake(t, err, anyLine)
		}
		d, err := Parse("d.toml", data)
		if err != nil {
			expectMistake(t, err, anyLine)
			return
		}
		for _, r := range d.Rules {
			if r.ID == "" || r.Line < 1 || r.Layer == nil && r.Kind != Overlap || !(r.Min >= 0) {
				t.Errorf("accepted %+v", r)
			}
		}
		if again, err := Parse("d.toml", data); err != nil || again.Digest() != d.Digest() {
			t.Errorf("a second reading differs: %v", err)
		}
	})
}
