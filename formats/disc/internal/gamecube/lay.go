package gamecube

import (
	"cmp"
	"errors"
	"math"
	"path"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/volume"
)

const (
	wordSize = 4
	// readStep is what a game rounds a file's last read up to, so those bytes must be in the image.
	readStep = 32
	// streamStep is the boundary that streamed audio needs, and that Dolphin puts every file on.
	streamStep = 32 << 10
)

// Lay plans an image that has no original.
func Lay(want *volume.Tree) (*volume.Plan, error) {
	return new(source).lay(archive.FromBytes(nil), want)
}

// lay leaves untouched files where they are, and puts the others in the gaps. A whole dump has no
// room after its end, so when the gaps are too small all files are laid out afresh.
func (s *source) lay(base *archive.Data, want *volume.Tree) (*volume.Plan, error) {
	if err := checkSystem(want); err != nil {
		return nil, err
	}
	header, err := s.headerFor(want)
	if err != nil {
		return nil, err
	}
	table, err := s.tableFor(want.Root)
	if err != nil {
		return nil, err
	}
	files := slices.DeleteFunc(slices.Collect(want.Root.All()), func(n *volume.Node) bool { return n.IsFolder })
	settings, loader, program := want.System[Settings], want.System[Loader], want.System[Program]
	settings.Offset, settings.Kept = headerSize, false
	loader.Offset, loader.Kept = loaderAt, false
	nodes := append([]*volume.Node{program, table}, files...)

	room := min(max(Size, base.Size()), math.MaxUint32) // some mods have outgrown the disc already
	plan := &volume.Plan{Base: base}
	if base.Size() > 0 && fillGaps(nodes, loader.End(), room) {
		plan.Size = max(base.Size(), volume.End(nodes, readStep))
	} else {
		plan = &volume.Plan{Base: archive.FromBytes(nil), Size: layAfresh(nodes, loader.End(), room)}
	}
	if plan.Size > max(room, base.Size()) {
		return nil, volume.Outgrown("a GameCube disc", plan.Size, room)
	}
	if plan.Size > plan.Base.Size() { // Dolphin cannot pack an image that ends just past such a boundary
		plan.Size = min(archive.RoundUp(plan.Size, streamStep), room)
	}

	for _, file := range files {
		order.PutUint32(table.Table[file.RecordAt+4:], uint32(file.Offset))
		order.PutUint32(table.Table[file.RecordAt+8:], uint32(file.Size))
	}
	largest := max(int64(order.Uint32(header[layoutAt+12:])), table.Size)
	for at, word := range []int64{program.Offset, table.Offset, table.Size, largest} {
		order.PutUint32(header[layoutAt+4*at:], uint32(word))
	}
	plan.Put(0, header)
	plan.PutAll(append(nodes, settings, loader))
	return plan, nil
}

func (s *source) headerFor(want *volume.Tree) ([]byte, error) {
	if s.header == nil {
		return newHeader(want.Attrs)
	}
	return slices.Clone(s.header), nil
}

func fillGaps(nodes []*volume.Node, start, room int64) bool {
	for _, n := range nodes {
		if n.Size > 0 && n.Offset < start { // a longer loader pushes it out
			n.Kept = false
		}
	}
	start = archive.RoundUp(start, wordSize)
	open := []volume.Span{{Offset: start, Size: room - start}}
	space := volume.NewSpace(wordSize, start, open, volume.KeptSpans(nodes))
	return space.Settle(nodes, streamStep, readStep) && volume.End(nodes, readStep) <= room
}

// layAfresh puts the program, the table and then the files in their old order, as far apart as room allows.
func layAfresh(nodes []*volume.Node, start, room int64) (size int64) {
	slices.SortStableFunc(nodes[2:], func(a, b *volume.Node) int { return cmp.Compare(oldOffset(a), oldOffset(b)) })
	for _, step := range []int64{streamStep, readStep, wordSize} {
		next := start
		for at, n := range nodes {
			boundary := step
			switch {
			case at < 2 || n.Size == 0:
				boundary = min(step, readStep)
			case strings.EqualFold(path.Ext(n.Name), ".adp"):
				boundary = streamStep
			}
			n.Offset, n.Kept = archive.RoundUp(next, boundary), false
			next = n.End()
		}
		if size = volume.End(nodes, readStep); size <= room {
			break
		}
	}
	return size
}

func oldOffset(n *volume.Node) int64 {
	if n.Old == nil {
		return math.MaxInt64
	}
	return n.Old.Offset
}

// tableFor gives a file table that lacks only the files' offsets and sizes.
func (s *source) tableFor(root *volume.Node) (*volume.Node, error) {
	sameNames := true
	for n := range root.All() {
		sameNames = sameNames && (n.SameNames || !n.IsFolder)
	}
	table := &volume.Node{Old: s.table}
	if sameNames {
		table.SetTable(slices.Clone(s.table.Table))
		return table, nil
	}
	e := encoder{entries: make([]byte, entrySize)}
	e.entries[0] = 1
	if err := e.addFolder(root, 0); err != nil {
		return nil, err
	}
	if len(e.names) > 1<<24 {
		return nil, errors.New("the names together are longer than the 16 MiB that a GameCube disc holds")
	}
	table.SetTable(append(e.entries, e.names...))
	return table, nil
}

type encoder struct{ entries, names []byte }

// addFolder appends what is under the folder whose own entry has an index.
func (e *encoder) addFolder(folder *volume.Node, index int) error {
	names, err := volume.RawNames(folder)
	if err != nil {
		return err
	}
	slices.SortStableFunc(folder.Children, func(a, b *volume.Node) int {
		return strings.Compare(volume.Upper(names[a]), volume.Upper(names[b]))
	})
	for _, child := range folder.Children {
		child.RecordAt = len(e.entries)
		e.entries = order.AppendUint32(e.entries, uint32(len(e.names)))
		e.entries = order.AppendUint32(e.entries, uint32(index))
		e.entries = order.AppendUint32(e.entries, 0)
		e.names = append(append(e.names, names[child]...), 0)
		if !child.IsFolder {
			continue
		}
		e.entries[child.RecordAt] = 1
		if err := e.addFolder(child, child.RecordAt/entrySize); err != nil {
			return err
		}
	}
	order.PutUint32(e.entries[index*entrySize+8:], uint32(len(e.entries)/entrySize))
	return nil
}
