package main

import (
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt"
)

// The headings of the flags in a command's help.
const (
	inputGroup   = "Input"
	sceneGroup   = "Scene"
	costGroup    = "Costs"
	outputGroup  = "Output"
	solverGroup  = "Solver"
	batchGroup   = "Batches"
	pictureGroup = "Picture"
)

func textFlag(group, name, usage string) *cli.StringFlag {
	return &cli.StringFlag{Category: group, Name: name, Usage: usage}
}

// A number is a flag's value in base 10; urfave/cli's own integers read 010 as octal.
type number int64

func (n *number) String() string { return strconv.FormatInt(int64(*n), 10) }

func (n *number) Set(text string) error {
	value, err := strconv.ParseInt(text, 10, 0)
	*n = number(value)
	if err != nil {
		return errors.New("expected a whole number")
	}
	return nil
}

// numberFlag has the value 0 unless standard, which its help shows, is a number.
func numberFlag(group, name, usage, standard string) *cli.GenericFlag {
	value, _ := strconv.Atoi(standard)
	return &cli.GenericFlag{Category: group, Name: name, Usage: usage, Value: new(number(value)), DefaultText: standard}
}

func switchFlag(group, name, usage string, aliases ...string) *cli.BoolFlag {
	return &cli.BoolFlag{Category: group, Name: name, Aliases: aliases, Usage: usage, DisableDefaultText: true}
}

func outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Category: outputGroup, Name: "output", Aliases: []string{"o"}, Usage: usage, TakesFile: true}
}

func quietFlag() cli.Flag {
	return switchFlag(outputGroup, "quiet", "show no progress and no summary", "q")
}

func limitFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Category: solverGroup, Name: "time-limit", Value: "60s", Usage: "`TIME` for each instance, such as 90s or 5m; 0 is none"},
		&cli.StringFlag{Category: solverGroup, Name: "memory-limit", DefaultText: "half of the machine's or the cgroup's", Usage: "`SIZE` for the process, such as 4GiB"},
		textFlag(solverGroup, "bound", "the grid engine's future `COSTS`: none, or the greatest of some of 1-tree (default), tsp, j1, j2, j3"),
		textFlag(solverGroup, "prune", "the grid engine's pruning `RULES`: all (default), bound, set or none"),
		textFlag(solverGroup, "root", "the grid engine's root `TERMINAL`: its place in the input from 1, first, last or auto (default)"),
	}
}

func solverFlags() []cli.Flag {
	return append(limitFlags(),
		&cli.StringFlag{Category: solverGroup, Name: "engine", Value: "auto", Usage: "`NAME`: auto, box, grid or heuristic"},
		numberFlag(solverGroup, "threads", "use `N` cores", "all"))
}

var (
	engines = map[string]rsmt.Engine{"": rsmt.Auto, "auto": rsmt.Auto, "box": rsmt.BoxEngine, "grid": rsmt.GridEngine, "heuristic": rsmt.HeuristicEngine}
	prunes  = map[string]core.Prune{"": core.PruneAll, "all": core.PruneAll, "none": core.PruneNone, "bound": core.PruneByBound, "set": core.PruneBySet}
	bounds  = map[string]core.Bound{
		"none": core.NoBound, "1-tree": core.OneTree, "1tree": core.OneTree, "tsp": core.TSP,
		"j1": core.Terminals1, "j2": core.Terminals2, "j3": core.Terminals3,
	}
)

// solverOptions reads the solver's flags for the named engine, and holds the process to the memory limit.
func solverOptions(c *cli.Context, engine string) (o rsmt.Options, err error) {
	var known bool
	o.Engine, known = engines[engine]
	if !known {
		return o, usagef("unknown engine %q; there are auto, box, grid and heuristic", engine)
	}
	o.Threads = c.Int("threads")
	if o.Threads < 0 {
		return o, usagef("--threads cannot be negative")
	}
	o.TimeLimit, err = parseTime(c.String("time-limit"))
	if err != nil {
		return o, usagef("--time-limit %q is not a time such as 90s or 5m", c.String("time-limit"))
	}
	o.MemoryLimit, err = limitMemory(c.String("memory-limit"))
	if err != nil {
		return o, usagef("--memory-limit %q %v", c.String("memory-limit"), err)
	}
	if !c.IsSet("bound") && !c.IsSet("prune") && !c.IsSet("root") {
		return o, nil
	}
	if o.Engine != rsmt.Auto && o.Engine != rsmt.GridEngine {
		return o, usagef("--bound, --prune and --root are for --engine grid")
	}
	o.Engine = rsmt.GridEngine
	return o, readVariant(c, &o)
}

