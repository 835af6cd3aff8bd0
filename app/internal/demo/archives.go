package demo

import (
	"image"
	"time"

	"rummage/app/internal/demo/internal/art"
	"rummage/app/internal/demo/internal/island"
	"rummage/app/internal/demo/internal/music"
	"rummage/formats/gaf"
	"rummage/formats/pcx"
	"rummage/formats/picture"
	"rummage/formats/tga"
	"rummage/formats/vbm"
)

// The sides of pictures, in pixels.
const small, large = 128, 256

// fillIsland names its pictures so that a gallery, which sorts by name, shows them before the level's plain ones.
func fillIsland(b *builder) {
	b.texture("evening_light", large, art.Sunset)
	b.texture("clownfish", small, art.Clownfish)
	b.texture("harbour_tiles", small, art.Tiles)
	b.texture("aurora", large, art.Aurora)
	b.texture("compass", small, art.Compass)
	b.texture("island_chart", large, art.Chart)
	b.texture("jellyfish", small, art.Jellyfish(0))
	b.texture("coral_reef", large, art.Reef)
	b.texture("gold_coin", small, art.Coin(0))
	b.texture("glass_window", small, art.StainedGlass)
	b.texture("lifebuoy", small, art.Lifebuoy)
	b.texture("balloons", large, art.Dawn)
	b.texture("beach_starfish", small, art.Starfish)
	b.texture("banner_waves", small, art.Waves)
	b.texture("fresh_orange", small, art.Orange)
	b.texture("lagoon", small, art.Lagoon)
	b.texture("beach_shell", small, art.Scallop)
	b.texture("clay_tiles", small, art.RoofTiles)
	b.step("the level", func() error { return island.Build(b.draft, b.addTexture) })

	b.sound("island_theme", music.Theme())
	b.sound("door_chime", music.Chime())
	b.sound("coin_pickup", music.Pickup())
	b.sound("treasure_found", music.Fanfare())
	b.sound("secret_harp", music.Harp())

	b.text("welcome", "Welcome to {c:r=255;g=201;b=60}Lighthouse Island{~:c}!{n}Drop a picture on a texture, or a sound on a sound, to replace it.")
	b.text("keeper_greeting", "Ahoy! I keep the light here.{n}The door is shut, but that {c:r=226;g=73;b=63}red button{~:c} looks promising.")
	b.text("keeper_hint", "The door stays open for eight seconds.{n}Waddle quickly!")
	b.text("sign_ferry", "{c:r=47;g=168;b=160}FERRY{~:c}{n}To the reef and the harbour.{n}Penguins ride free.")
}

func fillReef(b *builder) {
	b.texture("coral_reef", small, art.Reef)
	b.texture("clownfish", small, art.Clownfish)
	b.texture("beach_starfish", small, art.Starfish)
	b.texture("lagoon", small, art.Lagoon)
	b.sound("surf", music.Surf())
	b.sound("pearl_pickup", music.Pickup())
	b.text("reef_welcome", "Welcome to the {c:r=56;g=208;b=208}reef{~:c}.{n}Please do not tickle the starfish.")
}

func fillHarbour(b *builder) {
	b.texture("evening_light", small, art.Sunset)
	b.texture("harbour_tiles", small, art.Tiles)
	b.texture("lifebuoy", small, art.Lifebuoy)
	b.texture("clay_tiles", small, art.RoofTiles)
	b.sound("ships_bell", music.ShipsBell())
	b.sound("ferry_arrives", music.Fanfare())
	b.cutscene("ferry_leaves", music.Harp())
	b.text("harbour_welcome", "Welcome to the {c:r=244;g=172;b=44}harbour{~:c}.{n}The ferry leaves at four bells.")
}

const creatureTable = `// What lives in the lagoon.
#Creatures

$Name:    "Jellyfish"
$Bitmap:  "jellyfish.vbm"
$Sound:   "ripple.wav"
$Speed:   0.4

$Name:    "Clownfish"
$Bitmap:  "clownfish.tga"
$Speed:   2.5

$Name:    "Sea snake"
$Mesh:    "sea_snake.vcm"
$Swim:    "sea_snake_swim.mvf"

#End
`

func fillLagoon(b *builder) {
	still := func(name string, side int, p art.Picture) {
		b.file(name, func() ([]byte, error) { return tga.Encode(p.Image(side, side)) })
	}
	b.file("jellyfish.vbm", func() ([]byte, error) { return vbm.Encode(animation("", 15, small, art.Jellyfish)) })
	still("clownfish.tga", small, art.Clownfish)
	still("scallop.tga", small, art.Scallop)
	still("loading.tga", large, art.Reef)
	b.soundFile("ripple.wav", music.Harp())
	b.textFile("creatures.tbl", creatureTable)
	addBaths(b, 1)
}

const ferryUnit = `[UNITINFO]
{
	UnitName=FERRY;
	ObjectName=ferry;
	SoundCategory=FERRY;
	Name=Island Ferry;
	Description=Carries penguins and postcards;
	MaxVelocity=1.6;
	TransportCapacity=12;
}
`

func fillVoyage(b *builder) {
	still := func(name string, p art.Picture) {
		b.file(name, func() ([]byte, error) { return pcx.Encode(p.Image(large, large), nil) })
	}
	// A GAF takes its colours from the PCX of the same name.
	coin := animation("spin", 12, 96, art.Coin)
	var colours []byte
	b.file("anims/coin.pcx", func() (_ []byte, err error) {
		colours, err = paletteFile(coin.Image())
		return colours, err
	})
	b.file("anims/coin.gaf", func() ([]byte, error) {
		palette, err := pcx.Palette(colours)
		if err != nil {
			return nil, err
		}
		return gaf.Encode(coin, palette)
	})
	still("bitmaps/chart.pcx", art.Chart)
	still("bitmaps/dawn.pcx", art.Dawn)
	b.soundFile("sounds/bell.wav", music.ShipsBell())
	b.textFile("units/ferry.fbi", ferryUnit)
	addFerry(b)
	b.textFile("briefing.txt", "Sail at dawn, and follow the chart.\nThe treasure lies under the red cross.\n")
}

func fillPostcards(b *builder) {
	b.wiiTexture("aurora", small, art.Aurora)
	b.wiiTexture("dawn", small, art.Dawn)
	b.wiiTexture("waves", small, art.Waves)
	b.wiiTexture("balloon", small, art.Balloon)
}

// animation paints one cycle, at 15 frames a second.
func animation(sequence string, frames, side int, at func(share float64) art.Picture) *picture.Picture {
	p := new(picture.Picture)
	for n := range frames {
		img := at(float64(n)/float64(frames)).Image(side, side)
		p.Frames = append(p.Frames, picture.Frame{Mips: []*image.NRGBA{img}, Delay: time.Second / 15, Sequence: sequence})
	}
	return p
}

// paletteFile is a PCX of one pixel, which carries the colours that suit an image.
func paletteFile(img *image.NRGBA) ([]byte, error) {
	whole, err := pcx.Encode(img, nil)
	if err != nil {
		return nil, err
	}
	palette, err := pcx.Palette(whole)
	if err != nil {
		return nil, err
	}
	return pcx.Encode(image.NewNRGBA(image.Rect(0, 0, 1, 1)), palette)
}
