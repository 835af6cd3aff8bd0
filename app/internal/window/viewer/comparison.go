package viewer

import (
	"context"

	"rummage/app/internal/asset"
	"rummage/app/internal/compare"
	"rummage/app/internal/games"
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

// Comparison shows an entry before and after: text line by line, objects field by field, and anything else
// side by side.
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

// EditSounds shows the sound memory on both sides, and lets the newer one move a loop.
func (c *Comparison) EditSounds(hooks Hooks) {
	c.older.hooks = Hooks{Saved: hooks.Saved}
	c.newer.hooks = Hooks{SetLoop: hooks.SetLoop, Saved: hooks.Saved}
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
	case newer.Source.Type(newer.Entry).Words != nil || newer.Source.Type(newer.Entry).Fields != nil:
		c.task.Start(func(context.Context) (func(), error) { return c.lines(older, newer) }, func(error) { c.sideBySide(older, newer) }, nil)
	default:
		c.sideBySide(older, newer)
	}
}

func (c *Comparison) sideBySide(older, newer Side) {
	c.older.Set(older.Source, older.Entry, false)
	c.newer.Set(newer.Source, newer.Entry, false)
	c.pair.Stacked = games.KindOf(newer.Entry) == asset.Sounds
	c.pair.Set(preview.Side{Caption: older.Caption, Content: c.older.Container}, preview.Side{Caption: newer.Caption, Content: c.newer.Container})
	c.Hold(c.pair)
}

func (c *Comparison) lines(older, newer Side) (func(), error) {
	kinds := map[compare.Kind]preview.DiffKind{compare.Added: preview.DiffAdded, compare.Removed: preview.DiffRemoved}
	lines := changedFields(older, newer)
	for _, line := range compare.Texts(older.Source.View, newer.Source.View, older.Entry, newer.Entry) {
		lines = append(lines, preview.DiffLine{Kind: kinds[line.Kind], Text: line.Text, OldNumber: line.Old, NewNumber: line.New})
	}
	if lines == nil {
		return func() { c.sideBySide(older, newer) }, nil
	}
	return func() {
		c.diff.Set(lines)
		c.Hold(c.diff)
	}, nil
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
