package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"rummage/app/internal/content"
)

type checkReport struct {
	Files []checkedFile `json:"files"`
}

type checkedFile struct {
	Path     string    `json:"path"`
	Errors   []finding `json:"errors"`
	Warnings []finding `json:"warnings"`
}

type finding struct {
	Key     string `json:"key,omitempty"`
	Message string `json:"message"`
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
	checked := checkedFile{Path: path, Errors: []finding{}, Warnings: []finding{}}
	file, err := content.Open(path)
	if err != nil {
		checked.Errors = append(checked.Errors, finding{Message: errors.Unwrap(err).Error()})
		return checked, nil
	}
	defer file.Close()
	companions, release := content.OpenCompanions(file)
	defer release()
	problems, err := content.Check(ctx, file, content.NewView(file.Contents, func() []content.Companion { return companions }), nil)
	for _, p := range problems {
		if found := (finding{p.Key, describe(file.Contents, p)}); p.Fatal {
			checked.Errors = append(checked.Errors, found)
		} else {
			checked.Warnings = append(checked.Warnings, found)
		}
	}
	return checked, err
}

func printFindings(out console, checked checkedFile) {
	for _, found := range checked.Warnings {
		out.warn("%s: %s", checked.Path, found.Message)
	}
	for _, found := range checked.Errors {
		out.fail("%s: %s", checked.Path, found.Message)
	}
	verdict := "ok"
	if len(checked.Errors) > 0 {
		verdict = content.Count(len(checked.Errors), "error")
	}
	if len(checked.Warnings) > 0 {
		verdict += ", " + content.Count(len(checked.Warnings), "warning")
	}
	out.say("%s: %s", checked.Path, verdict)
}
