package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/formats/archive"
)

type checkReport struct {
	Files []checkedFile `json:"files"`
}

type checkedFile struct {
	Path     string      `json:"path"`
	Errors   asset.Notes `json:"errors"`
	Warnings asset.Notes `json:"warnings"`
}

func checkCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "check FILE...",
		Short: "Read every byte, and report what is broken or doubtful",
		Args:  cobra.MinimumNArgs(1),
		RunE: does(func(ctx context.Context, out console, args []string) error {
			var report checkReport
			var verdict error
			for _, path := range args {
				checked, err := checkFile(ctx, path)
				if err != nil {
					return err
				}
				if report.Files = append(report.Files, checked); len(checked.Errors) > 0 {
					verdict = errReported
				}
				if !asJSON {
					printFindings(out, checked)
				}
			}
			if asJSON {
				return errors.Join(out.encoder().Encode(report), verdict)
			}
			return verdict
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return command
}

func checkFile(ctx context.Context, path string) (checkedFile, error) {
	checked := checkedFile{Path: path, Errors: asset.Notes{}, Warnings: asset.Notes{}}
	file, err := content.Open(path)
	if err != nil {
		checked.Errors.AddProblems(asset.Damaged, archive.Errorf("", "%v", errors.Unwrap(err)))
		return checked, nil
	}
	defer file.Close()
	view, release := content.ViewOf(file)
	defer release()
	notes, err := content.Check(ctx, file, view, nil)
	for _, note := range notes {
		note.Words = note.About(file.Contents)
		if note.Severity == asset.Error {
			checked.Errors = append(checked.Errors, note)
		} else {
			checked.Warnings = append(checked.Warnings, note)
		}
	}
	return checked, err
}

func printFindings(out console, checked checkedFile) {
	for _, found := range checked.Warnings {
		out.warn("%s: %s", checked.Path, found.Words)
	}
	for _, found := range checked.Errors {
		out.fail("%s: %s", checked.Path, found.Words)
	}
	verdict := "ok"
	if len(checked.Errors) > 0 {
		verdict = asset.Count(len(checked.Errors), "error")
	}
	if len(checked.Warnings) > 0 {
		verdict += ", " + asset.Count(len(checked.Warnings), "warning")
	}
	out.say("%s: %s", checked.Path, verdict)
}
