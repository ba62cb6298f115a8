// Package formula reads and runs the part of KLayout's expression language that rule scripts use to
// judge nets and shapes.
//
// A value is nil, a bool, a float64, a string, a list ([]any) or an Object. As in Ruby, only nil and
// false are false.
package formula

import (
	"errors"
	"fmt"
	"maps"
)

// ErrDivision is the error for a division by zero.
var ErrDivision = errors.New("division by zero")

// Arguments is what a function is called with.
type Arguments struct {
	Listed []any
	Named  map[string]any
}

// Function is what a name stands for if it is called, with or without brackets.
type Function func(Arguments) (any, error)

// Object is a value with methods that take no arguments.
type Object interface {
	// Get returns the result of a method, unless there is no such method.
	Get(method string) (any, bool)
}

// Formula is a list of statements.
type Formula struct {
	Names   map[string]bool // all that it reads and never sets; true for those that it calls with brackets
	Methods map[string]bool

	body term
}

type term func(*Scope) (any, error)

// Scope is the names that a formula sees. It is for one goroutine.
type Scope struct {
	Names map[string]any           // values and Functions
	Else  func(string) (any, bool) // asked about other names, if it is set

	locals map[string]any
}

// Run returns the value of the last statement.
func (f *Formula) Run(s *Scope) (any, error) {
	clear(s.locals)
	return f.body(s)
}

// Unknown returns a name that the formula needs and that is neither built in nor known, or "".
func (f *Formula) Unknown(known func(name string, called bool) bool) (least string) {
	for name, called := range maps.All(f.Names) {
		if _, builtIn := builtIns[name]; !builtIn && !known(name, called) && (least == "" || name < least) {
			least = name
		}
	}
	return least
}

func (s *Scope) find(name string) (any, error) {
	for _, names := range [...]map[string]any{s.locals, s.Names, builtIns} {
		if value, found := names[name]; found {
			return value, nil
		}
	}
	if s.Else != nil {
		if value, found := s.Else(name); found {
			return value, nil
		}
	}
	return nil, fmt.Errorf("%q is unknown", name)
}

func (s *Scope) set(name string, value any) {
	if s.locals == nil {
		s.locals = map[string]any{}
	}
	s.locals[name] = value
}
