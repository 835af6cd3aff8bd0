package raster

import (
	"image"
	"math"
	"slices"

	"rummage/formats/model"
)

// How much wider than its subject a picture is.
const (
	thumbnailMargin = 1.04
	homeMargin      = 1.18
)

const (
	homeYaw     = 0.55
	leastRadius = 1.5 // of what is brought into view: about the size of a character
)

// Home returns the view to start from, for a picture of a width over height: a model
// from the front three-quarters, a level from above where most of it is.
func (s *Stage) Home(aspect float32) Camera { return s.fit(aspect, homeMargin) }

func (s *Stage) fit(aspect, margin float32) Camera {
	const flat = 0.1
	if s.level {
		return s.levelHome(aspect, thumbnailMargin)
	}
	c := Camera{Yaw: homeYaw, Pitch: 0.22}
	points := s.points(func(*piece) bool { return true })
	box := boundsOf(points)
	if size := box.Max.Sub(box.Min); size.Y < 4*flat*min(size.X, size.Z) {
		c.Pitch = 0.65
	} else if size.X < flat*size.Z {
		c.Yaw = 1.05
	}
	return c.framing(points, aspect, margin)
}

// Reveal returns c, moved if need be so that what has a key is in the picture at a size that can be seen.
func (s *Stage) Reveal(c Camera, aspect float32, key string) Camera {
	const (
		smallest     = 0.05 // of the picture's height
		surroundings = 4    // times the object's own size
	)
	points := s.points(func(p *piece) bool { return p.key == key })
	if len(points) == 0 {
		return c
	}
	box := boundsOf(points)
	radius := max(box.Radius(), leastRadius)
	size := image.Pt(int(1000*aspect), 1000)
	l := newLens(c, size, image.Rectangle{Max: size}.Inset(50))
	if l.sees(box.Center(), 0) && radius > smallest*halfView*box.Center().Sub(l.eye).Length() {
		return c
	}
	c.Target = box.Center()
	c.Distance = max(min(c.Distance, surroundings*radius/halfView), c.framing(points, aspect, homeMargin).Distance)
	return c
}

// Frame returns c with its angles kept, close to what has one of some keys and turning about its middle.
func (s *Stage) Frame(c Camera, aspect float32, keys []string) Camera {
	const room = 1.6
	chosen := s.Marked(keys, nil).selected
	box := boundsOf(append(s.points(func(p *piece) bool { return chosen[p.key] }), s.guides.corners(chosen)...))
	if !box.Empty() {
		c.Target, c.Distance = box.Center(), room*max(box.Radius(), leastRadius)/(halfView*min(aspect, 1))
	}
	return c
}

// points lists the corners of some pieces, in the world. The sky has none, and a marker has one.
func (s *Stage) points(wanted func(*piece) bool) []model.Vec3 {
	var points []model.Vec3
	for i := range s.pieces {
		switch p := &s.pieces[i]; {
		case p.sky || !wanted(p):
		case p.marker:
			points = append(points, p.matrix.Position)
		default:
			for _, v := range p.Vertices {
				points = append(points, p.matrix.Point(v.Position))
			}
		}
	}
	return points
}

// levelHome frames the heart of a level, without far scenery or objects parked out of the
// way. It looks across the heart towards the rest, which then makes a backdrop.
func (s *Stage) levelHome(aspect, margin float32) Camera {
	const votesEach, core, reach, lopsided = 8, 0.7, 1.8, 0.25
	c := Camera{Yaw: homeYaw, Pitch: 0.4}
	points := s.points(func(*piece) bool { return true })
	if len(points) == 0 {
		return c.framing(nil, aspect, margin)
	}
	// Every piece has the same number of votes, so the heart is where things are thickest.
	var votes []model.Vec3
	for i := range s.pieces {
		for p, n := &s.pieces[i], 0; !p.sky && n < votesEach; n++ {
			votes = append(votes, p.matrix.Point(p.Vertices[n*len(p.Vertices)/votesEach].Position))
		}
	}
	middle := model.Vec3{
		X: quantile(votes, 0.5, func(v model.Vec3) float32 { return v.X }),
		Y: quantile(votes, 0.5, func(v model.Vec3) float32 { return v.Y }),
		Z: quantile(votes, 0.5, func(v model.Vec3) float32 { return v.Z }),
	}
	distance := func(v model.Vec3) float32 { return v.Sub(middle).Length() }
	limit := reach * quantile(votes, core, distance)
	whole := boundsOf(points)
	if away := middle.Sub(whole.Center()); math.Hypot(float64(away.X), float64(away.Z)) > float64(lopsided*whole.Radius()) {
		c.Yaw = float32(math.Atan2(float64(away.X), float64(away.Z)))
	}
	// A few triangles may make up a whole small level, and then all of it is the heart.
	const fewestPoints = 200
	if heart := slices.DeleteFunc(slices.Clone(points), func(v model.Vec3) bool { return distance(v) > limit }); len(heart) >= fewestPoints {
		points = heart
	}
	return c.framing(points, aspect, margin)
}

func quantile(points []model.Vec3, share float32, measure func(model.Vec3) float32) float32 {
	values := make([]float32, len(points))
	for i, p := range points {
		values[i] = measure(p)
	}
	slices.Sort(values)
	return values[int(share*float32(len(values)))]
}

func boundsOf(points []model.Vec3) model.Box {
	box := model.EmptyBox()
	for _, p := range points {
		box = box.With(p)
	}
	return box
}

// framing returns c with its angles kept, as near as it can come with the points centred and all in the picture.
func (c Camera) framing(points []model.Vec3, aspect, margin float32) Camera {
	box := boundsOf(points)
	if box.Empty() {
		box = model.Box{}
	}
	c.Target, c.Distance = box.Center(), 10
	if box.Radius() == 0 {
		return c
	}
	// Each side of the view is a plane, pushed out until it touches a point. Opposite sides meet at the eye.
	axes, tall := c.axes(), halfView/margin
	wide := tall * aspect
	low, high := model.EmptyBox(), model.EmptyBox()
	for _, p := range points {
		p = p.Sub(c.Target)
		x, y, z := p.Dot(axes.Right), p.Dot(axes.Up), p.Dot(axes.At)
		low = low.With(model.Vec3{X: x - z*wide, Y: y - z*tall})
		high = high.With(model.Vec3{X: x + z*wide, Y: y + z*tall, Z: z})
	}
	half, middle := high.Max.Sub(low.Min).Times(0.5), high.Max.Add(low.Min).Times(0.5)
	c.Target = c.Target.Add(axes.Direction(model.Vec3{X: middle.X, Y: middle.Y}))
	c.Distance = max(half.X/wide, half.Y/tall, high.Max.Z+box.Radius()/4)
	// That centres the tighter direction only, since what is near looms larger.
	return c.centring(points).centring(points)
}

// centring slides c most of the way to where the points lie evenly about the middle of the picture.
func (c Camera) centring(points []model.Vec3) Camera {
	axes, seen := c.axes(), model.EmptyBox()
	for _, p := range points {
		p = p.Sub(axes.Position)
		seen = seen.With(model.Vec3{X: p.Dot(axes.Right), Y: p.Dot(axes.Up)}.Times(-1 / p.Dot(axes.At)))
	}
	const damping = 0.8 // near points move faster than the target does
	c.Target = c.Target.Add(axes.Direction(seen.Center().Times(damping * c.Distance)))
	return c
}
