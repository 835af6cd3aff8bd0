package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"rummage/app/internal/content"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/document"
	"rummage/formats/archive"
)

// editing is an edit in progress: a draft of the archive that is the first argument.
type editing struct {
	console
	view  *content.View // the archive as it was
	draft *archive.Contents
	done  []string // said once the save has made it true
}

func (e *editing) did(format string, args ...any) {
	e.done = append(e.done, fmt.Sprintf(format, args...))
}

func (e *editing) notes(about string, notes []string) {
	for _, note := range notes {
		e.note("%s: %s", about, note)
	}
}

// edits completes a command that changes an archive, and saves it unless the change fails.
func edits(command *cobra.Command, change func(ctx context.Context, e *editing, args []string) error) *cobra.Command {
	var output string
	command.Flags().StringVarP(&output, "output", "o", "", "save to this file, and leave the archive as it is")
	command.RunE = does(func(ctx context.Context, out console, args []string) error {
		file, err := out.open(args[0])
		if err != nil {
			return err
		}
		defer file.Close()
		e := &editing{console: out, view: viewOf(file), draft: file.Contents.Clone()}
		if err := change(ctx, e, args[1:]); err != nil {
			return fmt.Errorf("%s: %w", file.Path, err)
		}
		return e.save(ctx, file, cmp.Or(output, file.Path))
	})
	return command
}

func (e *editing) save(ctx context.Context, file *document.File, path string) error {
	if document.Same(e.draft, file.Contents) {
		e.done = []string{"Nothing changed."}
		if file.Is(path) {
			e.say("%s", e.done[0])
			return nil
		}
	}
	known := content.Advice(file.Contents, file.Path)
	saved, err := file.Save(ctx, e.draft, path, nil)
	if err != nil {
		return err
	}
	defer saved.Close()
	for _, line := range e.done {
		e.say("%s", line)
	}
	for _, p := range content.NewAdvice(saved.Contents, path, known) {
		e.warn("%s: %s", path, describe(saved.Contents, p))
	}
	return nil
}

// importFlags adds the choices that replace, add and update share.
func importFlags(command *cobra.Command) func() content.ImportOptions {
	var o content.ImportOptions
	var loop, once bool
	flags := command.Flags()
	flags.BoolVar(&o.Raw, "raw", false, "take the file's bytes as they are")
	flags.BoolVar(&o.Pictures.KeepNewSize, "keep-size", false, "keep a picture's own size, where the platform permits")
	flags.BoolVar(&o.Pictures.KeepTransparency, "keep-transparency", false, "change a picture's format, where the original's cannot hold its transparency")
	flags.BoolVar(&loop, "loop", false, "make the sound loop")
	flags.BoolVar(&once, "no-loop", false, "make the sound play once")
	command.MarkFlagsMutuallyExclusive("loop", "no-loop")
	return func() content.ImportOptions {
		if loop {
			o.Sounds.Loop = sounds.LoopOn
		} else if once {
			o.Sounds.Loop = sounds.LoopOff
		}
		return o
	}
}

func gather(ctx context.Context, paths []string) ([]content.File, error) {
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
	command.MarkFlagsMutuallyExclusive("track", "raw")
	command.PreRunE = func(*cobra.Command, []string) error {
		if command.Flags().Changed("track") && *track < 1 {
			return errors.New("--track counts from 1")
		}
		return nil
	}
	return edits(command, func(ctx context.Context, e *editing, args []string) error {
		entry, err := content.SelectOne(e.draft, args[0])
		if err != nil {
			return err
		}
		files, err := gather(ctx, args[1:])
		if err != nil {
			return err
		}
		label, o := content.Label(e.draft, entry), options()
		if *track > 0 && content.KindOf(entry) != content.Sound {
			return fmt.Errorf("%s is not a sound, so it has no tracks", label)
		}
		o.Sounds.Track = cmp.Or(*track, exportedTrack(e.draft, entry, files), 1) - 1
		notes, err := content.Replace(ctx, e.draft, entry.Key, files, o)
		if errors.Is(err, content.ErrMismatch) {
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

// exportedTrack is the track of an entry, from 1, that a file is named as the export of, or 0.
func exportedTrack(c *archive.Contents, entry *archive.Entry, files []content.File) int {
	if m := content.MatchFiles(c, files[:1], entry.Place)[0]; m.Entry == entry && m.Frames != nil {
		return m.Frames[0] + 1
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
		if o.Place, err = content.FindPlace(e.draft, *into); err != nil {
			return err
		}
		files, err := gather(ctx, args)
		if err != nil {
			return err
		}
		var failures []error
		for _, m := range content.Additions(e.draft, files, o) {
			o.Place = m.Place
			added, notes, err := content.Add(ctx, e.draft, m.Files, o)
			if err != nil {
				failures = append(failures, fmt.Errorf("%s cannot be added: %w", m.Files[0].Name, err))
				continue
			}
			e.notes(m.Files[0].Name, notes)
			e.did("Added %s", content.Label(e.draft, added))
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
				e.did("Added %s", content.Label(e.draft, e.draft.Entry(result.Key)))
			case result.Key != "":
				e.did("Replaced %s", content.Label(e.draft, e.draft.Entry(result.Key)))
			}
		}
		return errors.Join(failures...)
	})
}

func (e *editing) warnIfInUse(ctx context.Context, entries []*archive.Entry) error {
	warnings, err := e.view.InUse(ctx, entries)
	for _, warning := range warnings {
		e.warn("%s", warning)
	}
	return err
}

func removeCommand() *cobra.Command {
	command := &cobra.Command{Use: "remove ARCHIVE ENTRY...", Short: "Remove entries", Args: cobra.MinimumNArgs(2)}
	return edits(command, func(ctx context.Context, e *editing, args []string) error {
		entries, err := content.Select(e.draft, args, "")
		if err != nil {
			return err
		}
		if err := e.warnIfInUse(ctx, entries); err != nil {
			return err
		}
		notes, err := content.Remove(e.draft, entries)
		e.notes("note", notes)
		for _, entry := range entries {
			e.did("Removed %s", content.Label(e.draft, entry))
		}
		return err
	})
}

func renameCommand() *cobra.Command {
	command := &cobra.Command{Use: "rename ARCHIVE ENTRY NAME", Short: "Rename an entry", Args: cobra.ExactArgs(3)}
	return edits(command, func(ctx context.Context, e *editing, args []string) error {
		entry, err := content.SelectOne(e.draft, args[0])
		if err != nil {
			return err
		}
		renamed, err := content.Rename(e.draft, entry, args[1])
		if err != nil {
			return fmt.Errorf("%s cannot be renamed: %w", content.Label(e.draft, entry), err)
		}
		e.did("Renamed %s to %s", content.Label(e.draft, entry), content.Label(e.draft, renamed))
		if !e.draft.Format.NameIsIdentity || renamed.Key == entry.Key {
			return nil
		}
		e.warn("the ID hangs on the name, so whatever refers to %s will no longer find it", entry.Key)
		return e.warnIfInUse(ctx, []*archive.Entry{entry})
	})
}
