package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"rsmt": main}) }

func TestScripts(t *testing.T) {
	samples, err := filepath.Abs("../../testdata")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", samples)
			env.Setenv("DATA", os.Getenv("RSMT_DATA"))
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "data" {
				return false, errors.New("unknown condition " + name)
			}
			return os.Getenv("RSMT_DATA") != "", nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits CODE PROGRAM ARGS...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if failure := new(exec.ExitError); errors.As(ts.Exec(args[1], args[2:]...), &failure) {
		code = failure.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func TestLibraryDoesNotImportThePlots(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "../../rsmt/...").Output()
	if err != nil || strings.Contains(string(out), "gonum.org") || !strings.Contains(string(out), "steiner/hanan") {
		t.Errorf("%v: the library depends on %s", err, out)
	}
}
