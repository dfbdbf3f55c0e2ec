package staged

import (
	"os"
	"path/filepath"
	"slices"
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
