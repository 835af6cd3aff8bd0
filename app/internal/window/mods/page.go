package mods

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	fynetheme "fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/mod"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/viewer"
	"rummage/assets/theme"
	"rummage/preview"
	"rummage/preview/control"
)

// Page lists a game's mods, in the order in which they apply, and under them their clashes.
type Page struct {
	Game string // its path

	name    string
	modder  *Modder
	listing *listing // nil until it is read
	task    viewer.Task

	root         *fyne.Container
	body, detail parts.Slot
	split        *parts.Split
	list         *parts.List // a row for each mod; then, if there are clashes, a heading and a row for each
	caption      *control.Label
	about        *aboutView
	clash        *clashView
	status       *parts.StatusBar
	onMod        []*control.Button // those that need a mod to be selected
}

func newPage(m *Modder, game, name string) *Page {
	p := &Page{
		Game: game, name: name, modder: m, body: parts.NewSlot(), detail: parts.NewSlot(), list: parts.ListOf(nil),
		caption: control.NewLabel(control.Normal), about: newAboutView(),
		clash: newClashView(m.Speaker, m.Cache.Part()),
	}
	p.status = parts.NewStatusBar(func() { m.Pages.Remove(p) })
	p.caption.Bold = true
	p.list.OnPicked = func(int, fyne.KeyModifier) { p.showDetail() }
	p.list.OnIcon = p.tick
	p.list.OnOpened = p.tick
	p.list.OnKey = p.unusedKey
	p.about.changes.OnKey = m.OnKey
	p.list.OnDragged = p.dragged
	right := parts.Column(2, parts.Pad(p.caption, 9, 10), widget.NewSeparator(), p.detail.Container)
	p.split = parts.NewSplit(parts.Pad(p.list, 4, 0), right, false)
	p.split.Width = 340
	p.root = parts.Column(2, parts.Pad(p.toolbar(), 4, 6), widget.NewSeparator(), p.body.Container,
		widget.NewSeparator(), p.status.Container)
	return p
}

func (p *Page) toolbar() *fyne.Container {
	p.onMod = []*control.Button{
		control.NewButton("Earlier", fynetheme.MoveUpIcon(), func() { p.Step(-1) }),
		control.NewButton("Later", fynetheme.MoveDownIcon(), func() { p.Step(1) }),
		control.NewButton("Remove", fynetheme.DeleteIcon(), p.remove),
	}
	return container.NewHBox(
		control.NewButton("Add mods…", fynetheme.ContentAddIcon(), p.AskForMods), p.onMod[0], p.onMod[1], p.onMod[2],
		layout.NewSpacer(),
		control.NewButton("Save a copy…", fynetheme.DocumentSaveIcon(), p.AskToApply),
		control.NewButton("Play", fynetheme.MediaPlayIcon(), func() { p.modder.Play(Subject{Path: p.Game}) }))
}

// Tab implements [pages.Page].
func (p *Page) Tab() parts.Tab { return parts.Tab{Icon: theme.LayerIcon, Title: "Mods for " + p.name} }

// Content implements [pages.Page].
func (p *Page) Content() fyne.CanvasObject { return p.root }

// TypedKey implements [pages.Page].
func (p *Page) TypedKey(key *fyne.KeyEvent) { p.list.TypedKey(key) }

// Shown implements [pages.Page]. The game may have been saved meanwhile.
func (p *Page) Shown() { p.load() }

// Hidden implements [pages.Page]. It lets go of the game, which Windows could not save over.
func (p *Page) Hidden() {
	p.task.Stop()
	p.status.EndWork()
	p.adopt(nil)
}

// Release implements [pages.Page].
func (p *Page) Release() { p.clash.release() }

func (p *Page) adopt(l *listing) {
	p.clash.stop()
	if p.listing != nil {
		p.listing.close()
	}
	p.listing = l
}

func (p *Page) load() {
	p.status.ShowWork("Looking for clashes", nil, viewer.Patience)
	p.task.Start(func(ctx context.Context) (func(), error) {
		l, err := readListing(ctx, p.modder.DataFolder, p.Game)
		if err == nil && ctx.Err() != nil {
			l.close()
		}
		return func() {
			p.status.EndWork()
			p.adopt(l)
			p.show()
		}, err
	}, func(err error) {
		p.Hidden()
		p.body.Tell(fynetheme.ErrorIcon(), "The mods cannot be shown", err.Error())
	}, nil)
}

func (p *Page) show() {
	l := p.listing
	var rows []parts.Row
	var ticked int
	for at, one := range l.mods {
		row := parts.Row{Icon: fynetheme.CheckButtonIcon(), Text: one.name, Detail: one.warning, Quiet: true}
		if l.shelf.Items[at].Ticked {
			row.Icon = fynetheme.NewPrimaryThemedResource(fynetheme.CheckButtonCheckedIcon())
			row.Quiet = false
			ticked++
		}
		row.Bad = one.Mod == nil
		if !row.Bad {
			row.Detail = cmp.Or(one.warning, one.Author)
		}
		rows = append(rows, row)
	}
	verdict := "no clashes"
	if len(l.clashes) > 0 {
		verdict = asset.Count(len(l.clashes), "clash")
		rows = append(rows, parts.Row{
			Icon: fynetheme.WarningIcon(), Text: verdict, Detail: "the later mod wins", Bold: true,
		})
	}
	for _, c := range l.clashes {
		name := cmp.Or(c.Name, c.Key, path.Base(c.File))
		rows = append(rows, parts.Row{Depth: 1, Icon: clashIcon(c), Text: name, Detail: c.File})
	}
	if l.failure != nil {
		verdict = ""
		p.modder.Banner.Fail(l.failure)
	}
	p.list.SetRows(rows)
	p.status.SetFacts(l.game.Name, l.game.ID, asset.Count(ticked, "mod")+" ticked", verdict)
	p.list.Cursor = min(max(p.list.Cursor, 0), len(rows)-1)
	if len(rows) == 0 {
		p.enableButtons()
		add := preview.Action{Label: "Add mods…", Run: p.AskForMods}
		p.body.Tell(theme.DropIcon, "Drop mods here",
			"A mod is a zip from Rummage or Heavy Mod Manager. The game itself is never changed.", add)
		return
	}
	p.body.Hold(p.split.Container)
	p.list.Pick(p.list.Cursor, 0)
	p.modder.Dialogs.Focus(p.list)
}

