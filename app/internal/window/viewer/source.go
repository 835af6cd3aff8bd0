// Package viewer puts entries into panes: it decodes off the UI thread, and drops
// what is no longer wanted.
package viewer

import (
	"cmp"
	"context"
	"errors"
	"image"
	"sync"
	"sync/atomic"

	"fyne.io/fyne/v2"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/games"
	"rummage/app/internal/workspace"
	"rummage/assets/theme"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/picture"
	"rummage/preview"
	"rummage/preview/raster"
)

// Source is one state of an archive, with the cache for what is decoded from it.
type Source struct {
	*asset.View
	// Saved is what changed fields are marked against. It may be nil.
	Saved *asset.View
	cache *Cache
	id    int

	advising sync.Once
	advice   asset.Notes
	measures sync.Map // by entry
}

var sources atomic.Int64

// NewSource wraps a view.
func NewSource(view *asset.View, cache *Cache) *Source {
	return &Source{View: view, cache: cache, id: int(sources.Add(1))}
}

// Of is a source for a draft that was cloned from the contents, and is changed no more.
func (s *Source) Of(draft *archive.Contents) *Source {
	source := NewSource(s.View.Of(draft), s.cache)
	source.Saved = s.Saved
	return source
}

// Advice is [content.Advice], worked out once.
func (s *Source) Advice() asset.Notes {
	s.advising.Do(func() { s.advice = content.Advice(s.View) })
	return s.advice
}

// Measure is [content.Measure], worked out once.
func (s *Source) Measure(ctx context.Context, e *archive.Entry) asset.Measure {
	if known, found := s.measures.Load(e); found {
		return known.(asset.Measure)
	}
	measure := content.Measure(ctx, s.View, e)
	if ctx.Err() == nil {
		s.measures.Store(e, measure)
	}
	return measure
}

func (s *Source) key(e *archive.Entry, track int) cacheKey {
	key := cacheKey{part: s.cache, data: e.Data, track: track}
	if !s.Type(e).StandsAlone {
		key.source = s.id
	}
	return key
}

func (s *Source) clip(ctx context.Context, e *archive.Entry, track int, sound asset.Sound) (*audio.Clip, error) {
	if sound.Silent != "" {
		return nil, errors.New(sound.Silent)
	}
	key := s.key(e, track)
	if clip, found := s.cache.clips.get(key); found {
		return clip, nil
	}
	clip, err := sound.Decode(ctx)
	if err == nil {
		s.cache.clips.put(key, clip, 2*len(clip.Samples))
	}
	return clip, err
}

// Items lists entries for a gallery.
func (s *Source) Items(entries []*archive.Entry, changed func(key string) bool) preview.Items {
	return preview.Items{
		Count: len(entries),
		Item: func(index int) preview.Item {
			e := entries[index]
			return preview.Item{Title: e.Name, Subtitle: e.TypeName, Icon: Icon(e), Changed: changed(e.Key)}
		},
		Cached: func(index int) (preview.Thumbnail, bool) { return s.cache.thumbnails.get(s.key(entries[index], 0)) },
		Load:   func(ctx context.Context, index int) preview.Thumbnail { return s.Thumbnail(ctx, entries[index]) },
	}
}

// Thumbnail makes an entry's, unless it is in the cache. It is for any goroutine.
func (s *Source) Thumbnail(ctx context.Context, e *archive.Entry) preview.Thumbnail {
	thumbnail, found := s.cache.thumbnails.get(s.key(e, 0))
	if found {
		return thumbnail
	}
	err := workspace.Guard(func() (err error) {
		thumbnail, err = s.thumbnail(ctx, e)
		return err
	})
	if !errors.Is(err, asset.ErrNeedsFFmpeg) && !errors.Is(err, asset.ErrNothingToDraw) {
		thumbnail.Err = err
	}
	if ctx.Err() == nil {
		s.cache.thumbnails.put(s.key(e, 0), thumbnail, thumbnail.Bytes())
	}
	return thumbnail
}

