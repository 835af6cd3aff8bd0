package document

import (
	"fmt"

	"rummage/formats/archive"
)

// In reads names and texts in a code page.
func (read Reader) In(page archive.CodePage) Reader {
	return func(file *archive.Data, name string) (*archive.Archive, error) {
		opened, err := read(file, name)
		if err != nil {
			return nil, err
		}
		return opened.In(page), nil
	}
}

// readerOf reads back what has been written of c.
func readerOf(c *archive.Contents) Reader { return Reader(c.Format.Read).In(c.CodePage) }

// UseCodePage reads the document's names and texts in another code page. It is no edit: every
// byte stays, those of the unsaved changes and of the history too.
func (d *Document) UseCodePage(page archive.CodePage) error {
	d.busy.Lock()
	defer d.busy.Unlock()
	state := d.State()
	for _, l := range d.lent() {
		if state.Contents.CodePage.Respell(l.key, page) != l.key {
			return fmt.Errorf("%s is open, and its name would change: close it first", l.key)
		}
	}
	saved := state.Saved
	state.Saved = saved.In(page)
	for at, s := range d.history {
		if s.contents == saved {
			d.history[at].contents = state.Saved
		} else {
			d.history[at].contents = s.contents.In(page)
		}
	}
	if state.File != nil {
		file := *state.File
		file.Archive = file.In(page)
		state.File = &file
	}
	d.publish(state)
	return nil
}
