package measure

import (
	"fmt"
	"math"
	"strings"
)

// Header starts a Markdown table on standard output.
func Header(columns ...any) {
	fmt.Println()
	Row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

// Row prints a row of the table. A float64 gets three significant digits.
func Row(cells ...any) {
	for _, cell := range cells {
		if number, ok := cell.(float64); ok {
			cell = Number(number)
		}
		fmt.Print("| ", cell, " ")
	}
	fmt.Println("|")
}

// Number rounds to three significant digits, or to a whole number.
func Number(v float64) string {
	if v == 0 || math.IsInf(v, 0) || math.IsNaN(v) {
		return fmt.Sprint(v)
	}
	return fmt.Sprintf("%.*f", max(0, 2-int(math.Floor(math.Log10(math.Abs(v))))), v)
}

// Ratio says how many times as fast ours is as theirs, given their times.
func Ratio[T ~int64 | ~float64](theirs, ours T) string {
	return Number(float64(theirs)/float64(ours)) + "×"
}

// Megabytes formats a size.
func Megabytes(bytes int64) string { return Number(float64(bytes)/1e6) + " MB" }
