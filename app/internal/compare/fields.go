package compare

import (
	"rummage/app/internal/asset"
	"rummage/app/internal/asset/form"
	"rummage/formats/archive"
)

// Fields lists the fields in which two entries differ. It is empty unless those of both are known.
func Fields(before, after *asset.View, old, e *archive.Entry) []form.Change {
	layout := after.Type(e).Fields
	if layout == nil || old.Type != e.Type {
		return nil
	}
	was, oldErr := layout.Read(before, old)
	now, err := layout.Read(after, e)
	if oldErr != nil || err != nil || (was.Notice == "") != (now.Notice == "") {
		return nil
	}
	return form.Compare(was, now)
}
