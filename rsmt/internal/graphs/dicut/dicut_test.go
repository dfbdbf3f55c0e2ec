package dicut

import (
	"testing"

	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/graphs/provertest"
	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1000) }

func TestMatchesTheOracle(t *testing.T) {
	for _, settings := range []branchcut.Settings{branchcut.Parallel, branchcut.Branching} {
		provertest.Check(t, func() run.Turn[*graphs.Problem] { return Turns(settings) })
	}
}
