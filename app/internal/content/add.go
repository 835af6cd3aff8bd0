package content

import (
	"cmp"
	"context"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

const (
	// textureSuffix ends the name of every texture that a model can find.
	textureSuffix = ".RW3"
	// rawType is the type of a HIP asset that is nothing more particular.
	rawType = "RAW"
)

// Add makes a new entry of a file, converted to what the archive's games use. Several
// files are the frames of an animation.
func Add(ctx context.Context, draft *archive.Contents, files []File, o ImportOptions) (*archive.Entry, []string, error) {
	if IsLoose(draft) {
		return nil, nil, errors.New("nothing can be added to a single file")
	}
	e, converted := plan(draft, files, o)
	switch {
	case !converted && len(files) > 1:
		return nil, nil, errors.New("only an animation takes several files")
	case !converted && inTable(draft, &e):
		return nil, nil, errors.New("a sound's raw bytes would have no row in the sound table: add it as a WAV, DSP or VAG file")
	case !converted:
		return addAsItIs(draft, e, files[0], o)
	case KindOf(&e) == Picture:
		return pictures.Add(draft, e, dataOf(files))
	case inTable(draft, &e):
		return sounds.Add(ctx, draft, e, o.Sounds)
	case KindOf(&e) == Sound:
		return sounds.AddWAV(ctx, draft, e, o.Sounds)
	}
	text, err := texts.Load(e.Data)
	if err != nil {
		return nil, nil, err
	}
	added, err := texts.Add(draft, e, text)
	return added, nil, err
}

// addAsItIs tells if a file becomes an asset that a user may have expected to be converted.
func addAsItIs(draft *archive.Contents, e archive.Entry, file File, o ImportOptions) (added *archive.Entry, notes []string, err error) {
	if added, err = draft.Add(e); err != nil {
		return nil, nil, err
	}
	if !o.Raw && o.Type == "" && !draft.Format.NamesAreFiles && KindOf(added) == Other && (added.Type == rawType || kindOfFile(file) != Other) {
		notes = []string{"It was not converted: its bytes went in as they are."}
	}
	return added, notes, nil
}

var (
	// exportedTag is the key, and perhaps the frame, that an export put in a file's name.
	exportedTag = regexp.MustCompile(`\.(?:[0-9A-F]{8}|\d+-[0-9A-F]{16})(?:\.\d{3,})?$`)
	frameNumber = regexp.MustCompile(`[-_. ]*\d+$`)
)

// plan names and types the entry that files are to become.
func plan(c *archive.Contents, files []File, o ImportOptions) (e archive.Entry, converted bool) {
	file := files[0]
	e = archive.Entry{Name: file.base(), Place: o.Place, Data: file.Data}
	stem := file.stem()
	if len(files) > 1 {
		stem = cmp.Or(frameNumber.ReplaceAllString(stem, ""), stem)
	}
	if c.Format.NamesAreFiles {
		e.Type = cmp.Or(strings.ToLower(strings.TrimPrefix(o.Type, ".")), nativeFileType(c, files))
		fits := e.Type == sniff(file.Data) && len(files) == 1
		if (e.Type == "" || fits) && sounds.IsStudioWAV(file.Data) {
			e.Type, fits = c.Format.Native.Sound, false
		}
		if o.Raw || fits || KindOf(&e) != Picture && e.Type != "wav" {
			e.Type = ""
			return e, false
		}
		if e.Name = stem; !strings.EqualFold(path.Ext(stem), "."+e.Type) {
			e.Name += "." + e.Type
		}
		return e, true
	}
	if e.Type = o.Type; c.Format.NameIsIdentity {
		e.Type = strings.ToUpper(cmp.Or(o.Type, nativeAssetType(c, file, o.Raw)))
	}
	converted = !o.Raw && KindOf(&e) <= Text && KindOf(&e) != Model && !isOwnForm(c, &e, file)
	if untagged := exportedTag.ReplaceAllString(file.stem(), ""); untagged != file.stem() {
		e.Name, stem = untagged, untagged
	} else if converted || e.Type == "RWTX" && file.ext() == ".txd" {
		e.Name = stem
	} else {
		return e, false
	}
	if e.Type == "RWTX" && !strings.EqualFold(path.Ext(stem), textureSuffix) {
		e.Name += textureSuffix
	}
	return e, converted
}

// nativeFileType is what a picture or sound must become, or "" if the games read it as it is.
func nativeFileType(c *archive.Contents, files []File) string {
	native := c.Format.Native
	if isForFFmpeg(files[0]) {
		return native.Sound
	}
	switch sniff(files[0].Data) {
	case "flac", "mp3":
		return native.Sound
	case "png", "jpg", "gif", "bmp", "webp", "tiff":
		probe := &archive.Entry{Type: sniff(files[0].Data), Data: files[0].Data}
		if info, _ := pictures.Describe(c, probe); len(files) > 1 || info.Frames > 1 {
			return native.Animation
		}
		return native.Picture
	}
	return ""
}

var typeFolder = regexp.MustCompile(`^[A-Z]{2,4}$`)

func nativeAssetType(c *archive.Contents, file File, raw bool) string {
	// An export sorts files into folders by their type.
	if folder := path.Base(path.Dir(file.Name)); typeFolder.MatchString(folder) && hip.KnownType(folder) {
		return folder
	}
	switch kind, native := kindOfFile(file), c.Format.Native; {
	case renderWareType(file) != "":
		return renderWareType(file)
	case file.ext() == ".anm":
		return "ANIM"
	case raw:
	case kind == Picture:
		return native.Picture
	case kind == Sound:
		return native.Sound
	case file.ext() == ".txt":
		return native.Text
	}
	return rawType
}

// Additions sorts files that are all to be added. Each goes to the folder that its path
// names, and numbered pictures that are to become an animation go together.
func Additions(c *archive.Contents, files []File, o ImportOptions) []Match {
	native := c.Format.Native
	animating := !o.Raw && native.Animation != native.Picture && strings.EqualFold(o.Type, native.Animation)
	if animating {
		files = slices.Clone(files)
		slices.SortStableFunc(files, func(a, b File) int { return CompareNames(a.Name, b.Name) })
	}
	var all []Match
	series := map[string]int{}
	for _, file := range files {
		m := Match{Files: []File{file}, Place: o.Place}
		if c.Format.Folders {
			m.Place = path.Join(o.Place, file.Folder())
		}
		name := frameNumber.ReplaceAllString(file.stem(), "")
		if name != file.stem() && (animating || !o.Raw && native.Animation != "" && strings.EqualFold(path.Ext(name), "."+native.Animation)) {
			if at, begun := series[name]; begun {
				all[at].Files = append(all[at].Files, file)
				continue
			}
			series[name] = len(all)
		}
		all = append(all, m)
	}
	return all
}
