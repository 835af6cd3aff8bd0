package gamecube

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/encoding/japanese"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/internal/wire"
)

// The files that lie outside the file system, as Dolphin names them.
const (
	Settings = "bi2.bin"
	Loader   = "apploader.img"
	Program  = "main.dol"
)

// The least that each of them can be.
var leastSize = map[string]int64{Settings: settingsSize, Loader: 0x20, Program: 0x100}

// Blank is a system file that holds nothing.
func Blank(name string) *archive.Data { return archive.FromBytes(make([]byte, leastSize[name])) }

// Length is how long a system file is by its own header: the disc stores no length for it.
func Length(name string, file *archive.Data) (int64, error) {
	length := leastSize[name]
	head, err := file.Slice(0, length).Bytes()
	if err != nil {
		return 0, err
	}
	switch name {
	case Loader:
		length += int64(order.Uint32(head[0x14:])) + int64(order.Uint32(head[0x18:]))
	case Program:
		const sections, sizesAt = 18, 0x90
		for at := 0; at < 4*sections; at += 4 {
			if size := int64(order.Uint32(head[sizesAt+at:])); size > 0 {
				length = max(length, int64(order.Uint32(head[at:]))+size)
			}
		}
	}
	return length, nil
}

func checkSystem(want *volume.Tree) error {
	for _, name := range []string{Settings, Loader, Program} {
		file := want.System[name]
		if file == nil {
			return fmt.Errorf("a GameCube disc cannot do without sys/%s", name)
		}
		length, err := Length(name, file.Data)
		if err == nil && length != file.Size {
			err = fmt.Errorf("it should have %d bytes, and has %d", length, file.Size)
		}
		if err != nil {
			return fmt.Errorf("sys/%s is not what a GameCube needs there: %w", name, err)
		}
	}
	return nil
}

// Stretches of the header. The words between them say where things lie, so they are the writer's.
const (
	idSize, titleAt, titleSize = 6, 0x20, 0x3E0
	debugAt, memoryAt          = 0x400, 0x430

	attrOptions = "options"
	attrDebug   = "debug"
	attrMemory  = "memory"
)

var rawFacts = []struct {
	attr       string
	start, end int
}{{attrOptions, idSize, wiiMarkAt}, {attrDebug, debugAt, layoutAt}, {attrMemory, memoryAt, headerSize}}

// readFacts reads the header up to its layout.
func readFacts(c *wire.Cursor) (facts archive.Attrs) {
	header := c.Rest()
	facts = facts.With(volume.AttrID, c.Text("game ID", idSize))
	c.U8("disc number")
	c.U8("revision")
	c.Bytes("audio streaming", wiiMarkAt-idSize-2)
	c.Hex32("Wii mark")
	c.Hex32("GameCube mark")
	facts = facts.With(volume.AttrTitle, c.Text("title", titleSize))
	c.Bytes("debug monitor", layoutAt-debugAt)
	for _, fact := range rawFacts {
		facts = facts.With(fact.attr, hex.EncodeToString(bytes.TrimRight(header[fact.start:fact.end], "\x00")))
	}
	return facts
}

// title is the game's name to show. The ID's fourth letter is the region.
func title(header []byte) string {
	raw, _, _ := bytes.Cut(header[titleAt:debugAt], []byte{0})
	if header[3] == 'J' {
		if decoded, err := japanese.ShiftJIS.NewDecoder().Bytes(raw); err == nil {
			return strings.TrimSpace(string(decoded))
		}
	}
	return strings.TrimSpace(archive.DecodeName(raw))
}

// newHeader is the inverse of [readFacts].
func newHeader(facts archive.Attrs) ([]byte, error) {
	header := make([]byte, headerSize)
	id, idErr := archive.EncodeName(facts.Get(volume.AttrID))
	name, nameErr := archive.EncodeName(facts.Get(volume.AttrTitle))
	if err := errors.Join(idErr, nameErr); err != nil {
		return nil, err
	}
	if len(id) != idSize {
		return nil, fmt.Errorf("the game's ID is %q, and must have %d characters", id, idSize)
	}
	copy(header, id)
	copy(header[markAt:], mark)
	copy(header[titleAt:debugAt-1], name)
	for _, fact := range rawFacts {
		raw, err := facts.Bytes(fact.attr)
		if err != nil {
			return nil, err
		}
		copy(header[fact.start:fact.end], raw)
	}
	return header, nil
}
