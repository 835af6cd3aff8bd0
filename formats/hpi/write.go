package hpi

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/splice"
)

var (
	errTooLarge          = errors.New("an HPI must stay under 4 GiB")
	errDirectoryTooLarge = fmt.Errorf("the directory's size is over the limit of %d MiB", maxDirectory>>20)
)

// plan is an archive about to be written. Untouched files keep their stored bytes
// and their order; the others are compressed, and follow them.
type plan struct {
	old         *source
	top         *folder
	kept, fresh []*file
	stretches   []span // of the old file, to be copied
	trailer     span
	listed      int64 // at least the directory's size
}

type folder struct {
	position
	name    []byte
	depth   int
	folders []*folder
	files   []*file
}

type file struct {
	record
	rawName []byte
	entry   *archive.Entry
}

// mostPerName is more than either version's directory holds beside a name.
const mostPerName = 64

// newRank puts a new file or folder after the old ones.
const newRank = math.MaxInt

func (s *source) write(out *archive.Output, want *archive.Contents) error {
	version, err := versionOf(want)
	if err != nil {
		return err
	}
	key, err := want.Attrs.Word(attrKey, 0)
	if err != nil {
		return err
	}
	if version != version1 {
		key = 0
	}
	if version != s.version {
		s = new(source)
	}
	if s.file != nil && headerKey(key) == s.key && s.lists(want) {
		// Nothing moves, so the directory stays as it is stored, and a signature stays valid.
		out.Copy(s.file)
		return out.Err()
	}
	if err := splice.CheckReadable(want); err != nil {
		return err
	}
	p, err := s.plan(want)
	if err == nil && !p.surelyFits() {
		// Only compressing tells the size, so that is done once for nothing. It uses up the plan.
		err = archive.WriteTo(out.Context(), discard{}, nil, func(trial *archive.Output) error { return p.write(trial, version, key) })
		if err == nil {
			p, err = s.plan(want)
		}
	}
	if err != nil {
		return err
	}
	return p.write(out, version, key)
}

func (s *source) plan(want *archive.Contents) (*plan, error) {
	p := &plan{old: s}
	if err := p.buildTree(want); err != nil {
		return nil, err
	}
	return p, p.chooseStretches()
}

// surelyFits is true if the archive would be within the limits even if nothing shrank.
func (p *plan) surelyFits() bool {
	const chunkHeaders = 64 // for a file's first chunk; those of the others add less than a hundredth
	size := 2*p.listed + p.trailer.size() + 1<<10
	for _, s := range p.stretches {
		size += s.size()
	}
	for _, f := range p.fresh {
		size += f.size + f.size/100 + chunkHeaders
	}
	return p.listed < maxDirectory && size <= math.MaxUint32
}

type discard struct{}

func (discard) Write(p []byte) (int, error)            { return len(p), nil }
func (discard) WriteAt(p []byte, _ int64) (int, error) { return len(p), nil }

func (p *plan) write(out *archive.Output, version, key uint32) (err error) {
	keyed := &keyedOutput{Output: out, key: headerKey(key)}
	if version == version1 {
		err = p.write1(keyed)
	} else {
		err = p.write2(keyed)
	}
	if err != nil {
		return err
	}
	p.writeTrailer(out)
	return checkOutput(out)
}

func checkOutput(out *archive.Output) error {
	if out.Offset() > math.MaxUint32 {
		return errTooLarge
	}
	return out.Err()
}

// lists reports whether the old directory says all that want does.
func (s *source) lists(want *archive.Contents) bool {
	sameFolder := func(a, b archive.Place) bool { return a.ID == b.ID && a.Parent == b.Parent && a.Name == b.Name }
	sameFile := func(a, b *archive.Entry) bool {
		return a.Data == b.Data && a.Name == b.Name && a.Attrs.Get(attrDate) == b.Attrs.Get(attrDate)
	}
	if len(want.Entries()) != len(s.records) || !slices.EqualFunc(want.Places, s.folders, sameFolder) {
		return false
	}
	wanted := want.ByPlace()
	for id, files := range s.contents.ByPlace() {
		if !slices.EqualFunc(files, wanted[id], sameFile) {
			return false
		}
	}
	return true
}

