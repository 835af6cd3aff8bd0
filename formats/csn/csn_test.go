package csn

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"

	"rummage/audio"
	"rummage/audio/dsp"
	"rummage/formats/archive"
	"rummage/formats/internal/wire"
	"rummage/formats/sound"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type anyOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

var little, big anyOrder = binary.LittleEndian, binary.BigEndian

// rawRecord is laid down as it is: the tests add any filler themselves.
type rawRecord struct {
	kind, id, skip uint32
	data           string
}

// build makes a cutscene with one model of the archive's own, and slices of half a second.
func build(order anyOrder, trackTable []byte, slices ...[]rawRecord) []byte {
	const sector, visibilityWords, breaks = 2048, 3, 1
	size := headerSize + len(trackTable) + 16 + 4*(len(slices)+1) + 4*visibilityWords + 8*breaks
	start, offsets := int(archive.RoundUp(int64(size), sector)), []uint32{}
	var body []byte
	for index, records := range slices {
		offsets = append(offsets, uint32(start+len(body)))
		from, to := math.Float32bits(float32(index)/2), math.Float32bits(float32(index+1)/2)
		body = wire.AppendWords(order, body, from, to, uint32(len(records)), uint32(index))
		for _, r := range records {
			body = wire.AppendWords(order, body, r.kind, r.id, uint32(len(r.data)), r.skip)
			body = wire.Pad(append(append(body, make([]byte, r.skip)...), r.data...), 16, 0)
		}
		body = wire.Pad(body, sector, 0)
	}
	raw := wire.AppendWords(order, nil, 0x4E535443, 0xC5, 1, uint32(len(slices)), 0, 0, 0, uint32(size), 1, visibilityWords, breaks, 0)
	raw = wire.AppendWords(order, append(raw, trackTable...), 1, 0x30D, 0, 0)
	raw = wire.AppendWords(order, raw, append(offsets, uint32(start+len(body)))...)
	raw = append(raw, strings.Repeat("v", 4*visibilityWords+8*breaks)...)
	return append(wire.Pad(raw, sector, 0), body...)
}

var twoNames = []byte("intro_left\x00\x00\x00\x00\x00\x00sixteen_letters!")

func read(raw []byte) *Cutscene { return must(Read(archive.FromBytes(raw))) }

func joined(c *Cutscene, ch *Channel) string { return string(must(c.bytesOf(ch).Bytes())) }

func early() []byte {
	return build(little, twoNames,
		[]rawRecord{{2, 0xA1, 0, "walk"}, {5, 7, 0, "left one,"}, {3, 0, 0, "eye"}, {5, 8, 0, "right one,"}},
		[]rawRecord{{5, 99, 0, ""}, {5, 7, 0, "right two"}},
		[]rawRecord{{5, 8, 0, "left three"}, {2, 0xA1, 0, "and run"}},
	)
}

func TestTheEarlyGamesTellChannelsByTheirOrder(t *testing.T) {
	raw := early()
	c := read(raw)
	if string(raw[:4]) != "CTSN" || c.ID != 0xC5 || c.Seconds != 1.5 || c.Slices != 3 || len(c.Header) != 0x50+16+16+20 {
		t.Errorf("read %+v", c)
	}
	if want := []Part{{1, 0x30D, 0}, {2, 0xA1, 11}, {3, 0, 3}}; !slices.Equal(c.Parts, want) {
		t.Errorf("the parts are %v", c.Parts)
	}
	left, right := c.Tracks[0].Channels[0], c.Tracks[0].Channels[1]
	if joined(c, left) != "left one,left three" || joined(c, right) != "right one,right two" {
		t.Errorf("the channels are %q and %q", joined(c, left), joined(c, right))
	}
	if len(c.Tracks) != 1 || left.ID != 7 || right.ID != 8 || left.Name != "intro_left" || right.Name != "sixteen_letters!" {
		t.Errorf("the channels are %+v and %+v", left, right)
	}
	if part := must(c.bytesOf(left).Slice(5, 8).Bytes()); string(part) != "one,left" {
		t.Errorf("a part of the left is %q", part)
	}
}

func later(nameSize int) []byte {
	table := make([]byte, 32*(8+2*nameSize))
	for row, ids := range map[int][2]uint32{1: {7, 8}, 2: {7, 8}, 4: {9, 0}, 5: {404, 0}} {
		copy(table[row*(8+2*nameSize):], append(wire.AppendWords(little, nil, ids[:]...), 'a'+byte(row)))
	}
	return build(little, table,
		[]rawRecord{{5, 9, 0, "un,"}, {5, 8, 0, "R1"}, {5, 7, 0, "L1"}},
		[]rawRecord{{5, 7, 0, "L2"}, {5, 6, 0, "stray"}, {5, 9, 0, "deux"}, {5, 8, 0, "R2"}},
	)
}

