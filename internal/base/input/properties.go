package input

import "context"

// Properties takes the properties of a chip's elements, for which the model has no place. A reader
// that is given one numbers the elements from 1, and puts that number where the model has their line.
type Properties map[int32][]Property

// Property has a float64 or a string as its value, or nil. A name that is a number is in decimal.
type Property struct {
	Name  string
	Value any
}

type propertiesKey struct{}

// Into returns a context under which a file of GDSII or OASIS is read with its properties.
func (p Properties) Into(ctx context.Context) context.Context {
	return context.WithValue(ctx, propertiesKey{}, p)
}

// WantedProperties returns what Into was called on, or nil.
func WantedProperties(ctx context.Context) Properties {
	p, _ := ctx.Value(propertiesKey{}).(Properties)
	return p
}
