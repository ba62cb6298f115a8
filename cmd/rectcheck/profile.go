package main

import (
	"fmt"
	"os"
	"runtime/pprof"
)

// profiled calls do, with a CPU profile if RECTCHECK_CPU_PROFILE names a file for one.
func profiled(do func() error) error {
	path := os.Getenv("RECTCHECK_CPU_PROFILE")
	if path == "" {
		return do()
	}
	file, err := os.Create(path)
	if err == nil {
		defer file.Close()
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		return fmt.Errorf("RECTCHECK_CPU_PROFILE: %w", err)
	}
	defer pprof.StopCPUProfile()
	return do()
}
