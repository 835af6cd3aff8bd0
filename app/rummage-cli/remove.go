package main

import (
	"context"
	"fmt"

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

func renameCommand() *cobra.Command {
	command := &cobra.Command{Use: "rename ARCHIVE ENTRY NAME", Short: "Rename an entry", Args: cobra.ExactArgs(3)}
	return edits(command, func(ctx context.Context, e *editing, args []string) error {
		entry, err := content.SelectOne(e.draft.Contents, args[0])
		if err != nil {
			return err
		}
		renamed, err := content.Rename(e.draft, entry, args[1])
		if err != nil {
			return fmt.Errorf("%s cannot be renamed: %w", asset.Label(e.draft.Contents, entry), err)
		}
		e.did("Renamed %s to %s", asset.Label(e.draft.Contents, entry), asset.Label(e.draft.Contents, renamed))
		if !e.draft.Format.NameIsIdentity || renamed.Key == entry.Key {
			return nil
		}
		e.warn("the ID hangs on the name, so whatever refers to %s will no longer find it", entry.Key)
		return e.warnIfInUse(ctx, []*archive.Entry{entry})
	})
}

func (e *editing) warnIfInUse(ctx context.Context, entries []*archive.Entry) error {
	warnings, err := content.InUse(ctx, e.view, entries)
	for _, warning := range warnings {
		e.warn("%s", warning.Words)
	}
	return err
}
