package demo

import (
	"context"
	"image/color"

	"rummage/app/internal/demo/internal/art"
	"rummage/app/internal/demo/internal/baths"
	"rummage/app/internal/demo/internal/ferry"
	"rummage/formats"
	"rummage/formats/archive"
	"rummage/formats/pcx"
	"rummage/formats/tga"
)

func (b *builder) bytesFile(name string, data []byte) {
	b.file(name, func() ([]byte, error) { return data, nil })
}

// addBaths adds a Red Faction level, meshes, an animation and a font.
func addBaths(b *builder, cuts int) {
	texture := func(name string, p art.Picture) {
		b.file(name, func() ([]byte, error) { return tga.Encode(p.Image(small, small)) })
	}
	texture(baths.WallTexture, art.Tiles)
	texture(baths.WaterTexture, art.Lagoon)
	texture(baths.FloorTexture, func(u, v float64) color.NRGBA {
		joint := max(art.Smooth(0.46, 0.49, 0.5-fraction(4*u)), art.Smooth(0.46, 0.49, 0.5-fraction(4*v)))
		return art.Blend(art.Blend(art.RGB(0xE6D8BC), art.RGB(0xCDB995), art.Noise(u, v, 16)), art.RGB(0x9C8A6A), joint)
	})
	texture(baths.SkinTexture, func(u, _ float64) color.NRGBA {
		return art.Blend(art.RGB(0xF4F1E8), art.RGB(0xE2493F), art.Stripes(u))
	})
	b.bytesFile("baths.rfl", baths.Level(cuts))
	b.bytesFile("lifebuoy.v3m", baths.Lifebuoy())
	b.bytesFile("sea_snake.v3c", baths.Snake())
	b.bytesFile("sea_snake_swim.rfa", baths.Swim())
	b.bytesFile("digits.vf", baths.Digits())
}

// Baths is the demo's Red Faction archive with each surface of its level cut into so many faces each
// way, for the bench.
func Baths(ctx context.Context, cuts int) (*archive.Contents, error) {
	b := &builder{ctx: ctx, draft: formats.Empty("vpp")}
	addBaths(b, cuts)
	return b.draft, b.err
}

// Islands is the demo's map at another size, for the bench.
func Islands(cells int) []byte { return ferry.Map(cells) }

func fraction(x float64) float64 { return x - float64(int(x)) }

const ferrySounds = `[FERRY]
{
	select1=bell;
}
`

// addFerry adds what the Total Annihilation unit links to, and a map.
func addFerry(b *builder) {
	b.bytesFile("palettes/PALETTE.PAL", ferry.Palette())
	b.file("textures/boats.gaf", ferry.Textures)
	b.bytesFile("objects3d/ferry.3do", ferry.Model())
	b.file("unitpics/ferry.pcx", func() ([]byte, error) {
		return pcx.Encode(art.Picture(art.Lifebuoy).Image(96, 96), nil)
	})
	b.textFile("gamedata/sound.tdf", ferrySounds)
	b.bytesFile("maps/islands.tnt", ferry.Map(64))
}
