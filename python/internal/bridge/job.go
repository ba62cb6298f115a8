// Package bridge serves the calls of the Python package. It holds all that
// needs no cgo; python/native exports it to C.
package bridge

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"runtime/debug"
	"time"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/internal/base/pool"
	"github.com/rectcheck/rectcheck/report"
)

// A Request is a call. Its slices must stay as they are until its job ends.
type Request struct {
	Operation      string
	Subject, Other any    // objects of earlier replies, or nil
	Options        []byte // a JSON object, whose keys are the names of Go fields
	Bytes          []byte // a path, or the content of a file
	Numbers        any    // a slice of float64, float32, int64 or int32
}

// A Reply is the outcome of a call.
type Reply struct {
	Failed bool      // if so, Text describes the error
	Text   []byte    // JSON
	IDs    [][]int32 // in place of Text, to be joined
	Object any       // for later requests; pass it to Release when done
}

// A Job is a call that may still be running.
type Job struct {
	cancel context.CancelFunc
	done   chan struct{}
	reply  Reply
}

type operation func(ctx context.Context, r *Request) (Reply, error)

// find returns an operation, and whether it is too quick to need a goroutine.
func find(name string) (run operation, quick bool) {
	switch name {
	case "open":
		return openFile, false
	case "read":
		return readFile, false
	case "boxes":
		return boxFile, false
	case "group":
		return group, true
	case "info":
		return info, false
	case "convert":
		return convert, false
	case "query":
		return query, false
	case "deck":
		return deck, false
	case "check":
		return check, false
	case "checker":
		return newChecker, true
	case "overlaps":
		return overlaps, false
	case "diff":
		return diff, false
	case "report":
		return writeReport, false
	case "cursor":
		return openCursor, false
	case "next":
		return nextFindings, false
	case "index":
		return buildIndex, false
	case "search":
		return searchIndex, true
	case "join":
		return joinIndex, false
	case "edit":
		return editIndex, true
	case "collect":
		return func(context.Context, *Request) (Reply, error) { debug.FreeOSMemory(); return Reply{}, nil }, true
	}
	return func(context.Context, *Request) (Reply, error) {
		return Reply{}, fmt.Errorf("the library has no operation %q", name)
	}, true
}

// Start begins a call.
func Start(r *Request) *Job {
	ctx, cancel := context.WithCancel(context.Background())
	job := &Job{cancel: cancel, done: make(chan struct{})}
	run, quick := find(r.Operation)
	work := func() {
		defer close(job.done)
		// A panic here would end the whole Python process.
		if err := pool.Guard(func() (err error) { job.reply, err = run(ctx, r); return err }); err != nil {
			Release(job.reply.Object)
			job.reply = failure(err)
		}
	}
	if quick {
		work()
	} else {
		go work()
	}
	return job
}

// Wait returns the reply, or nil if the job does not end in time. Whoever takes
// the reply's Object sets it to nil.
func (j *Job) Wait(patience time.Duration) *Reply {
	select {
	case <-j.done:
		return &j.reply
	default:
	}
	select {
	case <-j.done:
		return &j.reply
	case <-time.After(patience):
		return nil
	}
}

// Close cancels the job and waits until it has let go of its request.
func (j *Job) Close() error {
	j.cancel()
	<-j.done
	Release(j.reply.Object)
	return nil
}

// Release frees what an object holds besides memory.
func Release(object any) {
	if closer, ok := object.(io.Closer); ok {
		_ = closer.Close() // only temporary files, and nobody is left to tell
	}
}

// errArgument marks a bad value from the caller.
var errArgument = errors.New("bad argument")

func badArgument(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", errArgument, err)
}

func (r *Request) decode(options any) error {
	if len(r.Options) == 0 {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(r.Options))
	decoder.DisallowUnknownFields()
	return badArgument(decoder.Decode(options))
}

func answer(value, object any) (Reply, error) {
	text, err := json.Marshal(value)
	return Reply{Text: text, Object: object}, err
}

func failure(err error) Reply {
	described := struct {
		Class, Message, Path string
		Line                 int
	}{Class: class(err), Message: err.Error()}
	if place, ok := errors.AsType[*formats.Error](err); ok {
		described.Path, described.Line = place.Path, place.Line
	}
	reply, _ := answer(described, nil) // strings always have a JSON form
	reply.Failed = true
	return reply
}

// class names the Python exception for an error.
func class(err error) string {
	for _, c := range []struct {
		name   string
		causes []error
	}{
		{"DeckError", []error{drc.ErrDeck}},
		{"MissingFileError", []error{fs.ErrNotExist}},
		{"LimitError", []error{formats.ErrLimit}},
		{"FormatError", []error{formats.ErrMalformed, formats.ErrUnsupported, formats.ErrUndefinedCell, drc.ErrBaseline}},
		{"UsageError", []error{errArgument, drc.ErrOption, drc.ErrTop, drc.ErrLayer, drc.ErrMismatch, report.ErrFormat}},
	} {
		for _, cause := range c.causes {
			if errors.Is(err, cause) {
				return c.name
			}
		}
	}
	return "Error"
}
