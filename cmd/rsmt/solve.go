package main

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/steiner/steiner/internal/staged"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/format"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Usage:     "find shortest trees for points, nets or graphs",
		ArgsUsage: "[FILE...]",
		Description: "Reads standard input for - or no file. Exits with 0 if a tree was written, 1 for bad input\n" +
			"or a failure, 2 for wrong usage, 3 under --require-optimal, and 130 if interrupted.\n\n" + examples(
			"rsmt solve points.txt --dim 4",
			"rsmt solve pins.csv --columns x,y,layer --weights 1,1,10 -o tree.json --plot tree.svg",
			"rsmt solve chip.txt --input-format nets -o trees.jsonl --resume",
			"rsmt solve streets.geojson --terminals @homes.geojson -o trench.geojson",
			"rsmt solve sites.csv --source depot --prizes revenue",
			"rsmt solve sockets.csv --source panel --max-path 25",
			"rsmt solve graph.stp --format pace --time-limit 10s"),
		Flags: slices.Concat(inputFlags(), solverFlags(), resultFlags(), pictureFlags(), []cli.Flag{
			textFlag(pictureGroup, "plot", "also draw the tree in `FILE`: .svg, .png, .pdf or .html"),
			switchFlag(outputGroup, "stats", "report labels, times and memory"),
			switchFlag(outputGroup, "notes", "put the notes on the input in each JSON result, and not on standard error"),
			switchFlag(outputGroup, "trace", "print a line for each turn of a method on standard error"),
			switchFlag(outputGroup, "require-optimal", "exit with 3 if a tree is not proven shortest"),
			textFlag(batchGroup, "shard", "solve only every Nth instance, from the Ith on: `I/N`"),
			switchFlag(batchGroup, "resume", "keep the JSON results that -o already holds, and add the rest"),
		}),
		Action: solve,
	}
}

// A solving is one run of the solve command.
type solving struct {
	*cli.Context
	inputs        *inputs
	options       rsmt.Options
	format        format.Output
	picture       *picture // or nil
	shard, shards int
	progress      *progress
	summary       summary
}

func solve(c *cli.Context) (err error) {
	s := &solving{Context: c, summary: newSummary()}
	if err := s.readFlags(); err != nil {
		return err
	}
	if c.Bool("notes") && s.format != format.JSON {
		return usagef("--notes is for --format json")
	}
	ctx, cancel := context.WithCancel(c.Context)
	defer cancel()
	instances := s.instances(ctx)
	var out *output
	if c.Bool("resume") {
		next, stop := iter.Pull(instances)
		defer stop()
		out, err = resume(c.String("output"), next, &s.summary)
		instances = func(yield func(*format.Instance) bool) {
			for in, ok := next(); ok && yield(in); {
				in, ok = next()
			}
		}
	} else {
		out, err = openOutput(c.String("output"))
	}
	if err != nil {
		return err
	}
	s.progress = newProgress(c.Bool("quiet") || c.Bool("trace"), s.inputs)
	last, err := s.solveAll(ctx, cancel, instances, out)
	s.progress.stop()
	if cutShort := c.Err() != nil && (last == nil || last.InBatch); cutShort && err == nil && out.replacesFile() {
		return s.suspend(out)
	}
	err = cmp.Or(err, out.flush())
	if out.failed() && s.summary.isBatch {
		return s.salvage(out, err)
	}
	if err := out.finish(err); err != nil {
		return err
	}
	if last != nil && last.Tree != nil {
		s.mentionUnproven(last)
	}
	if s.picture != nil && s.picture.results != nil {
		if err := s.picture.save(); err != nil {
			return err
		}
	}
	return s.conclude()
}

// suspend ends an interrupted batch without replacing the whole of an older file by a part.
func (s *solving) suspend(out *output) error {
	partial, err := out.suspend()
	if err != nil {
		return err
	}
	warn("interrupted: %s", s.whereResultsAre(partial))
	return s.conclude()
}

// salvage keeps what a batch had written when a write failed, as on a full disk.
func (s *solving) salvage(out *output, cause error) error {
	if partial := out.abandon(); partial != "" {
		return fmt.Errorf("%w; %s", cause, s.whereResultsAre(partial))
	}
	return out.finish(cause)
}

func (s *solving) whereResultsAre(partial string) string {
	text := fmt.Sprintf("%s is unchanged, and the results so far are in %s", s.String("output"), partial)
	if s.canResume() {
		text += "; run the same command with --resume to finish them"
	}
	return text
}

func (s *solving) canResume() bool {
	_, compression := format.SplitCompression(s.String("output"))
	return s.format == format.JSON && compression == "" && !s.writesToStdout()
}

func (s *solving) writesToStdout() bool { return s.String("output") == "" || s.String("output") == "-" }

// mentionUnproven tells the user what a file or a format for programs would leave unseen.
func (s *solving) mentionUnproven(r *format.Result) {
	if !r.InBatch && !r.Tree.Optimal() && !s.Bool("quiet") && (s.format != format.Text || s.IsSet("output")) {
		warn("%s: %s", r.Name, r.Summary())
	}
}

