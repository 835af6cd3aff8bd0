package soundtable

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
	"rummage/formats/csn"
	"rummage/formats/hip"
)

// CutsceneRow makes the row for a cutscene.
func CutsceneRow() *asset.Type {
	row := sounds.Form{Read: ofFilm, Put: replaceTrack}.Row()
	row.Summarize = summarizeFilm
	row.Describe = describeFilm
	row.Decode = decodeFilm
	row.Export = exportBeside(ofFilm)
	row.Uses = filmUses
	row.Check = checkFilm
	row.IsOwnForm = isFilm
	row.AfterRaw = refreshContents
	row.Holder = filmHolder
	row.Restore = restoreFilm
	return row
}

// CutsceneSoundRow makes the row for the empty asset that names one channel of a cutscene's sound.
func CutsceneSoundRow() *asset.Type {
	row, ordinary := sounds.Form{Read: ofVoice, Put: replaceVoice}.Row(), SoundRow()
	row.Export = exportBeside(ofVoice)
	row.Add, row.Copy, row.CheckRaw = ordinary.Add, ordinary.Copy, ordinary.CheckRaw
	row.Holder, row.Digest, row.Restore = ordinary.Holder, ordinary.Digest, ordinary.Restore
	return row
}

func isFilm(_ *asset.View, file asset.File) bool {
	head, _ := file.Data.Head(archive.HeadSize) // a fault shows when the file is read
	return csn.Matches(head) || slices.Contains([]string{"", ".bin", ".csn"}, file.Extension())
}

func (f film) length() string {
	const rate = 1000
	return asset.Sound{Rate: rate, Frames: int(f.Seconds * rate)}.Length()
}

func summarizeFilm(v *asset.View, e *archive.Entry) string {
	if one, err := filmsOf.Of(v).of(e); err == nil {
		return one.length()
	}
	return ""
}

func describeFilm(v *asset.View, e *archive.Entry) (facts archive.Attrs) {
	one, err := filmsOf.Of(v).of(e)
	if err != nil {
		return nil
	}
	facts = facts.With("Length", one.length())
	facts = facts.With("Tracks", strconv.Itoa(len(one.Tracks)))
	facts = facts.With("Parts", strconv.Itoa(len(one.Parts)))
	facts = facts.With("Slices", strconv.Itoa(one.Slices))
	return facts.With("Tried on", "no real cutscene")
}

func decodeFilm(_ context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	f := filmsOf.Of(v)
	one, err := f.of(e)
	if err != nil {
		return nil, fmt.Errorf("%w; its raw bytes can still be seen and exported", err)
	}
	var value asset.Tracks
	for _, part := range one.Parts {
		listed := asset.Part{Name: part.Kind.String(), Detail: asset.Size(part.Size)}
		if part.ID != 0 {
			listed.Name += " " + f.name(part.ID)
		}
		if part.Size == 0 {
			listed.Detail = "the archive's own"
		}
		value.Parts = append(value.Parts, listed)
	}
	value.Sounds, err = ofFilm(v, e)
	return value, err
}

type exportFunc = func(context.Context, *asset.View, *archive.Entry, asset.ExportOptions) (asset.Conversion, error)

// exportBeside writes each track that can be decoded beside the raw bytes, which hold more than sound.
func exportBeside(read func(*asset.View, *archive.Entry) ([]asset.Sound, error)) exportFunc {
	return func(_ context.Context, v *asset.View, e *archive.Entry, _ asset.ExportOptions) (asset.Conversion, error) {
		tracks, err := read(v, e)
		c := asset.Conversion{WithRaw: true, Notes: trackNotes(e, tracks)}
		for at, track := range tracks {
			if track.Silent == "" {
				write := func(w io.Writer) error { return sounds.WriteWAV(w, track) }
				file := asset.Converted{Extension: ".wav", Number: at, Count: len(tracks), Write: write}
				c.Files = append(c.Files, file)
			}
		}
		return c, err
	}
}

func trackNotes(e *archive.Entry, tracks []asset.Sound) (notes asset.Notes) {
	for _, track := range tracks {
		if track.Silent != "" {
			notes.Warn("cutscene-sound-unreadable", e.Key,
				"its sound %s is left as raw bytes: %s", track.Name, track.Silent)
		} else if track.Warning != "" {
			notes.Warn("cutscene-sound-doubtful", e.Key, "its sound %s is in doubt: %s", track.Name, track.Warning)
		}
	}
	return notes
}

func filmUses(v *asset.View, _ *archive.Contents, e *archive.Entry) (uses []asset.Reference) {
	one, err := filmsOf.Of(v).of(e)
	if err != nil {
		return nil
	}
	use := func(id uint32, how string) asset.Reference {
		used := asset.Resolve(v.Library(), hip.Key(id))
		used.How = how
		return used
	}
	for _, part := range one.Parts {
		if part.Size == 0 && part.ID != 0 {
			uses = append(uses, use(part.ID, "model"))
		}
	}
	for _, ch := range one.channels() {
		if named := use(ch.ID, "sound"); named.Archive != asset.Nowhere { // the early games name none
			uses = append(uses, named)
		}
	}
	return uses
}

func checkFilm(v *asset.View, e *archive.Entry) (notes asset.Notes) {
	if e.Data.Size() == 0 || e.Data.Err() != nil {
		return nil
	}
	one, err := filmsOf.Of(v).of(e)
	if err != nil {
		notes.Warn("cutscene-unreadable", e.Key, "it is left as raw bytes: %v", err)
		return notes
	}
	tracks, _ := ofFilm(v, e) // the cutscene has been read
	notes = trackNotes(e, tracks)
	id, _ := hip.ID(e.Key)
	switch listed, err := contentsFor(v.Library(), id); {
	case err != nil:
		notes.Warn("cutscene-unlisted", e.Key, "%v", err)
	case !listed.Agrees(id, one.Header):
		notes.Warn("cutscene-table-stale", e.Key,
			"its header differs from the copy in %s, which is what the game reads", listed.stored.Name)
	}
	return notes
}

// filmHolder is the sound table, if the archive has one.
func filmHolder(v *asset.View, _ *archive.Entry) *archive.Entry {
	if all := tablesOf.Of(v).all; len(all) > 0 {
		return all[0].stored
	}
	return nil
}
