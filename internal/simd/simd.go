// Package simd chooses the instruction set of the vector kernels.
package simd

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// Level is an instruction set. Each level's CPUs also run those below it.
type Level int

// The levels, slowest first.
const (
	PureGo Level = iota
	Vector       // AVX2 on amd64, and NEON on arm64
	AVX512
)

func (l Level) String() string {
	if l == Vector && runtime.GOARCH == "arm64" {
		return "neon"
	}
	return [...]string{"go", "avx2", "avx512"}[l]
}

// Best is the level that kernels use. GODEBUG=cpu.avx512f=off or cpu.avx2=off
// lowers it, and so does the purego build tag. Only tests change it.
var Best = detect()

func detect() Level {
	switch {
	case !assembled:
		return PureGo
	case runtime.GOARCH == "arm64":
		return Vector
	case runtime.GOARCH != "amd64" || !cpu.X86.HasAVX2:
		return PureGo
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return AVX512
	}
	return Vector
}

// Each calls f with Best set to each level that this CPU runs. It is for tests
// and benchmarks, which must not run in parallel with it.
func Each(f func(Level)) {
	best := Best
	defer func() { Best = best }()
	for Best = PureGo; Best <= best; Best++ {
		f(Best)
	}
}
