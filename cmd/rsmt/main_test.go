package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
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
			switch name {
			case "data":
				return os.Getenv("RSMT_DATA") != "", nil
			case "gdal":
				_, err := exec.LookPath("ogr2ogr")
				return err == nil || os.Getenv("RSMT_REQUIRE_TOOLS") != "", nil
			case "race":
				return underRaceDetector(), nil
			}
			return false, errors.New("unknown condition " + name)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func underRaceDetector() bool {
	info, _ := debug.ReadBuildInfo()
	return slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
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

// imports returns the packages that those of a pattern need.
func imports(t *testing.T, pattern string) []string {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", pattern).Output()
	if err != nil || !strings.Contains(string(out), "steiner/hanan") {
		t.Fatalf("go list gave %v, and %s", err, out)
	}
	return strings.Fields(string(out))
}

func TestLibraryDoesNotImportThePlots(t *testing.T) {
	for _, path := range imports(t, "../../rsmt/...") {
		if strings.HasPrefix(path, "gonum.org") {
			t.Errorf("the library depends on %s", path)
		}
	}
}

func TestReadersNeedNoSolver(t *testing.T) {
	for _, reader := range []string{"table", "graph", "gis", "parse", "workbook"} {
		for _, path := range imports(t, "../../rsmt/format/internal/"+reader) {
			if strings.HasSuffix(path, "steiner/rsmt") || strings.Contains(path, "steiner/rsmt/internal") {
				t.Errorf("%s depends on %s", reader, path)
			}
		}
	}
}
