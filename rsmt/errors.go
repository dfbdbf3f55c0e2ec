package rsmt

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// ErrTooWide is the error for points that lie too far apart for [MaxLength].
var ErrTooWide = spec.ErrTooWide

// BlockedError is the error for a point that no wire can reach.
type BlockedError struct {
	// Point is its index in the input.
	Point int
	// Obstacle is the index of the box that it is inside, or -1 if it is walled in.
	Obstacle int
	// OutOfBounds is set if it lies outside the bounds of a scene.
	OutOfBounds bool
}

func (e *BlockedError) Error() string {
	if e.OutOfBounds {
		return fmt.Sprintf("point %d is out of bounds", e.Point+1)
	}
	if e.Obstacle < 0 {
		return fmt.Sprintf("point %d is walled in by obstacles", e.Point+1)
	}
	return fmt.Sprintf("point %d is inside obstacle %d", e.Point+1, e.Obstacle+1)
}

// UphillError is the error for a terminal from which every way to the source climbs.
type UphillError struct {
	// Terminal is its place among the points and then the shapes, from 0.
	Terminal int

	name string
}

func (e *UphillError) Error() string {
	return fmt.Sprintf("every way from %s to the source climbs", cmp.Or(e.name, fmt.Sprint("terminal ", e.Terminal+1)))
}

// explain puts an error in the caller's terms.
func explain(in *spec.Input, err error) error {
	blocked, isBlocked := errors.AsType[*scene.PointError](err)
	cut, isCut := errors.AsType[*routing.CutOffError](err)
	switch {
	case isBlocked:
		return &BlockedError{Point: blocked.Point, Obstacle: blocked.Obstacle, OutOfBounds: blocked.Obstacle < 0}
	case errors.Is(err, routing.ErrTooLong):
		return fmt.Errorf("in this scene, %w", ErrTooWide)
	case !isCut:
		return err
	case cut.IsUphill && cut.Proven:
		return &UphillError{cut.Source, in.Name(cut.Source)}
	case cut.IsUphill:
		return fmt.Errorf("no way from %s to the source that never climbs was found within the limits on time and memory", in.Name(cut.Source))
	case cut.Axis >= 0:
		return fmt.Errorf("%s is cut off: no layer leads along %c", in.Name(cut.Source), "xyzwvuts"[cut.Axis])
	case !cut.Proven:
		return fmt.Errorf("no way to %s was found within the limits on time and memory; it may be walled in", in.Name(cut.Source))
	case cut.Source < len(in.Points):
		return &BlockedError{Point: cut.Source, Obstacle: -1}
	}
	return fmt.Errorf("%s is cut off by obstacles or the bounds", in.Name(cut.Source))
}
