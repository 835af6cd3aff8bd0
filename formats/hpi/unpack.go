package hpi

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"hash/adler32"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"

	"rummage/formats/archive"
)

// flaws are what was wrong with chunks that gave their bytes all the same.
type flaws struct {
	missingAdler, wrongAdler, wrongSum bool
}

// unpacker gives the bytes of a run of chunks.
type unpacker struct {
	file  *archive.Data
	rooms []span // where the chunks still to come lie
	// shared says that chunks follow one another in one room, as in version 2.
	shared bool
	left   int64
	chunk  *chunkReader
	flaws  flaws
	err    error
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	for u.chunk == nil && u.err == nil {
		u.err = u.nextChunk()
	}
	if u.err != nil {
		return 0, u.err
	}
	n, u.err = u.chunk.read(p)
	// A chunk is judged before its last bytes are given, since no caller need read past them.
	if u.err == nil && u.chunk.left == 0 {
		u.err = u.chunk.finish(&u.flaws)
		chunkReaders.Put(u.chunk)
		u.chunk = nil
	}
	if u.err != nil {
		return 0, u.err
	}
	return n, nil
}

func (u *unpacker) nextChunk() error {
	if u.left == 0 {
		return io.EOF
	}
	if len(u.rooms) == 0 {
		return fmt.Errorf("its chunks end %d bytes short of its size", u.left)
	}
	room := u.rooms[0]
	h, err := parseChunk(u.file, room, nil)
	if err != nil {
		return err
	}
	if h.size > u.left {
		return fmt.Errorf("the chunk at offset %d holds more than the file's size", room.from)
	}
	payload := span{room.from + chunkHeaderSize, room.from + chunkHeaderSize + h.packed}
	if u.shared && payload.to < room.to {
		u.rooms[0].from = payload.to
	} else {
		u.rooms = u.rooms[1:]
	}
	if h.size == 0 {
		return nil
	}
	u.left -= h.size
	u.chunk = chunkReaders.Get().(*chunkReader)
	return u.chunk.start(h, room.from, payload.of(u.file))
}

// chunkReader unpacks one chunk. Its buffers serve many, as most files are small.
type chunkReader struct {
	header   chunkHeader
	offset   int64
	left     int64
	payload  payloadReader
	buffer   *bufio.Reader
	inflater io.Reader
	decoder  io.Reader
	adler    hash.Hash32
}

var chunkReaders = sync.Pool{New: func() any {
	buffer := bufio.NewReaderSize(nil, 32<<10)
	return &chunkReader{buffer: buffer, inflater: flate.NewReader(buffer), adler: adler32.New()}
}}

func (r *chunkReader) start(h chunkHeader, offset int64, payload *archive.Data) error {
	stored, err := payload.Open()
	if err != nil {
		return err
	}
	r.header, r.offset, r.left = h, offset, h.size
	r.payload = payloadReader{stored: stored, encrypted: h.encrypted}
	r.buffer.Reset(&r.payload)
	r.adler.Reset()
	switch h.method {
	case methodStored:
		r.decoder = r.buffer
	case methodLZ77:
		r.decoder = newLZ77Reader(r.buffer)
	default:
		// The zlib wrapping is undone here, because some packers left out its Adler-32.
		var head [2]byte
		if _, err := io.ReadFull(r.buffer, head[:]); err != nil {
			return r.damaged(err)
		}
		if head[0]&15 != 8 || binary.BigEndian.Uint16(head[:])%31 != 0 {
			return r.damaged(errors.New("it has no zlib header"))
		}
		r.decoder = r.inflater
		return r.inflater.(flate.Resetter).Reset(r.buffer, nil)
	}
	return nil
}

func (r *chunkReader) read(p []byte) (int, error) {
	n, err := r.decoder.Read(p[:min(int64(len(p)), r.left)])
	r.left -= int64(n)
	r.adler.Write(p[:n])
	if err != nil && r.left > 0 {
		return n, r.damaged(err)
	}
	return n, nil
}

func (r *chunkReader) finish(found *flaws) error {
	if n, _ := r.decoder.Read(make([]byte, 1)); n > 0 {
		return r.damaged(errors.New("it holds more than its size"))
	}
	var adler [4]byte
	_, adlerErr := io.ReadFull(r.buffer, adler[:])
	if _, err := io.Copy(io.Discard, &r.payload); err != nil {
		return err
	}
	isZlib := r.header.method == methodZlib
	proven := isZlib && adlerErr == nil && binary.BigEndian.Uint32(adler[:]) == r.adler.Sum32()
	switch {
	case r.payload.sum != r.header.sum && !proven:
		return r.damaged(errors.New("its checksum is wrong"))
	case r.payload.sum != r.header.sum:
		found.wrongSum = true
	case isZlib && adlerErr != nil:
		found.missingAdler = true
	case isZlib && !proven:
		found.wrongAdler = true
	}
	return nil
}

func (r *chunkReader) damaged(cause error) error {
	if r.payload.err != nil {
		return r.payload.err
	}
	if errors.Is(cause, io.EOF) || errors.Is(cause, io.ErrUnexpectedEOF) {
		cause = fmt.Errorf("it ends %d bytes short of its size", r.left)
	}
	return fmt.Errorf("the chunk at offset %d is damaged: %w", r.offset, cause)
}

// payloadReader sums a payload as it is stored, then decrypts it.
type payloadReader struct {
	stored    io.Reader
	encrypted bool
	offset    int
	sum       uint32
	err       error // of the file, which is no fault of the chunk
}

func (r *payloadReader) Read(p []byte) (int, error) {
	n, err := r.stored.Read(p)
	r.sum += byteSum(p[:n])
	if r.encrypted {
		decrypt(p[:n], r.offset)
	}
	r.offset += n
	if err != nil && !errors.Is(err, io.EOF) {
		r.err = err
	}
	return n, err
}
