package pixel

import "math"

// colorFit searches for the two ends of a colour block.
//
// The pixels are sorted along their main axis, and every way of cutting that row into
// runs, one for each choice, is scored without rounding. The few best cuts are then
// given real 565 ends and judged by the decoder's own arithmetic. Last, the winner's
// pixels pick again and its ends are solved again, until nothing improves.
type colorFit struct {
	dialect  colorBlock
	points   [16][3]int // the pixels that show
	count    int
	mean     vector
	variance float32 // summed over the pixels and channels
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

func (g *groups) add(choice int, point *[3]int) {
	g.count[choice]++
	sum := &g.sum[choice]
	sum[0], sum[1], sum[2] = sum[0]+point[0], sum[1]+point[1], sum[2]+point[2]
}

// cut is where the second, third and fourth runs start.
type cut struct {
	starts [3]int
	score  float32
}

// cutsTried is how many of the best cuts are judged exactly.
const cutsTried = 3

// flatVariance is that below which rounding the ends can cost more than the pixels differ.
const flatVariance = 16 * 3 * 16

var channelBits = [3]int{5, 6, 5}

func widen565(v, bits int) int { return v<<((8-bits)&7) | v>>((2*bits-8)&7) }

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

func (f *colorFit) search(sums *[17]vector, halves bool) candidate {
	// A nearly flat block may do best with all its pixels on one blend.
	var flat groups
	for i := range f.count {
		flat.add(1, &f.points[i])
	}
	best := candidate{miss: math.MaxInt}
	cuts := f.bestCuts(sums, halves)
	if f.variance < flatVariance || cuts[0].score == 0 {
		best = f.solve(&flat, halves)
	}
	for _, cut := range cuts {
		if cut.score == 0 || best.miss == 0 {
			break
		}
		var g groups
		choice := 0
		for i := range f.count {
			for choice < 3 && i >= cut.starts[choice] {
				choice++
			}
			g.add(choice, &f.points[i])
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
func (f *colorFit) sortAlongAxis() (sums [17]vector) {
	points := f.points[:f.count]
	for _, point := range points {
		f.mean = f.mean.plus(vectorOf(point))
	}
	f.mean = f.mean.times(1 / float32(f.count))
	centred := func(point [3]int) vector { return vectorOf(point).plus(f.mean.times(-1)) }
	var red, green, blue vector
	for _, point := range points {
		d := centred(point)
		red, green, blue = red.plus(d.times(d.r)), green.plus(d.times(d.g)), blue.plus(d.times(d.b))
	}
	f.variance = red.r + green.g + blue.b
	axis := mainAxis(red, green, blue)
	var keys [16]float32
	for i, point := range points {
		at, key := i, centred(point).dot(axis)
		for ; at > 0 && key < keys[at-1]; at-- {
			keys[at], points[at] = keys[at-1], points[at-1]
		}
		keys[at], points[at] = key, point
	}
	for i, point := range points {
		sums[i+1] = sums[i].plus(centred(point))
	}
	return sums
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
func (f *colorFit) bestCuts(sums *[17]vector, halves bool) (best [cutsTried]cut) {
	t, n := f.positions(halves), float32(f.count)
	outer, inner, stepTT := t[1], t[2]-t[1], 1-t[2]*t[2]
	var toBeat float32
	for i := 0; i <= f.count; i++ {
		for j := i; j <= f.count && (j == i || !halves); j++ {
			base := sums[i].times(outer).plus(sums[j].times(inner))
			second, rest := float32(j-i), float32(f.count-j)
			sumT, sumTT := second*t[1]+rest, second*t[1]*t[1]+rest
			for k, sum := range sums[j : f.count+1] {
				moment, spread := base.plus(sum.times(outer)), n*sumTT-sumT*sumT
				if explained := moment.dot(moment); explained > toBeat*spread && spread > 0.01 {
					penalty := f.clampingCost(moment.times(-n/spread), sumT, sumTT)
					toBeat = insertCut(&best, cut{[3]int{i, j, j + k}, explained/spread - penalty/n})
				}
				sumT, sumTT = sumT-outer, sumTT-stepTT // one more pixel moves from q to the third run
			}
		}
	}
	return best
}

// clampingCost is the error added when a line's ends are brought back within 0 to 255.
func (f *colorFit) clampingCost(slope vector, sumT, sumTT float32) float32 {
	n := float32(f.count)
	start := f.mean.plus(slope.times(-sumT / n))
	p, q := start.excess(), start.plus(slope).excess()
	return p.dot(p)*(n-2*sumT+sumTT) + 2*p.dot(q)*(sumT-sumTT) + q.dot(q)*sumTT
}

// insertCut returns the score that the next cut has to beat.
func insertCut(best *[cutsTried]cut, c cut) float32 {
	for at := range best {
		if c.score > best[at].score {
			best[at], c = c, best[at]
		}
	}
	return best[cutsTried-1].score
}

// between is what the two middle choices give in one channel.
func (d colorBlock) between(p, q int, halves bool) (nearP, nearQ int) {
	if halves {
		return (p + q) >> 1, (p + q) >> 1
	}
	return d.blend(p, q), d.blend(q, p)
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
				v0, v3 := widen565(p, bits), widen565(q, bits)
				v1, v2 := f.dialect.between(v0, v3, halves)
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
	for i, bits := range channelBits {
		choices[0][i], choices[3][i] = widen565(c.p[i], bits), widen565(c.q[i], bits)
		choices[1][i], choices[2][i] = f.dialect.between(choices[0][i], choices[3][i], c.halves)
	}
	for i := range f.count {
		point, least := &f.points[i], math.MaxInt
		for k := range choices {
			r, g, b := point[0]-choices[k][0], point[1]-choices[k][1], point[2]-choices[k][2]
			least = min(least, (r*r+g*g+b*b)<<2|k)
		}
		c.miss += least >> 2
		c.groups.add(least&3, point)
	}
}
