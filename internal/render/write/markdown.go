package write

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/result"
)

// markdownRows is how many faults fit well within a pull-request comment of 65,536 characters.
const markdownRows = 200

// writeMarkdown writes a summary for a pull request, in GitHub's and GitLab's dialect.
func writeMarkdown(d *document) {
	d.raw("### " + d.verdict() + ": " + prose(d.title()) + "\n\n**" + d.summary() + "**")
	if scope := d.scope(); scope != "" {
		d.raw(" With " + prose(scope) + ".")
	}
	d.raw("\n\n")
	broken, clean := d.markdownRules()
	limit := d.options.Examples
	if limit <= 0 {
		limit = max(1, markdownRows/max(1, broken))
	}
	for i, faults := range d.faults(limit) {
		if len(faults) > 0 {
			d.markdownFaults(&d.result.Rules[i], faults)
		}
	}
	if len(clean) > 0 {
		d.raw("- Nothing to report in " + strings.Join(clean, ", ") + "\n")
	}
	for _, remark := range append(d.remarks(), d.warnings(10)...) {
		d.raw("- " + prose(remark) + "\n")
	}
}

// markdownRules writes a table of the rules with findings, and returns the names of the others.
func (d *document) markdownRules() (broken int, clean []string) {
	for _, rule := range d.result.Rules {
		if rule.Count == 0 {
			clean = append(clean, code(rule.ID))
			continue
		}
		if broken++; broken == 1 {
			d.raw("| " + d.ruleNoun() + " | " + d.noun() + "s | severity | about |\n|---|--:|---|---|\n")
		}
		d.markdownRow(code(rule.ID), commas(rule.Count), severity(&rule), prose(about(&rule)))
	}
	d.separate(broken, "\n")
	return broken, clean
}

func (d *document) markdownFaults(rule *result.RuleSummary, faults []*fault) {
	const mostUnfolded = 20
	d.raw("<details")
	if d.result.Count <= mostUnfolded {
		d.raw(" open")
	}
	d.raw("><summary>" + htmlCode(rule.ID) + ": " + d.ruleCount(rule) + "</summary>\n\n| finding | place | source |\n|---|---|---|\n")
	for _, g := range faults {
		f := &g.first
		d.markdownRow(prose(d.message(rule, f)), code(window(f.Box)), prose(d.home(f, g.placements)+" "+d.lineLabel(f)))
	}
	if left := leftOut(rule, faults); left > 0 {
		d.raw("\nAnd " + commas(left) + " more, left out here.\n")
	}
	d.raw("\n</details>\n\n")
}

func (d *document) markdownRow(cells ...string) { d.raw("| " + strings.Join(cells, " | ") + " |\n") }

// prose sets as code each word that could be read as markup, a link, a mention or an emoji.
func prose(text string) string {
	words := strings.Fields(safetext.Line(text))
	for i, word := range words {
		if !madeOf(strings.TrimSuffix(word, ":"), `.,;()/%-+='"?²°`) || strings.Contains(strings.ToLower(word), "www.") {
			words[i] = code(word)
		}
	}
	return strings.Join(words, " ")
}

func code(name string) string {
	if name != "" && madeOf(name, ".,;:()/-+_#$") {
		return "`" + name + "`"
	}
	return htmlCode(name)
}

// htmlCode leaves no character that Markdown or HTML acts on.
func htmlCode(name string) string {
	var text strings.Builder
	for _, r := range safetext.Line(name) {
		if madeOf(string(r), " /-,") || r == '.' && !strings.Contains(strings.ToLower(name), "www.") {
			text.WriteRune(r)
		} else {
			text.WriteString("&#" + strconv.Itoa(int(r)) + ";")
		}
	}
	// An address becomes a link even when spelled in entities, but not across a comment.
	return "<code>" + strings.ReplaceAll(text.String(), "&#64;", "&#64;<!-- -->") + "</code>"
}

// madeOf reports whether s has only letters, digits and the given signs.
func madeOf(s, signs string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(signs, r)
	})
}
