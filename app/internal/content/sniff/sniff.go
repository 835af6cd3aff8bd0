// Package sniff tells what a dropped file is.
package sniff

import (
	"cmp"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/sounds"
	"rummage/formats/archive"
)

// Type names the type of a picture or sound file, or is empty. Sounds go first, as TGA has no signature.
func Type(file *archive.Data) string {
	head, _ := file.Head(archive.HeadSize) // a fault shows when the file is read
	sound, _ := sounds.SniffData(file)
	return cmp.Or(sound, pictures.Sniff(head, file.Size()))
}

// Kind is [asset.Sounds], [asset.Pictures] or [asset.Others].
func Kind(file asset.File) *asset.Kind {
	switch fileType := Type(file.Data); {
	case slices.Contains(sounds.FileTypes, fileType), fileType == "" && IsForFFmpeg(file):
		return asset.Sounds
	case fileType != "":
		return asset.Pictures
	}
	return asset.Others
}

var forFFmpeg = strings.Fields(".aac .ac3 .adx .ape .ast .au .bfstm .brstm .caf .m4a .opus .wma .wv")

// IsForFFmpeg reports whether a file is named as a sound that no game reads and only ffmpeg decodes.
func IsForFFmpeg(file asset.File) bool { return slices.Contains(forFFmpeg, file.Extension()) }
