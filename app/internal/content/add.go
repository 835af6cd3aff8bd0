package content

import (
	"cmp"
	"context"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sniff"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
)

// Add makes a new entry of a file, converted to what the archive's games use. Several
// files are the frames of an animation.
func Add(ctx context.Context, draft *asset.View, files []asset.File, o asset.ImportOptions) (asset.Added, error) {
	if IsLoose(draft.Contents) {
		return asset.Added{}, errors.New("nothing can be added to a single file")
	}
	count := len(draft.Entries())
	added, err := addPlanned(ctx, draft, files, o)
	draft.Lenient = draft.Lenient || o.Raw
	if err != nil || o.Raw {
		return added, err
	}
	// One file may have become several entries.
	for _, e := range newEntries(draft, added.Entry, count) {
		admitted, err := Admit(ctx, draft, e, nil)
		if err != nil {
			return asset.Added{}, err
		}
		if e == added.Entry {
			added.Entry = admitted.Entry
		}
		added.Notes = append(added.Notes, admitted.Notes...)
	}
	return added, nil
}

// newEntries lists what an addition appended, if it has not put the entries in another order.
func newEntries(draft *asset.View, added *archive.Entry, count int) []*archive.Entry {
	if last := draft.Entries()[len(draft.Entries())-1]; last != added || draft.Type(added).Holder != nil {
		return []*archive.Entry{added}
	}
	return slices.Clone(draft.Entries()[count:])
}

func addPlanned(
	ctx context.Context, draft *asset.View, files []asset.File, o asset.ImportOptions,
) (asset.Added, error) {
	e, converted := plan(draft, files, o)
	switch row := draft.Type(&e); {
	case len(files) > 1 && (!converted || !row.TakesFrames):
		return asset.Added{}, errSeveralFiles
	case converted:
		return row.Add(ctx, draft, e, files, o)
	case row.CheckRaw != nil:
		if err := row.CheckRaw(draft, &e, e.Data); err != nil {
			return asset.Added{}, err
		}
	}
	return addAsItIs(draft, e, files[0], o)
}

// addAsItIs tells if a file becomes an asset that a user may have expected to be converted.
func addAsItIs(
	draft *asset.View, e archive.Entry, file asset.File, o asset.ImportOptions,
) (added asset.Added, err error) {
	if added.Entry, err = draft.Add(e); err != nil {
		return added, err
	}
	chosen := o.Raw || o.Type != "" || draft.Format.NamesAreFiles
	unknown := added.Type == draft.Family.RawType || sniff.Kind(file) != asset.Others
	if !chosen && unknown && draft.Type(added.Entry).Add == nil {
		added.Notes.Tell(asset.Unconverted, "It was not converted: its bytes went in as they are.")
	}
	return added, nil
}

var (
	// exportedTag is the key, and perhaps the frame, that an export put in a file's name.
	exportedTag = regexp.MustCompile(`\.(?:[0-9A-F]{8}|\d+-[0-9A-F]{16})(?:\.\d{3,})?$`)
	frameNumber = regexp.MustCompile(`[-_. ]*\d+$`)
)

// plan names and types the entry that files are to become.
func plan(v *asset.View, files []asset.File, o asset.ImportOptions) (e archive.Entry, converted bool) {
	file := files[0]
	e = archive.Entry{Name: file.Base(), Type: o.Type, Place: o.Place, Data: file.Data}
	stem := file.Stem()
	if len(files) > 1 {
		stem = cmp.Or(frameNumber.ReplaceAllString(stem, ""), stem)
	}
	if v.Format.NamesAreFiles {
		return planFile(v, e, stem, files, o)
	}
	if v.Family.NewType != nil {
		e.Type = cmp.Or(v.Family.NewType(file, o), v.Family.RawType)
	}
	row := v.Type(&e)
	converted = !o.Raw && row.Add != nil && !isOwnForm(v, row, file)
	switch untagged := exportedTag.ReplaceAllString(file.Stem(), ""); {
	case untagged != file.Stem():
		stem = untagged
	case !converted && (row.NameSuffix == "" || file.Extension() != row.Extension):
		return e, false
	}
	e.Name = withSuffix(stem, row.NameSuffix)
	return e, converted
}

func planFile(
	v *asset.View, e archive.Entry, stem string, files []asset.File, o asset.ImportOptions,
) (_ archive.Entry, converted bool) {
	e.Type = cmp.Or(strings.ToLower(strings.TrimPrefix(o.Type, ".")), nativeFileType(v, files))
	fits := e.Type == sniff.Type(e.Data) && len(files) == 1
	if (e.Type == "" || fits) && sounds.IsStudioWAV(e.Data) {
		e.Type = v.Format.Native.Sound
		fits = false
	}
	if o.Raw || fits || v.Type(&e).Add == nil {
		e.Type = ""
		return e, false
	}
	e.Name = withSuffix(stem, "."+e.Type)
	return e, true
}

func withSuffix(name, suffix string) string {
	if strings.EqualFold(path.Ext(name), suffix) {
		return name
	}
	return name + suffix
}

// nativeFileType is what a picture or sound must become, or "" if the games read it as it is.
func nativeFileType(v *asset.View, files []asset.File) string {
	native := v.Format.Native
	if sniff.IsForFFmpeg(files[0]) {
		return native.Sound
	}
	switch sniff.Type(files[0].Data) {
	case "flac", "mp3", "aiff":
		return native.Sound
	case "png", "jpg", "gif", "bmp", "webp", "tiff":
		probe := &archive.Entry{Type: sniff.Type(files[0].Data), Data: files[0].Data}
		if info, _ := pictures.File(pictures.Greys).Describe(v, probe); len(files) > 1 || info.Frames > 1 {
			return native.Animation
		}
		return native.Picture
	}
	return ""
}

// Additions sorts files that are all to be added. Each goes to the folder that its path
// names, and numbered pictures that are to become an animation go together.
func Additions(c *archive.Contents, files []asset.File, o asset.ImportOptions) []Match {
	if !o.Raw {
		files = WithoutOutsideFiles(c, files)
	}
	native := c.Format.Native
	animating := !o.Raw && native.Animation != native.Picture && strings.EqualFold(o.Type, native.Animation)
	if animating {
		files = slices.Clone(files)
		slices.SortStableFunc(files, func(a, b asset.File) int { return CompareNames(a.Name, b.Name) })
	}
	var all []Match
	series := map[string]int{}
	for _, file := range files {
		m := Match{Files: []asset.File{file}, Place: o.Place}
		if c.Format.Folders {
			m.Place = path.Join(o.Place, file.Folder())
		}
		name := frameNumber.ReplaceAllString(file.Stem(), "")
		exported := !o.Raw && native.Animation != "" && strings.EqualFold(path.Ext(name), "."+native.Animation)
		if name != file.Stem() && (animating || exported) {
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
