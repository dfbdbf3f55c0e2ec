package run

import (
	"context"
	"errors"
	"testing"

	"github.com/steiner/steiner/core"
)

func TestBoundAboveATreeIsAFault(t *testing.T) {
	for name, contradict := range map[string]func(*Run){
		"the bound last": func(r *Run) { r.Found(10); r.Proved(11) },
		"the tree last":  func(r *Run) { r.Found(12); r.Proved(11); r.Found(10) },
		"with an offset": func(r *Run) { r.Found(10); r.Scope.Offset = 5; r.Proved(6) },
	} {
		r := New(t.Context(), 1, 0)
		err := Follow(&r, &r, []Method[*Run]{func(r *Run) error { contradict(r); return nil }})
		if !errors.Is(err, ErrInternal) || r.Closed() {
			t.Errorf("%s: got %v, and closed is %v", name, err, r.Closed())
		}
	}
}

func TestBoundsThatAssumeTheBestTreeCloseTheRun(t *testing.T) {
	for name, prove := range map[string]func(*Run){
		"one bound": func(r *Run) { r.ProvedOrBest(11) },
		"a scope":   func(r *Run) { r.Scope.OnlyShorter = true; r.Proved(11) },
	} {
		r := New(t.Context(), 1, 0)
		r.Found(10)
		prove(&r)
		if !r.Closed() || r.Bound() != 10 {
			t.Errorf("%s: the bound is %d, with the fault %v", name, r.Bound(), r.Fault())
		}
	}
}

func TestNestedRunsShareWhatIsFree(t *testing.T) {
	r := New(t.Context(), 4, 1000)
	release := r.Hold(400)
	nested := r.Nested(2, 50)
	nested.Hold(100)
	if got := nested.Nested(1, Unlimited).Budget(Unlimited); got != (core.Budget{Threads: 2, Memory: 200, Work: 50}) {
		t.Errorf("got %+v", got)
	}
	release()
	if r.Free() != 1000 {
		t.Errorf("%d bytes are free", r.Free())
	}
}

// hopeless does no work, and never gets anywhere.
type hopeless struct{ searched func() }

func (hopeless) Tighten(int) (core.Length, int64, error) { return 0, 0, nil }
func (hopeless) Improve(int64)                           {}
func (h hopeless) Search(core.Length, int64) error       { h.searched(); return core.ErrWork }

func TestRoundsSeeTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := New(ctx, 1, 0)
	r.Found(10)
	if err := new(Rounds).Continue(&r, hopeless{cancel}, 1, Unlimited); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
