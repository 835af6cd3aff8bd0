package hpi

import (
	"io"

	"rummage/formats/archive"
)

// headerKey is the word in a version 1 header that scrambles the rest of the file.
type headerKey uint32

func (k headerKey) scrambles() bool { return byte(k) != 0 && byte(k) != 0xFF }

// apply scrambles or unscrambles bytes that lie at an offset in the file.
func (k headerKey) apply(p []byte, offset int64) {
	if !k.scrambles() {
		return
	}
	mask := byte(k)<<2 | byte(k)>>6
	for i := max(headerSize1-offset, 0); i < int64(len(p)); i++ {
		p[i] ^= mask ^ byte(offset+i)
	}
}

// plain is a view of a file with the key undone.
func (k headerKey) plain(file *archive.Data) *archive.Data {
	if !k.scrambles() {
		return file
	}
	return archive.FromReaderAt(keyedReader{file, k}, file.Size())
}

type keyedReader struct {
	file io.ReaderAt
	key  headerKey
}

func (r keyedReader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := r.file.ReadAt(p, offset)
	r.key.apply(p[:n], offset)
	return n, err
}

// keyedOutput applies a key to all that it writes.
type keyedOutput struct {
	*archive.Output
	key     headerKey
	scratch []byte
}

func (o *keyedOutput) scrambled(p []byte, offset int64) []byte {
	if !o.key.scrambles() {
		return p
	}
	o.scratch = append(o.scratch[:0], p...)
	o.key.apply(o.scratch, offset)
	return o.scratch
}

func (o *keyedOutput) Write(p []byte) (int, error) { return o.Output.Write(o.scrambled(p, o.Offset())) }

func (o *keyedOutput) Append(p []byte) { o.Output.Append(o.scrambled(p, o.Offset())) }

func (o *keyedOutput) Patch(offset int64, p []byte) { o.Output.Patch(offset, o.scrambled(p, offset)) }

func (o *keyedOutput) copy(d *archive.Data) error {
	if !o.key.scrambles() {
		o.Copy(d)
		return o.Err()
	}
	_, err := d.WriteTo(o)
	return err
}

// encrypt scrambles a chunk's whole payload.
func encrypt(p []byte) {
	for i, b := range p {
		p[i] = (b ^ byte(i)) + byte(i)
	}
}

// decrypt undoes encrypt on bytes that lie at an offset in the payload.
func decrypt(p []byte, offset int) {
	for i, b := range p {
		at := byte(offset + i)
		p[i] = (b - at) ^ at
	}
}
