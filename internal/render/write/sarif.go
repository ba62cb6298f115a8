package write

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/render/jsonout"
	"github.com/rectcheck/rectcheck/internal/result"
)

// GitHub rejects a run with more results or rules than sarifMost, and a file that gzip leaves over 10 MB.
const (
	sarifMost    = 25_000
	sarifLongest = 400 // bytes of a result's message
)

// writeSARIF writes one run in SARIF 2.1.0.
func writeSARIF(d *document) {
	r := d.result
	quotas, listed := d.quotas(sarifMost)
	var declared []int
	for i := range r.Rules {
		if len(r.Rules) <= sarifMost || quotas[i] > 0 {
			declared = append(declared, i)
		}
	}
	d.raw(`{"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [{` + "\n")
	d.raw(`  "tool": {"driver": {"name": "rectcheck"`)
	d.optionalText("version", d.options.Version)
	d.jsonList("rules", len(declared), func(i int) {
		rule := &r.Rules[declared[i]]
		d.raw(`{"id": `).jsonString(rule.ID).raw(`, "shortDescription": `).sarifMessage(rule.ID + ": " + about(rule))
		d.raw(`, "defaultConfiguration": {"level": `).jsonString(severity(rule))
		d.raw(`}, "properties": {"count": `).integer(rule.Count).raw("}}")
	})
	d.raw("}}")
	warnings := slices.Clip(r.Warnings)
	if listed < r.Listed {
		warnings = append(warnings, fmt.Sprintf("This file lists %s of %s, shared among the %ss, since GitHub takes no more.",
			commas(listed), counted(r.Count, d.noun()), d.ruleNoun()))
	}
	if left := len(r.Rules) - len(declared); left > 0 {
		warnings = append(warnings, "It leaves out "+counted(int64(left), d.ruleNoun())+" of which it lists no result.")
	}
	d.sarifInvocation(warnings)
	d.member("properties").printf(`{"count": %d, "omitted": %d, "accepted": %d, "stale": %d, "waived": %d}`,
		r.Count, r.Count-listed, r.Gate.Accepted, len(r.Gate.Stale), r.Gate.WaivedTotal())
	d.sarifResults(declared, quotas)
	d.raw("\n}]}\n")
}

func (d *document) sarifInvocation(warnings []string) {
	d.member("invocations").raw(`[{"executionSuccessful": true`)
	remarks := d.remarks()
	d.jsonList("toolExecutionNotifications", len(warnings)+len(remarks), func(i int) {
		if i < len(warnings) {
			d.raw(`{"level": "warning", "message": `).sarifMessage(warnings[i]).raw("}")
		} else {
			d.raw(`{"level": "note", "message": `).sarifMessage(remarks[i-len(warnings)]).raw("}")
		}
	})
	d.raw("}]")
}

// sarifResults uses up the quotas. declared is the positions of the rules that the file has.
func (d *document) sarifResults(declared []int, quotas []int64) {
	var uris []string
	for _, input := range d.result.Inputs {
		uris = append(uris, uriOf(input.Path))
	}
	var prints fingerprints
	d.member("results").raw("[")
	listed := 0
	for i, f := range d.findings() {
		if quotas[i]--; quotas[i] < 0 {
			continue
		}
		rule := &d.result.Rules[i]
		index, _ := slices.BinarySearch(declared, i)
		d.separate(listed, ",").raw("\n    {\"ruleId\": ").jsonString(rule.ID).raw(`, "ruleIndex": `).integer(int64(index))
		d.raw(`, "level": `).jsonString(severity(rule))
		d.raw(`, "message": `).sarifMessage(clipped(d.sentence(rule, f), sarifLongest))
		if d.result.Gate.Baseline != "" {
			d.raw(`, "baselineState": "new"`)
		}
		if input, line := d.sourceLine(f); input < len(uris) {
			d.sarifLocation(uris[input], line)
		}
		d.raw(`, "partialFingerprints": {"primaryLocationLineHash": `).jsonString(prints.next(f))
		d.raw(`}, "properties": {"bbox": `).jsonBox(f.Box)
		d.jsonValues(rule, f)
		d.raw("}}")
		listed++
	}
	d.separate(listed, "\n  ").raw("]")
}

func (d *document) sarifLocation(uri string, line int) {
	d.raw(`, "locations": [{"physicalLocation": {"artifactLocation": {"uri": `).jsonString(uri).raw("}")
	if line > 0 {
		d.raw(`, "region": {"startLine": `).integer(int64(line)).raw("}")
	}
	d.raw("}}]")
}

// sarifMessage escapes what SARIF would read as a placeholder or a link.
func (o *output) sarifMessage(text string) *output {
	text = safetext.Line(text)
	if strings.ContainsAny(text, "{}") || strings.Contains(text, "](") {
		text = strings.NewReplacer("{", "{{", "}", "}}", `\`, `\\`, "[", `\[`, "]", `\]`).Replace(text)
	}
	return o.raw(`{"text": `).jsonString(text).raw("}")
}

// uriOf keeps a relative path relative, which is what code hosts match with their files.
func uriOf(path string) string {
	uri := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return uri.String()
}

// fingerprints name findings by their place. Code hosts would otherwise go by the line, and
// take all findings of a binary file for one.
type fingerprints struct {
	last    [sha256.Size]byte
	repeats int
}

func (p *fingerprints) next(f *result.Finding) string {
	sum := sha256.Sum256(jsonout.Box(jsonout.String(jsonout.String(nil, f.Rule), f.Top), f.Box))
	if sum != p.last {
		p.last, p.repeats = sum, 0
	}
	p.repeats++
	return fmt.Sprintf("%x:%d", sum[:8], p.repeats)
}
