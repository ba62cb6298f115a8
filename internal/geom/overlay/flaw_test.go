package overlay

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rectcheck/rectcheck/layout"
)

func ringAt(numbers ...float64) (ring []XY) {
	for pair := range slices.Chunk(numbers, 2) {
		ring = append(ring, XY{X: pair[0], Y: pair[1]})
	}
	return ring
}

func TestFlawsHaveTheirPlace(t *testing.T) {
	square := ringAt(0, 0, 9, 0, 9, 9, 0, 9)
	for _, c := range []struct {
		reason string
		at     XY
		parts  [][]layout.Ring
	}{
		{"crosses itself", XY{X: 4.0 / 3, Y: 4.0 / 3}, [][]layout.Ring{polygon(ringAt(0, 0, 2, 2, 2, 1, 0, 2))}},
		{"crosses itself", XY{X: 1, Y: 1}, [][]layout.Ring{polygon(ringAt(0, 0, 1, 1, 2, 2, 2, 0, 1, 1, 0, 2))}},
		{"touches itself", XY{X: 4}, [][]layout.Ring{polygon(ringAt(0, 0, 8, 0, 8, 8, 4, 0, 0, 8))}},
		{"touches itself", XY{X: 4, Y: 4}, [][]layout.Ring{polygon(ringAt(0, 0, 4, 0, 4, 4, 7, 7, 4, 4, 0, 4))}},
		{"no area", XY{X: 1, Y: 1}, [][]layout.Ring{polygon(ringAt(1, 1, 2, 2, 3, 3))}},
		{"no area", XY{X: 5, Y: 5}, [][]layout.Ring{polygon(square, ringAt(5, 5))}},
		{"a hole", XY{X: 11, Y: 1}, [][]layout.Ring{polygon(square, ringAt(11, 1, 12, 1, 12, 2))}},
		{"a hole", XY{X: 9, Y: 1}, [][]layout.Ring{polygon(square, ringAt(8, 1, 12, 1, 12, 5))}},
		{"in two", XY{Y: 4}, [][]layout.Ring{polygon(square, ringAt(0, 4, 9, 4, 4, 6))}},
		{"its parts", XY{X: 2, Y: 1}, [][]layout.Ring{polygon(square), polygon(ringAt(2, 1, 3, 1, 3, 2))}},
		{"its parts", XY{X: 9, Y: 2}, [][]layout.Ring{polygon(square), polygon(ringAt(9, 2, 12, 3, 9, 4))}},
		{"", XY{}, [][]layout.Ring{polygon(square, ringAt(0, 4, 8, 4, 4, 6)), polygon(ringAt(9, 9, 12, 9, 12, 12))}},
	} {
		reason, at := Flaw(c.parts)
		if !strings.Contains(reason, c.reason) || c.reason == "" && reason != "" || at != c.at {
			t.Errorf("%v: got %q at %v, want %q at %v", c.parts, reason, at, c.reason, c.at)
		}
	}
}

func TestRunsFindWhatTheSweepDoes(t *testing.T) {
	simple := map[bool]int{}
	seeded(t, 1500, func(t *testing.T, random *rand.Rand) {
		ring := make([]XY, shortRing+1+random.IntN(70))
		for i := range ring {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(ring)))
			ring[i] = XY{X: math.Round(100 * cos), Y: math.Round(100 * sin)}
		}
		moved := random.IntN(len(ring))
		onto := ring[(moved+len(ring)-3+random.IntN([]int{7, len(ring)}[random.IntN(2)]))%len(ring)]
		ring[moved] = XY{X: onto.X + float64(random.IntN(3)-1), Y: onto.Y + float64(random.IntN(2))}
		if ring = slices.Compact(ring); ring[0] == ring[len(ring)-1] {
			return
		}
		want := sweptFault(ring) == ""
		if simple[want]++; isPlainlySimple(ring) != want {
			t.Fatalf("%v: want %v", ring, want)
		}
	})
	if min(simple[true], simple[false]) < 200 {
		t.Errorf("met only %v", simple)
	}
}
