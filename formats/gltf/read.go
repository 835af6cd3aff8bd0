package gltf

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"rummage/formats/archive"
	"rummage/formats/model"
)

// The limits on what is read. They lie far above anything that these games can load.
const (
	MaxFileSize = 256 << 20 // of a file with the outside files that it names
	maxObjects  = 1 << 20   // in the JSON
	maxNumbers  = 1 << 24   // in the accessors of one model or clip
	maxPixels   = 1 << 26   // in all of a model's images
	maxNodes    = 1 << 16
	maxJoints   = 1 << 10
	maxNumber   = 1e6 // any coordinate or time
)

const byteOrderMark = "\xEF\xBB\xBF"

// File is a .glb or a .gltf that has been opened. It is for one goroutine.
type File struct {
	document
	beside  func(name string) ([]byte, error)
	chunk   []byte // a .glb's own buffer
	buffers map[int][]byte
	size    int // of all the files read so far

	parents []int
	places  []model.Matrix // each node's, in the scene

	// Of the model or clip that is being read. After the first fault, all that is read is empty.
	err             error
	leftOut         []string
	numbers, pixels int
}

// Matches reports whether a file starts as a .glb does. A .gltf is told by its name, as it is only JSON.
func Matches(head []byte) bool { return bytes.HasPrefix(head, []byte("glTF")) }

// Open reads the structure of a .glb or a .gltf. beside gives an outside file, and may be nil.
// It is asked only for paths, with slashes, that stay within the file's own folder.
func Open(data []byte, beside func(name string) ([]byte, error)) (*File, error) {
	f := &File{beside: beside, buffers: map[int][]byte{}, size: len(data)}
	if len(data) > MaxFileSize {
		return nil, fmt.Errorf("the glTF is over the limit of %d MiB", MaxFileSize>>20)
	}
	text := data
	if Matches(data) {
		text, f.chunk, f.err = splitBinary(data)
	}
	if f.err != nil {
		return nil, f.err
	}
	if bytes.Count(text, []byte("{")) > maxObjects {
		return nil, fmt.Errorf("the glTF is over the limit of %d objects", maxObjects)
	}
	text = bytes.TrimRight(bytes.TrimPrefix(text, []byte(byteOrderMark)), "\x00")
	if err := json.Unmarshal(text, &f.document); err != nil {
		return nil, fmt.Errorf("the glTF's JSON is damaged, truncated or not of glTF 2: %w", err)
	}
	if !strings.HasPrefix(f.Asset.Version, "2.") {
		return nil, fmt.Errorf("not glTF 2: its version is %q", f.Asset.Version)
	}
	if len(f.Nodes) > maxNodes {
		return nil, fmt.Errorf("the glTF is over the limit of %d nodes", maxNodes)
	}
	f.placeNodes()
	if f.err != nil {
		return nil, f.err
	}
	return f, nil
}

func splitBinary(data []byte) (text, buffer []byte, err error) {
	const headerSize, chunkHeaderSize = 12, 8
	if len(data) < headerSize+chunkHeaderSize {
		return nil, nil, errors.New("truncated: the .glb ends within its header")
	}
	if version := le.Uint32(data[4:]); version != 2 {
		return nil, nil, fmt.Errorf("not glTF 2: its version is %d", version)
	}
	size := le.Uint32(data[8:])
	if uint64(size) > uint64(len(data)) {
		return nil, nil, fmt.Errorf("truncated: the .glb claims %d bytes, and has %d", size, len(data))
	}
	for rest := data[headerSize:max(size, headerSize)]; len(rest) >= chunkHeaderSize; {
		length, kind, body := le.Uint32(rest), string(rest[4:8]), rest[chunkHeaderSize:]
		if uint64(length) > uint64(len(body)) {
			return nil, nil, fmt.Errorf("truncated: a chunk of the .glb claims %d bytes, and %d remain",
				length, len(body))
		}
		switch {
		case kind == "JSON" && text == nil:
			text = body[:length]
		case kind == "BIN\x00" && buffer == nil:
			buffer = body[:length]
		}
		rest = body[length:]
	}
	return text, buffer, nil
}

func (f *File) failf(format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf(format, args...)
	}
}

// leaveOut notes something that the file holds and that is not read.
func (f *File) leaveOut(format string, args ...any) {
	const most = 20
	if what := fmt.Sprintf(format, args...); len(f.leftOut) < most && !slices.Contains(f.leftOut, what) {
		f.leftOut = append(f.leftOut, what)
	}
}

// item is the one at an index of the document's, or else a fault and the zero value.
func item[T any](f *File, list []T, index int, what string) (found T) {
	if index < 0 || index >= len(list) {
		f.failf("the glTF asks for %s %d, and has %d", what, index, len(list))
		return found
	}
	return list[index]
}

const meshopt = "EXT_meshopt_compression"

// begin starts on a model or a clip. It refuses a file that cannot be read without an extension that matters.
func (f *File) begin(matters func(extension string) bool) {
	f.err, f.leftOut = nil, nil
	f.numbers, f.pixels = 0, 0
	for _, name := range f.ExtensionsRequired {
		switch {
		case !matters(name):
		case strings.Contains(name, "draco"):
			f.failf("its meshes are compressed with Draco (%s): export it without compression", name)
		default:
			f.failf("it needs the extension %s, which cannot be read: export it without that", name)
		}
	}
}

