//go:build !linux

package hugepage

// Make makes a slice that is about to be filled.
func Make[T any](n int) []T { return make([]T, n) }
