package drc

import (
	"github.com/rectcheck/rectcheck/internal/base/fault"
)

// The causes of failure that errors.Is tells apart.
var (
	// ErrOption means that an option has a bad value, or does not suit the file or another option.
	ErrOption = fault.ErrOption
	// ErrTop means that the cell to check is missing or ambiguous.
	ErrTop = fault.ErrTop
	// ErrLayer means that the file lacks the layers to look at.
	ErrLayer = fault.ErrLayer
	// ErrMismatch means that two files cannot be compared.
	ErrMismatch = fault.ErrMismatch
	// ErrBaseline means that a baseline is damaged, of a newer version, or of another command.
	ErrBaseline = fault.ErrBaseline
	// ErrPart means that the parts of a sharded run are damaged, incomplete or of different runs.
	ErrPart = fault.ErrPart
)
