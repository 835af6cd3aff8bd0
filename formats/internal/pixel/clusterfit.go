package pixel

import "math"

// colorFit searches for the two ends of a colour block.
//
// The pixels are sorted along their main axis, and every way of cutting that row into
// runs, one for each choice, is scored without rounding. The few best cuts are then
// given real 565 ends and judged by the decoder's own arithmetic. Last, the winner's
// pixels pick again and its ends are solved again, until nothing improves.
type colorFit struct {
	dialect colorBlock
	points  [16][3]int // the pixels that show
	count   int
}

// candidate is a pair of ends in 565 units, and its squared error.
type candidate struct {
	p, q   [3]int
	halves bool // one blend and a transparent choice, in place of two blends
	miss   int
	groups groups // how the pixels pick among its choices
}

// groups counts and sums the pixels of each choice, in order from p to q.
type groups struct {
	count [4]int
	sum   [4][3]int
}

func (g *groups) add(choice int, point [3]int) {
	g.count[choice]++
	for c, v := range point {
		g.sum[choice][c] += v
	}
}

// cut is where the second, third and fourth runs start.
type cut struct {
	starts [3]int
	score  float32
}

// cutsTried is how many of the best cuts are judged exactly.
const cutsTried = 4

var channelBits = [3]int{5, 6, 5}

func widen565(v, channel int) int {
	bits := channelBits[channel]
	return v<<(8-bits) | v>>(2*bits-8)
}

// ends returns the best two words, in the order that selects their kind of block.
func (f *colorFit) ends() (c0, c1 uint32) {
	if f.count == 0 {
		return 0, 0
	}
	sums := f.sortAlongAxis()
	best := f.search(&sums, f.count < len(f.points))
	if !best.halves && f.dialect.cutOut && best.miss > 0 {
		if other := f.search(&sums, true); other.miss < best.miss {
			best = other
		}
	}
	word := func(e [3]int) uint32 { return uint32(e[0]<<11 | e[1]<<5 | e[2]) }
	low, high := min(word(best.p), word(best.q)), max(word(best.p), word(best.q))
	if best.halves {
		return low, high
	}
	return high, low
}

func (f *colorFit) search(sums *[17][3]float32, halves bool) candidate {
	// A nearly flat block may do best with all its pixels on one blend.
	var flat groups
	for _, point := range f.points[:f.count] {
		flat.add(1, point)
	}
	best := f.solve(&flat, halves)
	for _, cut := range f.bestCuts(sums, halves) {
		if cut.score == 0 || best.miss == 0 {
			break
		}
		var g groups
		choice := 0
		for i, point := range f.points[:f.count] {
			for choice < 3 && i >= cut.starts[choice] {
				choice++
			}
			g.add(choice, point)
		}
		if next := f.solve(&g, halves); next.miss < best.miss {
			best = next
		}
	}
	for best.miss > 0 {
		next := f.solve(&best.groups, halves)
		if next.miss >= best.miss {
			break
		}
		best = next
	}
	return best
}

// sortAlongAxis returns the running sums of the sorted points, measured from their mean.
func (f *colorFit) sortAlongAxis() (sums [17][3]float32) {
	points := f.points[:f.count]
	var mean [3]float32
	for _, point := range points {
		for c, v := range point {
			mean[c] += float32(v)
		}
	}
	centred := func(point [3]int) (d [3]float32) {
		for c, v := range point {
			d[c] = float32(v) - mean[c]/float32(f.count)
		}
		return d
	}
	var covariance [3][3]float32
	for _, point := range points {
		d := centred(point)
		for c := range d {
			covariance[c] = [3]float32{covariance[c][0] + d[c]*d[0], covariance[c][1] + d[c]*d[1], covariance[c][2] + d[c]*d[2]}
		}
	}
	axis := mainAxis(&covariance)
	var keys [16]float32
	for i, point := range points {
		keys[i] = dot(centred(point), axis)
		for j := i; j > 0 && keys[j] < keys[j-1]; j-- {
			keys[j], keys[j-1], points[j], points[j-1] = keys[j-1], keys[j], points[j-1], points[j]
		}
	}
	for i, point := range points {
		d := centred(point)
		sums[i+1] = [3]float32{sums[i][0] + d[0], sums[i][1] + d[1], sums[i][2] + d[2]}
	}
	return sums
}

func dot(a, b [3]float32) float32 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func mainAxis(covariance *[3][3]float32) [3]float32 {
	widest := 0
	for c := range covariance {
		if covariance[c][c] > covariance[widest][widest] {
			widest = c
		}
	}
	axis, scale := covariance[widest], 1/(1+covariance[widest][widest])
	for range 6 {
		axis = [3]float32{scale * dot(covariance[0], axis), scale * dot(covariance[1], axis), scale * dot(covariance[2], axis)}
	}
	return axis
}

