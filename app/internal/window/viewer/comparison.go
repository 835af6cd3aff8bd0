package viewer

import (
	"context"
	"errors"

	"rummage/app/internal/compare"
	"rummage/app/internal/content"
	"rummage/app/internal/content/texts"
	"rummage/app/internal/window/parts"
	"rummage/formats/archive"
	"rummage/preview"
)

// Side is an entry as one archive has it.
type Side struct {
	Caption string
	Source  *Source
	Entry   *archive.Entry // nil if it has none
}

// Comparison shows an entry before and after: text line by line, anything else side by side.
type Comparison struct {
	parts.Slot
	older, newer *Viewer
	pair         *preview.Pair
	diff         *preview.TextDiff
	task         Task
}

// NewComparison makes an empty comparison.
func NewComparison(speaker *preview.Speaker) *Comparison {
	return &Comparison{Slot: parts.NewSlot(), older: New(speaker, Hooks{}), newer: New(speaker, Hooks{}), pair: preview.NewPair(), diff: preview.NewTextDiff()}
}

// Set shows two sides, or the one that has the entry.
func (c *Comparison) Set(older, newer Side) {
	c.Stop()
	switch {
	case older.Entry == nil || newer.Entry == nil:
		if newer.Entry == nil {
			newer = older
		}
		c.newer.Set(newer.Source, newer.Entry, false)
		c.Hold(c.newer.Container)
	case content.KindOf(newer.Entry) == content.Text:
		c.task.Start(func(context.Context) (func(), error) { return c.lines(older, newer) }, func(error) { c.sideBySide(older, newer) }, nil)
	default:
		c.sideBySide(older, newer)
	}
}

func (c *Comparison) sideBySide(older, newer Side) {
	c.older.Set(older.Source, older.Entry, false)
	c.newer.Set(newer.Source, newer.Entry, false)
	c.pair.Stacked = content.KindOf(newer.Entry) == content.Sound
	c.pair.Set(preview.Side{Caption: older.Caption, Content: c.older.Container}, preview.Side{Caption: newer.Caption, Content: c.newer.Container})
	c.Hold(c.pair)
}

func (c *Comparison) lines(older, newer Side) (func(), error) {
	before, beforeErr := texts.Decode(older.Entry)
	after, afterErr := texts.Decode(newer.Entry)
	kinds := map[compare.Kind]preview.DiffKind{compare.Added: preview.DiffAdded, compare.Removed: preview.DiffRemoved}
	var lines []preview.DiffLine
	for _, line := range compare.Lines(before, after) {
		lines = append(lines, preview.DiffLine{Kind: kinds[line.Kind], Text: line.Text, OldNumber: line.Old, NewNumber: line.New})
	}
	return func() {
		c.diff.Set(lines)
		c.Hold(c.diff)
	}, errors.Join(beforeErr, afterErr)
}

// Side returns the viewer of one side.
func (c *Comparison) Side(older bool) *Viewer {
	if older {
		return c.older
	}
	return c.newer
}

// Release is [Viewer.Release] for both sides.
func (c *Comparison) Release() {
	c.task.Stop()
	c.older.Release()
	c.newer.Release()
	c.diff.Set(nil)
}

// Stop falls silent and still.
func (c *Comparison) Stop() {
	c.task.Stop()
	c.older.Stop()
	c.newer.Stop()
}
