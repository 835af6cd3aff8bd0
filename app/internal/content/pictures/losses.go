package pictures

import (
	"fmt"
	"image"
	"math"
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
	if got != picture.Opaque && isInvisible(result) {
		notes.Tell("invisible", "The picture is wholly transparent, so nothing of it will be seen.")
	}
	return notes
}

func isInvisible(p *picture.Picture) bool {
	for _, frame := range p.Frames {
		for pixel := range slices.Chunk(frame.Mips[0].Pix, 4) {
			if pixel[3] != 0 {
				return false
			}
		}
	}
	return true
}

// timing tells what became of the delays of wanted's frames. Those of written are the same, some of them repeated.
func timing(wanted, written, result *picture.Picture) (notes asset.Notes) {
	if len(wanted.Frames) < 2 || len(result.Frames) != len(written.Frames) || result.Frames[0].Delay == 0 {
		return nil
	}
	shown := map[*image.NRGBA]time.Duration{}
	for i, frame := range written.Frames {
		shown[frame.Mips[0]] += result.Frames[i].Delay
	}
	rate := math.Round(1 / result.Frames[0].Delay.Seconds())
	if len(written.Frames) > len(wanted.Frames) {
		notes.Tell("frames-repeated", "To keep their lengths, the %d frames were repeated to make %d, at %v a second.",
			len(wanted.Frames), len(written.Frames), rate)
	}
	for i, frame := range wanted.Frames {
		const gifRounding = 10 * time.Millisecond
		now := shown[frame.Mips[0]]
		if off := (now - frame.Delay).Abs(); frame.Delay > 0 && off > gifRounding && off > min(now, frame.Delay)/6 {
			notes.Tell("frame-rate", "The timing changed, as all frames play at %v a second: frame %d lasts %v, not %v.",
				rate, i+1, now.Round(time.Millisecond), frame.Delay.Round(time.Millisecond))
			break
		}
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
