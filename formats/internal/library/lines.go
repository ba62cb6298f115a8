package library

import (
	"bufio"
	"errors"
	"io"
	"math"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

// Lines calls do for each line of a text, and gives an error the number of its line unless it has one.
func Lines(r io.Reader, limits input.Limits, do func(number int32, line string) error) error {
	longest := bufio.MaxScanTokenSize + 8*min(limits.Vertices, math.MaxInt/16)
	scanner := bufio.NewScanner(r)
	scanner.Buffer(make([]byte, bufio.MaxScanTokenSize), longest)
	number := 1
	for ; scanner.Scan(); number++ {
		err := do(int32(min(number, math.MaxInt32)), scanner.Text())
		if scanner.Err() != nil {
			break // the line is not whole
		}
		if err != nil {
			e := input.From(err)
			if e.Line == 0 {
				e.Line = number
			}
			return e
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return input.Errorf(input.ErrLimit, "a line is longer than %d bytes (--max-vertices raises the limit)", longest).AtLine(number)
	case err != nil:
		return input.From(err).AtLine(number)
	}
	return nil
}
