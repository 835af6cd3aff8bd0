package hpi

import (
	"io"

	"rummage/formats/archive"
)

func (s *source) verify(e *archive.Entry) (found []archive.Problem) {
	r := s.byData[e.Data]
	if r == nil || e.Data.Err() != nil { // new, or reported on opening
		return nil
	}
	var sum fileSum
	u, err := new(unpacker), error(nil)
	if r.isStored() {
		_, err = e.Data.WriteTo(&sum)
	} else if u, err = s.unpack(r); err == nil {
		_, err = archive.Packed(r.size, func() (io.Reader, error) { return u, nil }).WriteTo(&sum)
	}
	if err != nil {
		return []archive.Problem{archive.Errorf(e.Key, "%v", err)}
	}
	if u.flaws.wrongSum {
		// Total Annihilation is known to stop at it.
		found = append(found, archive.Problem{Key: e.Key, Message: "a chunk's checksum is wrong, though its bytes are whole", Fatal: s.version == version1})
	}
	if u.flaws.missingAdler {
		found = append(found, archive.Warningf(e.Key, "its zlib stream has no Adler-32"))
	}
	if u.flaws.wrongAdler {
		found = append(found, archive.Warningf(e.Key, "its zlib stream has a wrong Adler-32"))
	}
	if s.version == version2 && sum.value() != r.checksum {
		found = append(found, archive.Warningf(e.Key, "its checksum is %08X, and its bytes give %08X", r.checksum, sum.value()))
	}
	return found
}
