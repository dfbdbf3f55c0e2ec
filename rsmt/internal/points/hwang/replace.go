package hwang

import (
	"slices"

	"github.com/steiner/steiner/core"
)

// A region is the rectangle in which a part of a component can be met at no extra cost.
type region struct{ lo, hi point }

// meet returns where two parts are joined most cheaply: on each axis their overlap, or else the gap between them.
func (a region) meet(b region) region {
	lo, hi := point{max(a.lo.x, b.lo.x), max(a.lo.y, b.lo.y)}, point{min(a.hi.x, b.hi.x), min(a.hi.y, b.hi.y)}
	return region{point{min(lo.x, hi.x), min(lo.y, hi.y)}, point{max(lo.x, hi.x), max(lo.y, hi.y)}}
}

func (a region) distance(b region) core.Length {
	return max(a.lo.x-b.hi.x, b.lo.x-a.hi.x, 0) + max(a.lo.y-b.hi.y, b.lo.y-a.hi.y, 0)
}

// A side is the members of a component on one side of an edge, with the regions that their own edges can pass.
type side struct {
	members []int32
	edges   []region
}

// A cleft is an edge of a component, and what is saved by taking it out and laying both sides anew.
type cleft struct {
	sides  [2]side
	saving core.Length
}

// judgeWork, times the square of a component's members, is counted for testing it.
const judgeWork = 100

// A judge tests whole components.
type judge struct {
	field    *field
	clefts   []cleft
	members  []int32
	regions  []region
	before   []region
	cornered []int32
	tried    []int32
}

// replaceable reports whether no shortest tree with the most components has the given one.
func (j *judge) replaceable(members []int32, length core.Length) bool {
	if j.listClefts(members) < length {
		return true // the same branches can be laid out shorter
	}
	for _, c := range j.clefts {
		if j.bottleneck(c.sides[0].members, c.sides[1].members...) <= c.saving {
			return true
		}
	}
	j.tried = append(j.tried[:0], members...)
	for _, member := range members {
		for _, t := range j.field.near(member)[:min(outsiders, j.field.known)] {
			if slices.Contains(j.tried, t) {
				continue
			}
			if j.takesOver(t, members) {
				return true
			}
			j.tried = append(j.tried, t)
		}
	}
	return false
}

// outsiders is the number of each member's nearest terminals that may take a component over.
const outsiders = 4

// takesOver is the test of an outside terminal. The rest of the tree ties it to one member. If the other side
// of some edge can be joined to it for less than that edge saves, the tree gets shorter. That must hold for every member.
func (j *judge) takesOver(outsider int32, members []int32) bool {
	j.cornered = j.cornered[:0]
	for _, c := range j.clefts {
		for i, s := range c.sides {
			if others := c.sides[1-i].members; j.joins(s, outsider, c.saving, len(others) > 1) {
				j.cornered = append(j.cornered, others...)
			}
		}
	}
	return !slices.ContainsFunc(members, func(t int32) bool { return !slices.Contains(j.cornered, t) })
}

// joins reports whether a side can be joined to a terminal for less than a saving, or for as much with one more component.
func (j *judge) joins(s side, t int32, saving core.Length, otherSideStays bool) bool {
	most := saving - 1
	if otherSideStays {
		most = saving
	}
	at := j.spot(t)
	return slices.ContainsFunc(s.edges, func(e region) bool { return e.distance(at) <= most }) || j.bottleneck(s.members, t) <= saving
}

// bottleneck returns the least between a terminal of one list and one of another.
func (j *judge) bottleneck(some []int32, others ...int32) core.Length {
	least := core.MaxLength + 1
	for _, a := range some {
		for _, b := range others {
			least = min(least, j.field.bottleneck(a, b))
		}
	}
	return least
}

func (j *judge) spot(t int32) region { return region{j.field.at[t], j.field.at[t]} }

// listClefts returns the least length of the component, whose members hang in order from a path.
func (j *judge) listClefts(members []int32) core.Length {
	j.clefts, j.members, j.regions = j.clefts[:0], j.members[:0], j.regions[:0]
	_, length := j.lay(members)
	add := func(some, others []int32) {
		a, lengthA := j.lay(some)
		b, lengthB := j.lay(others)
		j.clefts = append(j.clefts, cleft{[2]side{a, b}, length - lengthA - lengthB})
	}
	for i := range members {
		first := len(j.members)
		j.members = append(append(j.members, members[:i]...), members[i+1:]...)
		add(members[i:i+1], j.members[first:])
		if i >= 2 && i <= len(members)-2 {
			add(members[:i], members[i:])
		}
	}
	return length
}

// lay returns the shortest layout of members that hang in order from a path (Farris).
func (j *judge) lay(members []int32) (s side, length core.Length) {
	last := len(members) - 1
	j.before = append(j.before[:0], j.spot(members[0]))
	for i, t := range members[1:] {
		length += j.before[i].distance(j.spot(t))
		j.before = append(j.before, j.before[i].meet(j.spot(t)))
	}
	first, behind := len(j.regions), j.spot(members[last])
	for i := last - 1; i >= 0; i-- {
		j.regions = append(j.regions, j.before[i].meet(behind))
		if i > 0 {
			j.regions = append(j.regions, j.before[i-1].meet(behind).meet(j.spot(members[i])))
			behind = behind.meet(j.spot(members[i]))
		}
	}
	return side{members, j.regions[first:]}, length
}
