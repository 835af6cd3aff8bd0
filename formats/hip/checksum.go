package hip

import (
	"hash/crc32"
	"math/bits"

	"rummage/formats/archive"
)

// checksum is CRC-32/MPEG-2. That is the common CRC-32 with all bits mirrored,
// and the processor has an instruction for the common one.
func checksum(d *archive.Data) (uint32, error) {
	var sum mirroredCRC
	_, err := d.WriteTo(&sum)
	return bits.Reverse32(^sum.common), err
}

type mirroredCRC struct {
	common  uint32
	scratch [4096]byte
}

func (m *mirroredCRC) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		n := min(len(rest), len(m.scratch))
		for i, b := range rest[:n] {
			m.scratch[i] = bits.Reverse8(b)
		}
		m.common, rest = crc32.Update(m.common, crc32.IEEETable, m.scratch[:n]), rest[n:]
	}
	return len(p), nil
}
