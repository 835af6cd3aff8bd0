package disc

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/disc/internal/gamecube"
	"rummage/formats/disc/internal/iso9660"
	"rummage/formats/disc/internal/packed"
	"rummage/formats/disc/internal/volume"
	"rummage/formats/disc/internal/xbox"
	"rummage/formats/internal/keys"
)

var (
	errEncrypted = errors.New("this Wii image is encrypted, and Rummage ships no console key; " +
		"convert it to RVZ, which needs none, with Dolphin's Convert File")
	errWii = errors.New("a Wii disc is read-only; make a mod of the changes instead")
)

// refusals say, by signature, what to do with the images that cannot be opened.
var refusals = map[string]error{
	"WBFS":     errEncrypted,
	"WIA\x01":  errors.New("this is a WIA image; convert it to RVZ with Dolphin's Convert File"),
	"MComprHD": errors.New("this is a CHD image; unpack it to an ISO, as chdman extractdvd does"),
	"\x00\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x00\x00\x02\x00": errors.New(
		"this is a CD image with raw sectors of 2,352 bytes; convert it to an ISO, as bchunk does"),
}

func refusal(head []byte) error {
	for signature, err := range refusals {
		if bytes.HasPrefix(head, []byte(signature)) {
			return err
		}
	}
	if gamecube.MatchesWii(head) {
		return errEncrypted
	}
	return nil
}

func matches(head []byte) bool {
	return packed.Opener(head) != nil || gamecube.Matches(head) || refusal(head) != nil
}

func probe(file *archive.Data) bool {
	_, isXbox := xbox.Find(file)
	return isXbox || iso9660.Matches(file)
}

// source is an opened image.
type source struct {
	*volume.Volume
	plain   *archive.Data // the image that an untouched save gives
	savesAs string

	files   map[string]*volume.Node // by key
	folders map[string]*volume.Node // by ID
	byData  map[*archive.Data]*volume.Node
}

func read(file *archive.Data, _ string) (*archive.Archive, error) {
	file, err := file.Seekable()
	if err != nil {
		return nil, err
	}
	s := &source{plain: file}
	if err := s.readVolume(file); err != nil {
		return nil, err
	}
	c, err := s.contents()
	if err != nil {
		return nil, err
	}
	return &archive.Archive{
		Contents: c,
		Problems: slices.Concat(s.Problems, entryProblems(c)),
		Blocks:   func() []*archive.Block { return s.Blocks },
		Write:    s.write,
		Size:     s.size,
		ReadOnly: s.ReadOnly,
		SavesAs:  s.savesAs,
	}, nil
}

func (s *source) readVolume(file *archive.Data) error {
	head, err := file.Head(archive.HeadSize)
	if err != nil {
		return err
	}
	if open := packed.Opener(head); open != nil {
		image, err := open(file)
		if err != nil {
			return err
		}
		return s.readPacked(image)
	}
	if gamecube.Matches(head) {
		return s.readAs(GameCube, gamecube.Read, file)
	}
	if err := refusal(head); err != nil {
		return err
	}
	// Xbox comes first: its images have an ISO 9660 descriptor too.
	if base, found := xbox.Find(file); found {
		return s.readXbox(file, base)
	}
	if !iso9660.Matches(file) {
		return errors.New("this is not a disc image")
	}
	if err := s.readAs(PS2, iso9660.Read, file); err != nil {
		return err
	}
	if s.Attrs.Get(volume.AttrID) == "" {
		s.Platform = ""
	}
	return nil
}

type fileSystem func(image *archive.Data) (*volume.Volume, error)

func (s *source) readAs(platform string, read fileSystem, image *archive.Data) (err error) {
	if s.Volume, err = read(image); err == nil {
		s.Platform = platform
	}
	return err
}

