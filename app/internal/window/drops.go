package window

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/document"
	"rummage/app/internal/games"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/viewer"
	"rummage/formats"
	"rummage/formats/archive"
)

// target is what files were dropped on.
type target struct {
	entry *archive.Entry // nil for a group
	place string
	// tile says that the entry was one of a gallery, which is hard to miss when the group is meant.
	tile bool
}

func (t *archiveTab) targetAt(at fyne.Position) target {
	if row, inside := t.sidebar.list.IndexAt(at); inside {
		if row < 0 {
			return target{}
		}
		r := t.tree.Rows()[row]
		return target{entry: r.Entry, place: t.tree.PlaceOf(r.Node)}
	}
	if row, _ := t.sidebar.pending.list.IndexAt(at); row >= 0 && t.sidebar.pending.Visible() {
		return target{entry: t.state.Changes[row].After}
	}
	if _, onStage := parts.Holds(t.stage.Container, at); !onStage {
		if _, onFacts := parts.Holds(t.details.scroll, at); !onFacts {
			return target{}
		}
	}
	if g := t.stage.gallery; t.stage.slot.Held() == g.pane {
		to := target{place: t.tree.PlaceOf(g.group)}
		if index, ok := g.pane.IndexAt(at); ok {
			to.entry, to.tile = g.entries[index], true
		}
		return to
	}
	return target{entry: t.tree.One(), place: t.tree.PlaceOf(t.tree.Focus())}
}

func (t *archiveTab) importOptions() asset.ImportOptions {
	o := asset.ImportOptions{KeepNewSize: t.w.settings.Flag(keepSizeKey), KeepTransparency: t.w.settings.Flag(keepAlphaKey)}
	o.Loop = t.w.loop
	return o
}

// drop works out what files are for, asks if that is not clear, and takes them in.
func (t *archiveTab) drop(paths []string, to target) {
	var gathered content.Gathered
	var matches []content.Match
	t.run(job{title: "Reading the files", work: func(ctx context.Context, _ document.Progress) error {
		gathered = content.Gather(ctx, paths)
		matches = content.MatchFiles(content.NewView(t.doc.State().Contents, asset.Surroundings{}), gathered.Files, to.place)
		return ctx.Err()
	}, then: func(error) {
		files := gathered.Files
		loose := len(files) == len(paths) && !slices.ContainsFunc(paths, isFolder)
		switch {
		case len(files) == 0:
			t.fail(errors.Join(append(gathered.Failures, fmt.Errorf("%s holds no file that can be read", filepath.Base(paths[0])))...))
		case to.entry == nil || !loose, len(files) > 1 && (to.tile || !content.AreFramesFor(t.source.View, to.entry, matches)):
			t.settle(matches, 0, gathered.Failures)
		case to.tile && matches[0].Entry != nil && matches[0].Entry.Key != to.entry.Key:
			t.askWhichToReplace(files[0], to.entry, matches[0].Entry)
		case to.tile && matches[0].Entry == nil && !content.Suits(t.source.View, to.entry, files[0]):
			t.askWhetherToAdd(matches[0], to.entry)
		default:
			o := t.importOptions()
			if e := t.tree.One(); e != nil && e.Key == to.entry.Key {
				o.Track = t.stage.viewer.Track()
			}
			t.replace(to.entry, files, o)
		}
	}})
}

func (t *archiveTab) askWhichToReplace(file asset.File, under, named *archive.Entry) {
	t.w.dialogs.Choose("Which should "+file.Name+" replace?", "It was dropped on one, and is named after the other.", "Replace", []parts.Row{
		{Icon: viewer.Icon(named), Text: named.Name, Detail: "has its name"},
		{Icon: viewer.Icon(under), Text: under.Name, Detail: "was under it"},
	}, func(at int) { t.replace([]*archive.Entry{named, under}[at], []asset.File{file}, t.importOptions()) })
}

