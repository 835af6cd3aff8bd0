package main

import (
	"context"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/search"
	"rummage/formats/archive"
)

type findReport struct {
	Hits []foundEntry `json:"hits"`
}

type foundEntry struct {
	Path     string       `json:"path"`
	Key      string       `json:"key"`
	Name     string       `json:"name"`
	Type     string       `json:"type"`
	TypeName string       `json:"typeName"`
	Size     int64        `json:"size"`
	Matched  search.Match `json:"matched"`
	Excerpt  string       `json:"excerpt,omitempty"`
}

// findGCPercent lets the heap grow further than usual. A search keeps next to nothing,
// so it would otherwise be collected after every few archives.
const findGCPercent = 200

func findCommand() *cobra.Command {
	var asJSON bool
	var options search.Options
	command := &cobra.Command{
		Use:   "find FOLDER TEXT",
		Short: "Find entries by name, ID, type or words, in every archive under a folder or on a disc",
		Long: `Find entries by name, ID, type or words, in every archive under a folder or on a disc.

If TEXT is an asset's whole name or ID, the objects that name it follow, each with its fields.`,
		Args: cobra.MatchAll(cobra.ExactArgs(2), func(_ *cobra.Command, args []string) error {
			if strings.TrimSpace(args[1]) == "" {
				return search.ErrNoText
			}
			return nil
		}),
		RunE: does(func(ctx context.Context, out console, args []string) error {
			debug.SetGCPercent(findGCPercent)
			report, found := findReport{[]foundEntry{}}, false
			err := search.Find(ctx, args[0], args[1], options, func(hit search.Hit) {
				if found = true; asJSON {
					report.Hits = append(report.Hits, foundEntry(hit))
				} else {
					printHit(out, hit)
				}
			}, func(path string, err error) { out.warn("%s: %v", path, err) })
			switch {
			case err != nil:
				return err
			case asJSON:
				return out.encoder().Encode(report)
			case !found:
				out.note("no archive in %s holds %q", args[0], args[1])
			}
			return nil
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	command.Flags().BoolVar(&options.NamesOnly, "names", false, "search names, IDs and types, but no text")
	return command
}

func printHit(out console, hit search.Hit) {
	line := hit.Key + "  " + asset.TypeLabel(&archive.Entry{Type: hit.Type, TypeName: hit.TypeName})
	if !strings.HasSuffix(hit.Key, hit.Name) {
		line += "  " + hit.Name
	}
	if hit.Excerpt != "" {
		line += ": " + hit.Excerpt
	}
	out.say("%s: %s", hit.Path, line)
}
