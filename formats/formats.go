// Package formats lists the containers that Rummage opens. A new one is a package
// that exports an [archive.Format], and a row in the table here.
package formats

import (
	"errors"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/disc"
	"rummage/formats/fsb"
	"rummage/formats/hip"
	"rummage/formats/ho"
	"rummage/formats/hpi"
	"rummage/formats/vpp"
)

var containers = []*archive.Format{
	hip.Format,
	vpp.Format,
	hpi.Format,
	ho.Format,
	disc.Format,
	fsb.Format,
}

// Containers lists the archive formats.
func Containers() []*archive.Format { return slices.Clone(containers) }

// Named returns the container with a name such as "hip", or nil.
func Named(name string) *archive.Format {
	for _, format := range containers {
		if format.Name == name {
			return format
		}
	}
	return nil
}

// Empty returns an empty archive of a variant such as "hip-bfbb-gc", or nil.
func Empty(variant string) *archive.Contents {
	for _, format := range containers {
		for _, v := range format.Variants {
			if v.Name == variant {
				return v.Empty()
			}
		}
	}
	return nil
}

// Detect returns the container whose signature opens head, or nil.
func Detect(head []byte) *archive.Format {
	for _, format := range containers {
		if format.Matches(head) {
			return format
		}
	}
	return nil
}

// Identify is [Detect] for a whole file, which also finds a signature that lies further in, as some discs' does.
func Identify(file *archive.Data) (*archive.Format, error) {
	head, err := file.Head(archive.HeadSize)
	if err != nil {
		return nil, err
	}
	if format := Detect(head); format != nil {
		return format, nil
	}
	for _, format := range containers {
		if format.Probe != nil && format.Probe(file) {
			return format, nil
		}
	}
	return nil, ErrUnknown
}

// ErrUnknown is what [Open] returns for a file with no signature that it knows.
var ErrUnknown = errors.New(
	"this is not a HIP, HO, VPP or HPI archive or a disc image, nor a picture or sound that Rummage opens")

// Open reads the directory of an archive, which it tells by its bytes.
func Open(file *archive.Data, name string) (*archive.Archive, error) {
	if file.Size() == 0 {
		return nil, errors.New("the file is empty")
	}
	format, err := Identify(file)
	if err != nil {
		return nil, err
	}
	return format.Read(file, name)
}
