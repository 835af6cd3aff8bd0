package ho

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
)

// fixture lays a file out from the description of the format, and shares no code with the writer.
// Parcel 0 has two tables of contents; parcel 2, in French, repeats an ID; 1 and 3 hold their names.
type fixture struct {
	order      byteOrder
	tocsFirst  bool
	step       int // of assets and names
	first      string
	firstName  string
	moveFirst  bool // parcel 0 is appended at the end, and leaves a dead sector behind
	withFrench bool
}

func usual() fixture {
	return fixture{order: binary.BigEndian, step: 0x40, first: "one", firstName: "first", withFrench: true}
}

func (f fixture) with(change func(*fixture)) fixture {
	change(&f)
	return f
}

const (
	keyA, keyB, keyC = "0/0000000600000001", "0/0000000600000002", "0/0000000600000003"
	keyFrench        = "2/0000000600000001"

	sectionAt, firstParcelAt = 0x1000, 0x1800
)

func fill(raw []byte, step int) []byte {
	return append(raw, bytes.Repeat([]byte("3"), -len(raw)&(step-1))...)
}

func (f fixture) words(values ...int) (raw []byte) {
	for _, v := range values {
		raw = f.order.AppendUint32(raw, uint32(v))
	}
	return raw
}

func (f fixture) id(n int) []byte { return f.order.AppendUint64(nil, 6<<32|uint64(n)) }

type laidParcel struct {
	kind, language, alignment int
	body, record              []byte
}

func (f fixture) assets(language int, groups ...[]string) laidParcel {
	var body, cuts []byte
	add := func(kind int, raw []byte) {
		cuts, body = append(cuts, f.words(kind, len(body), len(raw), -1)...), append(body, raw...)
	}
	at, n := 0, 0
	if f.tocsFirst {
		at = 0x800
	}
	var tocs, data [][]byte
	for _, texts := range groups {
		toc, run := append(f.words(len(texts), -1), bytes.Repeat([]byte{0x74}, 24)...), []byte(nil)
		for _, text := range texts {
			n++
			padded := fill([]byte(text), f.step)
			toc = slices.Concat(toc, f.words(len(padded), at, len(text), 4*n), f.id(n), f.words([]int{0x2952081F, 0x09761067, 0x12345678}[n-1]))
			toc = f.order.AppendUint16(append(toc, 0, 0), 1)
			run, at = append(run, padded...), at+len(padded)
		}
		tocs, data = append(tocs, fill(toc, f.step)), append(data, run)
	}
	addTOCs := func() {
		for _, toc := range tocs {
			add(0, toc)
		}
	}
	addData := func() {
		for _, run := range data {
			add(2, nil)
			add(1, run)
		}
	}
	if f.tocsFirst {
		addTOCs, addData = addData, addTOCs
	}
	addData()
	add(2, bytes.Repeat([]byte("3"), -len(body)&0x7FF))
	addTOCs()
	return laidParcel{0x50202020, language, 0x40, body, slices.Concat([]byte("PSL\x00"), f.words(16+len(cuts), len(cuts)/16, 0), cuts)}
}

// names takes the names of IDs 1, 2 and so on, and skips those that are empty.
func (f fixture) names(language int, names ...string) laidParcel {
	var sizes, records []byte
	for i, name := range names {
		if name != "" {
			record := fill(slices.Concat(f.id(i+1), f.words(0x20, i-1, 0, 0, 0, 0), []byte(name), []byte{0}), f.step)
			sizes, records = append(sizes, f.words(len(record))...), append(records, record...)
		}
	}
	record := append([]byte("PSLD"), f.words(0x20, len(sizes)/4, len(fill(sizes, f.step)), 0, 0, 0, 0)...)
	return laidParcel{0x50442020, language, -1, append(fill(sizes, f.step), records...), record}
}

func (f fixture) entry(p laidParcel, sector, size, records, record int) []byte {
	raw := append(f.order.AppendUint16(f.words(p.kind), uint16(p.language)), 1, 0x33)
	return append(raw, f.words(0, 0, 0, 0, -1, sector, size, size, p.alignment, 0, -1, records, record, 0)...)
}

func (f fixture) bytes() []byte {
	parcels := []laidParcel{
		f.assets(0, []string{f.first, "two"}, []string{"three"}),
		f.names(0, f.firstName, "caf\xE9", "", "orphan"),
		f.assets(0x040C, []string{"un"}),
	}
	if f.withFrench {
		parcels = append(parcels, f.names(0x040C, "premier"))
	}
	var entries, records, bodies []byte
	sectors, order := make([]int, 4), []int{0, 1, 2, 3}[:len(parcels)]
	if f.moveFirst {
		bodies, order = fill([]byte("dead"), 0x800), append(order[1:], 0)
	}
	for _, i := range order {
		sectors[i], bodies = 3+len(bodies)/0x800, fill(append(bodies, parcels[i].body...), 0x800)
	}
	recordsAt := 0x20 + 0x40*len(parcels)
	for i, p := range parcels {
		entries, records = append(entries, f.entry(p, sectors[i], len(p.body), 1, recordsAt+len(records))...), append(records, p.record...)
	}
	section := slices.Concat([]byte("SECT"), f.words(len(parcels), 0, 0, 0, recordsAt, len(records), 0), entries, records)
	master := slices.Concat([]byte("MAST"), f.words(1, 0, 0x60, 0, -1, 0, 0), f.entry(laidParcel{kind: 0x53454354, alignment: -1}, 2, len(section), 0, -1))
	header := make([]byte, 0x800)
	copy(header, append([]byte("HEL\x1A"), f.words(1)...))
	copy(header[0x40:], f.words(0x800, 1, len(master)))
	for at, text := range map[int]string{0x400: "XENON", 0x47C: "Rats"} {
		for i, letter := range text {
			f.order.PutUint16(header[at+2*i:], uint16(letter))
		}
	}
	return slices.Concat(header, fill(master, 0x800), fill(section, 0x800), bodies)
}

func layouts() map[string]fixture {
	all := map[string]fixture{}
	for _, order := range []byteOrder{binary.BigEndian, binary.LittleEndian} {
		for name, change := range map[string]func(*fixture){
			"data first":   func(*fixture) {},
			"tables first": func(f *fixture) { f.tocsFirst = true },
			"out of order": func(f *fixture) { f.moveFirst = true },
			"finer step":   func(f *fixture) { f.step, f.tocsFirst = 0x20, true },
		} {
			all[fmt.Sprint(order, " ", name)] = usual().with(change).with(func(f *fixture) { f.order = order })
		}
	}
	return all
}

func (f fixture) patched(at int, values ...int) []byte {
	file := f.bytes()
	copy(file[at:], f.words(values...))
	return file
}
