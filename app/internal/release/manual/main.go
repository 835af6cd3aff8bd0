// Command manual turns the README and docs/ into the web pages that the packages carry.
//
//	go run ./app/internal/release/manual FOLDER
package main

import (
	"bytes"
	_ "embed" // for the page's frame
	"fmt"
	"html/template"
	"io/fs"
	"log"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

var (
	//go:embed page.html
	frameText string
	frame     = template.Must(template.New("page").Parse(frameText))
	markdown  = goldmark.New(
		goldmark.WithExtensions(extension.Table), goldmark.WithParserOptions(parser.WithAutoHeadingID()))
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: manual FOLDER")
	}
	if err := write(os.DirFS("."), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(project fs.FS, folder string) error {
	for _, top := range []string{"README.md", "LICENSE", "docs"} {
		err := fs.WalkDir(project, top, func(name string, found fs.DirEntry, err error) error {
			if err != nil || found.IsDir() {
				return err
			}
			return writeFile(project, name, filepath.Join(folder, published(name)))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func writeFile(project fs.FS, name, to string) error {
	data, err := fs.ReadFile(project, name)
	if err == nil && path.Ext(name) == ".md" {
		data, err = page(name, data)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o755); err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o644)
}

// published is what a file of the project, or a link to one, is called in the manual.
func published(link string) string {
	name, _, _ := strings.Cut(link, "#")
	anchor := link[len(name):]
	switch folder, base := path.Split(name); {
	case strings.Contains(name, ":"):
	case base == "README.md":
		name = folder + "index.html"
	case base == "LICENSE":
		name += ".txt"
	case path.Ext(base) == ".md":
		name = strings.TrimSuffix(name, ".md") + ".html"
	}
	return name + anchor
}

func page(name string, source []byte) ([]byte, error) {
	tree := markdown.Parser().Parse(text.NewReader(source))
	_ = ast.Walk(tree, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // it has no error to give
		if link, is := node.(*ast.Link); is && entering {
			link.Destination = []byte(published(string(link.Destination)))
		}
		return ast.WalkContinue, nil
	})
	var body, whole bytes.Buffer
	if err := markdown.Renderer().Render(&body, source, tree); err != nil {
		return nil, err
	}
	heading, _, _ := strings.Cut(string(source), "\n")
	err := frame.Execute(&whole, struct {
		Title, Top string
		Body       template.HTML
	}{strings.Trim(heading, "# \r"), strings.Repeat("../", strings.Count(name, "/")), template.HTML(body.String())})
	return whole.Bytes(), err
}
