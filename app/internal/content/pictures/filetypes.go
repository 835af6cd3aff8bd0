package pictures

import (
	"bytes"
	"image/color"

	"rummage/formats/archive"
	"rummage/formats/bmp"
	"rummage/formats/dds"
	"rummage/formats/gaf"
	"rummage/formats/gif"
	"rummage/formats/imagefile"
	"rummage/formats/pal"
	"rummage/formats/pcx"
	"rummage/formats/picture"
	"rummage/formats/tga"
	"rummage/formats/tnt"
	"rummage/formats/vbm"
)

// fileType is one kind of picture file.
type fileType struct {
	name     string // the usual extension
	alias    string
	matches  func(head []byte, size int64) bool // nil if only the extension tells
	describe func(*archive.Data) (picture.Info, error)

	// One of these two is set: the second where the palette comes from elsewhere.
	decode     func(data []byte) (*picture.Picture, error)
	decodeWith func(data []byte, palette color.Palette) (*picture.Picture, error)
}

const loadable = "PNG, JPEG, GIF, BMP, TGA, DDS, WebP, TIFF, VBM or PCX"

// headerRoom is more than any header of a fixed length takes.
const headerRoom = 256

// fileTypes is in the order of sniffing: the weakest signatures come last.
var fileTypes = []*fileType{
	{name: "vbm", matches: isVBM, describe: FromHead(headerRoom, vbm.Describe), decode: vbm.Decode},
	{name: "dds", matches: byHead(dds.Matches), describe: FromHead(headerRoom, dds.Describe), decode: dds.Decode},
	common("png", "", imagefile.PNG),
	common("jpg", "jpeg", imagefile.JPEG),
	{name: "gif", matches: byHead(gif.Matches), describe: fromWhole(gif.Describe), decode: gif.Decode},
	{name: "bmp", matches: byHead(bmp.Matches), describe: FromHead(headerRoom, bmp.Describe), decode: bmp.Decode},
	common("webp", "", imagefile.WebP),
	common("tiff", "tif", imagefile.TIFF),
	{name: "pcx", matches: byHead(isPCX), describe: FromHead(headerRoom, pcx.Describe), decode: pcx.Decode},
	{name: "gaf", alias: "taf", matches: gaf.Matches, describe: fromWhole(gaf.Describe), decodeWith: gaf.Decode},
	{name: "tga", matches: tga.Matches, describe: FromHead(headerRoom, tga.Describe), decode: tga.Decode},
	{name: "tnt", describe: tnt.Describe, decodeWith: tnt.Decode},
	{name: "pal", describe: FromHead(archive.MaxInMemory, pal.Describe), decode: pal.Decode},
}

func common(name, alias string, format *imagefile.Format) *fileType {
	return &fileType{name, alias, byHead(format.Matches), format.Describe, format.Decode, nil}
}

// Sniff names a file's type by its first [archive.HeadSize] bytes, or gives "" for no picture.
func Sniff(head []byte, size int64) string {
	for _, t := range fileTypes {
		if t.matches != nil && t.matches(head, size) {
			return t.name
		}
	}
	return ""
}

func sniffData(file *archive.Data) (*fileType, error) {
	head, err := file.Head(archive.HeadSize)
	return fileTypeNamed(Sniff(head, file.Size())), err
}

func fileTypeNamed(name string) *fileType {
	for _, t := range fileTypes {
		if name != "" && (name == t.name || name == t.alias) {
			return t
		}
	}
	return nil
}

// fileTypeOf goes by an entry's bytes, and failing those by its extension.
func fileTypeOf(e *archive.Entry) (*fileType, error) {
	named := fileTypeNamed(e.Type)
	if named.matches == nil {
		return named, nil
	}
	sniffed, err := sniffData(e.Data)
	if sniffed == nil || sniffed.name == "tga" && named.name == "gaf" { // a GAF of version 0 has no signature either
		return named, err
	}
	return sniffed, err
}

func isVBM(head []byte, _ int64) bool { return bytes.HasPrefix(head, []byte(vbm.Magic)) }

func byHead(matches func([]byte) bool) func([]byte, int64) bool {
	return func(head []byte, _ int64) bool { return matches(head) }
}

func isPCX(head []byte) bool {
	_, err := pcx.Describe(head)
	return err == nil
}

// FromHead describes a file by its first bytes.
func FromHead(size int, describe func([]byte) (picture.Info, error)) func(*archive.Data) (picture.Info, error) {
	return func(d *archive.Data) (picture.Info, error) {
		head, err := d.Head(size)
		if err != nil {
			return picture.Info{}, err
		}
		return describe(head)
	}
}

// fromWhole is for formats whose headers lie all over a file.
func fromWhole(describe func([]byte) (picture.Info, error)) func(*archive.Data) (picture.Info, error) {
	return FromHead(archive.MaxInMemory, describe)
}
