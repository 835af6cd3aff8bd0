package sounds

import (
	"bytes"
	"errors"

	"rummage/formats/archive"
	"rummage/formats/dsp"
	"rummage/formats/fsb"
	"rummage/formats/sound"
	"rummage/formats/vag"
	"rummage/formats/wav"
)

// fileReaders reads the headers of each type of sound file.
var fileReaders = map[string]func(*archive.Data) ([]Sound, error){
	"wav": streamReader(wav.Read), "dsp": streamReader(dsp.Read), "vag": streamReader(vag.Read),
	"fsb": readBank, "ogg": readOgg, "flac": readFLAC, "mp3": readMP3,
}

// Sniff tells the type of a sound file by its first [archive.HeadSize] bytes and its size, or returns "".
func Sniff(head []byte, size int64) string {
	switch {
	case wav.Matches(head):
		return "wav"
	case vag.Matches(head):
		return "vag"
	case fsb.Matches(head):
		return "fsb"
	case bytes.HasPrefix(head, []byte("OggS\x00")):
		return "ogg"
	case bytes.HasPrefix(head, []byte("fLaC")):
		return "flac"
	case size > dsp.HeaderSize && dsp.Matches(head):
		return "dsp"
	case id3Size(head) > 0 || isMP3Frame(head):
		return "mp3"
	}
	return ""
}

func sniffData(file *archive.Data) (string, error) {
	head, err := file.Head(archive.HeadSize)
	return Sniff(head, file.Size()), err
}

var errNotSound = errors.New("it is not a sound file of any known kind")

// readFile goes by the bytes, as games hold Ogg files named .wav; failing that, by the type that is claimed.
func readFile(file *archive.Data, claimed string) ([]Sound, error) {
	if file.Size() == 0 {
		return nil, errors.New("the file is empty")
	}
	file, err := file.Seekable()
	if err != nil {
		return nil, err
	}
	kind, err := sniffData(file)
	if kind == "" && (claimed == "dsp" || claimed == "mp3") { // these need have no signature
		kind = claimed
	}
	if err == nil && kind == "" {
		err = errNotSound
	}
	if err != nil {
		return nil, err
	}
	return fileReaders[kind](file)
}

func streamReader(read func(*archive.Data) (*sound.Stream, error)) func(*archive.Data) ([]Sound, error) {
	return func(file *archive.Data) ([]Sound, error) {
		s, err := read(file)
		if err != nil {
			return nil, err
		}
		described := fromStream(s, nil)
		if !s.Codec.Known() {
			described.stream, described.decode = nil, throughFFmpeg(file)
		}
		return []Sound{described}, nil
	}
}

func readBank(file *archive.Data) ([]Sound, error) {
	bank, err := fsb.Read(file)
	if err != nil {
		return nil, err
	}
	if len(bank.Samples) == 0 {
		return nil, errors.New("the bank holds no sound")
	}
	found := make([]Sound, len(bank.Samples))
	for i, sample := range bank.Samples {
		found[i] = fromStream(sample.Stream())
		found[i].Name = sample.Name()
	}
	return found, nil
}
