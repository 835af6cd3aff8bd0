package objects

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"rummage/app/internal/games/evilengine/layout"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// Renamed brings a draft into line after an asset has gone from one key to another: its own bytes, and all that
// named it. While another asset still has the old ID, they go on naming that one.
func Renamed(draft *archive.Contents, oldKey, newKey string) error {
	old, id, err := ids(oldKey, newKey)
	if err != nil || old == id {
		return err
	}
	if e := draft.Entry(newKey); layout.Has(e.Type) && e.Data.Err() == nil {
		err = layout.Edit(draft, newKey, func(s *layout.Sheet) error { return takeID(s, old, id) })
	}
	if err != nil || draft.Entry(hip.Key(old)) != nil {
		return err
	}
	return Redirect(draft, oldKey, newKey)
}

// takeID gives an asset's bytes a new ID wherever they have its old one, and in its header whatever that had.
func takeID(s *layout.Sheet, old, id uint32) error {
	if old != 0 {
		s.ReplaceID(old, id)
	}
	if own := s.Field("own_id"); own != nil {
		return s.SetBits(own, id)
	}
	return nil
}

// Redirect makes the objects and tables of a draft that name one key name another.
func Redirect(draft *archive.Contents, oldKey, newKey string) error {
	old, id, err := ids(oldKey, newKey)
	if err != nil || old == 0 { // which fields hold for "nothing"
		return err
	}
	for _, e := range draft.Entries() {
		if err := replaceID(draft, e, old, id); err != nil {
			return err
		}
	}
	return nil
}

func ids(oldKey, newKey string) (old, id uint32, err error) {
	old, err = hip.ID(oldKey)
	if err == nil {
		id, err = hip.ID(newKey)
	}
	return old, id, err
}

func replaceID(draft *archive.Contents, e *archive.Entry, old, id uint32) error {
	if !layout.Has(e.Type) || e.Data.Err() != nil {
		return nil
	}
	err := layout.Edit(draft, e.Key, func(s *layout.Sheet) error {
		s.ReplaceID(old, id)
		return nil
	})
	if err != nil {
		return fmt.Errorf("%s: %w", e.Name, err)
	}
	return nil
}

// Duplicate adds a copy of an object or a table under a new name. Where the original names itself, so does the copy.
func Duplicate(draft *archive.Contents, e *archive.Entry, name string) (*archive.Entry, error) {
	s, err := layout.Read(draft, e)
	if err != nil {
		return nil, err
	}
	old, err := hip.ID(e.Key)
	if err != nil {
		return nil, err
	}
	if err := takeID(s, old, hip.NameID(name)); err != nil {
		return nil, err
	}
	data := archive.FromBytes(s.Bytes())
	return draft.Add(archive.Entry{Name: name, Type: e.Type, Place: e.Place, Attrs: e.Attrs, Data: data})
}

// Naming lists the places at which an asset holds the ID of a key: the paths of fields, or else offsets.
func Naming(c *archive.Contents, e *archive.Entry, key string) []string {
	id, err := hip.ID(key)
	if err != nil || id == 0 || key == e.Key {
		return nil
	}
	// Most assets do not hold it in either byte order, and need no layout.
	data, _ := e.Data.Bytes()
	big, little := binary.BigEndian.AppendUint32(nil, id), binary.LittleEndian.AppendUint32(nil, id)
	if !bytes.Contains(data, big) && !bytes.Contains(data, little) {
		return nil
	}
	s, err := layout.Read(c, e)
	if err != nil {
		return nil
	}
	var places []string
	for _, offset := range s.Holding(id) {
		if f := s.FieldAt(offset); f != nil {
			places = append(places, f.Path)
		} else {
			places = append(places, fmt.Sprintf("offset %d", offset))
		}
	}
	return places
}
