package gltf

import (
	"math"
	"slices"
)

var (
	componentSizes = map[int]int{glInt8: 1, glUint8: 1, glInt16: 2, glUint16: 2, glUint32: 4, glFloat: 4}
	widths         = map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
)

// table is an accessor's numbers. Floats hold every index that the limits allow exactly.
type table struct {
	values []float32
	width  int
}

func (t table) rows() int           { return len(t.values) / max(t.width, 1) }
func (t table) row(n int) []float32 { return t.values[n*t.width:][:t.width] }

// spend counts numbers against the limit, since a few bytes can ask for any amount.
func (f *File) spend(rows, width int) bool {
	if rows < 0 || rows > (maxNumbers-f.numbers)/width {
		f.failf("the glTF is over the limit of %d numbers", maxNumbers)
		return false
	}
	f.numbers += rows * width
	return f.err == nil
}

// table reads an accessor, which must be of one of some kinds.
func (f *File) table(index int, what string, kinds ...string) table {
	a := item(f, f.Accessors, index, "accessor")
	if !slices.Contains(kinds, a.Type) {
		f.failf("the %s are of type %q, not %s", what, a.Type, kinds[0])
	}
	if f.err != nil || !f.spend(a.Count, widths[a.Type]) {
		return table{}
	}
	t := table{make([]float32, a.Count*widths[a.Type]), widths[a.Type]}
	if a.BufferView != nil {
		f.fill(t, span{*a.BufferView, a.Offset, a.ComponentType}, a.Normalized)
	}
	if a.Sparse != nil {
		f.patch(t, a)
	}
	if slices.ContainsFunc(t.values, func(v float32) bool { return !(v > -maxNumbers && v < maxNumbers) }) {
		f.failf("the %s hold a number that is not finite, or is out of all proportion", what)
	}
	if f.err != nil {
		return table{}
	}
	return t
}

// patch applies a sparse accessor's changes.
func (f *File) patch(t table, a accessor) {
	if !f.spend(a.Sparse.Count, t.width+1) {
		return
	}
	indices := table{make([]float32, a.Sparse.Count), 1}
	values := table{make([]float32, a.Sparse.Count*t.width), t.width}
	f.fill(indices, a.Sparse.Indices, false)
	f.fill(values, span{a.Sparse.Values.BufferView, a.Sparse.Values.Offset, a.ComponentType}, a.Normalized)
	for n, index := range indices.values {
		if !(index >= 0 && index < float32(t.rows())) {
			f.failf("a sparse accessor changes row %.0f, and has %d", index, t.rows())
			return
		}
		copy(t.row(int(index)), values.row(n))
	}
}

func (f *File) fill(t table, from span, normalized bool) {
	data, stride := f.view(from.BufferView)
	size := componentSizes[from.ComponentType]
	stride = max(stride, size*t.width)
	room := len(data) - from.Offset - size*t.width // for the rows after the first
	switch {
	case size == 0:
		f.failf("an accessor has the unknown component type %d", from.ComponentType)
	case t.rows() > 0 && (from.Offset < 0 || from.Offset > len(data) || room < 0 || t.rows()-1 > room/stride):
		f.failf("truncated: an accessor of %d rows runs past the end of buffer view %d", t.rows(), from.BufferView)
	}
	for n := 0; n < t.rows() && f.err == nil; n++ {
		for i := range t.width {
			value, full := component(data[from.Offset+n*stride+i*size:], from.ComponentType)
			if normalized && from.ComponentType != glFloat {
				value = max(value/full, -1)
			}
			t.values[n*t.width+i] = value
		}
	}
}

// component reads a number, and gives the one that stands for 1 where its type is normalised.
func component(data []byte, kind int) (value, full float32) {
	switch kind {
	case glInt8:
		return float32(int8(data[0])), math.MaxInt8
	case glUint8:
		return float32(data[0]), math.MaxUint8
	case glInt16:
		return float32(int16(le.Uint16(data))), math.MaxInt16
	case glUint16:
		return float32(le.Uint16(data)), math.MaxUint16
	case glUint32:
		return float32(le.Uint32(data)), math.MaxUint32
	}
	return math.Float32frombits(le.Uint32(data)), 1
}

func (f *File) view(index int) (data []byte, stride int) {
	v := item(f, f.BufferViews, index, "buffer view")
	b := item(f, f.Buffers, v.Buffer, "buffer")
	data, known := f.buffers[v.Buffer]
	switch {
	case known:
	case b.URI == "":
		data = f.chunk
	default:
		data = f.fetch(b.URI)
	}
	if v.Offset < 0 || v.Length < 0 || v.Offset > len(data) || v.Length > len(data)-v.Offset {
		f.failf("truncated: buffer view %d runs past the end of its buffer of %d bytes", index, len(data))
	}
	if f.err != nil {
		return nil, 0
	}
	f.buffers[v.Buffer] = data
	return data[v.Offset:][:v.Length], v.Stride
}
