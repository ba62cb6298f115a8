package script

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/engine"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/layout"
)

// Version is the KLayout that scripts are told they run in: the one whose language they get.
const Version = "KLayout 0.30.3"

// Task is what a run needs beside the script.
type Task struct {
	Engine *engine.Session
	// File, if set, is the script's source whatever it names, and no report's file is to be written.
	File *layout.File
	Top  *layout.Cell // of File; if nil, the script's choice or else the only top cell

	Variables map[string]string // global variables
	Log       io.Writer         // for what the script prints; may be nil
	Open      func(ctx context.Context, path string) (*layout.File, error)
}

// Outcome is what a script asked for. None of its outputs has been worked out yet.
type Outcome struct {
	Reports []*Report
	Drawn   []*Output // what was output to layouts, in a run on a File
	DBU     float64   // of all nodes, in µm; 0 if there is none

	Status   int      // that the script exited with; always 0 in a run on a File
	Looked   bool     // the script asked for shapes, and may have judged them itself
	Unset    []string // variables that the script reads and that nobody set
	Unread   []string // those of the task that it never reads
	Files    []string // all that the script included, loaded or read, but for layouts
	Warnings []string
}

// Report is a list of rules.
type Report struct {
	Description string
	Path        string // where the script wants it; may be empty
	File        *layout.File
	Top         *layout.Cell
	Outputs     []*Output
}

// Output is one call of "output". Several may have one ID.
type Output struct {
	ID, Description string
	Place
	Top    *layout.Cell // in whose frame the node lies
	Node   *graph.Node
	Layers []Layer // that it follows from
}

// Layer is an input as the script named it.
type Layer struct {
	Name  string
	Empty bool
}

// start is Go's first message.
type start struct {
	Path      string            `json:"path"`
	Text      string            `json:"text"`
	Input     *string           `json:"input"`
	Variables map[string]string `json:"variables"`
	KeepLog   bool              `json:"keep_log"`
	Version   string            `json:"version"`
}

// message is what Ruby sends: an action, the script's line that led to it, and the action's fields.
type message struct {
	Do   string
	File string
	Line int
	With json.RawMessage
}

// run is the state of Go's side while a script runs.
type run struct {
	Task
	ctx     context.Context
	script  *Script
	outcome Outcome
	place   Place // of the message at hand
	done    bool

	graph   graph.Graph
	handles []handle // by Ruby's numbers, as are the next two
	books   []*book
	views   []*view
	opened  map[string]*layout.File
}

func newRun(ctx context.Context, s *Script, task Task) *run {
	return &run{Task: task, ctx: ctx, script: s, place: Place{File: s.Path}, opened: map[string]*layout.File{}}
}

var variableName = regexp.MustCompile(`^[A-Za-z_]\w*$`)

// Run runs the script. A mistake in it gives an *input.Error with its file and line.
func (s *Script) Run(ctx context.Context, task Task) (*Outcome, error) {
	for _, name := range slices.Sorted(maps.Keys(task.Variables)) {
		if !variableName.MatchString(name) {
			return nil, fault.Errorf(fault.ErrOption, "%q cannot be the name of a script's variable", name)
		}
	}
	interpreter, err := takeRuby(task.Log)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Path, err)
	}
	defer interpreter.stop()
	defer context.AfterFunc(ctx, interpreter.kill)()
	r := newRun(ctx, s, task)
	defer task.Engine.Foresee(ctx)()
	<-interpreter.loaded
	err = r.greet(interpreter.in)
	if err == nil {
		err = r.serve(interpreter.out, interpreter.in)
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, errBrokenOff):
		return nil, r.place.Errorf("%s", interpreter.death())
	case err != nil:
		return nil, err
	}
	interpreter.wait()
	return &r.outcome, ctx.Err()
}

var errBrokenOff = errors.New("the messages end early")

func (r *run) greet(to io.Writer) error {
	first := start{Path: r.script.absolute, Text: r.script.Text, KeepLog: r.Log != nil, Version: Version}
	first.Variables = map[string]string{}
	maps.Copy(first.Variables, r.Variables)
	if r.File != nil {
		first.Input = &r.File.Path
	}
	if json.NewEncoder(to).Encode(first) != nil {
		return errBrokenOff
	}
	return nil
}

// serve acts on Ruby's messages until the script has ended.
func (r *run) serve(from io.Reader, to io.Writer) error {
	messages := json.NewDecoder(from)
	for !r.done {
		var m message
		if err := messages.Decode(&m); err != nil {
			return errBrokenOff
		}
		if m.File != "" || m.Do == "fail" {
			r.place = r.script.place(m.File, m.Line)
		}
		act, known := actions[m.Do]
		if !known {
			return r.place.Errorf("Ruby sent the unknown message %q", m.Do)
		}
		answer, err := act(r, m.With)
		if err != nil {
			return r.placed(err)
		}
		if answer != nil {
			if _, err := to.Write(answer); err != nil {
				return errBrokenOff
			}
		}
	}
	return nil
}

// placed adds the script's line to an error. One that is about a layout or an option keeps its kind.
func (r *run) placed(err error) error {
	if mistake, ok := errors.AsType[scriptError](err); ok {
		return r.place.Errorf("%s", mistake)
	}
	return fmt.Errorf("%s:%d: %w", r.place.File, r.place.Line, err)
}

// scriptError is a mistake of the script at the line of the message at hand.
type scriptError string

func (e scriptError) Error() string { return string(e) }

func mistake(format string, args ...any) error { return scriptError(fmt.Sprintf(format, args...)) }

// action acts on the fields of a message, and returns the line to answer with, if any.
type action func(r *run, fields json.RawMessage) ([]byte, error)

// told makes the action for a message that Ruby sends with Link.tell.
func told[Fields any](act func(*run, Fields) error) action {
	return func(r *run, text json.RawMessage) ([]byte, error) {
		var fields Fields
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&fields); err != nil {
			if value, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
				return nil, mistake("the %s is out of range, or of the wrong kind, for %s", value.Value, value.Field)
			}
			return nil, mistake("rectcheck does not support this call: %v", err)
		}
		return nil, act(r, fields)
	}
}

// asked makes the action for a message that Ruby sends with Link.ask.
func asked[Fields, Answer any](act func(*run, Fields) (Answer, error)) action {
	return func(r *run, text json.RawMessage) ([]byte, error) {
		var reply struct {
			Answer Answer `json:"answer"`
		}
		_, err := told(func(r *run, fields Fields) (err error) {
			reply.Answer, err = act(r, fields)
			return err
		})(r, text)
		if err != nil {
			return nil, err
		}
		line, err := json.Marshal(reply)
		return append(line, '\n'), err
	}
}

// numbered returns the member of a list that Ruby means.
func numbered[T any](list []T, number int, what string) (member T, err error) {
	if number < 0 || number >= len(list) {
		return member, mistake("there is no %s number %d", what, number)
	}
	return list[number], nil
}
