// Native is the shared library inside the Python package, which builds it with
// -buildmode=c-shared. It is the project's only use of cgo.
//
// A call is rectcheck_start, rectcheck_wait until it gives a size, and
// rectcheck_take. Each handle, a job's too, goes to rectcheck_release once.
package main

// #include <stdint.h>
import "C"

import (
	"runtime/cgo"
	"time"
	"unsafe"

	"github.com/rectcheck/rectcheck/python/internal/bridge"
)

// patience is how long a wait may keep Python from seeing a signal.
const patience = 50 * time.Millisecond

func main() {}

func object(handle C.uintptr_t) any {
	if handle == 0 {
		return nil
	}
	return cgo.Handle(handle).Value()
}

// rectcheck_start returns a job. The data is count items of a type that the code
// names as in Python's struct module, and must outlive the job.
//
//export rectcheck_start
func rectcheck_start(operation, options *C.char, subject, other C.uintptr_t, data unsafe.Pointer, count C.int64_t, code C.char) C.uintptr_t {
	r := &bridge.Request{
		Operation: C.GoString(operation), Options: []byte(C.GoString(options)),
		Subject: object(subject), Other: object(other),
	}
	switch code {
	case 'd':
		r.Numbers = unsafe.Slice((*float64)(data), count)
	case 'f':
		r.Numbers = unsafe.Slice((*float32)(data), count)
	case 'q':
		r.Numbers = unsafe.Slice((*int64)(data), count)
	case 'i':
		r.Numbers = unsafe.Slice((*int32)(data), count)
	default:
		r.Bytes = unsafe.Slice((*byte)(data), count)
	}
	return C.uintptr_t(cgo.NewHandle(bridge.Start(r)))
}

// rectcheck_wait returns the size of a job's reply in bytes, or -1 if there is
// none yet.
//
//export rectcheck_wait
func rectcheck_wait(job C.uintptr_t) C.int64_t {
	reply := object(job).(*bridge.Job).Wait(patience)
	if reply == nil {
		return -1
	}
	size := len(reply.Text)
	for _, ids := range reply.IDs {
		size += 4 * len(ids)
	}
	return C.int64_t(size)
}

// rectcheck_take copies a job's reply to a buffer of its size. It returns the
// handle of a new object, 0 if there is none, or -1 if the reply is an error.
//
//export rectcheck_take
func rectcheck_take(job C.uintptr_t, buffer unsafe.Pointer, size C.int64_t) C.intptr_t {
	reply := object(job).(*bridge.Job).Wait(0)
	copy(unsafe.Slice((*byte)(buffer), size), reply.Text)
	rest := unsafe.Slice((*int32)(buffer), size/4)
	for _, ids := range reply.IDs {
		rest = rest[copy(rest, ids):]
	}
	switch {
	case reply.Failed:
		return -1
	case reply.Object == nil:
		return 0
	}
	handle := cgo.NewHandle(reply.Object)
	reply.Object = nil
	return C.intptr_t(handle)
}

//export rectcheck_release
func rectcheck_release(handle C.uintptr_t) {
	bridge.Release(object(handle))
	cgo.Handle(handle).Delete()
}
