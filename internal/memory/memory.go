// Package memory finds out how much memory the process may use.
package memory

import (
	"math"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// assumed is the memory of a machine that does not say.
const assumed = 4 << 30

// addressSpace is what a process can count on mapping: 2 GiB on a 32-bit system.
const addressSpace = math.MaxInt

// DefaultLimit returns half of what the process can have, or the Go runtime's limit if that is less.
func DefaultLimit() int64 {
	have, err := memlimit.FromSystem()
	if err != nil {
		have = assumed
	}
	if limit, err := memlimit.FromCgroup(); err == nil {
		have = min(have, limit)
	}
	have = min(have, platformLimit(), addressSpace)
	return max(min(int64(have/2), debug.SetMemoryLimit(-1)), 1)
}
