package wire

import (
	"encoding/binary"
	"slices"
	"testing"

	"rummage/formats/archive"
	ct "rummage/formats/internal/containertest"
)

func TestCursorRecordsFieldsUntilTheEnd(t *testing.T) {
	block := (&archive.Block{}).Child("HEAD", "Header", 100, 11)
	c := NewCursor([]byte("\x01\x02\xEF\xBE\xAD\xDEa\xAE\x00z\x07"), 100, binary.LittleEndian, block)
	if c.U16("count") != 0x201 || c.Hex32("ID") != 0xDEADBEEF || c.Text("name", 4) != "a®" || c.U32("size") != 0 || c.U8("last") != 0 {
		t.Error("wrong values")
	}
	ct.Refused(t, c.Err(), "truncated: the size at offset 110")
	want := []archive.Field{
		{Name: "count", Value: "513", Offset: 100, Size: 2},
		{Name: "ID", Value: "DEADBEEF", Offset: 102, Size: 4},
		{Name: "name", Value: "a®", Offset: 106, Size: 4},
	}
	if !slices.Equal(block.Fields, want) {
		t.Errorf("got %v", block.Fields)
	}
}

func TestFileNamesArePlain(t *testing.T) {
	for name, words := range map[string]string{"Ж": "U+0416", "a/b": "slash", `a\b`: "slash", "..": "dots", "a\n": "control"} {
		_, err := EncodeFileName(name, "")
		ct.Refused(t, err, words)
	}
}
