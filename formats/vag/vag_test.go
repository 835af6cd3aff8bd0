package vag

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"rummage/audio"
	"rummage/formats/archive"
)

// flagged is a file whose frames have the flags that the digits give.
func flagged(digits string) []byte {
	file := binary.BigEndian.AppendUint32([]byte("VAGp\x00\x00\x00\x20\x00\x00\x00\x00"), uint32(16*len(digits)))
	file = append(file, []byte{2: 0x56, 3: 0x22, 31: 0}...)
	for _, digit := range []byte(digits) {
		file = append(file, []byte{1: digit - '0', 15: 0}...)
	}
	return file
}

func TestLoopsComeFromFlags(t *testing.T) {
	for digits, want := range map[string]*audio.Loop{
		"0017": nil, "005": nil, "007": nil, "023": nil, "0163": nil,
		"06223": {Start: 28, End: 140}, "40300": {Start: 0, End: 84},
		"06" + strings.Repeat("2", 5000) + "3":   {Start: 28, End: 28 * 5003},
		"063" + strings.Repeat("0", 5000) + "17": {Start: 28, End: 84},
		"063" + strings.Repeat("0", 140_000):     {Start: 28, End: 84},
	} {
		s, err := Read(archive.FromBytes(flagged(digits)))
		if err != nil || s.Rate != 22050 || s.Frames != 28*len(digits) || !cmp.Equal(s.Loop, want) {
			t.Errorf("%.8s: %+v, %v", digits, s, err)
		}
	}
}

func TestSizeAgainstTheFile(t *testing.T) {
	file := flagged("0000000017")
	if s, err := Read(archive.FromBytes(file[:len(file)-16])); err != nil || s.Frames != 9*28 {
		t.Errorf("a frame short: %+v, %v", s, err)
	}
	if _, err := Read(archive.FromBytes(file[:80])); err == nil || !strings.Contains(err.Error(), "truncated") {
		t.Errorf("cut: %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(flagged("06223"))
	f.Fuzz(func(t *testing.T, file []byte) {
		s, err := Read(archive.FromBytes(file))
		if err != nil {
			return
		}
		if built, err := Build(s); err != nil || !slices.Equal(built[HeaderSize:], file[HeaderSize:len(built)]) {
			t.Errorf("its frames do not survive: %v", err)
		}
	})
}
