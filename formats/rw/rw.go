// Package rw opens a loose RenderWare file (.txd, .dff, .bsp or .rws) as an archive of what it holds.
//
// Such a file is a run of chunks. Each clump and each world is an entry, and so is each
// texture of a dictionary, wrapped in a dictionary of its own. Entries have the types that
// they would have as assets of a HIP. A file that holds only one is that entry, whole.
package rw

import (
	"encoding/binary"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/internal/keys"
	"rummage/formats/rw/internal/chunk"
	"rummage/formats/rw/texture"
)

// Format reads such files. Their entries can be replaced, but none added or removed.
var Format = &archive.Format{
	Name:          "renderware",
	Title:         "RenderWare file",
	Extensions:    []string{".txd", ".dff", ".bsp", ".rws"},
	NamesAreFiles: true,
	Matches:       matches,
}

func init() { Format.Read = read }

// NameAttr is the attribute that holds the name by which a model asks for a texture.
const NameAttr = "texture name"

const (
	worldChunk       = 0x0B
	clumpChunk       = 0x10
	textureChunk     = 0x15
	dictionaryChunk  = 0x16
	contentsChunk    = 0x24 // a table of offsets, with which an .rws opens
	uvAnimationChunk = 0x2B
	levelInfoChunk   = 0xBEEF01
)

var le = binary.LittleEndian

// parts are the chunks that make entries.
var parts = map[uint32]struct{ code, title, extension string }{
	worldChunk:      {"BSP", "Level geometry", ".bsp"},
	clumpChunk:      {"MODL", "Model", ".dff"},
	dictionaryChunk: {"RWTX", "Texture", ".txd"},
	levelInfoChunk:  {"JSP", "Level geometry", ".bin"},
}

// TypeOf is the asset type that a file with these first bytes and this size is, or "".
func TypeOf(head []byte, size int64) string {
	if len(head) < chunk.HeaderSize || int64(le.Uint32(head[4:])) > size {
		return ""
	}
	return parts[le.Uint32(head)].code
}

func matches(head []byte) bool {
	if len(head) < chunk.HeaderSize {
		return false
	}
	kind, version := le.Uint32(head), chunk.Chunk{Stamp: le.Uint32(head[8:])}.Version()
	opens := parts[kind].code != "" || kind == contentsChunk || kind == uvAnimationChunk
	return opens && version >= 0x30200 && version < 0x38000 && le.Uint32(head[8:]) != 0
}

// Textures gives each texture of a dictionary as a dictionary of its own. With an error come those before the fault.
func Textures(dictionary []byte) ([][]byte, error) {
	whole, _, err := chunk.Cut(dictionary)
	if err != nil || whole.Type != dictionaryChunk {
		return nil, errors.Join(errors.New("it is not a whole texture dictionary"), err)
	}
	return texturesOf(whole)
}

func texturesOf(dictionary chunk.Chunk) ([][]byte, error) {
	children, err := chunk.Split(dictionary.Body)
	counts, _ := chunk.Find(children, chunk.Struct)
	one := []byte{1, 0, 0, 0}
	copy(one[2:], counts.Body[min(2, len(counts.Body)):]) // the device
	var textures [][]byte
	for _, child := range children {
		if child.Type == textureChunk {
			textures = append(textures, chunk.Wrap(dictionaryChunk, dictionary.Stamp,
				chunk.Wrap(chunk.Struct, dictionary.Stamp, one), wrap(child),
				chunk.Wrap(chunk.Extension, dictionary.Stamp)))
		}
	}
	return textures, err
}

func wrap(c chunk.Chunk) []byte { return chunk.Wrap(c.Type, c.Stamp, c.Body) }

