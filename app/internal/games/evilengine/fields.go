package evilengine

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/asset/form"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/app/internal/games/evilengine/links"
	"rummage/app/internal/games/evilengine/objects"
	"rummage/app/internal/games/evilengine/soundtable"
	"rummage/formats/archive"
)

// addLayouts gives each type that has a layout what follows from that, on top of any row that it has.
func addLayouts(rows map[string]*asset.Type) {
	for _, code := range layout.Types() {
		row := rows[code]
		if row == nil {
			row = &asset.Type{Kind: asset.Others}
			rows[code] = row
		}
		if layout.IsObject(code) {
			row.Kind, row.InLevel, row.Check = asset.Objects, true, links.Check
		}
		row.Uses, row.Fields = links.Uses, fields
	}
}

var fields = &asset.Layout{
	Read: func(v *asset.View, e *archive.Entry) (*form.Form, error) { return objects.Describe(v.Library(), e) },
	Edit: func(draft *asset.View, key string, edits []form.Edit) error {
		return objects.Edit(draft.Library(), key, edits)
	},
	Duplicate: objects.Duplicate,
	Naming:    objects.Naming,
}

// rename keeps the sound tables and the objects in step with an asset's new ID.
func rename(draft *asset.View, old *archive.Entry, name string) (*archive.Entry, error) {
	var key string
	err := draft.Try(func() error {
		renamed, err := soundtable.Rename(draft, old, name)
		if err != nil {
			return err
		}
		key = renamed.Key
		return objects.Renamed(draft.Contents, old.Key, key)
	})
	if err != nil {
		return nil, err
	}
	return draft.Entry(key), nil
}
