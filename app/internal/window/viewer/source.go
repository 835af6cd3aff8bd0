// Package viewer puts entries into panes: it decodes off the UI thread, and drops
// what is no longer wanted.
package viewer

import (
	"context"
	"errors"
	"image"
	"sync"
	"sync/atomic"

	"fyne.io/fyne/v2"

	"rummage/app/internal/content"
	"rummage/app/internal/content/models"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/app/internal/content/texts"
	"rummage/assets/theme"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/picture"
	"rummage/preview"
	"rummage/preview/raster"
)

// Source is one state of an archive, with the cache for what is decoded from it.
type Source struct {
	*content.View
	cache *Cache
	id    int

	advising sync.Once
	advice   []archive.Problem
}

var sources atomic.Int64

// NewSource wraps a view.
func NewSource(view *content.View, cache *Cache) *Source {
	view.Pictures.Swatches = true
	return &Source{View: view, cache: cache, id: int(sources.Add(1))}
}

// Advice is [content.Advice], worked out once.
func (s *Source) Advice(fileName string) []archive.Problem {
	s.advising.Do(func() { s.advice = content.Advice(s.Contents, fileName) })
	return s.advice
}

func (s *Source) key(e *archive.Entry, track int) cacheKey {
	key := cacheKey{part: s.cache, data: e.Data, track: track}
	if !s.StandsAlone(e) {
		key.source = s.id
	}
	return key
}

func (s *Source) clip(ctx context.Context, e *archive.Entry, track int, sound sounds.Sound) (*audio.Clip, error) {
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
		Load: func(ctx context.Context, index int) (thumbnail preview.Thumbnail) {
			e := entries[index]
			err := Guard(func() (err error) {
				thumbnail, err = s.thumbnail(ctx, e)
				return err
			})
			if !errors.Is(err, sounds.ErrNeedsFFmpeg) && !errors.Is(err, models.ErrNothingToDraw) {
				thumbnail.Err = err
			}
			if ctx.Err() == nil {
				s.cache.thumbnails.put(s.key(e, 0), thumbnail, thumbnail.Bytes())
			}
			return thumbnail
		},
	}
}

func (s *Source) thumbnail(ctx context.Context, e *archive.Entry) (thumbnail preview.Thumbnail, err error) {
	switch kind := content.KindOf(e); {
	case e.Data.Err() != nil:
		return thumbnail, e.Data.Err()
	case e.Data.Size() == 0 && kind != content.Sound:
		return preview.Thumbnail{Subtitle: e.TypeName + ", empty"}, nil
	case kind == content.Picture:
		decoded, err := pictures.Decode(s.Contents, e, s.Pictures)
		if err != nil {
			return thumbnail, err
		}
		thumbnail = preview.ImageThumbnail(fullestFrame(decoded))
	case kind == content.Model:
		scene, err := s.Model(ctx, e)
		if err != nil {
			return thumbnail, err
		}
		thumbnail = preview.ImageThumbnail(raster.Thumbnail(scene, preview.ThumbnailSide))
		thumbnail.Subtitle = content.Count(scene.Triangles(), "triangle")
		return thumbnail, nil
	case kind == content.Sound:
		thumbnail, err = s.waveform(ctx, e)
	case kind == content.Text || s.LooksLikeText(e):
		thumbnail, err = s.firstLines(e)
	}
	thumbnail.Subtitle = s.Summary(e)
	return thumbnail, err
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

func (s *Source) waveform(ctx context.Context, e *archive.Entry) (preview.Thumbnail, error) {
	tracks, err := s.Sounds(e)
	if err != nil || len(tracks) == 0 {
		return preview.Thumbnail{}, err
	}
	clip, err := s.clip(ctx, e, 0, tracks[0])
	if err != nil {
		return preview.Thumbnail{}, err
	}
	return preview.SoundThumbnail(clip), nil
}

func (s *Source) firstLines(e *archive.Entry) (preview.Thumbnail, error) {
	const enough = 64 << 10
	start := *e
	start.Data = e.Data.Slice(0, min(e.Data.Size(), enough))
	text, err := texts.Decode(&start)
	if err != nil {
		text, err = texts.Decode(e)
	}
	return preview.TextThumbnail(text), err
}

// Icon stands for an entry's kind.
func Icon(e *archive.Entry) fyne.Resource { return KindIcon(content.KindOf(e)) }

// KindIcon stands for a kind.
func KindIcon(kind content.Kind) fyne.Resource {
	return [...]fyne.Resource{
		content.Picture: theme.PictureIcon, content.Model: theme.ModelIcon, content.Sound: theme.SoundIcon,
		content.Text: theme.TextIcon, content.SoundTable: theme.SoundTableIcon, content.Nested: theme.ArchiveIcon,
		content.Object: theme.ObjectIcon, content.Other: theme.OtherIcon,
	}[kind]
}
