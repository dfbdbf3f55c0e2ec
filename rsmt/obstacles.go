package rsmt

import (
	"errors"
	"fmt"

	"github.com/steiner/steiner/rsmt/internal/detours"
)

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

// inInputTerms puts an error about the frame's points and boxes in the caller's terms.
func (f *frame) inInputTerms(err error) error {
	if blocked := new(detours.BlockedError); errors.As(err, &blocked) {
		return &BlockedError{Point: f.input(blocked.Point), Obstacle: blocked.Box}
	}
	if errors.Is(err, detours.ErrTooLong) {
		return fmt.Errorf("around the obstacles, %w", ErrTooWide)
	}
	return err
}
