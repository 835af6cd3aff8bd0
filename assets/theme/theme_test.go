package theme

import (
	"image/color"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	fynetheme "fyne.io/fyne/v2/theme"
)

// contrast is the ratio that the Web Content Accessibility Guidelines define.
func contrast(a, b color.NRGBA) float64 {
	linear := func(v uint8) float64 {
		if v <= 10 {
			return float64(v) / 255 / 12.92
		}
		return math.Pow((float64(v)/255+0.055)/1.055, 2.4)
	}
	luminance := func(c color.NRGBA) float64 {
		return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B) + 0.05
	}
	return max(luminance(a), luminance(b)) / min(luminance(a), luminance(b))
}

func TestTextIsLegible(t *testing.T) {
	for _, p := range []Palette{light, dark} {
		for _, ink := range []color.NRGBA{p.Text, p.Muted, p.Accent, p.Changed, p.Good, p.Bad} {
			for _, ground := range []color.NRGBA{p.Background, p.Surface, p.OnAccent} {
				if ratio := contrast(ink, ground); ratio < 4.5 {
					t.Errorf("%v on %v has a contrast of %.2f", ink, ground, ratio)
				}
			}
		}
	}
}

func TestOnlySystemFollowsTheSystem(t *testing.T) {
	for choice, want := range map[Choice][2]Palette{System: {light, dark}, "": {light, dark}, Light: {light, light}, Dark: {dark, dark}} {
		for i, system := range []fyne.ThemeVariant{fynetheme.VariantLight, fynetheme.VariantDark} {
			if got := New(choice).Color(fynetheme.ColorNameBackground, system); got != want[i].Background {
				t.Errorf("%q on system variant %d: %v", choice, system, got)
			}
		}
	}
}

func TestIconsStandOutInBothVariants(t *testing.T) {
	app := test.NewTempApp(t)
	for _, choice := range []Choice{Light, Dark} {
		app.Settings().SetTheme(New(choice))
		for _, icon := range []fyne.Resource{
			PictureIcon, SoundIcon, SoundTableIcon, TextIcon, ModelIcon, ObjectIcon, LevelIcon, ArchiveIcon, OtherIcon,
			LayerIcon, FolderIcon, BlockIcon, AlphaIcon, CheckerboardIcon, CompareIcon, DropIcon, ExportIcon, FitIcon,
			LoopIcon, ReplaceIcon, WireframeIcon,
		} {
			drawn := canvas.NewImageFromResource(icon)
			drawn.Resize(fyne.NewSquareSize(16))
			drawn.Refresh()
			side, bold := drawn.Image.Bounds().Dx(), 0
			for i := range side * side {
				c := color.NRGBAModel.Convert(drawn.Image.At(i%side, i/side)).(color.NRGBA)
				if c.A > 0xc0 && contrast(c, Colors().Background) >= 3 {
					bold++
				}
			}
			if share := float64(bold) / float64(side*side); share < 0.05 || share > 0.7 {
				t.Errorf("%s: %.0f%% of %s stands out", choice, 100*share, icon.Name())
			}
		}
	}
}