func (t *archiveTab) askWhetherToAdd(m content.Match, under *archive.Entry) {
	name := m.Files[0].Name
	t.w.dialogs.Ask("Add "+name+" to the archive?", fmt.Sprintf("It was dropped on %s, but is not the same kind of thing.", under.Name),
		parts.Action{Label: "Add", Run: func() { t.settle([]content.Match{m}, 0, nil) }}, parts.Cancel)
}

// settle asks about each file from one on that fits several entries, then takes them all in.
func (t *archiveTab) settle(matches []content.Match, from int, failures []error) {
	at := slices.IndexFunc(matches[from:], func(m content.Match) bool { return m.Entry == nil && m.Choices != nil })
	if at < 0 {
		t.takeIn(matches, failures)
		return
	}
	at += from
	m := &matches[at]
	rows := make([]parts.Row, len(m.Choices))
	for i, e := range m.Choices {
		rows[i] = parts.Row{Icon: viewer.Icon(e), Text: e.Name, Detail: asset.TypeLabel(e) + " " + e.Key}
	}
	t.w.dialogs.Choose("Which should "+m.Files[0].Name+" replace?", "Its name fits more than one.", "Replace", rows, func(chosen int) {
		m.Entry = m.Choices[chosen]
		t.settle(matches, at+1, failures)
	}, parts.Action{Label: "Leave it out", Run: func() { t.settle(slices.Delete(matches, at, at+1), at, failures) }})
}

func (t *archiveTab) takeIn(matches []content.Match, failures []error) {
	if len(matches) == 0 {
		return
	}
	var results []content.Dropped
	o, view := t.importOptions(), t.freshView()
	title := "Drop " + asset.Count(len(matches), "file")
	if len(matches) == 1 {
		title = "Drop " + filepath.Base(matches[0].Files[0].Name)
	}
	t.edit(edit{title: title, change: func(ctx context.Context, draft *asset.View, progress document.Progress) (_ asset.Notes, err error) {
		results, err = content.Drop(ctx, draft, view(), matches, o, progress)
		return nil, err
	}, done: func(bool) { t.reportDrop(results, failures) }})
}

func (t *archiveTab) reportDrop(results []content.Dropped, failures []error) {
	var keys, problems, notes []string
	var added, same int
	for _, err := range failures {
		problems = append(problems, err.Error())
	}
	for _, r := range results {
		for _, note := range r.Notes {
			notes = append(notes, r.File+": "+note.Words)
		}
		switch {
		case r.Err != nil:
			problems = append(problems, fmt.Sprintf("%s was left out: %v.", r.File, r.Err))
		case r.Key == "":
			same++
		case r.Added:
			added++
			fallthrough
		default:
			keys = append(keys, r.Key)
		}
	}
	t.status.flash(fmt.Sprintf("%d replaced, %d added, %d unchanged.", len(keys)-added, added, same))
	if problems != nil {
		t.banner.Tell(parts.Notice{Severity: parts.Failure, Lines: append(problems, notes...)})
	} else if notes != nil {
		t.banner.Tell(parts.Notice{Severity: parts.Warning, Lines: notes})
	}
	if len(keys) == 1 {
		t.showChanged(keys[0])
	}
}

// dropped takes files from outside. Archives open; the rest goes to what it was dropped on.
func (w *Window) dropped(at fyne.Position, uris []fyne.URI) {
	if w.dialogs.Top() != nil || len(uris) == 0 {
		return
	}
	paths := make([]string, len(uris))
	for i, uri := range uris {
		paths[i] = filepath.FromSlash(uri.Path())
	}
	t := w.archive()
	if _, onPage := parts.Holds(w.front.Container, at); t == nil || !onPage {
		w.open(paths, "")
		return
	}
	target := t.targetAt(at)
	if onArchive := target.entry != nil && games.KindOf(target.entry) == asset.Archives; !onArchive && !slices.ContainsFunc(paths, isNoArchive) {
		w.open(paths, "")
		return
	}
	t.drop(paths, target)
}

func isNoArchive(path string) bool {
	data, err := document.Input(path)
	if err != nil {
		return true
	}
	head, _ := data.Head(64) // what cannot be read is reported by the import
	return formats.Detect(head) == nil
}
