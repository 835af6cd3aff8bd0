package fsb

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"

	"rummage/formats/archive"
)

// SampleType is the type of every entry of a bank.
const SampleType = "Sample"

// ErrReadOnly says why a sound cannot go into an FSB4 bank.
var ErrReadOnly = errors.New("an FSB4 bank is read-only: its sounds play and export, but cannot be replaced")

// Format opens an FSB4 bank as an archive of its samples, whose keys count from 0.
var Format = &archive.Format{
	Name:       "fsb4",
	Title:      "FSB4 sound bank",
	Extensions: []string{".fsb"},
	Matches:    is4,
	Write:      refuse,
}

// Read refers back to Format, so its literal cannot hold it.
func init() { Format.Read = open }

func is4(head []byte) bool { return bytes.HasPrefix(head, []byte(magic4)) }

func refuse(*archive.Output, *archive.Contents) error { return ErrReadOnly }

func open(file *archive.Data, _ string) (*archive.Archive, error) {
	bank, err := Read(file)
	if err != nil {
		return nil, err
	}
	a := &archive.Archive{Contents: &archive.Contents{Format: Format}, Write: refuse, ReadOnly: ErrReadOnly}
	a.Blocks = func() []*archive.Block {
		var root archive.Block
		_, _ = read(file, &root) // a file that fails by now shows as far as it was read
		return root.Children
	}
	for at, s := range bank.Samples {
		key := strconv.Itoa(at)
		a.Contents.Put(&archive.Entry{
			Key: key, Name: cmp.Or(s.Name(), "sound "+key), Type: SampleType, TypeName: "Sound",
			Attrs: s.attrs(), Data: s.data,
		})
		if err := s.data.Err(); err != nil {
			a.Problems = append(a.Problems, archive.Errorf(key, "%v", err))
		}
	}
	return a, nil
}

const (
	attrChannels     = "channels"
	attrCoefficients = "coefficients"
)

// word is a number of a sample's that an entry keeps as an attribute.
type word struct {
	name, format string
	value        *uint32
}

func (s *Sample) words() []word {
	h := &s.header
	return []word{
		{"samples", "%d", &h.Frames}, {"sample rate", "%d", &h.Rate},
		{"loop start", "%d", &h.LoopStart}, {"loop end", "%d", &h.LoopEnd},
		{"mode", "0x%08X", &h.Mode}, {"bank flags", "0x%02X", &s.bankFlags},
	}
}

func (s Sample) attrs() archive.Attrs {
	attrs := archive.Attrs{{Name: attrChannels, Value: fmt.Sprint(s.header.Channels)}}
	for _, w := range s.words() {
		attrs = append(attrs, archive.Attr{Name: w.name, Value: fmt.Sprintf(w.format, *w.value)})
	}
	return attrs.With(attrCoefficients, hex.EncodeToString(s.extra[:min(len(s.extra), s.header.basicExtraSize())]))
}

// SampleOf is the sample that an entry of [Format] stands for.
func SampleOf(e *archive.Entry) (Sample, error) {
	s := Sample{data: e.Data, inFSB4: true}
	channels, err := e.Attrs.Word(attrChannels, 0)
	s.header.Channels = uint16(channels)
	s.header.Size = uint32(e.Data.Size())
	for _, w := range s.words() {
		if err == nil {
			*w.value, err = e.Attrs.Word(w.name, 0)
		}
	}
	if err == nil {
		s.extra, err = e.Attrs.Bytes(attrCoefficients)
	}
	return s, err
}
