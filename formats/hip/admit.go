package hip

import (
	"errors"
	"fmt"
	"strings"

	"rummage/formats/archive"
	"rummage/formats/internal/keys"
)

func admit(c *archive.Contents, e *archive.Entry) error {
	if err := checkName(e.Name, c.CodePage); err != nil {
		return err
	}
	if e.Key == "" {
		e.Key = Key(NameID(c.CodePage.Respell(e.Name, "")))
		e.Type = strings.ToUpper(strings.TrimSpace(e.Type))
	}
	id, err := ID(e.Key)
	if err != nil {
		return err
	}
	if !keys.IsKeyOf(e.Key, Key(id)) {
		e.Key = Key(id)
	}
	if _, err := storedType(e.Type); err != nil {
		return err
	}
	t := typeIn(c, e)
	e.TypeName = t.title
	attrs := assetAttrs(t.flags, t.alignment)
	for _, given := range e.Attrs {
		attrs = attrs.With(given.Name, given.Value)
	}
	e.Attrs = attrs
	if e.Place == "" {
		e.Place = layerFor(c, t.layer)
	} else if _, ok := c.Place(e.Place); !ok {
		return fmt.Errorf("there is no layer %s", e.Place)
	}
	return nil
}

// rekey numbers repeated IDs anew, as reading the saved file will.
func rekey(c *archive.Contents) []string {
	return keys.Of(c.Entries(), func(e *archive.Entry) string {
		id, _, _ := strings.Cut(e.Key, "#")
		return id
	})
}

func checkName(name string, page archive.CodePage) error {
	raw, err := page.Encode(name)
	if err != nil {
		return fmt.Errorf("in the name %q: %w", name, err)
	}
	if len(raw) > maxNameSize {
		return fmt.Errorf("the name has %d bytes, and the game holds %d", len(raw), maxNameSize)
	}
	return nil
}

func storedType(code string) (string, error) {
	if code == "" {
		return "", errors.New("an asset needs a type, such as RAW, TEXT or MODL")
	}
	raw, err := archive.EncodeName(code)
	if err != nil || len(raw) > 4 {
		return "", fmt.Errorf("%q is not an asset type: a type has up to four letters, such as RWTX", code)
	}
	return (string(raw) + "   ")[:4], nil
}

// typeIn adjusts a type's defaults to the game and platform.
func typeIn(c *archive.Contents, e *archive.Entry) assetType {
	t := typeOf(e.Type)
	switch e.Type {
	case "JSP":
		if head, _ := e.Data.Head(4); string(head) == "\x01\xEF\xBE\x00" {
			t.layer = levelInfoLayer
		}
	case "ANIM":
		if c.Game != BFBB && c.Game != Underminer && c.Game != Ratatouille {
			t.layer = defaultLayer
		}
	case "SND", "SNDS":
		t.alignment = int32(soundAlignment(c, e.Type))
		if c.Game == Scooby {
			t.flags |= 1 << 31
		}
	case "SNDI":
		if !isLater(c.Game) {
			t.flags = 2
		}
	}
	if !isLater(c.Game) {
		switch t.layer {
		case streamedLayer:
			t.layer = textureLayer
		case cutsceneTableLayer:
			t.layer = soundTableLayer
		}
	}
	return t
}

// soundAlignment is where the game expects a sound to start. From BFBB on, the
// PS2 wants its resident sounds back to back.
func soundAlignment(c *archive.Contents, code string) int64 {
	if c.Platform == PS2 && c.Game != Scooby && code == "SND" {
		return 16
	}
	return platformAlignment(c.Platform)
}