func (s *source) readPacked(image *packed.Image) error {
	head, err := image.Disc.Head(archive.HeadSize)
	switch {
	case err != nil:
	case image.WiiGame != nil:
		err = s.readAs(Wii, gamecube.ReadWii, image.WiiGame)
	case gamecube.Matches(head):
		err = s.readAs(GameCube, gamecube.Read, image.Disc)
	case gamecube.MatchesWii(head):
		err = errEncrypted
	default:
		err = fmt.Errorf("this %s image holds neither a GameCube nor a Wii disc", image.Kind)
	}
	if err != nil {
		return err
	}
	s.Blocks = slices.Concat(image.Blocks, s.Blocks)
	s.Problems = slices.Concat(image.Problems, s.Problems)
	if s.Platform == Wii {
		s.ReadOnly = errWii
		return nil
	}
	// CISO rounds a disc up to its blocks, which can pass what a disc holds.
	const block = 32 << 10
	least := image.Least
	if least < image.Disc.Size() {
		least = min(least, gamecube.Size)
	}
	s.savePart(image.Disc, max(least, archive.RoundUp(s.End(), block)))
	return nil
}

func (s *source) readXbox(file *archive.Data, base int64) error {
	game := file.Slice(base, file.Size()-base)
	if err := s.readAs(Xbox, xbox.Read, game); err != nil {
		return err
	}
	if s.Root.File("default.xex") != nil {
		s.Platform = xbox360
	}
	if base > 0 { // the rest of the video follows the game
		s.savePart(game, archive.RoundUp(max(s.End(), xbox.ImageStep+1), xbox.ImageStep))
	}
	return nil
}

// savePart makes a save give the start of some plain bytes, and not the file that was opened.
func (s *source) savePart(plain *archive.Data, size int64) {
	s.plain = plain.Slice(0, min(size, plain.Size()))
	s.savesAs = Format.Extensions[0]
}

func (s *source) contents() (*archive.Contents, error) {
	const maxPathBytes = 256 << 20 // of all paths together
	c := &archive.Contents{Format: Format, Platform: s.Platform, Attrs: s.Attrs}
	c.Game = cmp.Or(s.Title, ID(c))
	s.folders = map[string]*volume.Node{"": s.Root}
	ids, takenIDs := map[*volume.Node]string{}, keys.Taken{}
	var entries []*archive.Entry
	var files []*volume.Node
	var pathBytes int
	for n := range s.Root.All() {
		parent := ids[n.Parent]
		pathBytes += len(parent) + len(n.Name)
		switch {
		case pathBytes > maxPathBytes || len(entries)+len(ids) > archive.MaxEntries:
			return nil, errors.New("its directory is far larger than any real disc's")
		case n == s.Root:
		case n.IsFolder:
			ids[n] = takenIDs.Next(join(parent, n.Name))
			s.folders[ids[n]] = n
			c.Places = append(c.Places, archive.Place{ID: ids[n], Parent: parent, Name: n.Name})
		default:
			entries = append(entries, &archive.Entry{Name: n.Name, Place: parent, Data: n.Data})
			files = append(files, n)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.System)) {
		addSystemFolder(c)
		n := s.System[name]
		entries = append(entries, &archive.Entry{Name: name, Place: systemFolder, Attrs: systemAttrs, Data: n.Data})
		files = append(files, n)
	}
	s.files = make(map[string]*volume.Node, len(files))
	s.byData = make(map[*archive.Data]*volume.Node, len(files))
	for at, key := range keysOf(entries) {
		e := entries[at]
		e.Key = key
		setType(e)
		s.files[key] = files[at]
		s.byData[e.Data] = files[at]
	}
	c.SetEntries(entries)
	return c, nil
}

func entryProblems(c *archive.Contents) (found []archive.Problem) {
	for _, e := range c.Entries() {
		if err := e.Data.Err(); err != nil {
			found = append(found, archive.Errorf(e.Key, "%v", err))
		}
		if strings.ContainsAny(e.Name, `/\`) || strings.Trim(e.Name, ".") == "" {
			found = append(found, archive.Warningf(e.Key, "its name is not one that a game can ask for"))
		}
	}
	return found
}
