package sndi

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sound"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func stream(tb testing.TB, l Layout, frames int) *sound.Stream {
	clip := &audio.Clip{Rate: 22050, Channels: 1, Samples: make([]int16, frames)}
	for i := range clip.Samples {
		clip.Samples[i] = int16(i * frames)
	}
	codec := map[string]sound.Codec{hip.GameCube: sound.DSP, hip.Xbox: sound.Xbox, hip.PS2: sound.VAG}[l.Platform()]
	return must(sound.Encode(tb.Context(), clip, codec))
}

func put(tb testing.TB, t *Table, id uint32, class Class, frames int) (*archive.Data, error) {
	e, asset, err := t.NewEntry(id, class).With([]*sound.Stream{stream(tb, t.Layout, frames)}, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return asset, t.Put(e)
}

// example holds a streamed sound 0A0B0C0D and a resident one 01020304, of 28 samples each.
func example(tb testing.TB, l Layout) []byte {
	t := New(l)
	t.SetAssetID(0x7AB6743A)
	must(put(tb, t, 0x0A0B0C0D, Streamed, 28))
	must(put(tb, t, 0x01020304, Resident, 28))
	return must(t.Bytes())
}

func TestLayouts(t *testing.T) {
	const one, bigOne, zero = "\x01\x00\x00\x00", "\x00\x00\x00\x01", "\x00\x00\x00\x00"
	for l, want := range map[Layout]struct {
		size  int
		bytes map[int]string
	}{
		GameCubeScooby: {212, map[int]string{0: bigOne + "\xCD\xCD\xCD\xCD" + bigOne + "\x00\x00\x00\x1C\x00\x00\x00\x20\x00\x00\x56\x22", 108: "\x01\x02\x03\x04"}},
		GameCubeBFBB:   {216, map[int]string{0: bigOne + "\xCD\xCD\xCD\xCD" + bigOne + zero, 212: "\x0A\x0B\x0C\x0D"}},
		Xbox: {100, map[int]string{0: one + one + zero + "\x69\x00\x01\x00\x22\x56\x00\x00\x73\x30\x00\x00\x24\x00\x04\x00\x02\x00\x40\x00" +
			"\x24\x00\x00\x00\x04\x03\x02\x01"}},
		ps2Scooby: {104, map[int]string{0: one + one + "VAGp\x00\x00\x00\x20\x04\x03\x02\x01\x00\x00\x00\x30\x00\x00\x56\x22"}},
		ps2:       {104, map[int]string{0: one + one + "VAGp\x20\x00\x00\x00\x04\x03\x02\x01\x30\x00\x00\x00\x22\x56\x00\x00"}},
		ps2WithID: {108, map[int]string{0: "\x3A\x74\xB6\x7A" + one + one + "VAGp"}},
		FMOD: {440, map[int]string{
			0: "\x7A\xB6\x74\x3A\x00\x00\x01\x80", 24: "\x00\x02\x00\x01\x00\x01\x02\x00FSB3", 224: "FSB3",
			416: zero + "\x00\x00\x00\xC0" + "\x01\x02\x03\x04" + zero + "\x0A\x0B\x0C\x0D\x02\x00\x01\x00",
		}},
	} {
		raw := example(t, l)
		if len(raw) != want.size {
			t.Fatalf("layout %d has %d bytes, want %d", l, len(raw), want.size)
		}
		for at, field := range want.bytes {
			if got := string(raw[at:][:len(field)]); got != field {
				t.Errorf("layout %d at %d: % X, want % X", l, at, got, field)
			}
		}
		if read := must(Read(archive.FromBytes(raw), "", "")); read.Layout != l || !bytes.Equal(must(read.Bytes()), raw) {
			t.Errorf("layout %d reads as %d, or does not rebuild", l, read.Layout)
		}
	}
}

func TestOneSoundIs56BytesOnTwoConsoles(t *testing.T) {
	for _, l := range []Layout{Xbox, ps2} {
		table := New(l)
		must(put(t, table, 1, Resident, 28))
		raw := must(table.Bytes())
		if got := must(Read(archive.FromBytes(raw), "", "")).Layout; got != l || len(raw) != 56 {
			t.Errorf("layout %d, of %d bytes, reads as %d", l, len(raw), got)
		}
	}
}

func TestBanksCloseUpAfterRemoval(t *testing.T) {
	table := New(FMOD)
	for id, class := range []Class{Streamed, Resident, Resident, Streamed, Resident} {
		must(put(t, table, uint32(9-id), class, 100-id))
	}
	table.Remove(9)
	table.Remove(8)
	var got []int
	for _, e := range must(Read(archive.FromBytes(must(table.Bytes())), "", "")).Entries() {
		got = append(got, int(e.ID), must(e.Streams(nil))[0].Frames, int(e.number), e.index)
	}
	if want := []int{5, 96, 0, 1, 6, 97, 1, 0, 7, 98, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("IDs, lengths, banks and indexes are %v, want %v", got, want)
	}
}

func TestBankLimits(t *testing.T) {
	for class, limit := range map[Class]uint32{Resident: 256, Streamed: 255} {
		table := New(FMOD)
		for id := range limit {
			must(put(t, table, id, class, 1))
		}
		if _, err := put(t, table, limit, class, 1); err == nil || !strings.Contains(err.Error(), "all") {
			t.Errorf("sound %d of class %d: %v", limit+1, class, err)
		}
	}
}

func TestInterleavedTracks(t *testing.T) {
	// The size is that of one track, or of both.
	for _, size := range []uint32{64, 128} {
		e := New(ps2).NewEntry(1, Streamed)
		copy(e.header, "VAGp")
		for at, value := range map[int]uint32{12: size, 16: 22050, 20: 32, 24: 2} {
			little.PutUint32(e.header[at:], value)
		}
		turn := func(fill string) string { return strings.Repeat("\x0C\x00"+strings.Repeat(fill, 14), 2) }
		asset := archive.FromBytes([]byte(turn("a") + turn("b") + turn("c") + turn("d")))
		tracks := must(e.Streams(asset))
		if len(tracks) != 2 || string(must(tracks[1].Data.Bytes())) != turn("b")+turn("d") || tracks[1].Warning != "" {
			t.Fatalf("size %d: tracks %+v", size, tracks)
		}
		tracks[0] = stream(t, ps2, 100)
		e, asset, err := e.With(tracks, asset)
		if err != nil {
			t.Fatal(err)
		}
		after := must(e.Streams(asset))
		if !must(after[0].Data.Equal(tracks[0].Data)) || !strings.HasPrefix(string(must(after[1].Data.Bytes())), turn("b")+turn("d")) {
			t.Errorf("size %d: the tracks did not survive", size)
		}
	}
}

func TestStrayHeadersAreSkippedAndReported(t *testing.T) {
	table := New(GameCubeBFBB)
	asset := must(put(t, table, 1, Resident, 100))
	e, _ := table.Find(1)
	s := must(e.Streams(archive.FromBytes(slices.Concat(e.header[:96], e.header[:96], must(asset.Bytes())))))[0]
	if !must(s.Data.Equal(asset)) || !strings.Contains(s.Warning, "192 bytes of file header") {
		t.Errorf("%+v", s)
	}
}

func FuzzRead(f *testing.F) {
	for l := range layoutCount {
		f.Add(example(f, l), l.Platform())
	}
	asset := archive.FromBytes(make([]byte, 256))
	f.Fuzz(func(t *testing.T, raw []byte, platform string) {
		table, err := Read(archive.FromBytes(raw), hip.BFBB, platform)
		if err != nil {
			return
		}
		if built, err := table.Bytes(); err != nil || !bytes.Equal(built, raw) {
			t.Fatalf("it does not rebuild: %v", err)
		}
		for _, e := range slices.Clone(table.Entries()) {
			if streams, err := e.Streams(asset); err == nil {
				must(streams[0].Decode(t.Context()))
			}
			table.Remove(e.ID)
		}
		if len(table.Entries()) > 0 {
			t.Error("entries remain")
		}
	})
}

// FuzzAsset varies what FuzzRead holds still: the game, and the bytes of the sound's asset.
func FuzzAsset(f *testing.F) {
	for l := range layoutCount {
		table := New(l)
		asset := must(must(put(f, table, 1, Streamed, 100)).Bytes())
		raw, game := must(table.Bytes()), map[Layout]string{GameCubeScooby: hip.Scooby, GameCubeBFBB: hip.BFBB}[l]
		f.Add(raw, asset, game, l.Platform())
		f.Add(raw, slices.Concat(table.entries[0].header, asset), game, l.Platform())
		if l == ps2 {
			const turnSizeAt = 8 + 20
			twoTracks := slices.Clone(raw)
			copy(twoTracks[turnSizeAt:], "\x10\x00\x00\x00\x02")
			f.Add(twoTracks, asset, game, l.Platform())
		}
	}
	f.Fuzz(func(t *testing.T, raw, asset []byte, game, platform string) {
		table, err := Read(archive.FromBytes(raw), game, platform)
		if err != nil {
			return
		}
		for _, e := range table.Entries() {
			must(e.Relabel(archive.FromBytes(asset)))
			streams, err := e.Streams(archive.FromBytes(asset))
			if err != nil {
				continue
			}
			for _, s := range streams {
				if clip := must(s.Decode(t.Context())); clip.Frames() != s.Frames {
					t.Errorf("%d frames, want %d", clip.Frames(), s.Frames)
				}
			}
		}
	})
}
