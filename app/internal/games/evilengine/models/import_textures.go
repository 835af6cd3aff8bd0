package models

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"iter"
	"regexp"
	"slices"
	"strings"

	"rummage/app/internal/asset"
	"rummage/app/internal/content/rigs"
	"rummage/app/internal/games/evilengine/textures"
	"rummage/formats/archive"
	"rummage/formats/hip"
	"rummage/formats/imagefile"
	"rummage/formats/model"
	"rummage/formats/rw/clump"
)

func partsOf(scene *model.Scene) iter.Seq[*model.Part] {
	return func(yield func(*model.Part) bool) {
		for _, instance := range scene.Instances {
			for i := range instance.Mesh.Parts {
				if !yield(&instance.Mesh.Parts[i]) {
					return
				}
			}
		}
	}
}

// newTexture is a picture that came with a model, under the name that its materials ask for.
type newTexture struct {
	name   string
	pixels *image.NRGBA
}

// nameTextures gives each material the name of a texture that the game can find, and lists the pictures.
// A material with no picture keeps its name only if that is a texture's: an export leaves a missing one so.
func (m *modelImport) nameTextures(scene *model.Scene) (found []newTexture) {
	for part := range partsOf(scene) {
		material := &part.Material
		if material.Texture == nil {
			material.TextureName = m.knownName(material.TextureName)
			continue
		}
		at := slices.IndexFunc(found, func(t newTexture) bool { return t.pixels == material.Texture })
		if at < 0 {
			at = len(found)
			name := m.freeName(material.TextureName, material.Texture, found)
			found = append(found, newTexture{name, material.Texture})
		}
		material.TextureName = found[at].name
	}
	return found
}

var (
	// nameEndings are what files, exports and modelling programs put after a texture's name.
	nameEndings = regexp.MustCompile(`(?i)(\.rw3)?(\.[0-9A-F]{8})?(\.(png|jpe?g|webp|tga|bmp|dds|tiff?))?(\.\d{3})?$`)
	// noName is what a program calls a picture that its user has not named.
	noName   = regexp.MustCompile(`(?i)^((image|texture|untitled|material)[ _]?\d*|_*)$`)
	notPlain = regexp.MustCompile(`[^A-Za-z0-9_.-]`)
)

// knownName is the texture of the old model or of the library that a name stands for, or "".
func (m *modelImport) knownName(name string) string {
	used, _ := clump.TextureNames(m.bytes) // a damaged model uses none
	for _, name := range []string{name, nameEndings.ReplaceAllString(name, "")} {
		if at := slices.IndexFunc(used, func(other string) bool { return strings.EqualFold(other, name) }); at >= 0 {
			return used[at]
		}
		if name != "" && !noName.MatchString(name) && asset.Resolve(m.library, TextureKey(name)).Type == "RWTX" {
			return name
		}
	}
	return ""
}

// freeName is the name under which a picture can be found: its own, unless that belongs to
// another picture of the file, or to something that cannot be replaced from this archive.
func (m *modelImport) freeName(name string, pixels *image.NRGBA, taken []newTexture) string {
	const longest = 31 - len(textures.Suffix) // an asset's name is cut there
	known := m.knownName(name)
	stem := notPlain.ReplaceAllString(nameEndings.ReplaceAllString(name, ""), "_")
	if noName.MatchString(stem) {
		stem = notPlain.ReplaceAllString(asset.Stem(m.entry.Name), "_") + "_skin"
	}
	name = cmp.Or(known, stem[:min(len(stem), longest)])
	for number := 2; ; number++ {
		holder := asset.Resolve(m.library, TextureKey(name))
		free := holder.Archive == asset.Nowhere || holder.Archive == 0 && holder.Type == "RWTX" ||
			m.draft.Format != hip.Format || samePicture(m.texture(name).pixels, pixels)
		if free && !slices.ContainsFunc(taken, func(t newTexture) bool { return strings.EqualFold(t.name, name) }) {
			return name
		}
		ending := fmt.Sprint("_", number)
		name = stem[:min(len(stem), longest-len(ending))] + ending
	}
}

// samePicture allows for the colour under clear pixels, which programs do not keep.
func samePicture(a, b *image.NRGBA) bool {
	if a == nil || a.Rect != b.Rect || len(a.Pix) != len(b.Pix) {
		return false
	}
	for at := 0; at < len(a.Pix); at += 4 {
		if a.Pix[at+3]|b.Pix[at+3] != 0 && !bytes.Equal(a.Pix[at:at+4], b.Pix[at:at+4]) {
			return false
		}
	}
	return true
}

// takeTextures adds or replaces those that the library lacks or has otherwise. One that fails stops no other.
func (m *modelImport) takeTextures(found []newTexture, o asset.ImportOptions) (notes asset.Notes) {
	for _, t := range found {
		switch {
		case m.ctx.Err() != nil || samePicture(m.texture(t.name).pixels, t.pixels):
		case o.LeaveTextures || m.draft.Format != hip.Format:
			notes.Tell(asset.PassedOver, "Its texture %s was left out.", t.name)
		default:
			said, err := m.takeTexture(t, o)
			if err != nil {
				notes.Warn("texture-failed", m.entry.Key, "Its texture %s could not be taken in: %v.", t.name, err)
			}
			notes = append(notes, said...)
		}
	}
	return notes
}

func (m *modelImport) takeTexture(t newTexture, o asset.ImportOptions) (notes asset.Notes, err error) {
	var png bytes.Buffer
	if err := imagefile.WritePNG(&png, t.pixels); err != nil {
		return nil, err
	}
	row, files := textures.Row(), []asset.File{{Name: t.name + ".png", Data: archive.FromBytes(png.Bytes())}}
	e := m.draft.Entry(TextureKey(t.name))
	if e == nil {
		added, err := row.Add(m.ctx, m.draft, archive.Entry{Name: t.name + textures.Suffix, Type: "RWTX"}, files, o)
		if err != nil {
			return nil, err
		}
		notes.Tell(asset.TextureTaken, "Added the texture %s.", added.Name)
		return append(notes, added.Notes...), nil
	}
	said, err := row.Replace(m.ctx, m.draft, e, files, o)
	if err != nil || m.draft.Entry(e.Key).Data == e.Data {
		return nil, err
	}
	if others := m.otherUsers(t.name); others != nil {
		notes.Warn(asset.TextureTaken, m.entry.Key, "Replaced the texture %s, which is also on %s.",
			e.Name, rigs.Some(others))
	} else {
		notes.Tell(asset.TextureTaken, "Replaced the texture %s.", e.Name)
	}
	return append(notes, said...), nil
}

func (m *modelImport) otherUsers(texture string) (names []string) {
	for _, e := range m.draft.Entries() {
		if e.Key == m.entry.Key || e.Type != "MODL" && !isTerrain(e) {
			continue
		}
		data, _ := e.Data.Bytes() // unreadable, it uses none
		used, _ := clump.TextureNames(data)
		if slices.ContainsFunc(used, func(name string) bool { return strings.EqualFold(name, texture) }) {
			names = append(names, e.Name)
		}
	}
	return names
}
