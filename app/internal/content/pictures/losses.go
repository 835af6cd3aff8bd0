package pictures

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"time"

	"rummage/formats/picture"
)

func sizeText(size image.Point) string { return fmt.Sprintf("%d×%d", size.X, size.Y) }

// How the notes start that tell of a loss which [Options] can prevent.
const (
	resized          = "The picture was "
	lostAlpha        = "The transparency was lost"
	lostPartialAlpha = "Partial transparency was lost"
)

// TellsOfResizing reports whether a note tells of what [Options.KeepNewSize] is for.
func TellsOfResizing(note string) bool { return strings.HasPrefix(note, resized) }

// TellsOfLostAlpha reports whether a note tells of what [Options.KeepTransparency] is for.
func TellsOfLostAlpha(note string) bool {
	return strings.HasPrefix(note, lostAlpha) || strings.HasPrefix(note, lostPartialAlpha)
}

func resizeNote(from, to image.Point, reason string) string {
	verb := "resized"
	if from.X*to.Y != from.Y*to.X {
		verb = "stretched"
	}
	return resized + fmt.Sprintf("%s from %s to %s, %s.", verb, sizeText(from), sizeText(to), reason)
}

// losses compares what was there (perhaps nil), what was dropped, what was to be
// written after resizing, and what came of it.
func losses(current, dropped, fitted, result *picture.Picture) (notes []string) {
	// Resizing softens hard edges, and making them hard again loses nothing.
	wanted, got := min(dropped.Alpha(), fitted.Alpha()), result.Alpha()
	switch {
	case got == picture.Opaque && wanted > got:
		notes = append(notes, lostAlpha+fmt.Sprintf(": the format, %s, cannot hold it.", result.Encoding))
	case got < wanted:
		notes = append(notes, lostPartialAlpha+fmt.Sprintf(": in the format, %s, each pixel is now solid or clear.", result.Encoding))
	case got > wanted && wanted == picture.Opaque:
		notes = append(notes, fmt.Sprintf("Dark areas gained transparency: the format, %s, uses brightness as alpha.", result.Encoding))
	case got == picture.Opaque && current != nil && current.Alpha() > got:
		notes = append(notes, "The original had transparency, and the new picture has none.")
	}
	if tint(result.Image()) == 0 && tint(fitted.Image()) > roundedAway {
		notes = append(notes, fmt.Sprintf("The colour was lost: the format, %s, shows it as grey.", result.Encoding))
	}
	if current != nil && len(current.Frames) != len(result.Frames) {
		notes = append(notes, fmt.Sprintf("The number of frames changed from %d to %d.", len(current.Frames), len(result.Frames)))
	}
	if isUneven(fitted) && !isUneven(result) && result.Frames[0].Delay > 0 {
		notes = append(notes, fmt.Sprintf("The frames had different lengths, and now all play at %d a second.", time.Second/result.Frames[0].Delay))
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
