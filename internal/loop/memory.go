package loop

import (
	"context"
	"errors"
	"math/bits"
	"os"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

const (
	minMemory = 32 << 20
	// memoryPeriod is how often the heap is looked at. A search grows by a few MB in that time.
	memoryPeriod = 10 * time.Millisecond
)

var errMemory = errors.New("the memory limit was reached")

// DefaultMemory returns the limit that applies when Options.Memory is zero.
func DefaultMemory() int64 {
	limit := int64(4 << 30)
	if bits.UintSize == 32 {
		limit = 1 << 30
	}
	for _, source := range [...]struct {
		path  string
		field int
		unit  int64
	}{
		{"/proc/meminfo", 1, 1024},
		{"/sys/fs/cgroup/memory.max", 0, 1},
		{"/sys/fs/cgroup/memory/memory.limit_in_bytes", 0, 1},
	} {
		text, _ := os.ReadFile(source.path) // a missing file sets no limit
		if fields := strings.Fields(string(text)); len(fields) > source.field {
			if size, err := strconv.ParseInt(fields[source.field], 10, 64); err == nil {
				limit = min(limit, size/2*source.unit)
			}
		}
	}
	return max(limit, minMemory)
}

// watchMemory sets frugal while the live heap is near the limit, and ends the
// context at it. Both marks leave room for garbage and for a growing slice's copy.
func watchMemory(parent context.Context, limit int64, frugal *atomic.Bool) (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(parent)
	// A quick run is over before the watch starts.
	start := time.AfterFunc(memoryPeriod, func() {
		if limit == 0 {
			limit = DefaultMemory()
		}
		if outgrows(ctx, limit, frugal) {
			cancel(errMemory)
		}
	})
	return ctx, func() {
		start.Stop()
		cancel(nil)
	}
}

// outgrows watches the heap until ctx ends, or until being frugal has not kept it under the limit.
func outgrows(ctx context.Context, limit int64, frugal *atomic.Bool) bool {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	ticker := time.NewTicker(memoryPeriod)
	defer ticker.Stop()
	for warned := false; ; {
		if warned {
			runtime.GC() // the figure dates from the last collection
		}
		metrics.Read(sample)
		live := int64(sample[0].Value.Uint64())
		over := live > limit/5*3
		if frugal.Store(live > limit/3); over && warned {
			return true
		}
		warned = over
		select {
		case <-ctx.Done():
			return false
		case <-ticker.C:
		}
	}
}
