package ho

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"rummage/formats/archive"
)

const maxTable = 256 << 20

// source is an opened file. Its zero value stands for no original.
type source struct {
	*skeleton
	file     *archive.Data
	assets   []asset
	names    []nameRecord
	extras   []archive.Attrs // by parcel: how it departs from the usual layout
	original *archive.Contents
	origins  map[*archive.Data]origin
	// rebuilds tells why the untouched contents would not give the file's own bytes.
	rebuilds func() error
}

func read(file *archive.Data, _ string) (*archive.Archive, error) {
	s, err := parse(file, nil)
	if err != nil {
		return nil, err
	}
	entries, names := make([]*archive.Entry, len(s.assets)), indexNames(s.names, s.parcels)
	s.origins = make(map[*archive.Data]origin, len(entries))
	for i, a := range s.assets {
		p := s.parcels[a.parcel]
		entries[i] = a.entry(names.find(a.id, p))
		entries[i].Data = file.Slice(p.start()+a.offset, a.size)
		s.origins[entries[i].Data] = origin{p.start() + a.offset, a.padded}
	}
	for i, key := range keysOf(entries) {
		entries[i].Key = key
		a := s.assets[i]
		if err := entries[i].Data.Err(); err != nil {
			s.problems = append(s.problems, archive.Errorf(key, "%v", err))
		} else if a.offset+a.size > s.parcels[a.parcel].size.value {
			s.problems = append(s.problems, archive.Warningf(key, "its bytes run past the end of its parcel"))
		}
	}
	s.original = s.contents()
	for i, extra := range s.extras {
		s.original.Places[i].Attrs = append(s.original.Places[i].Attrs, extra...)
	}
	s.original.SetEntries(entries)
	s.rebuilds = sync.OnceValue(s.checkRebuild)
	return &archive.Archive{Contents: s.original, Problems: s.problems, Blocks: s.blocks, Verify: s.verify, Write: s.write}, nil
}

func (s *source) blocks() []*archive.Block {
	var root archive.Block
	_, _ = parse(s.file, &root) // a file that fails by now shows as far as it was read
	sortBlocks(&root)
	return root.Children
}

func sortBlocks(b *archive.Block) {
	slices.SortStableFunc(b.Children, func(a, b *archive.Block) int { return cmp.Compare(a.Offset, b.Offset) })
	for _, child := range b.Children {
		sortBlocks(child)
	}
}

// verify has no checksum to go by. With the first entry, it tells of a file that could not be saved.
func (s *source) verify(e *archive.Entry) []archive.Problem {
	if entries := s.original.Entries(); len(entries) == 0 || e != entries[0] || firstError(s.problems) != nil || s.rebuilds() == nil {
		return nil
	}
	return []archive.Problem{archive.Warningf("", "%v", s.rebuilds())}
}

// parse reads the tables, the tables of contents and the names, and describes them under root if that is not nil.
func parse(file *archive.Data, root *archive.Block) (*source, error) {
	header, err := file.Head(sectorSize)
	if err != nil {
		return nil, err
	}
	s := &source{file: file}
	// Slices are paid for twice, once as part of their table.
	if s.skeleton, err = parseSkeleton(header, 2*file.Size(), s.loadTable, root); err != nil {
		return nil, err
	}
	s.extras = make([]archive.Attrs, len(s.parcels))
	for _, p := range s.parcels {
		var block *archive.Block
		if p.start() < file.Size() {
			block = root.Child(p.kind, fmt.Sprintf("Parcel %d: %s", p.index, p.title()), p.start(), min(p.size.value, file.Size()-p.start()))
		}
		parseParcel := s.parseAssets
		if p.holdsNames {
			parseParcel = s.parseNames
		}
		if err := cmp.Or(parseParcel(p, block), file.Slice(p.start(), p.size.value).Err()); err != nil {
			s.fail("parcel %d: %v", p.index, err)
		}
	}
	return s, nil
}

// loadTable reads whole sectors, less the padding that follows the stated size.
func (s *source) loadTable(_ int, at region) ([]byte, error) {
	raw, err := s.readPart(at.start(), archive.RoundUp(at.size.value, sectorSize))
	for int64(len(raw)) > at.size.value && raw[len(raw)-1] == padding {
		raw = raw[:len(raw)-1]
	}
	return raw, err
}

// readPart reads as much of a stretch as the file holds.
func (s *source) readPart(offset, size int64) ([]byte, error) {
	if offset < s.file.Size() {
		size = min(size, s.file.Size()-offset, maxTable)
	}
	return s.file.Slice(offset, size).Bytes()
}

// readWithin reads part of a parcel's directory, within the budget.
func (s *source) readWithin(p *parcel, offset, size int64) ([]byte, error) {
	if err := s.spend(0); err != nil {
		return nil, err
	}
	raw, err := s.readPart(p.start()+offset, size)
	return raw, cmp.Or(err, s.spend(int64(len(raw))))
}

// contents are the parcels, with no assets yet.
func (k *skeleton) contents() *archive.Contents {
	c := &archive.Contents{Format: Format, Game: plain(games, k.target), Platform: plain(platforms, k.platform), Attrs: k.attrs()}
	for _, p := range k.parcels {
		attrs := archive.Attrs{{Name: attrLanguage, Value: languageName(p.language)}, {Name: attrScope, Value: scopeName(p.scope)}}
		if n := len(p.slicesOf(sliceTOC)); n > 0 {
			attrs = attrs.With(attrTOCCount, strconv.Itoa(n))
		}
		c.Places = append(c.Places, archive.Place{ID: strconv.Itoa(p.index), Name: p.title(), Type: p.kind, Attrs: attrs})
	}
	return c
}

// usualStep is what a parcel's assets or names are padded to, unless its attributes say otherwise.
func (p *parcel) usualStep() int64 {
	if p.holdsNames || p.alignment == 0 || p.alignment > maxStep {
		return defaultStep
	}
	return p.alignment
}

// noteStep records what a parcel is padded to, if the usual step does not fit and another does.
func (s *source) noteStep(p *parcel, fits func(step int64) bool) {
	steps := []int64{p.usualStep(), 0x40, 0x20, 0x10, 4}
	if at := slices.IndexFunc(steps, fits); at > 0 {
		s.extras[p.index] = s.extras[p.index].With(attrStep, fmt.Sprint(steps[at]))
	}
}
