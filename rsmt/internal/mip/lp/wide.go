package lp

import (
	"math"
	"math/bits"
)

// A wide is a signed fixed-point number of 128 bits.
type wide struct {
	hi int64
	lo uint64
}

const (
	// fractionBits keeps the rounding of millions of duals from adding up to a unit.
	fractionBits = 26
	// widestDual, times the coefficients of all rows, leaves a wide two spare bits.
	widestDual = 1 << 62
)

func wideOf(n int64) wide { return wide{n >> (64 - fractionBits), uint64(n) << fractionBits} }

// rounded returns a wide near x, or near the widest dual. NaN becomes zero.
func rounded(x float64) wide {
	if math.IsNaN(x) {
		return wide{}
	}
	whole, fraction := math.Modf(max(min(x, widestDual), -widestDual))
	steps := int64(math.Round(fraction * (1 << fractionBits)))
	return wideOf(int64(whole)).plus(wide{steps >> 63, uint64(steps)})
}

func (a wide) plus(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return wide{a.hi + b.hi + int64(carry), lo}
}

func (a wide) minus(b wide) wide {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return wide{a.hi - b.hi - int64(borrow), lo}
}

func (a wide) times(n int64) wide {
	carry, lo := bits.Mul64(a.lo, uint64(n))
	return wide{int64(carry) + a.hi*n + int64(a.lo)*(n>>63), lo}
}

func (a wide) isNegative() bool { return a.hi < 0 }

func (a wide) abs() wide {
	if a.isNegative() {
		return wide{}.minus(a)
	}
	return a
}

// isDual reports whether a is narrow enough to be one.
func (a wide) isDual() bool { return !wideOf(widestDual).minus(a.abs()).isNegative() }

// ceiling returns the least whole number not below a, or the nearest within 2^62 of zero.
func (a wide) ceiling() int64 {
	switch {
	case a.isDual():
		a = a.plus(wide{0, 1<<fractionBits - 1})
		return a.hi<<(64-fractionBits) | int64(a.lo>>fractionBits)
	case a.isNegative():
		return -widestDual
	}
	return widestDual
}

func (a wide) float() float64 {
	if a.isNegative() {
		return -a.abs().float()
	}
	return (float64(float64(a.hi)*(1<<64)) + float64(a.lo)) / (1 << fractionBits)
}
