package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/content/sounds"
	"rummage/audio"
)

func loopCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "loop ARCHIVE ENTRY [START [END]]",
		Short: "Set a sound's loop, in samples, without encoding it again; by default all of it loops",
		Args:  cobra.RangeArgs(2, 4),
	}
	off := command.Flags().Bool("off", false, "make the sound play once")
	track := command.Flags().Int("track", 1, "which of an entry's several sounds, from 1")
	var loop *audio.Loop
	command.PreRunE = func(_ *cobra.Command, args []string) (err error) {
		loop, err = sounds.ParseLoop(strings.Join(args[2:], " "))
		if *off && loop != nil {
			return errors.New("--off takes no START or END")
		}
		if !*off && loop == nil {
			loop = &audio.Loop{}
		}
		return err
	}
	return edits(command, func(ctx context.Context, e *editing, args []string) error {
		entry, err := content.SelectOne(e.draft.Contents, args[0])
		if err != nil {
			return err
		}
		label := asset.Label(e.draft.Contents, entry)
		notes, err := content.SetLoop(ctx, e.draft, entry.Key, *track-1, loop)
		if err != nil {
			return fmt.Errorf("%s: %w", label, err)
		}
		e.notes(label, notes)
		e.did("Changed the loop of %s", label)
		return nil
	})
}
