package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	linkSize = 32
	// maxFields is far above any real asset, and twice the largest group that can be stored.
	maxFields = 1 << 17
)

// The attempts at one layout, as conditions name them.
const (
	usual = "usual"
	other = "other"
)

// walker lays a block over an asset's bytes.
type walker struct {
	*Sheet
	attempt string
	version uint32

	at, end   int  // end is where the links start, or else the asset ends
	linksDue  bool // the header was read, and its links were not
	remainder bool // what is left before end is not known
	err       error
}

// scope is what the fields of a block take from the line that used it.
type scope struct {
	prefix string
	group  string
	list   *List
	item   int
}

// lay replaces the sheet's fields by those of a block, and says why if that does not end where the asset does.
func (s *Sheet) lay(b *block, attempt string) error {
	s.Fields, s.Lists = make([]Field, 0, min(len(s.data)/4+12, 512)), nil
	s.title, s.onScreen = b.title, false
	w := &walker{Sheet: s, attempt: attempt, end: len(s.data)}
	w.block(b, scope{})
	if w.err == nil && w.at != w.end && !w.remainder {
		w.err = fmt.Errorf("it has %d bytes more than the layout", w.end-w.at)
	}
	if w.err == nil && w.linksDue {
		w.at, w.remainder = w.end, false
		w.links()
	}
	return w.err
}

func (w *walker) block(b *block, in scope) {
	for i := range b.lines {
		l := &b.lines[i]
		if w.err != nil || w.remainder {
			return
		}
		if w.applies(l.when) {
			w.line(l, &in)
		}
	}
}

func (w *walker) applies(c condition) bool {
	return (c.games == "" || strings.IndexByte(c.games, w.era) >= 0) &&
		(c.attempt == "" || c.attempt == w.attempt) &&
		w.version >= c.version
}

func (w *walker) line(l *line, in *scope) {
	switch l.verb {
	case "fields":
		if !l.optional || w.at < w.end {
			w.fields(l.specs, in)
		}
	case "group":
		in.group = l.prefix
	case "pad":
		w.skip(w.count(l, in))
	case "use":
		w.use(l, *in)
	case "each", "list":
		w.repeat(l, *in)
	case "case":
		w.choose(l, *in)
	case "class":
		w.class(*in)
	case "links":
		w.links()
	case "on the screen":
		w.onScreen = true
	case "rest":
		w.remainder = true
	}
}

func (w *walker) skip(size int64) {
	switch {
	case w.err != nil:
	case size > int64(w.end-w.at):
		w.err = fmt.Errorf("%d bytes at offset %d run past its fields, which end at %d", size, w.at, w.end)
	default:
		w.at += int(size)
	}
}

func (w *walker) fields(specs []*Spec, in *scope) {
	for _, spec := range specs {
		f := Field{Spec: spec, Path: in.prefix + spec.path, Offset: w.at, Size: spec.width}
		f.Group, f.List, f.Item = cmp.Or(in.group, w.title), in.list, in.item
		if spec.path == "" {
			f.Path = strings.TrimSuffix(in.prefix, ".")
		}
		if spec.Kind == Text { // the byte before it counts its words, the first of which that byte is part of
			f.Size = 4*int(w.data[w.at-1]) + 3
		}
		w.skip(int64(f.Size))
		if w.err == nil && len(w.Fields) == maxFields {
			w.err = fmt.Errorf("it has over %d fields", maxFields)
		}
		if w.err != nil {
			return
		}
		w.Fields = append(w.Fields, f)
	}
}

// earlier finds the latest field with a path. A layout names only such as it has.
func (w *walker) earlier(path string) int {
	for at := len(w.Fields) - 1; at >= 0; at-- {
		if w.Fields[at].Path == path {
			return at
		}
	}
	panic(fmt.Sprintf("layout: %s has no %s", w.typeCode, path))
}

func (w *walker) value(path string) uint32 { return w.Bits(&w.Fields[w.earlier(path)]) }

func (w *walker) count(l *line, in *scope) int64 {
	switch {
	case l.factors != nil:
		return w.sum(l.factors)
	case l.field != "":
		return int64(w.value(in.prefix + l.field))
	}
	return int64(l.number)
}

// sum adds up, over all items, the product of some fields that each has in this order.
func (w *walker) sum(factors []string) int64 {
	var total, product int64
	for i := range w.Fields {
		f := &w.Fields[i]
		at := slices.Index(factors, f.Label)
		if at == 0 {
			product = 1
		}
		if at >= 0 {
			product *= int64(w.Bits(f))
		}
		if at == len(factors)-1 {
			total += product
		}
	}
	return total
}

func (w *walker) use(l *line, in scope) {
	in.prefix += l.prefix
	w.block(declared().parts[l.block], in)
	if l.block == "header" && w.err == nil {
		count := int(w.value("link_count"))
		w.end, w.linksDue = w.end-linkSize*count, true
		if w.end < w.at {
			w.err = fmt.Errorf("its %d bytes have no room for a link count of %d", len(w.data), count)
		}
	}
}

func (w *walker) links() {
	w.end, w.linksDue = len(w.data), false
	w.repeat(&line{verb: "list", field: "link_count", block: "link", prefix: "link"}, scope{group: "Links"})
}

func (w *walker) repeat(l *line, in scope) {
	item := declared().parts[l.block]
	list := &List{Path: l.prefix, Group: cmp.Or(in.group, w.title), Titles: l.titles, start: w.at, counter: -1}
	w.Lists = append(w.Lists, list)
	if l.verb == "list" {
		list.counter, list.itemSize = w.earlier(l.field), w.sizeOf(item)
	}
	more := func() bool { return w.at < w.end }
	if l.field != "all" {
		count := w.count(l, &in)
		more = func() bool { return int64(list.Count) < count }
	}
	for ; w.err == nil && !w.remainder && more(); list.Count++ {
		w.block(item, scope{ItemPath(list.Path, list.Count) + ".", in.group, list, list.Count})
	}
}

// ItemPath is the path of a list's item: "link[2]".
func ItemPath(list string, item int) string { return list + "[" + strconv.Itoa(item) + "]" }

// sizeOf measures a block of fields and padding.
func (w *walker) sizeOf(b *block) int {
	size := 0
	for _, l := range b.lines {
		if !w.applies(l.when) {
			continue
		}
		size += l.number
		for _, spec := range l.specs {
			size += spec.width
		}
	}
	return size
}

func (w *walker) choose(l *line, in scope) {
	var value uint32
	switch {
	case l.field != "":
		value = w.value(in.prefix + l.field)
	case l.byteAt < len(w.data):
		value = uint32(w.data[l.byteAt])
	}
	parts, start := declared().parts, w.at
	chosen := cmp.Or(parts[l.block+" "+strconv.FormatUint(uint64(value), 10)], parts[l.block+" else"])
	if chosen != nil {
		w.block(chosen, in)
	}
	switch {
	case l.number == 0:
		w.remainder = chosen == nil
	case w.err == nil && w.at > start+l.number:
		w.err = fmt.Errorf("this game has no room for the fields of %s %d", l.block, value)
	default:
		w.skip(int64(start + l.number - w.at))
	}
}

func (w *walker) class(in scope) {
	class := w.value("class")
	w.version, w.title = w.value("version"), cmp.Or(ClassName(class), "Settings")
	b := declared().classes[class]
	if b == nil {
		w.remainder = true
		return
	}
	w.block(b, in)
}
