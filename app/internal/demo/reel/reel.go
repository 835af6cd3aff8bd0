// Package reel makes cutscenes, for the demo and for tests. formats/csn has the layout.
package reel

import (
	"errors"
	"math"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sndi"
	"rummage/formats/sound"
)

// Channel is one channel of a cutscene's sound.
type Channel struct {
	Name string
	*sound.Stream
}

// Cutscene is a cutscene to be made.
type Cutscene struct {
	Name   string
	Models []string    // the archive's own
	Tracks [][]Channel // one for each language; the early games have only one
}

const (
	sector         = 2048
	slicesEach     = 4
	modelRecord    = 1
	cameraRecord   = 3
	soundRecord    = 5
	earlyNameSize  = 16
	laterNameSize  = 28
	laterLanguages = 32
)

// Add puts cutscenes in an archive, with their table of contents and their rows in its sound table.
func Add(c *archive.Contents, cutscenes ...Cutscene) error {
	w := writer{c, hip.ByteOrder(c.Platform)}
	contents := w.words(nil, len(cutscenes))
	for _, cutscene := range cutscenes {
		header, rest := w.cutscene(cutscene)
		contents = append(contents, header...)
		if err := w.add(cutscene.Name, "CSN", slices.Concat(pad(header, sector), rest)); err != nil {
			return err
		}
		if err := w.describe(slices.Concat(cutscene.Tracks...)); err != nil {
			return err
		}
	}
	return w.add("cutscene_table", "CTOC", contents)
}

type writer struct {
	*archive.Contents
	order hip.Order
}

func (w writer) early() bool { return w.Game == hip.Scooby || w.Game == hip.BFBB }

func (w writer) add(name, typeCode string, raw []byte) error {
	_, err := w.Add(archive.Entry{Name: name, Type: typeCode, Data: archive.FromBytes(raw)})
	return err
}

func (w writer) words(raw []byte, words ...int) []byte {
	for _, word := range words {
		raw = w.order.AppendUint32(raw, uint32(word))
	}
	return raw
}

func id(name string) int { return int(hip.NameID(name)) }

func pad(raw []byte, step int) []byte {
	return slices.Concat(raw, make([]byte, (step-len(raw)%step)%step))
}

func (w writer) cutscene(c Cutscene) (header, rest []byte) {
	const fixedSize, magic = 48, 0x4E535443
	table := w.trackTable(c.Tracks)
	size := fixedSize + len(table) + 16*len(c.Models) + 4*(slicesEach+1)
	start, offsets := int(archive.RoundUp(int64(size), sector)), []int{}
	var largest [2]int
	for index := range slicesEach {
		slice := w.slice(index, slices.Concat(c.Tracks...))
		offsets, rest = append(offsets, start+len(rest)), append(rest, slice...)
		largest[index%2] = max(largest[index%2], len(slice))
	}
	header = w.words(nil, magic, id(c.Name), len(c.Models), slicesEach, 0, largest[0], largest[1], size, 0, 0, 0, 0)
	header = append(header, table...)
	for _, name := range c.Models {
		header = w.words(header, modelRecord, id(name), 0, 0)
	}
	return w.words(header, append(offsets, start+len(rest))...), rest
}

func (w writer) trackTable(tracks [][]Channel) []byte {
	nameSize, idSize, rows := laterNameSize, 4, laterLanguages
	if w.early() {
		nameSize, idSize, rows = earlyNameSize, 0, 1
	}
	rowSize := 2 * (idSize + nameSize)
	table := make([]byte, rows*rowSize)
	for language, track := range tracks {
		row := table[language*rowSize:]
		for side, ch := range track {
			copy(row[side*idSize:][:idSize], w.words(nil, id(ch.Name)))
			copy(row[2*idSize+side*nameSize:][:nameSize], ch.Name)
		}
	}
	return table
}

func (w writer) slice(index int, channels []Channel) []byte {
	const cameraSize, wholeBlocks = 32, 288 // a multiple of each codec's
	seconds := float32(1)
	if len(channels) > 0 {
		seconds = float32(channels[0].Frames) / float32(channels[0].Rate) / slicesEach
	}
	time := func(index int) int { return int(math.Float32bits(seconds * float32(index))) }
	raw := w.words(nil, time(index), time(index+1), 1+len(channels), index, cameraRecord, 0, cameraSize, 0)
	raw = append(raw, make([]byte, cameraSize)...)
	for _, ch := range channels {
		share := make([]byte, archive.RoundUp(ch.Data.Size()/slicesEach+1, wholeBlocks))
		_, _ = ch.Data.ReadAt(share, int64(index*len(share))) // past the end it stays silent
		if w.Platform == hip.GameCube && len(raw)%32 == 0 {
			share = append(make([]byte, 16), share...)
		}
		raw = append(w.words(raw, soundRecord, id(ch.Name), len(share), 0), share...)
	}
	return pad(raw, sector)
}

// describe gives channels their rows and, in the later games, the empty assets that name them.
func (w writer) describe(channels []Channel) error {
	layout, err := sndi.LayoutOf(w.Game, w.Platform)
	if err != nil {
		return err
	}
	const tableName = "sound_info"
	table, stored := sndi.New(layout), w.Entry(hip.Key(hip.NameID(tableName)))
	if stored == nil {
		err = w.add(tableName, "SNDI", nil)
	} else {
		table, err = sndi.Read(stored.Data, w.Game, w.Platform)
	}
	if err != nil {
		return err
	}
	for _, ch := range channels {
		err = errors.Join(err, w.addRow(table, ch))
		if !w.early() && w.Entry(hip.Key(hip.NameID(ch.Name))) == nil {
			err = errors.Join(err, w.add(ch.Name, "CSSS", nil))
		}
	}
	raw, built := table.Bytes()
	_, set := w.SetData(hip.Key(hip.NameID(tableName)), archive.FromBytes(raw))
	return errors.Join(err, built, set)
}

func (w writer) addRow(table *sndi.Table, ch Channel) error {
	blank := table
	if table.Layout == sndi.FMOD { // whose rows for cutscenes are as BFBB's
		blank = sndi.New(sndi.GameCubeBFBB)
	}
	entry, _, err := blank.NewEntry(hip.NameID(ch.Name), sndi.Streamed).With([]*sound.Stream{ch.Stream}, nil)
	if err != nil {
		return err
	}
	if w.Platform != hip.PS2 && table.Layout != sndi.GameCubeScooby {
		entry.Class = sndi.Cutscene
	}
	return table.Put(entry)
}
