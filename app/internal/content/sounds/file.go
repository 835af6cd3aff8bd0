package sounds

import (
	"bytes"
	"errors"
	"maps"
	"slices"

	"rummage/app/internal/asset"
	"rummage/formats/aiff"
	"rummage/formats/archive"
	"rummage/formats/dsp"
	"rummage/formats/flac"
	"rummage/formats/fsb"
	"rummage/formats/mp3"
	"rummage/formats/ogg"
	"rummage/formats/sound"
	"rummage/formats/vag"
	"rummage/formats/wav"
)

// fileReaders reads the headers of each type of sound file.
var fileReaders = map[string]func(*archive.Data) ([]asset.Sound, error){
	"wav": streamReader(wav.Read), "dsp": streamReader(dsp.Read), "vag": streamReader(vag.Read),
	"fsb": readBank,
	"ogg": compressedReader(ogg.Read), "flac": compressedReader(flac.Read), "mp3": compressedReader(mp3.Read),
	"aiff": streamReader(aiff.Read), "aif": streamReader(aiff.Read), "aifc": streamReader(aiff.Read),
}

// File is the form of sound files, and FileTypes lists their extensions.
var (
	File      = Form{Read: readEntry, Put: putFile}
	FileTypes = slices.Collect(maps.Keys(fileReaders))
)

func readEntry(_ *asset.View, e *archive.Entry) ([]asset.Sound, error) {
	found, err := readFile(e.Data, e.Type)
	Label(found, e.Key, e.Name, "sound")
	return found, err
}

// Sniff tells the type of a sound file by its first [archive.HeadSize] bytes and its size, or returns "".
func Sniff(head []byte, size int64) string {
	switch {
	case wav.Matches(head):
		return "wav"
	case aiff.Matches(head):
		return "aiff"
	case vag.Matches(head):
		return "vag"
	case fsb.Matches(head):
		return "fsb"
	case ogg.Matches(head):
		return "ogg"
	case flac.Matches(head):
		return "flac"
	case size > dsp.HeaderSize && dsp.Matches(head):
		return "dsp"
	case mp3.Matches(head):
		return "mp3"
	}
	return ""
}

// SniffData is [Sniff], which also looks past the zeros that may open an MP3.
func SniffData(file *archive.Data) (string, error) {
	const searched = 16 << 10
	head, err := file.Head(archive.HeadSize)
	kind := Sniff(head, file.Size())
	if rest := bytes.TrimLeft(head, "\x00"); kind != "" || len(rest) == len(head) || len(rest) > 0 && rest[0] != 0xFF {
		return kind, err
	}
	head, err = file.Head(searched)
	if mp3.Matches(head) {
		return "mp3", err
	}
	return "", err
}

var errNotSound = errors.New("it is not a sound file of any known kind")

// readFile goes by the bytes, as games hold Ogg files named .wav; failing that, by the type that is claimed.
func readFile(file *archive.Data, claimed string) ([]asset.Sound, error) {
	if file.Size() == 0 {
		return nil, errors.New("the file is empty")
	}
	file, err := file.Seekable()
	if err != nil {
		return nil, err
	}
	kind, err := SniffData(file)
	if kind == "" && (claimed == "dsp" || claimed == "mp3") { // these need have no signature
		kind = claimed
	}
	if err == nil && kind == "" {
		err = errNotSound
	}
	if err != nil {
		return nil, err
	}
	found, err := fileReaders[kind](file)
	for i, s := range found {
		if s.Stream != nil && kind != "aiff" {
			found[i].Looping = asset.LoopPoints
		}
	}
	return found, err
}

func streamReader(read func(*archive.Data) (*sound.Stream, error)) func(*archive.Data) ([]asset.Sound, error) {
	return func(file *archive.Data) ([]asset.Sound, error) {
		s, err := read(file)
		if err != nil {
			return nil, err
		}
		described := FromStream(s, nil)
		if !s.Codec.Known() {
			described.Stream, described.Decoder = nil, throughFFmpeg(file, s)
		}
		return []asset.Sound{described}, nil
	}
}

func compressedReader(read func(*archive.Data) (*sound.File, error)) func(*archive.Data) ([]asset.Sound, error) {
	return func(file *archive.Data) ([]asset.Sound, error) {
		f, err := read(file)
		if err != nil {
			return nil, err
		}
		s := asset.Sound{Codec: f.Codec, Rate: f.Rate, Channels: f.Channels, Frames: f.Frames, Loops: f.Loop != nil}
		s.Decoder = orFFmpeg(file, f)
		return []asset.Sound{s}, nil
	}
}

func readBank(file *archive.Data) ([]asset.Sound, error) {
	bank, err := fsb.Read(file)
	if err != nil {
		return nil, err
	}
	if len(bank.Samples) == 0 {
		return nil, errors.New("the bank holds no sound")
	}
	found := make([]asset.Sound, len(bank.Samples))
	for i, sample := range bank.Samples {
		found[i] = FromStream(sample.Stream())
		found[i].Name = sample.Name()
	}
	return found, nil
}