func readVariant(c *cli.Context, o *rsmt.Options) (err error) {
	var known bool
	o.Prune, known = prunes[c.String("prune")]
	if !known {
		return usagef("unknown --prune %q; there are all, bound, set and none", c.String("prune"))
	}
	for _, name := range list(c.String("bound")) {
		o.Bound |= bounds[name]
		if bounds[name] == 0 {
			return usagef("unknown --bound %q; there are none, 1-tree, tsp, j1, j2 and j3", name)
		}
	}
	root := c.String("root")
	o.Root, known = map[string]int{"": 0, "auto": 0, "first": 1, "last": rsmt.LastTerminal}[root]
	if !known {
		o.Root, err = strconv.Atoi(root)
		if err != nil || o.Root < 1 {
			return usagef("--root %q is not first, last, auto or a number from 1", root)
		}
	}
	return nil
}

// list splits a flag's value at its commas.
func list(value string) (items []string) {
	if value == "" {
		return nil
	}
	for item := range strings.SplitSeq(value, ",") {
		items = append(items, strings.TrimSpace(item))
	}
	return items
}

// parseTime takes a bare number for seconds.
func parseTime(text string) (time.Duration, error) {
	if strings.TrimRight(text, "0123456789.") == "" {
		text += "s"
	}
	switch d, err := time.ParseDuration(text); {
	case err != nil || d < 0:
		return 0, errors.New("not a time")
	case d == 0 && strings.ContainsAny(text, "123456789"):
		return time.Nanosecond, nil
	case d == 0:
		return rsmt.NoTimeLimit, nil
	default:
		return d, nil
	}
}

// overhead is the memory of the process apart from its solver.
const overhead = 24 << 20

// limitMemory makes the garbage collector keep to a limit, and returns the solver's share of it.
func limitMemory(text string) (int64, error) {
	limit := rsmt.DefaultMemoryLimit()
	if text != "" {
		var err error
		limit, err = parseSize(text)
		if err != nil {
			return 0, err
		}
	}
	tuneHeap(limit)
	debug.SetMemoryLimit(max(limit-limit/16, overhead+overhead/2))
	return max(limit-overhead, limit/4, 1), nil
}

func parseSize(text string) (int64, error) {
	number := strings.TrimRight(text, "KMGTkmgtiIBb ")
	unit := strings.ToUpper(strings.TrimSpace(text[len(number):]))
	factor, known := map[string]float64{
		"": 1, "B": 1, "KB": 1e3, "MB": 1e6, "GB": 1e9, "TB": 1e12,
		"K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40, "KIB": 1 << 10, "MIB": 1 << 20, "GIB": 1 << 30, "TIB": 1 << 40,
	}[unit]
	value, err := strconv.ParseFloat(number, 64)
	value *= factor
	if err != nil || !known || math.IsNaN(value) || value < 1<<20 {
		return 0, errors.New("is not a size of at least 1MiB, such as 512MiB or 4GiB")
	}
	return int64(min(value, 1<<60)), nil
}

func formatSize(bytes float64) string {
	unit := 0
	for ; bytes >= 1000 && unit < 6; unit++ {
		bytes /= 1024
	}
	return fmt.Sprintf("%.3g %s", bytes, [...]string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}[unit])
}

// texts are the values of a flag that may be repeated.
type texts []string

func (t *texts) String() string { return strings.Join(*t, " ") }

func (t *texts) Set(text string) error {
	*t = append(*t, text)
	return nil
}

func repeatedFlag(group, name, usage string) *cli.GenericFlag {
	return &cli.GenericFlag{Category: group, Name: name, Usage: usage + "; may be repeated", Value: new(texts), TakesFile: true}
}

func repeated(c *cli.Context, name string) []string {
	if values, isRepeated := c.Generic(name).(*texts); isRepeated {
		return *values
	}
	return nil
}
