//go:build linux

package main

import (
	"fmt"
	"strings"
	"time"
)

// The report is Markdown, so that each table can be pasted into the manual.
const workWidth = 68

func printHeading(name string) {
	fmt.Printf("\n`-rows %s`\n\n", name)
	printLine("Work", "Rummage", "Baseline", "Ratio", "At most")
	fmt.Println("|---|--:|--:|--:|--:|")
}

// printLine takes work that starts with two spaces as going on from the line above.
func printLine(work, ours, baseline, ratio, target string) {
	if rest, goesOn := strings.CutPrefix(work, "  "); goesOn {
		work = "… " + rest
	}
	fmt.Printf("| %-*s | %12s | %11s | %8s | %9s |\n", workWidth, work, ours, baseline, ratio, target)
}

// note reports a figure that has no target.
func note(work, ours string) { printLine(work, ours, "", "", "") }

// report prints a figure that misses its target in bold.
func (b *bench) report(work, ours, baseline, ratio, target string, holds bool) {
	if !holds {
		ours = "**" + ours + "**"
		b.missed++
	}
	printLine(work, ours, baseline, ratio, target)
}

// compare reports a figure that may be at most so many times its baseline.
func compare[T ~int64](b *bench, work string, ours, baseline T, most float64, show func(T) string) {
	ratio := float64(ours) / float64(baseline)
	b.report(work, show(ours), show(baseline), fmt.Sprintf("%.2f", ratio), fmt.Sprintf("%.3g", most), ratio <= most)
}

// bound reports a figure that has a limit of its own.
func bound[T ~int64](b *bench, work string, ours, most T, show func(T) string) {
	b.report(work, show(ours), "", "", show(most), ours <= most)
}

// What ten times the input may cost. Ten times the bytes should take no more memory,
// but a longer run gives the garbage collector more to leave lying.
const (
	tenfoldTime        = 12
	tenfoldBytesMemory = 2
)

func (b *bench) tenfoldEntries(large, small usage) {
	compare(b, "  ten times the entries", large.Wall, small.Wall, tenfoldTime, milliseconds)
	compare(b, "  ten times the entries: memory", large.Memory, small.Memory, tenfoldTime, mebibytes)
}

func (b *bench) tenfoldBytes(large, small usage) {
	compare(b, "  ten times the bytes", large.Wall, small.Wall, tenfoldTime, milliseconds)
	compare(b, "  ten times the bytes: memory", large.Memory, small.Memory, tenfoldBytesMemory, mebibytes)
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }
func mebibytes(n int64) string            { return fmt.Sprintf("%.1f MiB", float64(n)/(1<<20)) }
func megabytes(n int64) string            { return fmt.Sprintf("%.2f MB", float64(n)/megabyte) }
