package baseline

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func fixture(t testing.TB) string { return saved(t, "version2.json") }

func saved(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func written(t testing.TB, file *File) string {
	t.Helper()
	var text bytes.Buffer
	if err := file.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestVersion1KeepsOpening(t *testing.T) {
	want := &File{Command: "check", IDField: "name", Entries: []Entry{
		{Rule: "m1.2", Box: [4]float64{1, 2, 1.12, 4}, Measured: 0.12, Required: 0.14, Reason: "Signed off: 0.12 µm, café rule"},
		{Rule: "m1.6", Top: "pad", Box: [4]float64{-3, 0, -2.75, 0.25}, Measured: 0.0625, Required: 0.083},
		{Rule: "parcels", Kind: "gap", Box: [4]float64{5, 5, 6, 6}, Measured: 1, Reason: "A pond"},
		{Rule: "parcels", Kind: "overlap", A: "east", B: "west", Box: [4]float64{0, 0, 0.5, 0.5}, Measured: 2.5e-7},
	}}
	for i := range want.Entries {
		want.Entries[i].Version1 = true
	}
	text := saved(t, "version1.json")
	for range 2 {
		got, _, err := Parse([]byte(text))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, %v from\n%s", got, err, text)
		}
		text = written(t, got)
	}
}

func TestVersion2KeepsOpening(t *testing.T) {
	got, _, err := Parse([]byte(fixture(t)))
	if err != nil {
		t.Fatal(err)
	}
	e := got.Entries
	if !reflect.DeepEqual(e[0].Edges, [][4]float64{{1, 2, 1, 4}, {1.12, 2, 1.12, 4}}) || e[0].Version1 || !e[1].Version1 ||
		!reflect.DeepEqual(e[3].Outline, [][][]float64{{{0, 0, 0, 0.5, 0.5, 0}}}) || e[4].Content != "VDD" || e[5].Required != 0 {
		t.Errorf("got %+v", got)
	}
	if text := written(t, got); text != fixture(t) {
		t.Errorf("written back as\n%s", text)
	}
}

func TestUntidyFilesReadTheSame(t *testing.T) {
	tidy := fixture(t)
	var object any
	err := json.Unmarshal([]byte(tidy), &object)
	sortedKeys, err2 := json.MarshalIndent(object, "", "\t")
	utf16, err3 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tidy)
	windows, err4 := charmap.Windows1252.NewEncoder().String(tidy)
	if err := errors.Join(err, err2, err3, err4); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(tidy, "\n")
	lines[6], lines[8] = lines[8], lines[6]
	for name, text := range map[string]string{
		"mark": "\ufeff" + tidy, "utf-16": utf16, "code page": windows, "sorted keys": string(sortedKeys),
		"crlf and blanks": strings.ReplaceAll(tidy, "\n", "  \r\n\r\n"),
		"letter case":     strings.NewReplacer(`"rule"`, `" Rule "`, `"version"`, `"VERSION"`, `"check"`, `"Check"`, `"gap"`, `"GAP"`).Replace(tidy),
		"reordered":       strings.Join(lines, "\n"),
		"last comma":      strings.Replace(tidy, "}\n  ]", "},\n  ]", 1),
		"escapes":         strings.Replace(tidy, "é", `\u00e9`, 1),
		"no reasons":      strings.ReplaceAll(tidy, `, "reason": ""`, ""),
	} {
		file, warning, err := Parse([]byte(text))
		if err != nil || written(t, file) != tidy || (warning != "") != (name == "code page") {
			t.Errorf("%s: %+v, %q, %v", name, file, warning, err)
		}
	}
}

func TestEveryCutIsRefused(t *testing.T) {
	text := strings.TrimSpace(fixture(t))
	for size := range len(text) {
		if _, _, err := Parse([]byte(text[:size])); err == nil || size > 0 && !strings.Contains(err.Error(), "cut off") {
			t.Fatalf("cut at %d: %v", size, err)
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	tidy := fixture(t)
	swap := func(old, with string) string { return strings.Replace(tidy, old, with, 1) }
	for _, c := range [][2]string{
		{"", "empty"},
		{"<html>", "HTML"},
		{"rule,count", "not a baseline"},
		{"version https://git-lfs.github.com/spec/v1\n", "Git LFS"},
		{"{}", `"format" is missing`},
		{tidy + tidy, "follows its end"},
		{swap(`"version": 2`, `"version": 0`), "line 3"},
		{swap(`"version": 2`, `"version": 3`), "newer"},
		{swap(`"version": 2`, `"version": 1`), "version 1 has no"},
		{swap(`"version": 1`, `"version": 2`), "can only be 1"},
		{swap(`[1, 2, 1, 4]`, `[1, 2, 1]`), "an edge must be"},
		{swap(`0.5, 0]]]`, `0.5]]]`), "a ring or"},
		{swap(`"outline": [[`, `"outline": [[], [`), "is empty"},
		{`{"entries": [{"shape": 1}], "version": 3}`, "newer"},
		{swap(`"reason": "A`, `"resaon": "A`), `line 9: the baseline is damaged: "resaon" is not a key`},
		{swap(`"area": 1`, `"area": 1, "AREA": 2`), "given twice"},
		{swap(`"area": 1`, `"area": -1`), "0 or more"},
		{swap(`"measured": 0.12, `, ``), `line 7: the baseline is damaged: "measured" is missing`},
		{swap(`0.12,`, `null,`), "expected a number"},
		{swap(`0.12,`, `1e999,`), "expected a number"},
		{swap(`"m1.2"`, `12`), "expected text"},
		{swap(`[5, 5, 6, 6]`, `[5, 5, 6]`), `"bbox" must be`},
		{swap(`[5, 5, 6, 6]`, `[5, 5, 6, 6, 7]`), `"bbox" must be`},
		{swap(`[5, 5, 6, 6]`, `[7, 5, 6, 6]`), `"bbox" must be`},
		{swap("},\n", "}\n"), "line 8: the baseline is damaged: expected ','"},
		{swap("A pond", `C:\maps`), "backslash"},
		{swap(`pond"`, "pond"), "line 9: the baseline is damaged: text lacks its closing quote"},
		{swap(`    {"rule": "m1.6"`, "<<<<<<< HEAD\n"+`{"rule": "m1.6"`), "merge conflict"},
		{`{"x":` + strings.Repeat("[", 2_000_000), "not a key"},
	} {
		if _, _, err := Parse([]byte(c[0])); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("got %v, want %s", err, c[1])
		}
	}
}

func TestNumbersReadAsStrconvReadsThem(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 50000 {
		text := strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(16)-4), 'f', random.IntN(12), 64)
		s := scanner{text: []byte(text + ",")}
		if want, _ := strconv.ParseFloat(text, 64); s.number() != want || s.at != len(text) {
			t.Fatalf("%s is misread", text)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(fixture(f)))
	f.Add([]byte(saved(f, "version1.json")))
	f.Add([]byte(`{"format":"rectcheck-baseline","version":1,"command":"diff","entries":[]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, _, err := Parse(data)
		if err != nil {
			return
		}
		text := written(t, file)
		again, _, err := Parse([]byte(text))
		if err != nil || written(t, again) != text {
			t.Fatalf("%v in\n%s", err, text)
		}
		for i := range again.Entries {
			file.Matcher(true).Part(&again.Entries[i], Leeway{})
			if alone := (File{Entries: file.Entries[i : i+1]}); alone.Matcher(true).Same(&again.Entries[i]) == nil {
				t.Fatalf("%+v does not accept itself", again.Entries[i])
			}
		}
	})
}
