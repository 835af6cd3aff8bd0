package raster

import (
	"cmp"
	"image/color"
	"math"

	"rummage/formats/model"
)

// Line is a straight line in the scene, of a width on the screen. It is faint where something stands in front of it.
type Line struct {
	From, To model.Vec3
	Color    color.NRGBA
	Width    float32 // in pixels, times [View.Density]
	Pointed  bool    // it narrows to nothing at To, as an arrow's head does
	OnTop    bool    // nothing hides it
}

// stroke is a line on the screen.
type stroke struct {
	x, y, dx, dy, length float32 // where it starts, and its direction
	nearness, nearer     float32 // at its start, and more for each sample along it
	half, wider          float32 // likewise, half its width
	color                uint64
	seen, hidden         float32 // its weight in the open, and behind something
}

// strokes are a frame's lines, listed under the bands that they touch.
type strokes struct {
	all  []stroke
	bins [][]int32
}

func (f *frame) projectLines() {
	s := &f.strokes
	s.all, s.bins = s.all[:0], resized(s.bins, f.lens.bands())
	for i := range s.bins {
		s.bins[i] = s.bins[i][:0]
	}
	f.projectGuides()
	for _, line := range f.stage.lines {
		f.addLine(line)
	}
}

func (f *frame) addLine(line Line) {
	const hiddenShare = 0.22
	l := &f.lens
	half := line.Width * cmp.Or(f.Density, 1) * float32(f.samples) / 2
	a, b := l.matrix.Point(line.From), l.matrix.Point(line.To)
	from, to := l.clip(a, b, half+1)
	a, b = between(a, b, from), between(a, b, to)
	s := stroke{x: a.X / a.Z, y: a.Y / a.Z, nearness: 1 / a.Z, half: half, color: spread(pack(line.Color) | opaque)}
	across := model.Vec3{X: b.X/b.Z - s.x, Y: b.Y/b.Z - s.y}
	s.length = across.Length()
	// This form of the test also turns away what is not a number.
	if drawable := from < to && s.length > 0.01 && s.length < float32(4*(l.width+l.height)); !drawable {
		return
	}
	s.dx, s.dy, s.nearer = across.X/s.length, across.Y/s.length, (1/b.Z-s.nearness)/s.length
	if line.Pointed {
		s.wider = -half / s.length
	}
	s.seen = float32(weight(uint32(line.Color.A)))
	s.hidden = s.seen
	if !line.OnTop {
		s.hidden *= hiddenShare
	}
	top, bottom := s.y+min(across.Y, 0)-half-1, s.y+max(across.Y, 0)+half+1
	for band := max(int(top), 0) / bandRows; band <= min(int(bottom)/bandRows, len(f.strokes.bins)-1); band++ {
		f.strokes.bins[band] = append(f.strokes.bins[band], int32(len(f.strokes.all)))
	}
	f.strokes.all = append(f.strokes.all, s)
}

func between(a, b model.Vec3, share float32) model.Vec3 { return a.Add(b.Sub(a).Times(share)) }

// clip returns the shares of the way from one projected point to another between which a line is in the picture.
func (l *lens) clip(a, b model.Vec3, margin float32) (from, to float32) {
	right, bottom := float32(l.width)+margin, float32(l.height)+margin
	inside := func(v model.Vec3) [5]float32 {
		return [...]float32{v.Z - l.near, v.X + margin*v.Z, right*v.Z - v.X, v.Y + margin*v.Z, bottom*v.Z - v.Y}
	}
	ends := inside(b)
	from, to = 0, 1
	for side, start := range inside(a) {
		switch end := ends[side]; {
		case start < 0 && end < 0:
			return 0, 0
		case start < 0:
			from = max(from, start/(start-end))
		case end < 0:
			to = min(to, start/(start-end))
		}
	}
	return from, to
}

func (b *band) drawStrokes(number int) {
	for _, index := range b.strokes.bins[number] {
		s := &b.strokes.all[index]
		reach, endY := s.half+0.5, s.y+s.dy*s.length
		first, last := int(min(s.y, endY)-reach), int(max(s.y, endY)+reach)
		for y := max(first, b.top); y <= min(last, b.bottom-1); y++ {
			b.drawStrokeRow(s, y)
		}
	}
}

func (b *band) drawStrokeRow(s *stroke, y int) {
	const bias = 1.01 // for a line that lies on the ground
	reach, down, endX := s.half+0.5, float32(y)+0.5-s.y, s.dx*s.length
	left, right := min(endX, 0)-reach, max(endX, 0)+reach
	if s.dy*s.dy > 1e-8 {
		one, other := (down*s.dx-reach)/s.dy, (down*s.dx+reach)/s.dy
		left, right = max(left, min(one, other)), min(right, max(one, other))
	}
	colors, nearness := row(b, b.colors, y), row(b, b.nearness, y)
	for x, end := max(int(s.x+left), 0), min(int(s.x+right)+1, len(colors)); x < end; x++ {
		across := float32(x) + 0.5 - s.x
		along, aside := across*s.dx+down*s.dy, float32(math.Abs(float64(across*s.dy-down*s.dx)))
		cover := s.half + s.wider*along + 0.5 - aside
		if cover <= 0 || along < 0 || along >= s.length {
			continue
		}
		strength := s.seen
		if (s.nearness+s.nearer*along)*bias < nearness[x] {
			strength = s.hidden
		}
		if cover < 1 {
			strength *= cover
		}
		colors[x] = gather(mix(spread(colors[x]), s.color, uint64(strength)))
	}
}
