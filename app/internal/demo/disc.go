package demo

import (
	"rummage/app/internal/demo/internal/art"
	"rummage/app/internal/demo/internal/music"
	"rummage/formats"
	"rummage/formats/archive"
	"rummage/formats/disc"
)

// blankDisc has no program, so it starts in no emulator.
func blankDisc() *archive.Contents { return disc.New(disc.GameCube, "GRME01", "Lighthouse Island") }

const discSettings = `# Where the game starts.
BOOT=RF01
ShowMenuOnBoot=1
`

// fillDisc lays a game out as Heavy Iron's are: a level's HIP and HOP in a folder, and boot.HIP above.
// As there, each level has its own copy of what it uses.
func fillDisc(b *builder) {
	hip := func(name string, fill func(*builder)) {
		b.file(name, func() ([]byte, error) {
			inner := &builder{ctx: b.ctx, draft: formats.Empty("hip-bfbb-gc")}
			fill(inner)
			if inner.err != nil {
				return nil, inner.err
			}
			return archive.Build(inner.draft.Format.Write, inner.draft)
		})
	}
	hip("boot.HIP", func(b *builder) {
		b.texture("gold_coin", small, art.Coin(0))
		b.sound("coin_pickup", music.Pickup())
	})
	hip("li/li01.HIP", func(b *builder) {
		fillIsland(b)
		b.text("flythrough_li01_txt", "Lighthouse Island")
	})
	hip("rf/rf01.HIP", func(b *builder) {
		b.texture("clownfish", small, art.Clownfish)
		b.text("flythrough_rf01_txt", "Coral Reef")
		b.sound("coin_pickup", music.Pickup())
		b.text("diver_greeting", "This archive lies on a disc.{n}Save it, then save the disc.")
	})
	hip("rf/rf01.HOP", func(b *builder) {
		b.texture("beach_starfish", small, art.Starfish)
		b.texture("lagoon", small, art.Lagoon)
		b.texture("gold_coin", small, art.Coin(0))
	})
	hip("rf/rf02.HIP", func(b *builder) {
		b.text("flythrough_rf02_txt", "Sunken Cove")
		b.sound("coin_pickup", music.Pickup())
	})
	hip("rf/rf02.HOP", func(b *builder) {
		b.texture("beach_starfish", small, art.Starfish)
		b.texture("gold_coin", small, art.Coin(0))
	})
	b.textFile("sb.ini", discSettings)
}