// positions is how far from p to q each choice lies.
func (f *colorFit) positions(halves bool) [4]float32 {
	switch {
	case halves:
		return [4]float32{0, 0.5, 0.5, 1}
	case f.dialect.gamecube:
		return [4]float32{0, 3. / 8, 5. / 8, 1}
	}
	return [4]float32{0, 1. / 3, 2. / 3, 1}
}

// bestCuts scores a cut by the variance that a line through its runs explains.
func (f *colorFit) bestCuts(sums *[17][3]float32, halves bool) (best [cutsTried]cut) {
	t, n := f.positions(halves), float32(f.count)
	outer, inner := t[1], t[2]-t[1]
	for i := 0; i <= f.count; i++ {
		for j := i; j <= f.count && (j == i || !halves); j++ {
			var base [3]float32
			for c := range base {
				base[c] = outer*sums[i][c] + inner*sums[j][c]
			}
			second, rest := float32(j-i), float32(f.count-j)
			sumT, sumTT := second*t[1]+rest, second*t[1]*t[1]+rest
			for k := j; k <= f.count; k++ {
				x, y, z := base[0]+outer*sums[k][0], base[1]+outer*sums[k][1], base[2]+outer*sums[k][2]
				explained, spread := x*x+y*y+z*z, n*sumTT-sumT*sumT
				if explained > best[cutsTried-1].score*spread && spread > 0.01 {
					insertCut(&best, cut{[3]int{i, j, k}, explained / spread})
				}
				sumT, sumTT = sumT-outer, sumTT-(1-t[2]*t[2]) // one more pixel moves from q to the third run
			}
		}
	}
	return best
}

func insertCut(best *[cutsTried]cut, c cut) {
	at := len(best) - 1
	for ; at > 0 && best[at-1].score < c.score; at-- {
		best[at] = best[at-1]
	}
	best[at] = c
}

// values is what the four choices give in one channel.
func (f *colorFit) values(p, q, channel int, halves bool) (v0, v1, v2, v3 int) {
	p, q = widen565(p, channel), widen565(q, channel)
	if halves {
		return p, (p + q) / 2, (p + q) / 2, q
	}
	return p, f.dialect.blend(p, q), f.dialect.blend(q, p), q
}

// solve finds the best ends for pixels that keep their choices. The channels are then
// independent, so each is a least-squares line followed by a look at its 565 neighbours.
func (f *colorFit) solve(g *groups, halves bool) candidate {
	t, n := f.positions(halves), float32(f.count)
	var sumT, sumTT float32
	for k, count := range g.count {
		sumT, sumTT = sumT+float32(count)*t[k], sumTT+float32(count)*t[k]*t[k]
	}
	result, spread := candidate{halves: halves}, n*sumTT-sumT*sumT
	for c, bits := range channelBits {
		var sumX, sumTX, slope float32
		for k := range t {
			sumX, sumTX = sumX+float32(g.sum[k][c]), sumTX+float32(g.sum[k][c])*t[k]
		}
		reach, top := 2, 1<<bits-1
		if spread > 0.01 {
			slope, reach = (n*sumTX-sumT*sumX)/spread, 1
		}
		start, least := (sumX-slope*sumT)/n, math.MaxInt
		nearest := func(v float32) int { return min(max(int(v*float32(top)/255+0.5), 0), top) }
		nearP, nearQ := nearest(start), nearest(start+slope)
		for p := max(nearP-reach, 0); p <= min(nearP+reach, top); p++ {
			for q := max(nearQ-reach, 0); q <= min(nearQ+reach, top); q++ {
				v0, v1, v2, v3 := f.values(p, q, c, halves)
				miss := v0*(v0*g.count[0]-2*g.sum[0][c]) + v1*(v1*g.count[1]-2*g.sum[1][c]) +
					v2*(v2*g.count[2]-2*g.sum[2][c]) + v3*(v3*g.count[3]-2*g.sum[3][c])
				// Among equals the closest ends win, as graphics chips differ in how they blend.
				if miss = miss*64 + max(p-q, q-p); miss < least {
					least, result.p[c], result.q[c] = miss, p, q
				}
			}
		}
	}
	f.judge(&result)
	return result
}

// judge lets every pixel pick its nearest choice.
func (f *colorFit) judge(c *candidate) {
	var choices [4][3]int
	for channel := range channelBits {
		choices[0][channel], choices[1][channel], choices[2][channel], choices[3][channel] = f.values(c.p[channel], c.q[channel], channel, c.halves)
	}
	for i := range f.count {
		point, least := &f.points[i], math.MaxInt
		for k := range choices {
			r, g, b := point[0]-choices[k][0], point[1]-choices[k][1], point[2]-choices[k][2]
			least = min(least, (r*r+g*g+b*b)<<2|k)
		}
		c.miss += least >> 2
		c.groups.add(least&3, *point)
	}
}
