package fullcomp

import (
	"testing"

	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/graphs/provertest"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/testdata/oracle"
)

func TestMain(m *testing.M) { oracle.Main(m, 1000) }

func TestMatchesTheOracle(t *testing.T) {
	for _, settings := range append(hypermst.Forced[:], hypermst.Tuned) {
		provertest.Check(t, func() run.Turn[*graphs.Problem] { return Turns(settings) })
	}
}
