package report

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/base/safetext"
	"github.com/rectcheck/rectcheck/internal/render/scene"
	"github.com/rectcheck/rectcheck/layout"
)

// tab is a page in headless Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

func startChromium(t *testing.T) context.Context {
	t.Helper()
	names := []string{"chromium", "chromium-browser", "google-chrome"}
	found := slices.IndexFunc(names, func(name string) bool {
		_, err := exec.LookPath(name)
		return err == nil
	})
	if found < 0 {
		t.Skip("Chromium is not installed, so the HTML page is not tried")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(names[found]), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stopWaiting := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(stopWaiting)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	check(t, chromedp.Do(ctx))
	return ctx
}

// do acts and waits for the picture.
func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	check(b, chromedp.Do(b.ctx, actions...))
	_, err := chromedp.Run(b.ctx, chromedp.Poll[bool](`picture.ariaBusy === "false"`, chromedp.WithPollingTimeout(time.Minute)))
	if err != nil {
		b.Fatalf("%v; the page says %q", err, b.text("#status"))
	}
}

func (b tab) open(r *drc.Result) { b.do(chromedp.Navigate("file://" + saved(b.T, "page.html", r))) }

func (b tab) click(selector string) { b.do(chromedp.Click(chromedp.CSS(selector))) }

func evaluate[T any](b tab, script string, values ...any) T {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(script, values...)))
	check(b, err)
	return result
}

func (b tab) text(selector string) string {
	return evaluate[string](b, `document.querySelector(%q).innerText`, selector)
}

func (b tab) want(selector string, wanted ...string) {
	b.Helper()
	wantText(b.T, b.text(selector), wanted...)
}

// sample is a pixel of the picture, and the place that the page says it shows.
type sample struct{ X, Y, Red, Green, Blue float64 }

func (s sample) blank() bool { return s.Red+s.Green+s.Blue == 3*255 }

func (b tab) samples(pixels string) []sample {
	return evaluate[[]sample](b, `%s.map(([x, y]) => {
		const { left, top } = picture.getBoundingClientRect();
		picture.dispatchEvent(new PointerEvent("pointermove", { clientX: left + x, clientY: top + y }));
		const [X, Y] = pointer.textContent.split(",").map(Number), [Red, Green, Blue] = picture.getContext("2d").getImageData(x, y, 1, 1).data;
		return { X, Y, Red, Green, Blue };
	})`, pixels)
}

func (b tab) centre() sample { return b.samples("[[picture.width >> 1, picture.height >> 1]]")[0] }

func TestThePageInABrowser(t *testing.T) {
	t.Parallel()
	ctx := startChromium(t)
	for name, try := range map[string]func(tab){
		"reloading": tryReloading, "stepping": tryStepping, "filters": tryFilters, "gestures": tryGestures, "hostile names": tryHostileNames,
		"no layout": tryNoLayout, "outlines": func(b tab) { tryDrawing(b, 0) }, "shading": func(b tab) { tryDrawing(b, 300) },
	} {
		t.Run(name, func(t *testing.T) {
			ctx, closeTab := chromedp.NewContext(ctx)
			defer closeTab()
			check(t, chromedp.Do(ctx, chromedp.EmulateViewport(1200, 700)))
			try(tab{t, ctx})
		})
	}
}

func tryStepping(b tab) {
	b.open(sampleCheck(b))
	b.want("aside", "Failed", "4 violations and 1 warning", "in bit, 3 placements")
	b.click("#notes summary")
	b.want("#notes", "No antenna rules.", "Empty layers: 70/20")
	b.do(chromedp.KeyEvent("n"))
	b.want("#card", "met1 width", "measured 0.12 µm, required 0.14 µm", "repeat 1 of 3", "my chip.lay:3")
	b.do(chromedp.KeyEvent("]"))
	if s := b.centre(); math.Abs(s.X-2.06) > 0.01 || math.Abs(s.Y-0.5) > 0.01 || s.Red < s.Green+60 {
		b.Errorf("the second repeat is not in the middle, in red: %+v", s)
	}
	b.click("#next")
	b.want("main", "2 of 3", "8,0,8.1,1")
	b.click(".row:last-child")
	b.want("#card", "forbidden area of 15 µm²")
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.want("#position", "1 of 3")
	if requests := evaluate[int](b, `performance.getEntriesByType("resource").filter((r) => !r.name.startsWith("blob:")).length`); requests > 0 {
		b.Errorf("the page asked for %d other files", requests)
	}
}

func tryReloading(b tab) {
	b.open(sampleCheck(b))
	b.click(`[data-rule="0"]`)
	b.click("#grouping")
	b.do(chromedp.KeyEvent("n"))
	b.do(chromedp.KeyEvent("n"))
	b.do(chromedp.KeyEvent("-"))
	b.want("#position", "2 of 4")
	corner := b.samples("[[0, 0]]")[0]
	b.do(chromedp.Reload())
	b.want("#position", "2 of 4")
	if after := b.samples("[[0, 0]]")[0]; after.X != corner.X || after.Y != corner.Y {
		b.Errorf("the corner was at %+v, and is at %+v", corner, after)
	}
}

