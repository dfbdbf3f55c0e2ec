package fst

import (
	"errors"
	"slices"
	"testing"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
)

func TestGrowthEndsAtTheLimitOfMemory(t *testing.T) {
	var m meter.Meter
	m.Reset(t.Context(), core.Budget{Threads: 2, Memory: 1 << 20})
	_, err := Collect(&m, 100, func(task *Task) {
		for task.MayGoOn() {
			task.Work += 100
			task.Report([]int32{0, 1, 2}, 5, false)
		}
	})
	if !errors.Is(err, core.ErrMemory) {
		t.Errorf("got %v", err)
	}
}

func TestAComponentMustBeSeenFromBothEnds(t *testing.T) {
	var m meter.Meter
	m.Reset(t.Context(), core.Budget{})
	buckets, err := Collect(&m, 8, func(task *Task) {
		if task.First == 0 && task.Direction == East {
			task.Report([]int32{0, 1, 2, 3}, 9, false)
		}
	})
	if err != nil || len(slices.Concat(buckets...)) != 0 {
		t.Errorf("got %v and %v", buckets, err)
	}
}
