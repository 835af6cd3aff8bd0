// Package pcm holds the arithmetic on 16-bit samples that the codecs share.
package pcm

import "math"

// Clamp limits v to the range of a sample.
func Clamp(v int64) int64 {
	if int64(int16(v)) != v {
		return v>>63 ^ math.MaxInt16
	}
	return v
}

// Round returns the sample nearest to v.
func Round(v float32) int16 {
	return int16(Clamp(int64(math.Floor(float64(v) + 0.5))))
}

// High is the signed value of a byte's upper nibble.
func High(b byte) int64 { return int64(int8(b) >> 4) }

// Low is the signed value of a byte's lower nibble.
func Low(b byte) int64 { return int64(int8(b<<4) >> 4) }
