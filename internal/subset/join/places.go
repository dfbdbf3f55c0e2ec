package join

// placeBits is the precision of a place.
const placeBits = 10

// placeAll notes where the middle of each new group is on a Z-order curve through the cube of the terminals.
func (x *Index) placeAll() {
	var side uint32
	for g, terminals := Group(0), &x.layers[1]; g < terminals.end; g++ {
		for _, middle := range x.middleOf(terminals, g) {
			side = max(side, middle+1)
		}
	}
	for i := range x.layers {
		l := &x.layers[i]
		for g := max(l.first, Group(len(x.places))); g < l.end; g++ {
			x.places = append(x.places, placeOf(x.middleOf(l, g), x.shape.axes, side))
		}
	}
}

func (x *Index) middleOf(l *layer, g Group) (middle [MaxAxes]uint32) {
	planes := x.lane(l, g)[x.shape.words*lanes:]
	for axis := range x.shape.axes {
		middle[axis] = (uint32(planes[2*axis*lanes]) + uint32(planes[(2*axis+1)*lanes])) / 2
	}
	return middle
}

// placeOf halves the cube along each axis in turn.
func placeOf(at [MaxAxes]uint32, axes int, side uint32) (place uint16) {
	for bit := range placeBits {
		axis := bit % axes
		at[axis], place = 2*at[axis], 2*place
		if at[axis] >= side {
			at[axis], place = at[axis]-side, place+1
		}
	}
	return place
}
