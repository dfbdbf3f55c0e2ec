package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/cmd/rsmt/internal/score"
	"github.com/steiner/steiner/internal/staged"
	"github.com/steiner/steiner/plots"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func benchCommand() *cli.Command {
	return &cli.Command{
		Usage:     "time sets of instances, and check them against their optima.tsv",
		ArgsUsage: "DIR|FILE...",
		Description: "Prints a row for each instance and engine, and a summary for each dimension. A time covers\n" +
			"reading, solving and verifying. Exits with 1 if a result contradicts optima.tsv.\n\n" + examples(
			"rsmt bench testdata/bench",
			"rsmt bench sizes.jsonl --format table",
			"rsmt bench sets --engine auto,grid --max-terminals 13 --plot times.svg"),
		Flags: append(limitFlags(),
			&cli.StringFlag{Category: solverGroup, Name: "engine", Value: "auto", Usage: "`NAMES` of one or more of auto, box, grid and heuristic"},
			numberFlag(solverGroup, "threads", "use `N` cores", "all"),
			numberFlag(inputGroup, "dim", "only instances in `N` dimensions", "all"),
			numberFlag(inputGroup, "max-terminals", "only instances of up to `N` terminals", "all"),
			textFlag(inputGroup, "match", "only instances whose name matches `REGEXP`"),
			textFlag(inputGroup, "input-format", "`FORMAT`, if not detected"),
			textFlag(outputGroup, "plot", "draw time against terminals in `FILE`: .svg, .png or .pdf"),
			&cli.StringFlag{Category: outputGroup, Name: "format", Value: "rows", Usage: "`FORMAT`: rows, or time against terminals as a table or as csv"},
			switchFlag(outputGroup, "stats", "add the labels made and pruned"),
			switchFlag(outputGroup, "quiet", "print only the summary and wrong results", "q")),
		Action: bench,
	}
}

// A benchmark is one run of the bench command.
type benchmark struct {
	*cli.Context
	engines   []string
	options   []rsmt.Options // by engine
	match     *regexp.Regexp
	table     score.Table
	summarize func() error
	failed    bool
}

func bench(c *cli.Context) error {
	b := &benchmark{Context: c, engines: list(c.String("engine")), table: score.Table{Out: os.Stdout, RowsOut: os.Stdout, Stats: c.Bool("stats"), Quiet: c.Bool("quiet")}}
	if err := b.readFlags(); err != nil {
		return err
	}
	for _, path := range c.Args().Slice() {
		if err := b.runPath(path); err != nil {
			return err
		}
	}
	if len(b.table.Rows) == 0 {
		return errors.New("no instance was found")
	}
	if err := b.summarize(); err != nil {
		return err
	}
	if c.IsSet("plot") {
		var timings []plots.Timing
		for _, r := range b.table.Rows {
			timings = append(timings, plots.Timing{Series: r.Kind() + ", " + r.Engine, Terminals: r.Terminals, Seconds: r.Seconds, Proven: r.Proven})
		}
		if err := plots.SaveTimings(c.String("plot"), timings); err != nil {
			return err
		}
	}
	switch {
	case c.Err() != nil:
		return exitInterrupted
	case b.table.Wrong > 0:
		return fmt.Errorf("%d results contradict optima.tsv", b.table.Wrong)
	case b.failed:
		return exitFailure
	}
	return nil
}

func (b *benchmark) readFlags() (err error) {
	if b.NArg() == 0 || len(b.engines) == 0 {
		return usagef("expected at least one directory and one engine")
	}
	b.summarize = map[string]func() error{"rows": b.table.Summarize, "table": b.table.BySize, "csv": b.table.BySizeAsCSV}[b.String("format")]
	if b.summarize == nil {
		return usagef("--format is rows, table or csv")
	}
	if b.String("format") != "rows" {
		b.table.Quiet, b.table.RowsOut = true, os.Stderr
	}
	for _, engine := range b.engines {
		o, err := solverOptions(b.Context, engine)
		if err != nil {
			return err
		}
		b.options = append(b.options, o)
	}
	b.match, err = regexp.Compile(b.String("match"))
	if err != nil {
		return usagef("--match: %v", err)
	}
	if path := b.String("plot"); b.IsSet("plot") {
		if err := plots.CheckName(path); err != nil || strings.HasSuffix(strings.ToLower(path), ".html") {
			return usagef("--plot must end in .svg, .png or .pdf")
		}
		return staged.Check(path)
	}
	return nil
}

// notInstances are the extensions of the files in a directory that hold something else.
var notInstances = []string{".tsv", ".md", ".svg", ".png", ".pdf", ".html", format.PartialSuffix}

func (b *benchmark) runPath(path string) error {
	dir, files := filepath.Dir(path), []string{path}
	if entries, err := os.ReadDir(path); err == nil {
		dir, files = path, nil
		for _, e := range entries {
			if name := e.Name(); !e.IsDir() && name[0] != '.' && !slices.Contains(notInstances, filepath.Ext(name)) {
				files = append(files, filepath.Join(path, name))
			}
		}
	}
	known, err := score.ReadOptima(filepath.Join(dir, "optima.tsv"))
	if errors.Is(err, os.ErrNotExist) {
		warn("%s has no optima.tsv, so its lengths are not checked", dir)
	} else if err != nil {
		return err
	}
	for _, file := range files {
		if err := b.runFile(file, known); err != nil {
			return err
		}
	}
	return nil
}

func (b *benchmark) runFile(file string, known map[string]score.Known) error {
	inputs := inputs{files: []string{file}, options: format.ReadOptions{Format: b.String("input-format")}}
	start := time.Now()
	for in := range inputs.all(b.Context.Context) {
		reading, terminals := time.Since(start), len(in.Points)
		if in.Graph != nil {
			terminals = len(in.Graph.Terminals)
		}
		wanted := in.Err != nil || b.match.MatchString(in.Name) && cmp.Or(b.Int("dim"), in.Dim()) == in.Dim() && terminals <= cmp.Or(b.Int("max-terminals"), terminals)
		for i := 0; wanted && i < len(b.engines) && b.Err() == nil; i++ {
			start = time.Now()
			r := in.Solve(b.Context.Context, b.options[i])
			if seconds := (reading + time.Since(start)).Seconds(); r.Err != nil {
				warn("%v", r.Err)
				b.failed = true
			} else if err := b.table.Add(r, b.engines[i], seconds, known[in.Name]); err != nil {
				return err
			}
		}
		start = time.Now()
		if b.Err() != nil {
			break
		}
	}
	return nil
}