func encodeName(name string) ([]byte, error) {
	raw, err := archive.EncodeName(name)
	if err != nil {
		return nil, err
	}
	return raw, checkLength(name, raw)
}

func (p *plan) buildTree(want *archive.Contents) error {
	if n := len(want.Entries()) + len(want.Places); n > archive.MaxEntries {
		return fmt.Errorf("%d files and folders are over the limit of %d", n, archive.MaxEntries)
	}
	p.top = new(folder)
	folders := map[string]*folder{"": p.top}
	for _, place := range want.Places {
		parent := folders[place.Parent]
		name, err := encodeName(place.Name)
		switch {
		case err != nil:
			return fmt.Errorf("the folder %s: %w", place.ID, err)
		case parent == nil || folders[place.ID] != nil:
			return fmt.Errorf("the folder %q must be listed once, after the folder that holds it", place.ID)
		case parent.depth == archive.MaxFolderDepth:
			return errTooDeep
		}
		f := &folder{position: position{rank: newRank}, name: name, depth: parent.depth + 1}
		if at, known := p.old.positions[place.ID]; known {
			f.position = at
		}
		p.listed += int64(len(name)) + mostPerName
		folders[place.ID], parent.folders = f, append(parent.folders, f)
	}
	for _, e := range want.Entries() {
		if err := p.addFile(folders[e.Place], e); err != nil {
			return fmt.Errorf("%s: %w", e.Key, err)
		}
	}
	return nil
}

func (p *plan) addFile(parent *folder, e *archive.Entry) (err error) {
	if parent == nil {
		return fmt.Errorf("there is no folder %q", e.Place)
	}
	if e.Data.Size() > math.MaxUint32 {
		return errors.New("a file in an HPI must be under 4 GiB")
	}
	f := &file{entry: e, record: record{size: e.Data.Size()}}
	if r := p.old.byData[e.Data]; r != nil {
		f.record, p.kept = *r, append(p.kept, f)
	} else {
		p.fresh = append(p.fresh, f)
	}
	f.position = position{rank: newRank}
	if r := p.old.predecessor(e); r != nil {
		f.position = r.position
	}
	if f.date, err = dateOf(e); err != nil {
		return err
	}
	parent.files = append(parent.files, f)
	f.rawName, err = encodeName(e.Name)
	p.listed += int64(len(f.rawName)) + mostPerName
	return err
}

// predecessor is the record whose position an entry takes: its own, or that of the file it replaces.
func (s *source) predecessor(e *archive.Entry) *record {
	if r := s.byData[e.Data]; r != nil && r.folder == e.Place {
		return r
	}
	if s.file != nil && s.contents.Entry(e.Key) != nil {
		return s.byData[s.contents.Entry(e.Key).Data]
	}
	return nil
}

// writeData writes every file's bytes, and sets its record to match.
func (p *plan) writeData(out *keyedOutput, pack packer) error {
	slices.SortStableFunc(p.kept, func(a, b *file) int { return cmp.Compare(a.start, b.start) })
	waiting := p.kept
	for _, s := range p.stretches {
		for ; len(waiting) > 0 && waiting[0].start < s.to; waiting = waiting[1:] {
			waiting[0].start = out.Offset() + max(waiting[0].start-s.from, 0)
		}
		if err := out.copy(s.of(p.old.plain)); err != nil {
			return err
		}
	}
	for _, f := range waiting { // empty, or they would have had a stretch
		f.start = out.Offset()
	}
	return compress(out.Output, p.fresh, pack)
}

// writeTrailer keeps a packer's credit, drops a signature that no longer holds, and makes sure of the copyright line.
func (p *plan) writeTrailer(out *archive.Output) {
	old, line := p.old, archive.FromBytes([]byte("Copyright 1999 Cavedog Entertainment"))
	if old.hasLine {
		line = old.file.Slice(old.file.Size()-lineSize, lineSize)
		p.trailer.to -= lineSize
	}
	if old.signed {
		p.trailer.to = old.file.Size() - lineSize - signatureSize
	}
	if p.trailer.size() > 0 {
		out.Copy(p.trailer.of(old.file))
	}
	out.Copy(line)
}
