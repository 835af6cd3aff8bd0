package archive

// Block is a stretch of a file's structure, with the fields that were read from it.
type Block struct {
	Name     string // the tag, or a word: "AHDR", "Header"
	Title    string // in plain words: "Asset header: ice_frozen.RW3"
	Offset   int64  // within Source
	Size     int64
	Source   *Data // what offsets count in, when not the file: a directory once unpacked
	Fields   []Field
	Children []*Block
}

// Field is a named run of bytes.
type Field struct {
	Name   string
	Value  string
	Offset int64 // as the block's
	Size   int64
}

// Child appends a block within b. On a nil block it returns nil, so that one parser
// serves both for opening, which records nothing, and for the inspector.
func (b *Block) Child(name, title string, offset, size int64) *Block {
	if b == nil {
		return nil
	}
	child := &Block{Name: name, Title: title, Offset: offset, Size: size, Source: b.Source}
	b.Children = append(b.Children, child)
	return child
}
