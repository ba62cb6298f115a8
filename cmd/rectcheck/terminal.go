package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/rectcheck/rectcheck/internal/base/safetext"
)

const (
	progressDelay = 700 * time.Millisecond
	progressPause = 100 * time.Millisecond
)

// terminal is standard error, which messages share with one line of progress.
type terminal struct {
	tidying sync.Mutex // see tidily

	lock        sync.Mutex
	started     time.Time
	activity    string // empty while no progress is to be shown
	done, total int
	shown       int // the width of the line on the screen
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
	line := t.activity
	if t.total > 0 {
		const width = 24
		filled := strings.Repeat("=", width*t.done/t.total)
		line += fmt.Sprintf(" [%-*s] %3d%%", width, filled, 100*t.done/t.total)
	}
	line += fmt.Sprintf(" %.0f s", time.Since(t.started).Seconds())
	t.shown = max(t.shown, len(line))
	fmt.Fprintf(os.Stderr, "\r%-*s", t.shown, line)
}

func (t *terminal) erase() {
	if t.shown > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", t.shown, "")
		t.shown = 0
	}
}

// say writes one line, in which text from a file cannot act on the terminal.
func (t *terminal) say(message string) {
	t.lock.Lock()
	defer t.lock.Unlock()
	t.erase()
	fmt.Fprintln(os.Stderr, "rectcheck: "+safetext.Line(message))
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
