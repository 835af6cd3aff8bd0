package vpp

import (
	"encoding/binary"
	"fmt"
	"math"

	"rummage/formats/archive"
	"rummage/formats/internal/splice"
	"rummage/formats/internal/wire"
)

func (s *source) write(out *archive.Output, want *archive.Contents) error {
	if err := splice.CheckReadable(want); err != nil {
		return err
	}
	entries := want.Entries()
	directory, end, err := s.encodeDirectory(entries)
	if err != nil {
		return err
	}
	// While the length stays, so do a wrong size field and a last block that is cut short.
	length := end + max(s.length()-s.end, 0)
	sizeField := uint32(length)
	if s.keepsEnd(entries, end) {
		length, sizeField = s.length(), s.sizeField
	}
	if length > math.MaxUint32 {
		return fmt.Errorf("the archive would have %d bytes, and a VPP must stay under 4 GiB", length)
	}

	w := splice.New(out, s.file)
	// pad ends a block, with the old file's bytes from an offset as far as it has them.
	pad := func(from int64) {
		to := min(padded(w.Offset()), length)
		w.Keep(from, min(to-w.Offset(), s.length()-from))
		w.FillTo(to, 0)
	}
	out.Append(wire.AppendWords(binary.LittleEndian, []byte(signature), 1, uint32(len(entries)), sizeField))
	pad(headerSize)
	w.Out().Append(directory)
	if len(entries) == s.count {
		pad(w.Offset())
	}
	w.FillTo(min(dataStart(len(entries)), length), 0)
	for _, e := range entries {
		if i, kept := s.byData[e.Data]; kept {
			r := s.records[i]
			w.Keep(r.offset, r.size)
			pad(r.offset + r.size)
		} else {
			w.Out().Copy(e.Data)
			w.FillTo(padded(w.Offset()), 0)
		}
	}
	w.Keep(s.end, s.length()-s.end)
	return w.Out().Err()
}

func (s *source) length() int64 {
	if s.file == nil {
		return 0
	}
	return s.file.Size()
}

// keepsEnd reports whether the new file ends where the old one did, and in the same way.
func (s *source) keepsEnd(entries []*archive.Entry, end int64) bool {
	if end != s.end || len(entries) != s.count {
		return false
	}
	for i, e := range entries {
		r := s.records[i]
		if at, kept := s.byData[e.Data]; r.offset+padded(r.size) > s.length() && (!kept || at != i) {
			return false
		}
		if padded(e.Data.Size()) != padded(r.size) {
			return false
		}
	}
	return true
}

func (s *source) encodeDirectory(entries []*archive.Entry) (directory []byte, end int64, err error) {
	if len(entries) > archive.MaxEntries {
		return nil, 0, fmt.Errorf("%d entries are over the limit of %d", len(entries), archive.MaxEntries)
	}
	directory, end = make([]byte, len(entries)*recordSize), dataStart(len(entries))
	for i, e := range entries {
		field := directory[i*recordSize:][:recordSize]
		name, err := archive.EncodeName(e.Name)
		if err != nil {
			return nil, 0, fmt.Errorf("%s: %w", e.Key, err)
		}
		// A name that fills the field can only have come from an archive: admit allows one byte less.
		if len(name) > nameSize {
			return nil, 0, nameTooLong(e.Name, len(name))
		}
		if at, kept := s.byData[e.Data]; kept && s.records[at].name == e.Name {
			name = s.directory[at*recordSize:][:nameSize] // with whatever follows its NUL
		}
		copy(field, name)
		binary.LittleEndian.PutUint32(field[nameSize:], uint32(e.Data.Size()))
		end += padded(e.Data.Size())
	}
	return directory, end, nil
}
