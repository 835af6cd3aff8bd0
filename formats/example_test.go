package formats_test

import (
	"fmt"
	"log"

	"rummage/formats"
	"rummage/formats/archive"
)

// An archive is told by its bytes, and only its directory is read until an entry's Data is.
// For a file on disk, give [archive.FromReaderAt] the open file and its size.
func ExampleOpen() {
	opened, err := formats.Open(archive.FromBytes(smallArchive()), "island.HIP")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(opened.Contents.Format.Title, "for", opened.Contents.Platform)
	for _, e := range opened.Contents.Entries() {
		raw, err := e.Data.Bytes()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %s %s: %s\n", e.Key, e.Type, e.Name, raw)
	}
	// Output:
	// HIP/HOP for GameCube
	// 8F9D6501 RAW greeting: Ahoy
}

func smallArchive() []byte {
	c := formats.Empty("hip-bfbb-gc")
	if _, err := c.Add(archive.Entry{Name: "greeting", Type: "RAW", Data: archive.FromBytes([]byte("Ahoy"))}); err != nil {
		log.Fatal(err)
	}
	raw, err := archive.Build(c.Format.Write, c)
	if err != nil {
		log.Fatal(err)
	}
	return raw
}
