package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/unpacked"
)

func unpackCommand() *cobra.Command {
	var force bool
	command := &cobra.Command{
		Use:   "unpack ARCHIVE DIR",
		Short: "Write every entry's bytes, and a manifest that pack rebuilds from",
		Args:  cobra.ExactArgs(2),
		RunE: reads(func(ctx context.Context, out console, file *document.File, args []string) error {
			results, err := unpacked.Unpack(ctx, file.Contents, args[0], force, nil)
			report, failed := reportExport(out, file, results)
			if errors.Is(err, content.ErrExists) {
				err = fmt.Errorf("%w; --force replaces it", err)
			}
			if err != nil {
				return errors.Join(failed, fmt.Errorf("%s: %w", file.Path, err))
			}
			out.say("Unpacked %s to %s", asset.Count(len(report.Files), "entry"), args[0])
			return failed
		}),
	}
	command.Flags().BoolVarP(&force, "force", "f", false, forceHelp)
	return command
}

func packCommand() *cobra.Command {
	var variant string
	command := &cobra.Command{
		Use:   "pack DIR OUT",
		Short: "Build an archive from an unpacked folder, a HipHopTool folder or plain files",
		Args:  cobra.ExactArgs(2),
		RunE: does(func(ctx context.Context, out console, args []string) error {
			packed, err := unpacked.Pack(ctx, args[0], variant, args[1])
			if err != nil {
				return err
			}
			for _, note := range packed.Notes {
				out.note("%s", note.Words)
			}
			saved, err := document.Create(ctx, packed.Contents, args[1], nil)
			if err != nil {
				return err
			}
			defer saved.Close()
			problems, err := content.Problems(ctx, viewOf(saved))
			out.tell(saved, problems)
			out.say("Packed %s into %s", asset.Count(len(saved.Contents.Entries()), "entry"), args[1])
			return err
		}),
	}
	command.Flags().StringVar(&variant, "format", "", "for plain files: vpp, hpi1, hpi2, or a game such as hip-bfbb-gc (default: by OUT's extension)")
	return command
}
