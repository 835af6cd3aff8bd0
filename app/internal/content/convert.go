package content

import (
	"bytes"
	"context"
	"errors"
	"io"

	"rummage/app/internal/content/models"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/texts"
	"rummage/formats/archive"
)

// conversion is the files that an entry becomes. With none, it has no form but its bytes.
type conversion struct {
	ext   string
	files []func(io.Writer) error
	notes []string
}

func (v *View) convert(ctx context.Context, e *archive.Entry, gif bool) (conversion, error) {
	switch KindOf(e) {
	case Picture:
		return v.convertPicture(e, gif)
	case Sound:
		return v.convertSound(e)
	case Model:
		return v.convertModel(ctx, e)
	case Text:
		text, err := texts.Decode(e)
		return conversion{ext: ".txt", files: []func(io.Writer) error{func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}}}, err
	}
	return conversion{}, nil
}

func (v *View) convertPicture(e *archive.Entry, gif bool) (conversion, error) {
	options := v.Pictures
	options.Swatches = false
	decoded, err := pictures.Decode(v.Contents, e, options)
	if err != nil {
		return conversion{}, err
	}
	if gif && len(decoded.Frames) > 1 {
		return conversion{ext: ".gif", files: []func(io.Writer) error{func(w io.Writer) error { return pictures.WriteGIF(w, decoded) }}}, nil
	}
	c := conversion{ext: ".png"}
	for _, frame := range decoded.Frames {
		c.files = append(c.files, func(w io.Writer) error { return pictures.WritePNG(w, frame.Mips[0]) })
	}
	return c, nil
}

func (v *View) convertSound(e *archive.Entry) (conversion, error) {
	tracks, err := v.Sounds(e)
	c := conversion{ext: ".wav"}
	for _, track := range tracks {
		if track.Silent != "" {
			return c, errors.New(track.Silent)
		}
		c.files = append(c.files, track.WriteWAV)
	}
	return c, err
}

func (v *View) convertModel(ctx context.Context, e *archive.Entry) (conversion, error) {
	scene, err := v.Model(ctx, e)
	if errors.Is(err, models.ErrNothingToDraw) {
		return conversion{}, nil
	}
	if err != nil {
		return conversion{}, err
	}
	c := conversion{ext: ".glb", files: []func(io.Writer) error{func(w io.Writer) error { return models.WriteGLB(w, scene) }}}
	for _, name := range scene.MissingTextures() {
		c.notes = append(c.notes, "its texture "+name+" was not found")
	}
	return c, nil
}

func inMemory(write func(io.Writer) error) (*archive.Data, error) {
	var buffer bytes.Buffer
	err := write(&buffer)
	return archive.FromBytes(buffer.Bytes()), err
}
