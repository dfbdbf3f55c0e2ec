package points

import (
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
)

// worthBounding is the work, for each point, below which a turn is better spent on the tree.
const worthBounding = 200_000

// BoundLocally is the turn of the local dual, which goes on from where it last stopped.
func BoundLocally(p *Problem, work int64) error {
	if work < worthBounding*int64(len(p.Points)) {
		return core.ErrWork
	}
	err := p.localDual().Continue(p.Run, work)
	if !errors.Is(err, core.ErrWork) {
		p.dual.Close()
		p.dual = nil
	}
	return err
}

func (p *Problem) localDual() *localdual.Solver {
	if p.dual == nil {
		p.dual = localdual.NewSolver(p.Run, p.Points)
	}
	return p.dual
}
