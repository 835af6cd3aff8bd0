package unpacked

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"path"
	"slices"
	"strings"

	"rummage/app/internal/content"
	"rummage/app/internal/content/naming"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// pack completes the settings to a manifest, and builds from that.
func (s *settings) pack(ctx context.Context, folder, variant string, files []content.File) (*Packed, error) {
	if err := checkFormat(folder, hip.Format.Name, variant); err != nil {
		return nil, err
	}
	var notes []string
	err := s.parse()
	if err == nil {
		files, notes, err = s.findFiles(files)
	}
	if err == nil {
		err = s.settleHeader(variant, files)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.path, err)
	}
	if err := s.checkVariant(folder, variant); err != nil {
		return nil, err
	}
	p, err := s.manifest.pack(ctx, folder, files)
	if err != nil {
		return nil, err
	}
	if p.Notes = append(notes, p.Notes...); p.Contents.Platform == hip.PS2 {
		sortAsTables(p.Contents)
	}
	return p, nil
}

// findFiles gives each asset its file and its type's code. As with the tool, only the ID
// in a file's name counts, and a file that the settings do not list stays out.
func (s *settings) findFiles(all []content.File) (used []content.File, notes []string, err error) {
	listed := map[string]bool{}
	for _, e := range s.Entries {
		listed[e.Key] = true
	}
	// Of "[ID] name" and a copy beside it, the copy has the longer name.
	slices.SortStableFunc(all, func(a, b content.File) int { return len(path.Base(a.Name)) - len(path.Base(b.Name)) })
	byKey := map[string]content.File{}
	for _, file := range all {
		key := naming.ToolKey(path.Base(file.Name))
		switch first, taken := byKey[key]; {
		case !strings.Contains(file.Name, "/") && !listed[key]: // the settings, and whatever lies beside them
		case !listed[key]:
			notes = append(notes, file.Name+" has no Asset line, so it was left out.")
		case taken:
			notes = append(notes, fmt.Sprintf("%s has the same ID as %s, so it was left out.", file.Name, first.Name))
		default:
			byKey[key], used = file, append(used, file)
		}
	}
	for at := range s.Entries {
		e := &s.Entries[at]
		file := byKey[e.Key]
		e.File = cmp.Or(file.Name, "["+e.Key+"]")
		code := s.typeCode(e, file.Data)
		if code == "" {
			return nil, nil, fmt.Errorf("the asset %s has the type %q, which Rummage does not know; give its code instead, such as RWTX or DYNA", e.Key, e.Type)
		}
		e.Type = code
	}
	return used, notes, nil
}

// typeCode returns "" for an unknown type. The tool has a name for each of well over
// a hundred DYNA classes, and has changed them, so a DYNA is told by its header.
func (s *settings) typeCode(e *entry, data *archive.Data) string {
	if code, known := toolTypes[strings.ToLower(e.Type)]; known && s.version == 2 {
		return code
	}
	if len(e.Type) <= 4 && (s.version < 2 || e.Type == strings.ToUpper(e.Type)) {
		return strings.ToUpper(e.Type)
	}
	if data == nil || e.Attrs.Get(hip.AlignmentAttr) == "-1" {
		return "DYNA"
	}
	if head, _ := data.Head(16); len(head) == 16 && head[4] == 0 && idOrder(e.Key, head) != nil {
		return "DYNA"
	}
	return ""
}

// idOrder is the byte order in which an object's bytes open with its ID, or nil.
func idOrder(key string, head []byte) binary.ByteOrder {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(head) >= 4 && hip.Key(order.Uint32(head)) == key {
			return order
		}
	}
	return nil
}

// settleHeader lets the HIP reader name the layers and the platform, from a file with
// just the header, the layers and the assets that tell a platform.
func (s *settings) settleHeader(variant string, files []content.File) error {
	probe := &archive.Contents{Format: hip.Format, Game: s.Game, Attrs: s.Attrs}
	for _, p := range s.Places {
		probe.Places = append(probe.Places, archive.Place(p))
	}
	bigEndian := s.Game == hip.Scooby && s.addClues(probe, files)
	built, err := archive.Build(hip.Format.Write, probe)
	if err != nil {
		return err
	}
	read, err := hip.Format.Read(archive.FromBytes(built), "")
	if err != nil {
		return err
	}
	s.Platform = read.Contents.Platform
	for at, p := range read.Contents.Places {
		s.Places[at] = place(p)
	}
	asked := slices.IndexFunc(hip.Format.Variants, func(v archive.Variant) bool { return strings.EqualFold(v.Name, variant) })
	switch told := read.Contents.Game; {
	case (told == hip.Scooby) != (s.Game == hip.Scooby), (told == hip.BFBB) != (s.Game == hip.BFBB):
		return fmt.Errorf("its PACK.PLAT lines are not those of %s", s.Game)
	case s.Game != hip.Scooby && s.Platform == "":
		return fmt.Errorf("the platform %q is none of GC, XB, BX, P2 and PS2", s.Attrs.Get("platform code"))
	case s.Game == hip.Scooby && asked >= 0:
		s.Platform = hip.Format.Variants[asked].Platform
	case bigEndian:
		s.Platform = hip.GameCube
	}
	return nil
}

// addClues is for Scooby, whose header names no platform. It adds a texture and a
// sound table to probe, and reports whether an object is big-endian.
func (s *settings) addClues(probe *archive.Contents, files []content.File) (bigEndian bool) {
	byName := map[string]*archive.Data{}
	for _, file := range files {
		byName[file.Name] = file.Data
	}
	wanted := map[string]bool{"RWTX": true, "SNDI": true}
	for _, e := range s.Entries {
		data := byName[e.File]
		switch {
		case data == nil || data.Size() == 0:
		case wanted[e.Type]:
			wanted[e.Type] = false
			probe.Put(&archive.Entry{Key: e.Key, Type: e.Type, Place: e.Place, Data: data})
		case !bigEndian:
			head, _ := data.Head(4) // a fault shows when the archive is saved
			bigEndian = idOrder(e.Key, head) == binary.BigEndian
		}
	}
	return bigEndian
}

// sortAsTables puts sounds in their table's order, which the PS2 needs. The tool sorts
// as it builds, so its settings may list them in any.
func sortAsTables(c *archive.Contents) {
	rank, view := map[string]int{}, content.NewView(c, nil)
	for _, e := range c.Entries() {
		if content.KindOf(e) == content.SoundTable {
			listed, _ := view.Sounds(e) // a table that cannot be read is warned of after the save
			for _, sound := range listed {
				rank[sound.Key] = len(rank)
			}
		}
	}
	for _, p := range c.Places {
		c.SortPlace(p.ID, func(a, b *archive.Entry) int { return cmp.Compare(rank[a.Key], rank[b.Key]) })
	}
}
