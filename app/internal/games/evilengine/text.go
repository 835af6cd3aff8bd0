package evilengine

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/textfile"
	"rummage/internal/syntax"
)

// A TEXT is a 32-bit length in the platform's byte order, that many characters,
// and one to four zero bytes up to a multiple of four.
const lengthSize = 4

func textRow() *asset.Type {
	row := texts.Form{Read: readText, Spoken: withoutTags, Syntax: syntax.Markup, Counted: true}.Row()
	row.Add = addText
	row.Copy = copyText
	row.IsOwnForm = isText
	return row
}

func readText(v *asset.View, raw []byte) (texts.Stored, error) {
	words, order, err := decodeText(raw, v.CodePage)
	encode := func(text string) ([]byte, error) { return encodeText(text, v.CodePage, textOrder(v.Contents, order)) }
	return texts.Stored{Words: words, Encode: encode}, err
}

func isText(v *asset.View, file asset.File) bool {
	head, err := file.Data.Head(lengthSize)
	if err != nil || len(head) < lengthSize {
		return false
	}
	spare := file.Data.Size() - lengthSize - int64(hip.ByteOrder(v.Platform).Uint32(head))
	return spare >= 1 && spare <= 4
}

func addText(
	_ context.Context, draft *asset.View, e archive.Entry, files []asset.File, _ asset.ImportOptions,
) (added asset.Added, err error) {
	words, err := texts.LoadIn(files[0].Data, draft.CodePage)
	if err == nil {
		added.Entry, err = addWords(draft, e, words)
	}
	return added, err
}

func copyText(_ context.Context, draft, from *asset.View, e archive.Entry) (asset.Notes, error) {
	if draft.Platform == from.Platform && draft.CodePage == from.CodePage {
		_, err := draft.Add(e)
		return nil, err
	}
	text, err := from.Type(&e).Words(from, &e)
	if err == nil {
		_, err = addWords(draft, e, text.Words)
	}
	return nil, err
}

func addWords(draft *asset.View, e archive.Entry, words string) (*archive.Entry, error) {
	raw, err := encodeText(words, draft.CodePage, textOrder(draft.Contents, nil))
	if err != nil {
		return nil, err
	}
	e.Data = archive.FromBytes(raw)
	return draft.Add(e)
}

// decodeText reads a TEXT. Its byte order is the one in which the length fits,
// as mods copy assets between platforms; it is nil if the bytes do not tell.
func decodeText(raw []byte, page archive.CodePage) (text string, order hip.Order, err error) {
	if len(raw) == 0 {
		return "", nil, nil
	}
	if len(raw) < lengthSize {
		return "", nil, fmt.Errorf("truncated: the text's length is cut short at offset %d", len(raw))
	}
	body := raw[lengthSize:]
	room := int64(len(body))
	big, little := int64(binary.BigEndian.Uint32(raw)), int64(binary.LittleEndian.Uint32(raw))
	length := big
	switch {
	case min(big, little) > room:
		return "", nil, fmt.Errorf("truncated: a text of %d characters ends at offset %d", min(big, little), len(raw))
	case big == little:
	case big <= room && (big > little || little > room):
		order = binary.BigEndian
	default:
		length = little
		order = binary.LittleEndian
	}
	body, _, _ = bytes.Cut(body[:length], []byte{0})
	return page.Decode(body), order, nil
}

func encodeText(text string, page archive.CodePage, order hip.Order) ([]byte, error) {
	body, err := textfile.InCodePage(page).Encode(text)
	if err != nil {
		return nil, err
	}
	raw := append(order.AppendUint32(nil, uint32(len(body))), body...)
	return append(raw, make([]byte, 4-len(body)%4)...), nil
}

// textOrder is the order to write in: the platform's, or failing that the one
// stored in the text itself or in its neighbours.
func textOrder(c *archive.Contents, stored hip.Order) hip.Order {
	if c.Platform != "" {
		return hip.ByteOrder(c.Platform)
	}
	if stored != nil {
		return stored
	}
	for _, e := range c.Entries() {
		if e.Type != "TEXT" {
			continue
		}
		raw, _ := e.Data.Bytes() // an unreadable one tells nothing
		if _, order, _ := decodeText(raw, c.CodePage); order != nil {
			return order
		}
	}
	return hip.ByteOrder(c.Platform)
}

// withoutTags takes the markup out of a TEXT, leaving a space for a break.
func withoutTags(text string) string {
	var spoken strings.Builder
	for {
		words, rest, _ := strings.Cut(text, "{")
		tag, rest, closed := strings.Cut(rest, "}")
		if !closed {
			return strings.Join(strings.Fields(spoken.String()+text), " ")
		}
		spoken.WriteString(words)
		if tag == "n" || tag == "pb" || tag == "page_break" {
			spoken.WriteByte(' ')
		}
		text = rest
	}
}
