//go:build linux

package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"sync"

	"rummage/app/internal/fixture"
	"rummage/formats/archive"
	"rummage/formats/hip"
)

const (
	megabyte   = 1_000_000
	hipVariant = "hip-bfbb-gc"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

var vocabulary = sync.OnceValue(func() []string {
	random, words := seeded(0), make([]string, 3000)
	for at := range words {
		for range 1 + random.IntN(4) {
			words[at] += string([]byte{"bcdfghklmnprstvw"[random.IntN(16)], "aeiou"[random.IntN(5)]})
		}
	}
	return words
})

// word picks a few words often and most of them seldom, as a language does.
func word(random *rand.Rand) string {
	words := vocabulary()
	return words[int(math.Pow(float64(len(words)), random.Float64()))-1]
}

func prose(random *rand.Rand, size int) []byte {
	var text []byte
	for len(text) < size {
		text = append(append(text, word(random)...), "       ,.\n"[random.IntN(10)])
	}
	return text[:size]
}

// tune is a run of fading notes over a little noise.
func tune(random *rand.Rand, count int) []int16 {
	const noteLength = 4096
	samples, step := make([]int16, count), 0.0
	for at := range samples {
		since := float64(at % noteLength)
		if since == 0 {
			step = 0.02 + 0.1*random.Float64()
		}
		samples[at] = int16(9000*(1-since/noteLength)*(math.Sin(step*since)+0.4*math.Sin(3*step*since)) + 60*random.NormFloat64())
	}
	return samples
}

// pixels are palette indices: patches that repeat the row above, with grain.
func pixels(random *rand.Rand, size int) []byte {
	const width = 256
	all := make([]byte, width, width+size)
	for len(all) < width+size {
		if run := 1 + random.IntN(12); random.IntN(2) == 0 {
			all = append(all, all[len(all)-width:][:run]...)
		} else {
			for shade := byte(random.IntN(16) << 4); run > 0; run-- {
				all = append(all, shade+byte(random.IntN(6)))
			}
		}
	}
	return all[width:][:size]
}

// vertices are records of a position on a grid, flags, a colour and padding.
func vertices(random *rand.Rand, size int) []byte {
	var all []byte
	var position [3]float32
	for index := uint32(0); len(all) < size; index++ {
		position[random.IntN(3)] += float32(random.IntN(65)-32) / 8
		for _, field := range []uint32{math.Float32bits(position[0]), math.Float32bits(position[1]), math.Float32bits(position[2]),
			index, 1 << random.IntN(4), 0xFF000000 | 0x010101*uint32(random.IntN(256)), 0, 0} {
			all = binary.LittleEndian.AppendUint32(all, field)
		}
	}
	return all[:size]
}

// gameFile is text, pixels, vertices or sound, in turn.
func gameFile(n, size int) []byte {
	random := seeded(n)
	switch n % 4 {
	case 0:
		return prose(random, size)
	case 1:
		return pixels(random, size)
	case 2:
		return vertices(random, size)
	}
	return fixture.Must(binary.Append(nil, binary.LittleEndian, tune(random, size/2)))
}

// noise is bytes for the rows that only move them.
var noise = sync.OnceValue(func() []byte {
	all := make([]byte, 32*megabyte)
	fixture.Must(rand.NewChaCha8([32]byte{}).Read(all))
	return all
})

// stretch is the nth different run of noise.
func stretch(n, size int) *archive.Data {
	return archive.FromBytes(noise()[n*4099%(len(noise())-size):][:size])
}

func entryName(n int) string {
	return fmt.Sprintf("%s_%06d.bin", vocabulary()[n%len(vocabulary())], n)
}

// filled is an archive of entries whose bytes come from data.
func filled(variant string, count int, data func(n int) *archive.Data) *archive.Contents {
	return fill(fixture.Empty(variant), count, data)
}

// fill adds entries until there are count.
func fill(c *archive.Contents, count int, data func(n int) *archive.Data) *archive.Contents {
	for n := 0; len(c.Entries()) < count; n++ {
		e := archive.Entry{Name: entryName(n), Data: data(n)}
		if !c.Format.NamesAreFiles {
			e.Type = "RAW"
		}
		if !c.Format.NameIsIdentity || c.Entry(hip.Key(hip.NameID(e.Name))) == nil { // among so many, some names hash alike
			fixture.Must(c.Add(e))
		}
	}
	return c
}

// ofSize gives every entry the same size.
func ofSize(size int) func(int) *archive.Data {
	return func(n int) *archive.Data { return stretch(n, size) }
}

// small gives entries of up to 4 KB, as most assets are.
func small(n int) *archive.Data { return stretch(n, 64+n*613%4000) }

// store writes an archive to a new file.
func (b *bench) store(c *archive.Contents) string {
	return b.storeAt(b.newPath(c.Format.Extensions[0]), c)
}

func (b *bench) storeAt(path string, c *archive.Contents) string {
	file := fixture.Must(os.Create(path))
	err := archive.WriteTo(b.ctx, sparse{file}, nil, func(out *archive.Output) error { return c.Format.Write(out, c) })
	end := fixture.Must(file.Seek(0, io.SeekCurrent))
	fixture.Check(errors.Join(err, file.Truncate(end), file.Close()))
	return path
}

func (b *bench) storeBytes(extension string, all []byte) string {
	path := b.newPath(extension)
	fixture.Check(os.WriteFile(path, all, 0o666))
	return path
}

// sparse leaves a hole in a file where it is given only zeros.
type sparse struct{ file *os.File }

func (s sparse) WriteAt(p []byte, offset int64) (int, error) { return s.file.WriteAt(p, offset) }

func (s sparse) Write(p []byte) (int, error) {
	if bytes.Count(p, []byte{0}) < len(p) {
		return s.file.Write(p)
	}
	_, err := s.file.Seek(int64(len(p)), io.SeekCurrent)
	return len(p), err
}
