package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
)

// editing is an edit in progress: a draft of the archive that is the first argument.
type editing struct {
	console
	view  *asset.View // the archive as it was
	draft *asset.View
	found asset.Notes  // by the review
	done  []string     // said once the save has made it true
	then  func() error // what is to follow the save, or nil
}

func (e *editing) did(format string, args ...any) {
	e.done = append(e.done, fmt.Sprintf(format, args...))
}

func (e *editing) notes(about string, notes asset.Notes) {
	for _, note := range notes {
		e.note("%s: %s", about, note.Words)
	}
}

// edits completes a command that changes an archive, and saves it unless the change fails.
func edits(command *cobra.Command, change func(ctx context.Context, e *editing, args []string) error) *cobra.Command {
	var output, palette string
	if command.Flags().Lookup("keep-size") != nil { // it takes pictures
		command.Flags().StringVar(&palette, "palette", "", paletteHelp)
	}
	command.Flags().StringVarP(&output, "output", "o", "", "save to this file, and leave the archive as it is")
	command.RunE = reads(func(ctx context.Context, out console, file *document.File, args []string) error {
		e := &editing{console: out, view: viewOf(file)}
		if err := choosePalette(e.view, palette); err != nil {
			return err
		}
		e.draft = e.view.Of(file.Contents.Clone())
		err := change(ctx, e, args)
		if err == nil {
			e.found, err = content.Review(ctx, e.view, e.draft)
		}
		if errors.Is(err, asset.ErrNoPalette) {
			err = fmt.Errorf("%w (--palette gives it)", err)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", file.Path, err)
		}
		if err := e.save(ctx, file, cmp.Or(output, file.Path)); err != nil || e.then == nil {
			return err
		}
		return e.then()
	})
	return command
}

func (e *editing) save(ctx context.Context, file *document.File, path string) error {
	if document.Same(e.draft.Contents, file.Contents) {
		e.done = []string{"Nothing changed."}
		if file.Is(path) {
			e.say("%s", e.done[0])
			return nil
		}
	}
	saved, err := file.Save(ctx, e.draft.Contents, path, nil)
	if err != nil {
		return err
	}
	defer saved.Close()
	for _, line := range e.done {
		e.say("%s", line)
	}
	e.tell(saved, append(e.found, content.AboutTheFile(viewOf(saved))...))
	return nil
}
