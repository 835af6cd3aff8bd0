// Package loops reads the loops that editors leave in sound files.
package loops

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"

	"rummage/audio"
)

// Within fits a stretch to a sound, and says so if that changed it. An end just past the
// sound's is no matter, as editors disagree on whether the last sample is counted.
func Within(start, end, frames int) (*audio.Loop, []string) {
	switch {
	case frames <= 0:
		return nil, nil
	case start == 0 && end <= 1: // how some editors write "all of it"
		return &audio.Loop{End: frames}, nil
	case start < 0 || start >= min(end, frames):
		return &audio.Loop{End: frames}, []string{fmt.Sprintf(
			"The file's loop, from sample %d to %d, is not within its %d samples, so the whole sound is the loop.",
			start, end, frames)}
	case end > frames+1:
		return &audio.Loop{Start: start, End: frames}, []string{fmt.Sprintf(
			"The file's loop ends at sample %d, past the sound's end, so it now ends at %d.", end, frames)}
	}
	return &audio.Loop{Start: start, End: min(end, frames)}, nil
}

// Tags holds the tags that name a loop: LOOPSTART, with LOOPLENGTH or LOOPEND.
type Tags struct{ start, length, end string }

// Set keeps a tag if it is one of those, in any letter case, and with or without a mark between the words.
func (t *Tags) Set(name, value string) {
	value = strings.Trim(value, " \t\r\n\x00")
	switch strings.ToUpper(separators.Replace(name)) {
	case "LOOPSTART", "LOOPBEGIN":
		t.start = value
	case "LOOPLENGTH":
		t.length = value
	case "LOOPEND":
		t.end = value
	}
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// FromComments reads a block of Vorbis comments, as far as it is whole.
func FromComments(block []byte) (t Tags) {
	next := func() (text []byte, ok bool) {
		if len(block) < 4 || int64(binary.LittleEndian.Uint32(block)) > int64(len(block)-4) {
			return nil, false
		}
		end := 4 + int(binary.LittleEndian.Uint32(block))
		text = block[4:end]
		block = block[end:]
		return text, true
	}
	if _, ok := next(); !ok || len(block) < 4 { // the encoder's name, and the count
		return t
	}
	block = block[4:]
	const longest = 80 // cover art is a comment too
	for text, ok := next(); ok; text, ok = next() {
		name, value, _ := strings.Cut(string(text[:min(len(text), longest)]), "=")
		t.Set(name, value)
	}
	return t
}

// Loop is the loop that the tags give in a sound, or nil.
func (t Tags) Loop(rate, frames int) (*audio.Loop, []string) {
	if t == (Tags{}) {
		return nil, nil
	}
	start, startOK := position(t.start, rate)
	length, lengthOK := position(t.length, rate)
	end, endOK := position(t.end, rate)
	switch {
	case !startOK || !lengthOK || !endOK:
		return nil, []string{"The file's loop tags were left out, as they hold neither a count of samples nor a time."}
	case length > 0:
		end = start + length
	case end == 0:
		end = frames
	}
	return Within(start, end, frames)
}

// Apply gives a decoded sound its loop.
func (t Tags) Apply(c *audio.Clip) {
	loop, notes := t.Loop(c.Rate, c.Frames())
	c.Loop = loop
	c.Notes = append(c.Notes, notes...)
}

// position reads a count of samples, or a time such as 1.5 or 0:01.500. An absent tag is 0.
func position(text string, rate int) (frames int, ok bool) {
	if text == "" {
		return 0, true
	}
	var total float64
	for part := range strings.SplitSeq(text, ":") {
		v, err := strconv.ParseFloat(part, 64)
		if err != nil {
			return 0, false
		}
		total = 60*total + v
	}
	if strings.ContainsAny(text, ":.") {
		total *= float64(rate)
	}
	return int(math.Round(total)), total >= 0 && total <= math.MaxInt32/2
}