// Outside lists the files in its own folder that the glTF names.
func (f *File) Outside() []string {
	var names []string
	add := func(uri string) {
		if name, local := localPath(uri); local {
			names = append(names, name)
		}
	}
	for _, b := range f.Buffers {
		add(b.URI)
	}
	for _, image := range f.Images {
		add(image.URI)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// localPath is false for whatever could lead out of the folder, on any system.
func localPath(uri string) (name string, local bool) {
	if strings.Contains(uri, ":") {
		return "", false
	}
	name, err := url.PathUnescape(uri)
	if err != nil {
		name = uri // some programs do not escape a percent sign
	}
	if !utf8.ValidString(name) { // and some escape Windows' own bytes
		name = archive.DecodeName([]byte(name))
	}
	name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
	first, _, _ := strings.Cut(name, "/")
	return name, strings.Trim(first, ". ") != "" && !strings.ContainsAny(name, ":\x00")
}

// fetch gives the bytes of a data URI or of an outside file.
func (f *File) fetch(uri string) []byte {
	if f.err != nil {
		return nil
	}
	if strings.HasPrefix(uri, "data:") {
		_, encoded, _ := strings.Cut(uri, ";base64,")
		data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
		if err != nil || encoded == "" {
			f.failf("a data URI is not in base64")
		}
		return data
	}
	name, local := localPath(uri)
	if !local {
		f.failf("it names %.200q, which lies outside its own folder and is not read: export it as one .glb", uri)
		return nil
	}
	if f.beside == nil {
		f.failf("it needs the file %s, which is not at hand: export it as one .glb", name)
		return nil
	}
	data, err := f.beside(name)
	f.size += len(data)
	switch {
	case err != nil:
		f.failf("it needs the file %s beside it: %w", name, err)
	case f.size > MaxFileSize:
		f.failf("the glTF and its files are over the limit of %d MiB", MaxFileSize>>20)
	}
	return data
}

// placeNodes works out each node's parent and its place in the scene.
func (f *File) placeNodes() {
	f.parents = slices.Repeat([]int{-1}, len(f.Nodes))
	for parent, n := range f.Nodes {
		for _, child := range n.Children {
			if item(f, f.parents, child, "node") != -1 {
				f.failf("node %d has two parents", child)
				return
			}
			f.parents[child] = parent
		}
	}
	f.places = make([]model.Matrix, len(f.Nodes))
	order := f.descend(f.roots())
	if len(order) < len(f.Nodes) {
		f.failf("the glTF's nodes go round in a loop")
	}
	for _, index := range order {
		f.places[index] = f.local(index)
		if parent := f.parents[index]; parent >= 0 {
			f.places[index] = f.places[index].Then(f.places[parent])
		}
		if !inProportion(f.places[index]) {
			f.failf("the node %s is out of all proportion", f.nodeName(index))
		}
	}
}

func inProportion(m model.Matrix) bool {
	return m.Right.Length()+m.Up.Length()+m.At.Length()+m.Position.Length() < maxNumber
}

func (f *File) roots() (roots []int) {
	for index, parent := range f.parents {
		if parent < 0 {
			roots = append(roots, index)
		}
	}
	return roots
}

// descend lists nodes and all below them, depth first and once each.
func (f *File) descend(from []int) (order []int) {
	seen := make([]bool, len(f.Nodes))
	waiting := slices.Clone(from)
	slices.Reverse(waiting)
	for len(waiting) > 0 && f.err == nil {
		index := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if item(f, seen, index, "node") || f.err != nil {
			continue
		}
		seen[index] = true
		order = append(order, index)
		for _, child := range slices.Backward(f.Nodes[index].Children) {
			waiting = append(waiting, child)
		}
	}
	return order
}

func (f *File) nodeName(index int) string {
	if name := f.Nodes[index].Name; name != "" {
		return name
	}
	return fmt.Sprint("number ", index)
}

// local is a node's place in its parent.
func (f *File) local(index int) model.Matrix {
	n := f.Nodes[index]
	if len(n.Matrix) == 16 {
		return matrixOf(n.Matrix)
	}
	place, scale := vectorOf(or(n.Translation, 0, 0, 0)), vectorOf(or(n.Scale, 1, 1, 1))
	return model.Compose(place, quatOf(or(n.Rotation, 0, 0, 0, 1)), scale)
}

// or is values, unless they are not as many as otherwise.
func or(values []float32, otherwise ...float32) []float32 {
	if len(values) == len(otherwise) {
		return values
	}
	return otherwise
}

func vectorOf(v []float32) model.Vec3 { return model.Vec3{X: v[0], Y: v[1], Z: v[2]} }

func quatOf(v []float32) model.Quat { return model.Quat{X: v[0], Y: v[1], Z: v[2], W: v[3]}.Unit() }

func matrixOf(v []float32) model.Matrix {
	return model.Matrix{Right: vectorOf(v), Up: vectorOf(v[4:]), At: vectorOf(v[8:]), Position: vectorOf(v[12:])}
}
