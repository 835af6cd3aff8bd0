package annihilation

import (
	"context"
	"fmt"
	"image"
	"image/color"
	"slices"
	"strconv"
	"strings"
	"sync"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/pictures"
	"rummage/app/internal/content/scenes"
	"rummage/formats/archive"
	"rummage/formats/gaf"
	"rummage/formats/model"
	"rummage/formats/threedo"
)

func modelRow() *asset.Type {
	row := scenes.Row(loadModel, loadModel)
	row.Describe = describeModel
	row.Palettes = palettes
	row.Uses = modelUses
	show := row.Decode
	row.Decode = func(ctx context.Context, v *asset.View, e *archive.Entry) (asset.Value, error) {
		value, err := show(ctx, v, e)
		scene := value.(asset.Scene)
		if palette, _ := modelPalette(v, e); slices.Equal(palette, greys) {
			scene.Notice = "the game's palette was not found: see View > Choose a palette"
		}
		return scene, err
	}
	return row
}

func readModel(e *archive.Entry, palette color.Palette) (*model.Scene, error) {
	data, err := e.Data.Bytes()
	if err != nil {
		return nil, err
	}
	return threedo.Decode(data, palette)
}

func loadModel(ctx context.Context, v *asset.View, e *archive.Entry) (*model.Scene, error) {
	palette, _ := modelPalette(v, e)
	scene, err := readModel(e, palette)
	if err != nil {
		return nil, err
	}
	sheets := texturesOf.Of(v)
	return scene, scenes.AddTextures(ctx, scene, func(name string) *image.NRGBA {
		_, found := sheets.find(name)
		return found.colored(palette)
	})
}

func describeModel(v *asset.View, e *archive.Entry) (facts archive.Attrs) {
	scene, err := readModel(e, nil)
	if err != nil {
		return nil
	}
	var pieces []string
	for _, instance := range scene.Instances {
		pieces = append(pieces, instance.Name)
	}
	for _, marker := range scene.Markers {
		pieces = append(pieces, marker.Name)
	}
	_, source := modelPalette(v, e)
	facts = facts.With("Triangles", strconv.Itoa(scene.Triangles()))
	return facts.With("Pieces", fmt.Sprintf("%d: %s", len(pieces), strings.Join(pieces, ", "))).With("Colours", source)
}

// modelUses lists each GAF once, with the textures that it supplies.
func modelUses(v *asset.View, _ *archive.Contents, e *archive.Entry) (references []asset.Reference) {
	scene, err := readModel(e, nil)
	if err != nil {
		return nil
	}
	sheets := texturesOf.Of(v)
	var lacking []asset.Reference
	for _, name := range scenes.TextureNames(scene) {
		holder, _ := sheets.find(strings.ToLower(name))
		if holder.Entry == nil {
			lacking = append(lacking, missing("", name, "gaf", "texture"))
			continue
		}
		isHolder := func(r asset.Reference) bool { return r.Archive == holder.archive && r.Key == holder.Key }
		if at := slices.IndexFunc(references, isHolder); at >= 0 {
			references[at].How = "textures"
		} else {
			references = append(references, holder.refer("texture "+name))
		}
	}
	return append(references, lacking...)
}

// modelPalette is that of the unit's side in Kingdoms, and else the one that a picture would have.
func modelPalette(v *asset.View, e *archive.Entry) (palette color.Palette, source string) {
	if f, found := sidePalette(v, e); found && v.Palette == nil {
		if palette, err := pictures.ReadPalette(f.Data); err == nil {
			return palette, fmt.Sprintf("The colours are from %s.", f.Key)
		}
	}
	return findPalette(v, e)
}

// sidePalette goes by the unit's FBI. A wreck or a missile has none, but its name starts as its side's do.
func sidePalette(v *asset.View, e *archive.Entry) (f file, found bool) {
	all, definitions := filesOf.Of(v), catalogueOf.Of(v)
	name := asset.LowerStem(e.Name)
	for _, side := range definitions.sides() {
		prefix, palette := strings.ToLower(side.get("nameprefix")), side.get("palette")
		if prefix == "" || palette == "" {
			continue
		}
		own := definitions.sideOf()[name]
		if strings.EqualFold(own, prefix) || own != "" && strings.EqualFold(own, side.get("name")) ||
			own == "" && strings.HasPrefix(name, prefix) {
			if f, found = all.find("palettes", palette); !found {
				f, found = all.find("palettes", asset.Stem(palette)+".pcx")
			}
			return f, found
		}
	}
	return f, false
}

// texture is the first frame of a sequence. If it is indexed, each pixel's red is its colour number.
type texture struct {
	pixels  *image.NRGBA
	indexed bool
}

func (t texture) colored(palette color.Palette) *image.NRGBA {
	if !t.indexed {
		return t.pixels
	}
	var colors [256]color.NRGBA
	for i, c := range palette[:min(len(palette), len(colors))] {
		colors[i] = color.NRGBAModel.Convert(c).(color.NRGBA)
	}
	img := image.NewNRGBA(t.pixels.Rect)
	for at := 0; at < len(img.Pix); at += 4 {
		c := colors[t.pixels.Pix[at]]
		copy(img.Pix[at:], []byte{c.R, c.G, c.B, t.pixels.Pix[at+3]})
	}
	return img
}

// sheet is a GAF under textures/, which is decoded once and only if need be.
type sheet struct {
	file
	textures func() map[string]texture
}

type sheets []sheet

var texturesOf = asset.Memo[sheets]{Make: func(v *asset.View) (all sheets) {
	for _, f := range filesOf.Of(v).under("textures", "gaf") {
		all = append(all, sheet{f, sync.OnceValue(func() map[string]texture { return texturesIn(f.Entry) })})
	}
	return all
}}

// find takes a name in lower case.
func (all sheets) find(name string) (file, texture) {
	for _, s := range all {
		if t, found := s.textures()[name]; found {
			return s.file, t
		}
	}
	return file{}, texture{}
}

func texturesIn(e *archive.Entry) map[string]texture {
	data, _ := e.Data.Bytes() // then it does not decode
	decoded, err := gaf.Decode(data, greys)
	if err != nil {
		return nil
	}
	textures := map[string]texture{}
	for _, frame := range slices.Backward(decoded.Frames) {
		indexed := strings.Contains(decoded.Encoding, "PAL8") && isGrey(frame.Mips[0])
		textures[strings.ToLower(frame.Sequence)] = texture{frame.Mips[0], indexed}
	}
	return textures
}
