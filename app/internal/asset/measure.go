package asset

// Measure is how much an entry holds in the terms of its kind: pixels, seconds, triangles.
type Measure struct {
	Words  string // empty if it has none
	Amount float64
}

// Counted is the measure of a number of things.
func Counted(n int, noun string) Measure { return Measure{Count(n, noun), float64(n)} }
