package ho

import (
	"bytes"
	"fmt"

	"rummage/formats/archive"
	"rummage/formats/internal/splice"
)

func (s *source) write(out *archive.Output, want *archive.Contents) error {
	if s.file != nil {
		if err := s.rebuilds(); err != nil {
			return err
		}
	}
	if err := splice.CheckReadable(want); err != nil {
		return err
	}
	l, err := s.layOut(want)
	if err != nil {
		return err
	}
	w := splice.New(out, s.file)
	var last piece
	for _, p := range l.pieces {
		if last.from != 0 && p.from == last.from+last.padded && p.offset == last.offset+last.padded {
			// With the padding between them, old neighbours make one copy.
			w.Keep(last.from+last.data.Size(), p.offset-last.end())
		}
		w.FillTo(p.offset, padding)
		switch {
		case p.from != 0:
			w.Keep(p.from, p.data.Size())
		case p.data != nil:
			w.Out().Copy(p.data)
		default:
			w.Out().Append(p.raw)
		}
		last = p
	}
	w.FillTo(l.size, padding)
	return w.Out().Err()
}

func (s *source) checkRebuild() error {
	if err := firstError(s.problems); err != nil {
		return fmt.Errorf("a damaged HO cannot be saved, since it would not rebuild to its own bytes: %w", err)
	}
	l, err := s.layOut(s.original)
	if err == nil {
		err = l.compare(s.file)
	}
	if err != nil {
		return fmt.Errorf("this HO cannot be saved, since even untouched it would not rebuild to its own bytes: %w", err)
	}
	return nil
}

// compare holds a layout against a file. Assets are not read: it is enough that they stay where they are.
func (l layout) compare(file *archive.Data) error {
	if l.size != file.Size() {
		return fmt.Errorf("it would have %d bytes, not %d", l.size, file.Size())
	}
	fill := bytes.Repeat([]byte{padding}, sectorSize)
	var at int64
	for _, p := range append(l.pieces, piece{offset: l.size}) {
		for ; at < p.offset; at += sectorSize {
			if err := expect(file, at, fill[:min(sectorSize, p.offset-at)]); err != nil {
				return err
			}
		}
		if p.data != nil && p.from != p.offset {
			return fmt.Errorf("the asset at offset %d would move to %d", p.from, p.offset)
		}
		if err := expect(file, p.offset, p.raw); err != nil {
			return err
		}
		at = p.end()
	}
	return nil
}

func expect(file *archive.Data, offset int64, want []byte) error {
	if len(want) == 0 {
		return nil
	}
	got, err := file.Slice(offset, int64(len(want))).Bytes()
	for i := range got {
		if got[i] != want[i] {
			return fmt.Errorf("the byte at offset %d would change", offset+int64(i))
		}
	}
	return err
}
