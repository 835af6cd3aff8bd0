package details

import (
	"context"
	"slices"

	"rummage/app/internal/asset"
	"rummage/app/internal/document"
	"rummage/app/internal/window/viewer"
	"rummage/formats/archive"
)

// Section is rows of the list, under a heading. With none it is left out.
type Section struct {
	Heading string
	Rows    []asset.Reference
}

// ShowEntry describes an entry of an archive that has no tab, after the first facts. shown is called as it appears.
func (d *Details) ShowEntry(
	source *viewer.Source, file *document.File, key string, first archive.Attrs, sections []Section, shown func(),
) {
	d.Task.Start(func(context.Context) (func(), error) {
		e := source.Entry(key)
		place, _ := source.Place(e.Place)
		s := entrySheet(source, file, e, place.Name, document.Change{})
		s.facts = slices.Concat(first, s.facts)
		var references []reference
		for _, one := range sections {
			references = append(references, section(one.Heading, one.Rows)...)
		}
		return func() {
			d.show(s)
			d.showReferences(references)
			shown()
		}, nil
	}, func(error) {}, nil) // the preview says what is wrong with an entry
}

// ShowFacts shows just what it is given. warning may be empty.
func (d *Details) ShowFacts(name, kind string, facts archive.Attrs, warning string) {
	s := sheet{name: name, kind: kind, facts: facts}
	if warning != "" {
		s.warnings = []string{warning}
	}
	d.Task.Stop()
	d.show(s)
}
