package hpi

import (
	"bytes"
	"compress/zlib"
	"slices"
)

// The fixtures are laid out from the description of the format, and share no code with the writer.

const line = "Copyright 1997 Cavedog Entertainment"

// lzText is "abc", then 7 bytes from ring position 1, then 2 from the untouched ring, then the end mark and a spare byte.
const (
	lzText   = "abcabcabca\x00\x00"
	lzStream = "\x38abc\x15\x00\x00\x80\x00\x00\x00"
)

func words(values ...int) (raw []byte) {
	for _, v := range values {
		raw = append(raw, byte(v), byte(v>>8), byte(v>>16), byte(v>>24))
	}
	return raw
}

func deflated(text string) []byte {
	var stream bytes.Buffer
	w := zlib.NewWriter(&stream)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return stream.Bytes()
}

func chunk(method, encrypted byte, payload []byte, size int) []byte {
	payload, sum := slices.Clone(payload), 0
	for i := range payload {
		if encrypted == 1 {
			payload[i] ^= byte(i)
			payload[i] += byte(i)
		}
		sum += int(payload[i])
	}
	return slices.Concat([]byte{'S', 'Q', 'S', 'H', 2, method, encrypted}, words(len(payload), size, sum), payload)
}

// kingdoms holds a.txt ("abc", stored), units/b.fbi (the given bytes) and an empty folder, with unclaimed bytes between the files.
func kingdoms(packed []byte, size int, signed bool) []byte {
	const date = 946684800
	data := append([]byte("abcGAP"), packed...)
	names := []byte("\x00units\x00a.txt\x00b.fbi\x00void\x00")
	directory := words(
		0, 20, 2, 60, 1,
		1, 84, 0, 84, 1,
		19, 108, 0, 108, 0,
		7, 32, 3, 0, date, 0x67256026,
		13, 38, size, len(packed), date+1, 0)
	if signed {
		directory = chunk(2, 1, deflated(string(directory)), len(directory))
	}
	namesAt, signatureAt, trailer := 32+len(data), 0, "packed by a tool "+line
	if signed {
		signatureAt, trailer = namesAt+len(names)+len(directory), string(bytes.Repeat([]byte("S"), 42))+line
	}
	header := words(0x20000, namesAt+len(names), len(directory), namesAt, len(names), 32, signatureAt)
	return slices.Concat([]byte("HAPI"), header, data, names, directory, []byte(trailer))
}

func kingdomsLZ(signed bool) []byte { return kingdoms(chunk(1, 1, []byte(lzStream), 12), 12, signed) }

// The offsets of annihilation's file records.
const recordOfA, recordOfB = 72, 81

// annihilation lists a ("abc", stored), the folder d with b, and c, which shares b's chunks.
func annihilation(key byte, size int, chunks ...[]byte) []byte {
	file := slices.Concat([]byte("HAPI"), words(0x10000, 107, int(key), 20),
		words(3, 28),
		words(99, recordOfA), []byte{0}, words(105, 55), []byte{1}, words(103, 90), []byte{0x80},
		words(1, 63), words(101, recordOfB), []byte{0},
		words(107, 3), []byte{0}, words(110, size), []byte{2}, words(110, size), []byte{1},
		[]byte("a\x00b\x00c\x00d\x00abc"))
	for _, c := range chunks {
		file = append(file, words(len(c))...)
	}
	file = append(file, slices.Concat(chunks...)...)
	for i := 20; i < len(file) && key != 0; i++ {
		file[i] ^= byte(i) ^ (key<<2 | key>>6)
	}
	return append(file, line...)
}

func annihilationLZ(key byte) []byte { return annihilation(key, 12, chunk(1, 1, []byte(lzStream), 12)) }

func patched(file []byte, at int, with []byte) []byte {
	copy(file[at:], with)
	return file
}
