// Package api holds only tests of the source: that all which a release exported is still there, and that it keeps to its style.
package api

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/steiner/steiner/"

var release = flag.Bool("release", false, "add today's exported names to released.txt")

// moved has, for an inner package whose types are exported by aliases, where they were released.
var moved = map[string]string{
	"internal/graph": "core", "internal/topology": "core/box", "internal/densedual": "core/dual",
	"internal/subset/potential": "core/internal/potential",
}

func TestReleasedNamesAreUnchanged(t *testing.T) {
	text, err := os.ReadFile("released.txt")
	if err != nil {
		t.Fatal(err)
	}
	today := exported(t)
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if !slices.Contains(today, line) {
			t.Errorf("changed or gone: %s", line)
		}
	}
	if *release && !t.Failed() {
		if err := os.WriteFile("released.txt", []byte(strings.Join(today, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// exported returns a line for each name, field and method that other modules can use.
func exported(t *testing.T) (lines []string) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		files[path] = file
	}
	imports := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(files[path]) })
	for path := range files {
		short, ours := strings.CutPrefix(path, module)
		if !ours || strings.Contains(short, "internal/") || strings.HasPrefix(short, "cmd/") {
			continue
		}
		pkg, err := imports.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				lines = append(lines, describe(short+"."+name, pkg.Scope().Lookup(name))...)
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func describe(name string, object types.Object) (lines []string) {
	add := func(format string, args ...any) { lines = append(lines, name+fmt.Sprintf(format, args...)) }
	switch object := object.(type) {
	case *types.Const:
		add(" const %s = %s", spell(object.Type()), object.Val().ExactString())
		return lines
	case *types.Var, *types.Func:
		add(" %s", spell(object.Type()))
		return lines
	}
	add(" type %s, comparable %v", spell(object.Type()), types.Comparable(object.Type()))
	if fields, isStruct := object.Type().Underlying().(*types.Struct); isStruct {
		for field := range fields.Fields() {
			if field.Exported() {
				add(".%s field %s, embedded %v", field.Name(), spell(field.Type()), field.Embedded())
			}
		}
	} else {
		add(" is %s", spell(object.Type().Underlying()))
	}
	for receiver, of := range map[string]types.Type{"value": object.Type(), "pointer": types.NewPointer(object.Type())} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				add(".%s on a %s %s", method.Obj().Name(), receiver, spell(method.Type()))
			}
		}
	}
	return lines
}

// spell writes a type without aliases and the names of parameters, which programs cannot tell apart.
func spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return spellNamed(t)
	case *types.Pointer:
		return "*" + spell(t.Elem())
	case *types.Slice:
		return "[]" + spell(t.Elem())
	case *types.Signature:
		dots := map[bool]string{true: "..."}[t.Variadic()]
		return "func(" + spell(t.Params()) + dots + ") (" + spell(t.Results()) + ")"
	case *types.Tuple:
		var parts []string
		for v := range t.Variables() {
			parts = append(parts, spell(v.Type()))
		}
		return strings.Join(parts, ", ")
	case *types.Interface:
		var parts []string
		for method := range t.Methods() {
			parts = append(parts, method.Name()+" "+spell(method.Type()))
		}
		return "interface{" + strings.Join(parts, "; ") + "}"
	default:
		return t.String()
	}
}

func spellNamed(t *types.Named) string {
	name := t.Obj().Name()
	if pkg := t.Obj().Pkg(); pkg != nil {
		path := strings.TrimPrefix(pkg.Path(), module)
		if exporter, ok := moved[path]; ok {
			path = exporter
		}
		name = path + "." + name
	}
	for argument := range t.TypeArgs().Types() {
		name += "[" + spell(argument) + "]"
	}
	return name
}
