package engine

import (
	"context"
	"fmt"

	"github.com/rectcheck/rectcheck/internal/geom/shape"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
)

// applyExtra does the operations that few rules need.
func applyExtra(_ context.Context, node *graph.Node, _ []*shape.Layer) (*shape.Layer, error) {
	return nil, fmt.Errorf("the engine lacks the operation %q", node.Op)
}

// extraReach tells how far from a point the operands of such an operation decide its result there.
// One that is not local is done once, on whole layers in the top's frame. A local one is done in each
// tile's own frame, on operands that are cut off, and its result lies within that reach of them.
func extraReach(*graph.Node) (reach int64, local bool) { return 0, false }