func TestTheLaterGamesHaveATrackForEachLanguage(t *testing.T) {
	for _, nameSize := range []int{28, 60} {
		c := read(later(nameSize))
		var got []string
		for _, track := range c.Tracks {
			line := string(rune('0' + track.Language))
			for _, ch := range track.Channels {
				line += " " + ch.Name + ":" + joined(c, ch)
			}
			got = append(got, line)
		}
		if want := []string{"2 c:L1L2 :R1R2", "5 e:un,deux", "0 :stray"}; !slices.Equal(got, want) {
			t.Errorf("with names of %d the tracks are %q", nameSize, got)
		}
	}
}

const filler = "FILLERFILLERFILL"

func TestTheGameCubeHasFillerWhereSoundWouldNotBeAligned(t *testing.T) {
	raw := build(big, twoNames,
		[]rawRecord{{5, 7, 0, "at 32,"}},
		[]rawRecord{{3, 0, 0, strings.Repeat("c", 32)}, {5, 7, 0, filler + "at 80"}},
	)
	if c := read(raw); string(raw[:4]) != "NSTC" || joined(c, c.Tracks[0].Channels[0]) != "at 32,at 80" {
		t.Errorf("the sound is %q", joined(c, c.Tracks[0].Channels[0]))
	}
}

func TestWhatDoesNotAddUpIsRefused(t *testing.T) {
	patched := func(at int, value uint32) []byte {
		raw := early()
		little.PutUint32(raw[at:], value)
		return raw
	}
	three := []rawRecord{{5, 1, 0, "a"}, {5, 2, 0, "b"}, {5, 3, 0, "c"}}
	for want, raw := range map[string][]byte{
		"does not begin":          patched(0, 1),
		"unknown form":            patched(0x28, 2),
		"cannot have the":         patched(0x1C, 1<<30),
		"cannot lie from":         patched(0x64, 16),
		"calls itself number 9":   patched(2048+12, 9),
		"past the slice's end":    patched(2048+24, 5000),
		"slice 2 of the cutscene": early()[:3*2048+40],
		"more than 2 channels":    build(little, twoNames, three),
	} {
		if _, err := Read(archive.FromBytes(raw)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

const rate = 8000

func tone(pitch float64, channels int) *audio.Clip {
	clip := &audio.Clip{Rate: rate, Channels: channels}
	for i := range 8064 * channels {
		clip.Samples = append(clip.Samples, int16(9000*math.Sin(2*math.Pi*pitch*float64(i/channels)/rate)))
	}
	return clip
}

// voiced spreads a tone over two slices, between other records.
func voiced(t testing.TB, codec sound.Codec, channels int) ([]byte, *sound.Stream) {
	row := must(sound.Encode(t.Context(), tone(300, channels), codec))
	stream, order, pad := must(row.Data.Bytes()), little, ""
	if codec == sound.DSP {
		order, pad = big, filler
	}
	if codec == sound.VAG {
		stream[16*40+1], stream[16*90+1] = 6, 7
		row.Data = archive.FromBytes(stream)
	}
	const cut = 2 * 36 * 32
	return build(order, twoNames,
		[]rawRecord{{5, 7, 0, string(stream[:cut])}, {2, 1, 0, "pose"}},
		[]rawRecord{{3, 0, 0, strings.Repeat("c", 32)}, {5, 7, 0, pad + string(stream[cut:])}},
	), row
}

// noise is the error as a share of the signal, away from the ends and from the frame that voiced mutes.
func noise(got, want []int16) float64 {
	var wrong, all float64
	for i := 100; i < 8000; i++ {
		if miss := float64(got[i]) - float64(want[i]); i/28 != 90 && i/28 != 91 {
			wrong, all = wrong+miss*miss, all+float64(want[i])*float64(want[i])
		}
	}
	return math.Sqrt(wrong / all)
}

func TestReplacingChangesOnlyTheSound(t *testing.T) {
	for _, c := range []struct {
		codec    sound.Codec
		channels int
		keep     bool
	}{{sound.DSP, 1, false}, {sound.DSP, 1, true}, {sound.VAG, 1, false}, {sound.Xbox, 1, false}, {sound.Xbox, 2, false}, {sound.PCM16, 2, false}} {
		raw, row := voiced(t, c.codec, c.channels)
		scene := read(raw)
		ch := scene.Tracks[0].Channels[0]
		old := must(scene.Stream(ch, *row))
		if old.Warning != "" || old.Frames != row.Frames || !must(old.Data.Equal(row.Data)) {
			t.Errorf("%s: the stream is %+v", c.codec, old)
		}
		changed, want := slices.Clone(raw), tone(440, c.channels).Samples
		channel := must(scene.Replace(t.Context(), changed, Replacement{ch, old, append(want, want...), c.keep}))
		if c.codec == sound.DSP && !c.keep {
			row.DSP = []dsp.Channel{channel}
		}
		now := must(read(changed).Stream(ch, *row))
		if share := noise(must(now.Decode(t.Context())).Samples, want); share > 0.05 {
			t.Errorf("%+v: the noise is %.3f of the new sound", c, share)
		}
		if frames := must(now.Data.Bytes()); c.codec == sound.VAG && (frames[16*40+1] != 6 || frames[16*90+1] != 7) {
			t.Error("a frame has lost its flags")
		}
		for _, s := range ch.spans {
			copy(changed[s.offset:s.offset+s.size], raw[s.offset:])
		}
		if !bytes.Equal(changed, raw) || c.codec == sound.DSP && !bytes.Contains(changed, []byte(filler)) {
			t.Errorf("%s: other bytes changed", c.codec)
		}
	}
}

func TestEachGuessIsTested(t *testing.T) {
	for codec, damage := range map[sound.Codec][2]int{sound.DSP: {16, 0x80}, sound.VAG: {33, 8}, sound.Xbox: {38, 89}} {
		raw, row := voiced(t, codec, 1)
		raw[2048+32+damage[0]] = byte(damage[1])
		c := read(raw)
		if _, err := c.Stream(c.Tracks[0].Channels[0], *row); err == nil || !strings.Contains(err.Error(), "not valid") {
			t.Errorf("%s: %v", codec, err)
		}
	}
	raw, row := voiced(t, sound.DSP, 1)
	c := read(raw)
	ch := c.Tracks[0].Channels[0]
	row.Rate, row.Frames = 1000, 7000
	if s := must(c.Stream(ch, *row)); s.Frames != 7000 || !strings.Contains(s.Warning, "lasts 7.0 seconds and the cutscene 1.0") {
		t.Errorf("a slow, short row gives %+v", s)
	}
	row.DSP[0].Start.Header++
	if _, err := c.Stream(ch, *row); err == nil {
		t.Error("another sound's row was taken")
	}
	raw, _ = voiced(t, sound.VAG, 1)
	c = read(raw)
	if s := must(c.Stream(c.Tracks[0].Channels[0], sound.Stream{Codec: sound.VAG, Channels: 1})); s.Rate != 22050 || s.Warning == "" {
		t.Errorf("no row gives %+v", s)
	}
}

func TestRecordsThatSkipAreReadAndNotWritten(t *testing.T) {
	raw := build(little, twoNames, []rawRecord{{5, 7, 16, "abcd"}, {5, 8, 0, "efgh"}})
	c := read(raw)
	ch := c.Tracks[0].Channels[0]
	old := must(c.Stream(ch, sound.Stream{Codec: sound.PCM16, Rate: rate, Channels: 1}))
	if _, err := c.Replace(t.Context(), raw, Replacement{Channel: ch, Old: old}); err == nil || joined(c, ch) != "abcd" {
		t.Errorf("the sound is %q, and replacing it gives %v", joined(c, ch), err)
	}
}

func TestATableOfContentsTakesAHeaderOfAnotherSize(t *testing.T) {
	first, longer := read(early()).Header, read(later(28)).Header
	second := slices.Concat(first[:4], []byte{0xC6, 0, 0, 0}, first[8:])
	table := must(ReadContents(slices.Concat([]byte{2, 0, 0, 0}, second, first), little))
	if !table.Agrees(0xC5, first) || table.Agrees(0xC6, longer) || table.Header(0xC7) != nil {
		t.Error("the table is wrong about its copies")
	}
	table = must(ReadContents(table.With(0xC6, longer), little))
	if !slices.Equal(table.IDs(), []uint32{0xC6, 0xC5}) || !table.Agrees(0xC6, longer) || !bytes.Equal(table.Header(0xC5), first) {
		t.Errorf("the new table lists %X", table.IDs())
	}
	if _, err := ReadContents(slices.Concat([]byte{2, 0, 0, 0}, first), little); err == nil {
		t.Error("a short table was read")
	}
}

func FuzzRead(f *testing.F) {
	f.Add(early())
	f.Add(later(28))
	f.Add(build(big, twoNames, []rawRecord{{5, 7, 0, string(make([]byte, 72))}}))
	f.Add(append([]byte{1, 0, 0, 0}, read(early()).Header...))
	f.Fuzz(func(t *testing.T, raw []byte) {
		if table, err := ReadContents(raw, little); err == nil {
			for _, id := range table.IDs() {
				if !table.Agrees(id, table.Header(id)) {
					t.Errorf("the copy for %X differs from itself", id)
				}
			}
		}
		c, err := Read(archive.FromBytes(raw))
		if err != nil || len(c.Tracks) == 0 {
			return
		}
		ch := c.Tracks[0].Channels[0]
		for _, codec := range []sound.Codec{sound.DSP, sound.VAG, sound.Xbox, sound.PCM16} {
			s, err := c.Stream(ch, sound.Stream{Codec: codec, Channels: 1, DSP: make([]dsp.Channel, 1)})
			if err != nil {
				continue
			}
			changed := slices.Clone(raw)
			_, err = c.Replace(t.Context(), changed, Replacement{ch, s, must(s.Decode(t.Context())).Samples, true})
			if err == nil && !slices.Equal(read(changed).Parts, c.Parts) {
				t.Error("replacing the sound changed the parts")
			}
		}
	})
}
