package layout

import (
	"maps"
	"math/rand/v2"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/hip"
)

// Archive holds one asset, whose ID is 1.
func Archive(game, platform, typeCode string, data []byte) (*archive.Contents, *archive.Entry) {
	c := &archive.Contents{Format: hip.Format, Game: game, Platform: platform}
	e := &archive.Entry{Key: hip.Key(1), Name: "it", Type: typeCode, Data: archive.FromBytes(data)}
	c.Put(e)
	return c, e
}

// Sample is the least asset of zeros that a layout fits.
type Sample struct {
	Type, Game, Platform string
	Data                 []byte
}

// Samples has one for each type and class, game and byte order. Data is nil where none was found.
func Samples() []Sample {
	var all []Sample
	for _, game := range []string{hip.Scooby, hip.BFBB, hip.Movie, hip.Underminer} {
		for _, platform := range []string{hip.GameCube, hip.Xbox} {
			for _, typeCode := range slices.Sorted(maps.Keys(declared().types)) {
				all = append(all, least(Sample{Type: typeCode, Game: game, Platform: platform}, 0))
			}
			for _, class := range slices.Sorted(maps.Keys(declared().classes)) {
				all = append(all, least(Sample{Type: "DYNA", Game: game, Platform: platform}, class))
			}
		}
	}
	return all
}

func least(sample Sample, class uint32) Sample {
	data, order := make([]byte, 600), hip.ByteOrder(sample.Platform)
	if class != 0 {
		order.PutUint32(data[8:], class)
		order.PutUint16(data[12:], 3)
	}
	s := &Sheet{typeCode: sample.Type, era: eraOf(sample.Game), order: order}
	for size := 4; size <= len(data) && sample.Data == nil; size += 4 {
		s.data = data[:size]
		if s.lay(declared().types[sample.Type], usual) == nil {
			sample.Data = s.data
		}
	}
	return sample
}

// Scramble gives a sheet's lists some items, and its fields and padding random values.
func (s *Sheet) Scramble(random *rand.Rand) {
	for _, l := range slices.Clone(s.Lists) {
		for range random.IntN(3) {
			_ = s.Append(l.Path) // some have a fixed length
		}
	}
	for at := 0; at < len(s.Fields); at++ {
		switch f := s.Fields[at]; {
		case f.Locked:
		case f.Meaning == OneOf:
			_ = s.SetBits(&f, f.Names[random.IntN(len(f.Names))].Value) // not every game has every one
		default:
			s.put(&f, random.Uint32())
		}
	}
	for _, gap := range s.Gaps() {
		for at := range gap.Size {
			s.data[gap.Offset+at] = byte(random.Uint32())
		}
	}
	s.fit()
}