func read(file *archive.Data, name string) (*archive.Archive, error) {
	data, err := file.Bytes()
	if err != nil {
		return nil, err
	}
	top, fault := chunk.Split(data)
	var entries []*archive.Entry
	for _, c := range top {
		pieces := [][]byte{wrap(c)}
		if c.Type == dictionaryChunk {
			pieces, err = texturesOf(c)
			fault = errors.Join(fault, err)
		}
		for _, piece := range pieces {
			if parts[c.Type].code != "" {
				stem := fmt.Sprintf("%s %d", strings.TrimSuffix(name, path.Ext(name)), len(entries)+1)
				entries = append(entries, entryOf(piece, stem))
			}
		}
	}
	opened := &archive.Archive{
		Contents: &archive.Contents{Format: Format},
		Blocks:   func() []*archive.Block { return nil },
	}
	switch {
	case len(entries) > 1:
		opened.Write = func(out *archive.Output, want *archive.Contents) error { return write(out, data, want) }
		if fault != nil {
			opened.Problems = []archive.Problem{archive.Errorf("", "%v", fault)}
		}
	case len(entries) == 0 && parts[le.Uint32(data)].code == "":
		return nil, errors.New("this RenderWare file holds no texture, model or level geometry")
	default:
		entries = append(entries, entryOf(data, ""))[:1]
		entries[0].Name = name
		entries[0].Data = file
		opened.Write = writeWhole
	}
	for at, key := range keys.Of(entries, func(e *archive.Entry) string { return e.Name }) {
		entries[at].Key = key
	}
	opened.Contents.SetEntries(entries)
	return opened, nil
}

// entryOf names a texture by its own name, and anything else by stem.
func entryOf(piece []byte, stem string) *archive.Entry {
	part := parts[le.Uint32(piece)]
	e := &archive.Entry{Type: part.code, TypeName: part.title, Data: archive.FromBytes(piece)}
	if spec, err := texture.SpecOf(piece); err == nil && spec.Name != "" {
		stem = archive.DecodeName([]byte(spec.Name))
		e.Attrs = e.Attrs.With(NameAttr, stem)
	}
	e.Name = stem + part.extension
	return e
}

func writeWhole(out *archive.Output, want *archive.Contents) error {
	e := want.Entries()[0]
	if head, _ := e.Data.Head(archive.HeadSize); !matches(head) {
		return errors.New("a RenderWare file must stay one")
	}
	out.Copy(e.Data)
	return out.Err()
}

// write puts the entries, in their order, in place of the chunks that they came from.
func write(out *archive.Output, original []byte, want *archive.Contents) error {
	entries := want.Entries()
	var fault error
	next := func(kind uint32) chunk.Chunk {
		data, err := entries[0].Data.Bytes()
		c, _, cut := chunk.Cut(data)
		if err != nil || cut != nil || c.Type != kind {
			fault = fmt.Errorf("%s is no longer the kind of RenderWare chunk that it was", entries[0].Name)
		}
		entries = entries[1:]
		return c
	}
	top, _ := chunk.Split(original) // what follows a fault is kept as it is
	var file []byte
	rest := original
	for _, c := range top {
		rest = rest[chunk.HeaderSize+len(c.Body):]
		if c.Type == dictionaryChunk {
			c.Body = withTextures(c.Body, func() chunk.Chunk { return next(dictionaryChunk) })
		} else if parts[c.Type].code != "" {
			c = next(c.Type)
		}
		file = append(file, wrap(c)...)
	}
	file = append(file, rest...)
	if _, indexed := chunk.Find(top, contentsChunk); indexed && len(file) != len(original) {
		return errors.New("the file has a table of offsets, so what it holds must keep its size")
	}
	if fault != nil {
		return fault
	}
	out.Copy(archive.FromBytes(file))
	return out.Err()
}

// withTextures gives a dictionary's body the texture of the next dictionary, for each of its own.
func withTextures(body []byte, next func() chunk.Chunk) []byte {
	children, _ := chunk.Split(body) // as in write
	var rebuilt []byte
	for _, child := range children {
		body = body[chunk.HeaderSize+len(child.Body):]
		if child.Type == textureChunk {
			inside, _ := chunk.Split(next().Body) // a fault shows when the file is read back
			child, _ = chunk.Find(inside, textureChunk)
		}
		rebuilt = append(rebuilt, wrap(child)...)
	}
	return slices.Concat(rebuilt, body)
}
