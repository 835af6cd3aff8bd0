package wav

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"rummage/audio"
	"rummage/formats/archive"
)

func chunk(tag string, numbers ...int) string {
	return string(appendChunk(nil, tag, append32(nil, numbers...)))
}

func cues(positions ...int) string {
	numbers := []int{len(positions)}
	for i, at := range positions {
		numbers = append(numbers, i+1, 0, 0, 0, 0, at)
	}
	return chunk("cue ", numbers...)
}

func label(id int, text string) string {
	return string(appendChunk(nil, "labl", append(append32(nil, id), text...)))
}

func list(kind string, chunks ...string) string {
	return string(appendChunk(nil, "LIST", []byte(kind+strings.Join(chunks, ""))))
}

func sampler(count, kind, start, last int) string {
	return chunk("smpl", 0, 0, 0, 0, 0, 0, 0, count, 0, 0, kind, start, last, 0, 0)
}

var (
	hundredFrames = opening + mono16 + chunk("data", make([]int, 50)...)
	// For the chunks that follow the samples: the loop, the region, and the count of notes.
	marked = map[string]string{
		sampler(1, 0, 10, 49):                       "&{10 50} <nil> 0",
		sampler(2, 1, 10, 49):                       "&{10 50} <nil> 2",
		sampler(1, 0, 10, 499):                      "&{10 100} <nil> 1",
		sampler(0, 0, 10, 49):                       "<nil> <nil> 0",
		cues(5, 6, 7) + sampler(1, 0, 10, 49):       "&{10 50} <nil> 0",
		chunk("wsmp", 20, 0, 0, 0, 1, 16, 0, 8, 40): "&{8 48} <nil> 0",
		cues(30):         "<nil> &{30 100} 0",
		cues(70, 30):     "<nil> &{30 70} 0",
		cues(10, 20, 30): "<nil> <nil> 1",
		list("INFO") + cues(5, 20) + list("adtl", chunk("ltxt", 2, 40, 0, 0, 0)):         "<nil> &{20 60} 0",
		cues(20) + list("adtl", chunk("ltxt", 1, 40, 0, 0, 0), label(1, "Loop")):         "&{20 60} <nil> 0",
		cues(9, 80, 20) + list("adtl", label(2, "loop end"), label(3, "LOOP START\x00")): "&{20 80} <nil> 0",
	}
)

func TestLoopsWhereverEditorsPutThem(t *testing.T) {
	for chunks, want := range marked {
		s, err := read(hundredFrames + chunks)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(s.Loop, s.Region, len(s.Notes)); got != want {
			t.Errorf("%q gives %s, want %s", chunks, got, want)
		}
	}
}

func TestWithLoopKeepsTheCodecAndTheTags(t *testing.T) {
	format := append16(append32(append16(nil, tagPCM, 1), 8000, 8000), 1, 8)
	kept := slices.Concat([]byte("WAVE"), appendChunk(nil, "fmt ", format),
		[]byte("data\x05\x00\x00\x00abcde\x00note\x02\x00\x00\x00hi"))
	plain := appendChunk(nil, "RIFF", kept)
	looped, err := WithLoop(archive.FromBytes(plain), &audio.Loop{Start: 1, End: 4})
	if err != nil {
		t.Fatal(err)
	}
	s, err := Read(archive.FromBytes(looped))
	if err != nil || !bytes.HasPrefix(looped[8:], kept) || *s.Loop != (audio.Loop{Start: 1, End: 4}) {
		t.Fatalf("%q: %v", looped, err)
	}
	if again, _ := WithLoop(archive.FromBytes(looped), nil); !bytes.Equal(again, plain) {
		t.Errorf("without the loop it is %q", again)
	}
}
