// Package drc finds overlaps, design-rule violations and differences in chip layouts and
// map data, and answers window and range queries.
//
// Open a file with package formats, or build a [layout.File] in memory, and pass it to a call
// of this package. The calls that look for faults return a [Result], which package report writes
// in many formats. A result is the same for any number of workers, index and tile size.
//
// Nothing here prints or exits. A call stops soon after its context is done.
package drc
