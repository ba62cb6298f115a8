package overlay

import "iter"

// validate finds the direction of each ring, and returns the first fault of the shape,
// with the rings that it is in.
func (s *Shape) validate() (fault string, culprits []*ring) {
	w := newSweep()
	defer w.release()
	for i := range s.rings {
		r := &s.rings[i]
		points := r.points
		if repeatsVertex(points) {
			w.trimmed.start(everywhere())
			w.trimmed.add(points)
			points = w.trimmed.finish()
		}
		if fault := ringFault(points); fault != "" {
			return fault, []*ring{r}
		}
		if r.sign = int8(direction(points)); r.hole {
			r.sign = -r.sign
		}
	}
	if len(s.rings) < 2 {
		return "", nil
	}
	rings := s.sortedRingsNear(everywhere())
	for part := range byPart(rings) {
		if len(part) > 1 && !fitTogether(part) {
			return "a hole is not within its outline and apart from the other holes", part
		}
	}
	if rings[0].part != rings[len(rings)-1].part {
		if rings = s.crowded(rings); !fitTogether(rings) {
			return "its parts overlap or share an edge", rings
		}
	}
	return "", nil
}

func repeatsVertex(ring []XY) bool {
	for i := range ring {
		if from, to := edgeOf(ring, i); from == to {
			return true
		}
	}
	return false
}

// byPart yields the rings of each part, which must lie side by side.
func byPart(rings []*ring) iter.Seq[[]*ring] {
	return func(yield func([]*ring) bool) {
		for from, to := 0, 0; from < len(rings); from = to {
			for to < len(rings) && rings[to].part == rings[from].part {
				to++
			}
			if !yield(rings[from:to]) {
				return
			}
		}
	}
}

func ringFault(points []XY) string {
	if isPlainlySimple(points) {
		return ""
	}
	return sweptFault(points)
}

func sweptFault(points []XY) string {
	w := newSweep()
	defer w.release()
	w.addRing(points, winding{1, -1})
	w.run(0)
	switch seen := w.witness; {
	case seen.faces&(inFirst|inSecond) == 0:
		return "a ring has no area"
	case seen.crossed || seen.multiple || seen.faces&inFirst != 0 && seen.negative:
		return "a ring crosses itself"
	case seen.junction || seen.doubled:
		return "a ring touches itself"
	}
	return ""
}

// fitTogether reports whether simple rings meet only in points, and cover each place once at most.
func fitTogether(rings []*ring) bool {
	w := newSweep()
	defer w.release()
	for _, r := range rings {
		w.addRing(r.points, winding{first: int32(r.sign)})
	}
	w.run(0)
	seen := w.witness
	return !seen.crossed && !seen.doubled && !seen.negative && !seen.multiple
}

// crowded drops the rings whose box meets no other ring's. They are parts without holes.
func (s *Shape) crowded(rings []*ring) []*ring {
	if len(rings) > branching*branching { // the search could cost more than it saves
		return rings
	}
	kept := rings[:0]
	for _, r := range rings {
		near := 0
		s.ringsNear(r.box, func(*ring) { near++ })
		if near > 1 {
			kept = append(kept, r)
		}
	}
	return kept
}
