package api

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"testing"
)

// The header of an if or a switch may name a value for its condition, and does nothing else.
func TestHeadersHideNoStep(t *testing.T) {
	files, headers := token.NewFileSet(), 0
	check := func(node ast.Node) {
		var first ast.Stmt
		switch node := node.(type) {
		case *ast.IfStmt:
			first = node.Init
		case *ast.SwitchStmt:
			first = node.Init
		}
		if first == nil {
			return
		}
		headers++
		if assignment, ok := first.(*ast.AssignStmt); !ok || assignment.Tok != token.DEFINE {
			t.Errorf("%s: this step needs a line of its own", files.Position(first.Pos()))
		}
	}
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			check(node)
		}
		return nil
	})
	if err != nil || headers == 0 {
		t.Errorf("saw %d headers, and: %v", headers, err)
	}
}
