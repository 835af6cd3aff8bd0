package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/mod"
)

func modCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "mod make|show|apply",
		Short: "Make a mod of what changed in a game, show one, or apply several",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return errors.New("mod needs make, show or apply") },
	}
	command.AddCommand(modMakeCommand(), modShowCommand(), modApplyCommand())
	return command
}

func (c console) warnAll(notes asset.Notes) {
	for _, note := range notes {
		c.warn("%s", note.Words)
	}
}

func requireOutput(command *cobra.Command, output *string, usage string) {
	command.Flags().StringVarP(output, "output", "o", "", usage)
	command.PreRunE = func(*cobra.Command, []string) error {
		if *output == "" {
			return fmt.Errorf("-o is needed: %s", usage)
		}
		return nil
	}
}

func modMakeCommand() *cobra.Command {
	var output string
	var about mod.About
	command := &cobra.Command{
		Use:   "make -o MOD.zip ORIGINAL CHANGED",
		Short: "Write a mod that holds only what differs between two games",
		Long: `Write a mod that holds only what differs between two games, asset by asset.

ORIGINAL and CHANGED are each a disc image, a game's folder or one archive, and the mod
is a zip that Heavy Mod Manager installs too. For Red Faction and Total Annihilation it is
a .vpp or a .ufo of the new and changed files, which those games load by themselves.`,
		Args: cobra.ExactArgs(2),
		RunE: does(func(ctx context.Context, out console, args []string) error {
			about.Name = cmp.Or(about.Name, mod.NameFrom(output))
			made, err := makeMod(ctx, args[0], args[1], output, about)
			if err != nil {
				return err
			}
			out.warnAll(made.Notes)
			out.say("Made %s, with %s", output, asset.Count(made.Changes, "change"))
			return nil
		}),
	}
	requireOutput(command, &output, "the mod to write")
	command.Flags().StringVar(&about.Name, "name", "", "the mod's name (default: its file's)")
	command.Flags().StringVar(&about.Author, "author", "", "who made it")
	command.Flags().StringVar(&about.Description, "description", "", "what it does")
	return command
}

func makeMod(ctx context.Context, original, changed, output string, about mod.About) (mod.Made, error) {
	source := mod.Source{Path: changed, Original: original}
	if info, err := os.Stat(changed); err != nil || !info.IsDir() {
		file, err := content.Open(changed)
		if err != nil {
			return mod.Made{}, err
		}
		defer file.Close()
		source.Own = document.State{File: file, Contents: file.Contents, Name: filepath.Base(changed)}
	}
	survey, err := source.Survey()
	if err != nil {
		return mod.Made{}, err
	}
	source.Place = survey.Place
	made, err := source.Save(ctx, about, output, nil)
	if survey.Place != "" {
		made.Notes.Warn(mod.CodeGuessed, "", "%s lies in no game, so it is taken for %s", changed, survey.Place)
	}
	return made, err
}

type modsReport struct {
	Mods []shownMod `json:"mods"`
}

type shownMod struct {
	Path        string       `json:"path"`
	Name        string       `json:"name"`
	Author      string       `json:"author"`
	Description string       `json:"description"`
	Game        string       `json:"game"`
	Changes     []mod.Change `json:"changes"`
	LeftOut     []string     `json:"leftOut,omitempty"`
}

func modShowCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "show MOD...",
		Short: "List what mods copy, merge, remove and patch",
		Args:  cobra.MinimumNArgs(1),
		RunE: does(func(_ context.Context, out console, args []string) error {
			var report modsReport
			for _, path := range args {
				m, err := mod.Open(path)
				if err != nil {
					return err
				}
				shown := shownMod{m.Path, m.Name, m.Author, m.Description, m.Game.String(), m.Details(), m.Unused}
				m.Close()
				report.Mods = append(report.Mods, shown)
				if !asJSON {
					printMod(out, shown)
				}
			}
			if asJSON {
				return out.encoder().Encode(report)
			}
			return nil
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func printMod(out console, m shownMod) {
	if m.Author != "" {
		m.Name += ", by " + m.Author
	}
	out.say("%s: %s, for %s", m.Path, m.Name, m.Game)
	for line := range strings.Lines(m.Description) {
		out.say("  %s", strings.TrimSpace(line))
	}
	for _, change := range m.Changes {
		out.say("%s", change)
	}
	for _, unused := range m.LeftOut {
		out.say("%-6s  its %s", "ignore", unused)
	}
}

type applyReport struct {
	Clashes  []reportedClash `json:"clashes"`
	Warnings asset.Notes     `json:"warnings"`
}

type reportedClash struct {
	File string   `json:"file"`
	Key  string   `json:"key"`
	Row  string   `json:"row,omitempty"`
	Name string   `json:"name,omitempty"`
	Mods []string `json:"mods"`
}

func modApplyCommand() *cobra.Command {
	var output string
	var asJSON bool
	command := &cobra.Command{
		Use:   "apply -o OUT GAME MOD...",
		Short: "Write a copy of a game with mods merged into it",
		Long: `Write a copy of a game with mods merged into it. GAME is never changed.

GAME is a disc image or a game's folder, and OUT is of the same kind. Mods apply in the
order given. Where two change the same thing the later wins, with a warning.`,
		Args: cobra.MinimumNArgs(2),
		RunE: does(func(ctx context.Context, out console, args []string) error {
			if name := sameFileAmong(output, args[1:]); name != "" {
				return fmt.Errorf("%s is one of the mods: give the game another name", name)
			}
			return withMods(ctx, args[0], mod.Choice{Zips: args[1:]}, func(combined *mod.Combined) error {
				if err := combined.Write(ctx, output, nil); err != nil {
					return err
				}
				out.warnAll(combined.Notes)
				if asJSON {
					return out.encoder().Encode(reportApply(combined))
				}
				out.say("Wrote %s, with %s", output, asset.Count(len(args)-1, "mod"))
				return nil
			})
		}),
	}
	requireOutput(command, &output, "the image or folder to write")
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func sameFileAmong(path string, others []string) string {
	there, err := os.Stat(path)
	for _, other := range others {
		if info, otherErr := os.Stat(other); err == nil && otherErr == nil && os.SameFile(there, info) {
			return other
		}
	}
	return ""
}

func reportApply(combined *mod.Combined) applyReport {
	report := applyReport{[]reportedClash{}, append(asset.Notes{}, combined.Notes...)}
	for _, c := range combined.Clashes {
		report.Clashes = append(report.Clashes, reportedClash{c.File, c.Key, c.Row, c.Name, c.Mods()})
	}
	return report
}

// withMods opens a game and its mods for as long as use runs.
func withMods(ctx context.Context, gamePath string, choice mod.Choice, use func(*mod.Combined) error) error {
	game, err := mod.OpenGame(gamePath)
	if err != nil {
		return err
	}
	defer game.Close()
	combined, err := choice.Over(ctx, game)
	if err != nil {
		return err
	}
	defer combined.Close()
	return use(combined)
}