func tryFilters(b tab) {
	b.open(sampleCheck(b))
	b.click(`[data-rule="0"]`)
	b.want("#position", "2 groups")
	b.click("#grouping")
	b.want("#position", "4 listed")
	b.do(chromedp.SendKeys(chromedp.CSS("#search"), "in BIT"))
	b.want("#position", "3 listed")
	if b.centre().blank() {
		b.Error("69/20 is not drawn")
	}
	b.click("#layers label:last-child")
	if !b.centre().blank() {
		b.Error("69/20 is drawn though it is switched off")
	}
}

func tryGestures(b tab) {
	b.open(sampleCheck(b))
	corners := func() []sample { return b.samples("[[0, 0], [400, 0]]") }
	before := corners()
	span := before[1].X - before[0].X
	b.do(chromedp.DragAndDropXY(700, 300, 900, 300))
	if moved := before[0].X - corners()[0].X; math.Abs(moved-span/2) > 0.05 {
		b.Errorf("a drag of half of %g moved the view by %g", span, moved)
	}
	_, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: "mouseWheel", X: 800, Y: 300, DeltaX: 1, DeltaY: -250})
	check(b, err)
	b.do()
	if after := corners(); math.Abs(after[1].X-after[0].X-span/2) > 0.05 {
		b.Errorf("the wheel took the view from %v to %v", before, after)
	}
	b.do(chromedp.KeyEvent("f"), chromedp.MouseClickXY(500, 200))
	b.want("#card", "forbidden area")
}

func tryHostileNames(b tab) {
	b.open(sampleMap(b, hostile))
	b.click(".row")
	b.click("#notes summary")
	for _, part := range []string{"header", "#notes", "#rules", "#list", "#layers", "#card"} {
		b.want(part, safetext.Line(hostile))
	}
	if count := evaluate[int](b, `document.querySelectorAll("img, script:not([type])").length`); count > 0 {
		b.Errorf("names became %d elements", count)
	}
}

func tryNoLayout(b tab) {
	r := sampleCheck(b)
	r.Inputs[0].File = nil
	b.open(r)
	b.click("#next")
	if s := b.centre(); s.Red < s.Green+60 {
		b.Errorf("the finding is not drawn: %+v", s)
	}
}

// tryDrawing holds the picture against the flat shapes. Enough specks make the page shade the
// layers in place of outlining each shape.
func tryDrawing(b tab, specks int) {
	file := readText(b, "turned.lay", fmt.Sprintf(`
		cell speck
		rect 1/0 0 0 0.01 0.01
		end
		cell flag
		poly 1/0 0 0  0 9  7 6  2 4  2 0
		rect 1/0 0 0 5 3
		end
		cell pair
		ref flag 0 0 rotate 90 mirror
		ref flag 3 1
		end
		cell top
		array pair 0 0  3 2  16 3  -4 15
		ref pair 60 10 rotate 270
		ref pair 50 40 rotate 30 mirror
		array speck 0 0 %d %[1]d 0.01 0 0 0.01
		end`, max(1, specks)))
	b.open(withFindings(chipResult(file)))
	stage, err := scene.NewStage(b.Context(), []*layout.File{file}, []string{"top"})
	check(b, err)
	s := stage.Scene(nil, 1000)
	var rings [][]layout.XY
	s.Flatten(s.Roots[0], 1, func(_ int, figure *scene.Figure) bool {
		rings = append(rings, slices.Clone(figure.Rings[0]))
		return true
	})
	painted := 0
	for _, p := range b.samples("Array.from({ length: 2500 }, (_, i) => [i % 50 * 16, (i / 50 | 0) * 14])") {
		votes := 0
		for _, by := range []layout.XY{{X: 0.4}, {X: -0.4}, {Y: 0.4}, {Y: -0.4}, {X: 0.3, Y: 0.3}, {X: -0.3, Y: 0.3}, {X: 0.3, Y: -0.3}, {X: -0.3, Y: -0.3}} {
			if slices.ContainsFunc(rings, func(ring []layout.XY) bool { return encloses(ring, p.X+by.X, p.Y+by.Y) }) {
				votes++
			}
		}
		if votes == 8 && p.blank() || votes == 0 && !p.blank() {
			b.Errorf("%+v is wrong", p)
		}
		painted += votes / 8
	}
	if painted < 100 {
		b.Errorf("only %d samples lie in a shape", painted)
	}
}

func encloses(ring []layout.XY, x, y float64) (inside bool) {
	for i, p := range ring {
		if q := ring[(i+1)%len(ring)]; p.Y > y != (q.Y > y) && x < p.X+(y-p.Y)*(q.X-p.X)/(q.Y-p.Y) {
			inside = !inside
		}
	}
	return inside
}
