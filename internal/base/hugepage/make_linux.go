package hugepage

import (
	"reflect"

	"golang.org/x/sys/unix"
)

const pageSize = 2 << 20

// Make makes a slice that is about to be filled.
func Make[T any](n int) []T {
	slice := make([]T, n)
	if size := uintptr(n) * reflect.TypeFor[T]().Size(); size >= pageSize {
		start := reflect.ValueOf(slice).Pointer()
		first, end := (start+pageSize-1)&^(pageSize-1), (start+size)&^(pageSize-1)
		// It is only advice: a refusal changes nothing but the speed.
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, first, end-first, unix.MADV_HUGEPAGE)
	}
	return slice
}
