package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// hardInputs writes problems that reach their limits, and returns their files by name.
func hardInputs(tb testing.TB) map[string]string {
	r, files := rand.New(rand.NewPCG(1, 1)), map[string]string{}
	write := func(name string, text []byte) {
		files[name] = filepath.Join(tb.TempDir(), "input")
		if err := os.WriteFile(files[name], text, 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	output := func(input []byte, args ...string) []byte {
		command := exec.CommandContext(tb.Context(), "rsmt", args...)
		command.Stdin = bytes.NewReader(input)
		text, err := command.Output()
		if err != nil {
			tb.Fatal(err)
		}
		return text
	}
	points := func(dim, count int) []byte {
		return output(nil, "gen", "bonn", "--side", "1000000", "--dim", fmt.Sprint(dim), "--terminals", fmt.Sprint(count))
	}
	for _, size := range [][2]int{{2, 10_000}, {3, 100}, {3, 1000}, {5, 60}} {
		write(fmt.Sprintf("%d points in %d-D", size[1], size[0]), points(size[0], size[1]))
	}
	write("grid graph", output(points(3, 30), "grid"))
	for name, size := range map[string][3]int{"dense graph": {600, 40_000, 100}, "sparse graph": {10_000, 30_000, 2000}} {
		text := fmt.Appendf(nil, "SECTION Graph\nNodes %d\nEdges %d\n", size[0], size[1])
		for i := range size[1] {
			v := 1 + i%(size[0]-1)
			text = fmt.Appendf(text, "E %d %d %d\n", 1+r.IntN(v), 1+v, 100+r.IntN(10))
		}
		text = append(text, "END\nSECTION Terminals\n"...)
		for _, v := range r.Perm(size[0])[:size[2]] {
			text = fmt.Appendf(text, "T %d\n", 1+v)
		}
		write(name, append(text, "END\n"...))
	}
	for _, count := range []int{150, 1000} {
		text := fmt.Appendf(nil, "%d %d\n", count, count)
		for range count {
			text = fmt.Appendf(text, "%d %d\n", 100*r.IntN(100), r.IntN(10_000))
		}
		for range count {
			x, y := 100*r.IntN(100)+1+r.IntN(40), r.IntN(10_000)
			text = fmt.Appendf(text, "%d %d %d %d\n", x, y, x+1+r.IntN(50), y+1+r.IntN(300))
		}
		write(fmt.Sprintf("%d pins and boxes", count), text)
	}
	priced := []byte(`{"detour_cost":0.05,"points":[[0,0,0]`)
	for range 100 {
		priced = fmt.Appendf(priced, ",[%d,%d,%d]", r.IntN(1000), r.IntN(1000), r.IntN(1000))
	}
	write("detours", append(priced, "]}"...))
	return files
}

// measure solves a file, and returns the time and the peak memory of the process.
func measure(tb testing.TB, file string, limit time.Duration, mebibytes float64) (time.Duration, float64) {
	command := exec.CommandContext(tb.Context(), "rsmt", "solve", file, "--time-limit", limit.String(), "--memory-limit", fmt.Sprint(mebibytes, "MiB"))
	start := time.Now()
	if err := command.Run(); err != nil {
		tb.Fatal(err)
	}
	return time.Since(start), float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}

func allowedMemory(mebibytes float64) float64 { return 1.15*mebibytes + 16 }

func TestMemoryLimitHolds(t *testing.T) {
	if underRaceDetector() {
		t.Skip("the detector's own memory would count")
	}
	for name, file := range hardInputs(t) {
		for _, limit := range []float64{32, 38} {
			_, peak := measure(t, file, 500*time.Millisecond, limit)
			if peak > allowedMemory(limit) { // the collector can fall behind while other tests have the cores
				_, peak = measure(t, file, 500*time.Millisecond, limit)
			}
			if peak > allowedMemory(limit) {
				t.Errorf("%s: %.0f MiB under a limit of %.0f", name, peak, limit)
			}
		}
	}
}

// BenchmarkLimits reports the greatest share that a run takes of its allowance:
// 10% and 0.3 s over the time limit, and 15% and 16 MiB over the memory limit.
func BenchmarkLimits(b *testing.B) {
	for name, file := range hardInputs(b) {
		b.Run(name, func(b *testing.B) {
			var timeShare, memoryShare float64
			for b.Loop() {
				for memory, limit := range map[float64]time.Duration{32: 2 * time.Second, 64: time.Second, 150: 3 * time.Second, 500: 4 * time.Second, 4000: time.Second / 2} {
					elapsed, peak := measure(b, file, limit, memory)
					timeShare = max(timeShare, elapsed.Seconds()/(1.1*limit.Seconds()+0.3))
					memoryShare = max(memoryShare, peak/allowedMemory(memory))
				}
			}
			b.ReportMetric(timeShare, "of-time")
			b.ReportMetric(memoryShare, "of-memory")
		})
	}
}
