package pool

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"
)

func TestEachJobRunsOnceAndNoWorkerIsShared(t *testing.T) {
	for _, workers := range []int{0, 1, 3, 64} {
		runs := make([]atomic.Int32, 500)
		busy := make([]atomic.Bool, Workers(workers))
		err := Run(t.Context(), workers, len(runs), func(worker, job int) error {
			if busy[worker].Swap(true) {
				return errors.New("two jobs share a worker")
			}
			defer busy[worker].Store(false)
			runs[job].Add(1)
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		for job := range runs {
			if n := runs[job].Load(); n != 1 {
				t.Fatalf("%d workers ran job %d %d times", workers, job, n)
			}
		}
	}
}

func TestTheLowestFailureWins(t *testing.T) {
	laterFailed := make(chan struct{})
	err := Run(t.Context(), 2, 100, func(_, job int) error {
		switch job {
		case 0:
			<-laterFailed
		case 1:
			close(laterFailed)
		default:
			t.Errorf("job %d started after a failure", job)
		}
		return fmt.Errorf("job %d", job)
	})
	if err == nil || err.Error() != "job 0" {
		t.Fatalf("got %v", err)
	}
}

func TestAPanicIsAnError(t *testing.T) {
	err := Run(t.Context(), 2, 4, func(int, int) error { panic("broken") })
	if crash, ok := errors.AsType[*PanicError](err); !ok || crash.Value != "broken" {
		t.Fatalf("got %v", err)
	}
}

func TestCancellingStopsTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	ran := 0
	err := Run(ctx, 1, 100, func(int, int) error { ran++; cancel(); return nil })
	if !errors.Is(err, context.Canceled) || ran != 1 {
		t.Fatalf("got %v after %d jobs", err, ran)
	}
}
