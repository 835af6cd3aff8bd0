package hip

import (
	"maps"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// editorBlock is HIPB, which Industrial Park appends for its own use.
type editorBlock struct {
	platform, game uint32
	layerNames     map[uint32]string // by layer index

	// Where, within the trailer, the block and its list of names lie.
	start, namesStart, namesEnd int
}

// readTrailer looks through what follows the asset data. Nothing there matters to
// the game, so nothing there is a problem.
func readTrailer(trailer []byte, offset int64, root *archive.Block) (found *editorBlock) {
	for rest, n := trailer, 0; len(rest) >= blockHeaderSize && n < maxLooseBlocks; n++ {
		start := len(trailer) - len(rest)
		b, after, whole := cutBlock(rest, offset+int64(start))
		if !whole {
			break
		}
		if c, _ := b.open(root); b.tag == "HIPB" {
			found = readEditorBlock(c, start, offset)
		}
		rest = after
	}
	return found
}

func readEditorBlock(c *wire.Cursor, start int, trailerOffset int64) *editorBlock {
	version := c.U32("version")
	c.U32("hide layers")
	if version < 2 {
		return nil
	}
	e := &editorBlock{start: start, platform: c.U32("platform"), layerNames: map[uint32]string{}}
	e.namesStart = int(c.Offset() - trailerOffset)
	for count := c.U32("named layers"); count > 0 && c.Err() == nil; count-- {
		index := c.U32("layer")
		e.layerNames[index] = readString(c, "name")
	}
	e.namesEnd = int(c.Offset() - trailerOffset)
	if version >= 3 {
		e.game = c.U32("game")
	}
	if c.Err() != nil {
		return nil
	}
	return e
}

// trailerFor returns the trailer with the layer names at the positions that their layers now have.
func (d *directory) trailerFor(places []archive.Place) ([]byte, error) {
	names := map[uint32]string{}
	for at, p := range places {
		if name := p.Attrs.Get(layerNameAttr); name != "" {
			names[uint32(at)] = name
		}
	}
	e := d.editor
	if e == nil || maps.Equal(names, e.namesOfLayers(max(len(d.layers), len(places)))) {
		return d.trailer, nil
	}
	list := words(uint32(len(names)))
	for _, at := range slices.Sorted(maps.Keys(names)) {
		name, err := paddedString(names[at])
		if err != nil {
			return nil, err
		}
		list = append(bigEndian.AppendUint32(list, at), name...)
	}
	trailer := slices.Concat(d.trailer[:e.namesStart], list, d.trailer[e.namesEnd:])
	size := trailer[e.start+4:]
	bigEndian.PutUint32(size, bigEndian.Uint32(size)+uint32(len(trailer)-len(d.trailer)))
	return trailer, nil
}

// namesOfLayers leaves out the names that are empty or belong to no layer.
func (e *editorBlock) namesOfLayers(layers int) map[uint32]string {
	names := maps.Clone(e.layerNames)
	maps.DeleteFunc(names, func(at uint32, name string) bool { return name == "" || int64(at) >= int64(layers) })
	return names
}
