package main

import (
	"context"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/formats/archive"
)

func removeCommand() *cobra.Command {
	command := &cobra.Command{Use: "remove ARCHIVE ENTRY...", Short: "Remove entries", Args: cobra.MinimumNArgs(2)}
	return edits(command, func(ctx context.Context, e *editing, args []string) error {
		entries, err := content.Select(e.draft.Contents, args, "")
		if err != nil {
			return err
		}
		if err := e.warnIfInUse(ctx, entries); err != nil {
			return err
		}
		for _, entry := range entries {
			e.did("Removed %s", asset.Label(e.draft.Contents, entry))
		}
		return content.Remove(e.draft, entries)
	})
}

func (e *editing) warnIfInUse(ctx context.Context, entries []*archive.Entry) error {
	warnings, err := content.InUse(ctx, e.view, entries)
	for _, warning := range warnings {
		e.warn("%s", warning.Words)
	}
	return err
}
