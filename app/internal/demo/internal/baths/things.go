package baths

import (
	"fmt"
	"image"
	"image/draw"
	"math"

	"rummage/formats/font"
	"rummage/formats/model"
	"rummage/internal/samplefile"
)

func sincos(turns float32) (sin, cos float32) {
	s, c := math.Sincos(2 * math.Pi * float64(turns))
	return float32(s), float32(c)
}

// tube is a grid of vertices in SkinTexture. at is given shares of the way along it and round it.
func tube(along, round int, at func(u, v float32) model.Vertex) model.Part {
	part := model.Part{Material: model.Material{TextureName: SkinTexture, OneSided: true}}
	for i := range (along + 1) * (round + 1) {
		ring, step := i/(round+1), i%(round+1)
		part.Vertices = append(part.Vertices, at(float32(ring)/float32(along), float32(step)/float32(round)))
		if a, b := uint32(i), uint32(i+round+1); ring < along && step < round {
			part.Triangles = append(part.Triangles, [3]uint32{a, a + 1, b}, [3]uint32{a + 1, b + 1, b})
		}
	}
	return part
}

// Lifebuoy is a V3M with three levels of detail.
func Lifebuoy() []byte {
	var mesh *model.Mesh
	for _, round := range []int{4, 8, 16} {
		ring := tube(2*round, round, func(u, v float32) model.Vertex {
			z, x := sincos(u)
			up, out := sincos(v)
			normal := model.Vec3{X: x * out, Y: up, Z: z * out}
			position := model.Vec3{X: x, Z: z}.Times(0.3).Add(normal.Times(0.09))
			return model.Vertex{Position: position, Normal: normal, UV: [2]float32{4 * u, v}}
		})
		mesh = &model.Mesh{Name: "ring", Parts: []model.Part{ring}, Coarser: mesh}
	}
	return samplefile.V3D(mesh, model.Vec3{})
}

const (
	snakeBones = 8
	boneLength = 0.25
)

// Snake is a V3C of a sea snake.
func Snake() []byte {
	var weights []model.Weights
	body := tube(32, 10, func(u, v float32) model.Vertex {
		y, x := sincos(v)
		girth, _ := sincos(u * u / 2)
		radius := 0.1 * float32(math.Sqrt(float64(max(girth, 0))))
		along := min(max(u*snakeBones-0.5, 0), snakeBones-1)
		bone, share := uint16(along), along-float32(int(along))
		weights = append(weights, model.Weigh(model.Weight{Bone: bone, Share: 1 - share},
			model.Weight{Bone: bone + 1, Share: share}))
		position := model.Vec3{X: x * radius, Y: y * radius, Z: u * snakeBones * boneLength}
		return model.Vertex{Position: position, Normal: model.Vec3{X: x, Y: y}, UV: [2]float32{7 * u, v}}
	})
	body.Weights = weights
	var bones []samplefile.Bone
	for i := range snakeBones {
		bones = append(bones, samplefile.Bone{Name: fmt.Sprint("spine", i), Parent: i - 1,
			Position: model.Vec3{Z: float32(i) * boneLength}})
	}
	return samplefile.V3D(&model.Mesh{Name: "snake", Parts: []model.Part{body}}, model.Vec3{}, bones...)
}

// Swim is an RFA for the snake: a wave that runs down its spine.
func Swim() []byte {
	const keys, seconds = 16, 1.5
	heading := func(bone int, share float32) float32 {
		sway, _ := sincos(share + float32(bone)/6)
		return 0.09 * sway
	}
	clip := &model.Clip{Duration: seconds, Tracks: make([]model.Track, snakeBones)}
	for bone := range clip.Tracks {
		for key := range keys + 1 {
			share := float32(key) / keys
			turn := heading(bone, share)
			if bone > 0 {
				turn -= heading(bone-1, share)
			}
			y, w := sincos(turn / 2)
			clip.Tracks[bone].Turns = append(clip.Tracks[bone].Turns,
				model.Turn{Time: share * seconds, To: model.Quat{Y: y, W: w}})
		}
	}
	return samplefile.RFA(clip)
}

// Digits is a VF of seven-segment digits.
func Digits() []byte {
	segments := []image.Rectangle{
		image.Rect(3, 0, 11, 3), image.Rect(11, 3, 14, 11), image.Rect(11, 14, 14, 22), image.Rect(3, 22, 11, 25),
		image.Rect(0, 14, 3, 22), image.Rect(0, 3, 3, 11), image.Rect(3, 11, 11, 14),
	}
	f := &font.Font{Height: 25}
	for digit, lit := range []byte{0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F} {
		img := image.NewNRGBA(image.Rect(0, 0, 14, f.Height))
		for i, segment := range segments {
			if lit>>i&1 != 0 {
				draw.Draw(img, segment, image.White, image.Point{}, draw.Src)
			}
		}
		f.Glyphs = append(f.Glyphs, font.Glyph{Code: byte('0' + digit), Advance: 18, Image: img})
	}
	return samplefile.VF(f)
}
