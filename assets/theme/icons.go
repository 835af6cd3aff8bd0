package theme

import (
	"bytes"
	"embed"
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	fynetheme "fyne.io/fyne/v2/theme"
)

// The icons are filled shapes on a grid of 16, since Fyne neither scales nor
// recolours strokes.
//
//go:embed icons
var iconFiles embed.FS

// The kinds of entry and group, each in a tint of its own that follows the variant.
var (
	PictureIcon    = kind("picture", 0x2f8a4c, 0x72cc8a)
	SoundIcon      = kind("sound", 0x7a52c7, 0xb79cf5)
	SoundTableIcon = kind("sound-table", 0x7a52c7, 0xb79cf5)
	TextIcon       = kind("text", 0x2b6fc0, 0x7db4f2)
	ModelIcon      = kind("model", 0xcb5436, 0xf59478)
	AnimationIcon  = kind("animation", 0xcb5436, 0xf59478)
	ObjectIcon     = kind("object", 0xb8457f, 0xec8fbd)
	LevelIcon      = kind("level", 0x6b8419, 0xb3cc5c)
	ArchiveIcon    = kind("archive", 0xa56a1c, 0xe6b160)
	OtherIcon      = kind("other", 0x74787f, 0x979ca5)
	LayerIcon      = kind("layer", 0x11847f, 0x4cc4b8)
	FolderIcon     = kind("folder", 0xb07a12, 0xe0b458)
	BlockIcon      = kind("block", 0x5d7290, 0x93a8c6)
)

// Actions and marks, in the colour of text like Fyne's own icons.
var (
	AlphaIcon        = action("alpha")
	BoneIcon         = action("bone")
	CheckerboardIcon = action("checkerboard")
	CompareIcon      = action("compare")
	DropIcon         = action("drop")
	ExportIcon       = action("export")
	FitIcon          = action("fit")
	GroupIcon        = action("group")
	LoopIcon         = action("loop")
	ReplaceIcon      = action("replace")
	WireframeIcon    = action("wireframe")
)

func action(name string) fyne.Resource {
	return fynetheme.NewThemedResource(iconFile("actions/" + name))
}

func kind(name string, onLight, onDark uint32) fyne.Resource {
	file := iconFile("kinds/" + name)
	return &kindIcon{onLight: tint(file, rgb(onLight)), onDark: tint(file, rgb(onDark))}
}

func iconFile(name string) fyne.Resource {
	content, err := iconFiles.ReadFile("icons/" + name + ".svg")
	if err != nil {
		panic(err) // a misspelt name above
	}
	return fyne.NewStaticResource(name+".svg", content)
}

// tint keeps the opacity of each shape, which Fyne's recolouring would flatten.
func tint(icon fyne.Resource, c color.NRGBA) fyne.Resource {
	hex := fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	return fyne.NewStaticResource(hex+icon.Name(), bytes.ReplaceAll(icon.Content(), []byte("currentColor"), []byte(hex)))
}

// kindIcon changes its name with the variant, because Fyne caches drawn icons by name.
type kindIcon struct {
	onLight, onDark fyne.Resource
}

func (k *kindIcon) Name() string    { return k.current().Name() }
func (k *kindIcon) Content() []byte { return k.current().Content() }

func (k *kindIcon) current() fyne.Resource {
	if Colors().dark {
		return k.onDark
	}
	return k.onLight
}
