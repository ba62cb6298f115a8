package deck

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

const anyLine = -1

func expectMistake(t *testing.T, err error, line int, phrases ...string) {
	t.Helper()
	e, ok := errors.AsType[*input.Error](err)
	if !ok || !errors.Is(err, ErrInvalid) || e.Path == "" || line != anyLine && e.Line != line {
		t.Fatalf("got %v, want a mistake on line %d", err, line)
	}
	for _, phrase := range phrases {
		if !strings.Contains(e.Cause, phrase) {
			t.Errorf("%q lacks %q", e.Cause, phrase)
		}
	}
}

func TestMistakes(t *testing.T) {
	width := func(keys ...string) string {
		return oneRule(append([]string{"kind = 'width'", "layer = 'a'"}, keys...)...)
	}
	density := func(keys ...string) string {
		return oneRule(append([]string{"kind = 'density'", "layer = 'a'", "window = 10"}, keys...)...)
	}
	waiver := forbidden("a") + "[[waiver]]\n"
	for _, c := range []struct {
		text   string
		line   int
		phrase string
	}{
		{"", 0, "no rules"},
		{"[layers]\na = '1/0'", 0, "no rules"},
		{"\n[[rules]]", 2, `did you mean "rule"?`},
		{"[layer]", 1, `did you mean "layers"?`},
		{"rule = 3", 1, "[[rule]]"},
		{"version = 2", 1, "version 2"},
		{"<!DOCTYPE html>\n<html>", 0, "HTML page"},
		{"version https://git-lfs.github.com/spec/v1\noid sha256:0", 0, "Git LFS"},
		{width("mni = 1"), 5, `unknown key "mni"; did you mean "min"?`},
		{width("minimum = 1"), 5, `did you mean "min"?`},
		{width("min = 1", "MIN = 2"), 6, "already set on line 5"},
		{width("min = 1", "other = 'b'"), 6, `no key "other"`},
		{width("min = 1", "severity = 'warn'"), 6, `did you mean "warning"?`},
		{width(), 1, `needs the key "min"`},
		{width("min = -0.1"), 5, "negative"},
		{width("min = 0"), 5, "above 0"},
		{width("min = nan"), 5, "finite"},
		{width("min = true"), 5, "must be a number"},
		{width("min = 140 nm"), 5, "without a unit"},
		{width("min = 1,500"), 5, "two ways"},
		{width("min = "), 5, "not TOML"},
		{oneRule("kind = width"), 3, "needs quotes"},
		{oneRule("kind = 'widht'"), 3, `unknown kind "widht"; did you mean "width"?`},
		{oneRule("kind = 'spacing'"), 3, `did you mean "space"?`},
		{oneRule("layer = 'a'"), 1, "needs a kind"},
		{"[[rule]]\nkind = 'overlap'", 1, "needs an id"},
		{forbidden("a") + forbidden("b"), 6, "already used on line 2"},
		{"[layers]\na = 'b'\nb = 'c | a'\n", 2, "cycle: a → b → a"},
		{"[layers]\na = '1/0'\na = '2/0'\n", 3, "already defined on line 2"},
		{forbidden("a & b | c"), 4, "needs parentheses"},
		{forbidden("(a & b"), 4, `expected ")" at the end`},
		{forbidden("a + b"), 4, "expected one of"},
		{forbidden(""), 4, "expected a layer"},
		{forbidden("68"), 4, "layer/datatype"},
		{forbidden("99999999999/0"), 4, "too large"},
		{forbidden("gorw(a, 1)"), 4, `did you mean "grow"?`},
		{forbidden("grow(a, -1)"), 4, "negative"},
		{forbidden("grow(a, 1,5)"), 4, "decimal point"},
		{oneRule("kind = 'hole_area'", "layer = 'a'", "min = 1", "nested = 1"), 6, "true or false"},
		{density(), 1, `"min", "max" or both`},
		{density("max = 80"), 6, "percentage"},
		{density("min = 0.5", "max = 0.4"), 6, "above max"},
		{density("min = 0.5", "step = 3"), 7, "multiple"},
		{oneRule("kind = 'angle'", "layer = 'a'", "allowed = []"), 5, "list of numbers"},
		{oneRule("kind = 'overlap'", "layer = 'land-use'"), 4, "single quotes"},
		{waiver + "rule = 'r'", 5, "needs a reason"},
		{waiver + "reason = 'x'", 5, "a rule, a cell or a region"},
		{waiver + "rule = 'r'\ncell = ''", 7, "cell is empty"},
		{waiver + "region = [1, 2, 3]", 6, "xmin"},
	} {
		t.Run(c.phrase, func(t *testing.T) {
			_, err := Parse("d.toml", []byte(c.text))
			expectMistake(t, err, c.line, c.phrase)
		})
	}
}

func TestLimits(t *testing.T) {
	chain := func(format string, length int) string {
		var text strings.Builder
		for i := range length {
			fmt.Fprintf(&text, format, i, i+1)
		}
		return "[layers]\n" + text.String()
	}
	for phrase, text := range map[string]string{
		"parentheses are nested": forbidden(strings.Repeat("(", 2_000_000)),
		"names are nested":       chain("a%d = 'a%d'\n", 200),
		"terms":                  chain("a%d = 'a%d | a%[2]d'\n", 60),
		"not TOML":               "a = " + strings.Repeat("[", 200_000),
		"larger than":            strings.Repeat("#", maxBytes+1),
	} {
		_, err := Parse("d.toml", []byte(text))
		expectMistake(t, err, anyLine, phrase)
	}
}

func TestFileOfWaivers(t *testing.T) {
	waivers, _, err := ParseWaivers("w.toml", []byte("[[waiver]]\ncell = 'sram*'\nreason = 'bit cells'"))
	if err != nil || len(waivers) != 1 || waivers[0] != (Waiver{Cell: "sram*", Reason: "bit cells"}) {
		t.Errorf("got %+v, %v", waivers, err)
	}
	_, _, err = ParseWaivers("w.toml", []byte(forbidden("a")))
	expectMistake(t, err, 1, "only [[waiver]]")
}

func TestLoadNamesWhatItFound(t *testing.T) {
	_, err := Load(t.TempDir())
	expectMistake(t, err, 0, "folder")
	_, err = Load("sky130A")
	if !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), `did you mean "sky130"?`) {
		t.Errorf("got %v", err)
	}
}
