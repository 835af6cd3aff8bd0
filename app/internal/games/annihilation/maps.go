package annihilation

import (
	"context"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/image/bmp"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/formats/archive"
	"rummage/formats/imagefile"
	"rummage/formats/picture"
	"rummage/formats/tnt"
)

// overviewSide is the most pixels that the reduced copy of a map has each way.
const overviewSide = 2048

// The ends of the names of a map's exported files. The minimap's is plain .png.
const (
	terrainEnding = ".map.png"
	heightsEnding = ".heights.bmp"
)

func mapRow() *asset.Type {
	return &asset.Type{
		Kind: asset.Pictures, Palettes: palettes,
		Summarize: summarizeMap, Describe: describeMap, Decode: showMap, Export: exportMap,
		IsOwnForm: func(*asset.View, asset.File) bool { return true }, Replace: replaceMap,
	}
}

// mapParts is a map, as far as it can be read. Each part that is nil has its error.
type mapParts struct {
	ground     *tnt.Map
	terrain    *picture.Mosaic
	terrainErr error
	minimap    *picture.Picture
	minimapErr error
	colors     string // where they are from
}

// readMap fails if there is no part to show.
func readMap(ctx context.Context, v *asset.View, e *archive.Entry) (m mapParts, err error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return m, err
	}
	palette, source := findPalette(v, e)
	m.colors = source
	m.minimap, m.minimapErr = tnt.Decode(data, palette)
	m.ground, m.terrainErr = tnt.Read(data)
	if m.ground == nil {
		return m, m.minimapErr
	}
	m.terrain, m.terrainErr = m.ground.Terrain(palette, func(number uint32) (image.Image, error) {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return terrainPicture(v, number)
	})
	return m, ctx.Err()
}

func terrainPicture(v *asset.View, number uint32) (image.Image, error) {
	name := fmt.Sprintf("%08x.jpg", number)
	f, found := filesOf.Of(v).find("terrain", name)
	if !found {
		return nil, fmt.Errorf("it is cut from pictures in the game's own archives, and terrain/%s was not found", name)
	}
	decoded, err := pictures.Load(f.Data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Key, err)
	}
	return decoded.Image(), nil
}

func summarizeMap(_ *asset.View, e *archive.Entry) string {
	head, _ := e.Data.Head(archive.HeadSize) // a fault shows when the map is read
	if size := tnt.Size(head); size.X > 0 {
		return fmt.Sprintf("%d×%d", size.X, size.Y)
	}
	return ""
}

func describeMap(v *asset.View, e *archive.Entry) (facts archive.Attrs) {
	m, err := readMap(context.Background(), v, e)
	if err != nil {
		return nil
	}
	if m.ground != nil {
		cells, heights := m.ground.Heights.Rect.Size(), m.ground.Heights.Pix
		facts = facts.With("Pixels", fmt.Sprintf("%d × %d", 16*cells.X, 16*cells.Y))
		facts = facts.With("Heights", fmt.Sprintf("%d to %d", slices.Min(heights), slices.Max(heights)))
		facts = facts.With("Sea level", strconv.Itoa(m.ground.SeaLevel))
		facts = facts.With("Features", strings.Join(m.ground.Features, ", "))
	}
	if m.terrainErr != nil {
		facts = facts.With("No terrain", m.terrainErr.Error())
	}
	if m.minimapErr != nil {
		facts = facts.With("No minimap", m.minimapErr.Error())
	}
	return facts.With("Colours", m.colors)
}

// showMap gives each part as a sequence of its own.
func showMap(ctx context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
	m, err := readMap(ctx, v, e)
	if err != nil {
		return nil, err
	}
	p := &picture.Picture{Encoding: "PAL8", Note: m.colors}
	add := func(name string, img *image.NRGBA, whole *picture.Mosaic) {
		p.Frames = append(p.Frames, picture.Frame{Sequence: name, Mips: []*image.NRGBA{img}, Whole: whole})
	}
	if m.terrain != nil {
		add("Map", m.terrain.Overview(overviewSide), m.terrain)
	}
	if m.minimap != nil {
		add("Minimap", m.minimap.Image(), nil)
	}
	if m.ground != nil {
		heights := image.NewNRGBA(m.ground.Heights.Rect)
		draw.Draw(heights, heights.Rect, m.ground.Heights, image.Point{}, draw.Src)
		add("Heights", heights, nil)
	}
	return asset.Picture{Picture: p}, nil
}

func exportMap(ctx context.Context, v *asset.View, e *archive.Entry, _ asset.ExportOptions) (asset.Conversion, error) {
	m, err := readMap(ctx, v, e)
	if err != nil {
		return asset.Conversion{}, err
	}
	c := asset.Conversion{WithRaw: m.minimap == nil}
	add := func(ending string, write func(io.Writer) error) {
		c.Files = append(c.Files, asset.Series(ending, write)...)
	}
	if m.minimap != nil {
		add(".png", func(w io.Writer) error { return imagefile.WritePNG(w, m.minimap.Image()) })
	} else {
		c.Notes.Warn(asset.Unconverted, e.Key, "exported without its minimap: %v", m.minimapErr)
	}
	if m.terrain != nil {
		add(terrainEnding, func(w io.Writer) error {
			return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, m.terrain)
		})
	} else {
		c.Notes.Warn("terrain-missing", e.Key, "exported without its terrain: %v", m.terrainErr)
	}
	if m.ground != nil {
		add(heightsEnding, func(w io.Writer) error { return bmp.Encode(w, m.ground.Heights) })
	}
	return c, nil
}
