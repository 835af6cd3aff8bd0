package hip_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"rummage/formats/archive"
	"rummage/formats/hip"
)

func TestSkim(t *testing.T) {
	c := hip.Format.Variants[0].Empty()
	for _, name := range []string{"block_basic", "PLYR_SB"} {
		if _, err := c.Add(archive.Entry{Name: name, Type: "RAW", Data: archive.FromBytes([]byte(name + "!"))}); err != nil {
			t.Fatal(err)
		}
	}
	file, err := archive.Build(hip.Format.Write, c)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	visit := func(e *archive.Entry) {
		data, _ := e.Data.Bytes()
		got = append(got, e.Key+" "+e.Name+" "+e.Type+" "+string(data))
	}
	err = hip.Skim(archive.FromBytes(file), visit)
	if want := []string{"383C7D8C block_basic RAW block_basic!", "487162D5 PLYR_SB RAW PLYR_SB!"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}

	got = nil
	err = hip.Skim(archive.FromBytes(file[:bytes.LastIndex(file, []byte("AHDR"))]), visit)
	if len(got) != 1 || err == nil || !strings.Contains(err.Error(), "truncated") {
		t.Errorf("cut before the second header: got %q, %v", got, err)
	}
}
