package wav

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/internal/loops"
	"rummage/formats/internal/riff"
	"rummage/formats/sound"
)

// findLoop looks where editors put a loop, the surest place first.
func (c *chunks) findLoop(s *sound.Stream) {
	if !c.samplerLoop(s) && !c.waveSampleLoop(s) {
		c.markedLoop(s)
	}
}

func (c *chunks) number(body []byte, at int) int { return int(c.order.Uint32(body[at:])) }

func setLoop(s *sound.Stream, start, end int) {
	if !s.Codec.Known() && s.Frames == 0 { // only decoding will tell the length
		s.Loop, _ = loops.Within(start, end, end)
		return
	}
	loop, notes := loops.Within(start, end, s.Frames)
	s.Loop = loop
	s.Notes = append(s.Notes, notes...)
}

func (c *chunks) samplerLoop(s *sound.Stream) bool {
	if len(c.sampler) < loopStartAt+8 || c.number(c.sampler, loopCountAt) == 0 {
		return false
	}
	setLoop(s, c.number(c.sampler, loopStartAt), c.number(c.sampler, loopStartAt+4)+1)
	if count := c.number(c.sampler, loopCountAt); count > 1 {
		s.Notes = append(s.Notes, fmt.Sprintf("The file has %d loops, and only the first was taken.", count))
	}
	if c.number(c.sampler, loopStartAt-4) != 0 {
		s.Notes = append(s.Notes, "The file's loop runs backwards or to and fro, and now runs forwards.")
	}
	return true
}

// waveSampleLoop reads the chunk that Microsoft's tools for the Xbox write.
func (c *chunks) waveSampleLoop(s *sound.Stream) bool {
	const countAt, startAt, lengthAt = 16, 28, 32
	if len(c.waveSample) < lengthAt+4 || c.number(c.waveSample, countAt) == 0 {
		return false
	}
	start := c.number(c.waveSample, startAt)
	setLoop(s, start, start+c.number(c.waveSample, lengthAt))
	return true
}

// marker is a cue point, which is a region if it has a length.
type marker struct {
	at, length int
	label      string // in lower case
}

func (m marker) namesLoop() bool { return strings.Contains(m.label, "loop") }

// markedLoop takes markers for a loop if their labels say so. Otherwise one region, or what lies
// between two markers or after one, is only where the sound would loop: it may just be a bookmark.
func (c *chunks) markedLoop(s *sound.Stream) {
	all := c.markers()
	named := slices.DeleteFunc(slices.Clone(all), func(m marker) bool { return !m.namesLoop() })
	regions := slices.DeleteFunc(slices.Clone(all), func(m marker) bool { return m.length == 0 })
	if start, end, found := stretch(named, s.Frames); found {
		setLoop(s, start, end)
		return
	}
	if len(regions) > 0 {
		all = regions
	}
	if start, end, found := stretch(all, s.Frames); found && start < min(end, s.Frames) {
		s.Region, _ = loops.Within(start, end, s.Frames)
	} else if len(all) > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf(
			"The file's %d cue markers and regions were left out: to loop at one, put \"loop\" in its label.", len(all)))
	}
}

// stretch is what markers stand for, if that is plain.
func stretch(markers []marker, frames int) (start, end int, found bool) {
	switch {
	case len(markers) == 1 && markers[0].length > 0:
		return markers[0].at, markers[0].at + markers[0].length, true
	case len(markers) == 1 && strings.Contains(markers[0].label, "end"):
		return 0, markers[0].at, true
	case len(markers) == 1:
		return markers[0].at, frames, true
	case len(markers) == 2 && markers[0].length+markers[1].length == 0:
		return markers[0].at, markers[1].at, true
	}
	return 0, 0, false
}

// markers joins the cue points to their labels and lengths, and gives them in the order of time.
func (c *chunks) markers() []marker {
	const pointSize, offsetAt = 24, 20
	byID := map[int]marker{}
	for at := 4; at+pointSize <= len(c.cues) && at/pointSize < c.number(c.cues, 0); at += pointSize {
		byID[c.number(c.cues, at)] = marker{at: max(c.number(c.cues, at+offsetAt), 0)}
	}
	list := riff.File{Data: archive.FromBytes(c.labels), Order: c.order}
	for at := int64(len("adtl")); ; {
		tag, size := list.At(at)
		at += riff.HeaderSize
		if tag == "" || size < 4 || at+size > list.Size() {
			break
		}
		body := c.labels[at : at+size]
		if m, known := byID[c.number(body, 0)]; known {
			if tag == "ltxt" && size >= 8 {
				m.length = c.number(body, 4)
			} else if tag == "labl" {
				m.label = string(bytes.ToLower(body[4:]))
			}
			byID[c.number(body, 0)] = m
		}
		at = list.After(at, size)
	}
	return slices.SortedFunc(maps.Values(byID), func(a, b marker) int { return a.at - b.at })
}
