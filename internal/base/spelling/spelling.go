// Package spelling finds the word that a user may have meant.
package spelling

import (
	"strings"

	"github.com/xrash/smetrics"
)

// Nearest returns the known word that typed is a likely slip for, or "" if there is none.
func Nearest(typed string, known []string) string {
	const longest = 80
	if len(typed) > longest {
		return ""
	}
	typed = strings.ToLower(typed)
	best, bestScore := "", 0.0
	for _, word := range known {
		if score := likeness(typed, strings.ToLower(word)); score > bestScore {
			best, bestScore = word, score
		}
	}
	return best
}

// likeness is 0 for unrelated words. Fewer edits rank higher, then an equal length and a longer common start.
func likeness(a, b string) float64 {
	edits := smetrics.WagnerFischer(a, b, 1, 1, 1)
	similarity := smetrics.JaroWinkler(a, b, 0.7, 4)
	if similarity < 0.8 && edits > min(2, (len(a)+1)/2) {
		return 0
	}
	if len(a) != len(b) {
		similarity -= 0.1
	}
	return 1 / (float64(edits) + 2 - similarity)
}
