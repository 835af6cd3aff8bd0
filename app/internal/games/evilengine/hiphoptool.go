package evilengine

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/naming"
	"rummage/app/internal/content/texts"
	"rummage/app/internal/document"
	"rummage/app/internal/games/evilengine/soundtable"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/hiphoptool"
)

// findToolSettings returns nil unless a folder has a Settings.ini of HipHopTool's: the name is a common one.
func findToolSettings(folder string) func(variant string, files []asset.File) (*asset.Listing, error) {
	entries, _ := os.ReadDir(folder) // the caller meets the same fault
	for _, entry := range entries {
		if !strings.EqualFold(entry.Name(), "Settings.ini") || !document.IsFile(entry.Type()&^os.ModeSymlink) {
			continue
		}
		path := filepath.Join(folder, entry.Name())
		file, err := document.Input(path)
		if err != nil {
			continue
		}
		if text, _ := texts.Load(file); hiphoptool.Matches(text) {
			return func(variant string, files []asset.File) (*asset.Listing, error) {
				return toolListing(path, text, variant, files)
			}
		}
	}
	return nil
}

// toolListing gives each asset its file. As with the tool, only the ID in a
// file's name counts, and a file that the settings do not list stays out.
func toolListing(path, text, variant string, files []asset.File) (*asset.Listing, error) {
	// Of "[ID] name" and a copy beside it, the copy has the longer name.
	slices.SortStableFunc(files, func(a, b asset.File) int { return len(a.Base()) - len(b.Base()) })
	byKey := map[string]asset.File{}
	for _, file := range slices.Backward(files) {
		byKey[naming.ToolKey(file.Base())] = file
	}
	empty, entries, err := hiphoptool.Read(text, variant, func(key string) *archive.Data { return byKey[key].Data })
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	l, listed := &asset.Listing{Contents: empty, Path: path}, map[string]bool{}
	for _, e := range entries {
		listed[e.Key] = true
		l.Listed = append(l.Listed, asset.Listed{Entry: e, File: cmp.Or(byKey[e.Key].Name, "["+e.Key+"]")})
	}
	for _, file := range files {
		switch key := naming.ToolKey(file.Base()); {
		case file.Folder() == "" && !listed[key]: // the settings, and whatever lies beside them
		case !listed[key]:
			l.Notes.Tell(asset.PassedOver, "%s has no Asset line, so it was left out.", file.Name)
		case byKey[key].Name != file.Name:
			l.Notes.Tell(asset.PassedOver, "%s has the same ID as %s, so it was left out.", file.Name, byKey[key].Name)
		default:
			l.Files = append(l.Files, file)
		}
	}
	if empty.Platform == hip.PS2 {
		l.Finish = soundtable.SortAsTables // the tool sorts as it builds, so its settings may have any order
	}
	return l, nil
}
