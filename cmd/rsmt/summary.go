package main

import (
	"fmt"
	"math/big"
	"strings"
	"time"

	"github.com/steiner/steiner/rsmt/format"
)

// A summary adds up the results of a batch.
type summary struct {
	start                 time.Time
	isBatch               bool
	count, proven, failed int
	labels, pruned        int64
	// total is exact: the sum of the lengths, in units of its decimal place.
	total, term big.Int
	places      int
}

func newSummary() summary { return summary{start: time.Now()} }

func (s *summary) add(r *format.Result) {
	s.count, s.isBatch = s.count+1, s.isBatch || r.InBatch
	if r.Tree == nil {
		s.failed++
		return
	}
	if r.Tree.Optimal() {
		s.proven++
	}
	s.labels, s.pruned = s.labels+r.Tree.Stats.Labels, s.pruned+r.Tree.Stats.Pruned
	s.term.SetInt64(int64(r.Tree.Length))
	if places := r.Decimals + r.WeightDecimals + r.FactorDecimals; places > s.places {
		s.total.Mul(&s.total, powerOfTen(places-s.places))
		s.places = places
	} else if places < s.places {
		s.term.Mul(&s.term, powerOfTen(s.places-places))
	}
	s.total.Add(&s.total, &s.term)
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

func (s *summary) String() string {
	total := new(big.Rat).SetFrac(&s.total, powerOfTen(s.places)).FloatString(s.places)
	if s.places > 0 {
		total = strings.TrimSuffix(strings.TrimRight(total, "0"), ".")
	}
	text := fmt.Sprintf("%d instances, total length %s, %d proven optimal", s.count, total, s.proven)
	if s.failed > 0 {
		text += fmt.Sprintf(", %d failed", s.failed)
	}
	return fmt.Sprintf("%s, in %.2f s", text, time.Since(s.start).Seconds())
}

func (s *summary) effort() string {
	return fmt.Sprintf("%d labels made, %d pruned, %.3f s", s.labels, s.pruned, time.Since(s.start).Seconds())
}
