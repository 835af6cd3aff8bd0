package compare

import (
	"bytes"
	"testing"

	"rummage/audio/dsp"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
	"rummage/formats/sound"
)

// bank builds the sounds of a later GameCube game: empty assets, and a table with a frame of each.
func bank(t *testing.T, samples ...byte) *archive.Contents {
	c := &archive.Contents{Format: hip.Format, Game: hip.Movie, Platform: hip.GameCube}
	table := sndi.New(sndi.FMOD)
	for i, sample := range samples {
		frame := append([]byte{0}, bytes.Repeat([]byte{sample}, 7)...)
		stream := &sound.Stream{Codec: sound.DSP, Rate: 32000, Channels: 1, Frames: 14, Data: archive.FromBytes(frame), DSP: make([]dsp.Channel, 1)}
		entry, asset, err := table.NewEntry(uint32(i+1), sndi.Resident).With([]*sound.Stream{stream}, nil)
		if err != nil {
			t.Fatal(err)
		}
		if err := table.Put(entry); err != nil {
			t.Fatal(err)
		}
		c.Put(&archive.Entry{Key: hip.Key(entry.ID), Type: "SND", Data: asset})
	}
	raw, err := table.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	c.Put(&archive.Entry{Key: "000000FF", Type: "SNDI", Data: archive.FromBytes(raw)})
	return c
}

func TestSoundChangesWithItsTable(t *testing.T) {
	expect(t, bank(t, 0x11, 0x22), bank(t, 0x11, 0x22))
	expect(t, bank(t, 0x11, 0x22), bank(t, 0x11, 0x33), "changed 00000002 [bytes]", "changed 000000FF [bytes]")
}
