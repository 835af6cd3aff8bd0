package content

import (
	"encoding/binary"
	"path"
	"slices"
	"strings"

	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

// File is a file on its way into an archive.
type File struct {
	Name string // with slashes; within a dropped folder it starts with that folder's name
	Data *archive.Data
}

func (f File) base() string { return path.Base(f.Name) }
func (f File) ext() string  { return strings.ToLower(path.Ext(f.Name)) }
func (f File) stem() string { return strings.TrimSuffix(f.base(), path.Ext(f.Name)) }

// Folder is the part of the name before the file's own, or "".
func (f File) Folder() string { return strings.TrimSuffix(path.Dir(f.Name), ".") }

func dataOf(files []File) []*archive.Data {
	all := make([]*archive.Data, len(files))
	for at, file := range files {
		all[at] = file.Data
	}
	return all
}

func kindOfFile(file File) Kind {
	head, _ := file.Data.Head(archive.HeadSize) // a fault shows when the file is read
	switch {
	case sounds.Sniff(head, file.Data.Size()) != "":
		return Sound
	case pictures.Sniff(head, file.Data.Size()) != "":
		return Picture
	case isForFFmpeg(file):
		return Sound
	}
	return Other
}

// isForFFmpeg reports whether a file is named as a sound that no game reads and only ffmpeg decodes.
func isForFFmpeg(file File) bool {
	return slices.Contains(strings.Fields(".aac .ac3 .adx .aif .aifc .aiff .ape .ast .au .bfstm .brstm .caf .m4a .opus .wma .wv"), file.ext())
}

// The chunks that RenderWare files open with.
const (
	worldChunk      = 0x0B
	clumpChunk      = 0x10
	dictionaryChunk = 0x16
	levelInfoChunk  = 0xBEEF01
)

// renderWareType is the asset type that a RenderWare file is, or "".
func renderWareType(file File) string {
	head, err := file.Data.Head(16)
	if err != nil || len(head) < 16 || int64(binary.LittleEndian.Uint32(head[4:])) > file.Data.Size() {
		return ""
	}
	return map[uint32]string{worldChunk: "BSP", clumpChunk: "MODL", dictionaryChunk: "RWTX", levelInfoChunk: "JSP"}[binary.LittleEndian.Uint32(head)]
}

// isOwnForm reports whether a file is an asset's bytes, as a raw export gives them.
func isOwnForm(c *archive.Contents, e *archive.Entry, file File) bool {
	if c.Format.NamesAreFiles || kindOfFile(file) != Other {
		return false
	}
	switch found := renderWareType(file); KindOf(e) {
	case Picture:
		return found == "RWTX" || file.ext() == ".bin" && !c.Format.NameIsIdentity
	case Model:
		return found != "" && found != "RWTX"
	case Text:
		head, err := file.Data.Head(4)
		if err != nil || len(head) < 4 {
			return false
		}
		spare := file.Data.Size() - 4 - int64(hip.ByteOrder(c.Platform).Uint32(head))
		return spare >= 1 && spare <= 4
	}
	return file.ext() == ".bin" || file.ext() == ""
}

// sniff names the type of a picture or sound file. Sounds go first, as TGA has no signature.
func sniff(file *archive.Data) string {
	head, err := file.Head(archive.HeadSize)
	if err != nil {
		return ""
	}
	if fileType := sounds.Sniff(head, file.Size()); fileType != "" {
		return fileType
	}
	return pictures.Sniff(head, file.Size())
}
