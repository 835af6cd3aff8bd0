package dsp

import (
	"math"

	"rummage/audio/internal/pcm"
)

const (
	maxFittedFrames = 4096 // of a long clip, an even spread of so many is enough
	roundsPerSplit  = 3
	finalRounds     = 10
	// feedback is about how much of a frame's residual comes back as rounding noise
	// in the history. Allowing for it favours predictors that amplify noise less.
	feedback = 0.01
)

type predictor [2]float64

// moments are the sums of products of each sample x with the two before it, a and b.
// They give the error of any predictor without another look at the samples.
type moments struct{ xx, xa, xb, aa, ab, bb float64 }

func (m *moments) add(o *moments) {
	*m = moments{m.xx + o.xx, m.xa + o.xa, m.xb + o.xb, m.aa + o.aa, m.ab + o.ab, m.bb + o.bb}
}

// residual is the energy that a predictor leaves, to which a frame's noise is proportional.
func (m *moments) residual(p predictor) float64 {
	return m.xx + p[0]*(p[0]*m.aa+2*(p[1]*m.ab-m.xa)) + p[1]*(p[1]*m.bb-2*m.xb)
}

// best solves for the predictor of least residual, among those that do not blow up.
func (m *moments) best() predictor {
	determinant := m.aa*m.bb - m.ab*m.ab
	if determinant <= 0 {
		return predictor{}
	}
	second := min(max((m.xb*m.aa-m.xa*m.ab)/determinant, -1), 1)
	return predictor{min(max((m.xa-second*m.ab)/m.aa, -2), 2), second}
}

func measure(samples []int16) (frames []moments) {
	stride := FrameSamples * (len(samples)/FrameSamples/maxFittedFrames + 1)
	for start := 0; start < len(samples); start += stride {
		var m moments
		for i := max(start, 2); i < min(start+FrameSamples, len(samples)); i++ {
			x, a, b := float64(samples[i]), float64(samples[i-1]), float64(samples[i-2])
			m.add(&moments{x * x, x * a, x * b, a * a, a * b, b * b})
		}
		noise := 1 + feedback*max(m.residual(m.best()), 0)
		m.aa, m.bb = m.aa+noise, m.bb+noise
		frames = append(frames, m)
	}
	return frames
}

// fit clusters the frames by the predictor that suits them. It starts with one, and
// adds each further one where it saves the most.
func fit(samples []int16) (coefs [8][2]int16) {
	frames := measure(samples)
	predictors := []predictor{{}}
	for len(predictors) < len(coefs) {
		refine(predictors, frames, roundsPerSplit)
		predictors = append(predictors, mostWanted(predictors, frames))
	}
	refine(predictors, frames, finalRounds)
	for i, p := range predictors {
		coefs[i] = [2]int16{pcm.Round(float32(2048 * p[0])), pcm.Round(float32(2048 * p[1]))}
	}
	if coefs == [8][2]int16{} {
		coefs[7][0] = 2048 // other programs take a header with no coefficient for a broken one
	}
	return coefs
}

func closest(predictors []predictor, m *moments) (at int, residual float64) {
	residual = math.Inf(1)
	for i, p := range predictors {
		if r := m.residual(p); r < residual {
			at, residual = i, r
		}
	}
	return at, residual
}

// refine moves each predictor to the best for the frames that chose it.
func refine(predictors []predictor, frames []moments, rounds int) {
	for range rounds {
		var clusters [8]moments
		for i := range frames {
			at, _ := closest(predictors, &frames[i])
			clusters[at].add(&frames[i])
		}
		for i := range predictors {
			if clusters[i].aa > 0 {
				predictors[i] = clusters[i].best()
			}
		}
	}
}

// mostWanted takes, from each part of the clip, the ideal predictor of the frame
// that is served worst, and returns the one of them that helps all frames most.
func mostWanted(predictors []predictor, frames []moments) (wanted predictor) {
	const parts = 16
	var candidates [parts]predictor
	var losses [parts]float64
	residuals := make([]float64, len(frames))
	for i := range frames {
		_, residuals[i] = closest(predictors, &frames[i])
		ideal, part := frames[i].best(), i*parts/len(frames)
		if loss := residuals[i] - frames[i].residual(ideal); loss > losses[part] {
			candidates[part], losses[part] = ideal, loss
		}
	}
	var most float64
	for _, candidate := range candidates {
		var saved float64
		for i := range frames {
			saved += max(residuals[i]-frames[i].residual(candidate), 0)
		}
		if saved > most {
			wanted, most = candidate, saved
		}
	}
	return wanted
}
