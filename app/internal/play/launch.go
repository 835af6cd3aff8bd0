package play

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/mod"
)

// Launcher is how a user starts games.
type Launcher struct {
	DataFolder, CacheFolder string
	Chosen                  string   // the emulator's program, to remember; may be empty
	Options                 []string // for the emulator
	// Without these it is given no pipes, and so outlives Rummage.
	Stdout, Stderr io.Writer
}

// Running is an emulator that has started.
type Running struct {
	*Emulator
	Notes asset.Notes  // all that there is to know of the game with its mods
	Ended <-chan error // nil, or its fault

	process *os.Process
}

// Start runs the emulator of a game's console. Its error may be a [Missing]. progress may be nil.
func (l Launcher) Start(ctx context.Context, combined *mod.Combined, progress document.Progress) (*Running, error) {
	emulator, err := emulatorFor(combined.Game)
	if err == nil && l.Chosen != "" {
		err = emulator.Choose(ctx, l.DataFolder, l.Chosen)
	}
	if err != nil {
		return nil, err
	}
	program, err := emulator.Find(l.DataFolder)
	if err != nil {
		return nil, err
	}
	target, notes, err := emulator.prepare(ctx, combined, l.CacheFolder, progress)
	if err = errors.Join(err, ctx.Err()); err != nil {
		return nil, err
	}
	command := emulator.command(program, target, l.Options...)
	command.Stdout, command.Stderr = l.Stdout, l.Stderr
	if err := command.Start(); err != nil {
		return nil, fmt.Errorf("%s could not be started: %w", program, document.Cause(err))
	}
	ended := make(chan error, 1)
	go func() {
		defer close(ended)
		if err := command.Wait(); err != nil {
			ended <- fmt.Errorf("%s ended with a fault (%w): see that %s starts by itself", emulator.Name, err, program)
		}
	}()
	return &Running{emulator, slices.Concat(combined.Notes, notes), ended, command.Process}, nil
}

// Stop ends the emulator.
func (r *Running) Stop() {
	_ = r.process.Kill() // it may have ended by itself
}
