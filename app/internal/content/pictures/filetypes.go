package pictures

import (
	"bytes"
	"fmt"
	"image/color"
	"image/jpeg"
	"image/png"
	"slices"

	"golang.org/x/image/tiff"
	"golang.org/x/image/webp"

	"rummage/formats/archive"
	"rummage/formats/bmp"
	"rummage/formats/dds"
	"rummage/formats/gaf"
	"rummage/formats/gif"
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
	describe func(*archive.Data) (Info, error)

	// One of these two is set: the second where the palette comes from elsewhere.
	decode     func(data []byte) (*picture.Picture, error)
	decodeWith func(data []byte, palette color.Palette) (*picture.Picture, error)
}

const loadable = "PNG, JPEG, GIF, BMP, TGA, DDS, WebP, TIFF, VBM or PCX"

// headerRoom is more than any header of a fixed length takes.
const headerRoom = 256

var (
	pngFile  = standard{"PNG", png.DecodeConfig, png.Decode, nil}
	jpegFile = standard{"JPEG", jpeg.DecodeConfig, jpeg.Decode, jpegOrientation}
	webpFile = standard{"WebP", webp.DecodeConfig, webp.Decode, nil}
	tiffFile = standard{"TIFF", tiff.DecodeConfig, tiff.Decode, tiffOrientation}
)

// fileTypes is in the order of sniffing: the weakest signatures come last.
var fileTypes = []*fileType{
	{name: "vbm", matches: startsWith(vbm.Magic), describe: fromHead(headerRoom, vbm.Describe), decode: vbm.Decode},
	{name: "dds", matches: byHead(dds.Matches), describe: fromHead(headerRoom, dds.Describe), decode: dds.Decode},
	{name: "png", matches: startsWith(pngMagic), describe: pngFile.describe, decode: pngFile.decode},
	{name: "jpg", alias: "jpeg", matches: startsWith("\xFF\xD8\xFF"), describe: jpegFile.describe, decode: jpegFile.decode},
	{name: "gif", matches: byHead(gif.Matches), describe: fromWhole(gif.Describe), decode: gif.Decode},
	{name: "bmp", matches: byHead(bmp.Matches), describe: fromHead(headerRoom, bmp.Describe), decode: bmp.Decode},
	{name: "webp", matches: byHead(isWebP), describe: webpFile.describe, decode: webpFile.decode},
	{name: "tiff", alias: "tif", matches: startsWith("II*\x00", "MM\x00*"), describe: tiffFile.describe, decode: tiffFile.decode},
	{name: "pcx", matches: byHead(isPCX), describe: fromHead(headerRoom, pcx.Describe), decode: pcx.Decode},
	{name: "gaf", alias: "taf", matches: gaf.Matches, describe: fromWhole(gaf.Describe), decodeWith: gaf.Decode},
	{name: "tga", matches: tga.Matches, describe: fromHead(headerRoom, tga.Describe), decode: tga.Decode},
	{name: "tnt", describe: tnt.Describe, decodeWith: tnt.Decode},
	{name: "pal", describe: describePalette, decode: decodePalette},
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
	if named == nil {
		return nil, fmt.Errorf("%s is not a picture", e.Name)
	}
	if named.matches == nil {
		return named, nil
	}
	sniffed, err := sniffData(e.Data)
	if sniffed == nil || sniffed.name == "tga" && named.name == "gaf" { // a GAF of version 0 has no signature either
		return named, err
	}
	return sniffed, err
}

func startsWith(magics ...string) func([]byte, int64) bool {
	return func(head []byte, _ int64) bool {
		return slices.ContainsFunc(magics, func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) })
	}
}

func byHead(matches func([]byte) bool) func([]byte, int64) bool {
	return func(head []byte, _ int64) bool { return matches(head) }
}

func isWebP(head []byte) bool {
	return len(head) >= 12 && string(head[:4]) == "RIFF" && string(head[8:12]) == "WEBP"
}

func isPCX(head []byte) bool {
	_, err := pcx.Describe(head)
	return err == nil
}

func fromHead(size int, describe func([]byte) (Info, error)) func(*archive.Data) (Info, error) {
	return func(d *archive.Data) (Info, error) {
		head, err := d.Head(size)
		if err != nil {
			return Info{}, err
		}
		return describe(head)
	}
}

// fromWhole is for formats whose headers lie all over a file.
func fromWhole(describe func([]byte) (Info, error)) func(*archive.Data) (Info, error) {
	return fromHead(archive.MaxInMemory, describe)
}
