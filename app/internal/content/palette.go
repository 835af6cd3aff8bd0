package content

import (
	"cmp"
	"fmt"
	"image/color"
	"path/filepath"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/document"
	"rummage/formats"
	"rummage/formats/archive"
)

// LoadPalette reads a PAL or PCX file, or the game's palette out of one of its archives.
// isGames says that it is the one for all of the family's pictures, and so worth keeping.
func LoadPalette(family *asset.Family, path string) (palette color.Palette, isGames bool, err error) {
	data, err := document.Input(path)
	if err != nil {
		return nil, false, err
	}
	if head, _ := data.Head(archive.HeadSize); formats.Detect(head) == nil {
		palette, err = pictures.ReadPalette(data)
		return palette, strings.EqualFold(filepath.Base(path), family.Palette), err
	}
	file, err := Open(path)
	if err != nil {
		return nil, false, err
	}
	defer file.Close()
	for _, e := range file.Contents.Entries() {
		if strings.EqualFold(e.Name, family.Palette) {
			palette, err = pictures.ReadPalette(e.Data)
			return palette, true, err
		}
	}
	return nil, false, fmt.Errorf("it holds no %s", cmp.Or(family.Palette, "palette"))
}
