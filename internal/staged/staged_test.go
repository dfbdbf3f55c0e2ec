package staged

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
)

func TestDirectoryIsSyncedAfterTheRename(t *testing.T) {
	path := filepath.Join(t.TempDir(), "tree.json")
	var seen []string
	original := syncDirectory
	t.Cleanup(func() { syncDirectory = original })
	syncDirectory = func(dir string) {
		entries, _ := os.ReadDir(dir)
		for _, e := range entries {
			seen = append(seen, e.Name())
		}
	}
	f, err := Create(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := f.Commit(); err != nil || !slices.Equal(seen, []string{"tree.json"}) {
		t.Errorf("got %v, and a sync of a directory with %q", err, seen)
	}
}

func writeOver(t *testing.T, path string) {
	t.Helper()
	before, _ := os.Stat(path)
	f, err := Create(path)
	if err != nil {
		t.Fatal(err)
	}
	_, err = f.Write([]byte("new"))
	err = errors.Join(err, f.Commit())
	after, _ := os.Stat(path)
	text, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); err != nil || string(text) != "new" || len(entries) != 1 || !os.SameFile(before, after) {
		t.Errorf("got %v, %q and the files %v; want the same file, rewritten", err, text, entries)
	}
}

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "tree.json")
	if err := os.WriteFile(path, []byte("something old"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestMountPointIsWrittenInPlace(t *testing.T) {
	original := replace
	t.Cleanup(func() { replace = original })
	replace = func(_, _ string) error { return syscall.EBUSY }
	writeOver(t, oldFile(t))
}
