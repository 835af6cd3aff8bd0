package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"rummage/app/internal/mod"
	"rummage/app/internal/play"
	"rummage/app/internal/userdir"
)

func playCommand() *cobra.Command {
	var chosen string
	var noMods bool
	command := &cobra.Command{
		Use:   "play GAME [MOD...] [-- OPTION...]",
		Short: "Start an emulator on a game with mods, and leave the game as it is",
		Long: `Start Dolphin, PCSX2 or xemu on a game with mods, and wait for it to end. GAME is never changed.

With no MOD, those that are ticked in the window apply. Each OPTION goes to the emulator.`,
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 0 || command.ArgsLenAtDash() == 0 {
				return errors.New("play needs a GAME")
			}
			return nil
		},
	}
	command.RunE = does(func(ctx context.Context, out console, args []string) error {
		launcher := play.Launcher{DataFolder: userdir.Data(), CacheFolder: userdir.Cache(), Chosen: chosen}
		if dash := command.ArgsLenAtDash(); dash > 0 {
			args, launcher.Options = args[:dash], args[dash:]
		}
		choice := mod.Choice{Zips: args[1:]}
		if len(args) == 1 && !noMods {
			choice.DataFolder = launcher.DataFolder
		}
		launcher.Stdout, launcher.Stderr = out.stdout, out.stderr
		var running *play.Running
		err := withMods(ctx, args[0], choice, func(combined *mod.Combined) (err error) {
			if running, err = launcher.Start(ctx, combined, nil); err == nil {
				out.warnAll(running.Notes)
			}
			return err
		})
		if errors.As(err, new(play.Missing)) {
			return fmt.Errorf("%w with --emulator", err)
		} else if err != nil {
			return err
		}
		select {
		case err = <-running.Ended:
			return err
		case <-ctx.Done():
			running.Stop()
			return nil
		}
	})
	command.Flags().StringVar(&chosen, "emulator", "", "the emulator's program, which is remembered")
	command.Flags().BoolVar(&noMods, "no-mods", false, "leave out the mods that are ticked in the window")
	return command
}
