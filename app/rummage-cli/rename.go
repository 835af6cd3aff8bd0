package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/formats/archive"
)

func renameCommand() *cobra.Command {
	var inPartner bool
	command := &cobra.Command{
		Use:   "rename ARCHIVE ENTRY NAME",
		Short: "Rename an entry",
		Long: `Rename an entry.

In a HIP or HOP its ID changes with its name, and every field of the archive that held the old ID follows.`,
		Args: cobra.ExactArgs(3),
	}
	command.Flags().BoolVar(&inPartner, "partner", false, "make the partner HIP or HOP follow too, in place")
	edits(command, func(ctx context.Context, e *editing, args []string) error {
		entry, err := content.SelectOne(e.draft.Contents, args[0])
		if err != nil {
			return err
		}
		label := asset.Label(e.draft.Contents, entry)
		renamed, err := content.Rename(e.draft, entry, args[1])
		if err != nil {
			return fmt.Errorf("%s cannot be renamed: %w", label, err)
		}
		e.did("Renamed %s to %s", label, asset.Label(e.draft.Contents, renamed))
		if !e.draft.Format.NameIsIdentity || renamed.Key == entry.Key {
			return nil
		}
		return e.seeToUsers(ctx, entry, renamed.Key, inPartner)
	})
	command.MarkFlagsMutuallyExclusive("partner", "output")
	return command
}

// seeToUsers warns of what a new key leaves behind, and has the partner follow if that is asked for.
func (e *editing) seeToUsers(ctx context.Context, entry *archive.Entry, newKey string, inPartner bool) error {
	if e.view.Family.Redirect == nil {
		e.warn("the ID hangs on the name, so whatever refers to %s will no longer find it", entry.Key)
	} else {
		e.warn("the ID hangs on the name: this archive's fields follow, but what else refers to %s will not", entry.Key)
	}
	stranded, err := content.StrandedByRename(ctx, e.view, entry)
	if len(stranded.Others) > 0 {
		e.warn("%s is used by %s.", entry.Name, content.SomeOf(stranded.Others))
	}
	partner := e.view.Companion(asset.Partner)
	switch {
	case len(stranded.InPartner) == 0:
	case inPartner:
		e.then = func() error {
			if err := e.redirect(ctx, partner.Path(), entry.Key, newKey); err != nil {
				return fmt.Errorf("%s still refers to %s: %w", partner.Name, entry.Key, err)
			}
			return nil
		}
	default:
		e.warn("%s is used by %s in %s. With --partner, they follow too.",
			entry.Name, content.SomeOf(stranded.InPartner), partner.Name)
	}
	return err
}

func (c console) redirect(ctx context.Context, path, oldKey, newKey string) error {
	file, err := c.open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	e := &editing{console: c, view: viewOf(file)}
	e.draft = e.view.Of(file.Contents.Clone())
	if err := e.view.Family.Redirect(e.draft.Contents, oldKey, newKey); err != nil {
		return err
	}
	e.did("The fields of %s follow", path)
	return e.save(ctx, file, file.Path)
}

func duplicateCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "duplicate ARCHIVE ENTRY NAME",
		Short: "Copy an object or a table under a new name",
		Args:  cobra.ExactArgs(3),
	}
	return edits(command, func(_ context.Context, e *editing, args []string) error {
		entry, err := content.SelectOne(e.draft.Contents, args[0])
		if err != nil {
			return err
		}
		label := asset.Label(e.draft.Contents, entry)
		added, err := content.Duplicate(e.draft, entry, args[1])
		if err != nil {
			return fmt.Errorf("%s cannot be duplicated: %w", label, err)
		}
		e.did("Duplicated %s as %s", label, asset.Label(e.draft.Contents, added))
		return nil
	})
}
