package mods

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/mod"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/window/picker"
	"rummage/app/internal/window/remembered"
)

// What is remembered from one mod to the next.
const (
	authorSetting = "mods.author"
	folderSetting = "folder.mods"
)

// Make asks about a mod of the subject's changes, or of its comparison, and writes it.
func (m *Modder) Make(s Subject) {
	m.withOpen(s, func(open []document.State) {
		source := mod.Source{Path: s.Path, Open: open, Original: s.Against}
		if s.Archive != nil {
			source.Own = s.Archive.State
		}
		m.run("Looking at the game", func(context.Context, document.Progress) (func(), error) {
			survey, err := source.Survey()
			return func() { m.askAbout(s, source, survey) }, err
		})
	})
}

func (m *Modder) askAbout(s Subject, source mod.Source, survey mod.Survey) {
	form := container.New(layout.NewFormLayout())
	var fields []*parts.Field
	field := func(label, text string) *parts.Field {
		f := parts.NewField("")
		f.SetText(text)
		form.Add(widget.NewLabel(label))
		form.Add(parts.Pad(f, 2, 0))
		fields = append(fields, f)
		return f
	}
	name := field("Name", "My mod")
	about := func() mod.About { return mod.About{Name: cmp.Or(strings.TrimSpace(name.Text), "My mod")} }
	explanation := "The mod is an archive of only the new and changed files, which the game loads beside its own."
	if survey.Extension == ".zip" {
		explanation = "The mod holds only what changed, asset by asset, in Heavy Mod Manager's format."
		author, description, named := field("Author", m.Settings.Text(authorSetting)), field("Description", ""), about
		about = func() mod.About {
			m.Settings.SetText(authorSetting, author.Text)
			return mod.About{Name: named().Name, Author: author.Text, Description: description.Text}
		}
	}
	source.Place = survey.Place
	if survey.Place != "" {
		place := field("Path in the game", survey.Place)
		place.OnChanged = func(text string) { source.Place = cmp.Or(text, survey.Place) }
	}
	body := parts.Column(-1, parts.Paragraph(explanation), form)
	if source.Original != "" {
		body.Add(parts.Paragraph("It holds what differs from " + filepath.Base(source.Original) + "."))
	} else if survey.HasBackup {
		saved := widget.NewCheck("Include the changes already saved", func(on bool) { source.SinceBackup = on })
		saved.SetChecked(true)
		body.Add(parts.Pad(saved, 4, 0))
	}
	next := parts.Action{Label: "Make…", Run: func() { m.askWhere(s, source, about(), survey.Extension) }}
	dialog := m.Dialogs.Show("Make a mod", body, fyne.NewSize(520, 0), next, parts.Cancel)
	for _, f := range fields {
		f.OnKey = dialog.TypedKey
		f.OnSubmitted = func(string) { dialog.Accept() }
	}
	name.Focus(m.Dialogs.Canvas)
}

func fileName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, name)
}

func (m *Modder) askWhere(s Subject, source mod.Source, about mod.About, extension string) {
	request := picker.Request{Want: picker.NewFile, Title: "Save the mod", Verb: "Save"}
	request.Name = fileName(about.Name) + extension
	request.Folder = m.Settings.Text(folderSetting)
	if !document.IsFolder(request.Folder) {
		request.Folder = m.ExportStart()
	}
	m.Pick(request, func(paths []string) {
		path := withExtension(paths[0], extension)
		m.Settings.SetFolder(folderSetting, filepath.Dir(path))
		m.run("Making the mod", func(ctx context.Context, progress document.Progress) (func(), error) {
			made, err := source.Save(ctx, about, path, progress)
			if errors.Is(err, mod.ErrNoChange) {
				err = errors.New(parts.Sentence(err.Error()) + " Edit something first, or compare with the original")
			}
			var actions []parts.Action
			if extension == ".zip" && source.Place == "" {
				actions = append(actions, parts.Action{Label: "Add to my mods", Run: func() { m.ShowMods(s, path) }})
			}
			done := "Made " + filepath.Base(path) + ", with " + asset.Count(made.Changes, "change") + "."
			return func() { m.report(done, made.Notes, actions...) }, err
		})
	})
}

// withExtension completes a name, unless that would reach a file which the picker has not asked about.
func withExtension(path, extension string) string {
	if _, err := document.Input(path + extension); filepath.Ext(path) == "" && err != nil {
		return path + extension
	}
	return path
}

// askToApply writes a copy of a game with its ticked mods.
func (m *Modder) askToApply(gamePath string, isImage bool) {
	request := picker.Request{Want: picker.Folder, Title: "Save a copy with the mods", Verb: "Save"}
	request.Folder = m.Settings.Folder(remembered.ArchiveFolder)
	request.Name = filepath.Base(gamePath) + " with mods"
	if isImage {
		request.Want = picker.NewFile
		request.Name = mod.NameFrom(gamePath) + " with mods.iso"
	}
	m.Pick(request, func(paths []string) {
		out := paths[0]
		if isImage {
			out = withExtension(out, ".iso")
		}
		if m.Workspace.Find(out) != nil {
			m.Banner.Say(parts.Failure, filepath.Base(out)+" is open in a tab: close that first, or give another name.")
			return
		}
		m.run("Writing "+filepath.Base(out), func(ctx context.Context, progress document.Progress) (func(), error) {
			var notes asset.Notes
			err := m.withGame(ctx, gamePath, nil, func(combined *mod.Combined) error {
				err := combined.Write(ctx, out, progress)
				notes = combined.Notes
				return err
			})
			open := parts.Action{Label: "Open it", Run: func() { m.Open(out) }}
			return func() { m.report("Saved "+filepath.Base(out)+", with the ticked mods.", notes, open) }, err
		})
	})
}
