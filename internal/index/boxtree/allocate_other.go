//go:build !linux

package boxtree

// Allocate makes a slice that is about to be filled.
func Allocate[T any](n int) []T { return make([]T, n) }
