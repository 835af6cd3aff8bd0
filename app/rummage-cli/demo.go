package main

import (
	"context"

	"github.com/spf13/cobra"

	"rummage/app/internal/demo"
)

func demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo DIR",
		Short: "Write the demo archives, leaving alone any that are there",
		Args:  cobra.ExactArgs(1),
		RunE: does(func(ctx context.Context, out console, args []string) error {
			paths, err := demo.Write(ctx, args[0])
			for _, path := range paths {
				out.say("%s", path)
			}
			return err
		}),
	}
}
