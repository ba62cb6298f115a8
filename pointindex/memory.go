package pointindex

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"
)

// TooLargeError is the refusal of a range tree that would not fit in memory.
type TooLargeError struct {
	Points, Dimensions int
	Bytes              float64 // an estimate; it can exceed any integer
	Limit              int64
}

func (e *TooLargeError) Error() string {
	const gigabyte = 1e9
	return fmt.Sprintf("a range tree of %d points in %d dimensions needs about %.3g GB of memory, and %.3g GB are available; any other index takes far less",
		e.Points, e.Dimensions, e.Bytes/gigabyte, float64(e.Limit)/gigabyte)
}

// rangeTreeBytes follows the recursion of the build. It has few distinct sizes, so it is quick.
func rangeTreeBytes(points, dimensions int) float64 {
	const layerHeader = 176
	known := map[[2]int]float64{}
	var layerBytes, associatedBytes func(points, axes int) float64
	layerBytes = func(points, axes int) float64 {
		own := layerHeader + 8*float64(points)
		switch axes {
		case 1:
			return own
		case 2:
			return own + float64(points)*float64(4+8*(levelsAboveLeaves(points)+1))
		}
		return own + associatedBytes(points, axes-1)
	}
	associatedBytes = func(points, axes int) float64 {
		key := [2]int{points, axes}
		if _, ok := known[key]; !ok && points > rangeLeaf {
			known[key] = layerBytes(points, axes) + associatedBytes(points/2, axes) + associatedBytes((points+1)/2, axes)
		}
		return known[key]
	}
	return 12*float64(points)*float64(dimensions) + layerBytes(points, dimensions)
}

// availableMemory is the least of what Go, the control group and Linux allow. Where the system
// does not say, it assumes 8 GiB.
func availableMemory() int64 {
	limit := int64(8 << 30)
	if kilobytes, ok := numberAfter("/proc/meminfo", "MemAvailable:"); ok {
		limit = kilobytes << 10
	}
	if bytes, ok := numberAfter("/sys/fs/cgroup/memory.max", ""); ok {
		limit = min(limit, bytes)
	}
	return min(limit, debug.SetMemoryLimit(-1))
}

func numberAfter(path, label string) (number int64, ok bool) {
	content, err := os.ReadFile(path)
	if err != nil {
		return 0, false
	}
	_, rest, _ := strings.Cut(string(content), label)
	_, err = fmt.Sscan(rest, &number)
	return number, err == nil
}
