package packed

import (
	"bytes"
	"encoding/hex"
	"errors"
	"sync/atomic"
	"testing"
)

// Debian's dolphin-tool cannot write this method, so the stream is libbzip2's own.
func TestBzip2(t *testing.T) {
	stored, _ := hex.DecodeString("425a683931415926535943ac958e00000d91804000228212002000310c00" +
		"554c9e8590842cd30d385dc914e142410eb25638")
	got, err := method{number: methodBzip2}.decompress(stored, make([]byte, 100))
	if string(got) != "rummage rummage rummage rummage " || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestOnlyTheChunksThatAreReadAreUnpackedAndOnce(t *testing.T) {
	var unpacked atomic.Int32
	failure := errors.New("the drive is gone")
	disc := &chunks{stretches: []stretch{{size: 1000, step: 10}}, unpack: func(c chunk, into []byte) error {
		unpacked.Add(1)
		copy(into, bytes.Repeat([]byte{byte(c.number)}, 10))
		return failure
	}}
	got := make([]byte, 12)
	if _, err := disc.ReadAt(got[:1], 509); err == nil {
		t.Fatal("a chunk that failed was read")
	}
	failure = nil
	for _, part := range [][]byte{got[:1], got} {
		if _, err := disc.ReadAt(part, 509); err != nil {
			t.Fatal(err)
		}
	}
	if want := []byte{50, 51, 51, 51, 51, 51, 51, 51, 51, 51, 51, 52}; !bytes.Equal(got, want) || unpacked.Load() != 4 {
		t.Errorf("got %v from %d unpackings", got, unpacked.Load())
	}
}
