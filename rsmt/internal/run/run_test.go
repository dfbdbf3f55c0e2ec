package run

import (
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
