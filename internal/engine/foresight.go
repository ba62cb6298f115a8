package engine

import (
	"context"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// Foresee has the layers that Expect names indexed on one spare core, while a script is still making its graph.
// Stop waits for the layer at hand, and leaves the others.
func (s *Session) Foresee(ctx context.Context) (stop func()) {
	const room = 256
	ctx, cancel := context.WithCancel(ctx)
	expected, done := make(chan *sheet, room), make(chan struct{})
	s.expected = expected
	go func() {
		defer close(done)
		for sheet := range expected {
			if ctx.Err() == nil && s.options.Jobs != 1 {
				_ = s.index(ctx, sheet, 1) // a pass that needs the sheet reports that
			}
		}
	}()
	return func() {
		s.expected = nil
		cancel()
		close(expected)
		<-done
	}
}

// Expect tells of a node that is likely to be needed.
func (s *Session) Expect(node *graph.Node) {
	if node.Op != graph.Input || node.Kind == shape.Texts {
		return
	}
	for _, sheet := range s.sources[node.Source].drawnOf(node.Layers) {
		select {
		case s.expected <- sheet:
		default:
		}
	}
}
