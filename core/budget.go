package core

import "errors"

// Budget limits a search. A zero field sets no limit.
type Budget struct {
	// Threads is the number of goroutines to use; zero means one.
	Threads int
	// Memory is the number of bytes that the search may hold.
	Memory int64
	// Work is counted effort, in units of very roughly a nanosecond. The count
	// does not depend on the machine or on Threads, so that results repeat.
	Work int64
}

// Errors for a search that outgrew its [Budget].
var (
	ErrMemory = errors.New("memory limit reached")
	ErrWork   = errors.New("work limit reached")
)

// Stats counts what a search did.
type Stats struct {
	Labels int64 // labels made
	Pruned int64 // those of them that a rule dropped
	Work   int64 // in the units of [Budget]
}
