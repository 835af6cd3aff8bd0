package model

import (
	"math"
	"math/rand/v2"
	"testing"
)

func aboutZ(degrees float64) Quat {
	sin, cos := math.Sincos(degrees * math.Pi / 360)
	return Quat{Z: float32(sin), W: float32(cos)}
}

// arm lies along X, with its elbow at 2. The elbow is listed before the shoulder.
func arm() Skeleton {
	return Skeleton{
		{Name: "elbow", Parent: 1, InverseBind: Rigid(Vec3{X: -2}, Quat{W: 1})},
		{Name: "shoulder", Parent: -1, InverseBind: Identity()},
	}
}

func TestPoseCarriesVerticesWithTheirBones(t *testing.T) {
	hand := Part{
		Vertices: []Vertex{{Position: Vec3{X: 3}, Normal: Vec3{X: 1}}, {Position: Vec3{X: 3}}},
		Weights:  []Weights{Weigh(Weight{0, 1}), Weigh(Weight{0, 1}, Weight{1, 1})},
	}
	bend := Track{Turns: []Turn{{0, aboutZ(0)}, {2, aboutZ(120).times(-1)}}}
	rise := Track{Moves: []Move{{1, Vec3{}}, {2, Vec3{Z: 8}}}}
	for name, c := range map[string]struct {
		clip          *Clip
		whole, halved Vec3
	}{
		"stored":      {nil, Vec3{X: 3}, Vec3{X: 3}},
		"short track": {&Clip{Tracks: []Track{bend}}, Vec3{2, 1, 0}, Vec3{2.5, 0.5, 0}},
		"spare track": {&Clip{Tracks: []Track{bend, rise, bend}}, Vec3{2, 1, 4}, Vec3{2.5, 0.5, 4}},
		"in place":    {&Clip{Tracks: []Track{bend, rise}, InPlace: true}, Vec3{2, 1, 0}, Vec3{2.5, 0.5, 0}},
	} {
		got := hand.AppendPosed(nil, arm().Skin(arm().Pose(c.clip, 1.5)))
		if !near(got[0].Position, c.whole) || !near(got[1].Position, c.halved) {
			t.Errorf("%s: %v and %v", name, got[0].Position, got[1].Position)
		}
		if c.clip != nil && !near(got[0].Normal, Vec3{Y: 1}) {
			t.Errorf("%s: the normal is %v", name, got[0].Normal)
		}
	}
	if rise.MoveAt(0) != (Vec3{}) || rise.MoveAt(9) != (Vec3{Z: 8}) {
		t.Error("a track does not hold still outside its keys")
	}
}

func TestDecomposeAndInverseUndoCompose(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	signed := func() float32 { return 2*random.Float32() - 1 }
	for range 200 {
		q := Quat{signed(), signed(), signed(), signed()}.Unit()
		m := Compose(Vec3{1, 2, 3}, q, Vec3{-0.5, 1, 2})
		turn, scale := m.Decompose()
		if turn.Near(q).dot(q) < 0.99999 || !near(scale, Vec3{-0.5, 1, 2}) {
			t.Fatalf("%v came back as %v, scaled %v", q, turn, scale)
		}
		if got := m.Inverse().Point(m.Point(Vec3{1, -1, 2})); !near(got, Vec3{1, -1, 2}) {
			t.Fatalf("there and back gives %v", got)
		}
	}
}

func TestWeighJoinsSortsAndRescales(t *testing.T) {
	junk := float32(math.NaN())
	got := Weigh(Weight{1, 1}, Weight{2, 3}, Weight{3, 2}, Weight{1, 7}, Weight{4, 1}, Weight{5, 3}, Weight{6, junk})
	if want := (Weights{{1, 0.5}, {2, 0.1875}, {5, 0.1875}, {3, 0.125}}); got != want {
		t.Errorf("got %v", got)
	}
	if got := Weigh(Weight{255, 0}); got != (Weights{{0, 1}}) {
		t.Errorf("no weight gives %v", got)
	}
}

func TestCheckRefusesLoopsAndStrayParents(t *testing.T) {
	for parent, sound := range map[int]bool{-1: true, 0: false, 1: false, 2: false, -2: false} {
		s := arm()
		s[1].Parent = parent
		if err := s.Check(); (err == nil) != sound {
			t.Errorf("parent %d: %v", parent, err)
		}
	}
}
