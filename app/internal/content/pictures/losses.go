package pictures

import (
	"fmt"
	"image"
	"slices"
	"time"

	"rummage/app/internal/asset"
	"rummage/formats/picture"
)

func sizeText(size image.Point) string { return fmt.Sprintf("%d×%d", size.X, size.Y) }

func tellOfResizing(notes *asset.Notes, from, to image.Point, reason string) {
	verb := "resized"
	if from.X*to.Y != from.Y*to.X {
		verb = "stretched"
	}
	notes.Tell(asset.Resized, "The picture was %s from %s to %s, %s.", verb, sizeText(from), sizeText(to), reason)
}

// losses compares what was there (perhaps nil), what was dropped, what was to be
// written after resizing, and what came of it.
func losses(current, dropped, fitted, result *picture.Picture) (notes asset.Notes) {
	// Resizing softens hard edges, and making them hard again loses nothing.
	wanted, got := min(dropped.Alpha(), fitted.Alpha()), result.Alpha()
	switch {
	case got == picture.Opaque && wanted > got:
		notes.Tell(asset.AlphaLost, "The transparency was lost: the format, %s, cannot hold it.", result.Encoding)
	case got < wanted:
		notes.Tell(asset.AlphaLost,
			"Partial transparency was lost: in the format, %s, each pixel is now solid or clear.", result.Encoding)
	case got > wanted && wanted == picture.Opaque:
		notes.Tell("alpha-gained",
			"Dark areas gained transparency: the format, %s, uses brightness as alpha.", result.Encoding)
	case got == picture.Opaque && current != nil && current.Alpha() > got:
		notes.Tell("now-opaque", "The original had transparency, and the new picture has none.")
	}
	if tint(result.Image()) == 0 && tint(fitted.Image()) > roundedAway {
		notes.Tell("colour-lost", "The colour was lost: the format, %s, shows it as grey.", result.Encoding)
	}
	if current != nil && len(current.Frames) != len(result.Frames) {
		notes.Tell("frame-count", "The number of frames changed from %d to %d.", len(current.Frames), len(result.Frames))
	}
	if delay := result.Frames[0].Delay; isUneven(fitted) && !isUneven(result) && delay > 0 {
		notes.Tell("frame-rate", "The frames had different lengths, and now all play at %d a second.", time.Second/delay)
	}
	return notes
}

// roundedAway is the most tint that narrowing the channels can remove.
const roundedAway = 16

// tint is how far from grey the most colourful pixel is.
func tint(img *image.NRGBA) (most uint8) {
	for p := range slices.Chunk(img.Pix, 4) {
		if p[3] != 0 {
			most = max(most, max(p[0], p[1], p[2])-min(p[0], p[1], p[2]))
		}
	}
	return most
}

// isUneven allows for a GIF's rounding of delays to hundredths of a second.
func isUneven(p *picture.Picture) bool {
	return slices.ContainsFunc(p.Frames, func(f picture.Frame) bool { return (f.Delay - p.Frames[0].Delay).Abs() > 10*time.Millisecond })
}
