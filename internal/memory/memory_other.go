//go:build !linux

package memory

import "math"

func platformLimit() uint64 { return math.MaxUint64 }
