package formula

import (
	"strings"
	"testing"
)

func run(text string) string {
	f, err := Parse(text)
	if err != nil {
		return err.Error()
	}
	second := Function(func(a Arguments) (any, error) { return a.Named["second"], nil })
	value, err := f.Run(&Scope{Names: map[string]any{"limit": 4.0, "pick": second}})
	if err != nil {
		return err.Error()
	}
	return Text(value)
}

func TestValues(t *testing.T) {
	for text, want := range map[string]string{
		"1/2": "0.5", "5.5%2": "1", "1+'a'": "1a", "nil+1": "1", "0?1:2": "1", "nil==0": "false", "nil<1": "true",
		"'1'==1": "false", "0&&5": "5", "nil||3": "3", "!0": "false", "2^3": "1", "1<<2": "4", "[1,2][1]": "2",
		"max(1,2.5)": "2.5", "to_i(2.7)": "2", "to_f('2.5')": "2.5", "-2*3+limit": "-2", "1-2-3": "-4", "1e3": "1000",
		"0x10": "16", "var a=1; a=a+1; a;": "2", "to_s(1.0/3)": "0.333333333333333", "false && 1/0": "false",
		"pick(1, second = 7)": "7", "pick": "nil", "# note\r\n\t1 + 2 == 3": "true", `'it\'s'`: "it's",
		"# note\r2": "2",

		"1/0":      "division by zero",
		"unknown":  `"unknown" is unknown`,
		"1 +":      "the expression ends where it needs a value",
		"(1":       `the expression ends where it needs ")"`,
		"1 2":      `the expression has "2" where it needs ";"`,
		"1,5":      `the expression has "," where it needs ";"`,
		"‘a’":      `the expression cannot be read from "‘a’" on`,
		"limit(1)": "4 is not a function",
		"'a'*2":    "* does not work on text",

		strings.Repeat("(", 1e5): "the expression is too long",
	} {
		if got := run(text); got != want {
			t.Errorf("%.40s gives %s, want %s", text, got, want)
		}
	}
}

func FuzzRun(f *testing.F) {
	f.Add("var a = [1, 'b']; a[0] > 2 ? pick(second = -limit) : len(a).size % max(1, 2)")
	f.Fuzz(func(_ *testing.T, text string) { run(text) })
}
