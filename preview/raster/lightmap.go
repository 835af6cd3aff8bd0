package raster

// illuminate multiplies a run of shaded pixels by twice the lightmap, which is sampled at its full size:
// its surfaces are packed side by side, and would run together in a smaller mip.
func (t *triangle) illuminate(run []uint32, from, to weights) {
	m, uvs := &t.piece.lightmap.mips[0], t.piece.LightUVs
	a, b, c := uvs[t.indices[0]], uvs[t.indices[1]], uvs[t.indices[2]]
	u, v := blendOf(a[0], b[0], c[0]), blendOf(a[1], b[1], c[1])
	uScale, vScale := float64(m.width<<texelShift), float64(m.height<<texelShift)
	each := 1 / float64(max(len(run)-1, 1))
	across := weights{(to.second - from.second) * each, (to.third - from.third) * each}
	var buffer [longestRun]uint32
	lights := buffer[:len(run)]
	m.sample(lights, int(u.at(from)*uScale), int(v.at(from)*vScale),
		int(u.change(across)*uScale), int(v.change(across)*vScale))
	for i, light := range lights {
		p := run[i]
		red := min((p&0xFF)*(light&0xFF)>>7, 0xFF)
		green := min((p>>8&0xFF)*(light>>8&0xFF)>>7, 0xFF)
		blue := min((p>>16&0xFF)*(light>>16&0xFF)>>7, 0xFF)
		run[i] = p&opaque | blue<<16 | green<<8 | red
	}
}
