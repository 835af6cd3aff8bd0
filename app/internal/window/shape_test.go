package window

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

const mostFiles, mostMethods = 15, 40

// parseAll parses the Go files of the window and its parts, by their paths.
func parseAll(t *testing.T) map[string]*ast.File {
	files := map[string]*ast.File{}
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err == nil && filepath.Ext(path) == ".go" {
			files[path], err = parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		}
		return err
	})
	if err != nil || files[filepath.Join("tab", "tab.go")] == nil {
		t.Fatalf("the parts were not found: %v", err)
	}
	return files
}

func TestNoPackageOrTypeGrowsTooLarge(t *testing.T) {
	files, methods := map[string]int{}, map[string]int{}
	for path, file := range parseAll(t) {
		folder := filepath.Dir(path)
		files[folder]++
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok && function.Recv != nil {
				methods[folder+" "+strings.TrimPrefix(types.ExprString(function.Recv.List[0].Type), "*")]++
			}
		}
	}
	for folder, count := range files {
		if count > mostFiles {
			t.Errorf("%s has %d files; split it", folder, count)
		}
	}
	for receiver, count := range methods {
		if count > mostMethods {
			t.Errorf("%s has %d methods; split it", receiver, count)
		}
	}
}

// The compiler keeps the parts from the window, and the tab's own parts from the tab. This holds the rest.
func TestOnlyTheWindowKnowsTheTab(t *testing.T) {
	for path, file := range parseAll(t) {
		for _, imported := range file.Imports {
			if filepath.Dir(path) != "." && imported.Path.Value == `"rummage/app/internal/window/tab"` {
				t.Errorf("%s imports the tab; hand it what it needs", path)
			}
		}
	}
}
