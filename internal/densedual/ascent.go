package densedual

import (
	"context"
	"slices"
)

// growth is by how much, in eighths, a terminal's component grows in one step
// of the ascent. Smaller steps give a better bound, and take longer.
const growth = 12

// A certificate is a dual solution in integers, in the making.
type certificate struct {
	*Solver
	rows    []fixed // the potentials, as in a Solution
	reduced []fixed // by arc; never negative
	front   *front
	columns []fixed // the rows transposed, for certify
}

// ascend is Wong's dual ascent. It keeps raising the potential of the terminal
// that the fewest arcs can reach for free, until the root can reach them all.
func (c *certificate) ascend(ctx context.Context) error {
	active := make([]bool, c.net.order())
	var waiting []int
	for t, v := range c.terminals {
		active[v] = true
		if t != c.root {
			waiting = append(waiting, t)
		}
	}
	size := make([]int, len(c.terminals))
	for len(waiting) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		at := 0
		for i, t := range waiting {
			if size[t] < size[waiting[at]] {
				at = i
			}
		}
		t := waiting[at]
		var done bool
		size[t], done = c.raise(t, active)
		if done {
			active[c.terminals[t]] = false
			waiting = slices.Delete(waiting, at, at+1)
		}
	}
	return nil
}

// raise lifts t's potential by a cone of reduced distances. It is done when it
// meets an active terminal, which from then on carries t along. The root is
// always active, so its potentials stay zero.
func (c *certificate) raise(t int, active []bool) (size int, done bool) {
	f, net, source := c.front, c.net, int32(c.terminals[t])
	f.reset()
	f.offer(source, 0)
	var height fixed
	free := 0 // arcs into the vertices at distance 0
	for {
		v, d := f.next()
		done = v < 0 || v != source && active[v]
		if v < 0 {
			break
		}
		if grown := d > height && 8*size >= growth*free; done || grown {
			height = d
			break
		}
		height = d
		for arc := net.first[v]; arc < net.first[v+1]; arc++ {
			f.offer(net.tail[arc], d+c.reduced[arc])
		}
		size += int(net.first[v+1] - net.first[v])
		if d == 0 {
			free = size
		}
	}
	c.work += ascentWork * int64(size)
	for _, v := range f.reached {
		if d := f.distance[v]; d < height {
			c.rows[int(v)*c.stride+t] += height - d
			for arc := net.first[v]; arc < net.first[v+1]; arc++ {
				c.reduced[arc] -= max(min(f.distance[net.tail[arc]], height)-d, 0)
			}
		}
	}
	return size, done
}

// spread finishes the search begun in c.front, along the arcs or against them.
func (c *certificate) spread(forwards bool) {
	f, net := c.front, c.net
	for v, d := f.next(); v >= 0; v, d = f.next() {
		for arc := net.first[v]; arc < net.first[v+1]; arc++ {
			if forwards {
				f.offer(net.tail[arc], d+c.reduced[net.twin[arc]])
			} else {
				f.offer(net.tail[arc], d+c.reduced[arc])
			}
		}
	}
	c.work += ascentWork * int64(len(net.tail))
}

// measureFromRoot puts the reduced distance from the root into the root's place
// in each row. It is at most far, so that the row's sum fits.
func (c *certificate) measureFromRoot() {
	c.front.reset()
	c.front.offer(int32(c.terminals[c.root]), 0)
	c.spread(true)
	for v, d := range c.front.distance {
		c.rows[v*c.stride+c.root] = d
	}
}
