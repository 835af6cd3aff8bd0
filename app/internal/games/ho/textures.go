package ho

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/formats/archive"
	"rummage/formats/dds"
	"rummage/formats/picture"
	"rummage/formats/tpl"
	"rummage/formats/xenos"
)

// tplAt is where a Wii texture's TPL starts in its blob.
const tplAt = 0x20

const ddsHeadSize = 256

// Where an Xbox 360 descriptor holds its fetch constant. Ratatouille's is 8 bytes shorter.
const (
	xbox360DescriptorSize = 72
	fetchAt               = 0x2C
)

func isTexture(e *archive.Entry) bool {
	return e.Type == "Texture" || e.Type == "GEN_TextureResource"
}

// pixels is a texture's blob, with the functions that its platform's format offers.
type pixels struct {
	blob *archive.Entry
	skip int // bytes before the pixels' own format starts

	describeBlob func(*archive.Data) (picture.Info, error)
	decodeBlob   func([]byte) (*picture.Picture, error)
	replaceBlob  func([]byte, *image.NRGBA) ([]byte, error)
}

// findPixels follows a descriptor to its blob, and tells the format by the blob's bytes.
func findPixels(c *archive.Contents, e *archive.Entry) (*pixels, error) {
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
		return &pixels{blob, 0, pictures.FromHead(ddsHeadSize, dds.Describe), dds.Decode, dds.Replace}, nil
	case len(head) > tplAt && bytes.HasPrefix(head[tplAt:], []byte(tpl.Magic)):
		return &pixels{blob, tplAt, pictures.FromHead(archive.MaxInMemory, tpl.Describe), tpl.Decode, tpl.Replace}, nil
	case c.Platform != "Xbox 360":
		return nil, fmt.Errorf("the texture's pixels, in %s, are neither a TPL nor a DDS", blob.Key)
	}
	at := fetchAt
	if len(descriptor) < xbox360DescriptorSize {
		at -= 8
	}
	fetch := descriptor[min(at, len(descriptor)):]
	return &pixels{
		blob:         blob,
		describeBlob: func(*archive.Data) (picture.Info, error) { return xenos.Describe(fetch) },
		decodeBlob:   func(data []byte) (*picture.Picture, error) { return xenos.Decode(fetch, data) },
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
		if blob := c.Entry(fmt.Sprintf("%s/%016X", parcel.ID, id)); blob != nil && !isTexture(blob) {
			return blob, nil
		}
	}
	return nil, fmt.Errorf("the texture's pixels, asset %016X, are not in this archive", id)
}

func describe(v *asset.View, e *archive.Entry) (picture.Info, error) {
	p, err := findPixels(v.Contents, e)
	if err != nil {
		return picture.Info{}, err
	}
	return p.describeBlob(p.blob.Data.Slice(int64(p.skip), p.blob.Data.Size()-int64(p.skip)))
}

func decode(v *asset.View, e *archive.Entry) (*picture.Picture, error) {
	p, err := findPixels(v.Contents, e)
	if err != nil {
		return nil, err
	}
	data, err := p.blob.Data.Bytes()
	if err != nil {
		return nil, err
	}
	return p.decodeBlob(data[p.skip:])
}

// blobOf is nil for a texture whose pixels cannot be found.
func blobOf(v *asset.View, e *archive.Entry) *archive.Entry {
	descriptor, _ := e.Data.Head(xbox360DescriptorSize)
	blob, _ := findBlob(v.Contents, e, descriptor)
	return blob
}

// target paints over the blob. Too little is known of descriptors to make or change one.
func target(v *asset.View, e *archive.Entry, current *picture.Picture) (*pictures.Target, error) {
	if current == nil {
		return nil, errors.New("in an HO archive a picture can only replace a texture that is there and can be read")
	}
	t, err := findPixels(v.Contents, e)
	if err != nil {
		return nil, err
	}
	return &pictures.Target{
		Holder: t.blob, Current: current, FixedSize: "a texture in an HO archive keeps its size",
		Decode: func(data []byte) (*picture.Picture, error) { return t.decodeBlob(data[t.skip:]) },
		Writer: pictures.StillWriter(nil, func(old []byte, img *image.NRGBA) ([]byte, error) {
			data, err := t.replaceBlob(old[t.skip:], img)
			return append(old[:t.skip:t.skip], data...), err
		}),
	}, nil
}
