package measure

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// ErrTimeout is the error of a Command that was killed at its Timeout.
var ErrTimeout = errors.New("out of time")

// A Command is a process to measure.
type Command struct {
	Args    []string      // the program, then its arguments
	Env     []string      // added to this process's environment
	Timeout time.Duration // none if zero
	Exits   []int         // the exit codes besides 0 that are no failure
}

// Rectcheck returns a run of the binary, for which findings are no failure.
func Rectcheck(args ...string) Command {
	return Command{Args: append([]string{Binary()}, args...), Exits: []int{1}}
}

// A Result describes a process that has ended.
type Result struct {
	Wall, CPU time.Duration
	// PeakBytes is the greatest resident size. On Linux it is never less than
	// the benchmark's own was when it started the process.
	PeakBytes int64
	Stdout    []byte
}

// Run runs the command once.
func (c Command) Run() (Result, error) {
	ctx := context.Background()
	if c.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.Timeout)
		defer cancel()
	}
	var stdout, stderr bytes.Buffer
	process := exec.CommandContext(ctx, c.Args[0], c.Args[1:]...)
	process.Env = append(os.Environ(), c.Env...)
	process.Stdout, process.Stderr = &stdout, &stderr
	process.WaitDelay = time.Second
	start := time.Now()
	err := process.Run()
	wall, state := time.Since(start), process.ProcessState
	switch {
	case err != nil && ctx.Err() != nil && state != nil:
		return Result{Wall: wall, PeakBytes: peakBytes(state)}, fmt.Errorf("%v: %w", c.Args, ErrTimeout)
	case err != nil && (state == nil || !slices.Contains(c.Exits, state.ExitCode())):
		return Result{}, fmt.Errorf("%v: %w\n%s", c.Args, err, &stderr)
	}
	return Result{wall, state.UserTime() + state.SystemTime(), peakBytes(state), stdout.Bytes()}, nil
}

func peakBytes(state *os.ProcessState) int64 {
	peak := state.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}

// Best runs the command several times and returns the quickest run.
func (c Command) Best(runs int) (best Result, err error) {
	for run := range runs {
		result, err := c.Run()
		if err != nil {
			return result, err
		}
		if run == 0 || result.Wall < best.Wall {
			best = result
		}
	}
	return best, nil
}

// JSON runs the command once and decodes its standard output into value.
func (c Command) JSON(value any) (Result, error) {
	result, err := c.Run()
	if err != nil {
		return result, err
	}
	if err := json.Unmarshal(result.Stdout, value); err != nil {
		return result, fmt.Errorf("%v: %w", c.Args, err)
	}
	return result, nil
}

// Stats is what rectcheck prints with --count --stats --format json.
type Stats struct {
	Count   int64
	Seconds struct{ Read, Index, Search float64 }
}

// Best calls a function several times and returns the shortest time it took.
func Best(runs int, work func()) (best time.Duration) {
	for run := range runs {
		start := time.Now()
		work()
		if took := time.Since(start); run == 0 || took < best {
			best = took
		}
	}
	return best
}
