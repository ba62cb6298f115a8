package boxtree

import (
	"reflect"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// Allocate makes a slice that is about to be filled. A large one asks for huge
// pages, since faulting in small ones takes as long as building a tree.
func Allocate[T any](n int) []T {
	slice := make([]T, n)
	if size := uintptr(n) * reflect.TypeFor[T]().Size(); size >= 2*hugePage {
		start := reflect.ValueOf(slice).Pointer()
		first, end := (start+hugePage-1)&^(hugePage-1), (start+size)&^(hugePage-1)
		// It is only advice: a refusal changes nothing but the speed.
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, first, end-first, unix.MADV_HUGEPAGE)
	}
	return slice
}