// OnMod reports whether a mod is selected.
func (p *Page) OnMod() bool { return p.isMod(p.list.Cursor) }

func (p *Page) isMod(row int) bool { return p.listing != nil && row >= 0 && row < len(p.listing.mods) }

func (p *Page) enableButtons() {
	for _, button := range p.onMod {
		button.Inactive = !p.OnMod()
		button.Refresh()
	}
	p.modder.Pages.OnChanged()
}

func (p *Page) showDetail() {
	p.clash.stop()
	p.enableButtons()
	switch at := p.list.Cursor; {
	case p.listing == nil:
	case p.OnMod():
		p.caption.SetText(p.listing.mods[at].name)
		p.detail.Hold(p.about.Container)
		p.about.show(p.listing.mods[at])
	case at == len(p.listing.mods):
		p.caption.SetText("Clashes")
		p.detail.Tell(fynetheme.WarningIcon(), "Some mods change the same thing",
			"The one that is later in the list wins. Move a mod, or untick it, to change that.")
	default:
		c := p.listing.clashes[at-len(p.listing.mods)-1]
		p.caption.SetText(c.Subject())
		p.clash.show(c)
		p.detail.Hold(p.clash.Pair)
	}
}

func (p *Page) unusedKey(key *fyne.KeyEvent) {
	switch {
	case key.Name == fyne.KeySpace && p.OnMod():
		p.tick(p.list.Cursor)
	case key.Name == fyne.KeySpace && parts.HeldKeys()&fyne.KeyModifierShift != 0:
		p.clash.loser.Toggle()
	case key.Name == fyne.KeySpace:
		p.clash.winner.Toggle()
	case key.Name == fyne.KeyDelete:
		p.remove()
	default:
		p.modder.OnKey(key)
	}
}

// changed stores the shelf, shows it at once, and looks for clashes anew.
func (p *Page) changed(err error) {
	if err != nil {
		p.modder.Banner.Fail(err)
	} else {
		p.modder.Banner.Clear()
	}
	p.listing.failure = nil
	p.show()
	p.load()
}

func (p *Page) tick(row int) {
	if p.isMod(row) {
		item := &p.listing.shelf.Items[row]
		item.Ticked = !item.Ticked
		p.list.Cursor = row
		p.changed(p.listing.shelf.Save(context.Background()))
	} else {
		p.list.Pick(row, 0)
	}
}

// Step moves the selected mod later, or with -1 earlier.
func (p *Page) Step(step int) { p.move(p.list.Cursor, p.list.Cursor+step) }

func (p *Page) move(from, to int) {
	if !p.isMod(from) || !p.isMod(to) || from == to {
		return
	}
	l := p.listing
	l.mods = moved(l.mods, from, to)
	l.shelf.Items = moved(l.shelf.Items, from, to)
	p.list.Cursor = to
	p.changed(l.shelf.Save(context.Background()))
}

func moved[T listed | mod.Item](all []T, from, to int) []T {
	one := all[from]
	return slices.Insert(slices.Delete(all, from, from+1), to, one)
}

func (p *Page) dragged(from int, at fyne.Position, done bool) {
	to, _ := p.list.IndexAt(at)
	if done {
		p.move(from, to)
	}
	if done || !p.isMod(from) || !p.isMod(to) {
		to = -1
	}
	p.list.SetTarget(to)
}

func (p *Page) remove() {
	if !p.OnMod() {
		return
	}
	item := p.listing.shelf.Items[p.list.Cursor]
	remove := func() {
		if p.listing == nil {
			return
		}
		shelf := p.listing.shelf
		p.Hidden() // its zip is open
		if err := shelf.Remove(context.Background(), item); err != nil {
			p.modder.Banner.Fail(err)
		}
		p.load()
	}
	p.modder.Dialogs.Ask("Remove "+p.listing.mods[p.list.Cursor].name+"?",
		"Rummage deletes its own copy of the zip. To play without the mod, it is enough to untick it.",
		parts.Action{Label: "Remove", Run: remove}, parts.Cancel)
}

// AskForMods asks for zips to add.
func (p *Page) AskForMods() {
	request := picker.Request{Want: picker.Files, Title: "Add mods", Verb: "Add"}
	request.Folder = filepath.Dir(p.Game)
	p.modder.Pick(request, func(paths []string) { p.modder.ShowMods(Subject{Path: p.Game}, paths...) })
}

// AskToApply asks where to write the game with its ticked mods.
func (p *Page) AskToApply() {
	if p.listing != nil {
		p.modder.askToApply(p.Game, p.listing.game.IsImage())
	}
}
