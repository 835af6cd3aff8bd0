package main

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/asset/form"
	"rummage/app/internal/compare"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
)

type fieldsReport struct {
	Key         string        `json:"key"`
	Name        string        `json:"name"`
	Type        string        `json:"type"`
	Fields      []listedField `json:"fields"`
	Unexplained []listedGap   `json:"unexplained"`
}

type listedField struct {
	Path   string          `json:"path"`
	Kind   string          `json:"kind"`
	Offset int             `json:"offset"`
	Size   int             `json:"size"`
	Value  json.RawMessage `json:"value"`
	Shown  string          `json:"shown"`
	Locked bool            `json:"locked,omitempty"`
}

type listedGap struct {
	Offset int `json:"offset"`
	Size   int `json:"size"`
}

// jsonValue is a number, a string for an ID or a text, or null for a float that is not finite.
func jsonValue(kind, value string) json.RawMessage {
	if kind == "id" || kind == "text" {
		quoted, _ := json.Marshal(value) // any string can be
		return quoted
	}
	if !json.Valid([]byte(value)) {
		return nil
	}
	return json.RawMessage(value)
}

func fieldsCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "fields ARCHIVE ENTRY",
		Short: "Show the fields of an object or a table",
		Args:  cobra.ExactArgs(2),
		RunE: reads(func(_ context.Context, out console, file *document.File, args []string) error {
			e, err := content.SelectOne(file.Contents, args[0])
			if err != nil {
				return fmt.Errorf("%s: %w", file.Path, err)
			}
			about := file.Path + ": " + asset.Label(file.Contents, e)
			f, err := content.Fields(viewOf(file), e)
			if err != nil {
				return fmt.Errorf("%s: %w", about, err)
			}
			if f.Notice != "" {
				out.warn("%s: %s", about, f.Notice)
			}
			if !asJSON {
				printFields(out, f)
				return nil
			}
			report := fieldsReport{e.Key, e.Name, e.Type, []listedField{}, []listedGap{}}
			for _, field := range f.Fields {
				report.Fields = append(report.Fields, listedField{
					field.Path, field.Kind, field.Offset, field.Size,
					jsonValue(field.Kind, field.Value), field.Shown, field.Editor == form.Locked,
				})
			}
			for _, gap := range f.Gaps {
				report.Unexplained = append(report.Unexplained, listedGap{gap.Offset, gap.Size})
			}
			return out.encoder().Encode(report)
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func printFields(out console, f *form.Form) {
	ranges, width := f.Ranges(), 0
	for _, r := range ranges {
		width = max(width, len(r.Name))
	}
	for _, r := range ranges {
		out.say("%6d  %-4s  %-*s  %s", r.Offset, r.Kind, width, r.Name, r.Words)
	}
}

// diffField is a field that changed, or a field or a list's item that one side lacks.
type diffField struct {
	Path     string          `json:"path"`
	Kind     compare.Kind    `json:"kind"`
	Old      json.RawMessage `json:"old,omitempty"`
	New      json.RawMessage `json:"new,omitempty"`
	OldShown string          `json:"oldShown,omitempty"`
	NewShown string          `json:"newShown,omitempty"`
}

func changedFields(before, after *asset.View, d compare.Difference) []diffField {
	if !slices.Contains(d.What, compare.Bytes) {
		return nil
	}
	var fields []diffField
	for _, change := range compare.Fields(before, after, d.Old, d.New) {
		field := diffField{Path: change.Path, Kind: compare.Changed}
		field.OldShown, field.NewShown = change.Words()
		if change.Old == nil {
			field.Kind = compare.Added
		} else {
			field.Old = jsonValue(change.Old.Kind, change.Old.Value)
		}
		if change.New == nil {
			field.Kind = compare.Removed
		} else {
			field.New = jsonValue(change.New.Kind, change.New.Value)
		}
		fields = append(fields, field)
	}
	return fields
}

func (f diffField) sentence() string {
	switch f.Kind {
	case compare.Added:
		return fmt.Sprintf("%s is new: %s", f.Path, f.NewShown)
	case compare.Removed:
		return fmt.Sprintf("%s is gone: %s", f.Path, f.OldShown)
	}
	return fmt.Sprintf("%s is %s, was %s", f.Path, f.NewShown, f.OldShown)
}