func (s *solving) readFlags() (err error) {
	s.options, err = solverOptions(s.Context, s.String("engine"))
	if err != nil {
		return err
	}
	s.format, err = outputFormat(s.Context, format.Text)
	if err != nil {
		return err
	}
	if s.Bool("resume") && !s.canResume() {
		return usagef("--resume needs -o with a JSON file that is not compressed")
	}
	s.shard, s.shards, err = parseShard(s.String("shard"))
	if err != nil {
		return err
	}
	s.inputs, err = newInputs(s.Context, s.Args().Slice())
	if err != nil {
		return err
	}
	if err := checkNotInput(s.Context, s.inputs.files, s.String("output"), s.String("plot")); err != nil || !s.IsSet("plot") {
		return err
	}
	if staged.Same(s.String("plot"), s.String("output")) || s.writesToStdout() && staged.Is(s.String("plot"), os.Stdout) && !isDevice(s.String("plot")) {
		return usagef("the result and the picture would be written to the same file")
	}
	s.picture, err = newPicture(s.Context, s.String("plot"))
	return err
}

func isDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&os.ModeDevice != 0
}

func parseShard(text string) (shard, shards int, err error) {
	if text == "" {
		return 1, 1, nil
	}
	first, second, _ := strings.Cut(text, "/")
	shard, _ = strconv.Atoi(first) // a failure gives 0, which is refused below
	shards, _ = strconv.Atoi(second)
	if shard < 1 || shard > shards {
		return 0, 0, usagef("--shard %q is not I/N with I from 1 to N", text)
	}
	return shard, shards, nil
}

// instances yields this shard's instances, marking those that the outputs cannot hold.
func (s *solving) instances(ctx context.Context) iter.Seq[*format.Instance] {
	return func(yield func(*format.Instance) bool) {
		number := 0
		for in := range s.inputs.all(ctx) {
			fatal := in.Err != nil && !in.InBatch
			number++
			if (number-1)%s.shards != s.shard-1 && !fatal {
				continue
			}
			switch {
			case in.Err == nil && s.picture != nil:
				in.Err = cmp.Or(s.format.Holds(in), s.picture.holds(in))
			case in.Err == nil && !s.Bool("on-grid"):
				in.Err = s.format.Holds(in)
			}
			if !yield(in) {
				return
			}
		}
	}
}

// solveAll writes the results, and returns the last.
func (s *solving) solveAll(ctx context.Context, cancel func(), instances iter.Seq[*format.Instance], out *output) (last *format.Result, err error) {
	w := newWriter(s.Context, out, s.format)
	w.Stats, w.Threads = s.Bool("stats"), s.options.Threads
	w.Notes = s.Bool("notes")
	if w.Stats {
		s.options.Trace = func(rsmt.Turn) {} // which has the methods timed
	}
	var report func(*format.Instance, rsmt.Progress)
	if s.progress != nil {
		report = s.progress.update
	}
	sharesScreen := s.progress != nil && !s.IsSet("output") && term.IsTerminal(int(os.Stdout.Fd()))
	results := format.SolveAll(ctx, instances, s.options, report)
	if s.Bool("trace") {
		results = solveTraced(ctx, instances, s.options)
	}
	for last = range results {
		s.progress.finished(last)
		switch {
		case last.Err != nil && last.InBatch && ctx.Err() != nil, last.Err != nil && ctx.Err() != nil && s.summary.count > 0:
			return nil, w.Close() // the interruption cut the input short
		case last.Err != nil && !last.InBatch:
			err = last.Err
		case sharesScreen:
			s.progress.aside(func() { err = cmp.Or(w.Write(last), out.flush()) })
		default:
			err = w.Write(last)
		}
		if err == nil && s.picture != nil {
			err = s.picture.add(last)
		}
		if err != nil {
			cancel()
			return nil, err
		}
		s.summary.add(last)
		if w.Notes {
			last.Notes = nil
		}
		if last.Err != nil || last.Notes != nil {
			s.progress.aside(func() { remark(last) })
		}
		if last.Tree != nil && last.Tree.Stopped == rsmt.Interrupted {
			break
		}
	}
	return last, w.Close()
}

func remark(r *format.Result) {
	for _, note := range r.Notes {
		warn("%s: %s", r.Name, note)
	}
	if r.Err != nil {
		warn("%v", r.Err)
	}
}

// conclude prints the summary, and returns the exit code.
func (s *solving) conclude() error {
	if s.summary.isBatch && !s.Bool("quiet") {
		warn("%v", &s.summary)
	}
	if s.Bool("stats") {
		fmt.Fprintf(os.Stderr, "rsmt: %s, at most %s of memory\n", s.summary.effort(), formatSize(peakMemory()))
	}
	switch {
	case s.Err() != nil:
		return exitInterrupted
	case s.summary.failed > 0:
		return exitFailure
	case s.Bool("require-optimal") && s.summary.proven < s.summary.count:
		warn("not proven optimal: %d of %d", s.summary.count-s.summary.proven, s.summary.count)
		return exitNotProven
	}
	return nil
}
