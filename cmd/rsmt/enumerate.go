package main

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func enumerateCommand() *cli.Command {
	return &cli.Command{
		Usage:     "list all trees within some length of the shortest",
		ArgsUsage: "[FILE]",
		Description: "Lists the trees whose leaves are all terminals, shortest first, and says on standard error\n" +
			"whether the list is complete. For points these are the trees on the Hanan grid.\n\n" + examples(
			"rsmt enumerate graph.stp --delta 2 --limit 1000 --format json",
			"rsmt enumerate points.txt --structures"),
		Flags: slices.Concat(inputFlags(), limitFlags(), resultFlags(), []cli.Flag{
			&cli.StringFlag{Category: solverGroup, Name: "delta", Value: "0", Usage: "list trees up to `D` longer than the shortest"},
			numberFlag(solverGroup, "limit", "stop after `N` trees", "no limit"),
			switchFlag(solverGroup, "structures", "list one tree for each branching structure, not for each route of its wires"),
		}),
		Action: enumerate,
	}
}

// errLimit ends a listing that has more trees than were asked for.
var errLimit = errors.New("--limit was reached")

func enumerate(c *cli.Context) error {
	options, err := solverOptions(c, "grid")
	if err != nil {
		return err
	}
	kind, err := outputFormat(c, format.Text)
	if err != nil {
		return err
	}
	if c.Int("limit") < 0 {
		return usagef("--limit cannot be negative")
	}
	in, err := readOne(c)
	if err != nil {
		return err
	}
	listing := rsmt.Listing{Structures: c.Bool("structures")}
	listing.Delta, err = in.ParseLength(c.String("delta"))
	if err != nil {
		return usagef("--delta %v", err)
	}
	if err := kind.Holds(in); err != nil {
		return err
	}
	out, err := openOutput(c.String("output"))
	if err != nil {
		return err
	}
	w, count, limit := newWriter(c, out, kind), 0, c.Int("limit")
	for r, failure := range in.Enumerate(c.Context, listing, options) {
		err = failure
		if err == nil && count == limit && limit > 0 {
			err = errLimit
		} else if err == nil {
			count++
			r.Name += "#" + strconv.Itoa(count)
			err = w.Write(r)
		}
		if err != nil {
			break
		}
	}
	reason := whyIncomplete(err)
	if reason != "" && count > 0 {
		err = nil
	} else if reason != "" && c.Err() == nil {
		err = errors.New("no tree was listed: " + reason)
	}
	if err == nil {
		err = w.Close()
	}
	err = out.finish(err)
	switch {
	case err != nil:
		return err
	case reason != "":
		warn("%d listed; the list is incomplete: %s", count, reason)
	case !c.Bool("quiet"):
		warn("%d listed; the list is complete", count)
	}
	if c.Err() != nil {
		return exitInterrupted
	}
	return nil
}

// whyIncomplete words the errors that only cut a listing short.
func whyIncomplete(err error) string {
	for _, cause := range []error{errLimit, core.ErrMemory, core.ErrIncomplete} {
		if errors.Is(err, cause) {
			return cause.Error()
		}
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "time limit reached"
	case errors.Is(err, context.Canceled):
		return "interrupted"
	}
	return ""
}
