package main

import (
	"cmp"
	"errors"
	"fmt"
	"iter"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/rsmt/format"
)

func verifyCommand() *cli.Command {
	return &cli.Command{
		Usage:     "check a result against its input, independently of the solver",
		ArgsUsage: "INPUT RESULT",
		Description: "RESULT is JSON, or a PACE or DIMACS solution of a graph or of the points' grid. Give the same input\n" +
			"flags as to solve. This checks the tree and its length; it cannot repeat a proof of optimality.\n\n" + examples(
			"rsmt verify points.txt tree.json",
			"rsmt solve pins.txt --weights 1,1,10 --format json | rsmt verify pins.txt - --weights 1,1,10"),
		Flags: append(inputFlags(),
			textFlag(batchGroup, "shard", "RESULT holds every Nth instance, from the Ith on: `I/N`"),
			switchFlag(outputGroup, "quiet", "print only faults", "q")),
		Action: verify,
	}
}

func verify(c *cli.Context) error {
	if c.NArg() != 2 || c.Args().Get(0) == "-" && c.Args().Get(1) == "-" {
		return usagef("expected an input and a result, at most one of them from standard input")
	}
	shard, shards, err := parseShard(c.String("shard"))
	if err != nil {
		return err
	}
	inputs, err := newInputs(c, c.Args().Slice()[:1])
	if err != nil {
		return err
	}
	file, err := openInput(c.Context, c.Args().Get(1))
	if err != nil {
		return err
	}
	defer file.Close()
	next, stop := iter.Pull2(named(format.ReadResults(file, displayName(c.Args().Get(1))), inputs.instance))
	defer stop()
	number, valid, faults := 0, 0, 0
	var last *format.Result
	for in := range inputs.all(c.Context) {
		if in.Err != nil && !in.InBatch {
			return in.Err
		}
		number++
		if (number-1)%shards != shard-1 {
			continue
		}
		r, err, ok := next()
		if !ok {
			return fmt.Errorf("%s: there is no result for it", in.Name)
		}
		err = cmp.Or(err, c.Err())
		if err != nil {
			return err
		}
		r, err = in.Adopt(r)
		if err != nil {
			warn("%s: %v", in.Name, err)
			faults++
		} else {
			valid, last = valid+1, r
		}
	}
	switch _, err, more := next(); {
	case err != nil:
		return err
	case more:
		return errors.New("there are more results than instances")
	case faults > 0:
		return exitFailure
	case c.Bool("quiet"):
		return nil
	case valid == 1:
		_, err = fmt.Printf("%s: valid, length %s\n", format.Printable(last.Name), last.Length(last.Tree.Length))
		return err
	}
	_, err = fmt.Printf("all %d trees are valid\n", valid)
	return err
}

// named passes on the errors, and the results of the given name if there is one.
func named(results iter.Seq2[*format.Result, error], name string) iter.Seq2[*format.Result, error] {
	return func(yield func(*format.Result, error) bool) {
		results(func(r *format.Result, err error) bool {
			return err == nil && name != "" && r.Name != name && r.Name != "" || yield(r, err)
		})
	}
}
