package demo

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"path"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content"
	"rummage/app/internal/demo/internal/art"
	"rummage/audio"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/sound"
	"rummage/formats/tga"
	"rummage/formats/tpl"
	"rummage/formats/wav"
)

// builder fills a draft. Its first error sticks, and makes later steps do nothing.
type builder struct {
	ctx   context.Context
	draft *archive.Contents
	err   error
}

func (b *builder) step(name string, do func() error) {
	if b.err == nil {
		b.err = b.ctx.Err()
	}
	if b.err != nil {
		return
	}
	if err := do(); err != nil {
		b.err = fmt.Errorf("%s: %w", name, err)
	}
}

func (b *builder) texture(name string, side int, p art.Picture) {
	b.step(name, func() error { return b.addTexture(name+".RW3", p.Image(side, side)) })
}

func (b *builder) addTexture(name string, img *image.NRGBA) error {
	file, err := tga.Encode(img)
	if err != nil {
		return err
	}
	return b.convert(name, "RWTX", file)
}

// convert adds an asset as a drop of a file would, but under any name.
func (b *builder) convert(name, typeCode string, file []byte) error {
	e := archive.Entry{Name: name, Type: typeCode}
	draft := content.NewView(b.draft, asset.Surroundings{}).Of(b.draft)
	_, err := draft.Type(&e).Add(b.ctx, draft, e, []asset.File{{Data: archive.FromBytes(file)}}, asset.ImportOptions{})
	return err
}

func (b *builder) sound(name string, clip *audio.Clip) {
	b.step(name, func() error {
		file, err := wavOf(clip)
		if err != nil {
			return err
		}
		return b.convert(name, "SND", file)
	})
}

func (b *builder) text(name, text string) {
	b.step(name, func() error { return b.convert(name, "TEXT", []byte(text)) })
}

// file adds a file to a VPP or an HPI, in the folders that its name has.
func (b *builder) file(name string, encode func() ([]byte, error)) {
	b.step(name, func() error {
		data, err := encode()
		if err != nil {
			return err
		}
		folder, base := path.Split(name)
		_, err = b.draft.Add(archive.Entry{Name: base, Place: strings.TrimSuffix(folder, "/"), Data: archive.FromBytes(data)})
		return err
	})
}

func (b *builder) soundFile(name string, clip *audio.Clip) {
	b.file(name, func() ([]byte, error) { return wavOf(clip) })
}

func (b *builder) textFile(name, text string) {
	b.file(name, func() ([]byte, error) { return []byte(strings.ReplaceAll(text, "\n", "\r\n")), nil })
}

func wavOf(clip *audio.Clip) ([]byte, error) {
	var file bytes.Buffer
	err := wav.Write(&file, sound.FromClip(clip))
	return file.Bytes(), err
}

// wiiTexture adds a texture to an HO: a blob with a TPL behind a header, and a descriptor that names the blob.
func (b *builder) wiiTexture(name string, side int, p art.Picture) {
	const blobHeaderSize, blobBit = 0x20, 1 << 44
	const tilingAndAlphaScale = "\x00\x00\x00\x00\x3F\x80\x00\x00"
	add := func(name, kind string, id uint64, data []byte) error {
		attrs := archive.Attrs{{Name: "id", Value: fmt.Sprintf("%016X", id)}}
		_, err := b.draft.Add(archive.Entry{Name: name, Type: kind, Attrs: attrs, Data: archive.FromBytes(data)})
		return err
	}
	b.step(name, func() error {
		pixels, err := tpl.Encode(p.Image(side, side))
		if err != nil {
			return err
		}
		id := uint64(hip.NameID(name))
		if err := add(name, "Texture", id, append(binary.BigEndian.AppendUint64(nil, id|blobBit), tilingAndAlphaScale...)); err != nil {
			return err
		}
		return add(name+"_pixels", "RawBlob", id|blobBit, append(make([]byte, blobHeaderSize), pixels...))
	})
}
