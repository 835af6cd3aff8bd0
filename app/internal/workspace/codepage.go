package workspace

import (
	"rummage/app/internal/content"
	"rummage/app/internal/workspace/outline"
	"rummage/formats/archive"
)

// CodePages remembers the code page of each archive.
type CodePages interface {
	// CodePage gives usual where none was chosen.
	CodePage(path string, usual archive.CodePage) archive.CodePage
	SetCodePage(path string, page archive.CodePage)
}

type forgetful struct{}

func (forgetful) CodePage(_ string, usual archive.CodePage) archive.CodePage { return usual }
func (forgetful) SetCodePage(string, archive.CodePage)                       {}

func (w *Workspace) codePageOf(path string) archive.CodePage {
	return w.CodePages.CodePage(path, content.CodePage)
}

// UseCodePage reads the archive's names and texts in another code page, and changes no byte.
func (a *Archive) UseCodePage(page archive.CodePage) {
	selected := a.Tree.One()
	a.Run("Changing the encoding", func(job Job) (func(), error) {
		return func() {
			if selected != nil {
				a.GoTo(outline.EntryNode(job.State.Contents.CodePage.Respell(selected.Key, page)))
			}
			a.On.News("Names and texts are now read as " + page.String() + ". No byte has changed.")
		}, a.Doc.UseCodePage(page)
	}, nil)
}

// rememberCodePage follows a choice, and a save under another name.
func (a *Archive) rememberCodePage() {
	path, page := a.State.Path(), a.State.Contents.CodePage
	if path != "" && a.workspace.codePageOf(path) != page {
		a.workspace.CodePages.SetCodePage(path, page)
	}
}
