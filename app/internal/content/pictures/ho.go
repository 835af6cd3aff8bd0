package pictures

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"

	"rummage/formats/archive"
	"rummage/formats/dds"
	"rummage/formats/picture"
	"rummage/formats/tpl"
	"rummage/formats/xenos"
)

// tplAt is where a Wii texture's TPL starts in its blob.
const tplAt = 0x20

// Where an Xbox 360 descriptor holds its fetch constant. Ratatouille's is 8 bytes shorter.
const (
	xbox360DescriptorSize = 72
	fetchAt               = 0x2C
)

func isHOTexture(e *archive.Entry) bool {
	return e.Type == "Texture" || e.Type == "GEN_TextureResource"
}

// hoTexture is a texture's blob, with the functions that its platform's format offers.
type hoTexture struct {
	blob *archive.Entry
	skip int // bytes before the pixels' own format starts

	describeBlob func(*archive.Data) (Info, error)
	decodeBlob   func([]byte) (*picture.Picture, error)
	replaceBlob  func([]byte, *image.NRGBA) ([]byte, error)
}

// findHOTexture follows a descriptor to its blob, and tells the format by the blob's bytes.
func findHOTexture(c *archive.Contents, e *archive.Entry) (*hoTexture, error) {
	descriptor, err := e.Data.Head(xbox360DescriptorSize)
	if err != nil {
		return nil, err
	}
	blob, err := findBlob(c, e, descriptor)
	if err != nil {
		return nil, err
	}
	head, err := blob.Data.Head(archive.HeadSize)
	switch {
	case err != nil:
		return nil, err
	case dds.Matches(head):
		return &hoTexture{blob, 0, fromHead(headerRoom, dds.Describe), dds.Decode, dds.Replace}, nil
	case len(head) > tplAt && bytes.HasPrefix(head[tplAt:], []byte(tpl.Magic)):
		return &hoTexture{blob, tplAt, fromWhole(tpl.Describe), tpl.Decode, tpl.Replace}, nil
	case c.Platform != "Xbox 360":
		return nil, fmt.Errorf("the texture's pixels, in %s, are neither a TPL nor a DDS", blob.Key)
	}
	at := fetchAt
	if len(descriptor) < xbox360DescriptorSize {
		at -= 8
	}
	fetch := descriptor[min(at, len(descriptor)):]
	return &hoTexture{
		blob:         blob,
		describeBlob: func(*archive.Data) (Info, error) { return xenos.Describe(fetch) },
		decodeBlob:   func(pixels []byte) (*picture.Picture, error) { return xenos.Decode(fetch, pixels) },
		replaceBlob:  func(old []byte, img *image.NRGBA) ([]byte, error) { return xenos.Replace(fetch, old, img) },
	}, nil
}

// findBlob looks in the texture's own parcel, then in the others.
func findBlob(c *archive.Contents, e *archive.Entry, descriptor []byte) (*archive.Entry, error) {
	if len(descriptor) < 8 {
		return nil, errors.New("truncated: the texture is too short to name its pixels")
	}
	id := binary.LittleEndian.Uint64(descriptor)
	if c.Attrs.Get("byte order") == "big" {
		id = binary.BigEndian.Uint64(descriptor)
	}
	for _, parcel := range append([]archive.Place{{ID: e.Place}}, c.Places...) {
		if blob := c.Entry(fmt.Sprintf("%s/%016X", parcel.ID, id)); blob != nil && !isHOTexture(blob) {
			return blob, nil
		}
	}
	return nil, fmt.Errorf("the texture's pixels, asset %016X, are not in this archive", id)
}

func (t *hoTexture) describe() (Info, error) {
	return t.describeBlob(t.blob.Data.Slice(int64(t.skip), t.blob.Data.Size()-int64(t.skip)))
}

func (t *hoTexture) decode() (*picture.Picture, error) {
	data, err := t.blob.Data.Bytes()
	if err != nil {
		return nil, err
	}
	return t.decodeBlob(data[t.skip:])
}

// hoTarget paints over the blob. Too little is known of descriptors to make or change one.
func hoTarget(c *archive.Contents, e *archive.Entry, current *picture.Picture) (*target, error) {
	if current == nil {
		return nil, errors.New("in an HO archive a picture can only replace a texture that is there and can be read")
	}
	t, err := findHOTexture(c, e)
	if err != nil {
		return nil, err
	}
	return &target{
		holder: t.blob, current: current, fixedSize: "a texture in an HO archive keeps its size",
		decode: func(data []byte) (*picture.Picture, error) { return t.decodeBlob(data[t.skip:]) },
		writer: stillWriter(nil, func(old []byte, img *image.NRGBA) ([]byte, error) {
			data, err := t.replaceBlob(old[t.skip:], img)
			return append(old[:t.skip:t.skip], data...), err
		}),
	}, nil
}
