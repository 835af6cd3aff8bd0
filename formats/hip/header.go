package hip

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

// header is PACK, less the counts.
type header struct {
	subVersion, clientVersion, compatVersion uint32

	flags             uint32
	created, modified uint32
	createdText       string

	platformCode     string // empty in Scooby, which has no PLAT
	platformName     string // BFBB only
	region, language string
	gameName         string
}

// isLater reports whether this is the third revision: the Movie game and after.
func (h *header) isLater() bool { return h.platformCode != "" && h.platformName == "" }

func (d *directory) readPackChild(b block, c *wire.Cursor, _ *archive.Block) {
	h := &d.header
	switch b.tag {
	case "PVER":
		h.subVersion, h.clientVersion, h.compatVersion = c.U32("sub version"), c.Hex32("client version"), c.U32("compatible version")
	case "PFLG":
		h.flags = c.Hex32("flags")
		c.Show(explainPackageFlags(h.flags))
	case "PCNT":
		d.counts = counts{c.U32("assets"), c.U32("layers"), c.U32("largest asset"), c.U32("largest layer"), c.U32("largest transformed asset")}
	case "PCRT":
		h.created, h.createdText = readDate(c), readString(c, "date as text")
	case "PMOD":
		h.modified = readDate(c)
	case "PLAT":
		h.readPlatform(c)
	}
}

func readDate(c *wire.Cursor) uint32 {
	seconds := c.U32("date")
	c.Show(time.Unix(int64(seconds), 0).UTC().Format("2006-01-02 15:04:05 UTC"))
	return seconds
}

func (h *header) readPlatform(c *wire.Cursor) {
	h.platformCode = c.Text("platform code", 4)
	namesPlatform := func(name string) bool { return strings.HasPrefix(string(c.Rest()), name+"\x00") }
	if slices.ContainsFunc([]string{GameCube, Xbox, PS2}, namesPlatform) {
		h.platformName = readString(c, "platform")
		h.region, h.language = readString(c, "region"), readString(c, "language")
	} else {
		h.language, h.region = readString(c, "language"), readString(c, "region")
	}
	h.gameName = readString(c, "game")
}

// numbers and texts name the header's fields as attributes, for both directions.

type numberAttr struct {
	name  string
	value *uint32
	hex   bool
}

func (h *header) numbers() []numberAttr {
	return []numberAttr{
		{"sub version", &h.subVersion, false}, {"client version", &h.clientVersion, true},
		{"compatible version", &h.compatVersion, false}, {"flags", &h.flags, true},
		{"created", &h.created, false}, {"modified", &h.modified, false},
	}
}

type textAttr struct {
	name  string
	value *string
}

func (h *header) texts() []textAttr {
	return []textAttr{
		{"created text", &h.createdText}, {"platform code", &h.platformCode}, {"platform name", &h.platformName},
		{"region", &h.region}, {"language", &h.language}, {"game name", &h.gameName},
	}
}

func (h *header) attrs() archive.Attrs {
	var attrs archive.Attrs
	for _, n := range h.numbers() {
		text := strconv.FormatUint(uint64(*n.value), 10)
		if n.hex {
			text = fmt.Sprintf("0x%X", *n.value)
		}
		attrs = append(attrs, archive.Attr{Name: n.name, Value: text})
	}
	for _, t := range h.texts() {
		if *t.value != "" {
			attrs = append(attrs, archive.Attr{Name: t.name, Value: *t.value})
		}
	}
	return attrs
}

func headerOf(attrs archive.Attrs) (h header, err error) {
	for _, n := range h.numbers() {
		if *n.value, err = attrs.Word(n.name, 0); err != nil {
			return h, err
		}
	}
	for _, t := range h.texts() {
		*t.value = attrs.Get(t.name)
	}
	return h, nil
}

// bytes builds PACK with zero counts.
func (h *header) bytes() ([]byte, error) {
	created, err := paddedString(h.createdText)
	parts := [][]byte{
		wrap("PVER", words(h.subVersion, h.clientVersion, h.compatVersion)),
		wrap("PFLG", words(h.flags)),
		wrap("PCNT", make([]byte, 20)),
		wrap("PCRT", words(h.created), created),
		wrap("PMOD", words(h.modified)),
	}
	if h.platformCode == "" {
		return wrap("PACK", parts...), err
	}
	texts := []string{h.platformName, h.region, h.language, h.gameName}
	if h.isLater() {
		texts = []string{h.language, h.region, h.gameName}
	}
	platform := make([]byte, 4)
	copy(platform, h.platformCode)
	for _, text := range texts {
		raw, textErr := paddedString(text)
		platform, err = append(platform, raw...), errors.Join(err, textErr)
	}
	return wrap("PACK", append(parts, wrap("PLAT", platform))...), err
}
