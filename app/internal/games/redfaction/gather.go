package redfaction

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/formats/archive"
	"rummage/formats/rfl"
	"rummage/formats/vpp"
)

// gatherer follows names from a level to all that it needs.
type gatherer struct {
	asset.Bundle
	files   files
	stock   []int           // the archives of the library that the game comes with
	sought  map[string]bool // names, in lower case
	waiting []*archive.Entry
}

// gather makes an archive of a level and the files that it needs and the game does not come with.
func gather(ctx context.Context, v *asset.View, e *archive.Entry) (*asset.Bundle, error) {
	level, err := rfl.Describe(e.Data)
	if err != nil {
		return nil, err
	}
	name := v.CodePage.Respell(e.Name, "")
	g := &gatherer{files: filesOf.Of(v), sought: map[string]bool{strings.ToLower(name): true}}
	g.Contents = vpp.Format.Variants[0].Empty().In(v.CodePage)
	if isStock(v.Name) {
		g.stock = []int{0}
	}
	for at, companion := range v.Companions() {
		if isStock(companion.Name) {
			g.stock = append(g.stock, at+1)
		}
	}
	g.take(e)
	// The game looks for these by the level's name.
	g.takeIfThere(asset.LowerStem(name) + "_text.tbl")
	g.takeIfThere(asset.LowerStem(name) + "_info.tbl")
	for len(g.waiting) > 0 && ctx.Err() == nil {
		user := g.waiting[0]
		g.waiting = g.waiting[1:]
		g.follow(user)
	}
	if g.stock == nil && g.Missing != nil {
		g.Notes.Tell("stock-unknown",
			"The game's own archives were not found, so some of what is missing may come with the game.")
	}
	for _, problem := range level.Problems {
		g.Notes.Warn(asset.Damaged, "", "What this part of %s names was not followed: %v", e.Name, problem)
	}
	return &g.Bundle, ctx.Err()
}

func (g *gatherer) follow(user *archive.Entry) {
	if user.Type != "rfl" {
		if names := namers[user.Type]; names != nil {
			g.seekAll(names(user), user)
		}
		return
	}
	level, err := rfl.Describe(user.Data)
	if err != nil {
		return
	}
	g.seekAll(followed(level.Files), user)
	for _, table := range slices.Sorted(maps.Keys(level.Classes)) {
		g.seekClasses(table, level.Classes[table], user)
	}
}

func (g *gatherer) seekAll(names []string, user *archive.Entry) {
	for _, name := range names {
		stored := storedName(name)
		if g.sought[strings.ToLower(stored)] {
			continue
		}
		g.sought[strings.ToLower(stored)] = true
		found, at := g.files.find(name)
		switch {
		case found == nil:
			g.lack(stored, user)
		case g.comesWithGame(name, found, at):
			g.Stock++
		default:
			// All are taken, as the game as it was sold cannot read a DDS that hides a TGA.
			for _, e := range found {
				g.take(e)
			}
			g.takeMips(name)
		}
	}
}

func (g *gatherer) lack(name string, user *archive.Entry) {
	g.Missing = append(g.Missing, asset.Lack{Name: archive.CodePage("").Respell(name, g.CodePage), User: user.Name})
}

// comesWithGame is false for a changed copy of a stock file in the level's own archive.
// One in a neighbour belongs to another map.
func (g *gatherer) comesWithGame(name string, found []*archive.Entry, at int) bool {
	for _, stock := range g.stock {
		originals := g.files.in(stock, name)
		if originals != nil && (at != 0 || slices.EqualFunc(found, originals, haveSameBytes)) {
			return true
		}
	}
	return false
}

func haveSameBytes(a, b *archive.Entry) bool {
	same, _ := a.Data.Equal(b.Data) // what cannot be read is not the same
	return same
}

// seekClasses takes a table only for the sake of a class that the game's own lacks, and with it that class's files.
func (g *gatherer) seekClasses(table string, classes []string, user *archive.Entry) {
	var stock, custom map[string]string
	var customTable *archive.Entry
	for at := range slices.Backward(g.files) {
		switch e := g.files[at][table]; {
		case e == nil:
		case slices.Contains(g.stock, at):
			stock = classesIn(e)
		default:
			customTable, custom = e, classesIn(e)
		}
	}
	for _, class := range classes {
		_, isStock := stock[strings.ToLower(class)]
		record, isCustom := custom[strings.ToLower(class)]
		switch {
		case isStock:
		case isCustom:
			g.add(customTable)
			g.seekAll(quotedFiles(record), customTable)
		case stock != nil:
			g.lack(fmt.Sprintf("the class %q in %s", class, table), user)
		}
	}
}

// takeMips takes the smaller copies of a texture that the game looks for by its name.
func (g *gatherer) takeMips(name string) {
	for level := 1; roles[asset.Extension(name)] == "texture"; level++ {
		if !g.takeIfThere(fmt.Sprintf("%s-mip%d.tga", asset.LowerStem(name), level)) {
			return
		}
	}
}

func (g *gatherer) takeIfThere(name string) bool {
	found, at := g.files.find(name)
	if found == nil || slices.Contains(g.stock, at) {
		return false
	}
	g.take(found[0])
	return true
}

// take adds a file, and then what it names.
func (g *gatherer) take(e *archive.Entry) {
	if g.add(e) {
		g.waiting = append(g.waiting, e)
	}
}

func (g *gatherer) add(e *archive.Entry) (isNew bool) {
	if g.Entry(e.Name) != nil {
		return false
	}
	err := e.Data.Err()
	if err == nil {
		_, err = g.Add(archive.Entry{Name: e.Name, Data: e.Data})
	}
	if err != nil {
		g.Notes.Warn(asset.Damaged, "", "%s was left out: %v", e.Name, err)
	}
	return err == nil
}
