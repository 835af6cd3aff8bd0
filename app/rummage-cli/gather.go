package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

type gatherReport struct {
	Files   []string     `json:"files"`
	Stock   int          `json:"stock"`
	Missing []asset.Lack `json:"missing"`
	Notes   asset.Notes  `json:"notes,omitempty"`
}

func gatherCommand() *cobra.Command {
	var asJSON bool
	var output string
	var also []string
	command := &cobra.Command{
		Use:   "gather -o OUT.vpp FILE [LEVEL]",
		Short: "Copy a Red Faction level and what it uses, but for the game's own files, into a new VPP",
		Args:  cobra.RangeArgs(1, 2),
		RunE: reads(func(ctx context.Context, out console, file *document.File, args []string) error {
			view := viewOf(file)
			level, err := chooseLevel(view, args)
			if err != nil {
				return fmt.Errorf("%s: %w", file.Path, err)
			}
			if file.Is(output) {
				return fmt.Errorf("%s is the archive to gather from: choose another name", output)
			}
			bundle, err := content.SaveBundle(ctx, view, level, also, output, nil)
			if err != nil {
				return err
			}
			for _, lack := range bundle.Missing {
				out.warn("%s is missing; %s uses it", lack.Name, lack.User)
			}
			for _, note := range bundle.Notes {
				out.note("%s", note.Words)
			}
			if asJSON {
				missing := append([]asset.Lack{}, bundle.Missing...)
				report := gatherReport{asset.Keys(bundle.Entries()), bundle.Stock, missing, bundle.Notes}
				return out.encoder().Encode(report)
			}
			out.say("Gathered %s into %s; %d of the game's own left out, %d missing",
				asset.Count(len(bundle.Entries()), "file"), output, bundle.Stock, len(bundle.Missing))
			return nil
		}),
	}
	flags := command.Flags()
	flags.StringVarP(&output, "output", "o", "", "the archive to write")
	flags.StringArrayVar(&also, "from", nil, "also look in this archive or folder, such as the game's; may be repeated")
	flags.BoolVar(&asJSON, "json", false, "print what was gathered and what is missing as JSON")
	cobra.CheckErr(command.MarkFlagRequired("output"))
	return command
}

// chooseLevel takes the archive's only level if none is named.
func chooseLevel(v *asset.View, args []string) (*archive.Entry, error) {
	if len(args) > 0 {
		return content.SelectOne(v.Contents, args[0])
	}
	levels := slices.DeleteFunc(slices.Clone(v.Entries()), func(e *archive.Entry) bool {
		return v.Type(e).Gather == nil
	})
	switch len(levels) {
	case 0:
		return nil, errors.New("it holds no Red Faction level")
	case 1:
		return levels[0], nil
	}
	return nil, fmt.Errorf("it holds %d levels: name one, such as %s", len(levels), levels[0].Name)
}
