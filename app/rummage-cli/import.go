package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/formats/archive"
)

// importFlags adds the choices that replace, add and update share.
func importFlags(command *cobra.Command) func() asset.ImportOptions {
	var o asset.ImportOptions
	var loop, once bool
	flags := command.Flags()
	flags.BoolVar(&o.Raw, "raw", false, "take the file's bytes as they are")
	flags.BoolVar(&o.KeepNewSize, "keep-size", false, "keep a picture's own size, where the platform permits")
	flags.BoolVar(&o.KeepTransparency, "keep-transparency", false,
		"change a picture's format, where the original's cannot hold its transparency")
	flags.BoolVar(&o.LeaveTextures, "no-textures", false, "take a glTF model without its textures")
	flags.BoolVar(&o.MatchLoudness, "match-loudness", false, "make a sound as loud as the one that it replaces")
	flags.BoolVar(&loop, "loop", false, "make the sound loop")
	flags.BoolVar(&once, "no-loop", false, "make the sound play once")
	command.MarkFlagsMutuallyExclusive("loop", "no-loop")
	return func() asset.ImportOptions {
		if loop {
			o.Loop = asset.LoopOn
		} else if once {
			o.Loop = asset.LoopOff
		}
		return o
	}
}

func gather(ctx context.Context, paths []string) ([]asset.File, error) {
	gathered := content.Gather(ctx, paths)
	if len(gathered.Files) == 0 && len(gathered.Failures) == 0 {
		return nil, fmt.Errorf("%s holds no files", paths[0])
	}
	return gathered.Files, errors.Join(gathered.Failures...)
}

func replaceCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "replace ARCHIVE ENTRY FILE...",
		Short: "Replace an entry with a file, converting it; several files are frames",
		Args:  cobra.MinimumNArgs(3),
	}
	options := importFlags(command)
	track := command.Flags().Int("track", 0, "which of an entry's several sounds, from 1 (default: the one that FILE was exported from, or the first)")
	sequence := command.Flags().String("sequence", "",
		"which sequence of a GAF (default: the one that FILE is named after)")
	command.MarkFlagsMutuallyExclusive("track", "raw")
	command.PreRunE = func(*cobra.Command, []string) error {
		if command.Flags().Changed("track") && *track < 1 {
			return errors.New("--track counts from 1")
		}
		return nil
	}
	return edits(command, func(ctx context.Context, e *editing, args []string) error {
		entry, err := content.SelectOne(e.draft.Contents, args[0])
		if err != nil {
			return err
		}
		files, err := gather(ctx, args[1:])
		if err != nil {
			return err
		}
		label, o := asset.Label(e.draft.Contents, entry), options()
		o.Sequence = asset.Sequence{Name: *sequence, Named: *sequence != ""}
		switch isSound := e.draft.Type(entry).Kind == asset.Sounds; {
		case *track > 0 && !isSound:
			return fmt.Errorf("%s is not a sound, so it has no tracks", label)
		case *track > 0:
			o.Track = *track - 1
		case isSound:
			o.Track = exportedTrack(e.draft, entry, files)
		}
		notes, err := content.Replace(ctx, e.draft, entry.Key, files, o)
		if errors.Is(err, asset.ErrMismatch) {
			err = fmt.Errorf("%w (--raw takes any bytes)", err)
		}
		if err != nil {
			return fmt.Errorf("%s cannot replace %s: %w", args[1], label, err)
		}
		e.notes(args[1], notes)
		e.did("Replaced %s", label)
		return nil
	})
}

// exportedTrack is the track of an entry, from 0, that a file is named as the export of, or else the first.
func exportedTrack(v *asset.View, entry *archive.Entry, files []asset.File) int {
	if m := content.MatchFiles(v, files[:1], entry.Place)[0]; m.Entry == entry && m.Frames != nil {
		return m.Frames[0]
	}
	return 0
}

func addCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "add ARCHIVE FILE...",
		Short: "Add files or folders as new entries, converting them",
		Args:  cobra.MinimumNArgs(2),
	}
	options := importFlags(command)
	entryType := command.Flags().String("type", "", "the new entries' type, such as SNDS, MODL or vbm")
	into := command.Flags().String("into", "", "the layer, parcel or folder, by its number, name or path")
	return edits(command, func(ctx context.Context, e *editing, args []string) (err error) {
		o := options()
		o.Type = *entryType
		if o.Place, err = content.FindPlace(e.draft.Contents, *into); err != nil {
			return err
		}
		files, err := gather(ctx, args)
		if err != nil {
			return err
		}
		var failures []error
		for _, m := range content.Additions(e.draft.Contents, files, o) {
			o.Place = m.Place
			added, err := content.Add(ctx, e.draft, m.Files, o)
			if err != nil {
				failures = append(failures, fmt.Errorf("%s cannot be added: %w", m.Files[0].Name, err))
				continue
			}
			e.notes(m.Files[0].Name, added.Notes)
			e.did("Added %s", asset.Label(e.draft.Contents, added.Entry))
		}
		return errors.Join(failures...)
	})
}

func updateCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "update ARCHIVE FILE...",
		Short: "Take edited exports back: each file replaces the entry that it is named after, or is added",
		Args:  cobra.MinimumNArgs(2),
	}
	options := importFlags(command)
	return edits(command, func(ctx context.Context, e *editing, args []string) error {
		files, err := gather(ctx, args)
		if err != nil {
			return err
		}
		results, err := content.Drop(ctx, e.draft, e.view, content.MatchFiles(e.draft, files, ""), options(), nil)
		failures := []error{err}
		for _, result := range results {
			e.notes(result.File, result.Notes)
			switch {
			case result.Err != nil:
				failures = append(failures, fmt.Errorf("%s: %w", result.File, result.Err))
			case result.Added:
				e.did("Added %s", asset.Label(e.draft.Contents, e.draft.Entry(result.Key)))
			case result.Key != "":
				e.did("Replaced %s", asset.Label(e.draft.Contents, e.draft.Entry(result.Key)))
			}
		}
		return errors.Join(failures...)
	})
}
