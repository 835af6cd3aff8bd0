package hip

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"rummage/formats/archive"
)

// The attributes of assets, layers and the archive, besides those of the header.
const (
	flagsAttr  = "flags"
	sourceAttr = "source"

	layerNameAttr     = "name"
	layerChecksumAttr = "checksum"

	layerAlignmentAttr = "layer alignment"
	emptyPaddingAttr   = "padded when empty"
	trailerAttr        = "trailer"
)

func read(file *archive.Data, _ string) (*archive.Archive, error) {
	d, err := parse(file, nil)
	if err != nil {
		return nil, err
	}
	contents := d.contents()
	byData := sync.OnceValue(d.byData)
	return &archive.Archive{
		Contents: contents,
		Problems: d.problems,
		Write:    d.write,
		Verify:   func(e *archive.Entry) []archive.Problem { return verify(e, byData()[e.Data]) },
		Blocks: func() []*archive.Block {
			var root archive.Block
			_, _ = parse(file, &root) // it was parsed once; what can be read now is shown
			return root.Children
		},
	}, nil
}

func (d *directory) byData() map[*archive.Data]*assetHeader {
	headers := make(map[*archive.Data]*assetHeader, len(d.assets))
	for _, a := range d.assets {
		headers[a.entry.Data] = a
	}
	return headers
}

func verify(e *archive.Entry, stored *assetHeader) []archive.Problem {
	sum, err := checksum(e.Data)
	switch {
	case err != nil:
		return []archive.Problem{archive.Errorf(e.Key, "%v", err)}
	case stored != nil && stored.checksumAt > 0 && sum != stored.checksum:
		return []archive.Problem{archive.Warningf(e.Key, "the checksum is stale, which the game ignores")}
	}
	return nil
}

func (d *directory) contents() *archive.Contents {
	c := &archive.Contents{Format: Format, Attrs: d.header.attrs(), Places: make([]archive.Place, len(d.layers))}
	if int(d.counts.assets) != len(d.assets) || int(d.counts.layers) != len(d.layers) {
		d.fail("the header counts %d assets in %d layers, but the directory holds %d in %d",
			d.counts.assets, d.counts.layers, len(d.assets), len(d.layers))
	}
	for at, l := range d.layers {
		c.Places[at] = d.place(at, l)
	}
	c.SetEntries(d.entries(c.Places))
	c.Game, c.Platform = d.game(), d.platform()
	for at, l := range d.layers {
		d.checkSpan(c.Places[at], l)
	}

	if d.layerAlignment(c.Platform) != platformAlignment(c.Platform) {
		c.Attrs = c.Attrs.With(layerAlignmentAttr, strconv.FormatInt(d.layerAlignment(c.Platform), 10))
	}
	if len(d.assets) == 0 && d.dataEnd > d.dataStart {
		c.Attrs = c.Attrs.With(emptyPaddingAttr, "yes")
	}
	c.Attrs = c.Attrs.With(trailerAttr, hex.EncodeToString(d.trailer))
	return c
}

// checkSpan: the game reads as much of a layer as its sizes and plus values add up to, yet finds assets by offset.
func (d *directory) checkSpan(layer archive.Place, l *layerHeader) {
	if len(l.members) == 0 || layer.Type == soundLayer || layer.Type == cutsceneLayer || layer.Type == streamedLayer {
		return
	}
	var sum int64
	for _, a := range l.members {
		sum += int64(a.size) + int64(a.plus)
	}
	end := int64(l.members[0].offset) + archive.RoundUp(sum, 2048)
	if at := slices.IndexFunc(l.members, func(a *assetHeader) bool { return a.size > 0 && a.end() > end }); at >= 0 {
		d.problems = append(d.problems, archive.Warningf(l.members[at].entry.Key,
			"its layer has gaps that no header counts, so the game stops reading before it; "+
				"a save that adds to the archive or changes a size closes them"))
	}
}

func (d *directory) place(at int, l *layerHeader) archive.Place {
	p := layerOfNumber(l.kind, d.header.isLater())
	p.ID = strconv.Itoa(at)
	if l.checksum != unused {
		p.Attrs = p.Attrs.With(layerChecksumAttr, fmt.Sprintf("0x%08X", l.checksum))
	}
	if d.editor != nil && d.editor.layerNames[uint32(at)] != "" {
		name := d.editor.layerNames[uint32(at)]
		p.Attrs, p.Name = p.Attrs.With(layerNameAttr, name), p.Name+": "+name
	}
	return p
}

// entries lists the assets layer by layer, then any that no layer claims.
func (d *directory) entries(places []archive.Place) []*archive.Entry {
	all := make([]archive.Entry, len(d.assets))
	unclaimed := make(map[uint32][]*assetHeader, len(d.assets))
	shared := map[likeness]*archive.Entry{}
	for at, a := range d.assets {
		a.entry = &all[at]
		d.fillEntry(a, shared)
		if earlier := unclaimed[a.id]; earlier == nil {
			unclaimed[a.id] = d.assets[at : at+1 : at+1]
		} else {
			unclaimed[a.id] = append(earlier, a)
			a.entry.Key += "#" + strconv.Itoa(len(earlier)+1)
			d.problems = append(d.problems, archive.Warningf(a.entry.Key, "another asset has the same ID"))
		}
		if err := a.entry.Data.Err(); err != nil {
			d.problems = append(d.problems, archive.Errorf(a.entry.Key, "%v", err))
		}
	}
	entries := make([]*archive.Entry, 0, len(all))
	for at, l := range d.layers {
		l.members = slices.Grow(l.members, len(l.ids))
		for _, id := range l.ids {
			headers := unclaimed[id]
			if len(headers) == 0 {
				d.fail("layer %d lists the asset %s, which has no header of its own", at, Key(id))
				continue
			}
			unclaimed[id], l.members = headers[1:], append(l.members, headers[0])
			headers[0].entry.Place = places[at].ID
			entries = append(entries, headers[0].entry)
		}
	}
	for _, a := range d.assets {
		if a.entry.Place == "" {
			entries = append(entries, a.entry)
			d.problems = append(d.problems, archive.Warningf(a.entry.Key, "it is in no layer, so the game never loads it"))
		}
	}
	return entries
}

// likeness is what thousands of assets have in common: type, flags and alignment.
type likeness [3]uint32

// fillEntry describes an asset. Those that are alike share their type's strings and their Attrs.
func (d *directory) fillEntry(a *assetHeader, shared map[likeness]*archive.Entry) {
	like := likeness{bigEndian.Uint32([]byte(a.kind)), a.flags, uint32(a.alignment)}
	pattern := shared[like]
	if pattern == nil {
		code := typeCode(a.kind)
		pattern = &archive.Entry{Type: code, TypeName: typeOf(code).title, Attrs: assetAttrs(a.flags, a.alignment)}
		shared[like] = pattern
	}
	e := a.entry
	e.Key, e.Name, e.Type, e.TypeName = Key(a.id), a.name, pattern.Type, pattern.TypeName
	if e.Attrs = pattern.Attrs; a.source != "" {
		e.Attrs = e.Attrs.With(sourceAttr, a.source)
	}
	e.Data = d.file.Slice(int64(a.offset), int64(a.size))
}

func typeCode(stored string) string {
	return archive.DecodeName([]byte(strings.TrimRight(stored, " \x00")))
}

func assetAttrs(flags uint32, alignment int32) archive.Attrs {
	return archive.Attrs{
		{Name: flagsAttr, Value: fmt.Sprintf("0x%X", flags)},
		{Name: AlignmentAttr, Value: strconv.Itoa(int(alignment))},
	}
}
