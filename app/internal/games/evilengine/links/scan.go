package links

import (
	"encoding/binary"
	"fmt"
	"regexp"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/games/evilengine/layout"
	"rummage/app/internal/games/evilengine/models"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/rw/clump"
)

// knownIDs is the IDs of a library.
type knownIDs struct {
	library []*archive.Contents
	ids     map[uint32]bool
	// maybe has a bit set for the low bits of each ID, which spares most words a look into ids.
	maybe [1 << 14]uint64
}

// scanner finds the uses of one asset.
type scanner struct {
	*knownIDs
	self  string
	found []*use
	byKey map[string]*use
}

var idsOf = asset.Memo[*knownIDs]{Make: gatherIDs}

func gatherIDs(v *asset.View) *knownIDs {
	s := &knownIDs{library: v.Library(), ids: map[uint32]bool{}}
	for _, c := range s.library {
		for _, e := range c.Entries() {
			if id, err := hip.ID(e.Key); err == nil && id != 0 {
				s.ids[id] = true
				word, bit := s.slot(id)
				*word |= bit
			}
		}
	}
	return s
}

func (s *knownIDs) slot(id uint32) (word *uint64, bit uint64) {
	return &s.maybe[id/64%uint32(len(s.maybe))], 1 << (id % 64)
}

// Uses lists what an asset of c uses, each once, the likely ones last.
func Uses(v *asset.View, c *archive.Contents, e *archive.Entry) []asset.Reference {
	data, err := e.Data.Bytes()
	if err != nil || c.Format != hip.Format {
		return nil
	}
	s := &scanner{knownIDs: idsOf.Of(v), byKey: map[string]*use{}}
	s.self, _, _ = strings.Cut(e.Key, "#")
	unexplained, order := []layout.Span{{Size: len(data)}}, binary.ByteOrder(hip.ByteOrder(c.Platform))
	switch {
	case e.Type == "TEXT":
		text, _ := v.Type(e).Words(v, e) // one that cannot be read names nothing
		s.scanTags(text.Words)
	case e.Type == "MODL" || e.Type == "BSP" || e.Type == "JSP":
		names, _ := clump.TextureNames(data)
		for _, name := range names {
			s.noteNamed(models.TextureKey(name), name, "texture")
		}
	case layout.Has(e.Type):
		sheet, err := layout.Read(c, e)
		if err != nil {
			return nil
		}
		s.scanFields(e.Type, sheet)
		unexplained, order = sheet.Gaps(), sheet.Order()
	}
	for _, span := range unexplained {
		s.scanWords(data, span, order)
	}
	var references []asset.Reference
	for _, u := range s.found {
		u.target.How = u.how()
		references = append(references, u.target)
	}
	return references
}

func (s *scanner) note(how string, ids ...uint32) {
	for _, id := range ids {
		if id != 0 {
			s.noteNamed(hip.Key(id), "", how)
		}
	}
}

// noteNamed records a use. The name, if there is one, stands in for an asset that is missing.
func (s *scanner) noteNamed(key, name, how string) {
	if key == s.self {
		return
	}
	u := s.byKey[key]
	if u == nil {
		u = &use{target: asset.Resolve(s.library, key)}
		if u.target.Archive == asset.Nowhere && name != "" {
			u.target.Name = name
		}
		s.byKey[key] = u
		s.found = append(s.found, u)
	}
	u.addWay(how)
}

func (s *scanner) scanFields(typeCode string, sheet *layout.Sheet) {
	for at := range sheet.Fields {
		f := &sheet.Fields[at]
		id := sheet.Bits(f)
		// A portal's IDs are of the level that it leads to, and a trigger's model is what the level editor showed.
		elsewhere := typeCode == "PORT" && f.List == nil || typeCode == "TRIG" && f.Path == "model"
		switch {
		case id == 0 || f.Locked:
		case f.Kind == layout.ID && !elsewhere:
			s.note(roleOf(sheet, at), id)
		case (f.Kind == layout.ID || f.Meaning == layout.Parameter) && s.ids[id]:
			s.note(roleOf(sheet, at), id)
		}
		if f.Path == "sound" || f.Path == "sound_group" {
			s.noteSoundsOf(id)
		}
	}
}

// noteSoundsOf records what an emitter plays through a sound group.
func (s *scanner) noteSoundsOf(id uint32) {
	group := asset.Resolve(s.library, hip.Key(id))
	if group.Type != "SGRP" {
		return
	}
	c := s.library[group.Archive]
	if sheet, err := layout.Read(c, c.Entry(group.Key)); err == nil {
		s.note("sound, through "+group.Name, sheet.IDs("sound")...)
	}
}

// tagPattern matches the start of "{i:name}", "{tex:name;scale=size}" and "{timer:name.field}".
var tagPattern = regexp.MustCompile(`\{(\w+)[:=]([^{};]+)`)

func (s *scanner) scanTags(text string) {
	for _, match := range tagPattern.FindAllStringSubmatch(text, -1) {
		tag, name := strings.ToLower(match[1]), strings.TrimSpace(match[2])
		if owner, _, dotted := strings.Cut(name, "."); dotted && !s.ids[hip.NameID(name)] && s.ids[hip.NameID(owner)] {
			name = owner
		}
		// These tags always name an asset. Others may hold a colour or a number.
		always := tag == "i" || tag == "insert" || tag == "tex" || tag == "sound"
		if id := hip.NameID(name); id != 0 && (always || s.ids[id]) {
			s.noteNamed(hip.Key(id), name, "named in the tag {"+tag+"}")
		}
	}
}

// scanWords takes every aligned word that equals an ID, and is not yet accounted for, as a likely use.
func (s *scanner) scanWords(data []byte, span layout.Span, order binary.ByteOrder) {
	for at := (span.Offset + 3) &^ 3; at+4 <= span.Offset+span.Size; at += 4 {
		id := order.Uint32(data[at:])
		if word, bit := s.slot(id); *word&bit == 0 || !s.ids[id] {
			continue
		}
		if key := hip.Key(id); key != s.self && s.byKey[key] == nil {
			s.noteNamed(key, "", fmt.Sprintf("its ID is at offset %d", at))
			s.byKey[key].target.Likely = true
		}
	}
}
