package safetext

import "testing"

func TestLine(t *testing.T) {
	for text, want := range map[string]string{
		"met1 0.14 µm²":        "met1 0.14 µm²",
		"\x1b[2Ja\r\nb\x7f":    `\x1b[2Ja\x0d\x0ab\x7f`,
		"\u009b\u202e\u2028北":  `\u009b\u202e\u2028北`,
		"caf\xe9 \uffff\ufffd": `caf\xe9 \uffff` + "\ufffd",
	} {
		if got := Line(text); got != want {
			t.Errorf("Line(%q) = %q, want %q", text, got, want)
		}
	}
}
