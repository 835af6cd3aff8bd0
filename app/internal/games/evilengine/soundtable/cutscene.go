package soundtable

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/sounds"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/csn"
	"rummage/formats/hip"
	"rummage/formats/sndi"
	"rummage/formats/sound"
)

// A cutscene's sound is three things: bytes in its slices, a row in a sound table for each
// channel and, in the later games, an empty asset that names the channel.
const (
	typeFilm     = "CSN"
	typeContents = "CTOC"
)

// film is a cutscene with its asset.
type film struct {
	*csn.Cutscene
	stored *archive.Entry
	own    bool // it is not a companion's
}

// films are the cutscenes and the sound tables of an archive and its companions. Each is read when it is first needed.
type films struct {
	view   *asset.View
	read   map[*archive.Entry]func() (film, error)
	listed []*archive.Entry
	tables func() []table
}

var filmsOf = asset.Memo[*films]{Make: func(v *asset.View) *films {
	f := &films{view: v, read: map[*archive.Entry]func() (film, error){}}
	for at, c := range v.Library() {
		for _, e := range c.Entries() {
			if e.Type == typeFilm {
				f.listed = append(f.listed, e)
				f.read[e] = sync.OnceValues(func() (film, error) { return readFilm(e, at == 0) })
			}
		}
	}
	f.tables = sync.OnceValue(func() (all []table) {
		for _, c := range v.Library() {
			all = append(all, readTables(c).all...)
		}
		return all
	})
	return f
}}

func readFilm(e *archive.Entry, own bool) (film, error) {
	cutscene, err := csn.Read(e.Data)
	return film{cutscene, e, own}, err
}

func (f *films) of(e *archive.Entry) (film, error) {
	if read := f.read[e]; read != nil {
		return read()
	}
	return readFilm(e, true)
}

func (f film) channels() (all []*csn.Channel) {
	for _, track := range f.Tracks {
		for _, ch := range track.Channels {
			if !slices.Contains(all, ch) {
				all = append(all, ch)
			}
		}
	}
	return all
}

// voice is a channel in its cutscene.
type voice struct {
	film
	channel *csn.Channel
}

// voices lists the channels that have an ID, the archive's own first.
func (f *films) voices(id uint32) (found []voice) {
	for _, e := range f.listed {
		if one, err := f.of(e); err == nil {
			for _, ch := range one.channels() {
				if ch.ID == id {
					found = append(found, voice{one, ch})
				}
			}
		}
	}
	return found
}

var errNoVoice = errors.New("its samples are in a cutscene that is neither in this archive nor in its companions")

func (f *films) voiceOf(key string) (voice, error) {
	id, _ := hip.ID(key) // the keys of a HIP are IDs
	if found := f.voices(id); len(found) > 0 {
		return found[0], nil
	}
	return voice{}, errNoVoice
}

// row finds a channel's row. Where a table has no list for cutscenes, it is taken to be among the streams.
func row(tables []table, id uint32) (listing, bool) {
	for _, class := range []sndi.Class{sndi.Cutscene, sndi.Streamed} {
		for _, t := range tables {
			for _, entry := range t.Entries() {
				if entry.ID == id && entry.Class == class && (class == sndi.Cutscene || t.Layout != sndi.FMOD) {
					return listing{t, entry}, true
				}
			}
		}
	}
	return listing{}, false
}

func (f *films) stream(v voice) (*sound.Stream, error) {
	found, listed := row(f.tables(), v.channel.ID)
	switch platform := f.view.Platform; {
	case listed:
		streams, err := found.entry.Streams(nil) // which lack their bytes, and say so
		if len(streams) != 1 {
			return nil, cmp.Or(err, errors.New("its row in the sound table is not for one track"))
		}
		return v.Stream(v.channel, *streams[0])
	case platform == hip.GameCube:
		return nil, errors.New("no sound table describes it, and GameCube sound cannot be decoded without one")
	case platform == hip.Xbox || platform == hip.PC:
		return v.Stream(v.channel, sound.Stream{Codec: sound.Xbox, Channels: 1})
	}
	return v.Stream(v.channel, sound.Stream{Codec: sound.VAG, Channels: 1})
}

// streams gives one stream, or a left and a right that can play together.
func (f *films) streams(one film, channels []*csn.Channel) (all []*sound.Stream, err error) {
	for _, ch := range channels {
		s, err := f.stream(voice{one, ch})
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	if len(all) > 1 && (all[0].Rate != all[1].Rate || all[0].Channels+all[1].Channels != 2) {
		return nil, errors.New("its left and right do not make a stereo pair")
	}
	return all, nil
}

func (f *films) sound(one film, channels []*csn.Channel) asset.Sound {
	all, err := f.streams(one, channels)
	if err != nil {
		return sounds.FromStream(nil, err)
	}
	described := sounds.FromStream(all[0], nil)
	if len(all) > 1 {
		described.Stream, described.Channels = nil, 2
		described.Frames, described.Warning = max(all[0].Frames, all[1].Frames), cmp.Or(all[0].Warning, all[1].Warning)
		described.Decoder = func(ctx context.Context) (*audio.Clip, error) { return decodePair(ctx, all) }
	}
	return described
}

func decodePair(ctx context.Context, pair []*sound.Stream) (*audio.Clip, error) {
	frames := max(pair[0].Frames, pair[1].Frames)
	if 2*frames > sound.MaxSamples {
		return nil, sound.ErrTooLong
	}
	both := &audio.Clip{Rate: pair[0].Rate, Channels: 2, Samples: make([]int16, 2*frames)}
	for side, s := range pair {
		clip, err := s.Decode(ctx)
		if err != nil {
			return nil, err
		}
		for i, sample := range clip.Samples {
			both.Samples[2*i+side] = sample
		}
	}
	return both, nil
}

// name is that of the asset with an ID, or else the ID.
func (f *films) name(id uint32) string { return asset.Resolve(f.view.Library(), hip.Key(id)).Name }

// ofFilm gives a sound for each track.
func ofFilm(v *asset.View, e *archive.Entry) (all []asset.Sound, err error) {
	f := filmsOf.Of(v)
	one, err := f.of(e)
	if err != nil {
		return nil, err
	}
	for _, track := range one.Tracks {
		s, left := f.sound(one, track.Channels), track.Channels[0]
		s.Key, s.Name = e.Key, cmp.Or(left.Name, f.name(left.ID))
		if len(one.Tracks) > 1 && track.Language > 0 {
			s.Name = fmt.Sprintf("%s, language %d", s.Name, track.Language)
		}
		all = append(all, s)
	}
	return all, nil
}

// ofVoice gives the channel that has the ID of a key.
func ofVoice(v *asset.View, e *archive.Entry) ([]asset.Sound, error) {
	f := filmsOf.Of(v)
	found, err := f.voiceOf(e.Key)
	s := sounds.FromStream(nil, err)
	if err == nil {
		s = f.sound(found.film, []*csn.Channel{found.channel})
	}
	s.Key, s.Name = e.Key, e.Name
	return []asset.Sound{s}, nil
}

// addVoices makes those of a table's sounds playable whose samples are in a cutscene.
func addVoices(v *asset.View, listed []asset.Sound) {
	for at, s := range listed {
		if s.Silent == "" {
			continue
		}
		if found, _ := ofVoice(v, &archive.Entry{Key: s.Key, Name: s.Name}); found[0].Silent == "" {
			listed[at] = found[0]
		}
	}
}
