package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/compare"
	"rummage/app/internal/document"
)

type diffReport struct {
	Old         string           `json:"old"`
	New         string           `json:"new"`
	Differences []differingEntry `json:"differences"`
}

type differingEntry struct {
	Kind    compare.Kind `json:"kind"`
	Key     string       `json:"key"`
	Name    string       `json:"name"`
	Type    string       `json:"type"`
	What    []string     `json:"what,omitempty"`
	Details []string     `json:"details,omitempty"`
	Lines   []diffLine   `json:"lines,omitempty"`
	Fields  []diffField  `json:"fields,omitempty"`

	title string
}

type diffLine struct {
	Kind compare.Kind `json:"kind"`
	Text string       `json:"text"`
	Old  int          `json:"old,omitempty"`
	New  int          `json:"new,omitempty"`
}

// contextLines is how many unchanged lines are shown on each side of a changed one.
const contextLines = 2

func diffCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "diff [OLD] NEW",
		Short: "Show the entries in which two archives, or one and its .bak, differ",
		Long: `Show the entries that were added, removed or changed, changed text line by line,
and changed objects field by field.

With one archive, OLD is its .bak. The exit status is 1 if any entry differs.
Dates, padding and the order of entries do not count.`,
		Args: cobra.RangeArgs(1, 2),
		RunE: does(func(ctx context.Context, out console, args []string) error {
			report, err := diffFiles(ctx, out, args)
			if err != nil {
				return err
			}
			if asJSON {
				err = out.encoder().Encode(report)
			} else {
				printDiff(out, report)
			}
			if err == nil && len(report.Differences) > 0 {
				return errReported
			}
			return err
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func diffFiles(ctx context.Context, out console, paths []string) (*diffReport, error) {
	after, err := out.open(paths[len(paths)-1])
	if err != nil {
		return nil, err
	}
	defer after.Close()
	oldPath := paths[0]
	if len(paths) == 1 {
		oldPath = document.BackupPath(after.Path)
		if _, err := os.Stat(document.DiskPath(oldPath)); errors.Is(err, fs.ErrNotExist) {
			return nil, fmt.Errorf("%s has no .bak to compare with: name a second archive", after.Path)
		}
	}
	before, err := out.open(oldPath)
	if err != nil {
		return nil, err
	}
	defer before.Close()

	oldView, newView := viewOf(before), viewOf(after)
	differences, err := compare.Archives(ctx, before.Contents, after.Contents)
	report := &diffReport{oldPath, after.Path, make([]differingEntry, len(differences))}
	for at, d := range differences {
		e, holder := d.Entry(), after.Contents
		if d.New == nil {
			holder = before.Contents
		}
		report.Differences[at] = differingEntry{
			Kind: d.Kind, Key: e.Key, Name: e.Name, Type: e.Type, What: d.What,
			Details: d.Details(before.Contents, after.Contents), Lines: changedLines(oldView, newView, d),
			Fields: changedFields(oldView, newView, d),
			title:  asset.Label(holder, e) + ", " + asset.TypeLabel(e),
		}
	}
	return report, err
}

// changedLines lists the lines of a text that changed, with those around them.
func changedLines(before, after *asset.View, d compare.Difference) []diffLine {
	if !slices.Contains(d.What, compare.Bytes) {
		return nil
	}
	var shown []diffLine
	lines := compare.Texts(before, after, d.Old, d.New)
	for at, line := range lines {
		near := lines[max(0, at-contextLines):min(len(lines), at+contextLines+1)]
		if slices.ContainsFunc(near, func(l compare.Line) bool { return l.Kind != compare.Same }) {
			shown = append(shown, diffLine(line))
		}
	}
	return shown
}

func printDiff(out console, report *diffReport) {
	counts := map[compare.Kind]int{}
	for _, d := range report.Differences {
		counts[d.Kind]++
		if len(d.Details) > 0 {
			d.title += ": " + strings.Join(d.Details, "; ")
		}
		out.say("%-7s  %s", d.Kind, d.title)
		for _, field := range d.Fields {
			out.say("%9s%s", "", field.sentence())
		}
		for _, line := range d.Lines {
			sign, number := " ", line.New
			switch line.Kind {
			case compare.Added:
				sign = "+"
			case compare.Removed:
				sign, number = "-", line.Old
			}
			out.say("%7d %s %s", number, sign, strings.ReplaceAll(line.Text, "\t", "    "))
		}
	}
	if len(counts) == 0 {
		out.say("no entry differs")
		return
	}
	out.say("%d changed, %d added, %d removed", counts[compare.Changed], counts[compare.Added], counts[compare.Removed])
}