func (s *Source) thumbnail(ctx context.Context, e *archive.Entry) (thumbnail preview.Thumbnail, err error) {
	row := s.Type(e)
	switch {
	case e.Data.Err() != nil:
		return thumbnail, e.Data.Err()
	case e.Data.Size() == 0 && row.Holder == nil:
		return preview.Thumbnail{Subtitle: e.TypeName + ", empty"}, nil
	case row.Likeness != nil:
		return s.likeness(ctx, row.Likeness(s.View, e)), nil
	case row.SetWords != nil:
		return s.firstLines(ctx, e)
	case !row.Kind.Media:
		return preview.Thumbnail{Subtitle: s.Summary(e)}, nil
	}
	value, err := s.Decode(ctx, e)
	if err != nil {
		return thumbnail, err
	}
	switch value := value.(type) {
	case asset.Picture:
		thumbnail = preview.ImageThumbnail(fullestFrame(value.Picture))
	case asset.Scene:
		thumbnail = preview.ImageThumbnail(raster.Thumbnail(value.Scene, preview.ThumbnailSide))
		thumbnail.Subtitle = asset.Count(value.Triangles(), "triangle")
	case asset.Animation:
		thumbnail, err = posedThumbnail(ctx, value)
	case asset.Tracks:
		thumbnail, err = s.waveform(ctx, e, value.Sounds)
	}
	thumbnail.Subtitle = cmp.Or(s.Summary(e), thumbnail.Subtitle)
	return thumbnail, err
}

// likeness borrows the picture of another entry, which may be nil. Its words and its faults stay its own.
func (s *Source) likeness(ctx context.Context, other *archive.Entry) (thumbnail preview.Thumbnail) {
	if other != nil {
		thumbnail = s.Thumbnail(ctx, other)
		thumbnail.Subtitle, thumbnail.Err = "", nil
	}
	return thumbnail
}

func (s *Source) waveform(ctx context.Context, e *archive.Entry, tracks []asset.Sound) (preview.Thumbnail, error) {
	if len(tracks) == 0 {
		return preview.Thumbnail{}, nil
	}
	clip, err := s.clip(ctx, e, 0, tracks[0])
	if err != nil {
		return preview.Thumbnail{}, err
	}
	return preview.SoundThumbnail(clip), nil
}

func (s *Source) firstLines(ctx context.Context, e *archive.Entry) (preview.Thumbnail, error) {
	const enough = 64 << 10
	start := *e
	start.Data = e.Data.Slice(0, min(e.Data.Size(), enough))
	value, err := s.Decode(ctx, &start)
	if err != nil {
		value, err = s.Decode(ctx, e)
	}
	if text, is := value.(asset.Text); is {
		return preview.TextThumbnail(text.Words), err
	}
	return preview.Thumbnail{}, err
}

// fullestFrame stands for an animation, whose first frame is often next to empty.
func fullestFrame(p *picture.Picture) (fullest *image.NRGBA) {
	const looked = 32
	if len(p.Frames) == 1 {
		return p.Image()
	}
	most := -1
	for at := 0; at < len(p.Frames); at += 1 + len(p.Frames)/looked {
		frame, cover := p.Frames[at].Mips[0], 0
		for alpha := 3; alpha < len(frame.Pix); alpha += 4 {
			cover += int(frame.Pix[alpha])
		}
		if cover > most {
			fullest, most = frame, cover
		}
	}
	return fullest
}

// Icon stands for an entry's kind.
func Icon(e *archive.Entry) fyne.Resource { return KindIcon(games.KindOf(e)) }

// KindIcon stands for a kind.
func KindIcon(kind *asset.Kind) fyne.Resource { return cmp.Or(icons[kind.Icon], theme.OtherIcon) }

var icons = map[string]fyne.Resource{
	"picture": theme.PictureIcon, "model": theme.ModelIcon, "sound": theme.SoundIcon, "text": theme.TextIcon,
	"sound-table": theme.SoundTableIcon, "archive": theme.ArchiveIcon, "object": theme.ObjectIcon,
	"animation": theme.AnimationIcon,
}
