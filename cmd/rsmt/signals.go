package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echoWindow is how soon a repeat is the same Ctrl-C: timeout signals a program, and then its group.
const echoWindow = 100 * time.Millisecond

// interruptible returns a context that Ctrl-C or SIGTERM ends. Only a second Ctrl-C ends the program.
func interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	for _, wanted := range [...]os.Signal{os.Interrupt, syscall.SIGTERM} {
		// A shell has its background jobs ignore Ctrl-C, which is meant for the script.
		if !signal.Ignored(wanted) {
			signal.Notify(signals, wanted)
		}
	}
	go func() {
		var firstInterrupt time.Time
		for received := range signals {
			cancel()
			switch {
			case received != os.Interrupt:
			case firstInterrupt.IsZero():
				firstInterrupt = time.Now()
				time.AfterFunc(echoWindow, func() {
					warn("interrupted: waiting for the best tree so far to be laid out and written; Ctrl-C again quits at once")
				})
			case time.Since(firstInterrupt) > echoWindow:
				os.Exit(int(exitInterrupted))
			}
		}
	}()
	return ctx
}
