package plots

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

type tick struct {
	at    float64 // as in a place
	label string
}

// A ruler is the title and the ticks of an axis.
type ruler struct {
	title string
	ticks []tick
}

// maxTickLabel is the length past which labels take an exponent, or else count from an offset.
const maxTickLabel = 8

// roundStep returns the first of 1, 2, 5, 10, 20 and so on that is not below least.
func roundStep(least float64) int64 {
	step := int64(1)
	for i := 0; float64(step) < least && step < 1e18; i++ {
		step = step * [...]int64{4, 5, 4}[i%3] / 2
	}
	return step
}

// ruler marks round values of the file's units from lo to hi, at least so far apart.
func (f *figure) ruler(axis int, lo, hi, apart float64) ruler {
	step := roundStep(apart)
	// base is the multiple of step nearest below the origin, or above it at the end of the range.
	past := f.origin[axis] % step
	base := f.origin[axis] - past
	first, last := int64(math.Ceil((lo+float64(past))/float64(step))), int64(math.Floor((hi+float64(past))/float64(step)))
	r := ruler{title: f.axisName(axis)}
	for _, offset := range [...]int64{0, base} {
		r.ticks = r.ticks[:0]
		longest := 0
		for i := first; i <= last && len(r.ticks) < 100; i++ {
			value := new(big.Int).Mul(big.NewInt(i), big.NewInt(step))
			value.Add(value, big.NewInt(base-offset))
			if value.IsInt64() {
				label := f.tickLabel(value.Int64())
				r.ticks, longest = append(r.ticks, tick{float64(i)*float64(step) - float64(past), label}), max(longest, len(label))
			}
		}
		if offset != 0 {
			r.title = strings.Replace(r.title+" - "+f.tickLabel(offset), "- -", "+ ", 1)
		}
		if longest <= maxTickLabel {
			break
		}
	}
	return r
}

// tickLabel writes a coordinate exactly, with an exponent if that is much shorter.
func (f *figure) tickLabel(x int64) string {
	plain := f.units.Coordinate(x)
	if len(plain) <= maxTickLabel {
		return plain
	}
	sign, digits := "", strconv.FormatInt(x, 10)
	if x < 0 {
		sign, digits = "-", digits[1:]
	}
	short := strings.TrimRight(digits[:1]+"."+digits[1:], "0")
	short = sign + strings.TrimSuffix(short, ".") + "e" + strconv.Itoa(len(digits)-1-f.units.Decimals)
	if len(short) < len(plain) {
		return short
	}
	return plain
}

func (p pen) tickStyle(x text.XAlignment, y text.YAlignment) text.Style {
	return textStyle(p.em*0.9, faint, x, y)
}

// widest returns the width of a ruler's longest label.
func (p pen) widest(r ruler) (width vg.Length) {
	for _, t := range r.ticks {
		width = max(width, p.tickStyle(0, 0).Width(t.label))
	}
	return width
}

// spacedRuler returns a ruler whose labels have room when a unit is scale long.
func (p *painter) spacedRuler(axis int, lo, hi, scale float64) ruler {
	r := p.ruler(axis, lo, hi, float64(3.5*p.em)/scale)
	if room := p.widest(r) + 1.2*p.em; room > 3.5*p.em {
		r = p.ruler(axis, lo, hi, float64(room)/scale)
	}
	return r
}
