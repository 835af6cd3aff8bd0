package vorbis

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// transform is the inverse modified cosine transform of one size of block, done by a Fourier transform.
type transform struct {
	size                 int
	slope                []float32 // the rising half of the window
	before, roots, after []complex128
	work                 []complex128
	folded               []float32
}

func newTransform(size int) *transform {
	half := size / 2
	t := &transform{size: size, work: make([]complex128, size/4), folded: make([]float32, half)}
	for i := range half {
		sine := math.Sin((float64(i) + 0.5) / float64(half) * math.Pi / 2)
		t.slope = append(t.slope, float32(math.Sin(math.Pi/2*sine*sine)))
	}
	for i := range t.work {
		turn := -math.Pi / float64(half)
		t.before = append(t.before, cmplx.Rect(1, turn*(float64(i)+0.25)))
		t.roots = append(t.roots, cmplx.Rect(1, turn*4*float64(i)))
		t.after = append(t.after, cmplx.Rect(1, turn*float64(i)))
	}
	return t
}

// invert turns a spectrum into a block of twice as many samples.
func (t *transform) invert(block, spectrum []float32) {
	half, quarter := t.size/2, t.size/4
	unused := bits.LeadingZeros32(uint32(quarter)) + 1
	for i, turn := range t.before {
		pair := complex(float64(spectrum[2*i]), float64(spectrum[half-1-2*i]))
		t.work[bits.Reverse32(uint32(i))>>unused] = pair * turn
	}
	t.fourier()
	for i, turn := range t.after {
		v := t.work[i] * turn
		t.folded[2*i] = float32(real(v))
		t.folded[half-1-2*i] = float32(-imag(v))
	}
	for i := range quarter {
		block[i] = t.folded[quarter+i]
		block[half-1-i] = -t.folded[quarter+i]
		block[half+quarter-1-i] = -t.folded[i]
		block[half+quarter+i] = -t.folded[i]
	}
}

// fourier transforms work, whose places are in the order of their reversed bits.
func (t *transform) fourier() {
	for span := 1; span < len(t.work); span *= 2 {
		stride := len(t.work) / (2 * span)
		for start := 0; start < len(t.work); start += 2 * span {
			low, high := t.work[start:][:span], t.work[start+span:][:span]
			for i := range low {
				turned := high[i] * t.roots[i*stride]
				low[i], high[i] = low[i]+turned, low[i]-turned
			}
		}
	}
}
