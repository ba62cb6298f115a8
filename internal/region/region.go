// Package region holds merged areas of a chip, and does booleans, sizing and edge searches on
// them. A rectilinear region is a sorted list of integer edges, made by a sweep. One with a
// slanted edge is kept by package overlay. Both are exact, and callers see no difference.
package region

// Workspace is the memory for regions and the work on them, for one goroutine.
// The zero value is ready.
type Workspace struct {
	sweeper
	events, moved []span
}
