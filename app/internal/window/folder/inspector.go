package folder

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/catalog"
	"rummage/app/internal/window/details"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
)

// inspector opens an item's archive, to preview the item and to give its details.
type inspector struct {
	Viewer  *viewer.Viewer
	details *details.Details

	b     *Browser
	shelf *shelf
	mode  workspace.Mode
	task  viewer.Task

	held      *held
	viewed    *catalog.Item   // what the viewer has, or is about to have
	listed    []*catalog.Item // the rows of the details
	auditions bool
}

// newInspector calls picked for a click on a copy in the details.
func newInspector(b *Browser, shelf *shelf, picked func(*catalog.Item)) *inspector {
	x := &inspector{b: b, shelf: shelf, mode: workspace.Preview}
	x.details = details.New(nil, func(r asset.Reference) { picked(x.listed[r.Archive]) })
	x.Viewer = viewer.New(b.c.Speaker, viewer.Hooks{
		Follow:     x.follow,
		Leave:      func() { b.Results.focus() },
		Sought:     x.sought,
		OpenNested: func(e *archive.Entry) { b.hooks.Visit(filepath.Join(x.held.opened.File.Path, e.Key), "") },
	})
	return x
}

// sought is the search's text, if it was found in what shows.
func (x *inspector) sought(*archive.Entry) string {
	if x.viewed == nil || x.b.hits.Excerpt(x.viewed) == "" {
		return ""
	}
	return strings.TrimSpace(x.b.Sidebar.filter.Text)
}

// follow opens, in a tab, the archive that has what an object names.
func (x *inspector) follow(target asset.Reference) {
	switch {
	case target.Archive == 0:
		x.b.hooks.Visit(x.b.game.PathOf(x.held.archive), target.Key)
	case target.Archive > 0:
		x.b.hooks.Visit(x.held.source.Companions()[target.Archive-1].Path(), target.Key)
	default:
		x.b.c.Status.Flash(target.Name + " is not in this archive or the ones beside it.")
	}
}

// inspect gives an item's details, and with view its preview too.
func (x *inspector) inspect(it *catalog.Item, view bool) {
	if view && x.viewed == it { // only the catalog can have changed
		if !x.task.Running() {
			x.describe(it, x.held)
		}
		return
	}
	h := x.shelf.take(it.Archive)
	x.shelf.giveBack(x.held)
	x.held, x.viewed, x.auditions = h, nil, false
	if view {
		x.viewed = it
	}
	x.task.Start(func(context.Context) (func(), error) {
		e, err := x.shelf.entry(h, it.Key)
		return func() {
			x.describe(it, h)
			if view {
				x.Viewer.Set(h.source, e, x.mode == workspace.Hex)
			}
			if x.auditions {
				x.Viewer.Audition()
			}
		}, err
	}, func(err error) {
		x.Viewer.Stop()
		x.details.ShowFacts(it.Name, it.Type.Label, nil, parts.Sentence(err.Error()))
		x.b.Refresh()
	}, nil)
}

// audition plays what is about to show, if the user has asked for that.
func (x *inspector) audition() {
	x.auditions = true
	x.task.Linger()
	x.Viewer.Linger()
	x.details.Task.Linger()
}

func (x *inspector) leave() {
	x.task.Stop()
	x.details.Task.Stop()
	x.Viewer.Stop()
	x.shelf.giveBack(x.held)
	x.held, x.viewed = nil, nil
}

func (x *inspector) describe(it *catalog.Item, h *held) {
	if h.source == nil || h.source.Entry(it.Key) == nil {
		return
	}
	c := x.b.catalog
	var listed []*catalog.Item
	var same, other []asset.Reference
	for _, a := range c.Namesakes(it) {
		for _, one := range a.Copies {
			row := asset.Reference{Name: one.Archive.Name, How: c.Title(one.Archive), Archive: len(listed)}
			row.Type, _ = archive.FileType(one.Archive.Base())
			listed = append(listed, one)
			if !slices.Contains(a.Copies, it) {
				other = append(other, row)
			} else if one != it {
				same = append(same, row)
			}
		}
	}
	heading := "Also in"
	if c.Stage != catalog.Complete {
		heading = "Likely also in"
	}
	where := archive.Attrs{}.With("In", it.Archive.Name).With("Level", c.Title(it.Archive))
	sections := []details.Section{{Heading: heading, Rows: same}, {Heading: "Other versions in", Rows: other}}
	x.details.ShowEntry(h.source, h.opened.File, it.Key, where, sections, func() { x.listed = listed })
}

// describeGroup sums up the picked assets, or else those of the tree's selection.
func (x *inspector) describeGroup(l listing, picked bool) {
	x.leave()
	b := x.b
	name, kind, warning := b.Sidebar.label(), "Folder", ""
	var facts archive.Attrs
	switch a := b.Sidebar.one(); {
	case picked:
		name, kind = asset.Count(len(l.assets), "asset"), "Selected"
	case b.Sidebar.tree.Several():
		kind = "Selected"
	case a != nil:
		name, kind = a.Base(), "Archive"
		facts = facts.With("Level", b.catalog.Title(a)).With("Format", a.Format).With("Game", a.Game)
		facts = facts.With("Platform", a.Platform).With("On disk", asset.Size(a.Size))
		if a.Err != nil {
			warning = parts.Sentence(a.Err.Error())
		}
	case b.Sidebar.tree.Focus() == catalog.Top:
		path, _ := filepath.Abs(b.game.Path()) // without it, there is no name to show
		name, kind = filepath.Base(path), "The whole game"
		facts = facts.With("Folder", filepath.Dir(path))
	}
	if b.Sidebar.filter.Active() && !picked {
		kind = "What was found in it"
	}
	facts = facts.With("Contents", asset.Size(l.totals.Size))
	for _, group := range l.totals.Groups() {
		facts = facts.With(group.Types[0].Kind.Plural, asset.Number(group.Count))
	}
	x.details.ShowFacts(name, kind, facts, warning)
}
