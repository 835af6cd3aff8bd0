package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/catalog"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/app/internal/userdir"
)

// wholeGame is a folder or a disc whose archives have been listed.
type wholeGame struct {
	*catalog.Game
	catalog *catalog.Catalog
	disc    *document.Document // nil for a folder
}

// useGame reads a game for use. Its copies are compared only if that is wanted.
func useGame(ctx context.Context, out console, path string, copies bool, use func(wholeGame) error) (err error) {
	store := document.Store(userdir.Unsaved())
	g := wholeGame{Game: catalog.OfFolder(path, store)}
	if !document.IsFolder(path) {
		file, err := out.open(path)
		if err != nil {
			return err
		}
		g.disc = document.Edit(file, store)
		defer g.disc.Close()
		if !games.Of(file.Contents.Format).IsDisc() {
			return fmt.Errorf("%s is neither a folder nor a disc image", path)
		}
		g.Game = catalog.OfDisc(g.disc, store)
	}
	defer g.Close()
	g.NoCopies = !copies
	if g.catalog, err = g.Read(ctx, nil); err != nil {
		return err
	}
	if len(g.catalog.Archives) == 0 {
		return fmt.Errorf("%s holds no archive", path)
	}
	return use(g)
}

// gameExport is export for every archive of a game. One that fails stops no other.
type gameExport struct {
	console
	patterns           []string
	entryType, palette string
	once               bool

	report   exportReport
	failures []error
}

func (x *gameExport) run(ctx context.Context, path, folder string, options content.ExportOptions) error {
	x.report.Files = []exportedFile{}
	return useGame(ctx, x.console, path, x.once, func(g wholeGame) error {
		items, err := g.catalog.Select(x.patterns, x.entryType)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if x.once {
			items = g.catalog.Distinct(items)
		}
		for _, a := range g.catalog.Archives {
			if a.Err != nil {
				x.failures = append(x.failures, fmt.Errorf("%s: %w", g.PathOf(a), a.Err))
			}
		}
		export := catalog.Export{ExportOptions: options, Items: items, Done: x.done}
		export.Failed = func(_ *catalog.Archive, err error) { x.failures = append(x.failures, err) }
		export.Prepare = func(v *asset.View) error { return choosePalette(v, x.palette) }
		return g.Export(ctx, g.catalog, folder, export)
	})
}

func (x *gameExport) done(a *catalog.Archive, file *document.File, results []content.Exported) {
	report, err := reportExport(x.console, file, results)
	for _, written := range report.Files {
		written.Archive = a.Name
		x.report.Files = append(x.report.Files, written)
	}
	x.report.Notes = append(x.report.Notes, report.Notes...)
	x.failures = append(x.failures, err)
}

func replaceEverywhereCommand() *cobra.Command {
	var output string
	var differing bool
	command := &cobra.Command{
		Use:   "replace-everywhere GAME ENTRY FILE...",
		Short: "Replace every copy of an asset in a folder or on a disc; all archives are saved, or none",
		Args:  cobra.MinimumNArgs(3),
	}
	options := importFlags(command)
	command.Flags().StringVarP(&output, "output", "o", "", "of a disc: save to this image, and leave the disc as it is")
	command.Flags().BoolVar(&differing, "differing", false, "replace all of that name, even if their contents differ")
	command.RunE = does(func(ctx context.Context, out console, args []string) error {
		if output != "" && document.IsFolder(args[0]) {
			return fmt.Errorf("%s is a folder, which is changed in place; -o is for a disc", args[0])
		}
		files, err := gather(ctx, args[2:])
		if err != nil {
			return err
		}
		document.Store(userdir.Unsaved()).SettleBatches() // or a run that was killed would leave two versions
		return useGame(ctx, out, args[0], true, func(g wholeGame) error {
			items, err := copiesOf(g.catalog, args[1], differing)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			edit, err := g.Replace(ctx, items, files, options(), nil)
			if err == nil && g.disc != nil && (output != "" || edit.Archives != nil) {
				err = g.disc.Save(ctx, cmp.Or(output, g.Path()), nil)
			}
			if err == nil {
				reportEverywhere(out, g.catalog, items[0].Name, edit)
			}
			return err
		})
	})
	return command
}

// copiesOf finds the one asset that a pattern names.
func copiesOf(c *catalog.Catalog, pattern string, differing bool) ([]*catalog.Item, error) {
	items, err := c.Select([]string{pattern}, "")
	if err != nil {
		return nil, err
	}
	distinct := c.Distinct(items)
	isOther := func(it *catalog.Item) bool {
		return it.Type.Code != items[0].Type.Code || !strings.EqualFold(it.Name, items[0].Name)
	}
	if at := slices.IndexFunc(distinct, isOther); at >= 0 {
		const several = "%q matches several assets, such as %s (%s) and %s (%s); give the key of one"
		return nil, fmt.Errorf(several, pattern, items[0].Name, items[0].Key, distinct[at].Name, distinct[at].Key)
	}
	if len(distinct) > 1 && !differing {
		const versions = "%s has %d versions, such as those in %s and %s; --differing replaces them all"
		return nil, fmt.Errorf(versions, items[0].Name, len(distinct),
			distinct[0].Archive.Name, distinct[1].Archive.Name)
	}
	return items, nil
}

func reportEverywhere(out console, c *catalog.Catalog, name string, edit *catalog.Edit) {
	for _, a := range c.Archives {
		if a.Err != nil {
			out.warn("%s may hold a copy that was missed: %v", a.Name, a.Err)
		}
	}
	for _, note := range edit.Notes {
		out.note("%s", note.Words)
	}
	for _, a := range edit.Archives {
		out.say("Replaced %s in %s", name, a.Name)
	}
	if edit.Archives == nil {
		out.say("Nothing changed.")
	}
}
