package boxsearch

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/screen"
)

// A rival is a way to connect the terminals of the set in hand to any point of a
// box, or to outside terminals. It does not depend on the candidate that it was
// found for, so each candidate of the set faces all the rivals so far.
type rival struct {
	box
	cost core.Length
}

// screenFrom is the number of rivals from which the screen is quicker than testing each.
const screenFrom = 4

// unrivalled removes from l the points that a known rival reaches for no more. It
// is rule 1 where the rival is a kept label: that also reaches everything beyond
// those points for no more, and takes l's place.
func (b *builder) unrivalled(l *label) (left bool) {
	screened := len(b.rivals) >= screenFrom
	var o screen.Outline
	if screened {
		for _, r := range b.rivals[b.screen.Len():] {
			b.outline(&o, r.box, r.cost)
			b.screen.Add(&o)
		}
		b.outline(&o, l.box, l.cost)
		b.work += len(b.rivals) / screenedPerWork
	}
	for i := 0; i < len(b.rivals); i++ {
		if screened {
			i = b.screen.Next(&o, i)
			if i == len(b.rivals) {
				break
			}
		}
		before, r := l.box, &b.rivals[i]
		b.work += cutWork
		l.box, left = b.cut(l.box, r.box, l.cost-r.cost)
		if !left {
			return false
		}
		if screened && l.box != before {
			b.outline(&o, l.box, l.cost)
		}
	}
	return true
}

func (b *builder) outline(o *screen.Outline, at box, cost core.Length) {
	shift := b.screenShift & 63
	for axis := range b.dim {
		c := &b.coords[axis&7]
		o.Lo[axis&7], o.Hi[axis&7] = uint16(c[uint8(at.lo)]>>shift), uint16(c[uint8(at.hi)]>>shift)
		at = box{at.lo >> 8, at.hi >> 8}
	}
	o.Cost = uint16(cost >> shift)
}

// beats removes from l the points that r reaches for strictly less: a tree that
// used l there would get shorter by using r. A tie must not count, since r
// leaves no label to take l's place. If r gains anything, it joins the rivals.
func (b *builder) beats(r rival, l *label) (gone bool) {
	r.cost++
	if r.cost > l.cost { // lengths are whole, so this makes the test strict
		return false
	}
	rest, left := b.cut(l.box, r.box, l.cost-r.cost)
	if !left || rest != l.box {
		b.rivals = append(b.rivals, r)
	}
	l.box = rest
	return !left
}
