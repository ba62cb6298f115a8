package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// style is the set of edge directions in a random layout.
type style string

const (
	rectilinear style = "rectilinear"
	diagonal    style = "diagonal"
	anyAngle    style = "any-angle"
)

// Lengths are nm. Shapes on a coarse lattice often abut, nest and touch at corners. The pitch
// keeps cases from acting on each other, and lets tile borders cut them in many ways.
const (
	lattice     = 50
	pitch       = 7350
	casesPerRow = 30
)

// sketch writes a layout in the .lay format.
type sketch struct {
	*rand.Rand
	text  strings.Builder
	style style
	nudge bool // move some coordinates off the lattice by a few nm
}

// randomLayout draws many small cases far apart, since KLayout starts slowly.
func randomLayout(s style, seed uint64, cases int) string {
	k := sketch{Rand: rand.New(rand.NewPCG(seed, 0)), style: s}
	k.line("dbu 0.001")
	for i := range cases {
		k.drawCase(i)
	}
	k.line("cell top")
	for i := range cases {
		k.line("ref case%d %s", i, microns((i%casesPerRow-casesPerRow/2)*pitch, (i/casesPerRow-2)*pitch))
	}
	k.line("end")
	return k.text.String()
}

func (k *sketch) line(format string, args ...any) {
	k.text.WriteString(fmt.Sprintf(format, args...) + "\n")
}

func microns(lengths ...int) string {
	words := make([]string, len(lengths))
	for i, nm := range lengths {
		words[i] = fmt.Sprint(float64(nm) / 1000)
	}
	return strings.Join(words, " ")
}

// length is from low to high steps of the lattice.
func (k *sketch) length(low, high int) int {
	nm := (low + k.IntN(high-low+1)) * lattice
	if k.nudge && k.IntN(3) == 0 {
		nm += 2 * (k.IntN(5) - 2) // even, so that diagonals cross on the grid
	}
	return nm
}

func (k *sketch) drawCase(i int) {
	k.nudge = k.IntN(3) == 0
	nested := k.IntN(3) == 0
	if nested {
		k.line("cell part%d", i)
		k.drawShapes(1+k.IntN(3), 4)
		k.line("end")
	}
	k.line("cell case%d", i)
	k.drawShapes(2+k.IntN(7), 6+k.IntN(14))
	if nested {
		k.line("ref part%d %s%s", i, microns(k.length(0, 12), k.length(0, 12)), k.orientation())
		k.line("array part%d %s %d %d %s", i, microns(k.length(0, 12), k.length(0, 12)), 1+k.IntN(3), 1+k.IntN(2),
			microns(k.length(4, 12), 0, 0, k.length(4, 12)))
	}
	k.line("end")
}

func (k *sketch) orientation() string {
	text := fmt.Sprint(" rotate ", 90*k.IntN(4))
	if k.IntN(2) == 0 {
		text += " mirror"
	}
	return text
}

func (k *sketch) drawShapes(count, reach int) {
	shapes := []func(layer string, x, y int){k.rect, k.rect, k.rect, k.frame, k.checkers, k.elbow}
	switch k.style {
	case diagonal:
		shapes = append(shapes, k.wedge, k.wedge, k.diamond, k.octagon, k.slantedBar)
	case anyAngle:
		shapes = append(shapes, k.diamond, k.triangle, k.triangle, k.triangle, k.tiltedRect, k.tiltedRect)
	case rectilinear:
	}
	for range count {
		shapes[k.IntN(len(shapes))](fmt.Sprintf("%d/0", 1+k.IntN(2)), k.length(0, reach), k.length(0, reach))
	}
}

func (k *sketch) box(layer string, x, y, w, h int) {
	k.line("rect %s %s", layer, microns(x, y, x+w, y+h))
}

// polygon draws the points, turned by a random multiple of 90°, from x, y.
func (k *sketch) polygon(layer string, x, y int, points ...int) {
	turns := k.IntN(4)
	for i := 0; i < len(points); i += 2 {
		for range turns {
			points[i], points[i+1] = -points[i+1], points[i]
		}
		points[i], points[i+1] = x+points[i], y+points[i+1]
	}
	k.line("poly %s %s", layer, microns(points...))
}

func (k *sketch) rect(layer string, x, y int) {
	k.box(layer, x, y, k.length(1, 10), k.length(1, 10))
}

// frame encloses a hole with four bars, which may meet only at their corners.
func (k *sketch) frame(layer string, x, y int) {
	w, h, bar := k.length(1, 7), k.length(1, 7), k.length(1, 4)
	lap := bar * min(1, k.IntN(4))
	k.box(layer, x-lap, y-bar, w+2*lap, bar)
	k.box(layer, x-lap, y+h, w+2*lap, bar)
	k.box(layer, x-bar, y, bar, h)
	k.box(layer, x+w, y, bar, h)
}

func (k *sketch) checkers(layer string, x, y int) {
	side := k.length(2, 4)
	for i := range 9 {
		if k.IntN(2) == 0 {
			k.box(layer, x+i%3*side, y+i/3*side, side, side)
		}
	}
}

func (k *sketch) elbow(layer string, x, y int) {
	w, a, b := k.length(1, 4), k.length(5, 10), k.length(5, 10)
	k.polygon(layer, x, y, 0, 0, a, 0, a, w, w, w, w, b, 0, b)
}

func (k *sketch) wedge(layer string, x, y int) {
	side := k.length(2, 10)
	k.polygon(layer, x, y, 0, 0, side, 0, 0, side)
}

func (k *sketch) diamond(layer string, x, y int) {
	a, b := k.length(1, 6), k.length(1, 6)
	k.polygon(layer, x, y, 0, 0, a, a, a-b, a+b, -b, b)
}

func (k *sketch) octagon(layer string, x, y int) {
	cut := k.length(1, 3)
	w, h := 2*cut+k.length(1, 6), 2*cut+k.length(1, 6)
	k.polygon(layer, x, y, cut, 0, w-cut, 0, w, cut, w, h-cut, w-cut, h, cut, h, 0, h-cut, 0, cut)
}

func (k *sketch) slantedBar(layer string, x, y int) {
	w, run := k.length(2, 7), k.length(2, 10)
	k.polygon(layer, x, y, 0, 0, w, 0, w+run, run, run, run)
}

func (k *sketch) triangle(layer string, x, y int) {
	k.polygon(layer, x, y, 0, 0, k.length(4, 12), k.length(-2, 3), k.length(-2, 3), k.length(4, 12))
}

func (k *sketch) tiltedRect(layer string, x, y int) {
	dx, dy, along, across := 10+k.IntN(50), 10+k.IntN(50), 2+k.IntN(10), 1+k.IntN(5)
	k.polygon(layer, x, y, 0, 0, along*dx, along*dy, along*dx-across*dy, along*dy+across*dx, -across*dy, across*dx)
}
