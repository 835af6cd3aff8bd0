package tnt

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"slices"
	"testing"

	"rummage/formats/picture"
	pt "rummage/formats/picture/testdata/picturetest"
	"rummage/internal/samplefile"
)

// colors has red twice, as the game's palette repeats some of its own.
var colors = color.Palette{color.Black, color.White, red, red, color.NRGBA{B: 255, A: 255}}

var red = color.NRGBA{R: 255, A: 255}

// sampleMap is three tiles by one, of which the outer two are alike.
func sampleMap() (data []byte, ground *image.Paletted) {
	ground = image.NewPaletted(image.Rect(0, 0, 96, 32), colors)
	ground.SetColorIndex(1, 2, 1)
	ground.SetColorIndex(65, 2, 1)
	ground.SetColorIndex(63, 31, 3)
	heights := &image.Gray{Pix: []byte{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, Stride: 6, Rect: image.Rect(0, 0, 6, 2)}
	return samplefile.TNT(ground, heights, 5, "Tree1", "Rock"), ground
}

func terrainOf(data []byte) *picture.Mosaic { return pt.Must(pt.Must(Read(data)).Terrain(colors, nil)) }

func TestTerrainEncodesPixelForPixel(t *testing.T) {
	data, ground := sampleMap()
	m := pt.Must(Read(data))
	if m.SeaLevel != 5 || m.Heights.GrayAt(1, 1).Y != 8 || !slices.Equal(m.Features, []string{"Tree1", "Rock"}) {
		t.Errorf("the sea is at %d, the heights are %v and the features %q", m.SeaLevel, m.Heights.Pix, m.Features)
	}
	var file bytes.Buffer
	pt.Check(t, png.Encode(&file, terrainOf(data)))
	if !bytes.Equal(pt.Must(png.Decode(&file)).(*image.Paletted).Pix, ground.Pix) {
		t.Error("the PNG differs from the ground")
	}
	small := terrainOf(data).Overview(48)
	if small.Rect.Dx() != 48 || small.NRGBAAt(32, 1).G != 63 || small.NRGBAAt(31, 15) != (color.NRGBA{R: 63, A: 255}) {
		t.Errorf("the overview is %v, with %v and %v", small.Rect, small.NRGBAAt(32, 1), small.NRGBAAt(31, 15))
	}
	data[64] = 2
	_, err := pt.Must(Read(data)).Terrain(colors, nil)
	pt.Refused(t, err, "tile 2")
	data[5], data[9] = 0x0F, 0x0F
	_, err = Read(data)
	pt.Refused(t, err, "truncated")
}

// kingdomsTerrain is two tiles: column 1 of picture 0xABC, and row 1 of the same.
var kingdomsTerrain = pt.Hex("00400000 04000000 02000000 09000000 34000000" + pt.Zeros(12) +
	"3C000000 44000000 46000000" + pt.Zeros(8) + "0102030405060708 BC0A0000 BC0A0000 0100 0001")

func TestKingdomsCutsItsTilesFromPictures(t *testing.T) {
	source := pt.Flat(64, 64, color.NRGBA{A: 255})
	source.SetNRGBA(32, 0, red)
	source.SetNRGBA(1, 33, red)
	var asked []uint32
	m := pt.Must(Read(kingdomsTerrain))
	mosaic := pt.Must(m.Terrain(nil, func(number uint32) (image.Image, error) {
		asked = append(asked, number)
		return source, nil
	}))
	if mosaic.At(0, 0) != red || mosaic.At(33, 1) != red || mosaic.At(32, 0) == red || !slices.Equal(asked, []uint32{0xABC}) {
		t.Errorf("the tiles are wrong, after asking for %X", asked)
	}
	if m.SeaLevel != 9 || m.Heights.GrayAt(3, 1).Y != 8 {
		t.Errorf("the sea is at %d, and the heights are %v", m.SeaLevel, m.Heights.Pix)
	}
	_, err := m.Terrain(nil, func(uint32) (image.Image, error) { return nil, errors.New("gone") })
	pt.Refused(t, err, "gone")
	_, err = ReplaceTerrain(kingdomsTerrain, source, nil)
	pt.Refused(t, err, "Kingdoms")
}

func TestReplace(t *testing.T) {
	data, ground := sampleMap()
	painted := image.NewNRGBA(ground.Rect)
	draw.Draw(painted, ground.Rect, ground, image.Point{}, draw.Src)
	if !bytes.Equal(pt.Must(ReplaceTerrain(data, painted, colors)), data) {
		t.Error("an untouched picture changed the map")
	}
	painted.SetNRGBA(70, 7, color.NRGBA{B: 240, A: 255}) // in a tile that shows twice, so it must part in two
	painted.SetNRGBA(40, 7, color.NRGBA{B: 240, A: 255}) // in one that shows once, whose number is used again
	edited := pt.Must(ReplaceTerrain(data, painted, colors))
	got := terrainOf(edited)
	indices := []byte{got.ColorIndexAt(70, 7), got.ColorIndexAt(6, 7), got.ColorIndexAt(40, 7), got.ColorIndexAt(63, 31)}
	if !bytes.Equal(indices, []byte{4, 0, 4, 3}) || len(edited) != len(data)+tilePixels {
		t.Errorf("the indices are %v, and the file grew by %d", indices, len(edited)-len(data))
	}
	minimap := pt.Must(Decode(data, colors)).Image()
	pt.Near(t, pt.Must(Decode(edited, colors)).Image(), minimap, 60)

	minimap.SetNRGBA(3, 4, red)
	edited = pt.Must(ReplaceMinimap(edited, minimap, colors))
	pt.Near(t, pt.Must(Decode(edited, colors)).Image(), minimap, 60)

	edited = pt.Must(ReplaceHeights(edited, pt.Flat(6, 2, color.NRGBA{R: 77, G: 77, B: 77, A: 255})))
	if m := pt.Must(Read(edited)); !bytes.Equal(m.Heights.Pix, bytes.Repeat([]byte{77}, 12)) || len(m.Features) != 2 {
		t.Errorf("the heights are %v, and the features %q", m.Heights.Pix, m.Features)
	}
	_, err := ReplaceHeights(data, minimap)
	pt.Refused(t, err, "6×2")
}

func FuzzTerrain(f *testing.F) {
	data, _ := sampleMap()
	f.Add(data[:len(data)-252*252])
	f.Add(kingdomsTerrain)
	source := pt.Flat(40, 40, red)
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Read(data)
		if err != nil {
			return
		}
		pt.Must(ReplaceHeights(data, m.Heights))
		mosaic, err := m.Terrain(colors, func(uint32) (image.Image, error) { return source, nil })
		if err == nil && mosaic.Overview(64).Rect.Empty() {
			t.Error("the overview is empty")
		}
	})
}
