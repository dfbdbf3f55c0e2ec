package format

import (
	"strings"

	"github.com/steiner/steiner/rsmt/format/internal/ledger"
)

// LedgerOf returns what reading a text made of it.
func LedgerOf(text string, o ReadOptions) *ledger.Ledger {
	b := batcher{yield: func(*Instance, error) bool { return true }}
	_ = b.read(strings.NewReader(text), "in", o) // the callers have read it before
	return &b.source.Ledger
}
