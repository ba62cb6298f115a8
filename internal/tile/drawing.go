package tile

import (
	"math"
	"slices"

	"github.com/rectcheck/rectcheck/internal/geom/region"
)

// The rules on how a layer is drawn: vertices on a grid, and edges at allowed angles.

// angleTolerance applies to an allowed angle that is no multiple of 45°, which no edge between
// grid points has exactly.
const angleTolerance = 0.05

// gridPhase is where the tile's origin lies between the lines of a rule's grid.
func (w *worker) gridPhase(rule *Rule) xy {
	origin := w.toTop.Inverse()
	phase := func(v int64) float64 { return math.Mod(math.Mod(float64(-v), rule.Limit)+rule.Limit, rule.Limit) }
	return xy{X: phase(origin.X), Y: phase(origin.Y)}
}

func (w *worker) testGrid(number int, layer *region.Region) {
	step, phase, core := w.Rules[number].Limit, w.gridPhase(&w.Rules[number]), w.coreBox()
	offGrid := func(v float64) float64 { return math.Abs(v - step*math.Round(v/step)) }
	marked := map[xy]bool{}
	for i := range int32(layer.Len()) {
		e := layer.Edge(i)
		off := max(offGrid(e.From.X+phase.X), offGrid(e.From.Y+phase.Y))
		if off > slack && inBox(e.From, core) && !marked[e.From] {
			marked[e.From], e.To = true, e.From
			w.mark(Fragment{Rule: number, Box: region.Between(e.From, e.From), Measured: off, extremes: []xy{e.From}}, []region.Edge{e})
		}
	}
}

// testAngles marks the edges that are banned in any orientation of the tile; settle then judges
// them in the top's frame.
func (w *worker) testAngles(number int, layer *region.Region) {
	rule, core := &w.Rules[number], region.Grown(w.coreBox(), slack)
	straightIsFine := slices.Contains(rule.Angles, 0) && slices.Contains(rule.Angles, 90)
	for i := range int32(layer.Len()) {
		e := layer.Edge(i)
		if straightIsFine && (e.Carrier.A.X == e.Carrier.B.X || e.Carrier.A.Y == e.Carrier.B.Y) {
			continue
		}
		line := lineOf(e)
		dx, dy := line[0], line[1]
		if rule.allows(dx, dy) && rule.allows(dy, dx) && rule.allows(-dx, dy) && rule.allows(-dy, dx) || segmentOf(e).inBox(core).empty() {
			continue
		}
		box := region.Between(e.From, e.To)
		w.mark(Fragment{Rule: number, Box: box, Stretches: []Stretch{{line, e.From, e.To}}, crosses: !wellInside(core, box)}, []region.Edge{e})
	}
}

// settle finishes a marker once it is in the top's frame, and reports whether it remains.
func (r *Rule) settle(f *Fragment) bool {
	if r.Test != Angle {
		return true
	}
	line := f.Stretches[0].Line
	f.Measured = degrees(line[0], line[1])
	f.Limit, _ = r.nearestAngle(f.Measured)
	return !r.allows(line[0], line[1])
}

// allows judges a direction given in lowest terms.
func (r *Rule) allows(dx, dy int64) bool {
	nearest, off := r.nearestAngle(degrees(dx, dy))
	if math.Mod(nearest, 45) == 0 {
		return off <= angleTolerance && max(dx, -dx, dy, -dy) == 1
	}
	return off <= angleTolerance
}

func (r *Rule) nearestAngle(angle float64) (nearest, off float64) {
	off = math.Inf(1)
	for _, allowed := range r.Angles {
		if d := math.Abs(math.Remainder(angle-allowed, 180)); d < off {
			nearest, off = allowed, d
		}
	}
	return nearest, off
}

func degrees(dx, dy int64) float64 {
	if dy < 0 || dy == 0 && dx < 0 {
		dx, dy = -dx, -dy
	}
	return math.Atan2(float64(dy), float64(dx)) * 180 / math.Pi
}
