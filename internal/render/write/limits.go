package write

import (
	"sort"
	"unicode/utf8"
)

// listedByRule is how many findings the result lists of each rule.
func (d *document) listedByRule() []int64 {
	listed, left := make([]int64, len(d.result.Rules)), d.result.Listed
	for i, rule := range d.result.Rules {
		listed[i] = min(rule.Count, left)
		left -= listed[i]
	}
	return listed
}

// fairShare is the most that may be taken of each count, for a total of at most most.
func fairShare(counts []int64, most int) int {
	return sort.Search(most, func(share int) bool {
		var total int64
		for _, count := range counts {
			total += min(count, int64(share+1))
		}
		return total > int64(most)
	})
}

// quotas says how many findings of each rule to list, if there is room for most of them in all.
// Each rule gets the same share, and what that leaves goes to the first ones.
func (d *document) quotas(most int) (quotas []int64, total int64) {
	listed := d.listedByRule()
	share := int64(fairShare(listed, most))
	quotas = make([]int64, len(listed))
	for i, count := range listed {
		quotas[i] = min(count, share)
		total += quotas[i]
	}
	for i, count := range listed {
		if count > share && total < int64(most) {
			quotas[i]++
			total++
		}
	}
	return quotas, total
}

// clipped cuts a text that is longer than most bytes, and ends it with an ellipsis.
func clipped(text string, most int) string {
	if len(text) <= most {
		return text
	}
	end := most
	for end > most-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}

// fitting returns how many of the first texts take no more than room bytes together.
func fitting(texts []string, room int) int {
	for i, text := range texts {
		if room -= len(text); room < 0 {
			return i
		}
	}
	return len(texts)
}

// andMore says that n things are left out of a report.
func andMore(n int, noun string) string {
	return "And " + counted(int64(n), "more "+noun) + ", left out here."
}
