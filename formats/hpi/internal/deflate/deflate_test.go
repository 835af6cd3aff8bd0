package deflate

import (
	"bytes"
	"compress/flate"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

func noise(size int) []byte {
	all := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(all) // it cannot fail
	return all
}

func table(size int) []byte {
	var text []byte
	for random := rand.New(rand.NewPCG(1, 2)); len(text) < size; {
		text = fmt.Appendf(text, "[UNIT%d]\r\n\tMetalCost=%d;\r\n\tSpeed=%.2f;\r\n", len(text), random.IntN(900), random.Float64())
	}
	return text[:size]
}

// echoes repeats stretches of every length, from near and from as far as a match can reach.
func echoes() []byte {
	all, random := noise(WindowSize+1), rand.New(rand.NewPCG(3, 4))
	for n := range 2000 {
		distance := min(1+random.IntN(2<<(n%16)), WindowSize+1-n%4)
		for range minMatch + n%(maxMatch+2) {
			all = append(all, all[len(all)-distance])
		}
		all = append(all, byte(random.Uint32()))
	}
	return all
}

// inPieces makes one stream of several calls.
func inPieces(c *Compressor, data []byte, size int) (stream []byte) {
	for at := 0; at == 0 || at < len(data); at += size {
		end := min(at+size, len(data))
		stream = c.Append(stream, data[:end], at, end == len(data))
	}
	return stream
}

func checkInflates(t *testing.T, stream, want []byte) {
	t.Helper()
	source := bytes.NewReader(stream)
	got, err := io.ReadAll(flate.NewReader(source))
	if err != nil || !bytes.Equal(got, want) || source.Len() > 0 {
		t.Fatalf("%d bytes came back as %d, with %d of the stream unread (%v)", len(want), len(got), source.Len(), err)
	}
}

func TestTheStandardLibraryInflatesItAndIsNoSmaller(t *testing.T) {
	var c Compressor
	for name, data := range map[string][]byte{
		"empty": nil, "one byte": {7}, "zeros": make([]byte, 200_000), "noise": noise(200_000), "table": table(200_000),
		"echoes": echoes(), "mixed": slices.Concat(table(30_000), noise(70_000), make([]byte, 999), table(9000)),
	} {
		t.Run(name, func(t *testing.T) {
			stream := c.Append(nil, data, 0, true)
			checkInflates(t, stream, data)
			checkInflates(t, inPieces(&c, data, 50_001), data)
			if !bytes.Equal(stream, new(Compressor).Append(nil, data, 0, true)) {
				t.Error("earlier calls have changed the stream")
			}
			var theirs bytes.Buffer
			w, _ := flate.NewWriter(&theirs, 6) // writing to memory cannot fail
			_, _ = w.Write(data)
			_ = w.Close()
			if len(stream) > theirs.Len()+theirs.Len()/50 {
				t.Errorf("it takes %d bytes, and level 6 takes %d", len(stream), theirs.Len())
			}
		})
	}
}

func TestAMatchReachesIntoThePieceBefore(t *testing.T) {
	data := bytes.Repeat(noise(20_000), 2)
	if size := len(new(Compressor).Append(nil, data, 20_000, true)); size > 400 {
		t.Errorf("a repeat of the window takes %d bytes", size)
	}
}

func TestCodesStayWithinTheLimitAndAreComplete(t *testing.T) {
	counts := []uint32{1, 1}
	for len(counts) < distanceSymbols { // Fibonacci's numbers make the deepest tree
		counts = append(counts, counts[len(counts)-1]+counts[len(counts)-2])
	}
	for _, limit := range []uint8{maxHeaderCodeLength, maxCodeLength} {
		lengths, room := make([]uint8, len(counts)), 1<<maxCodeLength
		codeLengths(lengths, counts, limit)
		for _, length := range lengths {
			room -= 1 << (maxCodeLength - length)
		}
		if slices.Max(lengths) > limit || room != 0 {
			t.Errorf("for a limit of %d the lengths are %v", limit, lengths)
		}
	}
}

func FuzzAppend(f *testing.F) {
	f.Add(table(3000), uint16(1000))
	f.Add(append(noise(300), make([]byte, 600)...), uint16(7))
	var c Compressor
	f.Fuzz(func(t *testing.T, data []byte, piece uint16) {
		checkInflates(t, inPieces(&c, data, max(int(piece), len(data)/8+1)), data)
	})
}

func BenchmarkAppend(b *testing.B) {
	var c Compressor
	data, stream := table(256<<10), []byte(nil)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		stream = c.Append(stream[:0], data, 0, true)
	}
}
