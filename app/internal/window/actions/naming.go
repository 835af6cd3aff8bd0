package actions

import (
	"fmt"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/window/parts"
	"rummage/app/internal/workspace"
	"rummage/formats/archive"
)

// Rename asks for the selected entry's new name.
func Rename(c *Context) {
	a, e := c.Archive, c.Archive.Tree.One()
	explanation := ""
	switch {
	case a.View.Family.Redirect != nil:
		explanation = "An asset's ID is made from its name. The fields and links that name it will follow."
	case a.State.Contents.Format.NameIsIdentity:
		explanation = "An asset's ID is made from its name. " +
			"After a rename, whatever refers to the old ID will no longer find it."
	}
	c.Dialogs.Prompt("Rename "+e.Name, explanation, e.Name, "Rename", func(name string) error {
		if name == e.Name {
			return nil
		}
		// A trial on a copy lets the dialog say what is wrong while it is still open.
		trial, err := a.State.Contents.Clone().Rename(e.Key, name)
		switch {
		case err != nil:
		case trial.Key == e.Key:
			a.Rename(e, name, nil)
		default:
			renameWithUsers(c, e, name)
		}
		return err
	})
}

// renameWithUsers goes on at once if all that uses an entry will follow it, and asks first otherwise.
func renameWithUsers(c *Context, e *archive.Entry, name string) {
	a, view := c.Archive, c.Archive.View
	here := func() { a.Rename(e, name, nil) }
	a.Run("Looking for uses", func(job workspace.Job) (func(), error) {
		stranded, err := content.StrandedByRename(job, view, e)
		if err != nil || stranded.Others == nil && stranded.InPartner == nil {
			return here, err
		}
		partner := view.Companion(asset.Partner)
		answers := []parts.Action{{Label: "Rename", Run: here}, parts.Cancel}
		var lines []string
		if stranded.InPartner != nil {
			const offer = "%s is used by %s in %s. They can follow: that archive then opens, with a change to save."
			lines = append(lines, fmt.Sprintf(offer, e.Name, content.SomeOf(stranded.InPartner), partner.Name))
			inBoth := parts.Action{Label: "Rename in both", Run: func() { renameInBoth(c, e, name, partner.Path()) }}
			answers = []parts.Action{inBoth, {Label: "Only here", Run: here}, parts.Cancel}
		}
		if stranded.Others != nil {
			const warning = "%s is used by %s. Its ID will change, and they will no longer find it."
			lines = append(lines, fmt.Sprintf(warning, e.Name, content.SomeOf(stranded.Others)))
		}
		return func() { c.Dialogs.Ask("Rename "+e.Name+"?", strings.Join(lines, "\n\n"), answers...) }, nil
	}, func(error) { here() }) // with no links there is nothing to warn of, and the edit can be undone
}

func renameInBoth(c *Context, e *archive.Entry, name, partnerPath string) {
	c.Archive.Rename(e, name, func(newKey string) {
		c.Visit(partnerPath, func(partner *workspace.Archive) { partner.FollowRename(e, newKey) })
	})
}

// Duplicate asks what a copy of the selected object is to be called.
func Duplicate(c *Context) {
	a, e := c.Archive, c.Archive.Tree.One()
	const explanation = "The copy's ID is made from this name. Where the original names itself, so will the copy."
	offered := content.NextName(a.View, e)
	c.Dialogs.Prompt("Duplicate "+e.Name, explanation, offered, "Duplicate", func(name string) error {
		_, err := content.Duplicate(a.View.Of(a.View.Clone()), e, name) // a trial, while the dialog can say why not
		if err == nil {
			a.Duplicate(e, name)
		}
		return err
	})
}
