// Command rummage-cli lists, exports, edits and checks game archives, by the same rules as the window.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/release"
)

const (
	exitFailed = 1
	exitUsage  = 2
)

func main() {
	// An interrupt cancels, so that a save clears up after itself. A second one kills.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "rummage-cli",
		Short: "List, export, edit and check HIP/HOP, HO, VPP and HPI archives, and disc images",
		Long: `List, export, edit and check HIP/HOP, HO, VPP and HPI archives, and disc images.

An ENTRY is a key, as list shows it; failing that, a name or glob in any letter case.
Without -o an edit saves in place, and the first one keeps the original as a .bak.
So does the first pack over a file that is there.`,
		Version:       release.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		listCommand(), exportCommand(),
		replaceCommand(), addCommand(), updateCommand(), removeCommand(), renameCommand(), loopCommand(),
		unpackCommand(), packCommand(), gatherCommand(),
		fieldsCommand(), setCommand(), duplicateCommand(),
		replaceEverywhereCommand(), modCommand(), playCommand(),
		checkCommand(), diffCommand(), findCommand(), demoCommand(),
	)
	root.PersistentFlags().Var(content.CodePageFlag{}, "encoding", content.CodePageHelp)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if len(args) == 0 {
		root.SetOut(stderr)
		_ = root.Help() // there is nowhere left to report to
		return exitUsage
	}
	command, err := root.ExecuteContextC(ctx)
	var failed failure
	switch {
	case err == nil:
		return 0
	case !errors.As(err, &failed):
		fmt.Fprintf(stderr, "rummage-cli: %s\nusage: %s\nSee '%s --help'.\n", printableLines(err.Error()), command.UseLine(), command.CommandPath())
		return exitUsage
	case !errors.Is(err, errReported):
		fmt.Fprintf(stderr, "rummage-cli: %s\n", printableLines(err.Error()))
	}
	return exitFailed
}

// failure is an error of the work itself. Any other is one of usage.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// errReported ends with exit status 1 when all has been said.
var errReported = errors.New("reported")

// does wraps a command's work.
func does(work func(ctx context.Context, out console, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		if err := work(command.Context(), console{command.OutOrStdout(), command.ErrOrStderr()}, args); err != nil {
			return failure{err}
		}
		return nil
	}
}

// reads is does for work on the archive that is the first argument. work is given the others.
func reads(work func(ctx context.Context, out console, file *document.File, args []string) error) func(*cobra.Command, []string) error {
	return does(func(ctx context.Context, out console, args []string) error {
		file, err := out.open(args[0])
		if err != nil {
			return err
		}
		defer file.Close()
		return work(ctx, out, file, args[1:])
	})
}
