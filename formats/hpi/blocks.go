package hpi

import (
	"cmp"
	"slices"

	"rummage/formats/archive"
	"rummage/formats/internal/wire"
)

func (s *source) blocks() []*archive.Block {
	var root archive.Block
	_, _ = parse(s.file, &root) // a file that fails by now shows as far as it was read
	end := s.describeData(&root)
	for _, table := range s.tables {
		end = max(end, table.to)
	}
	s.describeTrailer(&root, end)
	slices.SortStableFunc(root.Children, byOffset)
	return root.Children
}

func byOffset(a, b *archive.Block) int { return cmp.Compare(a.Offset, b.Offset) }

// plainChild adds a block that is shown with the header's key undone.
func (s *source) plainChild(root *archive.Block, name string, at span) *archive.Block {
	block := root.Child(name, name, at.from, at.size())
	if block != nil && s.key.scrambles() {
		block.Source = s.plain
	}
	return block
}

func (s *source) describeData(root *archive.Block) (end int64) {
	var data *archive.Block
	for _, e := range s.contents.Entries() {
		r := s.byData[e.Data]
		if r.size == 0 || e.Data.Err() != nil {
			continue
		}
		if data == nil {
			data = s.plainChild(root, "Data", span{})
		}
		extent, _ := s.extent(r)
		end = max(end, extent.to)
		block := data.Child("File", "Data: "+e.Key, extent.from, extent.size())
		if r.isStored() {
			continue
		}
		rooms, _ := s.rooms(r, block)
		for _, room := range rooms {
			if _, err := parseChunk(s.plain, room, block); err != nil {
				break // Verify tells why
			}
		}
	}
	if data != nil {
		slices.SortStableFunc(data.Children, byOffset)
		data.Offset = data.Children[0].Offset
		data.Size = end - data.Offset
	}
	return end
}

func (s *source) describeTrailer(root *archive.Block, from int64) {
	const longestCredit = 1024
	size := s.file.Size() - from
	if size <= 0 {
		return
	}
	block := root.Child("Trailer", "Trailer", from, size)
	if !s.hasLine || size > longestCredit {
		return
	}
	raw, _ := s.file.Slice(from, size).Bytes()
	c := wire.NewCursor(raw, from, le, block)
	if s.signed {
		c.Bytes("signature", len(raw)-lineSize)
	} else if len(raw) > lineSize {
		c.Text("packer's credit", len(raw)-lineSize)
	}
	c.Text("copyright", lineSize)
}
