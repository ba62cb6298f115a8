package measure

import "runtime"

// Retained returns what build makes, and the bytes of heap that it holds on to.
func Retained[T any](build func() T) (T, int64) {
	before := liveBytes()
	built := build()
	bytes := liveBytes() - before
	runtime.KeepAlive(build) // and with it the input, which is not the result's
	return built, bytes
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
