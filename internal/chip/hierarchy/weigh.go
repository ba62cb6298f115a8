package hierarchy

// detailedWeight is the weight up to which a placement that is partly in a window counts by its
// share of area, instead of being looked into.
const detailedWeight = 256

// Weigh estimates how much of Node.Weight lies in a window, given in the top's frame.
// It is 0 only if no shape touches the window.
func (w *Walker) Weigh(from *Instance, window Box) float64 {
	return w.weigh(from.Node, from.Inward(window), 0)
}

func (w *Walker) weigh(node *Node, window Box, depth int) float64 {
	switch {
	case !window.Touches(node.Bounds):
		return 0
	case window.Contains(node.Bounds):
		return node.Weight
	case depth > 0 && node.Weight <= detailedWeight:
		return max(1, node.Weight*shareIn(window, node.Bounds))
	}
	at := w.level(depth)
	weight := node.weighShapes(window, at)
	if corners := cornersOf(window.Narrow()); node.childIndex != nil && !node.heavyChild {
		return weight + node.childWeight/float64(len(node.Children))*float64(node.childIndex.Count(corners[:], true))
	}
	at.found = node.AppendChildren(at.found[:0], window)
	for _, i := range at.found {
		child := &node.Children[i]
		if window.Contains(Widen(child.Bounds)) {
			weight += child.Node.Weight * child.Members()
			continue
		}
		child.EachRun(window, func(row, first, last int32) bool {
			if child.Node.Weight <= detailedWeight && child.Placement.Array != nil {
				weight += child.Node.Weight * float64(last-first+1)
				return true
			}
			for column := first; column <= last; column++ {
				member := Instance{Transform: child.Member(column, row)}
				weight += w.weigh(child.Node, member.Inward(window), depth+1)
			}
			return true
		})
	}
	return weight
}

func (n *Node) weighShapes(window Box, at *level) float64 {
	if mean := n.ownWeight / float64(len(n.Shapes)); n.shapeIndex != nil && mean < 2 {
		corners := cornersOf(window.Narrow())
		return mean * float64(n.shapeIndex.Count(corners[:], true))
	}
	weight := 0.0
	at.found = n.AppendShapes(at.found[:0], window)
	for _, i := range at.found {
		shape := &n.Shapes[i]
		weight += max(1, float64(n.weightOf(shape))*shareIn(window, Widen(shape.Box)))
	}
	return weight
}

func shareIn(window, b Box) float64 { return window.Cut(b).Area() / max(b.Area(), 1) }
