package outbox

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// BenchmarkScale upgrades a store of real-size entries from format 1, and then uses it. Run it with -benchtime 1x.
// $LIVESCAN_ENTRIES sets their number; 10,000 need 13 GB of disk for a while.
func BenchmarkScale(b *testing.B) {
	entries, dir := must(strconv.Atoi(cmp.Or(os.Getenv("LIVESCAN_ENTRIES"), "200"))), b.TempDir()
	writeFormat1(b, dir, entries, 650_000)
	var s *Store
	purge := func(before time.Time, want int) error {
		if purged, err := s.Purge(before); err != nil || purged != want {
			return fmt.Errorf("purged %d: %w", purged, err)
		}
		return nil
	}
	for _, job := range []struct {
		name string
		run  func() error
	}{
		{"first-opening", func() (err error) { s, err = Open(dir); return err }},
		{"moving-files-out", func() error { return s.Compact() }},
		{"idle", func() error { time.Sleep(2 * time.Second); return nil }},
		{"purge-one", func() error { return purge(time.Now().AddDate(0, 0, -1), 1) }},
		{"list-all", func() error { _, _, err := s.List(Query{}); return err }},
		{"check", func() error { _, err := s.Check(); return err }},
		{"backup", func() error { return s.Backup(io.Discard, passphrase, nil) }},
		{"compact", func() error { return s.Compact() }},
		{"purge-the-rest", func() error { return purge(time.Now().Add(time.Hour), entries-entries/10-1) }},
	} {
		b.Run(job.name, func(b *testing.B) { measure(b, newStore(dir), job.run) })
	}
}

// measure reports a job's CPU time and peak memory, and the longest that a booking waited for the store meanwhile.
func measure(b *testing.B, booking *Store, job func() error) {
	debug.FreeOSMemory()
	noError(b, os.WriteFile("/proc/self/clear_refs", []byte("5"), 0))
	cpu, done := cpuTime(), make(chan error, 1)
	b.ResetTimer()
	go func() { done <- job() }()
	var longest time.Duration
	for {
		start := time.Now()
		noError(b, booking.locked(func() error { longest = max(longest, time.Since(start)); return nil }))
		select {
		case err := <-done:
			noError(b, err)
			_, peak, _ := strings.Cut(string(must(os.ReadFile("/proc/self/status"))), "VmHWM:")
			b.ReportMetric(must(strconv.ParseFloat(strings.Fields(peak)[0], 64))*1024/1e6, "peak-MB")
			b.ReportMetric(float64(longest.Milliseconds()), "longest-wait-ms")
			b.ReportMetric((cpuTime() - cpu).Seconds(), "cpu-s")
			return
		case <-time.After(10 * time.Millisecond):
		}
	}
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
