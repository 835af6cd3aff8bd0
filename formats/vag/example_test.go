package vag_test

import (
	"context"
	"encoding/binary"
	"fmt"
	"log"

	"rummage/formats/archive"
	"rummage/formats/vag"
)

// Reading describes a sound, and decoding gives its samples. Every other sound format works the same way.
func ExampleRead() {
	stream, err := vag.Read(archive.FromBytes(oneFrame()))
	if err != nil {
		log.Fatal(err)
	}
	clip, err := stream.Decode(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(clip.Rate, "Hz,", clip.Frames(), "samples:", clip.Samples[:4])
	// Output: 22050 Hz, 28 samples: [256 512 768 -256]
}

// oneFrame is a .vag file whose samples begin 1, 2, 3, -1, each times 256.
func oneFrame() []byte {
	file := make([]byte, vag.HeaderSize+16)
	copy(file, "VAGp")
	binary.BigEndian.PutUint32(file[4:], 32)     // version
	binary.BigEndian.PutUint32(file[12:], 16)    // bytes of samples
	binary.BigEndian.PutUint32(file[16:], 22050) // rate
	copy(file[vag.HeaderSize:], []byte{0x04, 0x01, 0x21, 0xF3})
	return file
}
