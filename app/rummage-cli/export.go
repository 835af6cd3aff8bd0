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
	Key  string `json:"key"`
	Path string `json:"path"`
}

const forceHelp = "replace files that are there already"

func exportCommand() *cobra.Command {
	var asJSON bool
	var entryType, folder, palette string
	var options content.ExportOptions
	command := &cobra.Command{
		Use:   "export -o DIR FILE [ENTRY...]",
		Short: "Write entries as PNG, WAV, glTF and text files, or raw",
		Args:  cobra.MinimumNArgs(1),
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
			if asJSON {
				return errors.Join(out.encoder().Encode(report), err)
			}
			out.say("Wrote %s to %s", asset.Count(len(report.Files), "file"), folder)
			return err
		}),
	}
	flags := command.Flags()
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
			report.Files = append(report.Files, exportedFile{result.Entry.Key, path})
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
		return report, fmt.Errorf("%s: %s not written; --force replaces the files in the way", file.Path, asset.Count(failed, "entry"))
	case failed > 0:
		return report, fmt.Errorf("%s: %s not written", file.Path, asset.Count(failed, "entry"))
	}
	return report, nil
}
