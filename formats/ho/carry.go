package ho

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rummage/formats/archive"
)

// attrs carries the skeleton in contents. It first blanks what a writer works out
// afresh, so that the attributes stay the same from one save to the next.
func (k *skeleton) attrs() archive.Attrs {
	for i, t := range k.tables {
		k.set(t.sector, int64(i+1))
	}
	for _, p := range k.parcels {
		blank := []word{p.sector, p.size, p.sizeInMemory}
		if p.holdsNames {
			blank = append(blank, p.nameCount, p.namesOffset)
		} else if len(p.slices) == 0 {
			blank = blank[:1] // its size tells a writer that bytes would be lost
		}
		for rank, i := range p.diskOrder() {
			k.set(p.slices[i].start, int64(rank))
			blank = append(blank, p.slices[i].size)
		}
		for _, w := range blank {
			k.set(w, 0)
		}
	}
	attrs := archive.Attrs{{Name: attrOrder, Value: "little"}, {Name: attrHeader, Value: encodeSparse(k.header)}}
	if k.order == binary.BigEndian {
		attrs[0].Value = "big"
	}
	for i, t := range k.tables {
		attrs = append(attrs, archive.Attr{Name: attrTable + strconv.Itoa(i), Value: hex.EncodeToString(t.bytes)})
	}
	return attrs
}

// skeletonOf is the inverse of [skeleton.attrs].
func skeletonOf(attrs archive.Attrs) (*skeleton, error) {
	header, err := decodeSparse(attrs.Get(attrHeader))
	if err != nil {
		return nil, err
	}
	var budget int64
	for _, attr := range attrs {
		budget += int64(len(attr.Value))
	}
	k, err := parseSkeleton(header, budget, func(n int, _ region) ([]byte, error) { return attrs.Bytes(attrTable + strconv.Itoa(n)) }, nil)
	if err != nil {
		return nil, fmt.Errorf("the attributes %q and %q: %w", attrHeader, attrTable+"0", err)
	}
	return k, firstError(k.problems)
}

func firstError(problems []archive.Problem) error {
	if at := slices.IndexFunc(problems, func(p archive.Problem) bool { return p.Fatal }); at >= 0 {
		return errors.New(problems[at].Message)
	}
	return nil
}

// encodeSparse writes a header, which is mostly zeros, as runs of "offset:bytes" in hex.
func encodeSparse(header []byte) string {
	const row = 16
	var text strings.Builder
	inRun := false
	for at := 0; at < len(header); at += row {
		empty := bytes.Count(header[at:at+row], []byte{0}) == row
		if !empty && !inRun {
			fmt.Fprintf(&text, " %x:", at)
		}
		if inRun = !empty; inRun {
			fmt.Fprintf(&text, "%x", header[at:at+row])
		}
	}
	return strings.TrimSpace(text.String())
}

func decodeSparse(text string) ([]byte, error) {
	header := make([]byte, sectorSize)
	for run := range strings.FieldsSeq(text) {
		offset, digits, _ := strings.Cut(run, ":")
		at, offsetErr := strconv.ParseUint(offset, 16, 16)
		raw, err := hex.DecodeString(digits)
		if offsetErr != nil || err != nil || int(at)+len(raw) > sectorSize {
			return nil, fmt.Errorf("the attribute %q must be runs of offset:bytes in hex, within %d bytes", attrHeader, sectorSize)
		}
		copy(header[at:], raw)
	}
	return header, nil
}
