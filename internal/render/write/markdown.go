package write

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/result"
)

// A comment on a pull request holds 65,536 characters. The other sizes are in bytes of Markdown.
const (
	markdownRoom        = 65_000
	markdownRulesRoom   = 20_000
	markdownRemarksRoom = 15_000
	markdownCleanRoom   = 4_000
	markdownLongest     = 300 // of a text before it is escaped, which can make it 15 times as long
	markdownRows        = 200 // the faults that are shown unless more are asked for
)

// writeMarkdown writes a summary for a pull request, in GitHub's and GitLab's dialect. The faults
// share the room that the rest leaves.
func writeMarkdown(d *document) {
	head := "### " + d.verdict() + ": " + brief(d.title()) + "\n\n**" + d.summary() + "**"
	if scope := d.scope(); scope != "" {
		head += " With " + brief(scope) + "."
	}
	table, broken := d.markdownRules()
	head, tail := head+"\n\n"+table, d.markdownClean()+d.markdownRemarks()
	d.raw(head).raw(d.markdownFaults(broken, markdownRoom-len(head)-len(tail))).raw(tail)
}

// markdownRules gives a table of the rules with findings, and their number.
func (d *document) markdownRules() (table string, broken int) {
	var rows []string
	for _, rule := range d.result.Rules {
		if rule.Count > 0 {
			rows = append(rows, markdownRow(briefCode(rule.ID), commas(rule.Count), severity(&rule), brief(about(&rule))))
		}
	}
	if len(rows) == 0 {
		return "", 0
	}
	n := fitting(rows, markdownRulesRoom)
	table = markdownRow(d.ruleNoun(), d.noun()+"s", "severity", "about") + "|---|--:|---|---|\n" + strings.Join(rows[:n], "")
	if n < len(rows) {
		table += "\n" + andMore(len(rows)-n, d.ruleNoun()) + "\n"
	}
	return table + "\n", len(rows)
}

func (d *document) markdownClean() string {
	var names []string
	for _, rule := range d.result.Rules {
		if rule.Count == 0 {
			names = append(names, ", "+briefCode(rule.ID))
		}
	}
	if len(names) == 0 {
		return ""
	}
	n := fitting(names, markdownCleanRoom)
	list := strings.Join(names[:n], "")
	if n < len(names) {
		list += ", and " + counted(int64(len(names)-n), "more "+d.ruleNoun())
	}
	return "- Nothing to report in " + strings.TrimPrefix(list, ", ") + "\n"
}

func (d *document) markdownRemarks() string {
	const longest = 2000
	remarks := append(d.remarks(), d.warnings(10)...)
	for i, remark := range remarks {
		if remarks[i] = "- " + prose(clipped(remark, longest)) + "\n"; len(remarks[i]) > 2*longest {
			remarks[i] = "- " + brief(remark) + "\n"
		}
	}
	if n := fitting(remarks, markdownRemarksRoom); n < len(remarks) {
		remarks = append(remarks[:n], "- "+andMore(len(remarks)-n, "remark")+"\n")
	}
	return strings.Join(remarks, "")
}

// markdownFaults gives a folded list for each rule, as far as there is room.
func (d *document) markdownFaults(broken, room int) string {
	const leastShare = 1500
	limit := d.options.Examples
	if limit <= 0 {
		limit = max(1, markdownRows/max(1, broken))
	}
	var text strings.Builder
	unlisted := 0
	for i, faults := range d.faults(limit) {
		if len(faults) == 0 {
			continue
		}
		list := d.markdownList(&d.result.Rules[i], faults, min(room, max(leastShare, room/max(1, broken))))
		if list == "" {
			unlisted++
		}
		text.WriteString(list)
		room, broken = room-len(list), broken-1
	}
	if unlisted > 0 {
		text.WriteString("- The findings of " + counted(int64(unlisted), d.ruleNoun()) + " are left out here.\n")
	}
	return text.String()
}

// markdownList is empty if not even one fault fits in the room.
func (d *document) markdownList(rule *result.RuleSummary, faults []*fault, room int) string {
	const mostUnfolded, endRoom = 20, 80
	head := "<details"
	if d.result.Count <= mostUnfolded {
		head += " open"
	}
	head += "><summary>" + htmlCode(clipped(rule.ID, markdownLongest)) + ": " + d.ruleCount(rule) +
		"</summary>\n\n| finding | place | source |\n|---|---|---|\n"
	var rows []string
	for _, g := range faults {
		f := &g.first
		source := d.home(f, g.placements) + " " + d.lineLabel(f)
		rows = append(rows, markdownRow(brief(d.message(rule, f)), code(window(f.Box)), brief(source)))
	}
	n := fitting(rows, room-len(head)-endRoom)
	if n == 0 {
		return ""
	}
	list := head + strings.Join(rows[:n], "")
	if left := leftOut(rule, faults[:n]); left > 0 {
		list += "\nAnd " + commas(left) + " more, left out here.\n"
	}
	return list + "\n</details>\n\n"
}

func markdownRow(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

func brief(text string) string { return prose(clipped(text, markdownLongest)) }

func briefCode(name string) string { return code(clipped(name, markdownLongest)) }

// prose sets as code each word that could be read as markup, a link, a mention or an emoji.
func prose(text string) string {
	words := strings.Fields(safetext.Line(text))
	for i, word := range words {
		if !madeOf(strings.TrimSuffix(word, ":"), `.,;()/%-+='"?²°…`) || strings.Contains(strings.ToLower(word), "www.") {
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
