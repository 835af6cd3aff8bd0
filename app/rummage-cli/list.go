package main

import (
	"bufio"
	"context"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/formats/archive"
)

type listing struct {
	Format   string        `json:"format"`
	Game     string        `json:"game,omitempty"`
	ID       string        `json:"id,omitempty"` // of a disc's game
	Platform string        `json:"platform,omitempty"`
	Entries  []listedEntry `json:"entries"`
}

type listedEntry struct {
	Key      string `json:"key"`
	Name     string `json:"name"`
	Type     string `json:"type"`
	Size     int64  `json:"size"`
	TypeName string `json:"typeName"`
	Kind     string `json:"kind"`
	Place    string `json:"place,omitempty"`
	Missing  bool   `json:"missing,omitempty"`
}

const typeHelp = "only entries of this type: a code (RWTX, tga) or a kind (picture, sound, model, text)"

func listCommand() *cobra.Command {
	var asJSON bool
	var entryType string
	command := &cobra.Command{
		Use:   "list FILE [ENTRY...]",
		Short: "List an archive's entries",
		Args:  cobra.MinimumNArgs(1),
		RunE: reads(func(_ context.Context, out console, file *document.File, args []string) error {
			entries, err := content.Select(file.Contents, args, entryType)
			if err != nil {
				return fmt.Errorf("%s: %w", file.Path, err)
			}
			if asJSON {
				return out.encoder().Encode(listingOf(file.Contents, entries))
			}
			return printTable(out, file.Contents, entries)
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	command.Flags().StringVar(&entryType, "type", "", typeHelp)
	return command
}

func listingOf(c *archive.Contents, entries []*archive.Entry) listing {
	l := listing{c.Format.Name, c.Game, games.Of(c.Format).ID(c), c.Platform, make([]listedEntry, len(entries))}
	for at, e := range entries {
		kind := games.KindOf(e).Name
		l.Entries[at] = listedEntry{e.Key, e.Name, e.Type, e.Data.Size(), e.TypeName, kind, e.Place, e.Data.Err() != nil}
	}
	return l
}

func printTable(out console, c *archive.Contents, entries []*archive.Entry) error {
	labels, keyWidth, labelWidth := map[string]string{}, 0, 0
	for _, e := range entries {
		if labels[e.Type] == "" {
			labels[e.Type] = printable(asset.TypeLabel(e))
			labelWidth = max(labelWidth, utf8.RuneCountInString(labels[e.Type]))
		}
		keyWidth = max(keyWidth, len(e.Key))
	}
	for code, label := range labels {
		labels[code] = fmt.Sprintf("%-*s", labelWidth, label)
	}
	// Fprintf would take as long as reading the directory does.
	const sizeWidth = 10
	w, spaces := bufio.NewWriterSize(out.stdout, 64<<10), strings.Repeat(" ", keyWidth+sizeWidth)
	for _, e := range entries {
		name, key := e.Key, ""
		if !c.Format.NamesAreFiles {
			name, key = e.Name, e.Key+spaces[:keyWidth-len(e.Key)+2]
		}
		name = printable(name)
		if e.Data.Err() != nil {
			name += "  (missing)"
		}
		size := strconv.FormatInt(e.Data.Size(), 10)
		gap := spaces[:1+max(sizeWidth-len(size), 0)]
		for _, part := range [...]string{key, labels[e.Type], gap, size, "  ", name, "\n"} {
			_, _ = w.WriteString(part) // Flush reports it
		}
	}
	return w.Flush()
}
