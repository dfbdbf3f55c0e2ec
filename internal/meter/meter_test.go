package meter

import (
	"errors"
	"testing"

	"github.com/steiner/steiner/core"
)

func TestLimitsAreExactAndFinal(t *testing.T) {
	var m Meter
	m.Reset(t.Context(), core.Budget{Work: 100, Memory: 50})
	if !m.Spend(100) || m.Spend(1) || !errors.Is(m.Err(), core.ErrWork) {
		t.Errorf("work: got %v", m.Err())
	}
	m.Reset(t.Context(), core.Budget{Work: 100, Memory: 50})
	if !m.Hold(50) || m.Hold(1) {
		t.Error("50 bytes must fit, and no more")
	}
	m.Hold(-51)
	if !errors.Is(m.Err(), core.ErrMemory) {
		t.Errorf("memory: got %v", m.Err())
	}
}
