package content

import (
	"errors"
	"io"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/formats/imagefile"
)

// Some types are exported both as their own bytes and converted. When the two come back together, the one that
// was edited counts. The other went stale at the first such drop, and must not undo it at the second.

// ownBytesIn finds the entries for which a drop has a file under the entry's own name.
func ownBytesIn(matches []Match) map[string]bool {
	keys := map[string]bool{}
	for _, m := range matches {
		if m.Entry != nil && isOwnFile(m) {
			keys[m.Entry.Key] = true
		}
	}
	return keys
}

func isOwnFile(m Match) bool { return m.Files[0].Extension() == "."+m.Entry.Type }

// dropBeside takes a converted file that came with the entry's own bytes.
func dropBeside(m Match, result *Dropped, drop func()) {
	if m.Frames == nil && isAsExported(m.Files[0]) {
		return
	}
	drop()
	if errors.Is(result.Err, asset.ErrMismatch) {
		result.Notes.Tell(asset.PassedOver, "Passed over: %v.", result.Err)
		result.Err = nil
	}
}

// isAsExported reports whether a PNG is just as an export writes its pixels, so that no editor has saved it.
func isAsExported(file asset.File) bool {
	decoded, err := pictures.Load(file.Data)
	if err != nil {
		return false
	}
	write := func(w io.Writer) error { return imagefile.WritePNG(w, decoded.Image()) }
	again, err := inMemory(asset.Converted{Write: write})
	same, _ := again.Equal(file.Data)
	return same && err == nil
}
