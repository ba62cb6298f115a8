package script

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

//go:embed ruby
var libraryFiles embed.FS

// core is the part of the library that is loaded first, since its files build on each other.
// The others follow in the order of rectcheck, rba and drc, and then of their names.
var core = strings.Fields(`
	rectcheck/refusal rectcheck/link rectcheck/node
	rba/geometry rba/collection rba/checks rba/filters rba/selections rba/edges rba/pairs rba/region
	drc/engine drc/units drc/options drc/layer drc/layer_operations drc/layer_checks drc/layer_objects
	drc/source drc/engine_sources drc/channels`)

// library is what the loader reads: each file's name and size on one line, its text, and at last an empty line.
var library = sync.OnceValue(func() []byte {
	var names []string
	for _, name := range core {
		names = append(names, "ruby/"+name+".rb")
	}
	for _, folder := range []string{"rectcheck", "rba", "drc"} {
		all, _ := fs.Glob(libraryFiles, "ruby/"+folder+"/*.rb") // the pattern is valid
		names = append(names, slices.DeleteFunc(all, func(name string) bool { return slices.Contains(names, name) })...)
	}
	var text []byte
	for _, name := range names {
		code, err := libraryFiles.ReadFile(name)
		if err != nil {
			panic(err)
		}
		text = fmt.Appendf(text, "rectcheck:%s %d\n%s", strings.TrimPrefix(name, "ruby/"), len(code), code)
	}
	return append(text, '\n')
})

// loader reads the library and the start before it runs any of it, so that nothing stays in a buffer.
const loader = `if (RUBY_VERSION.split(".").map(&:to_i) <=> [2, 6]) < 0
  abort "Ruby #{RUBY_VERSION} is too old: scripts need 2.6 or later"
end
$stdin.binmode
files = []
until (head = $stdin.gets.split).empty?
  files << [$stdin.read(head[1].to_i).force_encoding("UTF-8"), head[0]]
end
require "json"
files.map! { |text, name| RubyVM::InstructionSequence.compile(text, name) }
start = $stdin.gets or exit
files.each(&:eval)
Rectcheck::Script.run(start)`

// ErrNoRuby is the error for a machine on which Ruby cannot be found.
var ErrNoRuby = errors.New(`a script needs Ruby 2.6 or later on the PATH: ` +
	`install it with "apt install ruby", "dnf install ruby" or "brew install ruby"`)

// patience is how long a process that the script started may hold Ruby's pipes after Ruby has ended.
const patience = time.Second

// ruby is a running interpreter.
type ruby struct {
	in     io.WriteCloser
	out    *os.File
	said   tail
	kill   context.CancelFunc
	loaded chan struct{} // closed once the library is written
	ended  chan struct{}
	err    error // of the process, once it has ended
}

// spare is an interpreter that Warm has started.
var spare atomic.Pointer[ruby]

// Warm starts the interpreter for the next Run of any script, so that it loads while the caller reads the chip.
// Stop ends it, unless a run has taken it.
func Warm() (stop func()) {
	r, err := startRuby()
	if err != nil { // the run will say why
		return func() {}
	}
	if !spare.CompareAndSwap(nil, r) {
		return r.stop
	}
	return func() {
		if spare.CompareAndSwap(r, nil) {
			r.stop()
		}
	}
}

// takeRuby returns an interpreter that waits for the start. What the script prints goes to log, if that is set.
func takeRuby(log io.Writer) (r *ruby, err error) {
	if r = spare.Swap(nil); r == nil {
		if r, err = startRuby(); err != nil {
			return nil, err
		}
	}
	r.said.copy.Store(&log)
	return r, nil
}

func startRuby() (*ruby, error) {
	program, err := exec.LookPath("ruby")
	if err != nil {
		return nil, ErrNoRuby
	}
	ctx, kill := context.WithCancel(context.Background())
	r := &ruby{kill: kill, loaded: make(chan struct{}), ended: make(chan struct{})}
	command := exec.CommandContext(ctx, program, "--disable-gems", "-W0", "-EUTF-8", "-e", loader)
	command.Stderr, command.WaitDelay = &r.said, patience
	var theirs *os.File
	if r.out, theirs, err = os.Pipe(); err != nil {
		return nil, err
	}
	defer func() { _ = theirs.Close() }() // Ruby has its own copy
	command.Stdout = theirs
	if r.in, err = command.StdinPipe(); err == nil {
		err = command.Start()
	}
	if err != nil {
		r.kill()
		return nil, errors.Join(fmt.Errorf("cannot start %s: %w", program, err), r.out.Close())
	}
	go func() {
		defer close(r.loaded)
		_, _ = r.in.Write(library()) // the next write finds out if Ruby has ended
	}()
	go func() {
		defer close(r.ended)
		r.err = command.Wait()
		_ = r.out.SetReadDeadline(time.Now().Add(patience)) // where pipes have none, the read ends with their last holder
	}()
	return r, nil
}

// wait lets Ruby end by itself, so that the script's files are written out.
func (r *ruby) wait() {
	_ = r.in.Close() // it is closed already if Ruby has ended
	<-r.ended
}

// stop ends Ruby, if it still runs.
func (r *ruby) stop() {
	r.kill()
	r.wait()
	_ = r.out.Close() // it was only read
}

// death describes how Ruby ended before the script did.
func (r *ruby) death() string {
	select {
	case <-r.ended:
	case <-time.After(2 * patience):
		r.stop()
	}
	how := "Ruby ended before the script did"
	if r.err != nil {
		how += " (" + r.err.Error() + ")"
	}
	if said := bytes.TrimSpace(r.said.last); len(said) > 0 {
		how += ", after saying: " + string(said)
	}
	return how
}

// tail keeps the end of what is written to it.
type tail struct {
	copy atomic.Pointer[io.Writer]
	last []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const most = 400
	t.last = append(t.last, p[max(0, len(p)-most):]...)
	t.last = t.last[max(0, len(t.last)-most):]
	if log := t.copy.Load(); log != nil && *log != nil {
		_, _ = (*log).Write(p) // a log that cannot be shown is no reason to stop
	}
	return len(p), nil
}
