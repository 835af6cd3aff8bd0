package packed

import (
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz/lzma"
)

// method is how an RVZ is compressed.
type method struct {
	number   uint32
	settings []byte
}

const (
	methodNone  = 0
	methodBzip2 = 2
	methodLZMA  = 3
	methodLZMA2 = 4
	methodZstd  = 5
)

func (m method) check() error {
	if m.number == 1 || m.number > methodZstd {
		return fmt.Errorf("it is compressed by method %d, which RVZ does not have", m.number)
	}
	return nil
}

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true))
})

// decompress gives at most as many bytes as room has, most often in room.
func (m method) decompress(stored, room []byte) ([]byte, error) {
	// No match reaches further back than the output is long, so the dictionary that the settings ask for is not needed.
	dictionary := max(len(room), lzma.MinDictCap)
	var r io.Reader = bytes.NewReader(stored)
	var err error
	switch m.number {
	case methodNone:
		return stored, nil
	case methodZstd:
		decoder, err := zstdDecoder()
		if err != nil {
			return nil, err
		}
		return decoder.DecodeAll(stored, room[:0:len(room)])
	case methodBzip2:
		r = bzip2.NewReader(r)
	case methodLZMA:
		header := binary.LittleEndian.AppendUint32([]byte{m.settings[0]}, uint32(dictionary))
		header = binary.LittleEndian.AppendUint64(header, math.MaxUint64) // of unknown length
		r, err = lzma.NewReader(bytes.NewReader(append(header, stored...)))
	case methodLZMA2:
		r, err = lzma.Reader2Config{DictCap: dictionary}.NewReader2(r)
	}
	if err != nil {
		return nil, err
	}
	n, err := io.ReadFull(r, room)
	if errors.Is(err, io.ErrUnexpectedEOF) { // the caller knows how much it needs
		err = nil
	}
	return room[:n], err
}
