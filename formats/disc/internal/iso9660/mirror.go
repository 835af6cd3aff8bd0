package iso9660

import (
	"cmp"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/internal/wire"
)

// mirror brings a bridge in step with a wanted tree.
type mirror struct {
	*bridge
	root *volume.Node
	// nodes are the sectors of the bridge, to be settled with the files.
	nodes []*volume.Node
	// These hold one of nodes for each wanted file and folder, and for each folder whose names change.
	entryOf, namesOf map[*volume.Node]*volume.Node
}

// mirror makes room for what a wanted tree needs. On a nil bridge that is nothing.
func (b *bridge) mirror(root *volume.Node) *mirror {
	m := &mirror{bridge: b, root: root}
	if b == nil {
		return m
	}
	m.entryOf = map[*volume.Node]*volume.Node{}
	m.namesOf = map[*volume.Node]*volume.Node{}
	for n := range root.All() {
		place := &volume.Node{}
		place.SetTable(make([]byte, sector))
		old := b.entries[n.Old]
		if old != nil { // it is changed where it lies, so nothing that leads to it need change
			place.Offset, place.Kept = old.offset, true
		}
		m.entryOf[n] = place
		m.nodes = append(m.nodes, place)
	}
	for n := range root.All() {
		if !n.IsFolder || n.SameNames {
			continue
		}
		names := &volume.Node{}
		if old := b.entries[n.Old]; old != nil {
			names.Old = &volume.Node{Span: old.data}
		}
		m.namesOf[n] = names
		names.SetTable(m.encodeNames(n))
		m.nodes = append(m.nodes, names)
	}
	return m
}

// finish fills in the settled nodes, and adds the descriptors of a volume of some size to the plan.
func (m *mirror) finish(plan *volume.Plan, size int64, grown bool) {
	integrity := slices.Clone(m.integrity.raw)
	nextID := little.Uint64(integrity[nextIDAt:])
	var files, folders uint32
	for n := range m.root.All() {
		if n.IsFolder {
			folders++
		} else {
			files++
		}
		if names := m.namesOf[n]; names != nil {
			copy(names.Table, m.encodeNames(n))
			m.encodeEntry(n, names.Span, &nextID)
		} else if !n.IsFolder && (n.Old == nil || n.Span != n.Old.Span) {
			m.encodeEntry(n, n.Span, &nextID)
		}
	}
	little.PutUint64(integrity[nextIDAt:], nextID)
	little.PutUint32(integrity[fileCountAt:], files)
	little.PutUint32(integrity[folderCountAt:], folders)
	if grown {
		last := size - sector
		for _, partition := range m.partitions {
			raw := slices.Clone(partition.raw)
			little.PutUint32(raw[partitionBlocksAt:], uint32(m.blockOf(last)))
			plan.Put(partition.offset, seal(raw, partition.offset/sector))
		}
		little.PutUint32(integrity[integrityBlocksAt:], uint32(m.blockOf(last)))
		plan.Put(last, seal(slices.Clone(m.anchor), last/sector))
	}
	plan.Put(m.integrity.offset, seal(integrity, m.integrity.offset/sector))
}

// encodeEntry writes the entry of a file, or of a folder, whose data lies at a span.
// A new one takes its owner, rights and dates from the root.
func (m *mirror) encodeEntry(n *volume.Node, data volume.Span, nextID *uint64) {
	var raw []byte
	if old := m.entries[n.Old]; old != nil {
		raw = slices.Clone(old.raw[:attributesAt+little.Uint32(old.raw[attributesSizeAt:])])
	} else {
		const attributeLinkAt, attributeLinkSize, firstID = 112, 16, 16
		raw = slices.Clone(m.entries[m.root.Old].raw[:attributesAt])
		clear(raw[attributeLinkAt:][:attributeLinkSize])
		little.PutUint32(raw[attributesSizeAt:], 0)
		*nextID = max(*nextID, firstID)
		little.PutUint64(raw[uniqueIDAt:], *nextID)
		*nextID++
	}
	raw[entryTypeAt] = entryOfFile
	if n.IsFolder {
		raw[entryTypeAt] = entryOfFolder
	}
	links := uint16(1)
	for _, child := range n.Children {
		if child.IsFolder {
			links++
		}
	}
	little.PutUint16(raw[linksAt:], links)
	little.PutUint64(raw[entrySizeAt:], uint64(data.Size))
	little.PutUint64(raw[entryBlocksAt:], uint64(archive.RoundUp(data.Size, sector)/sector))
	raw[entryFlagsAt] &^= 7 // extents of the short form
	extentsAt := len(raw)
	const longestExtent = 1<<30 - sector
	for at := data.Offset; at < data.End(); at += longestExtent {
		raw = wire.AppendWords(little, raw, uint32(min(longestExtent, data.End()-at)), uint32(m.blockOf(at)))
	}
	little.PutUint32(raw[extentsSizeAt:], uint32(len(raw)-extentsAt))
	little.PutUint16(raw[10:], uint16(len(raw)-tagSize))
	place := m.entryOf[n]
	copy(place.Table, seal(raw, m.blockOf(place.Offset)))
	place.Kept = false
}

// encodeNames gives a folder's data. Its length does not depend on where things lie.
func (m *mirror) encodeNames(folder *volume.Node) (names []byte) {
	add := func(of *volume.Node, flags byte, name []byte) {
		raw := wire.Pad(append(make([]byte, nameHeadSize), name...), 4, 0)
		copy(raw, m.entries[m.root.Old].raw[:8]) // the tag's version and serial number
		little.PutUint16(raw, tagName)
		little.PutUint16(raw[10:], uint16(len(raw)-tagSize))
		little.PutUint16(raw[tagSize:], 1)
		if of.IsFolder {
			flags |= nameOfFolder
		}
		raw[nameFlagsAt] = flags
		raw[nameLengthAt] = byte(len(name))
		little.PutUint32(raw[nameEntryAt-4:], sector)
		little.PutUint32(raw[nameEntryAt:], uint32(m.blockOf(m.entryOf[of].Offset)))
		names = append(names, seal(raw, m.blockOf(m.namesOf[folder].Offset+int64(len(names))))...)
	}
	add(cmp.Or(folder.Parent, folder), nameOfParent, nil)
	for _, child := range folder.Children {
		if old := m.entries[child.Old]; old != nil {
			add(child, 0, old.name)
		} else {
			add(child, 0, append([]byte{8}, nameOfNew(child)...))
		}
	}
	return names
}

// nameOfNew is a name as its record in ISO 9660 has it, without the version.
func nameOfNew(n *volume.Node) []byte {
	raw, _ := archive.EncodeName(n.Name) // the record has been made from it
	return raw
}
