// Package rfl reads Red Faction's levels.
//
// After a header come little-endian sections, each a type and a size. One holds the static geometry, one its
// lightmaps and one the movers: doors and lifts. Most others are a list of one kind of object. The brushes that
// the editor builds the geometry from are passed over. The layout is from rafalh's rf-reversed.
package rfl

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"path"
	"slices"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/internal/keys"
	"rummage/formats/internal/volition"
	"rummage/formats/model"
)

// Level is a decoded level.
type Level struct {
	Version            int
	Name, Author, Date string
	// Scene has the faces that the game draws, but for the sky, and a marker for each object. Materials name
	// their textures, which the caller finds; one that is not opaque blends only if its texture has alpha.
	Scene *model.Scene
	// Files are what the level names, once each. Some have the editor's extensions, such as .v3d for .v3m.
	Files []string
	// Classes are the kinds of entity, item and clutter in the level, by the table that describes them.
	Classes map[string][]string
	// Problems are the sections that could not be read, and which the level is shown without.
	Problems []error
}

const signature = 0xD4BADA55

// The versions at which the layout changes.
const (
	oldest         = 174
	hasEventColors = 176
	hasTeams       = 177
	hasModName     = 178
	retail         = 180
	patched        = 200
	alpine         = 300 // Alpine Faction's, which are laid out as 200 is
)

// The sections that are not lists of objects.
const (
	geometrySection   = 0x100
	propertiesSection = 0x900
	lightmapsSection  = 0x1200
	moversSection     = 0x2000
	groupsSection     = 0x3000
	firstPreloads     = 0x7000 // textures, characters, animations, meshes and effects: what to load ahead
	lastPreloads      = 0x7004
	startSection      = 0x70000
	infoSection       = 0x1000000
)

const (
	maxLightmapSide = 2048
	maxObjects      = 1 << 17
	maxSections     = 1 << 12
	headSize        = 1 << 17 // enough for the header, and for the names that a geometry starts with
)

type section struct {
	kind uint32
	*volition.Reader
}

type decoder struct {
	Level
	skim      bool
	lightmaps []*image.NRGBA
	named     map[string]bool // Files and Classes, in lower case
	keys      keys.Taken
}

// Decode reads a level. It fails if the static geometry cannot be read; other damage is in Problems.
func Decode(file *archive.Data) (*Level, error) { return new(decoder).read(file) }

// Describe is [Decode] without the faces and the lightmaps, which are most of a file, and which it does not read.
func Describe(file *archive.Data) (*Level, error) { return (&decoder{skim: true}).read(file) }

func (d *decoder) read(file *archive.Data) (*Level, error) {
	d.named, d.keys = map[string]bool{}, keys.Taken{}
	d.Scene = &model.Scene{Level: true}
	d.Classes = map[string][]string{}
	file, err := file.Seekable()
	if err != nil {
		return nil, err
	}
	start, err := d.readHeader(file)
	if err != nil {
		return nil, err
	}
	sections := d.split(file, start)
	// Faces need the lightmaps, wherever those lie.
	for _, s := range sections {
		if s.kind == lightmapsSection {
			d.readLightmaps(s.Reader)
		}
	}
	for _, s := range sections {
		d.readSection(s)
		if s.Err() != nil && s.kind == geometrySection {
			return nil, fmt.Errorf("the level's geometry: %w", s.Err())
		}
		if s.Err() != nil {
			d.Problems = append(d.Problems, fmt.Errorf("the level's section 0x%X: %w", s.kind, s.Err()))
		}
	}
	isGeometry := func(s section) bool { return s.kind == geometrySection }
	if len(d.Problems) > 0 && !slices.ContainsFunc(sections, isGeometry) {
		return nil, d.Problems[0]
	}
	return &d.Level, nil
}

// readHeader returns where the sections start.
func (d *decoder) readHeader(file *archive.Data) (int64, error) {
	head, err := file.Head(headSize)
	if err != nil {
		return 0, err
	}
	r := volition.NewReader(head, 0)
	if r.U32("signature") != signature {
		return 0, errors.New("not a Red Faction level: it does not start with 55 DA BA D4")
	}
	d.Version = r.Int("version")
	if d.Version < oldest || d.Version > patched && d.Version < alpine {
		r.Fail("level version %d is not supported", d.Version)
	}
	r.Skip("header", 20)
	d.Name = r.Counted("level's name")
	if d.Version >= hasModName {
		r.Counted("mod's name")
	}
	return r.Offset(), r.Err()
}

