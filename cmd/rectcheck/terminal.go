package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
)

const (
	progressDelay = 700 * time.Millisecond
	progressPause = 100 * time.Millisecond
	unknownLength = -1 // leaves the bar out
)

// terminal is standard error, which messages share with one line of progress.
type terminal struct {
	tidying sync.Mutex // see tidily

	lock        sync.Mutex
	started     time.Time
	activity    string // empty while no progress is to be shown
	done, total int
	bar         *progressbar.ProgressBar // nil while none is on the screen
	barLength   int
}

func newTerminal() *terminal {
	t := &terminal{started: time.Now()}
	if isTerminal(os.Stderr) {
		go func() {
			time.Sleep(progressDelay)
			for range time.Tick(progressPause) {
				t.draw()
			}
		}()
	}
	return t
}

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func useColor() bool { return isTerminal(os.Stdout) && os.Getenv("NO_COLOR") == "" }

// begin names what the program is busy with.
func (t *terminal) begin(activity string) {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.erase()
	t.activity, t.done, t.total = activity, 0, 0
}

func (t *terminal) endProgress() { t.begin("") }

func (t *terminal) advance(done, total int) {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.done, t.total = done, total
}

func (t *terminal) draw() {
	t.lock.Lock()
	defer t.lock.Unlock()
	if t.activity == "" {
		return
	}
	length := cmp.Or(t.total, unknownLength)
	if t.bar == nil || t.barLength != length || t.bar.IsFinished() {
		t.erase()
		t.barLength = length
		t.bar = progressbar.NewOptions(length, progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetTheme(progressbar.ThemeASCII), progressbar.OptionSetWidth(24),
			progressbar.OptionSetElapsedTime(false), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSpinnerCustom([]string{""}))
	}
	// Progress that cannot be shown is no reason to stop, so the bar's errors are dropped.
	t.bar.Describe(fmt.Sprintf("%s, %.0f s", t.activity, time.Since(t.started).Seconds()))
	_ = t.bar.Set(t.done)
}

func (t *terminal) erase() {
	if t.bar != nil {
		_ = t.bar.Clear()
		t.bar = nil
	}
}

// say writes one line, in which text from a file cannot act on the terminal.
func (t *terminal) say(message string) {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.erase()
	fmt.Fprintln(os.Stderr, "rectcheck: "+safetext.Line(message))
}

// Write shows a script's log.
func (t *terminal) Write(p []byte) (int, error) {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.erase()
	return os.Stderr.Write(p)
}

func (t *terminal) warn(warnings ...string) {
	for _, warning := range warnings {
		t.say("warning: " + warning)
	}
}

// print writes to standard output.
func (t *terminal) print(text string) error {
	return t.stream(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (t *terminal) stream(write func(io.Writer) error) error {
	t.endProgress()
	return write(os.Stdout)
}

// tidily calls do, and keeps an interrupt from ending the process before it has returned.
func (t *terminal) tidily(do func() error) error {
	t.tidying.Lock()
	defer t.tidying.Unlock()
	return do()
}
