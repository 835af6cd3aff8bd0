package hip

import (
	"errors"

	"rummage/formats/archive"
)

// Skim shows visit each asset in the order of the directory, with less work than
// opening the archive. The entry has no Place and no source file, and is valid until
// visit returns. After damage it goes on as far as it can, and returns the first cause.
func Skim(file *archive.Data, visit func(*archive.Entry)) error {
	var e archive.Entry
	shared := map[likeness]*archive.Entry{}
	d := &directory{file: file}
	d.skim = func(a *assetHeader) {
		a.entry = &e
		d.fillEntry(a, shared)
		visit(&e)
	}
	if err := d.parse(nil); err != nil {
		return err
	}
	for _, p := range d.problems {
		if p.Fatal {
			return errors.New(p.Message)
		}
	}
	return nil
}