// split reads the sections that are needed, up to the end or to one that is cut short.
func (d *decoder) split(file *archive.Data, at int64) (sections []section) {
	for count := 0; at < file.Size() && count < maxSections; count++ {
		head, _ := file.Slice(at, min(8, file.Size()-at)).Bytes() // a fault shows as a short read
		r := volition.NewReader(head, at)
		kind := r.U32("section's type")
		if kind == 0 && r.Err() == nil {
			break
		}
		body := file.Slice(at+8, int64(r.U32("section's size")))
		err := cmp.Or(r.Err(), body.Err())
		var data []byte
		if size := d.needed(kind, body.Size()); err == nil && size > 0 {
			data, err = body.Slice(0, size).Bytes()
			sections = append(sections, section{kind, volition.NewReader(data, at+8)})
		}
		if err != nil {
			d.Problems = append(d.Problems, fmt.Errorf("the level's section 0x%X at offset %d: %w", kind, at, err))
			break
		}
		at += 8 + body.Size()
	}
	return sections
}

// needed is how much of a section is to be read.
func (d *decoder) needed(kind uint32, size int64) int64 {
	switch {
	case kind > infoSection, d.skim && kind == lightmapsSection: // the former are the editor's
		return 0
	case d.skim && kind == geometrySection:
		return min(size, headSize)
	}
	return size
}

func (d *decoder) readSection(s section) {
	switch r := s.Reader; {
	case s.kind == geometrySection && d.skim:
		d.readTextures(r)
	case s.kind == geometrySection:
		d.addGeometry(r, model.Instance{Name: "Static geometry", Matrix: model.Identity()})
	case s.kind == moversSection:
		for range r.Count("movers", 64) {
			id := r.Int("mover")
			d.addGeometry(r, model.Instance{Key: d.key(id), Name: fmt.Sprint("Mover ", id), Matrix: r.Place("mover")})
			r.Skip("mover", 12)
		}
	case s.kind == propertiesSection:
		d.addFile(r.Counted("texture of craters"))
	case s.kind == groupsSection:
		d.readGroups(r)
	case s.kind >= firstPreloads && s.kind <= lastPreloads:
		for range r.Count("files", 2) {
			d.addFile(r.Counted("file's name"))
		}
	case s.kind == startSection:
		d.addObject(r, playerStart, object{class: playerStart.title, place: r.Place("player's start")})
	case s.kind == infoSection:
		r.Skip("level's details", 4)
		if name := r.Counted("level's name"); name != "" {
			d.Name = name
		}
		d.Author, d.Date = r.Counted("author"), r.Counted("date")
	default:
		d.readObjects(s)
	}
}

func (d *decoder) readLightmaps(r *volition.Reader) {
	for range r.Count("lightmaps", 8) {
		width, height := r.Int("lightmap"), r.Int("lightmap")
		if min(width, height) < 1 || max(width, height) > maxLightmapSide {
			r.Fail("a lightmap's size, %d×%d, is outside the limit of 1 to %d", width, height, maxLightmapSide)
			return
		}
		rgb := r.Bytes("lightmap", 3*width*height)
		if rgb == nil {
			return
		}
		img := image.NewNRGBA(image.Rect(0, 0, width, height))
		for i := range width * height {
			*(*[4]byte)(img.Pix[4*i:]) = [4]byte{rgb[3*i], rgb[3*i+1], rgb[3*i+2], 255}
		}
		d.lightmaps = append(d.lightmaps, img)
	}
}

// readGroups takes the sounds that doors and lifts make.
func (d *decoder) readGroups(r *volition.Reader) {
	for range r.Count("groups", 12) {
		r.Counted("group's name")
		r.Skip("group", 1)
		if r.U8("group") != 0 {
			for range r.Count("keyframes", 91) {
				r.Skip("keyframe", 52)
				r.Counted("keyframe's name")
				r.Skip("keyframe", 37)
			}
			r.SkipList("members", 52)
			r.Skip("group", 14)
			for range 4 {
				d.addFile(r.Counted("group's sound"))
				r.Skip("volume", 4)
			}
		}
		r.SkipList("group's objects", 4)
		r.SkipList("group's brushes", 4)
	}
}

// addFile passes over a text that is not a file's name, as most of an event's are not.
func (d *decoder) addFile(name string) {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	lower := strings.ToLower(name)
	ext := path.Ext(lower)
	if len(ext) >= 3 && len(ext) <= 5 && ext != lower && strings.ContainsAny(ext[1:2], letters) && !d.named[lower] {
		d.named[lower] = true
		d.Files = append(d.Files, name)
	}
}

// key is an object's key in the scene: the number by which the editor knows it.
func (d *decoder) key(id int) string { return d.keys.Next(keyOf(id)) }

func keyOf(id int) string { return fmt.Sprint("UID ", id) }
