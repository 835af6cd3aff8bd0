package sounds

import (
	"context"
	"math"

	"rummage/app/internal/asset"
	"rummage/audio"
)

// noticeable is the difference in loudness, in dB, that is worth telling of.
const noticeable = 3

// weighLoudness tells how a new sound's loudness differs from the old one's, or makes it the same if asked to.
func (r *Replacement) weighLoudness(ctx context.Context, n *asset.Notes) {
	gain, known := r.loudnessLacking(ctx)
	switch {
	case !r.Options.MatchLoudness && known && math.Abs(gain) >= noticeable:
		n.Tell(asset.LoudnessDiffers, "It is %.0f dB %s than the old sound.", math.Abs(gain), louderOrNot(-gain))
	case !r.Options.MatchLoudness:
	case !known:
		n.Tell(loudnessMatched, "Its loudness was left as it is, as it or the old sound is silent or cannot be read.")
	default:
		r.amplify(gain, n)
	}
}

const loudnessMatched asset.Code = "loudness-matched"

func louderOrNot(decibels float64) string {
	if decibels > 0 {
		return "louder"
	}
	return "softer"
}

// loudnessLacking is the gain, in dB, that would make the source as loud as the old sound.
func (r *Replacement) loudnessLacking(ctx context.Context) (gain float64, known bool) {
	old, err := r.Replaced().Decode(ctx)
	if err != nil || old.Frames() == 0 {
		return 0, false
	}
	gain = loudness(old) - loudness(audio.MixDown(r.Source.Clip, old.Channels))
	return gain, !math.IsInf(gain, 0) && !math.IsNaN(gain)
}

// amplify stops short of clipping.
func (r *Replacement) amplify(wanted float64, n *asset.Notes) {
	const unheard = 0.1
	clip, peak := *r.Source.Clip, 1
	for _, sample := range clip.Samples {
		peak = max(peak, int(sample), -int(sample))
	}
	gain := min(wanted, max(20*math.Log10(math.MaxInt16/float64(peak)), 0))
	if math.Abs(gain) >= unheard {
		factor := math.Pow(10, gain/20)
		clip.Samples = make([]int16, len(clip.Samples))
		for i, sample := range r.Source.Clip.Samples {
			clip.Samples[i] = int16(math.Round(float64(sample) * factor))
		}
		r.Source = Source{Clip: &clip}
		r.amplified = true
		n.Tell(loudnessMatched, "It was made %.1f dB %s, to match the old sound.", math.Abs(gain), louderOrNot(gain))
	}
	if wanted-gain >= unheard {
		n.Tell(loudnessMatched,
			"It stays %.1f dB softer than the old sound, as its peaks would be cut off.", wanted-gain)
	}
}

// loudness is in LUFS, as ITU-R BS.1770 has it: weighted as the ear hears, and without the pauses.
// The channels are averaged and not summed, as mono is played on both sides. Silence gives -Inf.
func loudness(c *audio.Clip) float64 {
	const offset, floor, relativeGate = -0.691, -70, 0.1
	blocks := blockPowers(c)
	meanAbove := func(gate float64) float64 {
		sum, count := 0.0, 0
		for _, power := range blocks {
			if power > gate {
				sum += power
				count++
			}
		}
		return sum / float64(max(count, 1))
	}
	gate := math.Pow(10, (floor-offset)/10)
	return offset + 10*math.Log10(meanAbove(max(gate, relativeGate*meanAbove(gate))))
}

// blockPowers gives the weighted power of 400 ms, every 100 ms. A shorter sound is one block.
func blockPowers(c *audio.Clip) (blocks []float64) {
	const hopsInBlock = 4
	hop, frames := max(c.Rate/10, 1), c.Frames()
	energies := make([]float64, (frames+hop-1)/hop)
	for channel := range c.Channels {
		shelf, highPass := kWeighting(float64(c.Rate))
		for i := range energies {
			energy := 0.0
			for at := i*hop*c.Channels + channel; at < min((i+1)*hop, frames)*c.Channels; at += c.Channels {
				// The offset is lost in the high pass, and keeps silence from decaying into slow denormal numbers.
				heard := highPass.next(shelf.next(float64(c.Samples[at])/-math.MinInt16 + 1e-9))
				energy += heard * heard
			}
			energies[i] += energy
		}
	}
	for first := range max(len(energies)-hopsInBlock+1, min(len(energies), 1)) {
		sum := 0.0
		for _, energy := range energies[first:min(first+hopsInBlock, len(energies))] {
			sum += energy
		}
		blocks = append(blocks, sum/float64(min(hopsInBlock*hop, frames-first*hop)*c.Channels))
	}
	return blocks
}

// biquad is a filter of the second order.
type biquad struct{ b0, b1, b2, a1, a2, x1, x2, y1, y2 float64 }

func (f *biquad) next(x float64) float64 {
	y := f.b0*x + f.b1*f.x1 + f.b2*f.x2 - f.a2*f.y2 - f.a1*f.y1
	f.x1, f.x2, f.y1, f.y2 = x, f.x1, y, f.y1
	return y
}

// kWeighting gives the standard's two filters at any rate. It tabulates them for 48 kHz.
func kWeighting(rate float64) (shelf, highPass biquad) {
	poles := func(hertz, q float64) (f biquad, k, a0 float64) {
		k = math.Tan(math.Pi * min(hertz/rate, 0.45))
		a0 = 1 + k/q + k*k
		return biquad{a1: 2 * (k*k - 1) / a0, a2: (1 - k/q + k*k) / a0}, k, a0
	}
	const shelfQ, high, band = 0.70717524, 1.58486470, 1.25872093
	shelf, k, a0 := poles(1681.97445, shelfQ)
	shelf.b0 = (high + band*k/shelfQ + k*k) / a0
	shelf.b1 = 2 * (k*k - high) / a0
	shelf.b2 = (high - band*k/shelfQ + k*k) / a0
	highPass, _, _ = poles(38.1354709, 0.50032704)
	highPass.b0, highPass.b1, highPass.b2 = 1, -2, 1
	return shelf, highPass
}
