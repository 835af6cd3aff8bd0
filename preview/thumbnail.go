package preview

import (
	"image"
	"math"
	"strings"
	"unicode"

	"rummage/assets/theme"
	"rummage/audio"
	"rummage/preview/internal/paint"
)

// ThumbnailSide is the most pixels that a thumbnail keeps of a picture, each way.
const ThumbnailSide = 192

const (
	thumbnailPeaks = 256
	thumbnailText  = 320 // runes, more than a tile shows
)

// Thumbnail is what a Gallery tile shows in place of its icon. The zero value leaves
// the icon. Making one is safe on any goroutine, and it keeps no hold on its source.
type Thumbnail struct {
	Subtitle string // replaces the item's, if not empty
	Err      error  // marks the tile as unreadable

	image *image.NRGBA
	peaks [][]paint.Peak
	text  string
}

// ImageThumbnail is a small copy of a picture.
func ImageThumbnail(img *image.NRGBA) Thumbnail {
	return Thumbnail{image: paint.Shrink(img, ThumbnailSide)}
}

// SoundThumbnail is the waveform of a clip's first two channels.
func SoundThumbnail(clip *audio.Clip) Thumbnail {
	if clip.Frames() == 0 {
		return Thumbnail{}
	}
	return Thumbnail{peaks: channelPeaks(clip, 2, thumbnailPeaks)}
}

// TextThumbnail is the start of a text, without its blank lines and indents.
func TextThumbnail(text string) Thumbnail {
	var kept []rune
	var gap rune
	for _, char := range text {
		switch {
		case char == '\n':
			gap = '\n'
		case unicode.IsSpace(char) || unicode.IsControl(char):
			if gap == 0 {
				gap = ' '
			}
		case gap != 0 && len(kept) > 0:
			kept, gap = append(kept, gap, char), 0
		default:
			kept, gap = append(kept, char), 0
		}
		if len(kept) >= thumbnailText {
			break
		}
	}
	return Thumbnail{text: string(kept)}
}

// Bytes is about how much memory the thumbnail takes.
func (t Thumbnail) Bytes() int {
	const overhead = 128
	size := overhead + len(t.Subtitle) + len(t.text)
	if t.image != nil {
		size += len(t.image.Pix)
	}
	for _, channel := range t.peaks {
		size += len(channel) * paint.PeakBytes
	}
	return size
}

func (t Thumbnail) blank() bool { return t.image == nil && t.peaks == nil && t.text == "" }

// draw paints on dst, the inside of a tile's well.
func (t Thumbnail) draw(dst *image.RGBA, scale float64) {
	colors := theme.Colors()
	pixels := func(units float64) int { return int(math.Round(units * scale)) }
	switch {
	case t.image != nil:
		size := t.image.Rect.Size()
		zoom := paint.FitZoom(size, dst.Rect.Size())
		paint.Picture(dst, centred(paint.Zoomed(size, zoom), dst.Rect), t.image, checkerboard(colors, 6*scale), false)
	case t.peaks != nil:
		area := centred(image.Pt(dst.Rect.Dx()-pixels(4), dst.Rect.Dy()*3/4), dst.Rect)
		height := area.Dy() / len(t.peaks)
		for channel, peaks := range t.peaks {
			top := area.Min.Y + channel*height
			paint.Wave(dst, image.Rect(area.Min.X, top, area.Max.X, top+height), peaks, colors.Accent)
		}
	default:
		font, baseline := paint.Mono(9*scale), pixels(11)
		columns := max((dst.Rect.Dx()-pixels(4))/font.Advance, 1)
		for line := range strings.SplitSeq(t.text, "\n") {
			for ; line != "" && baseline < dst.Rect.Max.Y; baseline += pixels(12) {
				cut := paint.Wrap(line, columns)
				font.Draw(dst, pixels(2), baseline, line[:cut], colors.Muted)
				line = line[cut:]
			}
		}
	}
}
