package pictures

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"rummage/app/internal/asset"
	"rummage/formats/picture"
)

// loadAll joins the frames of dropped files.
func loadAll(files []asset.File) (*picture.Picture, asset.Notes, error) {
	files, notes := inOrder(files)
	all, pixels := &picture.Picture{}, 0
	for i, file := range files {
		p, err := Load(file.Data)
		if err != nil && len(files) > 1 {
			err = fmt.Errorf("frame %d: %w", i+1, err)
		}
		if err != nil {
			return nil, nil, err
		}
		if pixels += len(p.Frames) * len(p.Image().Pix) / 4; pixels > picture.MaxPixels {
			return nil, nil, fmt.Errorf("the frames' size is over the limit of %d pixels in all", picture.MaxPixels)
		}
		tellOfReading(&notes, p)
		all.Encoding = p.Encoding
		all.Frames = append(all.Frames, p.Frames...)
	}
	return all, notes, nil
}

// readAs is the code of a [picture.Picture.Note].
const readAs asset.Code = "read-as"

func tellOfReading(notes *asset.Notes, p *picture.Picture) {
	if p.Note != "" && !notes.Has(readAs) {
		notes.Tell(readAs, "%s", p.Note)
	}
}

var lastNumber = regexp.MustCompile(`^(.*?)(\d{1,9})(\D*)$`)

// inOrder sorts numbered files that come in the order of the alphabet, as a shell or a file dialog
// gives them: 1, 10, 2. Any other order is the user's own.
func inOrder(files []asset.File) (_ []asset.File, notes asset.Notes) {
	digits, series := map[string]string{}, ""
	for i, file := range files {
		parts := lastNumber.FindStringSubmatch(file.Stem())
		if parts == nil || i > 0 && parts[1]+"/"+parts[3] != series {
			return files, nil
		}
		series = parts[1] + "/" + parts[3]
		digits[file.Name] = parts[2]
	}
	byNumber := func(a, b asset.File) int {
		first, _ := strconv.Atoi(digits[a.Name]) // nine digits at most
		second, _ := strconv.Atoi(digits[b.Name])
		return first - second
	}
	// Locales differ on whether what follows a number comes before a further digit.
	isAlphabetical := func(follower string) bool {
		return slices.IsSortedFunc(files, func(a, b asset.File) int {
			return cmp.Compare(digits[a.Name]+follower, digits[b.Name]+follower)
		})
	}
	switch {
	case slices.IsSortedFunc(files, byNumber):
	case isAlphabetical(".") || isAlphabetical("z"):
		files = slices.SortedStableFunc(slices.Values(files), byNumber)
		notes.Tell("frames-sorted", "The frames were put in the order of their numbers.")
	default:
		notes.Tell("frames-unsorted", "The frames are in the order given, which is not that of their numbers.")
	}
	return files, notes
}
