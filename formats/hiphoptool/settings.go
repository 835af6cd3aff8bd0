package hiphoptool

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"rummage/formats/archive"
	"rummage/formats/hip"
)

// settings is the Settings.ini that HipHopTool extracts with: key=value lines for the
// header, then for each layer its type, its assets and "EndLayer". Version 1 parts
// lists by semicolons, where the first releases had commas. Version 2 spells types out.
type settings struct {
	*archive.Contents
	assets  []archive.Entry
	version int
}

var toolGames = map[string]string{
	"scooby": hip.Scooby, "bfbb": hip.BFBB, "incredibles": hip.MovieOrLater,
	"rotu": hip.Underminer, "ratproto": hip.Ratatouille,
}

// toolTexts gives the attribute for each key that holds text.
var toolTexts = map[string]string{
	"pack.plat.target": "platform code", "pack.plat.targetplatformname": "platform name",
	"pack.plat.regionformat": "region", "pack.plat.language": "language", "pack.plat.targetgame": "game name",
}

func (s *settings) parse(text string) error {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(norm.NFC.String(text)), "\n")
	for at, line := range lines {
		key, value, _ := strings.Cut(line, "=")
		if err := s.set(strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)); err != nil {
			return fmt.Errorf("line %d: %w", at+1, err)
		}
	}
	if s.Game == "" {
		return errors.New("it has no Game line")
	}
	return nil
}

// set takes one line. Like the tool, it passes over keys that it does not know.
func (s *settings) set(key, value string) (err error) {
	switch key {
	case "game":
		s.Game = toolGames[strings.ToLower(value)]
		if s.Game == "" {
			return fmt.Errorf("the game %q is none of Scooby, BFBB, Incredibles, ROTU and RatProto", value)
		}
	case "iniversion":
		if s.version, err = strconv.Atoi(value); err != nil || s.version < 1 || s.version > 2 {
			return fmt.Errorf("the IniVersion is %q, and Rummage reads 1 and 2", value)
		}
	case "pack.pver":
		s.Attrs, err = withNumbers(s.Attrs, s.split(value), "sub version", "client version", "compatible version")
	case "pack.pflg":
		s.Attrs, err = withNumbers(s.Attrs, []string{value}, "flags")
	case "pack.pcrt":
		date, text, _ := strings.Cut(value, s.separator())
		s.Attrs, err = withNumbers(s.Attrs.With("created text", text), []string{date, date}, "created", "modified")
	case "layertype":
		number, _, _ := strings.Cut(value, " ")
		if _, err := strconv.ParseUint(number, 10, 32); err != nil {
			return fmt.Errorf("the layer type %q does not start with its number", value)
		}
		s.Places = append(s.Places, archive.Place{ID: strconv.Itoa(len(s.Places)), Type: number})
	case "lhdr.ldbg", "asset":
		if len(s.Places) == 0 {
			return errors.New("no LayerType line comes before it")
		}
		layer := &s.Places[len(s.Places)-1]
		if key == "asset" {
			return s.addAsset(s.split(value), layer.ID)
		}
		layer.Attrs, err = withNumbers(nil, []string{value}, "checksum")
	default:
		if name, known := toolTexts[key]; known {
			s.Attrs = s.Attrs.With(name, value)
		}
	}
	return err
}

func (s *settings) separator() string {
	if s.version == 0 {
		return ","
	}
	return ";"
}

func (s *settings) split(list string) []string { return strings.Split(list, s.separator()) }

func withNumbers(attrs archive.Attrs, values []string, names ...string) (archive.Attrs, error) {
	if len(values) != len(names) {
		return nil, fmt.Errorf("it has %d values instead of %d", len(values), len(names))
	}
	for at, name := range names {
		attrs = attrs.With(name, strings.TrimSpace(values[at]))
		if _, err := attrs.Word(name, 0); err != nil {
			return nil, err
		}
	}
	return attrs, nil
}

// addAsset leaves the type as the tool names it, since only the bytes tell some.
func (s *settings) addAsset(fields []string, layer string) error {
	if len(fields) < 7 {
		return fmt.Errorf("an asset has 7 values parted by %q (ID, type, flags, alignment, name, source, checksum), "+
			"and this has %d", s.separator(), len(fields))
	}
	id, err := hip.ID(strings.TrimSpace(fields[0]))
	if err != nil {
		return err
	}
	attrs, err := withNumbers(nil, fields[2:4], "flags", hip.AlignmentAttr)
	source := fromLatin1(strings.Join(fields[5:len(fields)-1], s.separator()))
	s.assets = append(s.assets, archive.Entry{
		Key: hip.Key(id), Type: strings.TrimSpace(fields[1]), Name: fromLatin1(fields[4]),
		Place: layer, Attrs: attrs.With("source", source),
	})
	return err
}

// fromLatin1 turns the tool's reading of a name's bytes into ours.
func fromLatin1(name string) string {
	return strings.Map(func(r rune) rune {
		if r < 0x80 || r > 0x9F {
			return r
		}
		return []rune(archive.DecodeName([]byte{byte(r)}))[0]
	}, name)
}
