package hpi

// byteSum is a chunk's checksum, taken over its payload as stored.
func byteSum(p []byte) (sum uint32) {
	for _, b := range p {
		sum += uint32(b)
	}
	return sum
}

// fileSum is version 2's checksum of a file's unpacked bytes: four checks of a byte each.
type fileSum struct {
	sum, xor, mixedSum, mixedXor byte
	offset                       byte
}

func (s *fileSum) Write(p []byte) (int, error) {
	sum, xor, mixedSum, mixedXor, offset := s.sum, s.xor, s.mixedSum, s.mixedXor, s.offset
	for _, b := range p {
		sum += b
		xor ^= b
		mixedSum += b ^ offset
		mixedXor ^= b + offset
		offset++
	}
	*s = fileSum{sum, xor, mixedSum, mixedXor, offset}
	return len(p), nil
}

func (s *fileSum) value() uint32 {
	return uint32(s.sum) | uint32(s.xor)<<8 | uint32(s.mixedSum)<<16 | uint32(s.mixedXor)<<24
}
