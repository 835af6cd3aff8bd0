package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/document"
)

type exportReport struct {
	Files []exportedFile `json:"files"`
	Notes asset.Notes    `json:"notes,omitempty"`
}

type exportedFile struct {
	Archive string `json:"archive,omitempty"` // within a game
	Key     string `json:"key"`
	Path    string `json:"path"`
}

// print passes on the export's error.
func (r exportReport) print(out console, asJSON bool, folder string, err error) error {
	if asJSON {
		return errors.Join(out.encoder().Encode(r), err)
	}
	out.say("Wrote %s to %s", asset.Count(len(r.Files), "file"), folder)
	return err
}

const forceHelp = "replace files that are there already"

func exportCommand() *cobra.Command {
	var asJSON bool
	var entryType, folder, palette string
	var options content.ExportOptions
	command := &cobra.Command{
		Use:   "export -o DIR FILE|FOLDER [ENTRY...]",
		Short: "Write entries as PNG, WAV, glTF and text files, or raw",
		Long: `Write entries as PNG, WAV, glTF and text files, or raw.

Of a folder, each archive under it gets a folder of its own: jf/jf01.HIP goes to DIR/jf/jf01_HIP.
A disc gives its files, or with --inside what its archives hold.`,
		Args: cobra.MinimumNArgs(1),
		RunE: reads(func(ctx context.Context, out console, file *document.File, args []string) error {
			view := viewOf(file)
			entries, err := content.Select(file.Contents, args, entryType)
			if err != nil {
				return fmt.Errorf("%s: %w", file.Path, err)
			}
			if err := choosePalette(view, palette); err != nil {
				return err
			}
			results, err := content.Export(ctx, view, entries, folder, options)
			if err != nil {
				return err
			}
			report, err := reportExport(out, file, results)
			return report.print(out, asJSON, folder, err)
		}),
	}
	var inside, once bool
	ofFile := command.RunE
	ofGame := does(func(ctx context.Context, out console, args []string) error {
		x := gameExport{console: out, patterns: args[1:], entryType: entryType, palette: palette, once: once}
		if err := x.run(ctx, args[0], folder, options); err != nil {
			return err
		}
		return x.report.print(out, asJSON, folder, errors.Join(x.failures...))
	})
	command.RunE = func(command *cobra.Command, args []string) error {
		if inside || once || document.IsFolder(args[0]) {
			return ofGame(command, args)
		}
		return ofFile(command, args)
	}
	flags := command.Flags()
	flags.BoolVar(&inside, "inside", false, "of a disc: go into its archives, as for a folder")
	flags.BoolVar(&once, "once", false, "of a folder or a disc: write identical assets once, for the first archive")
	flags.StringVarP(&folder, "output", "o", "", "the folder to write to; it is created")
	flags.BoolVar(&asJSON, "json", false, "print the files written as JSON")
	flags.BoolVar(&options.Raw, "raw", false, "write the entries' own bytes")
	flags.BoolVar(&options.GIF, "gif", false, "write an animation as one GIF")
	flags.BoolVarP(&options.Overwrite, "force", "f", false, forceHelp)
	flags.StringVar(&entryType, "type", "", typeHelp)
	flags.StringVar(&palette, "palette", "", paletteHelp)
	cobra.CheckErr(errors.Join(command.MarkFlagRequired("output"), command.MarkFlagDirname("output")))
	return command
}

const paletteHelp = "colours for GAF, TNT and 3DO: an entry, a PAL or PCX file, or the game's totala1.hpi"

func choosePalette(view *asset.View, name string) (err error) {
	if name == "" {
		return nil
	}
	if e, notFound := content.SelectOne(view.Contents, name); notFound == nil {
		view.Palette, err = pictures.ReadPalette(e.Data)
	} else {
		view.Palette, _, err = content.LoadPalette(view.Family, name)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// reportExport tells what went wrong, entry by entry. Its error says that something did.
func reportExport(out console, file *document.File, results []content.Exported) (exportReport, error) {
	report := exportReport{Files: []exportedFile{}}
	var failed, inTheWay int
	for _, result := range results {
		for _, path := range result.Paths {
			report.Files = append(report.Files, exportedFile{Key: result.Entry.Key, Path: path})
		}
		report.Notes = append(report.Notes, result.Notes...)
		for _, note := range result.Notes {
			out.warn("%s: %s: %s", file.Path, asset.Label(file.Contents, result.Entry), note.Words)
		}
		if result.Err != nil {
			out.fail("%s: %s: %v", file.Path, asset.Label(file.Contents, result.Entry), result.Err)
			failed++
		}
		if errors.Is(result.Err, content.ErrExists) {
			inTheWay++
		}
	}
	switch {
	case inTheWay > 0:
		return report, fmt.Errorf("%s: %s not written; --force replaces the files in the way",
			file.Path, asset.Count(failed, "entry"))
	case failed > 0:
		return report, fmt.Errorf("%s: %s not written", file.Path, asset.Count(failed, "entry"))
	}
	return report, nil
}
