//go:build linux

package main

import (
	"fmt"
	"time"
)

const (
	workWidth = 58
	columns   = "%-*s %11s %11s %8s %9s  %s\n"
)

func printHeading() {
	fmt.Println("Times are of the whole process by the clock, the best of several runs taken in turn with the baseline's.")
	fmt.Printf("\n"+columns, workWidth, "work", "Rummage", "baseline", "ratio", "at most", "")
}

// report prints one line of the table.
func (b *bench) report(work, ours, baseline, ratio, target string, holds bool) {
	verdict := "holds"
	if !holds {
		verdict = "MISSED"
		b.missed++
	}
	fmt.Printf(columns, workWidth, work, ours, baseline, ratio, target, verdict)
}

// compare reports a figure that may be at most so many times its baseline.
func compare[T ~int64](b *bench, work string, ours, baseline T, most float64, show func(T) string) {
	ratio := float64(ours) / float64(baseline)
	b.report(work, show(ours), show(baseline), fmt.Sprintf("%.3f", ratio), fmt.Sprintf("%.3g", most), ratio <= most)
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
